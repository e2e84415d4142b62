"""The tree of branch and price, and the jobs that bring its bound down to the incumbent.

Every solution lies in some open or pruned node, so the highest of their bounds is a global bound.
"""

import logging
import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver.bound.branching import branch
from tourweave.solver.bound.relaxation import Relaxation, relax
from tourweave.solver.bound.set_partitioning import Partition, partition_within_gap
from tourweave.solver.parameters import Parameters
from tourweave.solver.problem.solution import Incumbent

_log = logging.getLogger(__name__)

_TOLERANCE = 5e-7  # This is relative, and half of what "optimal" allows.
# For each column: the work of enumerating it, for every 200 parties, and of selecting among them.
_ENUMERATION_WORK, _SELECTION_WORK = 2e-6, 1e-4
_MOST_STEPS = 30_000  # Longer descents take next to nothing more off the bound.


@dataclass(eq=False)
class _Node:
    relaxation: Relaxation  # If it has no steps, it has not been solved under its constraints.
    most_columns: int
    enumerated_gap: float = math.inf  # the gap at which enumeration last failed
    last_drop: float = math.inf  # of its bound, in its latest descent
    is_busy: bool = False
    is_stuck: bool = False


class Tree:
    def __init__(
        self,
        root: Relaxation,
        incumbent: Incumbent,
        parameters: Parameters,
        horizon: float,
        clock: Clock,
    ) -> None:
        self._problem, self._incumbent, self._clock = incumbent.problem, incumbent, clock
        self._parameters, self._steps = parameters.tree, parameters.subgradient
        self._longest_job = parameters.tree.longest_job * horizon
        self._nodes = [_Node(root, parameters.tree.columns[0])]
        self._pruned = -math.inf
        self._breadth = max(1.0, len(self._problem.size) / 200)
        self.root = root

    @property
    def bound(self) -> float:
        return max([self._pruned, *(node.relaxation.bound for node in self._nodes)])

    @property
    def is_closed(self) -> bool:
        return self.bound <= self._cutoff

    @property
    def is_on_first_descent(self) -> bool:
        return not self.root.steps and any(node.is_busy for node in self._nodes)

    @property
    def _cutoff(self) -> float:
        score = self._incumbent.solution.score
        return score + _TOLERANCE * abs(score) + 1e-9

    def open_relaxations(self) -> list[Relaxation]:
        """Those that could still hold a better solution, highest first."""
        solved = [node.relaxation for node in self._nodes if node.relaxation.steps]
        return sorted(solved, key=lambda relaxation: -relaxation.bound) or [self.root]

    def affords(self, steps: int, relaxation: Relaxation) -> bool:
        return steps * relaxation.step_work < self._longest_job

    def next_job(self) -> Job[Any] | None:
        """For the idle node with the highest bound."""
        self._prune()
        while idle := [node for node in self._nodes if not (node.is_busy or node.is_stuck)]:
            node = max(idle, key=lambda node: node.relaxation.bound)
            if job := self._advance(node):
                node.is_busy = True
                return job
        return None

    def _prune(self) -> None:
        cutoff = self._cutoff
        beaten = [node.relaxation.bound for node in self._nodes if node.relaxation.bound <= cutoff]
        self._pruned = max([self._pruned, *beaten])
        self._nodes = [node for node in self._nodes if node.relaxation.bound > cutoff]

    def _advance(self, node: _Node) -> Job[Any] | None:
        """The cheapest job that can help this node. With none, it was split or is now stuck."""
        relaxation, parameters = node.relaxation, self._parameters
        if not relaxation.steps:
            return self._descend(node, parameters.node_steps, self._steps.warm_step)
        gap = relaxation.bound - self._incumbent.solution.score
        if gap < parameters.enumerate_below * node.enumerated_gap and gap < math.inf:
            return self._enumerate(node)
        if self.affords(parameters.useful_steps, relaxation) and self._branch(node):
            return None
        most_columns = min(parameters.columns[1], self._longest_job / _SELECTION_WORK)
        if node.most_columns * self._breadth < most_columns:
            node.most_columns *= parameters.growth
            return self._enumerate(node)
        longer = parameters.growth * relaxation.steps
        is_gaining = node.last_drop > 0.01 * gap
        if is_gaining or (longer <= _MOST_STEPS and self.affords(longer, relaxation)):
            return self._descend(node, longer, self._steps.refining_step)
        node.is_stuck = True
        return None

    def _branch(self, node: _Node) -> bool:
        relaxation, columns = node.relaxation, self._parameters.columns[0]
        if split := branch(self._problem, relaxation):
            _log.debug("Branching at %.2f on %s", relaxation.bound, split[0])
            self._nodes.remove(node)
            self._nodes += [_Node(relaxation.under(c), columns, node.enumerated_gap) for c in split]
        return split is not None

    def _descend(self, node: _Node, steps: int, first_step: float) -> Job[Relaxation]:
        start, cutoff = node.relaxation, self._cutoff
        steps = min(steps, max(self._steps.fewest_steps, int(self._longest_job / start.step_work)))

        def take(relaxation: Relaxation) -> float:
            node.relaxation, node.is_busy = relaxation, False
            node.last_drop = start.bound - relaxation.bound
            if not self.root.steps:
                self.root = relaxation
            return relaxation.work

        run = partial(relax, self._problem, start, steps, first_step, self._clock, cutoff)
        return Job(partial(run, self._steps), take, steps * start.step_work)

    def _enumerate(self, node: _Node) -> Job[Partition | None]:
        relaxation, score = node.relaxation, self._incumbent.solution.score
        node.enumerated_gap = relaxation.bound - score
        work = _ENUMERATION_WORK * node.most_columns * self._breadth

        def take(found: Partition | None) -> float:
            node.is_busy = False
            if found is None:
                return work
            _log.info("%d columns bound a node at %.2f", found.candidates, found.bound)
            self._incumbent.offer(found.solution, "enumeration")
            node.relaxation = replace(relaxation, bound=found.bound)
            return work + _SELECTION_WORK * found.candidates

        run = partial(partition_within_gap, self._problem, relaxation, score, node.most_columns)
        return Job(partial(run, self._clock), take, work)
