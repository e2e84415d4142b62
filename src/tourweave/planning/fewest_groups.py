"""How few groups can seat as many people."""

import logging
from typing import NamedTuple

import numpy as np

from tourweave.runtime.clock import Clock
from tourweave.solver.polish.balancing import with_fewer_groups
from tourweave.solver.problem.capacity_table import with_most_groups
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.seating.questions import seat_in_fewest

_log = logging.getLogger(__name__)


class Capped(NamedTuple):
    problem: Problem  # with a row that allows no more groups than `start` has
    start: Solution
    least: int  # proved, for the plans that seat as many


def cap_groups(problem: Problem, start: Solution, clock: Clock) -> Capped:
    # Where nobody has any points, every move is a tie.
    blind = problem.without_points()._replace(penalty=np.zeros_like(problem.penalty))
    best = with_fewer_groups(blind, start.rescored(blind), clock)
    least = 0
    for group_by_group in (False, True):
        if least < len(best.offer):
            proved, found = seat_in_fewest(
                blind, start.waiting, clock, group_by_group=group_by_group
            )
            least = max(least, proved)
            if found and (found.waiting, len(found.offer)) < (best.waiting, len(best.offer)):
                best = found if found.is_feasible(problem) else best
    _log.info("%d groups will do, and at least %d are needed", len(best.offer), least)
    capped = problem._replace(table=with_most_groups(problem.table, len(best.offer)))
    return Capped(capped, best.rescored(capped), least)
