"""A checked plan laid out for showing. Every report is made from this."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul
from typing import NamedTuple

from tourweave.advice.effects import Advice
from tourweave.advice.experience import Experience
from tourweave.advice.load import Load, loads
from tourweave.checking.checker import checked_days, members_of, roster_behind
from tourweave.checking.rules import unknown_ages
from tourweave.checking.score import anchor_age
from tourweave.checking.warnings import warnings_on
from tourweave.messages.message import Medium, tr, trn
from tourweave.messages.phrases import (
    amount,
    day_name,
    group_name,
    joined,
    language_name,
    with_commas,
)
from tourweave.model.derived_ids import name_in
from tourweave.model.plan import Change, Group, Plan, Unplaced
from tourweave.model.rereading import stamped
from tourweave.model.roster import Date, Day, Roster, Route, Tourist, days_of, head_count
from tourweave.model.times import clock_text
from tourweave.reasons.occupancy import Occupancy
from tourweave.reports import results as wording
from tourweave.reports.paper import Paper
from tourweave.reports.results import tiny_groups
from tourweave.reports.timetable import GuideDay, Timetable, times_of

_BANDS = 10
_FEWEST_TINY = 3  # A couple of small groups need no explaining.

CHOICE_LABELS = {
    1: tr("First choice"),
    2: tr("Second choice"),
    3: tr("A later choice"),
    0: tr("None of their choices"),
}


class Detail(NamedTuple):
    """A line at the top of a page for guides."""

    label: str
    text: str
    is_prominent: bool = False


@dataclass(frozen=True)
class Manifest:
    """One group, with what each member's seat is worth to them."""

    group: Group
    route: Route
    seats: Sequence[Experience]
    itinerary: Sequence[Detail] = ()  # what it needs, and where it stops

    @property
    def times(self) -> str:
        return times_of(self.route)

    @cached_property
    def people(self) -> int:
        return head_count(seat.tourist for seat in self.seats)

    @cached_property
    def points(self) -> list[float]:
        """The points that are shown for each seat."""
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

    def details(self, paper: Paper) -> list[Detail]:
        group, hours = self.group, None if self.times else self.route.hours
        return _filled(
            Detail(tr("Guide"), group.guide or "", is_prominent=True),
            Detail(tr("Date"), day_name(group.date) if group.date else ""),
            Detail(tr("Language"), self.language),
            Detail(tr("People"), _people_in_words([seat.tourist for seat in self.seats])),
            Detail(tr("Group"), group_name(group.id).arguments["number"]),
            Detail(tr("Length"), "" if hours is None else tr("{hours} h", hours=amount(hours))),
            *self.itinerary,
            # The routes may have a column of their own that names the guide.
            *(Detail(h, text, h == "Guide") for h, text in paper.of_route(self.route)),
        )


@dataclass(frozen=True)
class DayView:
    """One date's part of a plan, which must have passed the checker."""

    day: Day
    plan: Plan
    advice: Advice | None = None

    @cached_property
    def occupancy(self) -> Occupancy:
        return Occupancy(self.day, self.plan)

    @cached_property
    def manifests(self) -> list[Manifest]:
        """The groups in order of their start times."""
        return list(map(self.manifest, sorted(self.plan.groups, key=lambda g: g.start or "")))

    def manifest(self, group: Group) -> Manifest:
        members, route = members_of(self.day, group), self.day.departures[group.departure]
        settings = self.plan.settings
        anchor = anchor_age(members, settings.age_span)
        seats = [Experience(member, route, anchor, settings) for member in members]
        return Manifest(group, route, seats, self._itinerary(group, route))

    def guest_list(self, manifest: Manifest, paper: Paper) -> Iterator[tuple[Experience, str]]:
        """The seats in the order of printing, each with the reference that goes under the name."""
        seats = {seat.tourist.id: seat for seat in manifest.seats}
        for party in paper.in_order(self.day.parties_among(seats)):
            yield from ((seats[member.id], paper.reference(member, party)) for member in party)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.occupancy)

    @property
    def guides_days(self) -> list[GuideDay]:
        return [each for each in self.timetable.guides if each.outings] if self.day.is_timed else []

    def shift_details(self, guides_day: GuideDay) -> list[Detail]:
        date = day_name(self.day.date) if self.day.date else ""
        return _filled(Detail(tr("Date"), date), Detail(tr("Shift"), guides_day.shift))

    def tour_details(self, group: Group, paper: Paper) -> list[Detail]:
        """What a guide's day sheet says of one tour."""
        route = self.day.departures[group.departure]
        language = Detail(tr("Language"), language_name(group.language))
        own = (Detail(*column) for column in paper.of_route(route))
        return _filled(language, *self._itinerary(group, route), *own)

    def _itinerary(self, group: Group, route: Route) -> list[Detail]:
        if not (route.needs or self.day.stops):
            return []
        per_person = {each.name for each in self.day.resources if each.per == "person"}
        needs = [*self.timetable.vehicles_of(group), *filter(per_person.__contains__, route.needs)]
        stops = []
        for stop in sorted(self.day.stops_on(route), key=lambda stop: stop.after):
            arrival = clock_text(route.tour.begin + stop.after) if route.starts else ""
            stay = tr("{site} ({minutes} min)", site=stop.site, minutes=stop.minutes)
            stops.append(joined((arrival, stay)))
        return [Detail(tr("Takes"), with_commas(needs)), Detail(tr("Stops"), with_commas(stops))]

    @cached_property
    def loads(self) -> list[Load]:
        return loads(self.occupancy)

    @cached_property
    def waiting(self) -> list[tuple[Tourist, Unplaced]]:
        return [(self.day.tourist_by_id[entry.tourist], entry) for entry in self.plan.unplaced]

    @property
    def tiny_groups(self) -> int:
        """How many groups are at most a third full and could be merged with another such group."""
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
    def has_competing_remedies(self) -> bool:
        """Whether the room that one remedy makes could go to another waiting party."""
        return self._parties([tourist for tourist, _ in self.waiting]) > 1 and any(
            entry.remedy for _, entry in self.waiting
        )

    @property
    def waiting_alike(self) -> dict[tuple[str, str | None], list[Tourist]]:
        """Those who wait, by their reason and its remedy."""
        alike: dict[tuple[str, str | None], list[Tourist]] = {}
        for tourist, entry in self.waiting:
            alike.setdefault((entry.reason, entry.remedy), []).append(tourist)
        return {
            (reason, wording.for_each(remedy, self._parties(tourists))): tourists
            for (reason, remedy), tourists in alike.items()
        }

    def _parties(self, tourists: Sequence[Tourist]) -> int:
        return len({self.day.party_of[tourist.id][0].id for tourist in tourists})

    @property
    def people(self) -> int:
        return head_count(self.day.tourists)

    def seats(self) -> Iterator[tuple[Manifest, Experience]]:
        return ((manifest, seat) for manifest in self.manifests for seat in manifest.seats)


class View:
    """A whole plan, checked against its roster. Raises InputError if it breaks a rule.

    `columns` are those chosen for the manifests. With `is_outdated`, every page carries a warning.
    """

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

    @property
    def title(self) -> str:
        if self.is_dated and not self.plan.dates:
            return tr("Tour plan: {date}", date=day_name(self.days[0].day.date))
        return tr("Tour plan")

    def seats(self) -> Iterator[Experience]:
        return (seat for view in self.days for _, seat in view.seats())

    @cached_property
    def histogram(self) -> list[int]:
        """The number of people in each band of ten points."""
        people = [0] * _BANDS
        for seat in self.seats():
            band = int(seat.stated_points * _BANDS / 100 + 1e-9)
            people[min(_BANDS - 1, band)] += seat.tourist.count
        return people

    @cached_property
    def choices_met(self) -> dict[int, int]:
        """The people placed, under each key of `CHOICE_LABELS`. Empty if none named a choice."""
        people = Counter[int | None]()
        for seat in self.seats():
            people[seat.rank and min(seat.rank, 3)] += seat.tourist.count
        met = {rank: people[rank] for rank in CHOICE_LABELS}
        return met if any(met.values()) else {}

    @cached_property
    def friends(self) -> tuple[int, int]:
        """How many wishes to be with someone booked that day were met, and how many there were."""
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
    """The sentences that follow a plan's headline and proof."""
    tiny = sum(day.tiny_groups for day in days)
    is_many = tiny >= max(_FEWEST_TINY, len(plan.groups) / 4) and not plan.settings.fewest_groups
    return [
        *wording.remarks(plan),
        *[wording.ONE_AT_A_TIME] * any(day.has_competing_remedies for day in days),
        *[tiny_groups(tiny, len(plan.groups), medium)] * is_many,
    ]


def label_in(day: Day | None, id: str) -> str:
    """What to call the tourist with this id, who may no longer be booked."""
    tourist = day.tourist_by_id.get(id) if day else None
    return tourist.label if tourist else name_in(id) or id


def _filled(*details: Detail) -> list[Detail]:
    return [detail for detail in details if detail.text]


def _people_in_words(tourists: Sequence[Tourist]) -> str:
    people, children = head_count(tourists), sum(tourist.children for tourist in tourists)
    if not children:
        return f"{people:,}"
    return tr(
        "{people:,} ({adults}, {children})",
        people=people,
        adults=trn("{n:,} adult", "{n:,} adults", people - children),
        children=trn("{n:,} child", "{n:,} children", children),
    )


def age_range(tourists: Sequence[Tourist]) -> str:
    """The lowest and highest known ages, or an empty string if none is known."""
    ages = {tourist.age for tourist in tourists if tourist.age is not None}
    return "–".join(map(str, sorted({min(ages), max(ages)}))) if ages else ""


def mean_points(seats: Sequence[Experience]) -> float:
    """The mean over people, not rows, out of 100."""
    people = head_count(seat.tourist for seat in seats)
    return sum(seat.stated_points * seat.tourist.count for seat in seats) / max(1, people)
