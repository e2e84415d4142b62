"""Who and what a day's plan has taken up."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from tourweave.checking.checker import members_of
from tourweave.checking.rules import follows
from tourweave.model.plan import Group, Plan
from tourweave.model.roster import Day, Departure, Guide, Party, Route, head_count
from tourweave.model.times import Span
from tourweave.rules.capacities import (
    Capacity,
    guide_capacities,
    resource_capacities,
    route_capacities,
    uses_of,
)


@dataclass(frozen=True)
class Occupancy:
    day: Day
    plan: Plan
    locks: frozenset[str] = frozenset()  # ids of tourists, and of groups, which take nobody new

    @cached_property
    def people(self) -> dict[str, int]:
        return {group.id: head_count(members_of(self.day, group)) for group in self.plan.groups}

    @cached_property
    def groups_on(self) -> dict[Departure, list[Group]]:
        groups: dict[Departure, list[Group]] = {each: [] for each in self.day.departures}
        for group in self.plan.groups:
            groups[group.departure].append(group)
        return groups

    @cached_property
    def people_on(self) -> Counter[Departure]:
        on = self.groups_on
        return Counter({each: sum(self.people[group.id] for group in on[each]) for each in on})

    @cached_property
    def led_by(self) -> dict[str, list[Group]]:
        """Each guide's groups, in order of time."""
        led: dict[str, list[Group]] = {guide.name: [] for guide in self.day.guides or ()}
        for group in sorted(self.plan.groups, key=lambda group: group.start or ""):
            if group.guide:
                led.setdefault(group.guide, []).append(group)
        return led

    @cached_property
    def uses(self) -> dict[str, list[tuple[Departure, Span]]]:
        return uses_of(self.day)

    @cached_property
    def _shared(self) -> list[Capacity]:
        return resource_capacities(self.day)

    def left(self, row: Capacity) -> int:
        if row.is_per_head:
            return row.most - sum(self.people_on[each] for each in row.departures)
        return row.most - sum(len(self.groups_on[each]) for each in row.departures)

    def shortages(
        self, route: Route, *, groups: int = 0, people: int = 0
    ) -> list[tuple[Capacity, int]]:
        """The rows that have no room for so many more on the route, which may be changed; and
        what each lacks."""
        shared = (row for row in self._shared if route.departure in row.departures)
        lacks = (
            (row, (people if row.is_per_head else groups) - self.left(row))
            for row in (*route_capacities(route), *shared)
        )
        return [(row, lack) for row, lack in lacks if lack > 0]

    def short_of(
        self, route: Route, *, groups: int = 0, people: int = 0, more: Mapping[str, int] = {}
    ) -> Capacity | None:
        """The first such row, even with `more` of some resources."""
        for row, lack in self.shortages(route, groups=groups, people=people):
            if row.kind != "resource" or lack > more.get(row.name, 0):
                return row
        return None

    def frees_up(self, row: Capacity) -> float:
        """When the first of a resource's row comes back. It is infinite if none does."""
        ends = (
            span.end
            for departure, span in self.uses[row.name]
            if self.groups_on[departure] and span.begin <= row.moment < span.end
        )
        return min(ends, default=float("inf"))

    def is_free(self, guide: Guide, route: Route) -> bool:
        """Whether one more group on this route fits in the guide's day."""
        led = [self.day.departures[group.departure] for group in self.led_by.get(guide.name, ())]
        if len(led) == guide.max_tours:
            return False
        if not (led and self.day.is_timed):
            return not led
        return all(
            sum(each.departure in row.departures for each in (*led, route)) <= row.most
            for row in guide_capacities(guide, (*led, route))
        )

    def free_guides(self, route: Route) -> list[Guide]:
        asked = route.departure, route.held
        if asked not in self._free:
            self._free[asked] = [
                each for each in self.day.guides or () if self.is_free(each, route)
            ]
        return self._free[asked]

    @cached_property
    def _free(self) -> dict[tuple[Departure, Span], list[Guide]]:
        return {}

    def groups_for(self, party: Party, route: Route) -> list[Group]:
        """The route's groups in a language that the party follows, emptiest first."""
        groups = self._emptiest_first[route.departure]
        spoken = {group.language for group in groups}
        followed = {each for each in spoken if all(follows(member, each) for member in party)}
        return [group for group in groups if group.language in followed]

    @cached_property
    def _emptiest_first(self) -> dict[Departure, list[Group]]:
        on = self.groups_on
        return {each: sorted(on[each], key=lambda group: self.people[group.id]) for each in on}

    def locked_against(self, party: Party, route: Route) -> list[Group]:
        """The route's groups that would take the party if they were not locked."""
        if not self.locks or self.short_of(route, people=head_count(party)):
            return []
        room = route.max_size - head_count(party)
        return [
            group
            for group in self.groups_for(party, route)
            if group.id in self.locks and self.people[group.id] <= room
            if not self.is_kept_from(party, group)
        ]

    def is_kept_from(self, party: Party, group: Group) -> bool:
        ids, present = {member.id for member in party}, set(group.tourists)
        return any(present.intersection(member.apart) for member in party) or any(
            ids.intersection(member.apart) for member in members_of(self.day, group)
        )
