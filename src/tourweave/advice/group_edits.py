"""Changing groups by hand: another guide or language, a merger, or a swap of two parties."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from tourweave.advice.hand_moves import fault_in, rearranged, with_tourists, worth
from tourweave.checking.checker import capacity_faults, members_of
from tourweave.messages.phrases import counted, group_name
from tourweave.model.plan import Group, Plan
from tourweave.model.roster import Departure, Guide, head_count
from tourweave.reasons.obstacles import shortage
from tourweave.reasons.occupancy import Occupancy


class Edit(NamedTuple):
    groups: tuple[Group, ...]  # as they would be; one with nobody in it is gone
    fault: str | None


class GroupEditor:
    def __init__(self, occupancy: Occupancy, locks: Collection[str]) -> None:
        self._occupancy, self._day, self._plan = occupancy, occupancy.day, occupancy.plan
        self._locks, self._groups = locks, {group.id: group for group in self._plan.groups}

    def with_guide(self, group: Group, guide: Guide, language: str | None = None) -> Edit:
        """A guide who is out at that time may hand their own group to this one's guide."""
        led = self._in_a_language(group, guide, language)
        edit, own = self.judged(led), self._day.guide_by_name.get(group.guide or "")
        clashes = self._clashes(guide, group, {group.id})
        if edit.fault and own and len(clashes) == 1 and not self._fault_in(led):
            traded = self.judged(led, self._in_a_language(clashes[0], own, None))
            return edit if traded.fault else traded
        return edit

    def with_language(self, group: Group, language: str) -> Edit:
        """With its own guide if they speak it, and else with one who is free."""
        edit = self.judged(group.model_copy(update={"language": language}))
        route = self._day.departures[group.departure]
        speakers = (g for g in self._occupancy.free_guides(route) if g.leads(route, language))
        if edit.fault and (guide := next(speakers, None)):
            return self.judged(group.model_copy(update={"language": language, "guide": guide.name}))
        return edit

    def merged(self, group: Group, into: Group) -> Edit:
        joined = with_tourists(into, (*into.tourists, *group.tourists))
        guide = self._day.guide_by_name.get(into.guide or "")
        edit = self.judged(self._in_a_language(joined, guide, None), with_tourists(group, ()))
        if self._is_any_locked(group.tourists):
            return edit._replace(fault="Some of them are locked.")
        return edit

    def swapped(self, tourist: str, other: str) -> Edit:
        """One of the two may be waiting."""
        ones, others = ([m.id for m in self._day.party_of[id]] for id in (tourist, other))
        homes = [
            next((group for group in self._plan.groups if id in group.tourists), None)
            for id in (tourist, other)
        ]
        if homes[0] is homes[1]:
            return Edit((), "They are in the same group." if homes[0] else "They both wait.")
        if self._is_any_locked((*ones, *others)):
            return Edit((), "One of them is locked.")
        return self.judged(
            *(
                with_tourists(home, [*(id for id in home.tourists if id not in leaving), *coming])
                for home, leaving, coming in ((homes[0], ones, others), (homes[1], others, ones))
                if home
            )
        )

    def judged(self, *groups: Group) -> Edit:
        return Edit(groups, next(self._faults(groups), None))

    def gain(self, edit: Edit) -> float:
        return sum(self._worth(new) - self._worth(self._groups[new.id]) for new in edit.groups)

    def after(self, edit: Edit) -> Plan:
        return rearranged(self._day, self._plan, edit.groups)

    def _faults(self, groups: Sequence[Group]) -> Iterator[str]:
        yield from (f"{group_name(g.id)} is locked." for g in groups if g.id in self._locks)
        running = [group for group in groups if group.tourists]
        yield from filter(None, map(self._fault_in, running))
        for group in running:
            guide = self._day.guide_by_name.get(group.guide or "")
            if guide and guide.name != self._groups[group.id].guide:
                yield from self._guide_faults(guide, group, {each.id for each in groups})
        more = Counter[Departure]()
        for group in groups:
            people = head_count(members_of(self._day, group))
            more[group.departure] += people - self._occupancy.people[group.id]
        for departure, people in (+more).items():
            row = self._occupancy.short_of(self._day.departures[departure], people=people)
            # What one departure gives up of a shared resource may be what the other takes.
            if row and (row.kind != "resource" or self._is_over_capacity(groups)):
                yield f"There is no room: {shortage(self._occupancy, row)}."

    def _is_over_capacity(self, groups: Sequence[Group]) -> bool:
        plan = rearranged(self._day, self._plan, groups)
        sizes = (head_count(members_of(self._day, group)) for group in plan.groups)
        return any(capacity_faults(self._day, plan, sizes))

    def _guide_faults(self, guide: Guide, group: Group, changed: set[str]) -> Iterator[str]:
        led = [each for each in self._occupancy.led_by[guide.name] if each.id not in changed]
        if guide.max_tours == 0:
            yield f"{guide.name} is off."
        for clash in self._clashes(guide, group, changed):
            yield f"{guide.name} leads {clash.where}."
        if len(led) == guide.max_tours:
            yield f"{guide.name} has their {counted(len(led), 'tour')} already."

    def _clashes(self, guide: Guide, group: Group, changed: set[str]) -> list[Group]:
        routes = self._day.departures
        return [
            each
            for each in self._occupancy.led_by[guide.name]
            if each.id not in changed
            if routes[each.departure].held.overlaps(routes[group.departure].held)
        ]

    def _in_a_language(self, group: Group, guide: Guide | None, wanted: str | None) -> Group:
        """The one wanted; or else its own, or failing that any that suits everyone."""
        route = self._day.departures[group.departure]
        offered = (guide.languages if guide else ()) or route.languages
        spoken = [wanted] if wanted else [group.language, *offered] if offered else [None]
        tried = [
            group.model_copy(update={"guide": guide and guide.name, "language": language})
            for language in spoken
        ]
        return next((each for each in tried if not self._fault_in(each)), tried[0])

    def _fault_in(self, group: Group) -> str | None:
        return fault_in(self._day, group, self._plan.settings)

    def _worth(self, group: Group) -> float:
        return worth(self._day, group, self._plan.settings)

    def _is_any_locked(self, ids: Collection[str]) -> bool:
        return any(id in self._locks for id in ids)
