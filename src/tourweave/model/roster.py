"""Tourists, routes and guides. `None` or an empty tuple always means "not stated"."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple, Protocol

from tourweave.messages.message import tr
from tourweave.model.derived_ids import name_in
from tourweave.model.doubts import Doubt
from tourweave.model.resources import Resource, Stop
from tourweave.model.times import WHOLE_DAY, Span, hours_between, minute_of

Date = datetime.date | None
Departure = tuple[str, str | None]  # a route's name, and its start if it has any


@dataclass(frozen=True, slots=True, kw_only=True)
class Tourist:
    """One row of the tourists' table: `count` people who travel together.

    Attributes:
        id: Unique within a date.
        age: In years. If the row only says that it includes a child, `youngest` is the most that
            this child's age can be, and `children` is how many there are.
        budget: For each person, in the currency of the routes' prices.
        hours: The duration that they would like.
        party: Rows with the same label on one date are never split.
        languages: The ISO codes of those that they can follow.
        choices: Routes, best first. If some are equally good, `ranks` has the rank of each.
        pin: The route that they must take. `exclude` are those that they must not take.
        apart: The ids of those who must be in other groups.
        friends: The ids of those whom they would like to be with. A mutual wish makes one party.
        start: The booked start, as "HH:MM". The tour must lie between `earliest` and `latest`.
        cells: The whole row as typed, by header. `extra` are the cells that planning ignores.
        origin: The file and row, which stay the same however the columns are read.
    """

    id: str
    name: str | None = None
    age: int | None = None
    youngest: int | None = None
    budget: float | None = None
    hours: float | None = None
    party: str | None = None
    count: int = 1
    languages: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    ranks: tuple[int, ...] = ()
    pin: str | None = None
    exclude: tuple[str, ...] = ()
    apart: tuple[str, ...] = ()
    friends: tuple[str, ...] = ()
    date: Date = None
    booked: datetime.datetime | None = None
    start: str | None = None
    earliest: str | None = None
    latest: str | None = None
    children: int = field(default=0, compare=False, repr=False)
    extra: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    cells: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    origin: str = field(default="", compare=False, repr=False)

    def rank_of(self, route: str) -> int | None:
        """1 for a first choice, and None for a route that they did not list."""
        if route not in self.choices:
            return None
        position = self.choices.index(route)
        return self.ranks[position] if self.ranks else position + 1

    @property
    def label(self) -> str:
        """What messages call this tourist."""
        if not self.name:
            return self.id
        known_as = name_in(self.id) or self.id
        return self.name if known_as == self.name else f"{self.name} ({known_as})"

    @property
    def aliases(self) -> tuple[str, ...]:
        """What an operator may call this tourist."""
        return tuple(filter(None, (self.id, self.name, name_in(self.id))))


@dataclass(frozen=True, slots=True, kw_only=True)
class Route:
    """One row of the routes' table. Without a date, it runs on every date.

    `price` is for each person, `hours` is the duration, ages are in years and `group_penalty` is in
    points. `min_size` and `max_size` count the people in one group. `max_groups` and `seats` hold
    for each of its `starts`, which are "HH:MM". A group holds its guide and the resources in
    `needs` until `turnaround` minutes after the end.
    """

    name: str
    max_groups: int
    max_size: int
    min_size: int = 1
    price: float | None = None
    hours: float | None = None
    seats: int | None = None
    min_age: int | None = None
    max_age: int | None = None
    languages: tuple[str, ...] = ()
    group_penalty: float = 0.0
    starts: tuple[str, ...] = ()
    turnaround: int = 0
    needs: tuple[str, ...] = ()
    date: Date = None
    extra: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    @property
    def capacity(self) -> int:
        """The most people that the route can take over all its groups."""
        places = self.max_groups * self.max_size
        return places if self.seats is None else min(places, self.seats)

    @property
    def start(self) -> str | None:
        """The only start of a `Day`'s route. The properties below are for such routes too."""
        return self.starts[0] if self.starts else None

    @property
    def departure(self) -> Departure:
        return self.name, self.start

    @property
    def label(self) -> str:
        return departure_name(*self.departure)

    @property
    def tour(self) -> Span:
        begin = minute_of(self.start or "00:00")
        return Span(begin, begin + round(60 * (self.hours or 0)))

    @property
    def held(self) -> Span:
        """When a group holds its guide and its needs."""
        begin, end = self.tour
        return Span(begin, end + self.turnaround) if self.starts and end > begin else WHOLE_DAY

    def lies_within(self, hours: Span) -> bool:
        return not self.starts or hours.begin <= self.tour.begin <= self.tour.end <= hours.end


@lru_cache(maxsize=10_000)
def departure_name(route: str, start: str | None) -> str:
    return tr("{route} at {start}", route=route, start=start) if start else route


@dataclass(frozen=True, slots=True, kw_only=True)
class Guide:
    """One row of the guides' table. Without a date, they work on every date.

    Empty `languages` or `routes` mean any. Their shift is from `earliest` to `latest`, as "HH:MM",
    and `max_tours` is the most that they lead in a day.
    """

    name: str
    languages: tuple[str, ...] = ()
    routes: tuple[str, ...] = ()
    earliest: str | None = None
    latest: str | None = None
    max_tours: int | None = None
    date: Date = None
    extra: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def leads(self, route: Route, language: str | None) -> bool:
        knows_route = not self.routes or route.name in self.routes
        speaks = not self.languages or language in self.languages
        return knows_route and speaks and self.is_on_shift(route)

    def is_on_shift(self, route: Route) -> bool:
        return self.max_tours != 0 and route.lies_within(hours_between(self.earliest, self.latest))


Party = tuple[Tourist, ...]
_COUNT: Callable[[Tourist], int] = attrgetter("count")


def party_name(party: Party) -> str:
    """The party's label. Friends from different bookings are named after the first of them."""
    references = {member.party for member in party}
    if len(references) == 1 and party[0].party:
        return party[0].party
    # Translators: this stands where a party's name would, as in "Party of Ana".
    return tr("of {name}", name=party[0].label)


def plain_name(tourist: Tourist) -> str:
    """Their name alone, or failing that what their id was made from."""
    return tourist.name or name_in(tourist.id) or tourist.id


def head_count(tourists: Iterable[Tourist]) -> int:
    """The number of people behind these rows."""
    return sum(map(_COUNT, tourists))


@dataclass(frozen=True)
class Day:
    """What is planned together. With `guides` None, groups need no guide.

    Each of its `routes` is one departure.
    """

    tourists: tuple[Tourist, ...]
    routes: tuple[Route, ...]
    guides: tuple[Guide, ...] | None = None
    date: Date = None
    resources: tuple[Resource, ...] = ()
    stops: tuple[Stop, ...] = ()

    @cached_property
    def is_timed(self) -> bool:
        return any(route.starts for route in self.routes)

    def stops_on(self, route: Route) -> list[Stop]:
        return [stop for stop in self.stops if stop.route == route.name]

    def routes_named(self, name: str | None) -> list[Route]:
        return [route for route in self.routes if route.name == name]

    @cached_property
    def tourist_by_id(self) -> Mapping[str, Tourist]:
        return {tourist.id: tourist for tourist in self.tourists}

    @cached_property
    def departures(self) -> Mapping[Departure, Route]:
        return {route.departure: route for route in self.routes}

    @cached_property
    def guide_by_name(self) -> Mapping[str, Guide]:
        return {guide.name: guide for guide in self.guides or ()}

    @cached_property
    def parties(self) -> tuple[Party, ...]:
        """The sets of rows that are never split: by their `party`, and as mutual friends."""
        wishing = [tourist for tourist in self.tourists if tourist.friends]
        keys = {t.id: t.party or row for row, t in enumerate(self.tourists) if t.friends}
        joined: dict[str | int, str | int] = {}

        def root(key: str | int) -> str | int:
            while key in joined:
                joined[key] = joined.get(joined[key], joined[key])
                key = joined[key]
            return key

        for tourist in wishing:
            for id in tourist.friends:
                is_mutual = id in keys and tourist.id in self.tourist_by_id[id].friends
                if is_mutual and root(keys[id]) != root(keys[tourist.id]):
                    joined[root(keys[id])] = root(keys[tourist.id])
        together: dict[str | int, list[Tourist]] = {}
        for position, tourist in enumerate(self.tourists):
            key = tourist.party or position
            together.setdefault(root(key) if joined else key, []).append(tourist)
        return tuple(map(tuple, together.values()))

    @cached_property
    def party_of(self) -> Mapping[str, Party]:
        return {member.id: party for party in self.parties for member in party}

    def parties_among(self, ids: Iterable[str]) -> list[Party]:
        return list({party[0].id: party for party in map(self.party_of.__getitem__, ids)}.values())

    def languages_on(self, route: Route) -> tuple[str | None, ...]:
        """The languages that a group on this route could have; None is "no language rule"."""
        if self.guides is None:
            return route.languages or (None,)
        asked = route.departure, route.languages, route.hours
        if asked not in self._languages:
            self._languages[asked] = self._guided_languages(route)
        return self._languages[asked]

    @cached_property
    def _languages(self) -> dict[Hashable, tuple[str | None, ...]]:
        return {}

    def _guided_languages(self, route: Route) -> tuple[str | None, ...]:
        skills = self._skills
        spoken = sorted({language for guide in skills for language in guide.languages})
        options: tuple[str | None, ...] = route.languages or (None, *spoken)
        return tuple(
            language
            for language in options
            if any(guide.leads(route, language) for guide in skills)
        )

    @cached_property
    def _skills(self) -> tuple[Guide, ...]:
        skills = (
            ((g.languages, g.routes, g.earliest, g.latest, g.max_tours), g)
            for g in self.guides or ()
        )
        return tuple(dict(skills).values())


READER_VERSION = 3


class ReaderVersion(NamedTuple):
    """All that a reading depends on beside its files and settings. A plan stores it.

    `today` is the date that stood for today, or None if none was needed. `assumed` are the ids of
    an earlier reading's doubts, each with the answer that it assumed.
    """

    version: int = READER_VERSION
    today: Date = None
    assumed: tuple[tuple[str, str], ...] = ()

    @property
    def is_current(self) -> bool:
        """Whether this is the latest version. `reading/features.py` says what each one does."""
        return self.version >= READER_VERSION


class KeptTables(Protocol):
    """A copy in memory of the tables that a roster was read from."""

    def as_read_by(self, version: ReaderVersion) -> "Roster | None":
        """The roster that this version of the reader gives, or None if it refuses the tables."""

    def with_booking_times(self) -> "Roster | None":
        """The roster with `booked` filled in, or None if no such column was left unread."""


@dataclass(frozen=True, kw_only=True)
class Roster:
    """Tourists, routes, guides and what they share, of one date or of many.

    With `guides` None, groups need no guide. `notes` say how the files were read,
    and `warnings` what the reader noticed that did not stop it. `doubts` are what it
    had to assume, and `Settings.answers` settles. `files` are the paths that it was read from,
    which `write_plan` will not overwrite.
    """

    tourists: tuple[Tourist, ...]
    routes: tuple[Route, ...]
    guides: tuple[Guide, ...] | None = None
    resources: tuple[Resource, ...] = ()
    stops: tuple[Stop, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)
    warnings: tuple[str, ...] = field(default=(), compare=False)
    doubts: tuple[Doubt, ...] = field(default=(), compare=False)
    files: tuple[str, ...] = field(default=(), compare=False)
    basis: ReaderVersion = field(default=ReaderVersion(), compare=False, repr=False)
    # The reader sets this. It is not a field, so `replace` drops it: a roster that was changed in
    # code must not be exchanged for another reading of the original tables.
    kept_tables: ClassVar[KeptTables | None] = None

    @cached_property
    def _days(self) -> Mapping[Date, Day]:
        tourists = _by_date(self.tourists) or {None: []}
        routes, guides, resources = map(_by_date, (self.routes, self.guides or (), self.resources))
        # A resource that is there only on other dates has no capacity on this one.
        resources[None][:0] = (
            replace(each, capacity=0, date=None)
            for each in {each.name: each for each in self.resources}.values()
            if all(other.name != each.name for other in resources[None])
        )
        return {
            date: Day(
                tourists=tuple(tourists[date]),
                routes=_departures(_on(date, routes)),
                guides=None if self.guides is None else _on(date, guides),
                date=date,
                resources=_on(date, resources),
                stops=self.stops,
            )
            for date in sorted(tourists, key=lambda date: date or datetime.date.min)
        }


def days_of(roster: Roster) -> Mapping[Date, Day]:
    """The dates that have tourists, in order. A roster without dates is the one day None."""
    return roster._days


def _by_date(rows: Iterable[Any]) -> dict[Date, list[Any]]:
    dated = defaultdict(list)
    for row in rows:
        dated[row.date].append(row)
    return dated


def _on(date: Date, rows: Mapping[Date, list[Any]]) -> tuple[Any, ...]:
    """The rows for the date itself replace the undated rows of the same name."""
    undated, dated = (defaultdict[str, list[Any]](list) for _ in range(2))
    for by_name, each in ((undated, None), (dated, date)):
        for row in rows.get(each, ()):
            by_name[row.name].append(row)
    return tuple(row for named in (undated | dated).values() for row in named)


def _departures(routes: Sequence[Route]) -> tuple[Route, ...]:
    """Route after route, and each in order of time."""
    first = {name: row for row, name in enumerate(dict.fromkeys(route.name for route in routes))}
    timed = [replace(route, starts=(start,)) for route in routes for start in route.starts]
    every = [*timed, *(route for route in routes if not route.starts)]
    return tuple(sorted(every, key=lambda route: (first[route.name], route.starts)))
