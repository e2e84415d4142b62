"""Moving one party by hand: what each move would gain, or the rule that it would break."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from tourweave.checking.breaches import Rule
from tourweave.checking.checker import members_of
from tourweave.checking.rules import group_faults, limit_faults
from tourweave.checking.score import group_satisfaction
from tourweave.messages.message import Message, msg
from tourweave.messages.phrases import group_name
from tourweave.model.plan import Group, Plan, Unplaced, fresh_ids
from tourweave.model.roster import Day, Route, head_count
from tourweave.model.settings import Settings
from tourweave.reasons.obstacles import closed_because, languages_open, shortage
from tourweave.reasons.occupancy import Occupancy
from tourweave.rules.capacities import Capacity


class Move(NamedTuple):
    """A move to a group, which may be new, or to the waiting list if `group` is None."""

    group: Group | None  # as it would be afterwards
    is_new: bool
    gain: float | None  # in points; None if it breaks a rule
    fault: str | None


class Mover:
    """Judges the moves of one tourist's party. `locks` are ids of tourists and groups."""

    def __init__(self, day: Day, plan: Plan, tourist: str, locks: Collection[str]) -> None:
        self._day, self._plan, self._locks = day, plan, locks
        self._party = day.party_of[tourist]
        self._ids = tuple(member.id for member in self._party)
        self._home = next((group for group in plan.groups if tourist in group.tourists), None)
        self._left = self._home and with_tourists(
            self._home, [i for i in self._home.tourists if i not in self._ids]
        )
        self._loss = self._score(self._home) - self._score(self._left)
        self._stuck = self._cannot_leave()
        others = (self._left if group is self._home else group for group in plan.groups)
        groups = tuple(group for group in others if group and group.tourists)
        self._without = Occupancy(day, plan.model_copy(update={"groups": groups}))

    @cached_property
    def _new_id(self) -> str:
        return next(fresh_ids(self._day.date, self._plan.groups))

    def options(self) -> Iterator[Move]:
        """To each other group, to a new group wherever one may run, and to the waiting list."""
        for group in self._plan.groups:
            if group is not self._home:
                yield self.to_group(group)
        for route in self._day.routes:
            is_own = (
                self._left and not self._left.tourists and self._left.departure == route.departure
            )
            if not is_own and len(self._without.groups_on[route.departure]) < route.max_groups:
                yield self.to_new_group(route)
        if self._home:
            yield self.to_waiting_list()

    def to_waiting_list(self) -> Move:
        return Move(None, False, None if self._stuck else -self._loss, self._stuck)

    def to_group(self, group: Group) -> Move:
        joined = with_tourists(group, [*group.tourists, *self._ids])
        fault = locked_fault(group) if group.id in self._locks else None
        if group is self._home:
            name = group_name(group.id)
            fault = msg("move.same-group", "They are already in {group}.", group=name)
        return self._judged(joined, group, fault)

    def to_new_group(self, route: Route) -> Move:
        day = self._day
        group = Group(
            id=self._new_id,
            route=route.name,
            date=day.date,
            start=route.start,
            tourists=self._ids,
        )
        if closed := closed_because(day, self._party, route, self._plan.settings):
            return Move(group, True, None, closed.objection())
        if row := self._without.short_of(route, groups=1):
            return Move(group, True, None, no_room_fault(self._without, row))
        spoken = languages_open(day, self._party, route)
        if day.guides is None:
            return self._judged(group.model_copy(update={"language": spoken[0]}), None, None)
        free = sorted(
            self._without.free_guides(route),
            key=lambda guide: self._home is not None and guide.name == self._home.guide,
        )
        for language in spoken:
            if guide := next((guide for guide in free if guide.leads(route, language)), None):
                ruled = language if guide.languages or route.languages else None
                staffed = group.model_copy(update={"language": ruled, "guide": guide.name})
                return self._judged(staffed, None, None)
        return Move(group, True, None, msg("move.no-guide", "No guide is free to lead it."))

    def after(self, move: Move) -> Plan:
        """The plan once the move is made, without a score or bounds."""
        return rearranged(self._day, self._plan, [g for g in (self._left, move.group) if g])

    def _judged(self, after: Group, before: Group | None, fault: str | None) -> Move:
        route = self._day.departures[after.departure]
        fault = self._stuck or fault or fault_in(self._day, after, self._plan.settings)
        if not fault and (row := self._without.short_of(route, people=head_count(self._party))):
            fault = no_room_fault(self._without, row)
        gain = None if fault else self._score(after) - self._score(before) - self._loss
        return Move(after, before is None, gain, fault)

    def _cannot_leave(self) -> str | None:
        if any(id in self._locks for id in self._ids):
            return msg("move.party-locked", "They are locked.")
        if self._left is None:
            return None
        if self._left.id in self._locks:
            return locked_fault(self._left)
        rest, name = members_of(self._day, self._left), group_name(self._left.id)
        route = self._day.departures[self._left.departure]
        for breach in limit_faults(rest, route, self._plan.settings) if rest else ():
            if breach.rule is Rule.TOO_FEW:
                return msg(
                    "move.leaves-too-few",
                    "{group} would be left with {n}, and needs at least {least}.",
                    group=name,
                    n=head_count(rest),
                    least=route.min_size,
                )
            if breach.rule.is_mendable:
                why = breach.supposed()
                return msg("move.needed", "{group} needs them: {breach}.", group=name, breach=why)
        return None

    def _score(self, group: Group | None) -> float:
        return score_of(self._day, group, self._plan.settings) if group else 0.0


def rearranged(day: Day, plan: Plan, changed: Sequence[Group]) -> Plan:
    """The plan with these groups added or replaced, unscored. Whoever loses a seat waits."""
    groups = {group.id: group for group in plan.groups}
    seated = {id for group in changed for id in group.tourists}
    were = [id for group in changed if group.id in groups for id in groups[group.id].tourists]
    groups |= {group.id: group for group in changed}
    waiting = [entry for entry in plan.unplaced if entry.tourist not in seated]
    waiting += [Unplaced(tourist=id, date=day.date) for id in were if id not in seated]
    return Plan(
        groups=tuple(group for group in groups.values() if group.tourists),
        unplaced=tuple(waiting),
        seed=plan.seed,
        settings=plan.settings,
    )


def fault_in(day: Day, group: Group, settings: Settings) -> str | None:
    """The objection to the first rule that a proposed group breaks, if there is one."""
    route, guide = day.departures[group.departure], day.guide_by_name.get(group.guide or "")
    faults = group_faults(members_of(day, group), route, group.language, guide, settings)
    return next((breach.objection() for breach in faults), None)


def locked_fault(group: Group) -> Message:
    return msg("move.group-locked", "{group} is locked.", group=group_name(group.id))


def no_room_fault(occupancy: Occupancy, row: Capacity) -> Message:
    return msg("move.no-room", "There is no room: {why}.", why=shortage(occupancy, row))


def score_of(day: Day, group: Group, settings: Settings) -> float:
    members, route = members_of(day, group), day.departures[group.departure]
    return group_satisfaction(members, route, settings) if members else 0.0


def with_tourists(group: Group, tourists: Iterable[str]) -> Group:
    return group.model_copy(update={"tourists": tuple(tourists)})
