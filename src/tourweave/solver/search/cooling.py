"""Annealing a grouping to a schedule."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.streams import stream
from tourweave.solver import tuning
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.grouping import Grouping
from tourweave.solver.search.annealing import anneal, new_annealer
from tourweave.solver.search.slots import grouping_in


class Heat(NamedTuple):
    """An annealing schedule."""

    hottest: float
    moves: int
    focus: Ints | None = None  # by default every party once


def move_work(problem: Problem) -> float:
    """The nominal seconds of one exchange."""
    parties_in_group = min(problem.max_size.mean() / problem.size.mean(), len(problem.size))
    return float(tuning.MOVE_WORK + tuning.MOVE_WORK_A_PARTY * parties_in_group)


def improve(
    problem: Problem,
    start: Grouping,
    threshold: Floats,
    heat: Heat,
    generator: np.random.Generator,
    clock: Clock,
) -> Grouping:
    """The best grouping met while annealing; never worse than `start`."""
    focus = np.arange(len(problem.size)) if heat.focus is None else heat.focus
    search = new_annealer(problem, start, threshold, focus, stream(generator))
    steps = max(1, heat.moves // tuning.MOVES_AT_A_TEMPERATURE)
    schedule = np.geomspace(heat.hottest, tuning.COLDEST, steps)
    schedule[-(steps // tuning.QUENCH + 1) :] = tuning.COLDEST / tuning.QUENCH
    has_ages = problem.age_points.shape[1] > 1
    noise = tuning.NOISE * float(has_ages or generator.integers(2))
    for chunk in clock.chunks(steps, heat.moves * move_work(problem)):
        anneal(problem, search, schedule[chunk], tuning.MOVES_AT_A_TEMPERATURE, noise)
    return grouping_in(problem, search.best_slot, search.best_offer, search.best_led)
