"""An ant that solves the linear programme again after each group that it takes.

With hundreds of tourists, the first prices say little of what is left after a few choices. This
ant's heuristic value is a group's share in the programme of what is left.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats
from tourweave.selection.bits import unpacked
from tourweave.selection.subproblem import WHOLE, Columns, Subproblem

_STEPS_BACK = 12  # Beyond these, the mistake was made too early to be found this way.
_SHRINKING = 0.6  # When only this share of its groups is left, a smaller programme is quicker.


class Habits(NamedTuple):
    pheromone: Floats  # [group]
    beta: float
    q0: float


def send_priced_ant(
    columns: Columns, habits: Habits, generator: np.random.Generator, iteration: int = 0
) -> None:
    """Offers its solution, if it completes one above the cutoff."""
    allowed, core, pool = columns.allowed, columns.core, columns.pool
    ways_back, steps_back = list[Flags](), 0
    lp, held = Subproblem(columns, allowed), allowed
    while not core.record.clock.expired:
        if (allowed & ~held).any() or allowed.sum() < _SHRINKING * held.sum():
            lp, held = Subproblem(columns, allowed, lp.basis()), allowed
        relaxed = lp.solve(allowed)
        if relaxed.bound >= columns.cutoff and len(split := relaxed.split):
            weight = habits.pheromone[split] * relaxed.share[split] ** habits.beta + WHOLE
            is_greedy = generator.random() < habits.q0
            drawn = generator.choice(len(split), p=weight / weight.sum())
            group = split[weight.argmax() if is_greedy else drawn]
            allowed = columns.worth_keeping(allowed, relaxed)
            is_it = np.arange(len(allowed)) == group
            ways_back.append(allowed & ~is_it)
            members = pool.members[pool.start[group] : pool.start[group + 1]]
            overlapping = unpacked(np.bitwise_or.reduce(pool.holds[members]), len(allowed))
            allowed = allowed & (is_it | ~overlapping)
            continue
        chosen = columns.groups[relaxed.share > 0.5]
        if relaxed.bound >= columns.cutoff and core.offer_if_partition(chosen, iteration):
            return
        if not ways_back or (steps_back := steps_back + 1) > _STEPS_BACK:
            return
        allowed = ways_back.pop()
