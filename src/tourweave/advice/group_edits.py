"""Changing groups by hand: another guide or language, a merger, or a swap of two parties."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from tourweave.advice.hand_moves import (
    fault_in,
    locked_fault,
    no_room_fault,
    rearranged,
    score_of,
    with_tourists,
)
from tourweave.checking.checker import capacity_faults, members_of
from tourweave.messages.message import msg
from tourweave.model.plan import Group, Plan
from tourweave.model.roster import Departure, Guide, head_count
from tourweave.reasons.obstacles import busy_because
from tourweave.reasons.occupancy import Occupancy


class Edit(NamedTuple):
    """A proposed change, and the objection to it if it breaks a rule."""

    groups: tuple[Group, ...]  # as they would be afterwards. An empty group is removed.
    fault: str | None


class GroupEditor:
    """Proposes and judges edits to a plan's groups. `locks` are ids of tourists and groups."""

    def __init__(self, occupancy: Occupancy, locks: Collection[str]) -> None:
        self._occupancy, self._day, self._plan = occupancy, occupancy.day, occupancy.plan
        self._locks, self._groups = locks, {group.id: group for group in self._plan.groups}

    def with_guide(self, group: Group, guide: Guide, language: str | None = None) -> Edit:
        """Give the group this guide. If they are out at that time, the two guides trade groups."""
        led = self._in_a_language(group, guide, language)
        edit, own = self.judged(led), self._day.guide_by_name.get(group.guide or "")
        clashes = self._occupancy.clashes(guide, self._occupancy.route_of(group), {group.id})
        if edit.fault and own and len(clashes) == 1 and not self._fault_in(led):
            traded = self.judged(led, self._in_a_language(clashes[0], own, None))
            return edit if traded.fault else traded
        return edit

    def with_language(self, group: Group, language: str) -> Edit:
        """Change the group's language, and its guide too if they do not speak it."""
        edit = self.judged(group.model_copy(update={"language": language}))
        route = self._occupancy.route_of(group)
        speakers = (g for g in self._occupancy.free_guides(route) if g.leads(route, language))
        if edit.fault and (guide := next(speakers, None)):
            return self.judged(group.model_copy(update={"language": language, "guide": guide.name}))
        return edit

    def merged(self, group: Group, into: Group) -> Edit:
        joined = with_tourists(into, (*into.tourists, *group.tourists))
        guide = self._day.guide_by_name.get(into.guide or "")
        edit = self.judged(self._in_a_language(joined, guide, None), with_tourists(group, ()))
        if self._is_any_locked(group.tourists):
            return edit._replace(fault=msg("merge.locked", "Some of them are locked."))
        return edit

    def swapped(self, tourist: str, other: str) -> Edit:
        """Exchange the places of two tourists' parties. One of them may be waiting."""
        ones, others = ([m.id for m in self._day.party_of[id]] for id in (tourist, other))
        homes = [
            next((group for group in self._plan.groups if id in group.tourists), None)
            for id in (tourist, other)
        ]
        if not any(homes):
            return Edit((), msg("swap.both-wait", "They both wait."))
        if homes[0] is homes[1]:
            return Edit((), msg("swap.same-group", "They are in the same group."))
        if self._is_any_locked((*ones, *others)):
            return Edit((), msg("swap.locked", "One of them is locked."))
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
        """The rise in the plan's score, in points."""
        score = partial(score_of, self._day, settings=self._plan.settings)
        return sum(score(new) - score(self._groups[new.id]) for new in edit.groups)

    def after(self, edit: Edit) -> Plan:
        return rearranged(self._day, self._plan, edit.groups)

    def _faults(self, groups: Sequence[Group]) -> Iterator[str]:
        yield from (locked_fault(group) for group in groups if group.id in self._locks)
        running = [group for group in groups if group.tourists]
        yield from filter(None, map(self._fault_in, running))
        occupancy, changed = self._occupancy, {group.id for group in groups}
        for group in running:
            guide, route = self._day.guide_by_name.get(group.guide or ""), occupancy.route_of(group)
            is_new = group.guide != self._groups[group.id].guide
            if guide and is_new and not occupancy.is_free(guide, route, changed):
                why = busy_because(occupancy, guide, route, changed)
                yield msg("move.guide-busy", "{why}.", why=why)
        more = Counter[Departure]()
        for group in groups:
            people = head_count(members_of(self._day, group))
            more[group.departure] += people - self._occupancy.people[group.id]
        for departure, people in (+more).items():
            row = self._occupancy.short_of(self._day.departures[departure], people=people)
            # What one departure gives up of a shared resource may be what the other takes.
            if row and (row.kind == "seats" or self._is_over_capacity(groups)):
                yield no_room_fault(occupancy, row)

    def _is_over_capacity(self, groups: Sequence[Group]) -> bool:
        plan = rearranged(self._day, self._plan, groups)
        sizes = (head_count(members_of(self._day, group)) for group in plan.groups)
        return any(capacity_faults(self._day, plan, sizes, plan.settings))

    def _in_a_language(self, group: Group, guide: Guide | None, wanted: str | None) -> Group:
        """The group with this guide, in the language wanted, or its own, or any that suits all."""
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

    def _is_any_locked(self, ids: Collection[str]) -> bool:
        return any(id in self._locks for id in ids)
