"""Proving the optimum: the LP's prices leave few groups that matter, and those are searched.

A search of the tree settles most cores in well under a millisecond. Where it does not, branch
and bound looks for a solution very near the ceiling, and then less near. A high aim leaves it few
groups, and a miss lowers the bound. If that takes too long, HiGHS and its cuts take over, on a
core that grows until the groups outside it are priced out.
"""

import math
from collections.abc import Callable

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.runtime.mip import LEAN, Programme
from tourweave.selection.core import Core
from tourweave.selection.pair_branching import PairBranching
from tourweave.selection.pool import NOTHING, gains, members_of, no_solutions
from tourweave.selection.priced_ant import Habits, send_priced_ant
from tourweave.selection.subproblem import Columns
from tourweave.selection.tree import WHOLE_MARGIN, Dive, dive

_FIRST_CORE, _GROWTH = 3, 2  # groups for each tourist; and from one core to the next
_TREE_WORK = 6_000_000  # words that one search of the tree may look at
_LOWERING = 1.5  # of the aim's distance from the ceiling. The work grows far faster than that.
_WIDEST = 40  # groups for each tourist. With more, HiGHS's presolve and cuts pay.
_SOLVES_A_TOURIST = 40  # before HiGHS takes over. Airline problems have taken one or two.
# Shares of the time and of the bound. With no nearer solution by then, HiGHS finds better ones.
_EARLY, _FAR = 0.3, 0.02


def run_exact(core: Core, scout: Callable[[], None] = lambda: None) -> None:
    """`scout` may look for a good solution before HiGHS is called."""
    record, size = core.record, _FIRST_CORE * len(core.candidates.tourists) + 20
    while not record.is_proved and not record.clock.expired and _search_tree(core, size):
        size *= _GROWTH
    if not record.is_proved:
        scout()
        _branch(core, size)
    while not record.is_proved and not record.clock.expired:
        groups, outside = core.groups(size)
        # One last round over all that matters costs less than two that are nearly as large.
        if record.value > NOTHING and len(everything := core.groups(3 * size)[0]) < 3 * size:
            groups, outside = everything, NOTHING
        core.prove(max(outside, _solve_programme(core, groups)))
        if outside == NOTHING:
            return
        size *= _GROWTH


def _search_tree(core: Core, size: int) -> bool:
    """Whether the search was complete."""
    groups, outside = core.groups(size)
    tree = core.tree(groups)
    steps = _TREE_WORK // (len(tree.served) * (len(tree.permitted) + 2))
    # Solutions that a group from outside could beat are left for a later round.
    target = max(core.target, outside - core.margin)
    is_complete = dive(tree, no_solutions(tree.pool), Dive(target, steps, 1.0, False))
    core.offer_found(groups, tree.found)
    if is_complete:
        core.prove(outside)
    return is_complete


def _branch(core: Core, size: int) -> None:
    """Each round proves that nothing beats its aim, or else finds the best that does."""
    record, ceiling, branching = core.record, core.prices.ceiling, PairBranching()
    tourists = len(core.candidates.tourists)
    distance = max(ceiling - core.groups(size)[1], core.prices.unit / 10)
    early = record.clock.share(_EARLY)

    def gives_up() -> bool:
        is_lost = early.expired and record.bound - record.value > _FAR * abs(record.bound)
        return is_lost or record.clock.expired or branching.solves > _SOLVES_A_TOURIST * tourists

    while not record.is_proved and not record.clock.expired:
        # One last round over all that matters costs less than two that are nearly as large.
        aim = ceiling - distance if _LOWERING * distance < ceiling - core.target else core.target
        groups = np.flatnonzero(core.prices.loss <= ceiling - aim - core.margin)
        if not 0 < len(groups) <= _WIDEST * tourists:
            return
        if not math.isinf(record.clock.deadline):  # The time may end before any aim is met.
            wider = core.groups(_GROWTH * len(groups))[0]
            habits = Habits(np.ones(len(wider)), beta=2, q0=1)
            send_priced_ant(Columns(core, wider, core.target), habits, core.generator)
        left = branching.search(Columns(core, groups, aim), gives_up)
        core.prove(max(left, aim + core.margin if aim > core.target else NOTHING))
        if left > NOTHING or aim == core.target:
            return
        distance *= _LOWERING


def _solve_programme(core: Core, groups: Ints) -> float:
    """Offers the best solution of these groups. Returns a bound on any that beat the target."""
    candidates, unit = core.candidates, 1.0 if core.margin == WHOLE_MARGIN else core.prices.unit
    start, members = members_of(candidates, groups)
    model = Programme()
    runs = model.columns(gains(candidates)[groups] / unit, most=1)
    once = model.rows(np.ones(len(candidates.tourists)), 1)
    model.put(once[members], np.repeat(runs, np.diff(start)))
    model.put(model.rows(most=candidates.max_groups)[candidates.route[groups]], runs)
    cutoff = -(core.target + core.margin / 2) / unit
    outcome = model.maximise(core.record.clock, objective_bound=cutoff, **LEAN)
    if outcome.values is not None:
        core.offer(groups[outcome.values > 0.5])
    return NOTHING if outcome.finished else outcome.bound * unit
