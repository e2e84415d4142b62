"""The questions that the seating MIP answers. With `group_by_group`, each group is a bin."""

import math
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import FEW_NODES, MANY_NODES
from tourweave.runtime.simplex import IncrementalLp
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.seating.model import Homes, SeatingModel, seating_model

QUICK_ENTRIES = 100  # With more, the root alone can take seconds on a tight day.
SMALL_MIP_WORK = 0.08
_FEW_ENTRIES = 2_000  # for filling restarts, which is done again and again
_MOST_ENTRIES = (100_000, 8_000)  # pooled, and group by group. Beyond these the root takes minutes.
_MIP_WORK = (4e-5, 1e-4)  # for each entry, and for each simplex iteration
_ROUNDING = 1e-3  # HiGHS's bound on a whole number may be this far out.


def overflow(problem: Problem) -> int:
    """The people for whom the routes plainly have no seat."""
    return max(0, int(problem.size.sum() - problem.places.sum()))


def _model(
    problem: Problem, group_by_group: bool, homes: Homes | None = None
) -> SeatingModel | None:
    groups = np.repeat(np.arange(len(problem.route)), problem.offer_cap) if group_by_group else None
    return seating_model(problem, groups, _MOST_ENTRIES[group_by_group], homes)


def _least_waiting(problem: Problem, bound: float) -> int:
    people, bound = int(problem.size.sum()), bound + _ROUNDING
    return max(overflow(problem), people - math.floor(bound) if 0 <= bound < people else 0)


class Seating(NamedTuple):
    least_waiting: int  # proved
    solution: Solution | None
    is_exact: bool = False  # whether the solution is proved to meet every aim
    is_packed: bool = False  # whether all whom the model seated found a group


def seat_most(
    problem: Problem, clock: Clock, *, group_by_group: bool, homes: Homes | None = None
) -> Seating:
    """Seat the most people. With `homes`, first keep the most seats, and last disturb few."""
    if (seating := _model(problem, group_by_group, homes)) is None:
        return Seating(overflow(problem), None)
    if homes is not None and not seating.disturb_few(homes, clock):
        return Seating(0, None)
    answer = seating.solve(clock)
    least_waiting, found = _least_waiting(problem, answer.bound), answer.solution
    if found is None:
        return Seating(least_waiting, None)
    is_exact = answer.is_finished and found.waiting == least_waiting
    is_packed = found.waiting <= int(problem.size.sum()) - answer.seated
    return Seating(least_waiting, found, is_exact, is_packed)


def lp_waiting_bound(problem: Problem, clock: Clock) -> tuple[int, int]:
    """How many must wait by the LP relaxation, and the model's number of entries."""
    if (seating := _model(problem, group_by_group=False)) is None:
        return overflow(problem), 0
    lp = IncrementalLp(seating.model).maximise(clock)
    return _least_waiting(problem, math.inf if lp is None else lp.objective), len(seating.entries)


class Finding(NamedTuple):
    """If there is no solution, `is_impossible` says whether that is proved."""

    solution: Solution | None
    is_impossible: bool
    work: float = 0.0


def seat_required(
    problem: Problem, clock: Clock, nodes: int = MANY_NODES, most_entries: float = math.inf
) -> Finding:
    """Any solution that seats every party that may not wait."""
    work = 0.0
    for group_by_group in (False, True):
        seating = _model(problem, group_by_group)
        if seating is None or len(seating.entries) > most_entries:
            break
        seating.leave_at_most(int(problem.size.sum()))
        answer = seating.solve(clock, nodes)
        work += float(np.dot(_MIP_WORK, (len(seating.entries), answer.iterations)))
        if answer.solution is None or answer.solution.is_feasible(problem):
            return Finding(answer.solution, answer.solution is None and answer.is_finished, work)
    return Finding(None, False, work)


def seat_in_fewest(
    problem: Problem, waiting: int, clock: Clock, *, group_by_group: bool
) -> tuple[int, Solution | None]:
    """A lower bound on the groups that leave so few people waiting, and the best solution found."""
    least = math.ceil((problem.size.sum() - waiting) / problem.max_size.max())
    if (seating := _model(problem, group_by_group)) is None:
        return least, None
    seating.leave_at_most(waiting)
    seating.model.set_objective(seating.groups, -1)
    answer = seating.solve(clock)
    proved = math.ceil(-answer.bound - _ROUNDING) if math.isfinite(answer.bound) else 0
    return max(least, proved), answer.solution


def seat_with_fewest_guides(
    problem: Problem, waiting: int, teams: Ints, clock: Clock, group_by_group: bool
) -> tuple[int, Solution | None]:
    """As `seat_in_fewest`, for guides. `teams` has the number of guides in each team."""
    if (seating := _model(problem, group_by_group)) is None:
        return 0, None
    table, model = problem.table, seating.model
    seating.leave_at_most(waiting)
    post, row = table.uses(table.offers + np.arange(len(table.post_offer)))
    row, first = np.unique(row, return_index=True)
    team = table.post_team[post[first]]
    # A guide who is off takes up their share of each of their team's rows.
    off = model.columns(np.ones(len(teams)), most=teams)
    model.put(seating.capacities.rows[row], off[team], table.capacity[row] // teams[team])
    answer = seating.solve(clock)
    spare = math.floor(answer.bound + _ROUNDING) if math.isfinite(answer.bound) else teams.sum()
    return int(teams.sum() - spare), answer.solution


def seat_in(problem: Problem, offer: Ints, waiting: int, clock: Clock) -> Solution | None:
    """Any solution with groups on these offers that leaves at most `waiting` people."""
    if (seating := seating_model(problem, offer, _FEW_ENTRIES)) is None:
        return None
    seating.leave_at_most(waiting)
    return seating.solve(clock, FEW_NODES).solution
