"""The state of one run, and each step that the main loop calls on."""

import logging
import math
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from tourweave.runtime.workers import Job
from tourweave.solver import tuning
from tourweave.solver.bound.branch_and_price import BranchAndPrice
from tourweave.solver.bound.flow_prices import exact_prices, has_few_kinds, sampled_prices
from tourweave.solver.bound.relaxation import Relaxation, relax, unpriced
from tourweave.solver.effort import Effort
from tourweave.solver.problem.capacity_table import GUIDES, HOME
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.grouping import Grouping, grouping_of
from tourweave.solver.problem.incumbent import Incumbent
from tourweave.solver.search.cooling import Heat, improve, move_work
from tourweave.solver.search.restarts import Search, fresh_grouping
from tourweave.solver.search.sinkhorn import priced_by, sorted_grouping, transport
from tourweave.solver.seating.questions import overflow, seat_most

_log = logging.getLogger(__name__)


class Outcome(NamedTuple):
    grouping: Grouping
    bound: float  # on the score of the groupings that leave no more people waiting
    least_waiting: int  # proved
    relaxation: Relaxation | None = None


Report = Callable[[Outcome], None]


class Optimisation:
    def __init__(
        self,
        problem: Problem,
        seed: int,
        effort: Effort,
        report: Report,
        start: Grouping | None,
        least_waiting: int,
    ) -> None:
        self._problem, self._horizon, self._report = problem, effort.horizon, report
        # A flow knows nothing of the rows that hold an earlier plan's groups.
        self._is_flow = len(problem.size) >= tuning.FEWEST_FOR_SINKHORN and not problem.table.has(
            HOME
        )
        slow_step = tuning.SLOW_STEP_WITH_GUIDES if problem.table.has(GUIDES) else tuning.SLOW_STEP
        self._is_large = self._is_flow and unpriced(problem, 0).step_work > slow_step
        self.done = threading.Event()
        self._clock = effort.clock.or_signal(self.done)
        self._generator = np.random.default_rng(seed)
        self._incumbent = Incumbent(problem, start or grouping_of(problem, []))
        self._least_waiting = max(least_waiting, overflow(problem))
        self._search = Search(self._incumbent, self._generator, self._clock)
        self._tree = self._new_tree(unpriced(problem, self._least_waiting))
        self._earlier_trees_work, self._people = 0.0, int(problem.size.sum())
        most = problem.points.max(axis=0) + problem.age_points.max(axis=1)
        self._most_a_head = float((most / problem.size).max())
        sizes = *problem.points.shape[::-1], problem.age_points.shape[1], len(problem.table.most)
        _log.info("%d parties, %d offers, %d anchors and %d capacities", *sizes)

    def rough_prices(self) -> Relaxation:
        problem, start, step = self._problem, self._tree.root, 2 * tuning.COLD_STEP
        if self._is_flow:
            flow = transport(problem, self._least_waiting)
            start, step = priced_by(problem, flow, self._least_waiting), 2 * tuning.WARM_STEP
            self._incumbent.offer(
                sorted_grouping(problem, flow, start, self._generator), "Sinkhorn"
            )
            self.report()
        if len(problem.size) >= tuning.FEWEST_FOR_A_FLOW and not problem.table.has(HOME):
            clock = self._clock.share(tuning.SEATING_TIME)
            if priced := sampled_prices(problem, self._least_waiting, clock):
                start, step = priced, 2 * tuning.WARM_STEP
            if has_few_kinds(problem) and (priced := exact_prices(problem, start, clock)):
                start, step = priced, tuning.REFINING_STEP
        if self._is_large:
            return start
        return self._relax(start, tuning.ROUGH_SHARE, tuning.ROUGH_STEPS, step)

    def first_grouping(self, prices: Relaxation) -> None:
        incumbent = self._incumbent
        some_wait = incumbent.grouping.waiting > self._least_waiting
        if len(incumbent.grouping.offer) and (some_wait or not self._is_large):
            incumbent.offer(self._annealed(incumbent.grouping, prices), "annealing")
        if not self._is_large:
            clock = self._clock.share(tuning.QUICK_TIME)
            rounded = fresh_grouping(
                self._problem, prices, self._quick_heat, self._generator, clock
            )
            incumbent.offer(rounded, "rounding")
        self._tree = self._new_tree(prices)
        self.report()

    def seat_the_most(self, prices: Relaxation) -> None:
        for group_by_group in (False, True):
            if self._incumbent.grouping.waiting > self._least_waiting:
                clock = self._clock.share(tuning.SEATING_TIME)
                seating = seat_most(self._problem, clock, group_by_group=group_by_group)
                self._least_waiting = max(self._least_waiting, seating.least_waiting)
                _log.info("At least %d must wait", self._least_waiting)
                if seating.grouping is not None:
                    self._incumbent.offer(self._annealed(seating.grouping, prices), "seating")

    def bound_the_root(self, prices: Relaxation) -> None:
        start = self._for_incumbent(prices)
        if self._is_large:  # The steps are left to a job, which runs beside the search.
            root = replace(relax(self._problem, start, 1, tuning.WARM_STEP, self._clock), steps=0)
        else:
            root = self._relax(start, tuning.ROOT_SHARE, tuning.ROOT_STEPS, tuning.COLD_STEP / 2)
        self._tree = self._new_tree(root)
        _log.info("The root's bound is %.2f after %d steps", root.bound, root.steps)

    def is_proved(self) -> bool:
        waiting = self._incumbent.grouping.waiting
        if waiting < self._tree.root.waiting and not self._tree.is_on_first_descent:
            # The old leaves were pruned against a score that no longer has to be beaten.
            self._earlier_trees_work += self._tree.work
            root = replace(self._tree.root, bound=self._tree.bound)
            self._tree = self._new_tree(self._for_incumbent(root))
        is_best = self._tree.complete or self._incumbent.grouping.score >= self._ceiling - 1e-9
        return is_best and waiting == self._least_waiting

    @property
    def _ceiling(self) -> float:
        """If everyone who could be seated had the most points that anyone can."""
        return max(0.0, self._most_a_head) * (self._people - self._least_waiting)

    @property
    def work(self) -> float:
        search = self._search
        return self._bound_work + search.restart_work + search.region_work + search.dive_work

    def bound_job(self) -> Job[Any] | None:
        if self._bound_work > tuning.BOUND_SHARE * self.work:
            return None
        return self._tree.next_job(seats_are_tight=self._search.tightness > tuning.TIGHT)

    def restart_job(self) -> Job[Any] | None:
        """A large day restarts seldom, and only from a relaxation whose groups have settled."""
        search, share = self._search, tuning.RESTARTS_WHEN_LARGE if self._is_large else 1.0
        is_unsettled = self._is_large and self._tree.root.steps < tuning.STEPS_TO_SETTLE
        if is_unsettled or search.restart_work > share * search.region_work:
            return None
        return search.restart(self._tree.promising(), tuning.LONGEST_RESTART * self._horizon)

    def dive_job(self) -> Job[Any] | None:
        search, root = self._search, self._tree.root
        if len(self._problem.size) < tuning.FEWEST_FOR_A_FLOW or (not root.steps and not has_few_kinds(self._problem)):
            return None
        if search.dive_work > tuning.DIVE_SHARE * (search.restart_work + search.region_work):
            return None
        return search.dive(root, self._least_waiting, tuning.LONGEST_DIVE * self._horizon)

    def region_job(self) -> Job[Any]:
        return self._search.region(self._tree.root, self._least_waiting)

    def report(self) -> None:
        self._report(self.outcome())

    def outcome(self) -> Outcome:
        grouping, tree = self._incumbent.grouping, self._tree
        bound = tree.bound if grouping.waiting <= tree.root.waiting else math.inf
        bound = min(bound, self._ceiling)
        return Outcome(grouping, max(bound, grouping.score), self._least_waiting, tree.root)

    def finish(self) -> Outcome:
        outcome, search = self.outcome(), self._search
        _log.info(
            "Ended at %.2f with a bound of %.2f. Work: %.2f on the bound, %.2f on restarts, "
            "%.2f on regions and %.2f on dives",
            *(outcome.grouping.score, outcome.bound),
            *(self._bound_work, search.restart_work, search.region_work, search.dive_work),
        )
        return outcome

    @property
    def _bound_work(self) -> float:
        return self._earlier_trees_work + self._tree.work

    @property
    def _quick_heat(self) -> Heat:
        affordable = int(tuning.ROUGH_SHARE * self._horizon / move_work(self._problem))
        hottest = tuning.QUICK_HEAT_WHEN_LARGE if self._is_large else tuning.QUICK_HEAT
        return Heat(hottest, min(tuning.QUICK_MOVES * len(self._problem.size), affordable))

    def _annealed(self, start: Grouping, prices: Relaxation) -> Grouping:
        clock, heat = self._clock.share(tuning.QUICK_TIME), self._quick_heat
        return improve(self._problem, start, prices.threshold, heat, self._generator, clock)

    def _relax(self, start: Relaxation, share: float, most_steps: int, step: float) -> Relaxation:
        affordable = max(tuning.FEWEST_STEPS, share * self._horizon / start.step_work)
        clock = self._clock.share(tuning.CLOCK_SLACK * share)
        return relax(self._problem, start, int(min(most_steps, affordable)), step, clock)

    def _for_incumbent(self, relaxation: Relaxation) -> Relaxation:
        waiting = self._incumbent.grouping.waiting
        bound = relaxation.bound if waiting <= relaxation.waiting else math.inf
        return replace(relaxation, waiting=waiting, bound=bound, steps=0)

    def _new_tree(self, root: Relaxation) -> BranchAndPrice:
        longest = tuning.LONGEST_BOUND_JOB * self._horizon
        return BranchAndPrice(root, self._incumbent, longest, self._clock)
