"""The first aim: how many people can be placed at all, whatever their satisfaction."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.simplex import Simplex
from tourweave.solver import tuning
from tourweave.solver.bound.relaxation import GroupCount
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.seating.model import Homes, SeatingModel, classify


class Seating(NamedTuple):
    least_waiting: int  # proved
    solution: Solution | None
    exact: bool = False  # whether the solution is proved to meet every aim
    is_packed: bool = False  # whether all whom the programme seated found a group


def overflow(problem: Problem) -> int:
    """The people for whom there is plainly no seat."""
    return max(0, int(problem.size.sum() - problem.places.sum()))


def _bins(
    problem: Problem, group_by_group: bool, homes: Homes | None = None
) -> SeatingModel | None:
    """None if the programme would be too large."""
    classes, caps = classify(problem, group_by_group, homes), problem.offer_cap
    offer = np.repeat(np.arange(len(caps)), caps if group_by_group else 1)
    most = tuning.MOST_ENTRIES_BY_GROUP if group_by_group else tuning.MOST_ENTRIES
    return (
        SeatingModel(problem, classes, offer, group_by_group)
        if classes.entries(offer) <= most
        else None
    )


def seat_most(
    problem: Problem, clock: Clock, *, group_by_group: bool, homes: Homes | None = None
) -> Seating:
    """Seat the most people. With `homes`, first keep the most seats, and last disturb few."""
    if (bins := _bins(problem, group_by_group, homes)) is None:
        return Seating(overflow(problem), None)
    if homes is not None:
        if not bins.secure(homes.had_seats, clock):
            return Seating(0, None)
        bins.favour_staying(homes)
    outcome = bins.model.maximise(clock, nodes=tuning.SEATING_NODES)
    least_waiting = _least_waiting(problem, outcome.bound)
    if outcome.values is None:
        return Seating(least_waiting, None)
    values = ints(outcome.values.round())
    left_out = int(problem.size.sum()) - bins.seated(values)
    solution = bins.solution(values, homes)
    is_exact = outcome.finished and solution.waiting == least_waiting
    return Seating(least_waiting, solution, is_exact, is_packed=solution.waiting <= left_out)


def lp_waiting_bound(problem: Problem, clock: Clock) -> tuple[int, int]:
    """How many must wait even if groups and parties could be split; and the programme's size."""
    if (bins := _bins(problem, group_by_group=False)) is None:
        return overflow(problem), 0
    lp = Simplex(bins.model).maximise(clock)
    return _least_waiting(problem, math.inf if lp is None else lp.worth), bins.entries


def _least_waiting(problem: Problem, bound: float) -> int:
    people = int(problem.size.sum())
    most_placed = math.floor(bound + 1e-3) if 0 <= bound + 1e-3 < people else people
    return max(overflow(problem), people - most_placed)


class Finding(NamedTuple):
    """With no solution, either it is proved that there is none, or none was found."""

    solution: Solution | None
    is_impossible: bool
    work: float = 0.0


def seat_required(
    problem: Problem, clock: Clock, nodes: int, most_entries: float = math.inf
) -> Finding:
    """Some solution that seats every party that may not wait."""
    work = 0.0
    for group_by_group in (False, True):
        if (bins := _bins(problem, group_by_group)) is None or bins.entries > most_entries:
            break
        bins.leave_at_most(int(problem.size.sum()))
        result = bins.model.maximise(clock, nodes=nodes)
        work += tuning.WORK_AN_ENTRY * bins.entries + tuning.WORK_AN_ITERATION * result.iterations
        if result.values is None:
            return Finding(None, result.finished, work)
        solution = bins.solution(ints(result.values.round()), None)
        if problem.may_wait[solution.group < 0].all():
            return Finding(solution, False, work)
    return Finding(None, False, work)


def seat_in_fewest(
    problem: Problem, waiting: int, clock: Clock, *, group_by_group: bool
) -> tuple[int, Solution | None]:
    """The fewest groups that could leave so few waiting, as far as is proved; and a try at it."""
    plainly = math.ceil((problem.size.sum() - waiting) / problem.max_size.max())
    if (bins := _bins(problem, group_by_group)) is None:
        return plainly, None
    bins.leave_at_most(waiting)
    bins.model.aim(bins.groups, -1)
    result = bins.model.maximise(clock, nodes=tuning.SEATING_NODES)
    least = math.ceil(-result.bound - 1e-3) if math.isfinite(result.bound) else 0
    values = result.values
    return max(plainly, least), None if values is None else bins.solution(
        ints(values.round()), None
    )


def seat_with_fewest_guides(
    problem: Problem, waiting: int, teams: Ints, clock: Clock, group_by_group: bool
) -> tuple[int, Solution | None]:
    """Likewise for guides, of whom each team has so many."""
    if (bins := _bins(problem, group_by_group)) is None:
        return 0, None
    table, model = problem.table, bins.model
    bins.leave_at_most(waiting)
    post, row = table.uses(table.offers + np.arange(len(table.post_offer)))
    row, first = np.unique(row, return_index=True)
    team = table.post_team[post[first]]
    at_home = model.columns(np.ones(len(teams)), most=teams)
    model.put(bins.capacities.rows[row], at_home[team], table.capacity[row] // teams[team])
    result = model.maximise(clock, nodes=tuning.SEATING_NODES)
    spare = math.floor(result.bound + 1e-3) if math.isfinite(result.bound) else teams.sum()
    found = None if result.values is None else bins.solution(ints(result.values.round()), None)
    return int(teams.sum() - spare), found


def seat_in(problem: Problem, offer: Ints, waiting: int, clock: Clock) -> Solution | None:
    """Some solution into groups on these offers that leaves at most `waiting` people."""
    classes = classify(problem, single_out_apart=True)
    if classes.entries(offer) > tuning.FEW_ENTRIES:
        return None
    bins = SeatingModel(problem, classes, offer, single=True)
    bins.leave_at_most(waiting)
    values = bins.model.maximise(clock, nodes=tuning.FEW_NODES).values
    return None if values is None else bins.solution(ints(values.round()), None)


class Ruling(NamedTuple):
    impossible: bool  # proved
    groups: Ints | None = None  # [offer] numbers that might do


def try_constraints(
    problem: Problem, constraints: Iterable[GroupCount], waiting: int, clock: Clock
) -> Ruling:
    """Whether constraints on whole offers must leave more than `waiting` people."""
    classes, offer = classify(problem, single_out_apart=False), np.arange(len(problem.route))
    if classes.entries(offer) > tuning.FEW_ENTRIES:
        return Ruling(impossible=False)
    bins = SeatingModel(problem, classes, offer, single=False)
    bins.leave_at_most(waiting)
    for block, sign, groups in constraints:
        row = bins.model.rows(most=sign * groups)
        bins.model.put(row, bins.groups[block.first_offer : block.end_offer], sign)
    outcome = bins.model.maximise(clock, nodes=tuning.FEW_NODES)
    if outcome.values is None:
        return Ruling(impossible=outcome.finished)
    return Ruling(impossible=False, groups=ints(outcome.values[bins.groups].round()))
