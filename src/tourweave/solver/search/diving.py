"""Choosing which groups run by a dive: round the flow's counts one by one, and solve it again.

Annealing changes two groups at a time. Where groups share guides, vehicles or sites, a better
choice often needs many to change at once, which the flow does by itself.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.simplex import Corner
from tourweave.solver import tuning
from tourweave.solver.lp.flow import FlowLp, Kinds, flow_among
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.problem.usage import usage_of
from tourweave.solver.search.construction import Structure, construct
from tourweave.solver.seating.packing import pack_groups

_ROUNDING = 1e-5


class Brief(NamedTuple):
    kinds: Kinds  # that may run
    place: Floats  # [offer, anchor] about what a place costs
    waiting: int
    most_work: float


def dive(
    problem: Problem, brief: Brief, generator: np.random.Generator, clock: Clock
) -> tuple[Solution | None, float]:
    """First the groups of each kind, and then their parties of each size. Also gives the work."""
    flow = flow_among(problem, brief.kinds, brief.place, brief.waiting)
    diver = _Diver(flow, brief.most_work, generator, clock)
    has_groups = diver.make_whole(flow.groups)
    if not has_groups or not (problem.table.is_matching or diver.make_whole(flow.capacities.led)):
        return None, flow.work
    counts, led = diver.rounded(flow.groups), diver.rounded(flow.capacities.led)

    # The rest is several times quicker without the kinds that do not run.
    kinds = Kinds(*(each[counts > 0] for each in brief.kinds))
    filling, counts = flow_among(problem, kinds, brief.place, brief.waiting), counts[counts > 0]
    filling.simplex.limit(filling.groups, counts, counts)
    diver = _Diver(filling, max(brief.most_work - flow.work, flow.work / 2), generator, clock)
    diver.make_whole(filling.parties)
    if diver.lp is None or not len(counts):
        return None, flow.work + filling.work
    structure = Structure(np.repeat(kinds.offer, counts), np.repeat(kinds.anchor, counts), led)
    solution = _filled(problem, structure, filling, diver.lp, brief.place)
    return solution, flow.work + filling.work


class _Diver:
    def __init__(
        self, flow: FlowLp, most_work: float, generator: np.random.Generator, clock: Clock
    ) -> None:
        self._flow, self._most_work = flow, most_work
        self._generator, self._clock = generator, clock
        self.lp = flow.solve(clock, tuning.FIRST_ROUNDS)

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
                self._flow.simplex.limit(counts, below, below)
                return True
            rating = fraction + tuning.DIVE_NOISE * self._generator.random(len(counts))
            chosen = np.arange(len(counts)) == np.where(fraction < _ROUNDING, -1, rating).argmax()
            raised, lowered = np.where(chosen, below + 1, least), np.where(chosen, below, most)
            up, down = self._within(counts, raised, most), None
            if up is None or self.lp.worth - up.worth > tuning.SLIGHT_LOSS:
                down = self._within(counts, least, lowered)
            if down is not None and (up is None or down.worth > up.worth):
                self.lp, most = down, lowered
            elif up is not None:
                self.lp, least = up, raised
            else:
                break
        return False

    def _within(self, counts: Ints, least: Floats, most: Floats) -> Corner | None:
        self._flow.simplex.limit(counts, least, most)
        return self._flow.solve(self._clock, tuning.LATER_ROUNDS)


def _filled(
    problem: Problem, structure: Structure, flow: FlowLp, lp: Corner, place: Floats
) -> Solution:
    """Pack the parties that the flow did not split, and fit in the others."""
    counts, is_whole = ints(lp.values[flow.groups].round()), flow.shares(lp) > 1 - _ROUNDING
    begun = np.full(len(problem.size), -1)
    for first, count, members in zip(np.cumsum(counts) - counts, counts, is_whole, strict=True):
        parties = np.flatnonzero(members).tolist()
        packed = pack_groups(problem, structure.offer[first], count, parties)
        for group, candidate in enumerate(packed, first):
            begun[list(candidate.parties)] = group
    usage, staffed = usage_of(problem.table, structure.offer, led=structure.led)
    begun = np.append(np.where(staffed, np.cumsum(staffed) - 1, -1), -1)[begun]
    structure = Structure(structure.offer[staffed], structure.anchor[staffed], usage.led)
    return construct(problem, structure, lp.prices[flow.once], place, begun)
