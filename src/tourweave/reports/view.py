"""A checked plan laid out for showing. Every report is made from this."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul

from tourweave.advice.effects import Advice
from tourweave.advice.experience import Experience
from tourweave.advice.load import Load, loads
from tourweave.checking.checker import checked_days, members_of, roster_behind
from tourweave.checking.rules import unknown_ages
from tourweave.checking.score import anchor_age
from tourweave.checking.warnings import warnings_on
from tourweave.messages.message import Medium
from tourweave.messages.phrases import amount, counted, day_name, group_name, language_name
from tourweave.model.derived_ids import name_in
from tourweave.model.plan import Change, Group, Plan, Unplaced
from tourweave.model.rereading import stamped
from tourweave.model.roster import Date, Day, Roster, Route, Tourist, days_of, head_count
from tourweave.model.times import clock_text
from tourweave.reasons.occupancy import Occupancy
from tourweave.reports.paper import Paper
from tourweave.reports.timetable import GuideDay, Timetable, times_of
from tourweave.wording import results as wording
from tourweave.wording.pointers import tiny_groups

_BANDS = 10
_FEWEST_TINY = 3  # A couple of small groups need no explaining.


@dataclass(frozen=True)
class Manifest:
    group: Group
    route: Route
    seats: Sequence[Experience]
    itinerary: Sequence[tuple[str, str]] = ()  # what it needs, and where it stops

    @property
    def times(self) -> str:
        return times_of(self.route)

    @cached_property
    def people(self) -> int:
        return head_count(seat.tourist for seat in self.seats)

    @cached_property
    def points(self) -> list[float]:
        """Of each seat, as shown."""
        return [seat.stated_points for seat in self.seats]

    @property
    def mean_points(self) -> float:
        counts = (seat.tourist.count for seat in self.seats)
        return float(sum(map(mul, self.points, counts)) / max(1, self.people))

    @property
    def language(self) -> str:
        return language_name(self.group.language)

    @property
    def ages(self) -> str:
        return age_range([seat.tourist for seat in self.seats])

    @property
    def warning(self) -> str | None:
        return unknown_ages([seat.tourist for seat in self.seats], self.route)

    @property
    def title(self) -> str:
        return f"{self.times} {self.group.route}".strip()

    def details(self, paper: Paper) -> list[tuple[str, str]]:
        """What a guide reads at the top of the page."""
        group, hours = self.group, self.route.hours
        details = [
            ("Guide", group.guide or ""),
            ("Date", day_name(group.date) if group.date else ""),
            ("Language", self.language),
            ("People", people_in_words([seat.tourist for seat in self.seats])),
            ("Group", group_name(group.id).removeprefix("Group ")),
            ("Length", "" if hours is None or self.times else f"{amount(hours)} h"),
            *self.itinerary,
            *paper.of_route(self.route),
        ]
        return [(label, text.strip()) for label, text in details if text.strip()]


@dataclass(frozen=True)
class DayView:
    day: Day
    plan: Plan
    advice: Advice | None = None

    @cached_property
    def occupancy(self) -> Occupancy:
        return Occupancy(self.day, self.plan)

    @cached_property
    def manifests(self) -> list[Manifest]:
        """In order of time."""
        return list(map(self.manifest, sorted(self.plan.groups, key=lambda g: g.start or "")))

    def manifest(self, group: Group) -> Manifest:
        members, route = members_of(self.day, group), self.day.departures[group.departure]
        settings = self.plan.settings
        anchor = anchor_age(members, settings.age_span)
        seats = [Experience(member, route, anchor, settings) for member in members]
        return Manifest(group, route, seats, self._itinerary(group, route))

    def roll(self, manifest: Manifest, paper: Paper) -> Iterator[tuple[Experience, str]]:
        """Its seats as they are printed, each with the reference that stands under the name."""
        seats = {seat.tourist.id: seat for seat in manifest.seats}
        for party in paper.in_order(self.day.parties_among(seats)):
            yield from ((seats[member.id], paper.reference(member, party)) for member in party)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.occupancy)

    @property
    def guides_days(self) -> list[GuideDay]:
        return [each for each in self.timetable.guides if each.outings] if self.day.is_timed else []

    def for_the_guide(self, group: Group, paper: Paper) -> list[tuple[str, str]]:
        """What a guide's day sheet says of one tour."""
        route = self.day.departures[group.departure]
        language = "Language", language_name(group.language)
        details = (language, *self._itinerary(group, route), *paper.of_route(route))
        return [(label, text.strip()) for label, text in details if text.strip()]

    def _itinerary(self, group: Group, route: Route) -> list[tuple[str, str]]:
        if not (route.needs or self.day.stops):
            return []
        by_the_head = {each.name for each in self.day.resources if each.per == "person"}
        needs = [*self.timetable.vehicles_of(group), *filter(by_the_head.__contains__, route.needs)]
        stops = [
            f"{clock_text(route.tour.begin + stop.after)} " * bool(route.starts)
            + f"{stop.site} ({stop.minutes} min)"
            for stop in sorted(self.day.stops_on(route), key=lambda stop: stop.after)
        ]
        return [("Takes", ", ".join(needs)), ("Stops", ", ".join(stops))]

    @cached_property
    def loads(self) -> list[Load]:
        return loads(self.occupancy)

    @cached_property
    def waiting(self) -> list[tuple[Tourist, Unplaced]]:
        return [(self.day.tourist_by_id[entry.tourist], entry) for entry in self.plan.unplaced]

    @property
    def tiny_groups(self) -> int:
        """Those of at most a third of their places, on routes that could run fewer."""
        day, occupancy = self.day, self.occupancy
        if not self.plan.settings.weights.age or all(t.age is None for t in day.tourists):
            return 0
        tiny = Counter(
            (group.departure, group.language)
            for group in self.plan.groups
            if 3 * occupancy.people[group.id] <= day.departures[group.departure].max_size
        )
        return sum(groups for groups in tiny.values() if groups > 1)

    @property
    def has_rival_waiters(self) -> bool:
        parties = {self.day.party_of[tourist.id][0].id for tourist, _ in self.waiting}
        return len(parties) > 1 and any(entry.remedy for _, entry in self.waiting)

    @property
    def waiting_alike(self) -> dict[tuple[str, str | None], list[Tourist]]:
        """Those who wait, by their reason and its remedy."""
        alike: dict[tuple[str, str | None], list[Tourist]] = {}
        for tourist, entry in self.waiting:
            alike.setdefault((entry.reason, entry.remedy), []).append(tourist)
        return {
            (
                reason,
                wording.for_each(remedy, len({self.day.party_of[t.id][0].id for t in rows})),
            ): rows
            for (reason, remedy), rows in alike.items()
        }

    @property
    def people(self) -> int:
        return head_count(self.day.tourists)

    def seats(self) -> Iterator[tuple[Manifest, Experience]]:
        return ((manifest, seat) for manifest in self.manifests for seat in manifest.seats)


class View:
    """`columns` are those chosen for the manifests. The pages of an outdated plan say so."""

    def __init__(
        self,
        roster: Roster,
        plan: Plan,
        advice: Sequence[Advice] = (),
        columns: Sequence[str] | None = None,
        *,
        is_outdated: bool = False,
    ) -> None:
        self._columns, self.is_outdated = columns, is_outdated
        roster = roster_behind(plan, roster)
        plan = stamped(plan, roster)
        advised = {each.date: each for each in advice}
        self.days = [
            DayView(day, part, advised.get(date))
            for date, (day, part) in checked_days(roster, plan).items()
        ]
        figures = {
            name: sum(getattr(d.plan, name) for d in self.days) for name in ("score", "placed")
        }
        self.roster, self.plan = roster, plan.model_copy(update=figures)
        self.people = head_count(roster.tourists)
        self.is_dated = any(view.day.date for view in self.days)
        self.is_timed = any(view.day.is_timed for view in self.days)
        self._by_date: dict[Date, DayView] = {view.day.date: view for view in self.days}

    def seats(self) -> Iterator[Experience]:
        return (seat for view in self.days for _, seat in view.seats())

    @cached_property
    def spread(self) -> list[int]:
        """People in each band of ten points."""
        people = [0] * _BANDS
        for seat in self.seats():
            people[min(_BANDS - 1, int(seat.stated_points * _BANDS / 100 + 1e-9))] += (
                seat.tourist.count
            )
        return people

    @cached_property
    def choices_met(self) -> dict[str, int]:
        """Among the people placed who named a choice."""
        people = Counter[int | None]()
        for seat in self.seats():
            people[seat.rank and min(seat.rank, 3)] += seat.tourist.count
        labels = {
            1: "First choice",
            2: "Second choice",
            3: "A later choice",
            0: "None of their choices",
        }
        met = {label: people[rank] for rank, label in labels.items()}
        return met if any(met.values()) else {}

    @cached_property
    def friends(self) -> tuple[int, int]:
        """Of the wishes to be with someone who is booked that day, those met and all."""
        met = []
        for view in self.days:
            group_of = {id: group.id for group in view.plan.groups for id in group.tourists}
            met += [
                tourist.id in group_of and group_of[tourist.id] == group_of.get(friend)
                for tourist in view.day.tourists
                for friend in tourist.friends
                if friend in view.day.tourist_by_id
            ]
        return sum(met), len(met)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return warnings_on(days_of(self.roster), self.plan.groups)

    def remarks(self, medium: Medium) -> list[str]:
        return remarks_on(self.plan, self.days, medium)

    @cached_property
    def paper(self) -> Paper:
        return Paper(self.roster.tourists, self._columns, self.roster.routes)

    def name_of(self, change: Change) -> str:
        view = self._by_date.get(change.date)
        return label_in(view.day if view else None, change.tourist)


def remarks_on(plan: Plan, days: Sequence[DayView], medium: Medium) -> list[str]:
    tiny = sum(day.tiny_groups for day in days)
    is_many = tiny >= max(_FEWEST_TINY, len(plan.groups) / 4) and not plan.settings.fewest_groups
    return [
        *wording.remarks(plan),
        *[wording.ONE_AT_A_TIME] * any(day.has_rival_waiters for day in days),
        *[tiny_groups(tiny, len(plan.groups), medium)] * is_many,
    ]


def label_in(day: Day | None, id: str) -> str:
    """Someone who is no longer booked is known by their id alone."""
    tourist = day.tourist_by_id.get(id) if day else None
    return tourist.label if tourist else name_in(id) or id


def people_in_words(tourists: Sequence[Tourist]) -> str:
    people, children = head_count(tourists), sum(tourist.children for tourist in tourists)
    parts = f"{counted(people - children, 'adult')}, {counted(children, 'child')}"
    return f"{people:,} ({parts})" if children else f"{people:,}"


def age_range(tourists: Sequence[Tourist]) -> str:
    ages = {tourist.age for tourist in tourists if tourist.age is not None}
    return "–".join(map(str, sorted({min(ages), max(ages)}))) if ages else ""


def mean_points(seats: Sequence[Experience]) -> float:
    people = head_count(seat.tourist for seat in seats)
    return sum(seat.stated_points * seat.tourist.count for seat in seats) / max(1, people)
