"""The Lagrangian relaxation at one node: its bound, its dual prices and its fractional groups."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, ints
from tourweave.runtime.clock import Clock
from tourweave.solver.bound.pricing import Prices, new_pricer
from tourweave.solver.bound.subgradient import Constraints, Descent, descend, new_descent
from tourweave.solver.parameters import DEFAULTS, SubgradientParameters
from tourweave.solver.problem.definition import Problem

# The work of a step, for each thing that pricing counts, and for each price and kind.
_PRICING_WORK, _UPDATE_WORK = (2.2e-9, 1.2e-9, 1.7e-9, 20e-9, 7e-9), 18e-9
_SETTLED = 0.7  # Groups are counted only after this share of the steps, once prices are near.


class Block(NamedTuple):
    """The kinds of group with an offer and an anchor in these ranges."""

    first_offer: int
    end_offer: int
    first_anchor: int
    end_anchor: int


class GroupCount(NamedTuple):
    """A branching constraint on the number of groups in a block."""

    block: Block
    sign: int  # 1 for "at most", -1 for "at least"
    groups: int


@dataclass(frozen=True)
class Relaxation:
    """`bound` is for the solutions that keep the constraints and leave at most `waiting`."""

    waiting: int
    constraints: tuple[GroupCount, ...]
    bound: float
    multipliers: Floats
    threshold: Floats  # [offer, anchor] the dual price of a place in each kind of group
    use: Floats  # [offer, anchor] groups of each kind
    step_work: float  # the nominal seconds of a step, in the latest descent
    steps: int = 0  # the length of the descent that gave it
    work: float = 0.0  # of that descent, which may have ended early

    def under(self, constraint: GroupCount) -> "Relaxation":
        multipliers = np.append(self.multipliers, 0.0)
        return replace(
            self, constraints=(*self.constraints, constraint), multipliers=multipliers, steps=0
        )


def unpriced(problem: Problem, waiting: int) -> Relaxation:
    """Each party priced at the most that it could score."""
    fee = problem.penalty / problem.max_size
    most = (problem.points - fee[:, None] * problem.size).max(axis=0)
    most += problem.age_points.max(axis=1)
    kinds = np.zeros((len(problem.route), problem.age_points.shape[1]))
    multipliers = np.pad(most, (0, len(problem.table.capacity)))
    # Until a step has been counted, this fit to timings stands in for its work.
    guess = 4e-10 * (kinds.size + 10 * len(kinds)) * (len(problem.size) + 400)
    return Relaxation(waiting, (), math.inf, multipliers, kinds, kinds, guess)


def _counted_work(problem: Problem, descent: Descent, steps: int) -> float:
    """The work of one step, from what pricing has counted."""
    cells = len(problem.size) + len(problem.table.row) + descent.use.size
    counted = descent.pricer.work.parties.tally @ _PRICING_WORK
    return float(counted / steps + _UPDATE_WORK * cells)


def relax(
    problem: Problem,
    start: Relaxation,
    steps: int,
    first_step: float,
    clock: Clock,
    target: float = -math.inf,
    parameters: SubgradientParameters = DEFAULTS.subgradient,
) -> Relaxation:
    """Take subgradient steps from `start`, and stop early if the bound comes down to `target`."""
    descent, constraints = _resume(problem, start)
    descent = descent._replace(parameters=parameters)
    # Penalties that dwarf the points need prices, and so steps, on their own scale.
    scale = max(1.0, float((problem.penalty / problem.min_size).max()) / 100)
    schedule = np.geomspace(first_step * scale, min(first_step, _last_step(steps)), steps)
    taken, uncounted, settled = 0, 0, False
    for chunk in clock.chunks(steps, steps * start.step_work):
        if not settled and chunk.start >= _SETTLED * steps:
            descent.use[:], uncounted, settled = 0, taken, True
        taken += descend(problem, start.waiting, constraints, schedule[chunk], target, descent)
        if descent.bound[0] <= target:
            break
    return replace(
        start,
        bound=min(start.bound, float(descent.bound[0])),
        multipliers=descent.best,
        threshold=descent.pricer.threshold,
        use=descent.use / (taken - uncounted),
        step_work=_counted_work(problem, descent, taken),
        work=taken * _counted_work(problem, descent, taken),
        steps=steps,
    )


def prices_of(problem: Problem, relaxation: Relaxation) -> tuple[Prices, float]:
    """A relaxation's prices, and the bound that they prove by themselves."""
    descent, constraints = _resume(problem, relaxation)
    descend(problem, relaxation.waiting, constraints, np.array([1e-9]), -math.inf, descent)
    return descent.prices, float(descent.bound[0])


def _resume(problem: Problem, start: Relaxation) -> tuple[Descent, Constraints]:
    descent = new_descent(problem, start.multipliers, new_pricer(problem))
    descent.pricer.threshold[:] = start.threshold
    return descent, Constraints(
        block=ints([constraint.block for constraint in start.constraints]).reshape(-1, 4),
        sign=ints([constraint.sign for constraint in start.constraints]),
        groups=ints([constraint.groups for constraint in start.constraints]),
    )


def _last_step(steps: int) -> float:
    """A descent of 300 steps ends on 0.01. Longer ones can end on less without stalling."""
    return min(0.05, 0.01 * (300 / max(steps, 1)) ** 2)
