"""Diving in the flow LP: round one count, solve again, and go on until all are whole."""

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.simplex import LpSolution
from tourweave.solver.lp.flow import FlowLp, Kinds, flow_among
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.construction import Structure, construct, staffed
from tourweave.solver.seating.packing import pack_groups

_NOISE = 0.2  # on the fractions, so that dives differ but still round what is nearly whole
_SLIGHT_LOSS = 3.0  # points. If rounding up costs less, down is not tried, which halves the solves.
_ROUNDING = 1e-5


def dive(
    problem: Problem,
    kinds: Kinds,
    place: Floats,
    waiting: int,
    most_work: float,
    generator: np.random.Generator,
    clock: Clock,
) -> tuple[Solution | None, float]:
    """Fix the groups of these kinds, and then their parties of each size. Also returns the work.

    `place` is about what a place costs, as [offer, anchor].
    """
    flow = flow_among(problem, kinds, place, waiting)
    diver = _Diver(flow, most_work, generator, clock)
    has_groups = diver.make_whole(flow.groups)
    if not has_groups or not (problem.table.is_matching or diver.make_whole(flow.capacities.led)):
        return None, flow.work
    counts, led = diver.rounded(flow.groups), diver.rounded(flow.capacities.led)

    # The rest is several times quicker without the kinds that do not run.
    kinds = Kinds(*(each[counts > 0] for each in kinds))
    filling, counts = flow_among(problem, kinds, place, waiting), counts[counts > 0]
    filling.solver.limit(filling.groups, counts, counts)
    diver = _Diver(filling, max(most_work - flow.work, flow.work / 2), generator, clock)
    diver.make_whole(filling.parties)
    if diver.lp is None or not len(counts):
        return None, flow.work + filling.work
    structure = Structure(np.repeat(kinds.offer, counts), np.repeat(kinds.anchor, counts), led)
    return _filled(problem, structure, filling, diver.lp, place), flow.work + filling.work


class _Diver:
    def __init__(
        self, flow: FlowLp, most_work: float, generator: np.random.Generator, clock: Clock
    ) -> None:
        self._flow, self._most_work = flow, most_work
        self._generator, self._clock = generator, clock
        self.lp = flow.solve(clock)

    def rounded(self, counts: Ints) -> Ints:
        assert self.lp is not None
        return ints(self.lp.values[counts].round())

    def make_whole(self, counts: Ints) -> bool:
        """Round up the count that is nearest to that, or down if that proves to cost less."""
        least, most = np.zeros(len(counts)), np.full(len(counts), np.inf)
        while self.lp is not None and self._flow.work < self._most_work:
            below = np.floor(self.lp.values[counts] + _ROUNDING)
            fraction = self.lp.values[counts] - below
            if (fraction < _ROUNDING).all():
                self._flow.solver.limit(counts, below, below)
                return True
            rating = fraction + _NOISE * self._generator.random(len(counts))
            chosen = np.arange(len(counts)) == np.where(fraction < _ROUNDING, -1, rating).argmax()
            raised, lowered = np.where(chosen, below + 1, least), np.where(chosen, below, most)
            up, down = self._within(counts, raised, most), None
            if up is None or self.lp.objective - up.objective > _SLIGHT_LOSS:
                down = self._within(counts, least, lowered)
            if down is not None and (up is None or down.objective > up.objective):
                self.lp, most = down, lowered
            elif up is not None:
                self.lp, least = up, raised
            else:
                break
        return False

    def _within(self, counts: Ints, least: Floats, most: Floats) -> LpSolution | None:
        self._flow.solver.limit(counts, least, most)
        return self._flow.solve(self._clock, rounds=1)  # One rounding changes little.


def _filled(
    problem: Problem, structure: Structure, flow: FlowLp, lp: LpSolution, place: Floats
) -> Solution:
    """Pack the parties that the LP did not split, and fit in the others."""
    counts, is_whole = ints(lp.values[flow.groups].round()), flow.shares(lp) > 1 - _ROUNDING
    begun = np.full(len(problem.size), -1)
    for first, count, members in zip(np.cumsum(counts) - counts, counts, is_whole, strict=True):
        parties = np.flatnonzero(members).tolist()
        packed = pack_groups(problem, structure.offer[first], count, parties)
        for group, candidate in enumerate(packed, first):
            begun[list(candidate.parties)] = group
    structure, begun = staffed(problem, structure, begun)
    return construct(problem, structure, lp.duals[flow.once], place, begun)
