"""The score table: each party's points on a route, and at each anchor age.

`docs/model.md` has the formulas. The checker has its own copy of them, in `checking/score.py`.
"""

import numpy as np

from tourweave.model.roster import Route
from tourweave.model.settings import Settings
from tourweave.rules.columns import Columns
from tourweave.runtime.arrays import Floats, Ints, ints


def route_points(columns: Columns, route: Route, settings: Settings) -> Floats:
    """[row] one person's points on the route, without the fit of an age that is known."""
    hours, price = np.array([route.hours, route.price], dtype=float)
    wanted, budget = np.where(columns["hours"] == 0, np.nan, columns["hours"]), columns["budget"]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        time = np.maximum(0, 1 - np.abs(hours - wanted) / wanted)
        cost = np.where(price > budget, np.maximum(0, 2 - price / budget), 1)
    choice = np.where(columns.has_choices, 1 / columns.rank_of(route.name), 1)
    weights = settings.weights
    weighted = (
        weights.time * np.nan_to_num(time, nan=1.0)
        + weights.cost * cost
        + weights.age * np.isnan(columns["age"])
        + weights.choice * choice
    )
    points: Floats = 100 * weighted / weights.total
    return points


def anchor_ages(columns: Columns, settings: Settings) -> Floats:
    """[anchor] A sum of age fits peaks at a member's age, so only known ages need trying."""
    ages = np.unique(columns["age"][~np.isnan(columns["age"])])
    return ages if len(ages) and settings.weights.age else np.zeros(1)


def age_points(age: Floats, anchor: Floats, settings: Settings) -> Floats:
    """One person's points for their age fit. They are 0 here if the age is not known."""
    fit = np.maximum(0, 1 - np.abs(age - anchor) / settings.age_span)
    points: Floats = np.nan_to_num(fit) * (100 * settings.weights.age / settings.weights.total)
    return points


def party_age_points(columns: Columns, settings: Settings) -> Floats:
    """[party, anchor]"""
    known, anchors = ~np.isnan(columns["age"]), anchor_ages(columns, settings)
    people = np.zeros((len(columns.size), len(anchors)))
    if settings.weights.age:
        age = np.searchsorted(anchors, columns["age"][known])
        np.add.at(people, (columns.party[known], age), columns["count"][known])
    # BLAS would be quicker than einsum, but its rounding depends on its number of threads.
    table: Floats = np.einsum("pa,ab->pb", people, age_points(anchors[:, None], anchors, settings))
    return table


def anchor_windows(columns: Columns, route: Route, settings: Settings, floor: float) -> Ints:
    """[party, 2] the first and last anchor at which all its members have `floor` points."""
    needed, age = floor - route_points(columns, route, settings), columns["age"]
    anchors, weights = anchor_ages(columns, settings), settings.weights
    with np.errstate(divide="ignore", invalid="ignore"):
        reach = settings.age_span * (1 - needed * weights.total / (100 * weights.age))
    first = np.searchsorted(anchors, age - reach)
    last = np.searchsorted(anchors, age + reach, side="right") - 1
    hopeless = np.isnan(age) | ~(reach >= 0)
    first = np.where(needed <= 0, 0, np.where(hopeless, len(anchors), first))
    last = np.where(needed <= 0, len(anchors), last)
    starts = np.searchsorted(columns.party, np.arange(len(columns.size)))
    limits = np.maximum.reduceat(first, starts), np.minimum.reduceat(last, starts)
    return ints(np.column_stack(limits))
