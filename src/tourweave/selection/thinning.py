"""Dropping the groups that no partition can hold.

A group is of no use if some tourist outside it has no group left that it does not overlap.
"""

import numpy as np

from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.selection.bits import ONE, Bits, lowest_bit, packed, unpacked
from tourweave.selection.pool import Pool


def thinned(pool: Pool, allowed: Flags) -> Flags:
    bits = packed(allowed)
    _thin(pool, bits, np.empty_like(bits), np.empty_like(bits))
    return unpacked(bits, len(allowed))


def distinct_tourists(pool: Pool, allowed: Flags) -> Ints:
    """One of each set of tourists who are in just the same groups."""
    holds = pool.holds & packed(allowed)
    return ints(sorted({row.tobytes(): tourist for tourist, row in enumerate(holds)}.values()))


@kernel
def _thin(pool: Pool, allowed: Bits, useless: Bits, overlapping: Bits) -> None:
    has_changed = True
    while has_changed:
        has_changed = False
        for tourist in range(len(pool.holds)):
            if _find_useless(pool, allowed, tourist, useless, overlapping):
                has_changed = True
                for word in range(len(allowed)):
                    allowed[word] &= ~useless[word]


@inlined
def _find_useless(
    pool: Pool, allowed: Bits, tourist: int, useless: Bits, overlapping: Bits
) -> bool:
    """The groups without this tourist that overlap all of those with. Returns if there are any."""
    holds, some = pool.holds[tourist], np.uint64(0)
    for word in range(len(allowed)):
        useless[word] = allowed[word] & ~holds[word]
        some |= useless[word]
    for word in range(len(allowed)):
        options = allowed[word] & holds[word]
        while options and some:
            some = _keep_overlapping(pool, 64 * word + lowest_bit(options), useless, overlapping)
            options &= options - ONE
    return bool(some)


@inlined
def _keep_overlapping(pool: Pool, group: int, groups: Bits, overlapping: Bits) -> np.uint64:
    """Returns 0 if none of `groups` is left."""
    for word in range(len(groups)):
        overlapping[word] = 0
    for entry in range(pool.start[group], pool.start[group + 1]):
        holds = pool.holds[pool.members[entry]]
        for word in range(len(groups)):
            overlapping[word] |= holds[word]
    some = np.uint64(0)
    for word in range(len(groups)):
        groups[word] &= overlapping[word]
        some |= groups[word]
    return some
