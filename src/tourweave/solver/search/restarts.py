"""A solution made afresh from a relaxation, wholly or on some of its routes."""

import numpy as np

from tourweave.runtime.clock import Clock
from tourweave.solver import tuning
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.problem.usage import usage_of
from tourweave.solver.search.construction import Structure, construct, draw_structure
from tourweave.solver.search.cooling import Schedule, improve
from tourweave.solver.seating.questions import seat_in


def fresh_solution(
    problem: Problem,
    relaxation: Relaxation,
    schedule: Schedule,
    generator: np.random.Generator,
    clock: Clock,
    waiting: int | None = None,
) -> Solution:
    """Round the relaxation's groups, fill them and anneal.

    With `waiting`, a MIP fills them if it can, since annealing seldom finds the last seats.
    """
    structure = draw_structure(problem, relaxation.use, generator)
    start = None if waiting is None else seat_in(problem, structure.offer, waiting, clock)
    if start is None:
        start = construct(problem, structure, relaxation.multipliers, relaxation.threshold)
    return improve(problem, start, relaxation.threshold, schedule, generator, clock)


def redrawn(
    problem: Problem,
    solution: Solution,
    relaxation: Relaxation,
    schedule: Schedule,
    generator: np.random.Generator,
    clock: Clock,
) -> Solution:
    """Round the groups of a few routes afresh, keep the others, and anneal.

    With many routes, a restart is seldom lucky on all of them at once. This keeps its luck.
    """
    routes = len(problem.max_groups)
    count = max(1, round(routes * generator.uniform(*tuning.REDRAWN_ROUTES)))
    is_redrawn = (generator.permutation(routes) < count)[problem.route]  # [offer]
    drawn = draw_structure(problem, relaxation.use, generator)
    kept, new = np.flatnonzero(~is_redrawn[solution.offer]), is_redrawn[drawn.offer]
    offer = np.append(solution.offer[kept], drawn.offer[new])
    anchor = np.append(solution.anchor[kept], drawn.anchor[new])
    usage, staffed = usage_of(problem.table, offer)
    position = np.full(len(solution.offer) + 1, -1)
    position[kept] = np.where(staffed, np.cumsum(staffed) - 1, -1)[: len(kept)]
    structure, begun = (
        Structure(offer[staffed], anchor[staffed], usage.led),
        position[solution.group],
    )
    start = construct(problem, structure, relaxation.multipliers, relaxation.threshold, begun)
    focus = np.repeat(np.arange(len(begun)), np.where(begun < 0, tuning.REDRAWN_FOCUS, 1))
    return improve(
        problem, start, relaxation.threshold, schedule._replace(focus=focus), generator, clock
    )
