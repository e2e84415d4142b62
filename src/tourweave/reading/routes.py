"""The routes' table."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from tourweave.messages.fields import field_name
from tourweave.messages.message import Message, msg, msgn, tr
from tourweave.model.errors import InputProblem
from tourweave.model.roster import Date, Departure, Route
from tourweave.model.validation import MOST_COUNT, MOST_PENALTY, OLDEST
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import Columns
from tourweave.reading.currencies import Exchange
from tourweave.reading.route_times import route_times, starts_listed
from tourweave.reading.rows.cancellations import unavailable_rows
from tourweave.reading.rows.marked import hidden_rows, struck_rows
from tourweave.reading.spelling import folded
from tourweave.reading.tables.table import records, repeat_of
from tourweave.reading.values.ages import parse_age_limit, parse_age_range
from tourweave.reading.values.basics import is_no_limit
from tourweave.reading.values.days import parse_weekdays
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.numbers import NEEDS_A_NUMBER, parse_range
from tourweave.reading.values.references import Names

_NO_UPPER_AGE = 999
_FOR_ADULTS = re.compile(
    r"(?i)\b(1[268]|21)\+(?! ?(?:\d|km|peo|pax))|adults only|nur für erwachsene"
)


def read_routes(
    parsers: PlainParsers, languages: Languages, exchange: Exchange, resources: Names | None
) -> list[Route]:
    table, columns = parsers.table, parsers.columns

    def age(field: str, most: int) -> list[int | None]:
        numbers = parsers.numbers(field)
        return table.parse(
            columns[field],
            lambda cell: None if is_no_limit(cell) else parse_age_limit(cell, numbers, most),
        )

    closed = _closed(parsers)
    ranges = table.parse(columns["sizes"], parse_range)
    limits = table.parse(columns["ages"], partial(parse_age_range, numbers=parsers.numbers("ages")))
    seats = parsers.limits("seats")
    sizes = _either(parsers.limits("max_size"), ranges, 1)
    closed |= _zero_sizes(parsers, sizes)
    largest, most = _sizes(parsers, sizes, seats, parsers.limits("max_groups"))
    youngest = _either(age("min_age", OLDEST), limits, 0)
    if table.features.route_remarks:
        youngest = _ages_in_remarks(columns, youngest)
    penalty = partial(parsers.numbers("group_penalty").plain, most=MOST_PENALTY)
    spoken = table.parse(columns["languages"], partial(languages.parse, offered=True))
    fields: dict[str, list[Any]] = {
        "name": [
            " ".join(name.split()) if "\n" in name else name
            for name in table.texts(columns["route"])
        ],
        "price": exchange.amounts(table, columns["price"], parsers.money("price")),
        **route_times(parsers, resources),
        "max_groups": [0 if index in closed else limit for index, limit in enumerate(most)],
        "min_size": [
            min(parsers.settings.min_size or 1, top) if size is None else size or 1
            for size, top in zip(
                _either(parsers.limits("min_size"), ranges, 0), largest, strict=True
            )
        ],
        "max_size": largest,
        "seats": seats,
        "min_age": youngest,
        "max_age": _either(age("max_age", _NO_UPPER_AGE), limits, 1),
        "languages": [each or () for each in spoken],
        "group_penalty": [
            (parsers.settings.group_penalty if each is None else each) or 0.0
            for each in table.parse(columns["group_penalty"], penalty)
        ],
        "date": parsers.dates(),
        "extra": columns.carried_cells(),
    }
    routes = records(Route, fields)
    for index, route in enumerate(routes):
        _check_limits(parsers, index, route)
    return _without_repeats(parsers, routes)


def _either(
    values: list[int | None], ranges: Sequence[Sequence[int | None] | None], end: int
) -> list[int | None]:
    return [r[end] if r and v is None else v for v, r in zip(values, ranges, strict=True)]


def _zero_sizes(parsers: PlainParsers, sizes: list[int | None]) -> set[int]:
    """The rows that a size of 0 closes. In `sizes`, 0 and "unlimited" become `MOST_COUNT`."""
    table, column = parsers.table, parsers.columns["max_size"]
    zeros = [index for index, size in enumerate(sizes) if size == 0]
    for index, cell in enumerate(table.texts(column)):
        if index in zeros or (
            is_no_limit(cell) and not parsers.settings.max_size and parsers.columns["seats"] is None
        ):
            sizes[index] = MOST_COUNT
    options = {"closed": tr("It is closed"), "unlimited": tr("It has no limit")}
    question = msg("doubt.zero-size", "What does a size of 0 mean for a route?")
    answer = zeros and table.ask("zero-size", question, table.quoted(zeros), options, column=column)
    return set(zeros) if answer == "closed" else set()


def _sizes(
    parsers: PlainParsers,
    sizes: list[int | None],
    seats: list[int | None],
    groups: list[int | None],
) -> tuple[list[int], list[int]]:
    """Each route's `max_size` and `max_groups`. One that states only a capacity runs one group."""
    table, columns, settings = parsers.table, parsers.columns, parsers.settings
    stated = (columns[field] for field in ("max_size", "sizes", "seats"))
    column = next((each for each in stated if each is not None), None)
    if column is None and settings.max_size is None:
        flag = columns.flag("max_size")
        advice = tr("Name it with {flag}, or set it for every route with --max-size N.", flag=flag)
        table.findings.problems.append(columns.missing("max_size", advice))
    largest, most, lone, is_misread = [], [], [], table.has_fault(column)
    for index, (size, total, limit) in enumerate(zip(sizes, seats, groups, strict=True)):
        size = size or settings.max_size or (None if total is None else max(1, total))
        if size is None and column is not None and not is_misread:
            table.problem(index, column, _left_blank("max_size", "--max-size"))
        limit = settings.max_groups if limit is None else limit
        if limit is None:
            limit = max(1, math.ceil((total or 0) / (size or 1)))
            lone += [index] * (limit == 1)
        largest.append(size or MOST_COUNT)
        most.append(limit)
    for index in lone:
        if (c := columns["max_groups"]) is not None and is_no_limit(table.rows[index][c]):
            table.problem(index, c, _left_blank("max_groups", "--max-groups"))
    if lone:
        is_all = len(lone) == len(sizes)
        which = (
            tr("each route") if is_all else tr("the route in {rows}", rows=table.rows_named(lone))
        )
        remark = msg(
            "route.one-group",
            "no number of groups is stated, so {which} runs one group.",
            which=which,
        )
        table.note(remark)
    return largest, most


def _left_blank(setting: str, flag: str) -> str:
    advice = tr("Fill it in, or fill all blanks with {flag} N.", flag=flag)
    return InputProblem.of(NEEDS_A_NUMBER, advice, setting)


def _closed(parsers: PlainParsers) -> set[int]:
    """The rows of routes that do not run. They are kept, since people may have chosen them."""
    table, columns = parsers.table, parsers.columns
    if not table.features.route_remarks:
        return set()
    table.struck = {*struck_rows(columns), *hidden_rows(table)}
    return table.struck | {*unavailable_rows(columns)}


def _check_limits(parsers: PlainParsers, index: int, route: Route) -> None:
    table, columns = parsers.table, parsers.columns
    if not route.name:
        table.problem(index, columns["route"], msg("route.nameless", "needs the route's name."))
    if route.min_size > route.max_size:
        table.problem(index, columns["min_size"], _above("max_size", route.max_size))
    elif route.seats and route.seats < route.min_size:
        remark = msg(
            "route.too-few-seats",
            "is below the {field} of {least}, so the route cannot run.",
            field=field_name("min_size"),
            least=route.min_size,
        )
        table.warn_at(index, columns["seats"], remark)
    if route.max_age is not None and (route.min_age or 0) > route.max_age:
        table.problem(index, columns["min_age"], _above("max_age", route.max_age))


def _above(field: str, most: int) -> str:
    return msg(
        "route.limits-crossed",
        "is above the {field} of {most}.",
        field=field_name(field),
        most=most,
    )


def _without_repeats(parsers: PlainParsers, routes: list[Route]) -> list[Route]:
    table, rule = parsers.table, parsers.settings.repeated_routes
    spelling: dict[str, str] = {}
    first: dict[tuple[str, Date], int] = {}
    starts: dict[int, set[str]] = {}
    times, kept, repeats = Counter[int](), [], []
    for index, route in enumerate(routes):
        name = spelling.setdefault(folded(route.name), route.name)
        original = first.setdefault((name, route.date), index)
        taken = starts.setdefault(original, set())
        is_another_time = (
            routes[original].starts and route.starts and taken.isdisjoint(route.starts)
        )
        taken.update(route.starts)
        times[original] += original == index or not is_another_time
        if original != index and name and not is_another_time:
            repeats.append((index, original))
            if rule != "all":
                continue
            while folded(name := f"{routes[original].name} ({times[original]})") in spelling:
                times[original] += 1
        kept.append(replace(route, name=name))
    if repeats and not table.has_fault(parsers.columns["date"]):
        _report_repeats(parsers, repeats)
    return kept


def _report_repeats(parsers: PlainParsers, repeats: Sequence[tuple[int, int]]) -> None:
    """`repeats` are the index of each repeated route and that of its first row."""
    table, n = parsers.table, len(repeats)
    match parsers.settings.repeated_routes:
        case "first":
            table.note(
                msgn(
                    "route.repeats-dropped",
                    "left out {n:,} repeated route.",
                    "left out {n:,} repeated routes.",
                    n,
                )
            )
        case "all":
            table.note(
                msgn(
                    "route.repeats-numbered",
                    "numbered {n:,} repeated route.",
                    "numbered {n:,} repeated routes.",
                    n,
                )
            )
        case None:
            (index, first), *others = repeats
            fault = repeat_of(table.numbers[first])
            if others:
                rows = table.rows_named([index for index, _ in others])
                fault = Message.around(fault, after=tr("Names repeat in {rows} too.", rows=rows))
            advice = tr(
                "Rename the repeats, or add --repeated-routes first (keep each route's first row) "
                "or --repeated-routes all (number them as separate routes)."
            )
            table.problem(
                index, parsers.columns["route"], InputProblem.of(fault, advice, "repeated_routes")
            )


def closed_on_other_weekdays(
    columns: Columns, routes: list[Route], dates: Collection[Date]
) -> list[Route]:
    """The routes, and for each date on which one does not run, a dated copy with no groups."""
    table = columns.table
    running: dict[Departure, frozenset[int]] = {}
    for name, starts, days in zip(
        table.texts(columns["route"]),
        starts_listed(columns),
        table.parse(columns["weekdays"], parse_weekdays),
        strict=True,
    ):
        departure = name, next(iter(starts), None)
        running[departure] = running.get(departure, frozenset()) | (days or frozenset(range(7)))
    dated, stand_ins = {(route.name, route.date) for route in routes}, list[Route]()

    def runs(route: Route, date: datetime.date) -> bool:
        own = running.get((route.name, route.start), running.get((route.name, None), range(7)))
        return date.weekday() in own

    for date in sorted(filter(None, dates)):
        usual = [r for r in routes if r.date is None and (r.name, date) not in dated]
        changed = {route.name for route in usual if not runs(route, date)}
        stand_ins += [
            replace(route, date=date, max_groups=route.max_groups * runs(route, date))
            for route in usual
            if route.name in changed
        ]
    return routes + stand_ins


def _ages_in_remarks(columns: Columns, least: list[int | None]) -> list[int | None]:
    table, free = columns.table, columns.free.values()
    remarks = {
        index: found
        for index, row in enumerate(table.rows)
        if least[index] is None and (found := _FOR_ADULTS.search("\n".join(row[c] for c in free)))
    }
    if not remarks:
        return least
    options = {"limits": tr("Yes: keep younger people off"), "none": tr("No")}
    question = msg("doubt.age-remarks", "Are these age limits?")
    answer = table.ask("age-remarks", question, table.quoted(remarks), options)
    return [
        int(remarks[index][1] or 18) if answer == "limits" and index in remarks else age
        for index, age in enumerate(least)
    ]
