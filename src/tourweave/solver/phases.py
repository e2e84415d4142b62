"""The state of one run, and each step that the main loop calls on."""

import logging
import math
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from tourweave.runtime.workers import Job
from tourweave.solver import tuning
from tourweave.solver.bound.arc_flow import solve_arc_flow, suits_arc_flow
from tourweave.solver.bound.branch_and_price import BranchAndPrice
from tourweave.solver.bound.relaxation import Relaxation, prices_of, relax, unpriced
from tourweave.solver.bound.set_partitioning import Partition
from tourweave.solver.effort import Effort
from tourweave.solver.lp.flow_prices import exact_prices, has_few_kinds, sampled_prices
from tourweave.solver.lp.sinkhorn import priced_by, sorted_solution, transport
from tourweave.solver.problem.capacity_table import GUIDES, HOME, PER_GROUP, PER_HEAD
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.incumbent import Incumbent
from tourweave.solver.problem.solution import Solution, solution_of
from tourweave.solver.search.cooling import Schedule, improve, move_work
from tourweave.solver.search.jobs import Search
from tourweave.solver.search.restarts import fresh_solution
from tourweave.solver.seating.questions import lp_waiting_bound, overflow, seat_most
from tourweave.solver.shares import SeatingTurn, Shares, Task

_log = logging.getLogger(__name__)


class Outcome(NamedTuple):
    solution: Solution
    bound: float  # on the score of the solutions that leave no more people waiting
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
        start: Solution | None,
        least_waiting: int,
    ) -> None:
        self._problem, self._horizon, self._report = problem, effort.horizon, report
        # A flow knows nothing of the rows that hold an earlier plan's groups.
        parties = 0 if problem.table.has(HOME) else len(problem.size)
        self._is_flow = parties >= tuning.FEWEST_FOR_SINKHORN
        self._may_dive = parties >= tuning.FEWEST_FOR_A_FLOW
        slow_step = tuning.SLOW_STEP_WITH_GUIDES if problem.table.has(GUIDES) else tuning.SLOW_STEP
        self._is_large = self._is_flow and unpriced(problem, 0).step_work > slow_step
        least_shares = tuning.LEAST_SHARES_WHEN_LARGE if self._is_large else tuning.LEAST_SHARES
        self._effort = effort
        self._shares = Shares(tuning.OPENING_SHARE * effort.horizon, least_shares)
        self.done = threading.Event()
        self._clock = effort.clock.or_signal(self.done)
        self._generator = np.random.default_rng(seed)
        self._incumbent = Incumbent(problem, start or solution_of(problem, []))
        self._least_waiting = max(least_waiting, overflow(problem))
        self._is_slow_to_seat = False
        if self._may_dive:  # Prices for too short a waiting list would be far out.
            least, entries = lp_waiting_bound(problem, self._clock.share(tuning.QUICK_TIME))
            self._least_waiting = max(self._least_waiting, least)
            self._is_slow_to_seat = entries > tuning.QUICK_ENTRIES
        self._search = Search(self._incumbent, self._generator, self._clock)
        self._tree = self._new_tree(unpriced(problem, self._least_waiting))
        self._awaits_programme, self._programmes_bound = suits_arc_flow(problem), math.inf
        self._seating_turn: SeatingTurn | None = None
        self._earlier_trees_work, self._people = 0.0, int(problem.size.sum())
        most = problem.points.max(axis=0) + problem.age_points.max(axis=1)
        self._most_a_head = float((most / problem.size).max())
        sizes = (
            *problem.points.shape[::-1],
            problem.age_points.shape[1],
            len(problem.table.capacity),
        )
        _log.info("%d parties, %d offers, %d anchors and %d capacities", *sizes)

    def rough_prices(self) -> Relaxation:
        problem, start, step = self._problem, self._tree.root, 2 * tuning.COLD_STEP
        if self._is_flow:
            flow = transport(problem, self._least_waiting)
            start, step = priced_by(problem, flow, self._least_waiting), 2 * tuning.WARM_STEP
            self._incumbent.offer(
                sorted_solution(problem, flow, start, self._generator), "Sinkhorn"
            )
            self.report()
        if self._may_dive:
            clock = self._clock.share(tuning.SEATING_TIME)
            if priced := sampled_prices(problem, self._least_waiting, clock):
                start = min(start, priced, key=self._bound_at) if self._is_large else priced
                step = 2 * tuning.WARM_STEP
            if has_few_kinds(problem) and (priced := exact_prices(problem, start, clock)):
                start, step = priced, tuning.REFINING_STEP
                whole_dive = tuning.SOLVES_IN_A_DIVE * priced.work
                self._search.dives_whole_day = whole_dive < tuning.LONGEST_DIVE * self._horizon
        if self._is_large:
            return start
        return self._relax(start, tuning.ROUGH_SHARE, tuning.ROUGH_STEPS, step)

    def first_solution(self, prices: Relaxation) -> None:
        incumbent = self._incumbent
        some_wait = incumbent.solution.waiting > self._least_waiting
        if len(incumbent.solution.offer) and (some_wait or not self._is_large):
            incumbent.offer(self._annealed(incumbent.solution, prices), "annealing")
        if not self._is_large:
            clock = self._clock.share(tuning.QUICK_TIME)
            rounded = fresh_solution(
                self._problem, prices, self._quick_heat, self._generator, clock
            )
            incumbent.offer(rounded, "rounding")
        self._tree = self._new_tree(prices)
        self.report()

    def seat_the_most(self, prices: Relaxation, *, may_defer: bool) -> None:
        if may_defer and self._search_might_seat_them():
            self._seating_turn = SeatingTurn(self._shares, self._horizon, self._clock)
            return
        for group_by_group in (False, True):
            if self._incumbent.solution.waiting > self._least_waiting:
                clock = self._clock.share(tuning.SEATING_TIME)
                seating = seat_most(self._problem, clock, group_by_group=group_by_group)
                self._least_waiting = max(self._least_waiting, seating.least_waiting)
                _log.info("At least %d must wait", self._least_waiting)
                if seating.solution is not None:
                    self._incumbent.offer(self._annealed(seating.solution, prices), "seating")

    def _search_might_seat_them(self) -> bool:
        """The programme is blind to the score, so where that varies the search has a try first.

        A dive of the whole day mends its seating anyway, and would keep it waiting too long.
        """
        solution = self._incumbent.solution
        is_flat = solution.score >= self._most_a_head * (self._people - solution.waiting) - 1e-6
        is_near = 0 < solution.waiting - self._least_waiting <= tuning.FEW_TO_SEAT * self._people
        return self._is_slow_to_seat and is_near and not (is_flat or self._search.dives_whole_day)

    def bound_the_root(self, prices: Relaxation) -> None:
        start = self._for_incumbent(prices)
        if self._is_large:  # The steps are left to a job, which runs beside the search.
            root = replace(relax(self._problem, start, 1, tuning.WARM_STEP, self._clock), steps=0)
        else:
            root = self._relax(start, tuning.ROOT_SHARE, tuning.ROOT_STEPS, tuning.COLD_STEP / 2)
        self._tree = self._new_tree(root)
        _log.info("The root's bound is %.2f after %d steps", root.bound, root.steps)

    def seat_if_it_is_time(self) -> None:
        if self._seating_turn and self._seating_turn.has_come(self._incumbent.solution.waiting):
            self._seating_turn = None
            self.seat_the_most(self._tree.root, may_defer=False)

    def is_proved(self) -> bool:
        waiting = self._incumbent.solution.waiting
        if waiting < self._tree.root.waiting and not self._tree.is_on_first_descent:
            # The old leaves were pruned against a score that no longer has to be beaten.
            self._earlier_trees_work += self._tree.work
            root = replace(self._tree.root, bound=self._tree.bound)
            self._tree = self._new_tree(self._for_incumbent(root))
        is_best = self._tree.complete or self._incumbent.solution.score >= self._ceiling - 1e-9
        return is_best and waiting == self._least_waiting

    @property
    def _ceiling(self) -> float:
        """If everyone who could be seated had the most points that anyone can, or else lower."""
        utmost = max(0.0, self._most_a_head) * (self._people - self._least_waiting)
        return min(utmost, self._programmes_bound)

    def is_spent(self) -> bool:
        """Whether the time or the work has run out, or more work would be in vain."""
        effort, shares, solution = self._effort, self._shares, self._incumbent.solution
        if effort.is_spent(shares.work):
            return True
        if not effort.may_stall(shares.work_in_turn) or solution.waiting > self._least_waiting:
            return False
        gap, (of_gap, of_score) = self.outcome().bound - solution.score, tuning.STALLED
        return shares.closed_lately < min(of_gap * gap, of_score * abs(solution.score))

    def next_job(self) -> Job[Any]:
        """One of the task that is furthest behind its share, of those that have a job to give."""
        for task in self._shares.by_need():
            before = self._work
            if job := self._job_for(task):
                self._shares.book(task, self._work - before)
                return replace(job, take=partial(self._take, task, job))
        raise AssertionError("There is always a region")

    def _job_for(self, task: Task) -> Job[Any] | None:
        search, tree, horizon = self._search, self._tree, self._horizon
        is_settled = not self._is_large or tree.root.steps >= tuning.STEPS_TO_SETTLE
        has_many = len(self._incumbent.solution.offer) >= tuning.MANY_GROUPS
        match task:
            case "bound" if self._awaits_programme and tree.work >= tuning.BEFORE_WHOLE_DAY:
                return self._whole_day()
            case "bound" if not self._is_large or self._affords_a_descent:
                return tree.next_job(seats_are_tight=search.tightness > tuning.TIGHT)
            case "dives" if self._may_dive and (tree.root.steps or search.dives_whole_day):
                return search.dive(tree.root, self._least_waiting, tuning.LONGEST_DIVE * horizon)
            case "restarts" if is_settled:
                return search.restart(tree.promising(), tuning.LONGEST_RESTART * horizon)
            case "redraws" if is_settled and has_many and not self._problem.table.has(HOME):
                return search.redraw(tree.promising(), tuning.LONGEST_RESTART * horizon)
            case "sweeps" if has_many:
                return search.sweep(tree.root)
            case "regions":
                return search.region(tree.root, self._least_waiting)
        return None

    def _whole_day(self) -> Job[Partition]:
        problem, start, self._awaits_programme = self._problem, self._incumbent.solution, False

        def take(found: Partition) -> None:
            self._incumbent.offer(found.solution, "the whole day's programme")
            self._programmes_bound = found.bound

        run = partial(solve_arc_flow, problem, start.waiting, start.score, self._clock)
        return Job(run, take, tuning.WHOLE_DAY_WORK)

    @property
    def _affords_a_descent(self) -> bool:
        """Where only routes limit a day, Sinkhorn's prices are too good for a short one."""
        longest = tuning.LONGEST_BOUND_JOB * self._horizon
        is_long = tuning.FEWEST_LARGE_STEPS * self._tree.root.step_work < longest
        return is_long or self._problem.table.has(GUIDES, PER_GROUP, PER_HEAD)

    def _take(self, task: Task, job: Job[Any], result: Any) -> None:
        work, before = self._work, self.outcome()
        job.take(result)
        after = self.outcome()
        if seated := before.solution.waiting - after.solution.waiting:
            gain = seated * tuning.WORTH_OF_A_SEAT
        else:
            gain = before.bound - after.bound + after.solution.score - before.solution.score
        self._shares.book(task, self._work - work, gain)

    def report(self) -> None:
        self._report(self.outcome())

    def outcome(self) -> Outcome:
        solution, tree = self._incumbent.solution, self._tree
        bound = tree.bound if solution.waiting <= tree.root.waiting else math.inf
        bound = min(bound, self._ceiling)
        return Outcome(solution, max(bound, solution.score), self._least_waiting, tree.root)

    def finish(self) -> Outcome:
        outcome = self.outcome()
        spent = ", ".join(f"{task} {work:.2f}" for task, work in self._shares.spent.items())
        score, bound = outcome.solution.score, outcome.bound
        _log.info("Ended at %.2f with a bound of %.2f. Work: %s", score, bound, spent)
        return outcome

    @property
    def _work(self) -> float:
        return self._earlier_trees_work + self._tree.work + self._search.work

    @property
    def _quick_heat(self) -> Schedule:
        affordable = int(tuning.ROUGH_SHARE * self._horizon / move_work(self._problem))
        hottest = tuning.QUICK_HEAT_WHEN_LARGE if self._is_large else tuning.QUICK_HEAT
        return Schedule(hottest, min(tuning.QUICK_MOVES * len(self._problem.size), affordable))

    def _annealed(self, start: Solution, prices: Relaxation) -> Solution:
        clock, schedule = self._clock.share(tuning.QUICK_TIME), self._quick_heat
        return improve(self._problem, start, prices.threshold, schedule, self._generator, clock)

    def _relax(self, start: Relaxation, share: float, most_steps: int, step: float) -> Relaxation:
        affordable = max(tuning.FEWEST_STEPS, share * self._horizon / start.step_work)
        clock = self._clock.share(tuning.CLOCK_SLACK * share)
        return relax(self._problem, start, int(min(most_steps, affordable)), step, clock)

    def _bound_at(self, prices: Relaxation) -> float:
        """A large day has too few steps to mend a poor start."""
        return prices_of(self._problem, prices)[1]

    def _for_incumbent(self, relaxation: Relaxation) -> Relaxation:
        waiting = self._incumbent.solution.waiting
        bound = relaxation.bound if waiting <= relaxation.waiting else math.inf
        return replace(relaxation, waiting=waiting, bound=bound, steps=0)

    def _new_tree(self, root: Relaxation) -> BranchAndPrice:
        longest = tuning.LONGEST_BOUND_JOB * self._horizon
        return BranchAndPrice(root, self._incumbent, longest, self._clock)
