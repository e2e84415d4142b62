"""Pruning the nodes whose numbers of groups cannot seat enough people.

A relaxation splits parties, so on a tight day it can seat more than any solution with its
numbers of groups. No dual prices show that, but the seating MIP does.
"""

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver.bound.relaxation import GroupCount, Relaxation
from tourweave.solver.problem.solution import Incumbent
from tourweave.solver.seating.questions import SMALL_MIP_WORK, Ruling, try_constraints


class SeatScreen:
    def __init__(self, incumbent: Incumbent, waiting: int, clock: Clock) -> None:
        self._incumbent, self._waiting, self._clock = incumbent, waiting, clock
        self._asked: set[frozenset[GroupCount]] = set()
        self._impossible: list[frozenset[GroupCount]] = []
        self._possible: list[Ints] = []  # groups on each offer

    def rules_out(self, relaxation: Relaxation) -> bool:
        return any(constraints.issubset(relaxation.constraints) for constraints in self._impossible)

    def question(self, relaxation: Relaxation) -> Job[Ruling] | None:
        """The job that tries a relaxation's constraints, unless an earlier answer covers them."""
        problem = self._incumbent.problem
        whole = (0, problem.age_points.shape[1])
        constraints = [each for each in relaxation.constraints if each.block[2:] == whole]
        in_use = np.bincount(self._incumbent.solution.offer, minlength=len(problem.route))
        key = frozenset(constraints)
        if key in self._asked or any(
            _keeps(each, constraints) for each in (in_use, *self._possible)
        ):
            return None
        self._asked.add(key)

        def take(verdict: Ruling) -> None:
            if verdict.impossible:
                self._impossible.append(key)
            elif verdict.groups is not None:
                self._possible.append(verdict.groups)

        return Job(
            lambda: try_constraints(problem, constraints, self._waiting, self._clock),
            take,
            SMALL_MIP_WORK,
        )


def _keeps(groups: Ints, constraints: list[GroupCount]) -> bool:
    return all(
        sign * (groups[block.first_offer : block.end_offer].sum() - limit) <= 0
        for block, sign, limit in constraints
    )
