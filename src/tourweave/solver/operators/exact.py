"""The operators that prove bounds."""

import math
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver.bound.arc_flow import solve_arc_flow, suits_arc_flow
from tourweave.solver.bound.set_partitioning import Partition
from tourweave.solver.opening import most_seated
from tourweave.solver.operators.base import Operator
from tourweave.solver.operators.diving import Dive
from tourweave.solver.problem.capacity_table import GUIDES, PER_GROUP, PER_HEAD
from tourweave.solver.seating.questions import QUICK_ENTRIES, SMALL_MIP_WORK
from tourweave.solver.state import State


@dataclass
class BranchAndPrice(Operator):
    """Works on the node of the tree whose bound is highest."""

    share: tuple[float, float] = (0.18, 0.1)

    def job(self, state: State) -> Job[Any] | None:
        tree, parameters = state.tree, state.parameters.tree
        # Where only routes limit a large problem, a short descent cannot beat Sinkhorn's prices.
        is_plain = state.is_large and not state.problem.table.has(GUIDES, PER_GROUP, PER_HEAD)
        if is_plain and not tree.affords(parameters.useful_steps, tree.root):
            return None
        return tree.next_job()


@dataclass
class ArcFlow(Operator):
    """Solves a small problem without ages as one MIP, if no proof has come quickly."""

    after: float = 0.2  # work. Most such problems are proved sooner.
    work: float = 0.5  # about what HiGHS takes

    def suits(self, state: State) -> bool:
        return suits_arc_flow(state.problem)

    def job(self, state: State) -> Job[Partition] | None:
        if state.finished_work < self.after:
            return None
        self.after = math.inf

        def take(found: Partition) -> None:
            state.incumbent.offer(found.solution, self.name)
            state.mip_bound = found.bound

        run = partial(solve_arc_flow, state.problem, state.best.waiting, state.best.score)
        return Job(partial(run, state.clock), take, self.work)


@dataclass
class Seating(Operator):
    """Runs the seating MIP once the searches have stopped seating people, not in the opening.

    The MIP ignores points, so its solution scores badly. Where it is slow and only a few more
    could be seated, the searches usually seat them first.
    """

    few: float = 0.02  # of the people. The searches seat a few at a time, and would not reach more.
    patience: float = 0.07  # of the work, which is some dozens of jobs that seat nobody
    latest: float = 0.35  # of the work or the time, which leaves enough to mend the MIP's score
    _deadline: Clock | None = field(default=None, init=False)
    _progress: tuple[float, float] = field(default=(math.inf, 0), init=False)  # waiting, and since
    _is_done: bool = field(default=False, init=False)

    def suits(self, state: State) -> bool:
        best = state.best
        is_flat = best.score >= state.most_per_person * (state.people - best.waiting) - 1e-6
        is_near = 0 < best.waiting - state.least_waiting <= self.few * state.people
        # A dive of the whole problem mends the MIP's score anyway, and would delay it too long.
        is_mended = is_flat or Dive().takes_whole_problem(state)
        return state.seating_entries > QUICK_ENTRIES and is_near and not is_mended

    def job(self, state: State) -> Job[Any] | None:
        work, waiting = state.finished_work, state.best.waiting
        self._deadline = self._deadline or state.clock.share(self.latest)
        self._progress = min(self._progress, (waiting, work))
        is_stuck = work - self._progress[1] > self.patience * state.horizon
        is_late = work > self.latest * state.horizon or self._deadline.expired
        if self._is_done or waiting == state.least_waiting or not (is_stuck or is_late):
            return None
        self._is_done = True
        run = most_seated(state, state.tree.root, state.generator.spawn(1)[0])
        return Job(run, state.take_seating, SMALL_MIP_WORK)
