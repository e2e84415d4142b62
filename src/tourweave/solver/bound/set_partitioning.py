"""Closing a gap exactly: list the groups that could matter, and select among them with HiGHS."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import LEAN, MANY_NODES, LinearModel
from tourweave.solver.bound.enumeration import enumerate_groups
from tourweave.solver.bound.relaxation import Relaxation, prices_of
from tourweave.solver.problem.constraints import Terms, add_capacity_rows, add_cover_rows
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Candidate, Solution, group_values, solution_of


class Partition(NamedTuple):
    bound: float
    solution: Solution | None
    candidates: int


def partition_within_gap(
    problem: Problem, relaxation: Relaxation, score: float, limit: int, clock: Clock
) -> Partition | None:
    """Look for a plan above `score` in a relaxation; None if over `limit` groups matter."""
    prices, bound = prices_of(problem, relaxation)
    candidates = enumerate_groups(problem, prices, relaxation.waiting, max(0, bound - score), limit)
    if candidates is None:
        return None
    if not candidates:
        nobody = solution_of(problem, [])
        bound = max(score, 0.0) if nobody.waiting <= relaxation.waiting else score
        return Partition(min(relaxation.bound, bound), nobody, 0)
    selected = select(problem, candidates, relaxation.waiting, score, clock)
    return selected._replace(bound=min(relaxation.bound, max(score, selected.bound)))


def select(
    problem: Problem, candidates: Sequence[Candidate], waiting: int, score: float, clock: Clock
) -> Partition:
    """The best partition into these groups and a waiting list."""
    members = ints([party for candidate in candidates for party in candidate.parties])
    lengths = ints([len(candidate.parties) for candidate in candidates])
    offer = ints([candidate.offer for candidate in candidates])
    starts = np.cumsum(lengths) - lengths
    satisfaction, _ = group_values(problem, offer, members, starts)
    model = LinearModel()
    runs = model.columns(satisfaction, most=1)
    once, _ = add_cover_rows(model, problem, waiting)
    model.put(once[members], np.repeat(runs, lengths))
    people = np.add.reduceat(problem.size[members], starts)
    groups, heads = Terms(runs, offer, np.ones_like(offer)), Terms(runs, offer, people)
    capacities = add_capacity_rows(model, problem, groups, heads)
    outcome = model.maximise(clock, nodes=MANY_NODES, objective_bound=-score, **LEAN)
    if outcome.values is None:
        return Partition(outcome.bound, None, len(candidates))
    chosen = [candidates[run] for run in np.flatnonzero(outcome.values[runs] > 0.5).tolist()]
    led = ints(outcome.values[capacities.led].round())
    return Partition(outcome.bound, solution_of(problem, chosen, led), len(candidates))
