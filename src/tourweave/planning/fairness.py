"""Lifting the worst-off tourists: the highest floor first, and then the highest score above it."""

from collections.abc import Iterator

import numpy as np

from tourweave.checking.score import anchor_age, group_satisfaction, points
from tourweave.model.roster import Route, Tourist
from tourweave.model.settings import Settings
from tourweave.solver import tuning
from tourweave.solver.effort import Effort
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.encoding import Legend
from tourweave.solver.problem.floor import SHORTFALL
from tourweave.solver.problem.grouping import Grouping
from tourweave.solver.problem.party_columns import PartyColumns
from tourweave.solver.run import optimise

_SMALLEST_RISE = 1e-4


def lowest_points(legend: Legend, grouping: Grouping, settings: Settings) -> float:
    lowest = 100.0
    for members, route in _groups(legend, grouping):
        anchor = anchor_age(members, settings.age_span)
        lowest = min(lowest, *(points(member, route, anchor, settings) for member in members))
    return lowest


def true_score(legend: Legend, grouping: Grouping, settings: Settings) -> float:
    """The score without the charges that steer the search."""
    return sum(group_satisfaction(*group, settings) for group in _groups(legend, grouping))


def _groups(legend: Legend, grouping: Grouping) -> Iterator[tuple[list[Tourist], Route]]:
    for offer, parties in grouping.candidates():
        members = [member for party in parties for member in legend.parties[party]]
        yield members, legend.offers[offer].route


def lift(
    problem: Problem, legend: Legend, start: Grouping, settings: Settings, seed: int, effort: Effort
) -> tuple[Problem, Grouping]:
    """Returns the problem with the floor that was reached, and the best grouping found for it."""
    columns = PartyColumns(legend.parties)

    def attempt(floor: float, grouping: Grouping, share: float) -> tuple[Problem, Grouping]:
        floored = _with_floor(problem, legend, columns, settings, floor)
        grouping = grouping.rescored(floored)
        return floored, optimise(floored, seed, effort.share(share), start=grouping).grouping

    best, floor, ceiling = start, lowest_points(legend, start, settings), 100.0
    for round in range(tuning.FAIRNESS_ROUNDS):
        if effort.clock.expired or floor >= 100:
            break
        halving = round < tuning.FAIRNESS_HALVINGS and ceiling > floor + _SMALLEST_RISE
        target = (floor + ceiling) / 2 if halving else floor + _SMALLEST_RISE
        _, tried = attempt(target, best, tuning.FAIRNESS_TRIAL)
        reached = lowest_points(legend, tried, settings)
        if reached > floor + _SMALLEST_RISE / 2 or tried.waiting < best.waiting:
            best, floor = tried, reached
        elif not halving:
            break
        if reached < target:
            ceiling = target
    floored, last = attempt(
        floor - 1e-7, best, tuning.FAIRNESS_FINISH if effort.clock.deadline == np.inf else 1
    )
    if lowest_points(legend, last, settings) < floor - 1e-6 and last.waiting == best.waiting:
        last = best.rescored(floored)
    return floored, last


def _with_floor(
    problem: Problem, legend: Legend, columns: PartyColumns, settings: Settings, floor: float
) -> Problem:
    routes = {offer.route.departure: offer.route for offer in legend.offers}
    windows = {name: columns.window(route, settings, floor) for name, route in routes.items()}
    window = np.array([windows[offer.route.departure] for offer in legend.offers])
    # Where no anchor would do, the charge goes on the offer, so that pricing sees it too.
    hopeless = window[..., 0] > window[..., 1]
    window[hopeless] = 0, problem.age_points.shape[1]
    charged = problem.points - SHORTFALL * (hopeless & (problem.points > BARRED))
    return problem._replace(points=charged, window=window)
