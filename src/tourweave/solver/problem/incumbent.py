"""The best solution so far, which every job feeds."""

import logging
from dataclasses import dataclass

from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution

_log = logging.getLogger(__name__)


@dataclass
class Incumbent:
    problem: Problem
    solution: Solution

    def offer(self, solution: Solution | None, source: str) -> None:
        if solution is None or not solution.beats(self.solution):
            return
        if self.problem.may_wait[solution.group < 0].all():
            self.solution = solution
            _log.info("Score %.2f with %d waiting, by %s", solution.score, solution.waiting, source)
