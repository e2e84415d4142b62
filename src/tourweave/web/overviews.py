"""Looks across a plan: its dates side by side, its guides through the day, and a search."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from tourweave.checking.checker import checked_days, members_of
from tourweave.checking.warnings import warnings_on
from tourweave.messages.phrases import counted, day_name, language_name, listed
from tourweave.model.plan import Group, Plan
from tourweave.model.recognition import Key
from tourweave.model.roster import Date, Roster, days_of, head_count
from tourweave.reading.spelling import unaccented
from tourweave.reports.timetable import Outing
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
from tourweave.web.board_page import choice_got, words_of
from tourweave.web.panels import staffing
from tourweave.wording import results as wording

_MOST_FOUND = 300  # A whole year group fits, and a longer list is not read.


def headline(roster: Roster, plan: Plan) -> str:
    """An updated plan also has figures for each date that has lost all its bookings."""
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
                title=group.route + f", {language_name(group.language)}" * bool(group.language),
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
            about=", ".join(filter(None, (*map(language_name, each.guide.languages), each.shift))),
            is_off=each.guide.name in off,
            bars=bars(each.outings),
        )
        for each in times.guides
    ]
    return Timeline(
        marks=times.marks if view.day.is_timed else [],
        guides=guides,
        vehicles=[Track(name=name, about="", bars=bars(each)) for name, each in times.vehicles],
        sites=[
            f"{each.name}: at most {counted(each.peak, each.unit)} at once"
            + (f", of {each.capacity:,}" if each.capacity is not None else "")
            for each in times.usages
        ],
    )


def search(
    roster: Roster, plan: Plan, text: str, choice: Choice | None, date: Date
) -> SearchResults:
    found = list(_matches(roster, plan, unaccented(text).split(), choice, date))
    return SearchResults(
        total=len(found), first=[SearchResult(**each) for each in found[:_MOST_FOUND]]
    )


def _matches(
    roster: Roster, plan: Plan, words: list[str], choice: Choice | None, date: Date
) -> Iterator[dict[str, Any]]:
    places, homes = Counter[object](), dict[Key, tuple[Group | None, int, str]]()
    for group in plan.groups:
        home = group, places[group.date, group.departure], f"{group.where}, {staffing(group)}"
        homes |= dict.fromkeys(((group.date, id) for id in group.tourists), home)
        places[group.date, group.departure] += 1
    for day in days_of(roster).values():
        for tourist in day.tourists if date in (None, day.date) else ():
            seat, place, where = homes.get((day.date, tourist.id), (None, 0, "Waiting"))
            if choice and choice_got(tourist, seat.route if seat else None) != choice:
                continue
            text = unaccented(" ".join((*words_of(tourist), where))) if words else ""
            if all(word in text for word in words):
                missed = tourist.choices[: tourist.rank_of(seat.route) if seat else None]
                better = [route for route in missed if not seat or route != seat.route]
                wanted = f". Wanted {listed(better, 'or', 4)}" if choice and better else ""
                yield {
                    "tourist": tourist.id,
                    "name": tourist.name or tourist.label,
                    "people": tourist.count,
                    "date": day.date,
                    "where": where + wanted,
                    "lane": seat and seat.where,
                    "place": place,
                }
