"""The jobs that look for better solutions."""

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver import tuning
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.lp.flow import Kinds
from tourweave.solver.lp.flow_prices import place_prices
from tourweave.solver.problem.incumbent import Incumbent
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.cooling import Schedule, improve, move_work
from tourweave.solver.search.diving import Brief, dive
from tourweave.solver.search.restarts import fresh_solution, redrawn
from tourweave.solver.search.subproblem import (
    Subproblem,
    cut_subproblem,
    groups_with_room,
    likely_kinds,
    merge,
    related_groups,
)
from tourweave.solver.search.sweeps import band_of_groups, worst_placed


class Search:
    def __init__(self, incumbent: Incumbent, generator: np.random.Generator, clock: Clock) -> None:
        self._problem, self._incumbent, self._clock = incumbent.problem, incumbent, clock
        self._generator = generator
        self._under_way = np.zeros(len(self._problem.size), dtype=bool)
        self.work = 0.0
        self.dives_whole_day = False
        self._dive_work_a_party = tuning.FIRST_DIVE_WORK
        self._plain = self._fell_short = 0

    @property
    def tightness(self) -> float:
        """About the share of plain restarts that seat fewer people than the incumbent."""
        return self._fell_short / (self._plain + 1)

    def restart(self, relaxations: list[Relaxation], work: float) -> Job[Solution]:
        """Begin afresh from one of these relaxations."""
        problem, generator = self._problem, self._generator.spawn(1)[0]
        relaxation = relaxations[int(len(relaxations) * generator.random())]
        moves = self._restart_moves(work)
        schedule = Schedule(generator.uniform(*tuning.RESTART_HEAT), moves)
        work = moves * move_work(problem) + tuning.JOB_WORK
        is_seated = generator.random() < self.tightness
        waiting = self._incumbent.solution.waiting if is_seated else None
        work += tuning.QUESTION_WORK * is_seated
        self.work += work

        def take(solution: Solution) -> None:
            if not is_seated:
                self._plain += 1
                self._fell_short += solution.waiting > self._incumbent.solution.waiting
            self._incumbent.offer(solution, "a restart")

        return Job(
            lambda: fresh_solution(problem, relaxation, schedule, generator, self._clock, waiting),
            take,
            work,
        )

    def redraw(self, relaxations: list[Relaxation], work: float) -> Job[Solution]:
        """Begin afresh on some of the routes."""
        problem, generator = self._problem, self._generator.spawn(1)[0]
        relaxation = relaxations[int(len(relaxations) * generator.random())]
        solution, moves = self._incumbent.solution, self._restart_moves(work)
        schedule = Schedule(
            generator.uniform(*tuning.REDRAWN_HEAT), int(tuning.REDRAWN_MOVES * moves)
        )
        work = schedule.moves * move_work(problem) + tuning.JOB_WORK
        self.work += work
        return Job(
            lambda: redrawn(problem, solution, relaxation, schedule, generator, self._clock),
            lambda found: self._incumbent.offer(found, "a redraw"),
            work,
        )

    def _restart_moves(self, work: float) -> int:
        problem = self._problem
        return min(tuning.RESTART_MOVES * len(problem.size), int(work / move_work(problem)))

    def dive(
        self, relaxation: Relaxation, least_waiting: int, most_work: float
    ) -> Job[tuple[Solution, float]]:
        """Choose afresh which groups run, in the whole day if it is simple or else in a region."""
        problem, generator = self._problem, self._generator.spawn(1)[0]
        place = place_prices(problem, relaxation)
        if self.dives_whole_day:
            solution = self._incumbent.solution
            groups, waiting = np.arange(len(solution.offer)), np.flatnonzero(solution.group < 0)
            region = cut_subproblem(problem, solution, groups, waiting)
            kinds = Kinds(*np.nonzero(np.ones_like(place)))
        else:
            count = int(generator.integers(*tuning.DIVE_GROUPS))
            region = self._cut(relaxation, least_waiting, count, generator)
            kinds = likely_kinds(region, relaxation, place, generator)
        brief = Brief(kinds, place, region.start.waiting, most_work)
        schedule = Schedule(tuning.DIVE_HEAT, tuning.DIVE_MOVES * len(region.parties))
        expected = min(most_work, self._dive_work_a_party * len(region.parties))
        self.work += expected

        def run() -> tuple[Solution, float]:
            part, work = dive(region.problem, brief, generator, self._clock)
            if part is None:
                return region.start, work
            part = improve(
                region.problem, part, relaxation.threshold, schedule, generator, self._clock
            )
            return part, work + schedule.moves * move_work(problem)

        def take(result: tuple[Solution, float]) -> None:
            part, work = result
            self.work += work - expected
            self.dives_whole_day &= work < most_work
            self._dive_work_a_party = work / len(region.parties)
            self._graft(region, part, "a dive")

        return Job(run, take, expected)

    def region(self, relaxation: Relaxation, least_waiting: int) -> Job[Solution]:
        """Anneal a few related groups."""
        generator, threshold = self._generator.spawn(1)[0], relaxation.threshold
        count = int(generator.integers(*tuning.REGION_GROUPS))
        region = self._cut(relaxation, least_waiting, count, generator)
        schedule = Schedule(
            generator.uniform(*tuning.REGION_HEAT), tuning.REGION_MOVES * len(region.parties)
        )
        return self._annealing(region, threshold, schedule, generator, "a region")

    def sweep(self, relaxation: Relaxation) -> Job[Solution]:
        """Anneal many groups of like age, briefly and coolly, from the parties that lose most."""
        problem, solution = self._problem, self._incumbent.solution
        generator, threshold = self._generator.spawn(1)[0], relaxation.threshold
        groups = band_of_groups(solution, self._free_groups(tuning.MANY_GROUPS), generator)
        region = self._take_out(groups, generator)
        focus = worst_placed(region, relaxation, place_prices(problem, relaxation))
        schedule = Schedule(generator.uniform(*tuning.SWEEP_HEAT), tuning.SWEEP_MOVES, focus)
        return self._annealing(region, threshold, schedule, generator, "a sweep", tuning.SWEEP_COST)

    def _annealing(
        self,
        region: Subproblem,
        threshold: Floats,
        schedule: Schedule,
        generator: np.random.Generator,
        source: str,
        cost: float = 1.0,
    ) -> Job[Solution]:
        work = cost * schedule.moves * move_work(self._problem) + tuning.JOB_WORK
        self.work += work
        return Job(
            lambda: improve(
                region.problem, region.start, threshold, schedule, generator, self._clock
            ),
            lambda part: self._graft(region, part, source),
            work,
        )

    def _graft(self, region: Subproblem, part: Solution, source: str) -> None:
        self._under_way[region.parties] = False
        if part.beats(region.start):
            incumbent = self._incumbent
            incumbent.offer(merge(self._problem, incumbent.solution, region, part), source)

    def _cut(
        self, relaxation: Relaxation, least_waiting: int, count: int, generator: np.random.Generator
    ) -> Subproblem:
        """About so many related groups."""
        problem, solution, threshold = self._problem, self._incumbent.solution, relaxation.threshold
        free = self._free_groups(count)
        groups = related_groups(problem, solution, threshold, count, free, generator)
        if solution.waiting > least_waiting and generator.random() < tuning.ROOMY_SHARE:
            # The last free seats of a large day are too scattered to meet by chance.
            roomy = np.intersect1d(groups_with_room(problem, solution), free)
            groups = np.union1d(groups, generator.permutation(roomy)[: count // 2])
        return self._take_out(groups, generator)

    def _free_groups(self, least: int) -> Ints:
        """Those that no job under way has, or else all."""
        solution = self._incumbent.solution
        free = np.setdiff1d(np.arange(len(solution.offer)), solution.group[self._under_way])
        return free if len(free) >= least else np.arange(len(solution.offer))

    def _take_out(self, groups: Ints, generator: np.random.Generator) -> Subproblem:
        solution = self._incumbent.solution
        waiting = generator.permutation(np.flatnonzero(solution.group < 0))[: tuning.REGION_WAITING]
        region = cut_subproblem(self._problem, solution, groups, waiting)
        self._under_way[region.parties] = True
        return region
