"""The jobs that look for better groupings."""

from collections.abc import Callable
from typing import Any

import numpy as np

from tourweave.clock import Clock
from tourweave.forming.construction import construct, draw_structure
from tourweave.forming.grouping import Grouping
from tourweave.forming.improvement import (
    Heat,
    cut_region,
    graft,
    improve,
    move_work,
    related_groups,
)
from tourweave.forming.problem import Problem
from tourweave.forming.relaxation import Relaxation
from tourweave.planning.incumbent import Incumbent
from tourweave.planning.jobs import Job
from tourweave.planning.proof import E


def fresh_grouping(
    problem: Problem,
    relaxation: Relaxation,
    heat: Heat,
    generator: np.random.Generator,
    clock: Clock,
) -> Grouping:
    """Round the relaxation's groups, fill them and anneal."""
    structure = draw_structure(problem, relaxation.use, generator)
    start = construct(problem, structure, relaxation.multipliers, relaxation.threshold)
    return improve(problem, start, relaxation.threshold, heat, generator, clock)


class Search:
    def __init__(
        self, problem: Problem, incumbent: Incumbent, generator: np.random.Generator, clock: Clock
    ):
        self._problem, self._incumbent, self._clock = problem, incumbent, clock
        self._generator = generator
        self._lent = np.zeros(len(problem.size), dtype=bool)
        self.restart_work = self.region_work = 0.0
        self.log=[]

    def restart(self, relaxation: Relaxation, work: float) -> Job[Grouping]:
        problem, generator = self._problem, self._generator.spawn(1)[0]
        moves = min(E('FM',1500) * len(problem.size), int(work / move_work(problem)))
        heat = Heat(generator.uniform(E('F0',8.),E('F1',30.)), moves)
        self.restart_work += moves * move_work(problem) + 1e-3
        def take(g):
            if g.beats(self._incumbent.grouping): self.log.append('F')
            self._incumbent.offer(g)
        return Job(
            lambda: fresh_grouping(problem, relaxation, heat, generator, self._clock),
            take,
        )

    def region(self, relaxation: Relaxation) -> Job[Grouping]:
        """Anneal a few related groups, preferring those that no job under way has."""
        problem, grouping = self._problem, self._incumbent.grouping
        generator = self._generator.spawn(1)[0]
        count = int(generator.integers(E('G0',6), E('G1',24)))
        free = np.setdiff1d(np.arange(len(grouping.offer)), grouping.group[self._lent])
        if len(free) < count:
            free = np.arange(len(grouping.offer))
        groups = related_groups(problem, grouping, relaxation.threshold, count, free, generator)
        waiting = np.sort(generator.permutation(np.flatnonzero(grouping.group < 0))[:40])
        region = cut_region(problem, grouping, groups, waiting)
        self._lent[region.parties] = True
        heat = Heat(generator.uniform(E('R0',8.),E('R1',40.)), E('RM',200) * len(region.parties))
        self.region_work += heat.moves * move_work(problem) + 1e-3

        def take(part: Grouping) -> None:
            self._lent[region.parties] = False
            if part.beats(region.start):
                self.log.append('r')
                self._incumbent.offer(graft(problem, self._incumbent.grouping, region.parties, part))

        return Job(
            lambda: improve(
                region.problem, region.start, relaxation.threshold, heat, generator, self._clock
            ),
            take,
        )
