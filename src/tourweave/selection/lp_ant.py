"""An LP-guided ant: a randomised diving heuristic, which solves the LP again after each choice.

With hundreds of tourists, the root's duals say little about what is left after a few choices. So
this ant's heuristic value for a group is that group's value in the current LP solution.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats
from tourweave.selection.bits import unpacked
from tourweave.selection.relaxation import INTEGRALITY, Columns, Relaxation

_MOST_BACKTRACKS = 12  # A mistake that these do not mend was made too early to be found.
_SHRINKING = 0.6  # When only this share of the columns is left, it pays to build a smaller LP.


class Preferences(NamedTuple):
    pheromone: Floats  # [group]
    beta: float
    q0: float


def send_lp_ant(
    columns: Columns, preferences: Preferences, generator: np.random.Generator, iteration: int = 0
) -> None:
    """Offer the ant's solution to the core, if it completes one above the cutoff."""
    allowed, core, pool = columns.allowed, columns.core, columns.pool
    alternatives, backtracks = list[Flags](), 0
    lp, held = Relaxation(columns, allowed), allowed
    while not core.incumbent.clock.expired:
        if (allowed & ~held).any() or allowed.sum() < _SHRINKING * held.sum():
            lp, held = Relaxation(columns, allowed, lp.basis()), allowed
        relaxed = lp.solve(allowed)
        if relaxed.bound >= columns.cutoff and len(fractional := relaxed.fractional):
            eta = relaxed.primal[fractional] ** preferences.beta
            weight = preferences.pheromone[fractional] * eta + INTEGRALITY
            is_greedy = generator.random() < preferences.q0
            drawn = generator.choice(len(fractional), p=weight / weight.sum())
            group = fractional[weight.argmax() if is_greedy else drawn]
            allowed = columns.after_fixing(allowed, relaxed)
            is_it = np.arange(len(allowed)) == group
            alternatives.append(allowed & ~is_it)
            members = pool.members[pool.start[group] : pool.start[group + 1]]
            overlapping = unpacked(np.bitwise_or.reduce(pool.covering[members]), len(allowed))
            allowed = allowed & (is_it | ~overlapping)
            continue
        chosen = columns.groups[relaxed.primal > 0.5]
        if relaxed.bound >= columns.cutoff and core.offer_if_partition(chosen, iteration):
            return
        if not alternatives or (backtracks := backtracks + 1) > _MOST_BACKTRACKS:
            return
        allowed = alternatives.pop()
