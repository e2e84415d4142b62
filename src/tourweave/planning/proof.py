"""Branch and price: the jobs that bring the bound down to the incumbent.

The *leaves* are relaxations that between them hold every plan, so the highest
of their bounds is a bound on the whole.
"""

import math
import os
from dataclasses import dataclass, replace
from typing import Any

from tourweave.clock import Clock
from tourweave.forming.branching import Branch, Brancher
from tourweave.forming.problem import Problem
from tourweave.forming.relaxation import WARM_STEP, Relaxation, relax, step_work
from tourweave.planning.closing import Closing, close
from tourweave.planning.incumbent import Incumbent
from tourweave.planning.jobs import Job

E=lambda k,d: type(d)(os.environ.get(k,d))
_TOLERANCE = 5e-7
_BRANCH_STEPS = E('BS',300)
_MOST_STEPS = 30_000
_CANDIDATES = E('CAND',1500)
_MOST_CANDIDATES = 50_000
_WORK_PER_CANDIDATE = 1e-4


@dataclass(eq=False)
class _Leaf:
    relaxation: Relaxation
    branch: Branch | None = None  # set until the relaxation has been solved under it
    listed_gap: float = math.inf  # the gap at which listing its groups last failed
    limit: int = _CANDIDATES
    busy: bool = False
    stuck: bool = False


class Proof:
    def __init__(self, problem: Problem, root: Relaxation, incumbent: Incumbent, clock: Clock):
        self._problem, self._incumbent, self._clock = problem, incumbent, clock
        self._brancher = Brancher(problem)
        self._leaves = [_Leaf(root)]
        self._dropped = -math.inf
        self.root = root
        self.work = 0.0
        self.longest_job = math.inf
        self.fresh: list[Relaxation] = []
        self.stats=[0,0,0,0]

    @property
    def bound(self) -> float:
        return max([self._dropped, *(leaf.relaxation.bound for leaf in self._leaves)])

    @property
    def complete(self) -> bool:
        return self.bound <= self._target

    @property
    def _target(self) -> float:
        score = self._incumbent.grouping.score
        return score + _TOLERANCE * abs(score) + 1e-9

    def promising(self) -> list[Relaxation]:
        solved = [leaf.relaxation for leaf in self._leaves if leaf.branch is None]
        return sorted(solved, key=lambda relaxation: -relaxation.bound) or [self.root]

    def next_job(self) -> Job[Any] | None:
        self._prune()
        while idle := [leaf for leaf in self._leaves if not (leaf.busy or leaf.stuck)]:
            leaf = max(idle, key=lambda leaf: leaf.relaxation.bound)
            if job := self._advance(leaf):
                leaf.busy = True
                return job
        return None

    def _prune(self) -> None:
        target = self._target
        beaten = [leaf.relaxation.bound for leaf in self._leaves if leaf.relaxation.bound <= target]
        self._dropped = max([self._dropped, *beaten])
        self._leaves = [leaf for leaf in self._leaves if leaf.relaxation.bound > target]

    def _advance(self, leaf: _Leaf) -> Job[Any] | None:
        """The cheapest step that can help this leaf. Without a job, it was split or is stuck."""
        relaxation = leaf.relaxation
        if leaf.branch is not None:
            return self._descend(leaf, _BRANCH_STEPS, E('WS',WARM_STEP))
        gap = relaxation.bound - self._incumbent.grouping.score
        if gap < 0.7 * leaf.listed_gap:
            return self._close(leaf, gap)
        longer = 3 * relaxation.steps
        may_refine = longer <= _MOST_STEPS and longer * step_work(self._problem) < self.longest_job
        split = None if may_refine and gap < E('INA',0.3)*relaxation.inaccuracy else self._brancher.split(relaxation)
        if split:
            self._leaves.remove(leaf)
            self._leaves += [_Leaf(relaxation.under(b.quota), b, leaf.listed_gap) for b in split]
        elif may_refine and gap < 3*relaxation.inaccuracy:
            return self._descend(leaf, longer, 0.2)
        elif leaf.limit < _MOST_CANDIDATES and leaf.limit * _WORK_PER_CANDIDATE < self.longest_job:
            leaf.limit *= 3
            return self._close(leaf, gap)
        elif may_refine:
            return self._descend(leaf, longer, 0.2)
        else:
            leaf.stuck = True
        return None

    def _descend(self, leaf: _Leaf, steps: int, first_step: float) -> Job[Relaxation]:
        start, target = leaf.relaxation, self._target
        self.work += steps * step_work(self._problem)
        self.stats[leaf.branch is None]+=1

        def take(relaxation: Relaxation) -> None:
            if leaf.branch is not None:
                self._brancher.learn(leaf.branch, start.bound - max(relaxation.bound, target))
                self.fresh.append(relaxation)
            leaf.relaxation, leaf.branch, leaf.busy = relaxation, None, False

        return Job(lambda: relax(self._problem, start, steps, first_step, self._clock, target), take)

    def _close(self, leaf: _Leaf, gap: float) -> Job[Closing | None]:
        relaxation, score, limit = leaf.relaxation, self._incumbent.grouping.score, leaf.limit
        leaf.listed_gap = gap
        self.work += 2e-6 * limit
        self.stats[2]+=1

        def take(closing: Closing | None) -> None:
            leaf.busy = False
            if closing is not None:
                self.stats[3]+=1
                self.work += closing.candidates * _WORK_PER_CANDIDATE
                self._incumbent.offer(closing.grouping)
                leaf.relaxation = replace(relaxation, bound=closing.bound)

        return Job(lambda: close(self._problem, relaxation, score, limit, self._clock), take)
