"""Solving a day again with its limits changed, starting from the plan that it has."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tourweave.checking.checker import Verdict, check_day
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import IndexMap, encode
from tourweave.encoding.warm_start import what_still_fits
from tourweave.model.plan import Group, Plan, Unplaced
from tourweave.model.roster import Day, Departure
from tourweave.model.settings import Settings
from tourweave.planning.warming import warm_up
from tourweave.runtime.clock import Clock
from tourweave.solver.bound.pricing import new_pricer
from tourweave.solver.bound.relaxation import Relaxation, prices_of
from tourweave.solver.bound.subgradient import price_once
from tourweave.solver.effort import Effort
from tourweave.solver.problem.capacity_table import with_most_groups
from tourweave.solver.problem.definition import Problem
from tourweave.solver.run import optimise


@dataclass(frozen=True)
class Trial:
    day: Day
    settings: Settings
    start: Sequence[Group]
    work: float
    most_groups: int | None = None
    stop: threading.Event | None = None


class Result(NamedTuple):
    groups: tuple[Group, ...]
    placed: int
    score: float
    placed_bound: int
    bound: float
    group_price: dict[
        Departure, float
    ]  # what the bound would gain from one more group on each route


def run_trial(trial: Trial) -> Result:
    warm_up()
    day = trial.day
    problem, index_map = encode(day, trial.settings, 0)
    if trial.most_groups is not None:
        problem = problem._replace(table=with_most_groups(problem.table, trial.most_groups))
    start = what_still_fits(problem, index_map, trial.start)
    outcome = optimise(
        problem, 0, Effort(trial.work, Clock.start(None, trial.stop), 1), start=start
    )
    groups = decode(day, problem, index_map, outcome.solution)
    verdict = checked(day, groups, trial.settings)
    return Result(
        groups=groups,
        placed=verdict.placed,
        score=verdict.score,
        placed_bound=int(problem.size.sum()) - outcome.least_waiting,
        bound=min(outcome.bound, 100.0 * verdict.placed),
        group_price=_group_prices(problem, index_map, outcome.relaxation),
    )


def checked(day: Day, groups: tuple[Group, ...], settings: Settings) -> Verdict:
    waiting = day.tourist_by_id.keys() - {id for group in groups for id in group.tourists}
    plan = Plan(groups=groups, unplaced=tuple(Unplaced(tourist=id) for id in waiting))
    verdict = check_day(day, plan, settings)
    if verdict.faults:
        raise RuntimeError(f"A trial plan failed its own check: {verdict.faults}")
    return verdict


def _group_prices(
    problem: Problem, index_map: IndexMap, relaxation: Relaxation | None
) -> dict[Departure, float]:
    """The gain of each route's best group at the bound's prices on parties."""
    if relaxation is None:
        return {}
    prices, pricer = prices_of(problem, relaxation)[0], new_pricer(problem)
    free = prices._replace(charge=np.zeros_like(prices.charge), head=np.zeros_like(prices.head))
    price_once(problem, free, relaxation.waiting, 0.0, pricer)
    gains = pricer.found.best_gain[problem.route].tolist()
    return {
        offer.route.departure: gain for offer, gain in zip(index_map.offers, gains, strict=True)
    }
