"""The exact solver: reduced-cost fixing leaves a small core of groups, and that is searched.

1. Backtracking settles most cores in well under a millisecond.
2. Otherwise branch and bound looks for a solution above a threshold just under the LP bound. A
   high threshold fixes most groups at zero. Each failure lowers the bound, and then the threshold.
3. If that takes too long, HiGHS solves the core as a MIP. The core grows until the reduced costs
   rule out every group outside it.
"""

import math
from collections.abc import Callable

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.runtime.mip import LEAN, LinearModel
from tourweave.selection.core import Core
from tourweave.selection.lp_ant import Preferences, send_lp_ant
from tourweave.selection.pair_branching import PairBranching
from tourweave.selection.pool import NEG_INF, empty_solutions, members_of, profits
from tourweave.selection.relaxation import Columns
from tourweave.selection.tree import INTEGER_MARGIN, SearchOptions, backtrack

_FIRST_CORE, _GROWTH = 3, 2  # The core starts with 3 groups for each tourist, and then doubles.
_TREE_WORK = 6_000_000  # One backtracking search may look at this many words of the bitsets.
_LOWERING = 1.5  # The threshold's distance from the LP bound grows by this, and the work by more.
_WIDEST = 40  # With more groups than this for each tourist, HiGHS's presolve and cuts pay off.
_SOLVES_A_TOURIST = 40  # HiGHS takes over after so many LPs. Airline problems need one or two.
# HiGHS also takes over if, after this share of the time, the relative gap is still this wide.
_EARLY, _FAR = 0.3, 0.02


def run_exact(core: Core, primal_heuristic: Callable[[], None] = lambda: None) -> None:
    """Solve until the optimum is proved or the time ends.

    `primal_heuristic` may look for a good solution before the branching starts.
    """
    incumbent, size = core.incumbent, _FIRST_CORE * len(core.candidates.tourists) + 20
    while not incumbent.is_proved and not incumbent.clock.expired and _search_tree(core, size):
        size *= _GROWTH
    if not incumbent.is_proved:
        primal_heuristic()
        _branch(core, size)
    while not incumbent.is_proved and not incumbent.clock.expired:
        groups, outside = core.groups(size)
        # One last round over all that matters costs less than two that are nearly as large.
        is_feasible = incumbent.value > NEG_INF
        if is_feasible and len(everything := core.groups(3 * size)[0]) < 3 * size:
            groups, outside = everything, NEG_INF
        core.tighten_bound(max(outside, _solve_mip(core, groups)))
        if outside == NEG_INF:
            return
        size *= _GROWTH


def _search_tree(core: Core, size: int) -> bool:
    """Backtrack over a core of this size. Returns whether the search was exhaustive."""
    groups, outside = core.groups(size)
    tree = core.tree(groups)
    steps = _TREE_WORK // (len(tree.served) * (len(tree.permitted) + 2))
    # Solutions that a group from outside could beat are left for a later round.
    target = max(core.target, outside - core.margin)
    options = SearchOptions(target, steps, greed=1.0, stop_at_first=False)
    is_complete = backtrack(tree, empty_solutions(tree.pool), options)
    core.offer_found(groups, tree.found)
    if is_complete:
        core.tighten_bound(outside)
    return is_complete


def _branch(core: Core, size: int) -> None:
    """Each round finds the best solution above its threshold, or proves that there is none."""
    incumbent, dual_bound, branching = core.incumbent, core.duals.bound, PairBranching()
    tourists = len(core.candidates.tourists)
    distance = max(dual_bound - core.groups(size)[1], core.duals.scale / 10)
    early = incumbent.clock.share(_EARLY)

    def gives_up() -> bool:
        is_lost = early.expired and incumbent.bound - incumbent.value > _FAR * abs(incumbent.bound)
        return is_lost or incumbent.clock.expired or branching.solves > _SOLVES_A_TOURIST * tourists

    while not incumbent.is_proved and not incumbent.clock.expired:
        # One last round over all that matters costs less than two that are nearly as large.
        is_last = _LOWERING * distance >= dual_bound - core.target
        threshold = core.target if is_last else dual_bound - distance
        groups = np.flatnonzero(core.duals.reduced_cost <= dual_bound - threshold - core.margin)
        if not 0 < len(groups) <= _WIDEST * tourists:
            return
        if not math.isinf(incumbent.clock.deadline):  # The time may end before any round succeeds.
            wider = core.groups(_GROWTH * len(groups))[0]
            preferences = Preferences(np.ones(len(wider)), beta=2, q0=1)
            send_lp_ant(Columns(core, wider, core.target), preferences, core.generator)
        left = branching.search(Columns(core, groups, threshold), gives_up)
        unsearched = threshold + core.margin if threshold > core.target else NEG_INF
        core.tighten_bound(max(left, unsearched))
        if left > NEG_INF or threshold == core.target:
            return
        distance *= _LOWERING


def _solve_mip(core: Core, groups: Ints) -> float:
    """Solve the MIP over these groups. Returns a bound on their solutions that beat the target."""
    candidates, scale = core.candidates, 1.0 if core.margin == INTEGER_MARGIN else core.duals.scale
    start, members = members_of(candidates, groups)
    model = LinearModel()
    runs = model.columns(profits(candidates)[groups] / scale, most=1)
    once = model.rows(np.ones(len(candidates.tourists)), 1)
    model.put(once[members], np.repeat(runs, np.diff(start)))
    model.put(model.rows(most=candidates.max_groups)[candidates.route[groups]], runs)
    cutoff = -(core.target + core.margin / 2) / scale
    outcome = model.maximise(core.incumbent.clock, objective_bound=cutoff, **LEAN)
    if outcome.values is not None:
        core.offer(groups[outcome.values > 0.5])
    return NEG_INF if outcome.finished else outcome.bound * scale
