"""The start times that guests booked, and the departures that follow from them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.roster import Date, Route, Tourist
from tourweave.model.times import clock_text, minute_of
from tourweave.reading.columns.columns import Columns
from tourweave.reading.findings import Findings
from tourweave.reading.time_columns import small_hours_are_afternoon, time_beside, times_in
from tourweave.reading.values.basics import BadValueError, is_no_limit
from tourweave.reading.values.times_of_day import PARTS_OF_DAY, part_of_day

_ARE_PARTS_OF_DAY = msg(
    "doubt.parts-of-day",
    "These are not times. Is each the first departure in that part of the day, or else 09:00, "
    "14:00 or 19:00? If not, put the times in the file.",
)


def starts_of(
    columns: Columns, pins: Sequence[str | None], dates: Sequence[Date], routes: Sequence[Route]
) -> list[str | None]:
    """Each row's booked start, from its own column or from beside the date or the tour's name."""
    table = columns.table
    column, times = _typed(columns)
    if not any(times):
        return [None] * len(times)
    found: dict[tuple[str, str | None, Date], str | BadValueError] = {}
    starts: list[str | None] = []
    for index, (time, pin, date) in enumerate(zip(times, pins, dates, strict=True)):
        if time and (time, pin, date) not in found:
            try:
                found[time, pin, date] = _departure(
                    columns, time, _running(routes, pin, date), routes
                )
            except BadValueError as error:
                found[time, pin, date] = error
        start = found[time, pin, date] if time else None
        if isinstance(start, BadValueError):
            table.problem(index, column, start.fault)
        starts.append(None if isinstance(start, BadValueError) else start or None)
    return starts


def _typed(columns: Columns) -> tuple[int | None, list[str | None]]:
    """The column of starts, and each row's "HH:MM" or part of the day, such as "morning"."""
    table = columns.table

    def own(cell: str) -> str | None:
        if is_no_limit(cell):
            return None
        if PARTS_OF_DAY.within(cell) and not re.search(r"\d", cell):
            return cell.strip()
        time, *others = times_in(is_afternoon, cell)
        if others:
            raise BadValueError(
                msg("start.several", "is more than one time. Give the one that they booked.")
            )
        return time

    if (column := columns["start"]) is not None:
        is_afternoon = small_hours_are_afternoon(table, column)
        return column, table.parse(column, own)
    for column in (columns["date"], columns["pin"]):
        if any(map(time_beside, table.stated(column, 200))):
            return column, table.parse(column, time_beside)
    return None, [None] * len(table.rows)


def _running(routes: Sequence[Route], pin: str | None, date: Date) -> list[Route]:
    dated = {route.name for route in routes if date and route.date == date}
    return [
        route
        for route in routes
        if pin in (None, route.name)
        if date is None or route.date == (date if route.name in dated else None)
    ]


def _departure(columns: Columns, time: str, routes: Sequence[Route], every: Sequence[Route]) -> str:
    offered = sorted({start for route in routes for start in route.starts})
    is_listed = bool(routes) and all(route.starts for route in routes)
    if not time[0].isdigit():
        part = part_of_day(time)
        within = [start for start in offered if part.begin <= minute_of(start) < part.end]
        if len(within) == 1:
            return within[0]
        if within or not is_listed:
            answer = columns.table.ask(
                "parts-of-day",
                _ARE_PARTS_OF_DAY,
                columns.table.stated(columns["start"]),
                {"first": tr("Yes"), "any": tr("No: any time will do")},
                column=columns["start"],
                # On a route that lists no starts, each would add a departure.
                harmless=None if all(route.starts for route in every) else "any",
            )
            return "" if answer == "any" else within[0] if within else clock_text(part.usual)
    elif time in offered or not is_listed:
        return time
    names = {route.name for route in routes}
    times = listed(offered, most=12)
    if len(names) == 1:
        fault = msg(
            "start.not-on-route",
            "is not a start time: {route} leaves at {times}.",
            route=names.pop(),
            times=times,
        )
    else:
        fault = msg(
            "start.unknown", "is not a start time: the routes leave at {times}.", times=times
        )
    raise BadValueError(fault)


def with_booked_starts(
    routes: Sequence[Route], tourists: Sequence[Tourist], findings: Findings
) -> list[Route]:
    """A route that lists no starts takes those that are booked on it, date by date.

    A guest with a time and no tour counts for every such route, unless some route has that time.
    """
    bookings = {(t.date, t.pin, t.start) for t in tourists if t.start}
    booked: dict[tuple[Route, Date], set[str]] = defaultdict(set)
    for date, pin, start in bookings:
        running = _running(routes, pin, date)
        if not any(start in route.starts for route in running):
            for route in (route for route in running if not route.starts):
                booked[route, date].add(start)
    if not booked:
        return list(routes)
    is_one_date, timed = len({tourist.date for tourist in tourists}) == 1, list[Route]()
    dates = sorted({date for _, date in booked}, key=str)
    for route in routes:
        own = [
            replace(route, starts=tuple(sorted(times)), date=route.date if is_one_date else date)
            for date in dates
            if (times := booked.get((route, date)))
        ]
        timed += [route] * all(each.date != route.date for each in own) + own
        if starts := sorted({start for each in own for start in each.starts}):
            remark = msg(
                "route.booked-starts",
                "{route} lists no start times, so it leaves at those that were booked: {times}.",
                route=route.name,
                times=listed(starts, most=12),
            )
            findings.notes.append(remark)
    return timed


def with_lengths(routes: Sequence[Route], columns: Columns) -> list[Route]:
    """The routes, after asking for the duration of those that have start times but no `hours`."""
    endless = dict.fromkeys(r.name for r in routes if r.starts and not r.hours and r.max_groups)
    if not endless:
        return list(routes)
    question = msg("doubt.lengths", "These have start times, but no length. How long do they take?")
    every = {f"{half / 2:g}": tr("{hours:g} h", hours=half / 2) for half in range(1, 25)}
    likely = {"unknown": tr("Not known: each group holds its guide and its needs all day")}
    likely |= {hours: every[hours] for hours in ("1", "2", "3", "4")}
    answer = columns.table.ask("lengths", question, endless, likely, more=every)
    hours = None if answer == "unknown" else float(answer)
    return [replace(r, hours=hours) if hours and r.starts and not r.hours else r for r in routes]
