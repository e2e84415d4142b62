"""First come, first served on a day with a clock, as a start for the solvers."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from peers.bookings import Bookings
from tourweave.model.settings import Settings
from tourweave.rules.capacities import (
    Capacity,
    guide_capacities,
    route_capacities,
    shared_capacities,
)


class LedGroup(NamedTuple):
    route: int
    language: str | None
    parties: list[int]
    guide: str | None = None


def capacities_of(bookings: Bookings) -> dict[str | None, list[Capacity]]:
    """Each guide's own, and under None those that all groups share."""
    day = bookings.day
    shared = [row for route in day.routes for row in route_capacities(route)]
    own = {guide.name: guide_capacities(guide, day.routes) for guide in day.guides or ()}
    return {None: shared + shared_capacities(day, Settings()), **own}


def timed_start(bookings: Bookings) -> list[LedGroup]:
    """Groups that end below their minimum are called off, and their parties join others."""
    desk = _Desk(bookings)
    for party in range(len(bookings.size)):
        desk.seat(party, may_open=True)
    for route, groups in zip(bookings.routes, desk.on_route, strict=True):
        for group in list(groups):
            if (people := bookings.size[group.parties].sum()) < route.min_size:
                groups.remove(group)
                desk.take(group, -1, -people)
                for party in group.parties:
                    desk.seat(party, may_open=False)
    return [group for groups in desk.on_route for group in groups]


class _Desk:
    def __init__(self, bookings: Bookings) -> None:
        self._bookings, self._size, day = bookings, bookings.size.tolist(), bookings.day
        self._used = Counter[int]()  # by the identity of a row
        self._rows = {
            (index, guide): [row for row in rows if route.departure in row.departures]
            for guide, rows in capacities_of(bookings).items()
            for index, route in enumerate(day.routes)
        }
        self._guides = [
            {
                language: [guide.name for guide in day.guides or () if guide.leads(route, language)]
                for language in day.languages_on(route)
            }
            for route in day.routes
        ]
        self.on_route: list[list[LedGroup]] = [[] for _ in day.routes]

    def seat(self, party: int, may_open: bool) -> None:
        liked = np.argsort(-self._bookings.on_route[party], kind="stable")
        for route in liked[self._bookings.allowed[party, liked]].tolist():
            if group := next(self._options(party, route, may_open), None):
                self.take(group, not group.parties, self._size[party])
                self.on_route[route] += [] if group.parties else [group]
                return group.parties.append(party)
        return None

    def take(self, group: LedGroup, groups: int, people: int) -> None:
        for owner in {None, group.guide}:
            for row in self._rows[group.route, owner]:
                self._used[id(row)] += people if row.is_per_head else groups

    def _options(self, party: int, route: int, may_open: bool) -> Iterator[LedGroup]:
        size, bookings = self._size[party], self._bookings
        room = bookings.routes[route].max_size - size
        if room < 0 or not self._has_room(route, None, 0, size):
            return
        spoken = [each for each in self._guides[route] if bookings.follows[each][party]]
        for group in self.on_route[route]:
            if group.language in spoken and sum(self._size[p] for p in group.parties) <= room:
                yield group
        if may_open and self._has_room(route, None, 1, size):
            for language in spoken:
                for guide in self._guides[route][language] or [None]:
                    if self._has_room(route, guide, 1, size):
                        yield LedGroup(route, language, [], guide)

    def _has_room(self, route: int, owner: str | None, groups: int, people: int) -> bool:
        return all(
            self._used[id(row)] + (people if row.is_per_head else groups) <= row.most
            for row in self._rows[route, owner]
        )
