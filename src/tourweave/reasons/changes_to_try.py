"""The changes to a day that might seat a waiting party. `remedies.py` tests them in turn."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from tourweave.checking.breaches import Rule
from tourweave.checking.rules import bars
from tourweave.messages.fields import field_name
from tourweave.messages.message import Message, msg, msgn, tr
from tourweave.messages.phrases import group_name, joined, language_name, listed
from tourweave.model.plan import Group
from tourweave.model.resources import Resource
from tourweave.model.roster import Day, Guide, Party, Route, Tourist, head_count
from tourweave.model.settings import Settings
from tourweave.model.times import clock_text, hours_between
from tourweave.reasons.obstacles import shared_languages
from tourweave.reasons.occupancy import Occupancy
from tourweave.rules.capacities import Capacity

# How much each change asks of the operator, where one place more or fewer in a limit is 1. They
# would sooner squeeze in two more people than find a guide, and sooner find a guide than go back
# to a guest or bend an age limit.
_A_GROUP, _A_GUIDE, _A_LANGUAGE, _A_WISH, _AN_AGE_LIMIT = 2.5, 2.6, 4.5, 5.5, 8.0
_A_LOCK = 0.5  # The operator set the lock, so lifting it comes before changing any limit.
_AN_HOUR, _A_VEHICLE = 0.8, 2.55  # Two hours' overtime come before one more guide, and three after.
_SMALL_RAISES = 4  # A limit is raised by 1 up to this, and then by all that the party needs.
_MOST_GUIDES = 3  # Overtime is tried for only so many guides, since each may take a solve.

# The sentence for each kind of remedy. Those with a comma follow a change that ends in an aside.
_SENTENCES: dict[str, Callable[[str], Message]] = {
    "limit": lambda c: msg("remedy.limit", "{change:capital} would seat them.", change=c),
    "capacity": lambda c: msg("remedy.capacity", "{change:capital} would seat them.", change=c),
    "unlock": lambda c: msg("remedy.unlock", "{change:capital} would seat them.", change=c),
    "overtime": lambda c: msg("remedy.overtime", "{change:capital} would seat them.", change=c),
    "guide": lambda c: msg("remedy.guide", "{change:capital} would seat them.", change=c),
    "language": lambda c: msg("remedy.language", "{change:capital} would seat them.", change=c),
    "wish": lambda c: msg("remedy.wish", "{change:capital} would seat them.", change=c),
    "unpin": lambda c: msg("remedy.unpin", "{change:capital}, would seat them.", change=c),
    "hours": lambda c: msg("remedy.hours", "{change:capital}, would seat them.", change=c),
    "several": lambda c: msg("remedy.several", "{change:capital}, would seat them.", change=c),
}

_Words = Callable[[], str]  # Hundreds of changes are listed for a party, and only one is worded.


class Remedy(NamedTuple):
    """A change to the day. Those of the smallest `size` are tried first."""

    size: float
    route: Route  # where the party is expected to go, with any changed limits
    kind: str = ""  # a key of `_SENTENCES`, or blank if nothing is changed yet
    words: _Words = str
    guide: Guide | None = None  # a new guide, or one with a longer day
    rewrite: Callable[[Tourist], Tourist] | None = None  # changes each member of the party
    more: Mapping[str, int] = {}  # the capacity to add, by resource
    unlocked: frozenset[str] = frozenset()

    @property
    def sentence(self) -> Message:
        return _SENTENCES[self.kind](self.words())

    def members(self, party: Party) -> Party:
        return tuple(map(self.rewrite, party)) if self.rewrite else party

    def applied_to(self, day: Day, party: Party) -> Day:
        changed = {member.id: member for member in self.members(party)}
        return replace(
            with_more_of(day, self.more),
            tourists=tuple(changed.get(tourist.id, tourist) for tourist in day.tourists),
            routes=tuple({**day.departures, self.route.departure: self.route}.values()),
            guides=self.guides(day),
        )

    def guides(self, day: Day) -> tuple[Guide, ...] | None:
        if self.guide is None:
            return day.guides
        return tuple({**day.guide_by_name, self.guide.name: self.guide}.values())


def with_more_of(day: Day, more: Mapping[str, int]) -> Day:
    """The day with the capacities of the named resources raised by these amounts."""
    raised = (replace(r, capacity=r.capacity + more.get(r.name, 0)) for r in day.resources)
    return replace(day, resources=tuple(raised))


class Changes:
    """Lists candidate remedies for the plan in `occupancy`."""

    def __init__(self, occupancy: Occupancy, settings: Settings) -> None:
        self._occupancy, self._day, self._settings = occupancy, occupancy.day, settings

    def options(self, party: Party, route: Route) -> Iterator[Remedy]:
        """The changes that might seat the party on this route. None has been tested yet."""
        changes = [
            *self._wider_limits(party, route),
            *self._more_groups(party, route),
            *self._fewer_wishes(party, route),
            *self._overtime(party, route),
            *(_unlocking(route, group) for group in self._occupancy.locked_against(party, route)),
        ]
        yield from changes
        # Each may also need more of a shared resource, either to join a group or to start one.
        size = head_count(party)
        lacks = (self._occupancy.shortages(route, groups=n, people=size) for n in (0, 1))
        for more in {str(each): each for each in map(_by_resource, lacks) if each}.values():
            for change in (Remedy(0, route), *changes):
                yield _with_more(change, more, self._day.resources)

    def _overtime(self, party: Party, route: Route) -> list[Remedy]:
        """For guides who suit the party, and whom only their shift or `max_tours` keeps away."""
        if not route.starts:
            return []
        spoken, found, tour = shared_languages(party), [], route.tour
        for guide in self._day.guides or ():
            tours = len(self._occupancy.led_by[guide.name])
            shift = hours_between(guide.earliest, guide.latest)
            changed, minutes = guide, 0.0
            if tour.begin < shift.begin:
                changed = replace(changed, earliest=route.start)
                minutes += shift.begin - tour.begin
            if tour.end > shift.end:
                changed = replace(changed, latest=clock_text(tour.end))
                minutes += tour.end - shift.end
            if tours and tours == guide.max_tours:  # A guide who may lead none is off.
                changed = replace(changed, max_tours=tours + 1)
                minutes += 60
            suits = (changed.leads(route, each) for each in spoken or guide.languages or (None,))
            if minutes and any(suits) and self._occupancy.is_free(changed, route):
                size, words = _AN_HOUR * (1 + minutes / 60), partial(_working_more, guide, changed)
                found.append(Remedy(size, route, "overtime", words, changed))
        return sorted(found, key=lambda remedy: remedy.size)[:_MOST_GUIDES]

    def _wider_limits(self, party: Party, route: Route) -> Iterator[Remedy]:
        size, taken = head_count(party), self._occupancy.people_on[route.departure]
        short = 0 if route.seats is None else max(0, taken + size - route.seats)
        for more in _steps(short):
            yield _limit(route, more, seats=(route.seats or 0) + more)
        for more in _steps(size):
            wider = route.max_size + more
            yield _limit(route, more, max_size=wider)
            if short:
                yield _limit(route, more + short, max_size=wider, seats=taken + size)
        if size > route.max_size:
            yield _limit(route, size - route.max_size, max_size=size)
        if not self._is_capped(route):
            for fewer in _steps(route.min_size - size):
                yield _limit(route, fewer, min_size=route.min_size - fewer)
        ages = [member.age for member in party if member.age is not None]
        if ages and min(ages) < (route.min_age or 0):
            yield _limit(route, _AN_AGE_LIMIT + (route.min_age or 0) - min(ages), min_age=min(ages))
        if ages and route.max_age is not None and max(ages) > route.max_age:
            yield _limit(route, _AN_AGE_LIMIT + max(ages) - route.max_age, max_age=max(ages))

    def _is_capped(self, route: Route) -> bool:
        return len(self._occupancy.groups_on[route.departure]) >= route.max_groups

    def _more_groups(self, party: Party, route: Route) -> Iterator[Remedy]:
        size, spoken = head_count(party), shared_languages(party) or ()
        bases = [Remedy(0, route)]
        if self._is_capped(route):
            wider: dict[str, Any] = {"max_groups": route.max_groups + 1}
            if size > route.max_size:
                wider["max_size"] = size
            bases.append(_limit(route, _A_GROUP + max(0, size - route.max_size), **wider))
            if (fewer := route.min_size - size) > 0:
                bases.append(_limit(route, _A_GROUP + fewer, **wider, min_size=size))
        yield from bases[1:]
        for base in bases:
            if spoken and route.languages and not set(spoken) & set(route.languages):
                base = _with_language(base, spoken[0])
                yield base
            if self._day.guides is not None:
                usable = [each for each in spoken if each in (base.route.languages or spoken)]
                guide = Guide(
                    name="\0new",
                    languages=tuple(usable[:1]),
                    routes=(route.name,),
                    max_tours=1 if self._day.is_timed else None,
                )
                added = Remedy(_A_GUIDE, base.route, "guide", partial(_hiring, guide, route), guide)
                yield _both(base, added)

    def _fewer_wishes(self, party: Party, route: Route) -> Iterator[Remedy]:
        name = route.name

        def giving_up(kind: str, words: _Words, **fields: Any) -> Remedy:
            def rewrite(member: Tourist) -> Tourist:
                # The wish is given up for this route alone, so the other routes are ruled out.
                others = (each for each, _ in self._day.departures if each != name)
                changed = replace(member, **fields)
                return replace(changed, exclude=(*changed.exclude, *others))

            return Remedy(_A_WISH, route, kind, words, rewrite=rewrite)

        broken = {bar.rule for member in party for bar in bars(member, route, self._settings)}
        if not broken and any(member.apart for member in party):
            yield giving_up(
                "wish", lambda: msg("wish.apart", "dropping their wish to be kept apart"), apart=()
            )
        if Rule.PIN in broken:
            yield giving_up(
                "unpin",
                lambda: msg("wish.pin", "unpinning them, so that they can take {to}", to=name),
                pin=None,
            )
        elif broken & {Rule.EXCLUDED, Rule.NOT_CHOSEN}:
            yield giving_up(
                "wish",
                lambda: msg("wish.route", "their accepting {route}", route=name),
                exclude=(),
                choices=(),
            )
        if Rule.OVER_BUDGET in broken:
            yield giving_up(
                "wish",
                lambda: msg("wish.price", "their accepting the price of {route}", route=name),
                budget=None,
            )
        if Rule.TOO_LONG in broken:
            yield giving_up(
                "wish",
                lambda: msg("wish.length", "their accepting the length of {route}", route=name),
                hours=None,
            )
        if any(rule.is_of_time for rule in broken):
            needed = (
                (Rule.OTHER_START, "start", route.start),
                (Rule.TOO_EARLY, "earliest", route.start),
                (Rule.TOO_LATE, "latest", clock_text(route.tour.end)),
            )
            times = {field: time for rule, field, time in needed if rule in broken}
            kind = "wish" if "start" in times else "hours"
            yield giving_up(kind, partial(_changing_times, route, times), **times)


def _by_resource(lacks: list[tuple[Capacity, int]]) -> dict[str, int]:
    """The largest shortage of each resource, over its moments."""
    by_size = sorted(lacks, key=lambda each: each[1])
    return {row.name: lack for row, lack in by_size if row.kind == "resource"}


def _steps(most: int) -> list[int]:
    return sorted({*range(1, min(most, _SMALL_RAISES) + 1), most}) if most > 0 else []


def _limit(route: Route, size: float, **limits: Any) -> Remedy:
    def words() -> str:
        changes = [
            msg(
                "limit.from-to",
                "{field} from {old} to {new}",
                field=field_name(field),
                old=getattr(route, field),
                new=new,
            )
            for field, new in limits.items()
        ]
        each = joined(changes, tr(" and ")) if changes[1:] else changes[0]
        return msg("limit.change", "changing {limits} on {route}", limits=each, route=route.label)

    return Remedy(size, replace(route, **limits), "limit", words)


def _unlocking(route: Route, group: Group) -> Remedy:
    def words() -> str:
        return msg("lock.lift", "unlocking {group}", group=group_name(group.id))

    return Remedy(_A_LOCK, route, "unlock", words, unlocked=frozenset([group.id]))


def _with_language(base: Remedy, language: str) -> Remedy:
    route = replace(base.route, languages=(*base.route.languages, language))

    def words() -> str:
        name = language_name(language)
        return msg("route.offer", "offering {route} in {language}", route=route.name, language=name)

    return _both(base, Remedy(_A_LANGUAGE, route, "language", words))


def _both(base: Remedy, added: Remedy) -> Remedy:
    """`added` must already hold the changes that `base` makes to the route."""

    def words() -> str:
        return msg("remedy.with", "{one}, with {other}", one=base.words(), other=added.words())

    if not base.kind:
        return added
    return added._replace(size=base.size + added.size, kind="several", words=words)


def _with_more(base: Remedy, more: Mapping[str, int], resources: tuple[Resource, ...]) -> Remedy:
    raised = [each for each in resources if each.name in more]

    def words() -> str:
        other = listed(
            msg(
                "resource.raise",
                "raising the capacity of {resource} from {old} to {new}",
                resource=each.name,
                old=each.capacity,
                new=each.capacity + more[each.name],
            )
            for each in raised
        )
        if not base.kind:
            return other
        return msg("remedy.and", "{one}, and {other}", one=base.words(), other=other)

    size = sum(more[each.name] * (_A_VEHICLE if each.per == "group" else 1) for each in raised)
    kind = "several" if base.kind else "capacity"
    return base._replace(size=base.size + size, kind=kind, words=words, more=more)


def _hiring(guide: Guide, route: Route) -> str:
    if not guide.languages:
        return msg("guide.hire", "one more guide for {route}", route=route.label)
    return msg(
        "guide.hire-speaker",
        "one more guide who speaks {language} for {route}",
        language=language_name(guide.languages[0]),
        route=route.label,
    )


def _working_more(guide: Guide, changed: Guide) -> str:
    asked = []
    if changed.earliest != guide.earliest:
        asked.append(msg("overtime.start", "start at {time}", time=changed.earliest))
    if changed.latest != guide.latest:
        asked.append(msg("overtime.end", "work until {time}", time=changed.latest))
    if (tours := changed.max_tours) and tours != guide.max_tours:
        asked.append(msgn("overtime.tours", "lead {n:,} tour", "lead {n:,} tours", tours))
    return msg("overtime.ask", "having {guide} {work}", guide=guide.name, work=listed(asked))


def _changing_times(route: Route, times: Mapping[str, str | None]) -> str:
    phrases = {
        "start": msg("wish.start", "taking {route} instead", route=route.label),
        "earliest": msg("wish.earliest", "being free from {time}", time=times.get("earliest")),
        "latest": msg("wish.latest", "staying until {time}", time=times.get("latest")),
    }
    asked = listed(phrases[field] for field in times)
    if "start" in times:
        return msg("wish.departure", "their {changes}", changes=asked)
    return msg("wish.hours", "their {changes}, for {route}", changes=asked, route=route.label)
