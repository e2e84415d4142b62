"""Both tiers in their exact form: list the groups that could matter, and select among them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tourweave.arrays import ints
from tourweave.clock import Clock
from tourweave.forming.enumeration import enumerate_groups
from tourweave.forming.grouping import Candidate, Grouping, group_values, grouping_of
from tourweave.forming.limits import limit_groups
from tourweave.forming.problem import Problem
from tourweave.forming.relaxation import Relaxation, prices_of
from tourweave.mip import LEAN, Programme

_NODES = 200


class Closing(NamedTuple):
    bound: float
    grouping: Grouping | None
    candidates: int


def close(
    problem: Problem, relaxation: Relaxation, score: float, limit: int, clock: Clock
) -> Closing | None:
    """Look for a plan above `score` in a relaxation; None if over `limit` groups matter."""
    prices, bound = prices_of(problem, relaxation)
    candidates = enumerate_groups(problem, prices, relaxation.waiting, max(0, bound - score), limit)
    if candidates is None:
        return None
    if not candidates:
        nobody = grouping_of(problem, [])
        bound = max(score, 0.0) if nobody.waiting <= relaxation.waiting else score
        return Closing(min(relaxation.bound, bound), nobody, 0)
    selected = select(problem, candidates, relaxation.waiting, score, clock)
    return selected._replace(bound=min(relaxation.bound, max(score, selected.bound)))


def select(
    problem: Problem, candidates: Sequence[Candidate], waiting: int, score: float, clock: Clock
) -> Closing:
    """The best partition into these groups and a waiting list."""
    members = ints([party for candidate in candidates for party in candidate.parties])
    lengths = ints([len(candidate.parties) for candidate in candidates])
    offer = ints([candidate.offer for candidate in candidates])
    starts, route = np.cumsum(lengths) - lengths, problem.route[offer]
    satisfaction, _ = group_values(problem, offer, members, starts)
    model = Programme()
    runs = model.columns(satisfaction, most=1)
    waits = model.columns(0, most=problem.may_wait & (problem.size <= waiting))
    once = model.rows(np.ones(len(problem.size)), 1)
    model.put(once[members], np.repeat(runs, lengths))
    model.put(once, waits)
    model.put(model.rows(most=waiting), waits, problem.size)
    limit_groups(model, problem, runs, offer)
    people = np.add.reduceat(problem.size[members], starts)
    model.put(model.rows(most=problem.seats)[route], runs, people)
    outcome = model.maximise(clock, nodes=_NODES, objective_bound=-score, **LEAN)
    if outcome.values is None:
        return Closing(outcome.bound, None, len(candidates))
    chosen = [candidates[run] for run in np.flatnonzero(outcome.values[runs] > 0.5).tolist()]
    return Closing(outcome.bound, grouping_of(problem, chosen), len(candidates))
