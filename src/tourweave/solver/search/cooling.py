"""Annealing a solution to a schedule."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.streams import stream
from tourweave.solver import tuning
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.annealing import anneal, new_annealer
from tourweave.solver.search.slots import solution_in


class Schedule(NamedTuple):
    """An annealing schedule."""

    hottest: float
    moves: int
    focus: Ints | None = None  # by default every party once


def move_work(problem: Problem) -> float:
    """The nominal seconds of one exchange."""
    parties_in_group = min(problem.route_size.mean() / problem.size.mean(), len(problem.size))
    return float(tuning.MOVE_WORK + tuning.MOVE_WORK_A_PARTY * parties_in_group)


def improve(
    problem: Problem,
    start: Solution,
    threshold: Floats,
    schedule: Schedule,
    generator: np.random.Generator,
    clock: Clock,
) -> Solution:
    """The best solution met while annealing; never worse than `start`."""
    focus = np.arange(len(problem.size)) if schedule.focus is None else schedule.focus
    search = new_annealer(problem, start, threshold, focus, stream(generator))
    steps = max(1, schedule.moves // tuning.MOVES_AT_A_TEMPERATURE)
    temperatures = np.geomspace(schedule.hottest, tuning.COLDEST, steps)
    temperatures[-(steps // tuning.QUENCH + 1) :] = tuning.COLDEST / tuning.QUENCH
    has_ages = problem.age_points.shape[1] > 1
    noise = tuning.NOISE * float(has_ages or generator.integers(2))
    for chunk in clock.chunks(steps, schedule.moves * move_work(problem)):
        anneal(problem, search, temperatures[chunk], tuning.MOVES_AT_A_TEMPERATURE, noise)
    return solution_in(problem, search.best_slot, search.best_offer, search.best_led)
