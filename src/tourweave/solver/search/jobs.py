"""The jobs that look for better groupings."""

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver import tuning
from tourweave.solver.bound.flow import Kinds
from tourweave.solver.bound.flow_prices import place_prices
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.problem.grouping import Grouping
from tourweave.solver.problem.incumbent import Incumbent
from tourweave.solver.search.cooling import Heat, improve, move_work
from tourweave.solver.search.diving import Brief, dive
from tourweave.solver.search.regions import (
    Region,
    cut_region,
    graft,
    groups_with_room,
    likely_kinds,
    related_groups,
)
from tourweave.solver.search.restarts import fresh_grouping, redrawn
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

    def restart(self, relaxations: list[Relaxation], work: float) -> Job[Grouping]:
        """Begin afresh from one of these relaxations."""
        problem, generator = self._problem, self._generator.spawn(1)[0]
        relaxation = relaxations[int(len(relaxations) * generator.random())]
        moves = self._restart_moves(work)
        heat = Heat(generator.uniform(*tuning.RESTART_HEAT), moves)
        work = moves * move_work(problem) + tuning.JOB_WORK
        is_seated = generator.random() < self.tightness
        waiting = self._incumbent.grouping.waiting if is_seated else None
        work += tuning.QUESTION_WORK * is_seated
        self.work += work

        def take(grouping: Grouping) -> None:
            if not is_seated:
                self._plain += 1
                self._fell_short += grouping.waiting > self._incumbent.grouping.waiting
            self._incumbent.offer(grouping, "a restart")

        return Job(
            lambda: fresh_grouping(problem, relaxation, heat, generator, self._clock, waiting),
            take,
            work,
        )

    def redraw(self, relaxations: list[Relaxation], work: float) -> Job[Grouping]:
        """Begin afresh on some of the routes."""
        problem, generator = self._problem, self._generator.spawn(1)[0]
        relaxation = relaxations[int(len(relaxations) * generator.random())]
        grouping, moves = self._incumbent.grouping, self._restart_moves(work)
        heat = Heat(generator.uniform(*tuning.REDRAWN_HEAT), int(tuning.REDRAWN_MOVES * moves))
        work = heat.moves * move_work(problem) + tuning.JOB_WORK
        self.work += work
        return Job(
            lambda: redrawn(problem, grouping, relaxation, heat, generator, self._clock),
            lambda found: self._incumbent.offer(found, "a redraw"),
            work,
        )

    def _restart_moves(self, work: float) -> int:
        problem = self._problem
        return min(tuning.RESTART_MOVES * len(problem.size), int(work / move_work(problem)))

    def dive(
        self, relaxation: Relaxation, least_waiting: int, most_work: float
    ) -> Job[tuple[Grouping, float]]:
        """Choose afresh which groups run, in the whole day if it is simple or else in a region."""
        problem, generator = self._problem, self._generator.spawn(1)[0]
        place = place_prices(problem, relaxation)
        if self.dives_whole_day:
            grouping = self._incumbent.grouping
            groups, waiting = np.arange(len(grouping.offer)), np.flatnonzero(grouping.group < 0)
            region = cut_region(problem, grouping, groups, waiting)
            kinds = Kinds(*np.nonzero(np.ones_like(place)))
        else:
            count = int(generator.integers(*tuning.DIVE_GROUPS))
            region = self._cut(relaxation, least_waiting, count, generator)
            kinds = likely_kinds(region, relaxation, place, generator)
        brief = Brief(kinds, place, region.start.waiting, most_work)
        heat = Heat(tuning.DIVE_HEAT, tuning.DIVE_MOVES * len(region.parties))
        expected = min(most_work, self._dive_work_a_party * len(region.parties))
        self.work += expected

        def run() -> tuple[Grouping, float]:
            part, work = dive(region.problem, brief, generator, self._clock)
            if part is None:
                return region.start, work
            part = improve(region.problem, part, relaxation.threshold, heat, generator, self._clock)
            return part, work + heat.moves * move_work(problem)

        def take(result: tuple[Grouping, float]) -> None:
            part, work = result
            self.work += work - expected
            self.dives_whole_day &= work < most_work
            self._dive_work_a_party = work / len(region.parties)
            self._graft(region, part, "a dive")

        return Job(run, take, expected)

    def region(self, relaxation: Relaxation, least_waiting: int) -> Job[Grouping]:
        """Anneal a few related groups."""
        generator, threshold = self._generator.spawn(1)[0], relaxation.threshold
        count = int(generator.integers(*tuning.REGION_GROUPS))
        region = self._cut(relaxation, least_waiting, count, generator)
        heat = Heat(
            generator.uniform(*tuning.REGION_HEAT), tuning.REGION_MOVES * len(region.parties)
        )
        return self._annealing(region, threshold, heat, generator, "a region")

    def sweep(self, relaxation: Relaxation) -> Job[Grouping]:
        """Anneal many groups of like age, briefly and coolly, from the parties that lose most."""
        problem, grouping = self._problem, self._incumbent.grouping
        generator, threshold = self._generator.spawn(1)[0], relaxation.threshold
        groups = band_of_groups(grouping, self._free_groups(tuning.MANY_GROUPS), generator)
        region = self._take_out(groups, generator)
        focus = worst_placed(region, relaxation, place_prices(problem, relaxation))
        heat = Heat(generator.uniform(*tuning.SWEEP_HEAT), tuning.SWEEP_MOVES, focus)
        return self._annealing(region, threshold, heat, generator, "a sweep", tuning.SWEEP_COST)

    def _annealing(
        self,
        region: Region,
        threshold: Floats,
        heat: Heat,
        generator: np.random.Generator,
        source: str,
        cost: float = 1.0,
    ) -> Job[Grouping]:
        work = cost * heat.moves * move_work(self._problem) + tuning.JOB_WORK
        self.work += work
        return Job(
            lambda: improve(region.problem, region.start, threshold, heat, generator, self._clock),
            lambda part: self._graft(region, part, source),
            work,
        )

    def _graft(self, region: Region, part: Grouping, source: str) -> None:
        self._under_way[region.parties] = False
        if part.beats(region.start):
            incumbent = self._incumbent
            incumbent.offer(graft(self._problem, incumbent.grouping, region, part), source)

    def _cut(
        self, relaxation: Relaxation, least_waiting: int, count: int, generator: np.random.Generator
    ) -> Region:
        """About so many related groups."""
        problem, grouping, threshold = self._problem, self._incumbent.grouping, relaxation.threshold
        free = self._free_groups(count)
        groups = related_groups(problem, grouping, threshold, count, free, generator)
        if grouping.waiting > least_waiting and generator.random() < tuning.ROOMY_SHARE:
            # The last free seats of a large day are too scattered to meet by chance.
            roomy = np.intersect1d(groups_with_room(problem, grouping), free)
            groups = np.union1d(groups, generator.permutation(roomy)[: count // 2])
        return self._take_out(groups, generator)

    def _free_groups(self, least: int) -> Ints:
        """Those that no job under way has, or else all."""
        grouping = self._incumbent.grouping
        free = np.setdiff1d(np.arange(len(grouping.offer)), grouping.group[self._under_way])
        return free if len(free) >= least else np.arange(len(grouping.offer))

    def _take_out(self, groups: Ints, generator: np.random.Generator) -> Region:
        grouping = self._incumbent.grouping
        waiting = generator.permutation(np.flatnonzero(grouping.group < 0))[: tuning.REGION_WAITING]
        region = cut_region(self._problem, grouping, groups, waiting)
        self._under_way[region.parties] = True
        return region
