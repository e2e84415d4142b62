"""What the steps and operators of one run share: the incumbent, the bound and the clock."""

import logging
import math
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats
from tourweave.solver.bound.relaxation import Relaxation, unpriced
from tourweave.solver.bound.tree import Tree
from tourweave.solver.effort import Effort
from tourweave.solver.parameters import Parameters
from tourweave.solver.problem.capacity_table import GUIDES, HOME
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Incumbent, Solution, solution_of
from tourweave.solver.search.cooling import Schedule, improve
from tourweave.solver.seating.questions import lp_waiting_bound, overflow

_log = logging.getLogger(__name__)


@dataclass
class Statistics:
    """What one operator spent and gained."""

    jobs: int = 0
    work: float = 0.0  # nominal seconds
    gain: float = 0.0  # points by which it narrowed the gap
    seated: int = 0  # people


class Outcome(NamedTuple):
    solution: Solution
    bound: float  # on the score of the solutions that leave no more people waiting
    least_waiting: int  # proved
    relaxation: Relaxation | None = None  # at the root
    statistics: Mapping[str, Statistics] = {}  # by the operator's name


Report = Callable[[Outcome], None]


class State:
    """Only the thread that runs the main loop changes it."""

    def __init__(
        self,
        problem: Problem,
        parameters: Parameters,
        seed: int,
        effort: Effort,
        report: Report,
        start: Solution | None,
        least_waiting: int,
    ) -> None:
        self.problem, self.parameters, self.effort = problem, parameters, effort
        self.horizon, self._report = effort.horizon, report
        self.generator = np.random.default_rng(seed)
        self.done = threading.Event()
        self.clock = effort.clock.or_signal(self.done)
        self.incumbent = Incumbent(problem, start or solution_of(problem, []))
        self.people = int(problem.size.sum())
        self.finished_work = 0.0  # of the operators' jobs
        self.is_taken = np.zeros(len(problem.size), dtype=bool)  # [party] in a job under way
        self.whole_lp_work = math.inf  # of solving the flow LP with every kind, if that was done
        self.mip_bound = math.inf  # on the score, from outside the tree

        # The LPs are poor guides where most offers continue one group of an earlier plan.
        parties = 0 if problem.table.has(HOME) else len(problem.size)
        self.uses_lp = parties >= parameters.lp_from
        self.uses_sinkhorn = parties >= parameters.sinkhorn_from
        slow_step = parameters.slow_step[problem.table.has(GUIDES)]
        self.is_large = self.uses_sinkhorn and unpriced(problem, 0).step_work > slow_step

        self.least_waiting, self.seating_entries = max(least_waiting, overflow(problem)), 0
        if self.uses_lp:  # Prices for too short a waiting list would be far out.
            clock = self.clock.share(parameters.quick_time)
            least, self.seating_entries = lp_waiting_bound(problem, clock)
            self.least_waiting = max(self.least_waiting, least)
        most = problem.points.max(axis=0) + problem.age_points.max(axis=1)
        self.most_per_person = float((most / problem.size).max())
        self.set_root(unpriced(problem, self.least_waiting))
        sizes = *problem.age_points.shape, len(problem.route), len(problem.table.capacity)
        _log.info("%d parties, %d anchors, %d offers and %d capacities", *sizes)

    @property
    def best(self) -> Solution:
        return self.incumbent.solution

    def set_root(self, root: Relaxation) -> None:
        self.tree = Tree(root, self.incumbent, self.parameters, self.horizon, self.clock)

    def for_incumbent(self, relaxation: Relaxation) -> Relaxation:
        """The same prices, as a start for bounding the solutions that seat as many as the best."""
        bound = relaxation.bound if self.best.waiting <= relaxation.waiting else math.inf
        return replace(relaxation, waiting=self.best.waiting, bound=bound, steps=0)

    def take_seating(self, found: tuple[Solution, int]) -> None:
        """A solution, and a proved number of people who must wait."""
        self.incumbent.offer(found[0], "seating")
        self.least_waiting = max(self.least_waiting, found[1])

    def anneal(
        self,
        problem: Problem,
        start: Solution,
        threshold: Floats,
        schedule: Schedule,
        generator: np.random.Generator,
        time_share: float = 1.0,
    ) -> Solution:
        """This changes nothing shared, so a job may call it."""
        clock = self.clock.share(time_share)
        parameters = self.parameters.annealing
        return improve(problem, start, threshold, schedule, generator, clock, parameters)

    def is_proved(self) -> bool:
        tree = self.tree
        if self.best.waiting < tree.root.waiting and not tree.is_on_first_descent:
            # More are seated now, so the old nodes were pruned against the wrong score.
            self.set_root(self.for_incumbent(replace(tree.root, bound=tree.bound)))
        is_best = self.tree.is_closed or self.best.score >= self._ceiling - 1e-9
        return is_best and self.best.waiting == self.least_waiting

    @property
    def _ceiling(self) -> float:
        """The bound without the tree. At worst, all who can be seated have the most points."""
        trivial = max(0.0, self.most_per_person) * (self.people - self.least_waiting)
        return min(trivial, self.mip_bound)

    def outcome(self) -> Outcome:
        best, tree = self.best, self.tree
        bound = min(tree.bound if best.waiting <= tree.root.waiting else math.inf, self._ceiling)
        return Outcome(best, max(bound, best.score), self.least_waiting, tree.root)

    def report(self) -> None:
        self._report(self.outcome())
