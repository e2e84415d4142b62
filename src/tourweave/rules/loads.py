"""Limits within a group. Each party adds a load, and a group's total has a least and a most."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tourweave.model.roster import Day, Route
from tourweave.model.settings import Settings
from tourweave.rules.columns import Columns
from tourweave.runtime.arrays import Floats

_ROUNDING = 1e-9  # Loads may be fractions, whose sum must not miss a limit by rounding.


class Load(NamedTuple):
    amount: Callable[[Columns], Floats]  # [row] for all the row's people together, of any sign
    least: Callable[[Route], float] = lambda route: -math.inf
    most: Callable[[Route], float] = lambda route: math.inf


HEADS = Load(
    amount=lambda columns: columns["count"],
    least=lambda route: route.min_size,
    most=lambda route: min(route.max_size, route.capacity),
)


def loads_of(day: Day, settings: Settings) -> Iterator[Load]:
    """The day's limits within a group. Heads come first, since the solver packs by them."""
    yield HEADS


def party_loads(loads: Sequence[Load], columns: Columns) -> Floats:
    """[party, load]"""
    sums = (np.bincount(columns.party, each.amount(columns), len(columns.size)) for each in loads)
    return np.column_stack(list(sums)).astype(float)


def load_limits(
    loads: Sequence[Load], routes: Sequence[Route], amounts: Floats
) -> tuple[Floats, Floats]:
    """[route, load] the least and the most, within what all the parties' `amounts` add up to.

    Finite limits can be the coefficients of a MIP.
    """
    shape = len(routes), len(loads)
    least = np.array([[load.least(route) for load in loads] for route in routes]).reshape(shape)
    most = np.array([[load.most(route) for load in loads] for route in routes]).reshape(shape)
    lowest, highest = amounts.clip(max=0).sum(axis=0), amounts.clip(min=0).sum(axis=0)
    return np.maximum(least, lowest) - _ROUNDING, np.minimum(most, highest) + _ROUNDING
