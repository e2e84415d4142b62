"""The timeline of a day with start times: guides' days, vehicles' use and the load on sites."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from tourweave.messages.message import tr
from tourweave.model.plan import Group
from tourweave.model.roster import Guide, Route
from tourweave.model.times import DAY, Span, clock_text
from tourweave.reasons.occupancy import Occupancy

_MOST_HOUR_MARKS = 9  # so that their labels fit on a phone


class Outing(NamedTuple):
    """One group's tour."""

    group: Group
    route: Route
    people: int

    @property
    def times(self) -> str:
        return times_of(self.route)


class GuideDay(NamedTuple):
    guide: Guide
    outings: list[Outing]

    @property
    def title(self) -> str:
        return tr("The day of {guide}", guide=self.guide.name)

    @property
    def shift(self) -> str:
        earliest, latest = self.guide.earliest, self.guide.latest
        if earliest and latest:
            return f"{earliest}–{latest}"
        if earliest:
            return tr("from {time}", time=earliest)
        return tr("until {time}", time=latest) if latest else ""


class Level(NamedTuple):
    """A stretch of time with a constant load."""

    span: Span
    load: int


class Usage(NamedTuple):
    """The load on a resource or a site through the day."""

    name: str
    unit: str  # "group" or "person"
    capacity: int | None
    levels: list[Level]

    @property
    def peak(self) -> int:
        return max((level.load for level in self.levels), default=0)

    @property
    def top(self) -> int:
        """The top of the chart. A cap far above the load is left off, or the bars would be flat."""
        capacity = self.capacity or 0
        return max(1, capacity if capacity <= 4 * self.peak else self.peak, self.peak)


def _merged(levels: Iterable[Level]) -> list[Level]:
    merged: list[Level] = []
    for span, load in levels:
        if merged and (merged[-1].span.end, merged[-1].load) == (span.begin, load):
            span = Span(merged.pop().span.begin, span.end)
        merged.append(Level(span, load))
    return merged


def times_of(route: Route) -> str:
    """The start and the end, or the start alone if the length is not known."""
    if route.start is None:
        return ""
    return f"{route.start}–{clock_text(route.tour.end)}" if route.hours else route.start


@dataclass(frozen=True)
class Timetable:
    occupancy: Occupancy

    @cached_property
    def guides(self) -> list[GuideDay]:
        day, led = self.occupancy.day, self.occupancy.led_by
        return [GuideDay(g, list(map(self._outing, led[g.name]))) for g in day.guides or ()]

    @cached_property
    def vehicles(self) -> list[tuple[str, list[Outing]]]:
        """Each unit of a resource that is counted per group, with its tours, assigned first-fit."""
        day, units = self.occupancy.day, []
        outings = sorted(map(self._outing, self.occupancy.plan.groups), key=lambda o: o.route.held)
        for resource in (each for each in day.resources if each.per == "group"):
            fleet: list[list[Outing]] = []
            for outing in (each for each in outings if resource.name in each.route.needs):
                back = (
                    unit for unit in fleet if unit[-1].route.held.end <= outing.route.held.begin
                )
                if (unit := next(back, None)) is None:
                    fleet.append(unit := [])
                unit.append(outing)
            units += [(f"{resource.name} {number}", unit) for number, unit in enumerate(fleet, 1)]
        return units

    def vehicles_of(self, group: Group) -> list[str]:
        return self._vehicles_by_group.get(group.id, [])

    @cached_property
    def _vehicles_by_group(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for name, outings in self.vehicles:
            for outing in outings:
                names.setdefault(outing.group.id, []).append(name)
        return names

    @cached_property
    def usages(self) -> list[Usage]:
        """The load on each site, and on each resource that is counted per person."""
        day = self.occupancy.day
        resources, sites = {each.name: each for each in day.resources}, {s.site for s in day.stops}
        usages = []
        for name in self.occupancy.uses:
            resource = resources.get(name)
            unit = resource.per if resource else "person"
            if name in sites or unit == "person":
                levels = _merged(self._levels(name, unit))
                usages.append(Usage(name, unit, resource.capacity if resource else None, levels))
        return sorted(usages, key=lambda usage: usage.name)

    def _levels(self, name: str, unit: str) -> Iterator[Level]:
        on, uses = self.occupancy, self.occupancy.uses[name]
        moments = sorted(
            {min(max(t, self.hours.begin), self.hours.end) for _, s in uses for t in s}
        )
        for begin, end in pairwise(moments):
            present = {each for each, span in uses if span.begin <= begin < span.end}
            loads = (len(on.groups_on[d]) if unit == "group" else on.people_on[d] for d in present)
            if load := sum(loads):
                yield Level(Span(begin, end), load)

    @cached_property
    def hours(self) -> Span:
        """The span of the timeline, in minutes, rounded out to whole hours."""
        day, running = self.occupancy.day, self.occupancy.groups_on
        spans = [
            span for uses in self.occupancy.uses.values() for each, span in uses if running[each]
        ]
        routes = [route for route in day.routes if running[route.departure] and route.starts]
        spans += [span for route in routes for span in (route.held, route.tour)]
        timed = [span for span in spans if span.end < math.inf] or [Span(0, DAY)]
        begin, end = min(span.begin for span in timed), max(span.end for span in timed)
        return Span(60 * (begin // 60), 60 * math.ceil(max(end, begin + 60) / 60))

    @property
    def marks(self) -> list[tuple[float, str]]:
        """The axis's ticks, each as its place in per cent and its time."""
        begin, end = map(int, self.hours)
        step = 60 * math.ceil((end - begin) / 60 / _MOST_HOUR_MARKS)
        return [(self._across(m), clock_text(m)) for m in range(begin, end - step // 2, step)]

    def place(self, span: Span) -> str:
        """Where a span lies on a timeline, as CSS."""
        left, right = map(self._across, span)
        return f"left:{left}%;width:{round(right - left, 2)}%"

    def _across(self, minute: float) -> float:
        begin, end = self.hours
        return round(100 * (min(max(minute, begin), end) - begin) / (end - begin), 2)

    def _outing(self, group: Group) -> Outing:
        route = self.occupancy.day.departures[group.departure]
        return Outing(group, route, self.occupancy.people[group.id])
