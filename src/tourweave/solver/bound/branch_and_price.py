"""Branch and price: the jobs that bring the bound down to the incumbent.

The *leaves* are relaxations that between them hold every plan, so the highest
of their bounds is a bound on the whole.
"""

import logging
import math
from dataclasses import dataclass, replace
from typing import Any

from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver import tuning
from tourweave.solver.bound.branching import Branch, Brancher
from tourweave.solver.bound.relaxation import Relaxation, relax
from tourweave.solver.bound.seat_screen import SeatScreen
from tourweave.solver.bound.set_partitioning import Partition, partition_within_gap
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.incumbent import Incumbent

_log = logging.getLogger(__name__)

_TOLERANCE = 5e-7  # relative; half of what "optimal" allows


@dataclass(eq=False)
class _Node:
    relaxation: Relaxation  # with no steps, it has yet to be solved under its constraints
    branch: Branch | None = None
    listed_gap: float = math.inf  # the gap at which listing its groups last failed
    limit: int = tuning.CANDIDATES
    last_drop: float = math.inf  # of its bound, in its latest descent
    busy: bool = False
    stuck: bool = False


class BranchAndPrice:
    """`longest_job` and `work` are in nominal seconds."""

    def __init__(
        self, root: Relaxation, incumbent: Incumbent, longest_job: float, clock: Clock
    ) -> None:
        self._problem: Problem = incumbent.problem
        self._incumbent, self._longest_job, self._clock = incumbent, longest_job, clock
        self._brancher = Brancher(self._problem)
        self._screen = SeatScreen(incumbent, root.waiting, clock)
        self._nodes = [_Node(root)]
        self._pruned = -math.inf
        self._breadth = max(1.0, len(self._problem.size) / tuning.LISTED_PARTIES)
        self.root = root
        self.work = 0.0

    @property
    def bound(self) -> float:
        return max([self._pruned, *(node.relaxation.bound for node in self._nodes)])

    @property
    def complete(self) -> bool:
        return self.bound <= self._target

    @property
    def is_on_first_descent(self) -> bool:
        return not self.root.steps and any(node.busy for node in self._nodes)

    @property
    def _target(self) -> float:
        score = self._incumbent.solution.score
        return score + _TOLERANCE * abs(score) + 1e-9

    def promising(self) -> list[Relaxation]:
        """The relaxations that could still hold a better plan, the highest first."""
        solved = [node.relaxation for node in self._nodes if node.relaxation.steps]
        return sorted(solved, key=lambda relaxation: -relaxation.bound) or [self.root]

    def next_job(self, seats_are_tight: bool) -> Job[Any] | None:
        self._prune()
        while idle := [node for node in self._nodes if not (node.busy or node.stuck)]:
            node = max(idle, key=lambda node: node.relaxation.bound)
            if seats_are_tight and (question := self._screen.question(node.relaxation)):
                self.work += question.work
                return question
            if job := self._advance(node):
                node.busy = True
                return job
        return None

    def _prune(self) -> None:
        target = self._target
        beaten = [node.relaxation.bound for node in self._nodes if node.relaxation.bound <= target]
        self._pruned = max([self._pruned, *beaten])
        self._nodes = [
            node
            for node in self._nodes
            if node.relaxation.bound > target and not self._screen.rules_out(node.relaxation)
        ]

    def _advance(self, node: _Node) -> Job[Any] | None:
        """The cheapest step that can help this node. Without a job, it was split or is stuck."""
        relaxation = node.relaxation
        if not relaxation.steps:
            return self._descend(node, tuning.BRANCH_STEPS, tuning.WARM_STEP)
        gap = relaxation.bound - self._incumbent.solution.score
        if gap < tuning.RELIST_BELOW * node.listed_gap and gap < math.inf:
            return self._partition(node)
        longer = tuning.GROWTH * relaxation.steps
        may_refine = longer <= tuning.MOST_STEPS and self._affords(longer, relaxation)
        may_branch = self._affords(tuning.FEWEST_BRANCH_STEPS, relaxation)
        may_list_more = node.limit * self._breadth < min(
            tuning.MOST_CANDIDATES, self._longest_job / tuning.WORK_TO_SELECT
        )
        if may_refine and gap < tuning.REFINE_BELOW * relaxation.inaccuracy:
            return self._descend(node, longer, tuning.REFINING_STEP)
        if may_branch and (split := self._brancher.split(relaxation)):
            _log.debug("Branching at %.2f on %s", relaxation.bound, split[0].constraint)
            self._nodes.remove(node)
            self._nodes += [
                _Node(relaxation.under(b.constraint), b, node.listed_gap) for b in split
            ]
        elif may_refine and (
            gap < tuning.REFINE_AS_LAST_RESORT * relaxation.inaccuracy or not may_list_more
        ):
            return self._descend(node, longer, tuning.REFINING_STEP)
        elif may_list_more:
            node.limit *= tuning.GROWTH
            return self._partition(node)
        elif node.last_drop > tuning.WORTH_ANOTHER * gap:
            return self._descend(node, longer, tuning.REFINING_STEP)
        else:
            node.stuck = True
        return None

    def _affords(self, steps: int, relaxation: Relaxation) -> bool:
        return steps * relaxation.step_work < self._longest_job

    def _descend(self, node: _Node, steps: int, first_step: float) -> Job[Relaxation]:
        problem, start, target = self._problem, node.relaxation, self._target
        steps = min(steps, max(tuning.FEWEST_STEPS, int(self._longest_job / start.step_work)))
        work = steps * start.step_work
        self.work += work

        def take(relaxation: Relaxation) -> None:
            self.work += relaxation.work - work
            if node.branch is not None:
                self._brancher.learn(node.branch, start.bound - max(relaxation.bound, target))
            node.relaxation, node.branch, node.busy = relaxation, None, False
            node.last_drop = start.bound - relaxation.bound
            if not self.root.steps:
                self.root = relaxation

        return Job(
            lambda: relax(problem, start, steps, first_step, self._clock, target), take, work
        )

    def _partition(self, node: _Node) -> Job[Partition | None]:
        relaxation, score, limit = node.relaxation, self._incumbent.solution.score, node.limit
        node.listed_gap = relaxation.bound - score
        work = tuning.WORK_TO_LIST * limit * self._breadth
        self.work += work

        def take(partition: Partition | None) -> None:
            node.busy = False
            if partition is not None:
                _log.info(
                    "Listed %d groups, which bound a node at %.2f",
                    partition.candidates,
                    partition.bound,
                )
                self.work += tuning.WORK_TO_SELECT * partition.candidates
                self._incumbent.offer(partition.solution, "set partitioning")
                node.relaxation = replace(relaxation, bound=partition.bound)

        return Job(
            lambda: partition_within_gap(self._problem, relaxation, score, limit, self._clock),
            take,
            work,
        )
