"""The two knowledge models: steps 11 and 12."""

import math

from tourweave.runtime.arrays import Ints
from tourweave.runtime.jit import inlined
from tourweave.selection.bits import Bits
from tourweave.selection.colony.state import KernelParameters, Trail
from tourweave.selection.pool import NEG_INF, Pool


@inlined
def count_selections(params: KernelParameters, trail: Trail, best: Ints) -> None:
    """Dynamic selection probability: Ti += delta c, for the groups of the iteration's best."""
    for position in range(1, best[0] + 1):
        group = best[position]
        trail.log_ti[group] = math.log(math.exp(trail.log_ti[group]) + params.delta_c)


@inlined
def set_priorities(pool: Pool, trail: Trail, best: Ints) -> None:
    """Dynamic solving priority: for those whose avg_j = b_i / tn_i is at most min Rd_j.

    The first iteration only starts the record.
    """
    for position in range(1, best[0] + 1):
        first, end = pool.start[best[position]], pool.start[best[position] + 1]
        average = pool.value[best[position]] / (end - first)
        for entry in range(first, end):
            tourist = pool.members[entry]
            trail.has_priority[tourist] = average <= trail.lowest_average[tourist]
            if trail.has_priority[tourist] or trail.lowest_average[tourist] == NEG_INF:
                trail.lowest_average[tourist] = average


@inlined
def priority_groups(pool: Pool, trail: Trail, groups: Bits) -> None:
    """The groups that hold a tourist with priority."""
    for word in range(len(groups)):
        groups[word] = 0
    for tourist in range(len(pool.covering)):
        if trail.has_priority[tourist]:
            for word in range(len(groups)):
                groups[word] |= pool.covering[tourist, word] & pool.usable[word]
