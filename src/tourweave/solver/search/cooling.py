"""Simulated annealing with a geometric cooling schedule."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats
from tourweave.runtime.clock import Clock
from tourweave.runtime.streams import stream
from tourweave.solver.parameters import DEFAULTS, AnnealingParameters
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.annealing import anneal, new_annealer
from tourweave.solver.search.slots import solution_in

_MOVE_WORK = (2.5e-7, 8e-8)  # for a move, and for each party in a group
_JOB_WORK = 1e-3  # of handing a job out
_MOVES_AT_A_TEMPERATURE = 200  # This makes the overhead of a call negligible.
_QUENCH = 20  # The last 1/20 of a run is at 1/20 of the coldest, to reach the local optimum.


class Schedule(NamedTuple):
    hottest: float  # points
    moves: int


def move_work(problem: Problem) -> float:
    parties_in_group = min(problem.route_size.mean() / problem.size.mean(), len(problem.size))
    return float(_MOVE_WORK[0] + _MOVE_WORK[1] * parties_in_group)


def annealing_work(problem: Problem, moves: int) -> float:
    return moves * move_work(problem) + _JOB_WORK


def improve(
    problem: Problem,
    start: Solution,
    threshold: Floats,
    schedule: Schedule,
    generator: np.random.Generator,
    clock: Clock,
    parameters: AnnealingParameters = DEFAULTS.annealing,
) -> Solution:
    """The best solution met while annealing, which is never worse than `start`.

    `threshold` is the price of a place, as [offer, anchor]. It only steers the choice of moves.
    """
    rng = stream(generator)
    # Without ages, noise scatters like people whom a plain exchange packs into fewer groups.
    # So half of those runs go without it.
    if problem.age_points.shape[1] == 1 and not generator.integers(2):
        parameters = parameters._replace(noise=0.0)
    search = new_annealer(problem, start, threshold, rng, parameters)
    steps = max(1, schedule.moves // _MOVES_AT_A_TEMPERATURE)
    temperatures = np.geomspace(schedule.hottest, parameters.coldest, steps)
    temperatures[-(steps // _QUENCH + 1) :] = parameters.coldest / _QUENCH
    for chunk in clock.chunks(steps, schedule.moves * move_work(problem)):
        anneal(problem, search, temperatures[chunk], _MOVES_AT_A_TEMPERATURE)
    return solution_in(problem, search.best_slot, search.best_offer, search.best_led)
