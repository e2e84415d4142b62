"""The linear relaxation of a problem under constraints: its bound, its prices and its groups."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, ints
from tourweave.runtime.clock import Clock
from tourweave.solver import tuning
from tourweave.solver.bound.pricing import Prices, new_pricer
from tourweave.solver.bound.subgradient import Constraints, Descent, descend, new_descent
from tourweave.solver.problem.definition import Problem


class Block(NamedTuple):
    """The kinds of group with an offer and an anchor in these ranges."""

    first_offer: int
    end_offer: int
    first_anchor: int
    end_anchor: int


class GroupCount(NamedTuple):
    block: Block
    sign: int  # 1 for "at most", -1 for "at least"
    groups: int


@dataclass(frozen=True)
class Relaxation:
    """`bound` holds for the plans that keep the constraints and leave at most `waiting` people."""

    waiting: int
    constraints: tuple[GroupCount, ...]
    bound: float
    multipliers: Floats
    threshold: Floats  # [offer, anchor] what a place is worth in each kind of group
    use: Floats  # [offer, anchor] groups of each kind
    step_work: float  # the nominal seconds of a step, in the latest descent
    steps: int = 0  # the length of the descent that gave it
    work: float = 0.0  # of that descent, which may have ended early

    def under(self, constraint: GroupCount) -> "Relaxation":
        multipliers = np.append(self.multipliers, 0.0)
        return replace(
            self, constraints=(*self.constraints, constraint), multipliers=multipliers, steps=0
        )

    @property
    def inaccuracy(self) -> float:
        """About how much a longer descent could still take off the bound."""
        return tuning.SOFTNESS * _last_step(self.steps) * float(self.use.sum())


def unpriced(problem: Problem, waiting: int) -> Relaxation:
    """Each party priced at the most that it could score."""
    fee = problem.penalty / problem.max_size
    most = (problem.points - fee[:, None] * problem.size).max(axis=0)
    most += problem.age_points.max(axis=1)
    kinds = np.zeros((len(problem.route), problem.age_points.shape[1]))
    multipliers = np.pad(most, (0, len(problem.table.capacity)))
    guess = tuning.STEP_WORK_A_CELL * (kinds.size + tuning.STEP_SPARE_ANCHORS * len(kinds))
    guess *= len(problem.size) + tuning.STEP_SPARE_PARTIES
    return Relaxation(waiting, (), math.inf, multipliers, kinds, kinds, guess)


def _counted_work(problem: Problem, descent: Descent, steps: int) -> float:
    """For each step, from what pricing has counted."""
    cells = len(problem.size) + len(problem.table.row) + descent.use.size
    counted = descent.pricer.work.parties.tally @ tuning.PRICING_WORK
    return float(counted / steps + tuning.STEP_WORK_A_PRICE * cells)


def relax(
    problem: Problem,
    start: Relaxation,
    steps: int,
    first_step: float,
    clock: Clock,
    target: float = -math.inf,
) -> Relaxation:
    """Descend from `start`, and stop early if the bound comes down to `target`."""
    descent, constraints = _resume(problem, start)
    # Penalties that dwarf the points need prices, and so steps, on their own scale.
    scale = max(1.0, float((problem.penalty / problem.min_size).max()) / 100)
    schedule = np.geomspace(first_step * scale, min(first_step, _last_step(steps)), steps)
    taken, uncounted, settled = 0, 0, False
    for chunk in clock.chunks(steps, steps * start.step_work):
        if not settled and chunk.start >= tuning.SETTLED * steps:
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
    """Longer descents can cool further without stalling."""
    return min(
        tuning.LONGEST_LAST_STEP, tuning.LAST_STEP * (tuning.LAST_STEP_AT / max(steps, 1)) ** 2
    )
