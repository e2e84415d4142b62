"""A grouping made afresh from a relaxation."""

import numpy as np

from tourweave.runtime.clock import Clock
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.grouping import Grouping
from tourweave.solver.search.construction import construct, draw_structure
from tourweave.solver.search.cooling import Heat, improve
from tourweave.solver.seating.questions import seat_in


def fresh_grouping(
    problem: Problem,
    relaxation: Relaxation,
    heat: Heat,
    generator: np.random.Generator,
    clock: Clock,
    waiting: int | None = None,
) -> Grouping:
    """Round the relaxation's groups, fill them and anneal.

    With `waiting`, a MIP fills them if it can, since annealing seldom finds the last seats.
    """
    structure = draw_structure(problem, relaxation.use, generator)
    start = None if waiting is None else seat_in(problem, structure.offer, waiting, clock)
    if start is None:
        start = construct(problem, structure, relaxation.multipliers, relaxation.threshold)
    return improve(problem, start, relaxation.threshold, heat, generator, clock)
