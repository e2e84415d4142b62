"""Views across a plan: its dates side by side, its guides through the day, and a search."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from tourweave.checking.checker import checked_days, members_of
from tourweave.checking.warnings import warnings_on
from tourweave.messages.message import tr, word
from tourweave.messages.phrases import counted, day_name, joined, language_name, listed
from tourweave.model.booking_keys import Key
from tourweave.model.plan import Group, Plan
from tourweave.model.roster import Date, Roster, Tourist, days_of, head_count
from tourweave.reading.spelling import unaccented
from tourweave.reports import results as wording
from tourweave.reports.timetable import Outing, Usage
from tourweave.reports.view import DayView
from tourweave.web.api.responses import (
    Bar,
    Choice,
    DayResult,
    Overview,
    SearchResult,
    SearchResults,
    Timeline,
    Track,
)
from tourweave.web.views.board import choice_got, words_of
from tourweave.web.views.panels import whereabouts

_MOST_FOUND = 300  # A whole year group fits, and a longer list is not read.


class _Place(NamedTuple):
    group: Group | None  # None on the waiting list
    number: int  # of the group in its lane, from 0
    where: str


def headline(roster: Roster, plan: Plan) -> str:
    """The dates that have lost all their bookings are not counted, though the plan lists them."""
    dates = tuple(each for each in plan.dates if each.date in days_of(roster))
    booked = plan.model_copy(update={"dates": dates if len(dates) > 1 else ()})
    return wording.headline(booked, head_count(roster.tourists))


def overview(roster: Roster, plan: Plan) -> Overview:
    days = []
    for date, (day, part) in checked_days(roster, plan).items():
        routes, people = Counter[str](), head_count(day.tourists)
        for group in part.groups:
            routes[group.route] += head_count(members_of(day, group))
        days.append(
            DayResult(
                date=date,
                name=day_name(date),
                people=people,
                waiting=people - routes.total(),
                groups=len(part.groups),
                guides=len({group.guide for group in part.groups} - {None}),
                verdict=wording.verdict(part),
                routes=routes,
            )
        )
    warnings = wording.first_warnings(warnings_on(days_of(roster), plan.groups), "page")
    return Overview(
        headline=headline(roster, plan), verdict=wording.verdict(plan), warnings=warnings, days=days
    )


def timeline(view: DayView, off: Collection[str]) -> Timeline:
    times = view.timetable

    def bars(outings: Iterable[Outing]) -> list[Bar]:
        return [
            Bar(
                group=group.id,
                title=joined((group.route, language_name(group.language)), tr(", ")),
                times=outing.times,
                people=people,
                tour=times.place(route.tour if route.hours and route.starts else route.held),
                held=times.place(route.held),
            )
            for outing in outings
            for group, route, people in [outing]
        ]

    guides = [
        Track(
            name=each.guide.name,
            about=joined((*map(language_name, each.guide.languages), each.shift), tr(", ")),
            is_off=each.guide.name in off,
            bars=bars(each.outings),
        )
        for each in times.guides
    ]
    return Timeline(
        marks=times.marks if view.day.is_timed else [],
        guides=guides,
        vehicles=[Track(name=name, about="", bars=bars(each)) for name, each in times.vehicles],
        sites=list(map(_peak, times.usages)),
    )


def _peak(usage: Usage) -> str:
    site, load, most = usage.name, counted(usage.peak, usage.unit), usage.capacity
    if most is None:
        return tr("{site}: at most {load} at once", site=site, load=load)
    return tr("{site}: at most {load} at once, of {most:,}", site=site, load=load, most=most)


def search(
    roster: Roster, plan: Plan, text: str, choice: Choice | None, date: Date
) -> SearchResults:
    found = list(_matches(roster, plan, unaccented(text).split(), choice, date))
    first = [_result(*each, with_wishes=bool(choice)) for each in found[:_MOST_FOUND]]
    return SearchResults(total=len(found), first=first)


def _matches(
    roster: Roster, plan: Plan, words: list[str], choice: Choice | None, date: Date
) -> Iterator[tuple[Tourist, _Place]]:
    numbers, places = Counter[object](), dict[Key, _Place]()
    for group in plan.groups:
        # It is worded now, because the user searches for the words that they see.
        where = word(whereabouts(group), "page")
        place = _Place(group, numbers[group.date, group.departure], where)
        places |= dict.fromkeys(((group.date, id) for id in group.tourists), place)
        numbers[group.date, group.departure] += 1
    waiting = _Place(None, 0, word(tr("Waiting"), "page"))
    for day in days_of(roster).values():
        for tourist in day.tourists if date in (None, day.date) else ():
            place = places.get((day.date, tourist.id), waiting)
            if choice and choice_got(tourist, place.group.route if place.group else None) != choice:
                continue
            text = unaccented(" ".join((*words_of(tourist), place.where))) if words else ""
            if all(each in text for each in words):
                yield tourist, place


def _result(tourist: Tourist, place: _Place, *, with_wishes: bool) -> SearchResult:
    group, number, where = place
    missed = tourist.choices[: tourist.rank_of(group.route) if group else None]
    if with_wishes and (better := [each for each in missed if not group or each != group.route]):
        where = tr("{where}. Wanted {routes}", where=where, routes=listed(better, "or", 4))
    return SearchResult(
        tourist=tourist.id,
        name=tourist.name or tourist.label,
        people=tourist.count,
        date=tourist.date,
        where=where,
        lane=group.where if group else None,
        place=number,
    )
