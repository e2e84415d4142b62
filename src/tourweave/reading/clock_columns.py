"""Reading the columns that hold times of day and minutes."""

import re
from collections.abc import Sequence
from functools import partial

from tourweave.model.roster import Route, departure_name
from tourweave.model.times import DAWN, DAY, clock_text, minute_of
from tourweave.reading.columns.conventions import Conventions
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.durations import parse_worded_duration
from tourweave.reading.values.times_of_day import (
    NOON,
    from_to,
    parse_end,
    parse_starts,
    start_in,
)

_IN_HOURS = re.compile(r"(?i)(?<![a-z])(?:h|hrs?|hours?|stunden|heures|horas)\b|小时")
_FIRST_LIGHT = 4 * 60  # From here on, a start is for the sunrise.
_FEW_MINUTES = ("1", "2", "3")  # Nobody plans so finely, so they may be hours.
_O_CLOCK = re.compile(r"(?<=\d\d[:.]\d\d) [a-z]{3,5}\b(?! ?\d)")  # in any language
_SMALL_HOUR = re.compile(r"(?i)(?<![\d:.])[1-5](?:[:.][0-5]\d)?(?![\d:.]| ?[ap]\.?m| ?h|点|點)")


def minutes_in(form: Conventions, field: str) -> list[int | None]:
    """Plain numbers are minutes, unless the header says hours."""
    table, column = form.table, form.columns[field]
    unit = 1.0 if column is not None and _IN_HOURS.search(table.headers[column]) else 1 / 60
    few = [cell for cell in table.stated(column) if cell.strip() in _FEW_MINUTES and unit < 1]
    options = {"minutes": "Minutes", "hours": "Hours"}
    question = "Are these in minutes or in hours?"
    are_hours = few and table.ask(f"{field}-unit", question, few, options, column=column) == "hours"

    def parse(cell: str) -> int | None:
        hours = parse_worded_duration(
            cell, form.numbers(field), 1 if are_hours and cell in few else unit
        )
        if hours is not None and not 0 <= 60 * hours <= 2 * DAY:
            raise BadValueError("is not a number of minutes within two days.")
        if hours is not None and abs(60 * hours - round(60 * hours)) > 0.25 and unit < 1:
            raise BadValueError('is not whole minutes. For hours, put "h" after it.')
        if field == "after" and ":" in cell and 60 * (hours or 0) >= DAWN:
            raise BadValueError("looks like a time of day. Give the minutes after the start.")
        return None if hours is None else round(60 * hours)

    return table.parse(column, parse)


def starts_in(table: Table, column: int | None) -> list[tuple[str, ...]]:
    is_afternoon = small_hours_are_afternoon(table, column)
    return [each or () for each in table.parse(column, partial(times_in, is_afternoon))]


def times_in(is_afternoon: bool, cell: str) -> tuple[str, ...]:
    """Its times of day, in order."""
    times = parse_starts(_O_CLOCK.sub("", cell))
    minutes = (time + NOON * (is_afternoon and is_small_hour(cell, time)) for time in times)
    return tuple(sorted(set(map(clock_text, minutes))))


def time_beside(cell: str) -> str | None:
    """A date, or a tour's name, may have one. Midnight is a date's alone."""
    return clock_text(time) if re.search(r"\d:\d", cell) and (time := start_in(cell)) else None


def is_small_hour(cell: str, minute: int) -> bool:
    """Whether a time before dawn was typed as one after noon might be: "2:00", but not "02:00"."""
    return 60 <= minute < DAWN and bool(_SMALL_HOUR.search(cell))


def small_hours_are_afternoon(table: Table, column: int | None) -> bool:
    def is_small(cell: str) -> bool:
        try:
            return any(is_small_hour(cell, minute) for minute in parse_starts(cell))
        except BadValueError:
            return False

    small = list(filter(is_small, table.stated(column, 500)))
    return bool(small) and are_afternoon(table, column, small)


def are_afternoon(table: Table, column: int | None, cells: Sequence[str]) -> bool:
    options = {"afternoon": "In the afternoon: 2:00 is 14:00", "morning": "Early in the morning"}
    answer = table.ask("small-hours", "When are these?", cells, options, column=column)
    return answer == "afternoon"


def spans_as_lengths(
    form: Conventions, hours: Sequence[float | None]
) -> list[tuple[int, int] | None]:
    """The two ends of each length that was given as "9-17", and was read as one."""
    spans = form.table.parse(form.columns["hours"], from_to)
    return [
        span if span and length == (span[1] - span[0]) / 60 else None
        for span, length in zip(spans, hours, strict=True)
    ]


def lengths_until(form: Conventions, starts: Sequence[tuple[str, ...]]) -> list[float | None]:
    """A departure's hours, from its end in a column of its own or in the cell of its start."""
    table, columns = form.table, form.columns
    ends = table.parse(columns["ends"], parse_end)
    spans = table.parse(columns["starts"], partial(from_to, may_be_overnight=True))
    lengths: list[float | None] = []
    for times, end, span in zip(starts, ends, spans, strict=True):
        end = span[1] if span and end is None else end
        if end is None or len(times) != 1:
            lengths.append(None)
        else:
            length = (end - minute_of(times[0])) % DAY
            lengths.append((length - NOON * (length > NOON and end < DAWN)) / 60)  # 11:00 to 2:00
    return lengths


def ask_about_night_starts(table: Table, routes: Sequence[Route]) -> None:
    """An operator may count a tour at 00:30 to the evening before."""
    starts = ((route.name, start) for route in routes for start in route.starts)
    if night := [departure_name(*each) for each in starts if minute_of(each[1]) < _FIRST_LIGHT]:
        table.ask(
            "night-starts",
            "These are planned in the first hours of their date, before its other tours, and are "
            "not held against the evening before. Plan anyway?",
            night,
            {"early": "Yes"},
        )
