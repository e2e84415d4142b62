"""A solution of a `Problem`: which parties form which groups, on which offers."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints, ints
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.floor import SHORTFALL, TIE
from tourweave.solver.problem.usage import NO_POSTS, Usage, usage_of

_log = logging.getLogger(__name__)


class Candidate(NamedTuple):
    """A group that could run: a column of the set-partitioning model."""

    offer: int
    parties: tuple[int, ...]  # ascending


class Solution(NamedTuple):
    group: Ints  # [party] -1 for those who wait
    offer: Ints  # [group]
    anchor: Ints  # [group]
    satisfaction: Floats  # [group]
    waiting: int  # people
    score: float
    led: Ints  # [post] groups. It is one way to staff them, and may count spare ones.

    def beats(self, other: "Solution") -> bool:
        """More people placed, or as many and a higher score."""
        return (-self.waiting, self.score) > (-other.waiting, other.score + 1e-9)

    def is_feasible(self, problem: Problem) -> bool:
        """Whether only those wait who may. A solution keeps every other rule by construction."""
        return bool(problem.may_wait[self.group < 0].all())

    def people(self, problem: Problem) -> Ints:
        """[group]"""
        seated = self.group >= 0
        return ints(np.bincount(self.group[seated], problem.size[seated], len(self.offer)))

    def usage(self, problem: Problem) -> Usage:
        return usage_of(problem.table, self.offer, self.people(problem), self.led)[0]

    def rescored(self, problem: Problem) -> "Solution":
        """For a problem with other points."""
        return evaluate(problem, self.group, self.offer, self.led)

    def candidates(self) -> list[Candidate]:
        order = np.argsort(self.group, kind="stable")
        edges = np.searchsorted(self.group[order], np.arange(len(self.offer) + 1))
        return [
            Candidate(offer, tuple(order[edges[group] : edges[group + 1]].tolist()))
            for group, offer in enumerate(self.offer.tolist())
        ]


@dataclass
class Incumbent:
    """The best solution so far."""

    problem: Problem
    solution: Solution

    def offer(self, found: Solution | None, source: str) -> None:
        if found is not None and found.beats(self.solution) and found.is_feasible(self.problem):
            self.solution = found
            _log.info("Score %.2f with %d waiting, by %s", found.score, found.waiting, source)


def group_values(problem: Problem, offer: Ints, members: Ints, starts: Ints) -> tuple[Floats, Ints]:
    """The satisfaction and the anchor of groups, each a stretch of `members` from its start."""
    lengths = np.diff(starts, append=len(members))
    offers = np.repeat(offer, lengths)
    ages = np.add.reduceat(problem.age_points[members], starts)
    best = ages.max(axis=1)
    anchor = (ages >= best[:, None] - TIE).argmax(axis=1).astype(np.int64)
    points = problem.points[offers, members]
    if len(problem.window):
        (youngest, oldest), anchors = problem.window[offers, members].T, np.repeat(anchor, lengths)
        points = points - SHORTFALL * ((anchors < youngest) | (anchors > oldest))
    return np.add.reduceat(points, starts) + best - problem.penalty[offer], anchor


def keeps_loads(problem: Problem, offer: Ints | int, loads: Floats) -> Flags:
    """[group] whether its `loads`, which are [group, load], are within its offer's limits."""
    within = (problem.min_load[offer] <= loads) & (loads <= problem.max_load[offer])
    return np.asarray(within.all(axis=-1))


def evaluate(problem: Problem, group: Ints, offer: Ints, led: Ints) -> Solution:
    """Score an assignment from scratch. Groups without members are dropped.

    So are groups outside their limits on loads, whose parties then wait. Every construction ends
    here, so none of them can return a solution that breaks such a limit.
    """
    if problem.load.shape[1]:
        loads = np.zeros((len(offer) + 1, problem.load.shape[1]))
        np.add.at(loads, group, problem.load)
        is_kept = keeps_loads(problem, np.maximum(offer, 0), loads[:-1])
        group = np.where(np.append(is_kept, False)[group], group, -1)
    placed = np.flatnonzero(group >= 0)
    used, position = np.unique(group[placed], return_inverse=True)
    offer, group = offer[used], np.full_like(group, -1)
    group[placed] = position
    order = np.argsort(position, kind="stable")
    members, starts = placed[order], np.searchsorted(position[order], np.arange(len(used)))
    satisfaction, anchor = group_values(problem, offer, members, starts)
    waiting = int(problem.size[group < 0].sum())
    return Solution(group, offer, anchor, satisfaction, waiting, float(satisfaction.sum()), led)


def solution_of(
    problem: Problem, candidates: Sequence[Candidate], led: Ints = NO_POSTS
) -> Solution:
    group = np.full(len(problem.size), -1, dtype=np.int64)
    for position, candidate in enumerate(candidates):
        group[list(candidate.parties)] = position
    return evaluate(problem, group, ints([candidate.offer for candidate in candidates]), led)


def satisfactions(problem: Problem, groups: Sequence[Candidate]) -> Floats:
    lengths = ints([len(group.parties) for group in groups])
    members = ints([party for group in groups for party in group.parties])
    offers = ints([group.offer for group in groups])
    return group_values(problem, offers, members, np.cumsum(lengths) - lengths)[0]


def may_run(problem: Problem, offer: int, parties: Ints) -> bool:
    """Whether these parties may be one group on this offer, capacities aside."""
    return bool(
        problem.min_size[offer] <= problem.size[parties].sum() <= problem.max_size[offer]
        and (problem.points[offer, parties] > BARRED).all()
        and keeps_loads(problem, offer, problem.load[parties].sum(axis=0))
        and not problem.has_conflict(parties.tolist())
    )


def as_many_as_fit(
    problem: Problem, candidates: Sequence[Candidate], led: Ints = NO_POSTS
) -> Solution:
    """The solution that runs each candidate in turn, if the capacities still have room."""
    people = ints([problem.size[list(each.parties)].sum() for each in candidates])
    usage, opened = usage_of(problem.table, ints([each.offer for each in candidates]), people, led)
    return solution_of(problem, list(compress(candidates, opened)), usage.led)
