"""Changes to a day that might seat a waiting party, each with how big it feels."""

from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from tourweave.checking.rules import bars
from tourweave.messages.phrases import capitalised, counted, group_name, language_name, listed
from tourweave.model.breaches import Rule
from tourweave.model.roster import Day, Guide, Party, Route, Tourist, head_count
from tourweave.model.settings import Settings
from tourweave.model.times import clock_text, hours_between
from tourweave.reasons.obstacles import shared_languages
from tourweave.reasons.occupancy import Occupancy
from tourweave.rules.capacities import Capacity

# A place more or fewer in a limit is 1. An operator would sooner squeeze in two more than find a
# guide, and sooner do that than go back to a guest or bend an age limit.
_A_GROUP, _A_GUIDE, _A_LANGUAGE, _A_WISH, _AN_AGE_LIMIT = 2.5, 2.6, 4.5, 5.5, 8.0
_A_LOCK = 0.5  # It is the operator's own doing, so it goes before any limit.
_AN_HOUR, _A_VEHICLE = 0.8, 2.55  # Two hours' overtime come before one more guide, and three after.
_SMALL_RAISES = 4  # Beyond these raises of a limit, only the whole one is worth a solve.
_MOST_GUIDES = 3  # whose day is lengthened for one party, since each may take a solve


class Remedy(NamedTuple):
    size: float
    text: str
    route: Route  # as changed; where the party is expected to go
    guide: Guide | None = None  # one more, or one as changed
    rewrite: Callable[[Tourist], Tourist] | None = None  # for the party's members
    more: Mapping[str, int] = {}  # of some resources
    unlocked: frozenset[str] = frozenset()

    @property
    def sentence(self) -> str:
        return f"{capitalised(self.text)} would seat them."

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
    raised = (replace(r, capacity=r.capacity + more.get(r.name, 0)) for r in day.resources)
    return replace(day, resources=tuple(raised))


class Changes:
    def __init__(self, occupancy: Occupancy, settings: Settings) -> None:
        self._occupancy, self._day, self._settings = occupancy, occupancy.day, settings

    def options(self, party: Party, route: Route) -> Iterator[Remedy]:
        size, kinds = head_count(party), (self._wider_limits, self._more_groups, self._fewer_wishes)
        changes = [each for kind in kinds for each in kind(party, route)]
        changes += (*self._longer_days(party, route), *self._fewer_locks(party, route))
        yield from changes
        # Any of them may also need more of what the route shares, for a new group or without.
        lacks = (self._occupancy.shortages(route, groups=n, people=size) for n in (0, 1))
        for more in {str(each): each for each in map(_of_resources, lacks) if each}.values():
            for change in (Remedy(0, "", route), *changes):
                yield self._with_more(change, more)

    def _with_more(self, change: Remedy, more: Mapping[str, int]) -> Remedy:
        raised = [each for each in self._day.resources if each.name in more]
        text = listed(
            f"raising the capacity of {each.name} from {each.capacity} to "
            f"{each.capacity + more[each.name]}"
            for each in raised
        )
        size = sum(more[each.name] * (_A_VEHICLE if each.per == "group" else 1) for each in raised)
        text = f"{change.text.rstrip(',')}, and {text}," if change.text else text
        return change._replace(size=change.size + size, text=text, more=more)

    def _fewer_locks(self, party: Party, route: Route) -> Iterator[Remedy]:
        for group in self._occupancy.locked_against(party, route):
            text = f"unlocking {group_name(group.id)}"
            yield Remedy(_A_LOCK, text, route, unlocked=frozenset([group.id]))

    def _longer_days(self, party: Party, route: Route) -> Iterator[Remedy]:
        """For guides who would suit the party, and be free but for their hours or their tours."""
        if not route.starts:
            return
        spoken, found = shared_languages(party), []
        for guide in self._day.guides or ():
            tours, shift = (
                len(self._occupancy.led_by[guide.name]),
                hours_between(guide.earliest, guide.latest),
            )
            changed, words, hours = guide, [], 0.0
            if route.tour.begin < shift.begin:
                changed, hours = (
                    replace(changed, earliest=route.start),
                    shift.begin - route.tour.begin,
                )
                words.append(f"start at {changed.earliest}")
            if route.tour.end > shift.end:
                changed = replace(changed, latest=clock_text(route.tour.end))
                hours += route.tour.end - shift.end
                words.append(f"work until {changed.latest}")
            if tours and tours == guide.max_tours:  # A guide who may lead none is off.
                changed, hours = replace(changed, max_tours=tours + 1), hours + 60
                words.append(f"lead {counted(tours + 1, 'tour')}")
            suits = any(changed.leads(route, each) for each in spoken or guide.languages or (None,))
            if words and suits and self._occupancy.is_free(changed, route):
                text = f"having {guide.name} {listed(words)}"
                found.append(Remedy(_AN_HOUR * (1 + hours / 60), text, route, changed))
        yield from sorted(found, key=lambda remedy: remedy.size)[:_MOST_GUIDES]

    def _wider_limits(self, party: Party, route: Route) -> Iterator[Remedy]:
        size, taken = head_count(party), self._occupancy.people_on[route.departure]
        short = 0 if route.seats is None else max(0, taken + size - route.seats)
        for more in _steps(short):
            yield _limit(route, more, seats=(route.seats or 0) + more)
        for more in _steps(size):
            yield _limit(route, more, max_size=route.max_size + more)
            if short:
                yield _limit(
                    route, more + short, max_size=route.max_size + more, seats=taken + size
                )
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
        bases = [Remedy(0, "", route)]
        if self._is_capped(route):
            wider: dict[str, Any] = {"max_groups": route.max_groups + 1}
            if size > route.max_size:
                wider["max_size"] = size
            bases.append(_limit(route, _A_GROUP + max(0, size - route.max_size), **wider))
            if size < route.min_size:
                bases.append(
                    _limit(route, _A_GROUP + route.min_size - size, **wider, min_size=size)
                )
        yield from bases[1:]
        for base in bases:
            if spoken and route.languages and not set(spoken) & set(route.languages):
                text = f"offering {route.name} in {language_name(spoken[0])}"
                offered = replace(base.route, languages=(*route.languages, spoken[0]))
                base = Remedy(base.size + _A_LANGUAGE, _both(base.text, text), offered)
                yield base
            if self._day.guides is not None:
                offered_in = base.route.languages
                usable = [each for each in spoken if each in (offered_in or spoken)][:1]
                skill = f" who speaks {language_name(usable[0])}" if usable else ""
                guide = Guide(name="\0new", languages=tuple(usable), routes=(route.name,))
                guide = replace(guide, max_tours=1) if self._day.is_timed else guide
                text = _both(base.text, f"one more guide{skill} for {route.label}")
                yield Remedy(base.size + _A_GUIDE, text, base.route, guide)

    def _fewer_wishes(self, party: Party, route: Route) -> Iterator[Remedy]:
        """Each gives up a wish for this route alone, so the party is held to it."""
        name = route.name

        def giving_up(text: str, **blank: Any) -> Remedy:
            def rewrite(member: Tourist) -> Tourist:
                others = (each for each, _ in self._day.departures if each != name)
                changed = replace(member, **blank)
                return replace(changed, exclude=(*changed.exclude, *others))

            return Remedy(_A_WISH, text, route, rewrite=rewrite)

        broken = {bar.rule for member in party for bar in bars(member, route, self._settings)}
        if not broken and any(member.apart for member in party):
            yield giving_up("dropping their wish to be kept apart", apart=())
        if Rule.PIN in broken:
            yield giving_up(f"unpinning them, so that they can take {name},", pin=None)
        elif broken & {Rule.EXCLUDED, Rule.NOT_CHOSEN}:
            yield giving_up(f"their accepting {name}", exclude=(), choices=())
        if Rule.OVER_BUDGET in broken:
            yield giving_up(f"their accepting the price of {name}", budget=None)
        if Rule.TOO_LONG in broken:
            yield giving_up(f"their accepting the length of {name}", hours=None)
        if any(rule.is_of_time for rule in broken):
            end = clock_text(route.tour.end)
            wishes: dict[Rule, tuple[str, dict[str, Any]]] = {
                Rule.OTHER_START: (f"taking {route.label} instead", {"start": route.start}),
                Rule.TOO_EARLY: (f"being free from {route.start}", {"earliest": route.start}),
                Rule.TOO_LATE: (f"staying until {end}", {"latest": end}),
            }
            words, changes = zip(*(wishes[rule] for rule in wishes if rule in broken), strict=True)
            on = "" if Rule.OTHER_START in broken else f", for {route.label},"
            yield giving_up(f"their {listed(words)}{on}", **ChainMap(*changes))


def _of_resources(lacks: list[tuple[Capacity, int]]) -> dict[str, int]:
    by_size = sorted(lacks, key=lambda each: each[1])
    return {row.name: lack for row, lack in by_size if row.kind == "resource"}


def _steps(most: int) -> list[int]:
    return sorted({*range(1, min(most, _SMALL_RAISES) + 1), most}) if most > 0 else []


def _limit(route: Route, size: float, **limits: Any) -> Remedy:
    changes = " and ".join(
        f"{name} from {getattr(route, name)} to {n}" for name, n in limits.items()
    )
    return Remedy(size, f"changing {changes} on {route.label}", replace(route, **limits))


def _both(one: str, other: str) -> str:
    return f"{one.rstrip(',')}, with {other}," if one else other
