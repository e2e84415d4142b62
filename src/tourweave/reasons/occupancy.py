"""What a day's plan uses of its routes, guides and resources, and what is left."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property

from tourweave.checking.breaches import Breach
from tourweave.checking.checker import members_of
from tourweave.checking.rules import follows, group_faults
from tourweave.model.plan import Group, Plan
from tourweave.model.roster import Day, Departure, Guide, Party, Route, Tourist, head_count
from tourweave.model.times import Span
from tourweave.rules.capacities import (
    Capacity,
    guide_capacities,
    route_capacities,
    shared_capacities,
    uses_of,
)


@dataclass(frozen=True)
class Occupancy:
    """An index of a valid plan for one day. A locked group takes nobody new."""

    day: Day
    plan: Plan
    locks: frozenset[str] = frozenset()  # ids of tourists and groups

    @cached_property
    def _members(self) -> dict[str, list[Tourist]]:
        return {group.id: members_of(self.day, group) for group in self.plan.groups}

    @cached_property
    def people(self) -> dict[str, int]:
        """The head count of each group, by its id."""
        return {id: head_count(members) for id, members in self._members.items()}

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
        return shared_capacities(self.day, self.plan.settings)

    def route_of(self, group: Group) -> Route:
        return self.day.departures[group.departure]

    def left(self, row: Capacity) -> int:
        """The people or groups for which the row still has room."""
        if row.is_per_head:
            return row.most - sum(self.people_on[each] for each in row.departures)
        return row.most - sum(len(self.groups_on[each]) for each in row.departures)

    def shortages(
        self, route: Route, *, groups: int = 0, people: int = 0
    ) -> list[tuple[Capacity, int]]:
        """Each row that has no room for so many more on the route, with what it lacks.

        The route's limits may differ from those in the day.
        """
        shared = (row for row in self._shared if route.departure in row.departures)
        lacks = (
            (row, (people if row.is_per_head else groups) - self.left(row))
            for row in (*route_capacities(route), *shared)
        )
        return [(row, lack) for row, lack in lacks if lack > 0]

    def short_of(
        self, route: Route, *, groups: int = 0, people: int = 0, more: Mapping[str, int] = {}
    ) -> Capacity | None:
        """The first row that lacks room, even once resources are raised by `more`."""
        for row, lack in self.shortages(route, groups=groups, people=people):
            if row.kind != "resource" or lack > more.get(row.name, 0):
                return row
        return None

    def frees_up(self, row: Capacity) -> float:
        """The minute at which the first user of a resource's row is done, or infinity."""
        ends = (
            span.end
            for departure, span in self.uses[row.name]
            if self.groups_on[departure] and span.begin <= row.moment < span.end
        )
        return min(ends, default=float("inf"))

    def groups_of(self, guide: Guide, without: Collection[str] = ()) -> list[Group]:
        """The guide's groups in order of time, less those whose ids are in `without`."""
        return [group for group in self.led_by.get(guide.name, ()) if group.id not in without]

    def clashes(self, guide: Guide, route: Route, without: Collection[str] = ()) -> list[Group]:
        """Those of the guide's groups that are out at the same time as this departure."""
        led = self.groups_of(guide, without)
        return [group for group in led if self.route_of(group).held.overlaps(route.held)]

    def is_free(self, guide: Guide, route: Route, without: Collection[str] = ()) -> bool:
        """Whether one more group on this departure fits beside the guide's other groups."""
        led = list(map(self.route_of, self.groups_of(guide, without)))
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
        asked = route.departure, frozenset(member.languages for member in party)
        if asked not in self._followed:
            groups = self.groups_on[route.departure]
            spoken = {group.language for group in groups}
            followed = {each for each in spoken if all(follows(member, each) for member in party)}
            self._followed[asked] = sorted(
                (group for group in groups if group.language in followed),
                key=lambda group: self.people[group.id],
            )
        return self._followed[asked]

    @cached_property
    def _followed(self) -> dict[Hashable, list[Group]]:
        return {}

    def breach_on_joining(self, party: Party, group: Group) -> Breach | None:
        """The first rule that the group would break if the party joined it."""
        members, route = [*self._members[group.id], *party], self.route_of(group)
        guide = self.day.guide_by_name.get(group.guide or "")
        return next(group_faults(members, route, group.language, guide, self.plan.settings), None)

    def locked_against(self, party: Party, route: Route) -> list[Group]:
        """The route's groups that would take the party if they were not locked."""
        if not self.locks or self.short_of(route, people=head_count(party)):
            return []
        locked = (group for group in self.groups_for(party, route) if group.id in self.locks)
        return [group for group in locked if not self.breach_on_joining(party, group)]
