"""Sweeps: a brief, cool annealing of hundreds of groups, aimed at the worst placed parties.

On a large day a few parties in a hundred account for most of the gap, and the group that would
suit one is seldom in a small region.
"""

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.solver import tuning
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.subproblem import Subproblem

_DRAWS_A_PARTY = 4  # so that the least weight that a party can have still gets it drawn


def band_of_groups(solution: Solution, free: Ints, generator: np.random.Generator) -> Ints:
    """Of the `free` groups, those nearest in age to a random one. Half are left to other jobs."""
    anchor = solution.anchor[free] + generator.normal(0, tuning.SWEEP_BLUR, len(free))
    nearest = np.argsort(np.abs(anchor - generator.choice(anchor)), kind="stable")
    count = min(tuning.SWEEP_GROUPS, max(tuning.MANY_GROUPS, len(solution.offer) // 2))
    return np.sort(free[nearest[:count]])


def worst_placed(region: Subproblem, relaxation: Relaxation, place: Floats) -> Ints:
    """The region's parties, each as often as it falls short of its price where it is now."""
    problem, start = region.problem, region.start
    seated = np.flatnonzero(start.group >= 0)
    offer, anchor = start.offer[start.group[seated]], start.anchor[start.group[seated]]
    gain = problem.points[offer, seated] + problem.age_points[seated, anchor]
    gain -= place[offer, anchor] * problem.size[seated]
    loss = np.maximum(relaxation.multipliers[region.parties[seated]] - gain, 0) + 1e-9
    weight = np.full(len(problem.size), (1 + tuning.EVEN_FOCUS) * loss.mean())
    weight[seated] = loss + tuning.EVEN_FOCUS * loss.mean()
    marks = np.floor(np.cumsum(weight) * _DRAWS_A_PARTY / weight.mean())
    return np.repeat(np.arange(len(weight)), ints(np.diff(marks, prepend=0)))
