"""A roster as the arrays that the kernels work on.

Fix a group's route, language and anchor age, and its satisfaction is a plain
sum over its parties. A route in one language is an *offer*; an offer with an
anchor age is a *kind* of group.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tourweave.arrays import Flags, Floats, Ints, ints
from tourweave.model.roster import Party, Roster, Route, Tourist, head_count
from tourweave.model.settings import Settings

BARRED = -1e30
"""The points of a party on an offer that it may not take. Finite, so that sums stay numbers."""


class Problem(NamedTuple):
    """Parties, offers and routes by position."""

    size: Ints  # [party] people
    points: Floats  # [offer, party] all but the fits of known ages, or BARRED
    age_points: Floats  # [party, anchor] the fits of known ages
    apart_start: Ints  # [party + 1] where each party's stretch of `apart` begins
    apart: Ints  # parties that it must not share a group with
    route: Ints  # [offer], ascending
    min_size: Ints  # [route]
    max_size: Ints  # [route]
    max_groups: Ints  # [route]
    seats: Ints  # [route]
    penalty: Floats  # [route]


class Legend(NamedTuple):
    """What the positions in a `Problem` stand for."""

    parties: Sequence[Party]
    offers: Sequence[tuple[Route, str | None]]


def build_problem(roster: Roster, settings: Settings) -> tuple[Problem, Legend]:
    """The problem of placing those parties that have an offer open to them."""
    parties = [party for party in roster.parties if not _at_odds(party)]
    rows = _Rows(parties)
    offers, points = [], []
    for route in roster.routes:
        admitted = rows.admitted(route, settings)
        route_points = rows.route_points(route, settings)
        for language, open_to in _useful_languages(route, admitted, rows):
            offers.append((route, language))
            points.append(np.where(open_to, route_points, BARRED))

    table = np.array(points).reshape(len(offers), len(parties))
    placeable = (table > BARRED).any(axis=0)
    parties = [party for party, kept in zip(parties, placeable, strict=True) if kept]
    routes = {route.name: route for route, _ in offers}
    position = {name: index for index, name in enumerate(routes)}
    size = rows.size[placeable]
    apart_start, apart = _apart_lists(parties)
    # Limits beyond what the day could use would only size arrays.
    seats = [min(route.capacity, int(size.sum())) for route in routes.values()]
    limits = list(zip(routes.values(), seats, strict=True))
    problem = Problem(
        size=size,
        points=np.ascontiguousarray(table[:, placeable]),
        age_points=rows.age_points(settings)[placeable],
        apart_start=apart_start,
        apart=apart,
        route=ints([position[route.name] for route, _ in offers]),
        min_size=ints([route.min_size for route, _ in limits]),
        max_size=ints([min(route.max_size, most) for route, most in limits]),
        max_groups=ints([min(r.max_groups, most // r.min_size, len(size)) for r, most in limits]),
        seats=ints(seats),
        penalty=np.array([route.group_penalty for route, _ in limits], dtype=float),
    )
    return problem, Legend(parties, offers)


def _at_odds(party: Party) -> bool:
    ids = {member.id for member in party}
    return any(other in ids for member in party for other in member.apart)


def _useful_languages(
    route: Route, admitted: Flags, rows: "_Rows"
) -> list[tuple[str | None, Flags]]:
    """The route's languages with the parties open to each, less those that another covers."""
    options = [(spoken, admitted & rows.speak(spoken)) for spoken in route.languages or (None,)]
    options.sort(key=lambda option: -int(option[1].sum()))
    useful: list[tuple[str | None, Flags]] = []
    for language, open_to in options:
        fills_a_group = rows.size[open_to].sum() >= route.min_size
        if fills_a_group and all((open_to & ~other).any() for _, other in useful):
            useful.append((language, open_to))
    return useful if route.capacity >= route.min_size else []


def _apart_lists(parties: Sequence[Party]) -> tuple[Ints, Ints]:
    party_of = {member.id: index for index, party in enumerate(parties) for member in party}
    others: list[set[int]] = [set() for _ in parties]
    for index, party in enumerate(parties):
        for other in (party_of[i] for member in party for i in member.apart if i in party_of):
            others[index].add(other)
            others[other].add(index)
    start = np.cumsum([0, *map(len, others)])
    return ints(start), ints([other for each in others for other in sorted(each)])


class _Rows:
    """The tourists' rows as columns, party after party, so that formulas apply to all at once."""

    def __init__(self, parties: Sequence[Party]) -> None:
        self._rows: list[Tourist] = [member for party in parties for member in party]
        self._party = np.repeat(np.arange(len(parties)), [len(party) for party in parties])
        self.size = ints([head_count(party) for party in parties])
        self._count, self._age, self._budget, self._hours = (
            np.array([getattr(row, name) for row in self._rows], dtype=float)  # None is NaN
            for name in ("count", "age", "budget", "hours")
        )
        self._hours[self._hours == 0] = np.nan
        self._no_choices = np.array([not row.choices for row in self._rows], dtype=float)
        self._choosers: dict[str, dict[int, float]] = {}
        for index, row in enumerate(self._rows):
            for rank, name in enumerate(row.choices, 1):
                self._choosers.setdefault(name, {}).setdefault(index, 1 / rank)
        self._particular = [(i, row) for i, row in enumerate(self._rows) if row.pin or row.exclude]
        self._speakers: dict[str | None, Flags] = {None: np.ones(len(parties), dtype=bool)}

    def _sum(self, per_row: Floats | Flags) -> Floats:
        return np.bincount(self._party, per_row * self._count, len(self.size)).astype(float)

    def speak(self, language: str | None) -> Flags:
        if language not in self._speakers:
            lost = [bool(row.languages) and language not in row.languages for row in self._rows]
            self._speakers[language] = self._sum(np.array(lost, dtype=bool)) == 0
        return self._speakers[language]

    def admitted(self, route: Route, settings: Settings) -> Flags:
        barred = np.zeros(len(self._rows), dtype=bool)
        if route.min_age is not None:
            barred |= self._age < route.min_age
        if route.max_age is not None:
            barred |= self._age > route.max_age
        if settings.hard_budget and route.price is not None:
            barred |= self._budget < route.price
        if settings.hard_hours and route.hours is not None:
            barred |= self._hours < route.hours
        for index, row in self._particular:
            barred[index] |= row.pin not in (None, route.name) or route.name in row.exclude
        return (self._sum(barred) == 0) & (self.size <= min(route.max_size, route.capacity))

    def route_points(self, route: Route, settings: Settings) -> Floats:
        hours, price = np.array([route.hours, route.price], dtype=float)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            time = np.maximum(0, 1 - np.abs(hours - self._hours) / self._hours)
            cost = np.where(price > self._budget, np.maximum(0, 2 - price / self._budget), 1)
        choice = self._no_choices.copy()
        choosers = self._choosers.get(route.name, {})
        choice[list(choosers)] = list(choosers.values())
        weights = settings.weights
        weighted = (
            weights.time * np.nan_to_num(time, nan=1.0)
            + weights.cost * cost
            + weights.age * np.isnan(self._age)
            + weights.choice * choice
        )
        return self._sum(100 * weighted / weights.total)

    def age_points(self, settings: Settings) -> Floats:
        known = ~np.isnan(self._age)
        if not known.any() or settings.weights.age == 0:
            return np.zeros((len(self.size), 1))
        anchors, nearest = np.unique(self._age[known], return_inverse=True)
        people = np.zeros((len(self.size), len(anchors)))
        np.add.at(people, (self._party[known], nearest), self._count[known])
        fits = np.maximum(0, 1 - np.abs(anchors[:, None] - anchors) / settings.age_span)
        fits *= 100 * settings.weights.age / settings.weights.total
        # einsum, not BLAS, whose rounding depends on its number of threads.
        age_points: Floats = np.einsum("pa,ab->pb", people, fits)
        return age_points
