"""The paper's two steps on a day: form candidate groups, and let one solver select among them.

The solver's answer is the plan. Nothing improves it afterwards.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tourweave.planning.regrouping import all_pairs, disjoint_pairs, regroupings
from tourweave.runtime.clock import Clock
from tourweave.selection.candidates import candidates_of
from tourweave.selection.solving import solve
from tourweave.solver.bound.enumeration import enumerate_groups
from tourweave.solver.bound.relaxation import prices_of, unpriced
from tourweave.solver.effort import Effort
from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Candidate, Solution, satisfactions, solution_of
from tourweave.solver.run import optimise
from tourweave.solver.search.construction import construct, draw_structure
from tourweave.solver.search.cooling import Schedule, improve
from tourweave.solver.state import Outcome, Report

_OPENING_TIME, _SELECTION_TIME = 0.6, 0.8  # of the time left, so that a simpler pool can follow
_REPAIRS = 50  # short runs of annealing, which stop as soon as enough are seated
_MOST_LISTED = 20_000  # Up to here the solver is given every possible group.
_MOST_OVERLAPPING = 10  # groups. Among more, an ant would hardly ever complete a partition.
_ANY_LOSS = 1e12


class _Pool(NamedTuple):
    groups: Sequence[tuple[int, Candidate]]  # each with the cap that it counts towards
    caps: Sequence[int]
    is_everything: bool = False


def select_groups(
    problem: Problem,
    solver: str,
    parameters: Mapping[str, float],
    seed: int,
    effort: Effort,
    report: Report,
) -> Outcome:
    opening = replace(effort, clock=effort.clock.share(_OPENING_TIME))
    first = optimise(problem, seed, opening, operators=())
    first = first._replace(solution=_unsearched(problem, first, seed, effort.clock))
    seated = np.flatnonzero(first.solution.group >= 0)
    position = {party: index for index, party in enumerate(seated.tolist())}
    for pool in _pools(problem, first.solution, seed) if len(seated) else ():
        values = satisfactions(problem, [group for _, group in pool.groups]).tolist()
        groups = [
            ([position[party] for party in group.parties], cap, value)
            for (cap, group), value in zip(pool.groups, values, strict=True)
        ]
        caps = {str(index): cap for index, cap in enumerate(pool.caps)}
        clock = effort.clock.share(_SELECTION_TIME)
        selection = solve(
            candidates_of(list(map(str, position)), caps, groups),
            solver=solver,
            seed=seed,
            time_limit=None if math.isinf(clock.deadline) else clock.remaining,
            parameters=parameters,
            progress=lambda score: report(
                first._replace(solution=first.solution._replace(score=score))
            ),
            stop=next(iter(clock.signals), None),
        )
        if selection.groups:
            chosen = [pool.groups[index][1] for index in selection.groups]
            solution = solution_of(problem, chosen, first.solution.led)
            proved = (
                selection.bound if pool.is_everything and selection.bound is not None else math.inf
            )
            return first._replace(
                solution=solution, bound=max(solution.score, min(first.bound, proved))
            )
    # Out of time. The first partition is not the solver's, so it is not passed off as that.
    return Outcome(solution_of(problem, []), math.inf, first.least_waiting)


def _unsearched(problem: Problem, first: Outcome, seed: int, clock: Clock) -> Solution:
    """Groups filled at the bound's prices, and then changed only until as many are seated.

    Candidates made from a searched plan would hand the solver the search's answer.
    """
    if (prices := first.relaxation) is None:
        return first.solution
    generator = np.random.default_rng(seed)
    structure = draw_structure(problem, prices.use, generator, DEFAULTS.roundings)
    solution = construct(problem, structure, prices.multipliers, prices.threshold)
    for _ in range(_REPAIRS):
        if solution.waiting <= first.solution.waiting:
            break
        schedule = Schedule(DEFAULTS.quick_temperature[0], len(problem.size))
        solution = improve(problem, solution, prices.threshold, schedule, generator, clock)
    return solution if solution.waiting == first.solution.waiting else first.solution


def _pools(problem: Problem, first: Solution, seed: int) -> Iterator[_Pool]:
    """The pools to try, from the richest to one in which a partition cannot be missed."""
    if len(problem.table.capacity) == len(problem.max_groups):  # The paper knows only routes' caps.
        prices, _ = prices_of(problem, unpriced(problem, first.waiting))
        if every := enumerate_groups(problem, prices, first.waiting, _ANY_LOSS, _MOST_LISTED):
            seated = [group for group in every if (first.group[list(group.parties)] >= 0).all()]
            groups = [(int(problem.route[group.offer]), group) for group in seated]
            yield _Pool(groups, problem.max_groups.tolist(), is_everything=not first.waiting)
    generator, places = np.random.default_rng(seed), [1] * len(first.offer)
    if len(places) <= _MOST_OVERLAPPING:
        yield _Pool(regroupings(problem, first, all_pairs(first), generator), places)
    yield _Pool(regroupings(problem, first, disjoint_pairs(first), generator), places)
