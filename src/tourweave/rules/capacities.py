"""Limits that groups share, as rows of capacity.

The solver, the reasons for waiting, the remedies and the advice all read these rows. The
checker does not, so that a fault here cannot hide itself.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from tourweave.model.roster import Day, Departure, Guide, Route
from tourweave.model.settings import Settings
from tourweave.model.times import WHOLE_DAY, Span, at_once, minute_of


@dataclass(frozen=True)
class Capacity:
    """One row. Each group on one of its `departures` takes 1 of it, or 1 for each person.

    A guide's rows are used only by the groups that they lead.
    """

    kind: Literal["groups", "seats", "resource", "guide", "tours"]
    name: str  # of the departure, the resource or the guide
    most: int
    departures: frozenset[Departure]
    is_per_head: bool = False
    moment: float = 0  # at which they all use it


def route_capacities(route: Route) -> list[Capacity]:
    own = frozenset([route.departure])
    rows = [Capacity("groups", route.label, route.max_groups, own)]
    if route.seats is not None and route.seats < route.max_groups * route.max_size:
        rows.append(Capacity("seats", route.label, route.seats, own, is_per_head=True))
    return rows


def shared_capacities(day: Day, settings: Settings) -> list[Capacity]:
    """Every row that groups of several departures share, apart from the guides' own."""
    return [*_resource_capacities(day)]


def _resource_capacities(day: Day) -> list[Capacity]:
    """A resource has a row for each maximal set of departures that use it at the same moment."""
    uses = uses_of(day)
    return [
        Capacity("resource", each.name, each.capacity, present, each.per == "person", moment)
        for each in day.resources
        for moment, present in at_once(uses.get(each.name, ()))
    ]


def guide_capacities(guide: Guide, routes: Iterable[Route]) -> list[Capacity]:
    """The rows of a guide who may lead these routes. `max_tours` has one only if it can bind."""
    held = {route.departure: route.held for route in routes}
    rows = [
        Capacity("guide", guide.name, 1, present, moment=moment)
        for moment, present in at_once(held.items())
    ]
    if guide.max_tours is not None and guide.max_tours < _most_in_turn(held.values()):
        rows.append(Capacity("tours", guide.name, guide.max_tours, frozenset(held)))
    return rows


def uses_of(day: Day) -> dict[str, list[tuple[Departure, Span]]]:
    """When each resource or site is used, by a group of which departure."""
    uses: dict[str, list[tuple[Departure, Span]]] = {}
    for route in day.routes:
        for need in route.needs:
            uses.setdefault(need, []).append((route.departure, route.held))
        for stop in day.stops_on(route):
            arrival = minute_of(route.start or "00:00") + stop.after
            stay = WHOLE_DAY if route.held == WHOLE_DAY else Span(arrival, arrival + stop.minutes)
            uses.setdefault(stop.site, []).append((route.departure, stay))
    return uses


def _most_in_turn(spans: Iterable[Span]) -> int:
    """The most spans that do not overlap, by the earliest end first."""
    count, free = 0, 0.0
    for span in sorted(spans, key=lambda span: span.end):
        if span.begin >= free:
            count, free = count + 1, span.end
    return count
