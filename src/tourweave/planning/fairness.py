"""Lifting the worst-off tourists: the highest floor first, and then the highest score above it."""

import numpy as np

from tourweave.encoding.encode import IndexMap
from tourweave.model.settings import Settings
from tourweave.rules.columns import Columns
from tourweave.rules.score import age_points, anchor_ages, anchor_windows, route_points
from tourweave.runtime.arrays import Floats
from tourweave.solver.effort import Effort
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.floor import SHORTFALL
from tourweave.solver.problem.solution import Solution
from tourweave.solver.run import optimise

SEARCH_SHARE = 0.4  # of the work, for the highest score: once without a floor, and once above it
_TRIAL_SHARE = 0.08  # for each floor that is tried, of which there are usually about ten
_HALVINGS, _ROUNDS = 7, 30  # Seven find the floor to a point. The rest raise it step by step.
_SMALLEST_RISE = 1e-4


def _points_by_row(
    columns: Columns, index_map: IndexMap, solution: Solution, settings: Settings
) -> Floats:
    """Each person's true points, without the charges that steer the search. NaN if they wait."""
    group, points = solution.group[columns.party], np.full(len(columns.rows), np.nan)
    offer, anchor = np.append(solution.offer, -1)[group], np.append(solution.anchor, 0)[group]
    for each in np.unique(solution.offer).tolist():
        on_route = route_points(columns, index_map.offers[each].route, settings)
        points[offer == each] = on_route[offer == each]
    points += age_points(columns["age"], anchor_ages(columns, settings)[anchor], settings)
    return points


def lowest_points(
    columns: Columns, index_map: IndexMap, solution: Solution, settings: Settings
) -> float:
    return float(np.nanmin(_points_by_row(columns, index_map, solution, settings), initial=100))


def true_score(
    columns: Columns, index_map: IndexMap, solution: Solution, settings: Settings
) -> float:
    penalties = sum(index_map.offers[offer].route.group_penalty for offer in solution.offer)
    return float(
        np.nansum(_points_by_row(columns, index_map, solution, settings) * columns["count"])
        - penalties
    )


def lift(
    problem: Problem,
    columns: Columns,
    index_map: IndexMap,
    start: Solution,
    settings: Settings,
    seed: int,
    effort: Effort,
) -> tuple[Problem, Solution]:
    """Returns the problem with the floor that was reached, and the best solution found for it."""

    def attempt(floor: float, solution: Solution, share: float) -> tuple[Problem, Solution]:
        floored = _with_floor(problem, index_map, columns, settings, floor)
        solution = solution.rescored(floored)
        return floored, optimise(floored, seed, effort.share(share), start=solution).solution

    best, floor, ceiling = start, lowest_points(columns, index_map, start, settings), 100.0
    for round in range(_ROUNDS):
        if effort.clock.expired or floor >= 100:
            break
        halving = round < _HALVINGS and ceiling > floor + _SMALLEST_RISE
        target = (floor + ceiling) / 2 if halving else floor + _SMALLEST_RISE
        _, tried = attempt(target, best, _TRIAL_SHARE)
        reached = lowest_points(columns, index_map, tried, settings)
        if reached > floor + _SMALLEST_RISE / 2 or tried.waiting < best.waiting:
            best, floor = tried, reached
        elif not halving:
            break
        if reached < target:
            ceiling = target
    floored, last = attempt(
        floor - 1e-7, best, SEARCH_SHARE if effort.clock.deadline == np.inf else 1
    )
    if (
        lowest_points(columns, index_map, last, settings) < floor - 1e-6
        and last.waiting == best.waiting
    ):
        last = best.rescored(floored)
    return floored, last


def _with_floor(
    problem: Problem, index_map: IndexMap, columns: Columns, settings: Settings, floor: float
) -> Problem:
    routes = {offer.route.departure: offer.route for offer in index_map.offers}
    windows = {
        name: anchor_windows(columns, route, settings, floor) for name, route in routes.items()
    }
    window = np.array([windows[offer.route.departure] for offer in index_map.offers])
    # Where no anchor would do, the charge goes on the offer, so that pricing sees it too.
    hopeless = window[..., 0] > window[..., 1]
    window[hopeless] = 0, problem.age_points.shape[1]
    charged = problem.points - SHORTFALL * (hopeless & (problem.points > BARRED))
    return problem._replace(points=charged, window=window)
