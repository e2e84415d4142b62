"""Reading the columns that hold times of day and minutes."""

import re
from collections.abc import Sequence
from functools import partial

from tourweave.messages.message import msg, tr
from tourweave.model.roster import Route, departure_name
from tourweave.model.times import DAWN, DAY, clock_text, minute_of
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.durations import parse_worded_duration
from tourweave.reading.values.times_of_day import NOON, from_to, parse_end, parse_starts, start_in

_IN_HOURS = re.compile(r"(?i)(?<![a-z])(?:h|hrs?|hours?|stunden|heures|horas)\b|小时")
MINUTES_OR_HOURS = {"minutes": tr("Minutes"), "hours": tr("Hours")}
_FIRST_LIGHT = 4 * 60  # A start from 04:00 on is a sunrise tour, and not a late-night one.
_FEW_MINUTES = ("1", "2", "3")  # Nobody plans to so few minutes, so these may be hours.
_O_CLOCK = re.compile(r"(?<=\d\d[:.]\d\d) [a-z]{3,5}\b(?! ?\d)")  # "o'clock" in any language
_SMALL_HOUR = re.compile(r"(?i)(?<![\d:.])[1-5](?:[:.][0-5]\d)?(?![\d:.]| ?[ap]\.?m| ?h|点|點)")


def minutes_in(parsers: PlainParsers, field: str) -> list[int | None]:
    """The field in whole minutes. A plain number is minutes, unless the header says hours."""
    table, column = parsers.table, parsers.columns[field]
    unit = 1.0 if column is not None and _IN_HOURS.search(table.headers[column]) else 1 / 60
    few = [cell for cell in table.stated(column) if cell.strip() in _FEW_MINUTES and unit < 1]
    question = msg("doubt.minutes", "Are these in minutes or in hours?")
    answer = few and table.ask(f"{field}-unit", question, few, MINUTES_OR_HOURS, column=column)

    def parse(cell: str) -> int | None:
        hours = parse_worded_duration(
            cell, parsers.numbers(field), 1 if answer == "hours" and cell in few else unit
        )
        if hours is None:
            return None
        if not 0 <= (minutes := 60 * hours) <= 2 * DAY:
            fault = msg("minutes.out-of-range", "is not a number of minutes within two days.")
        elif abs(minutes - round(minutes)) > 0.25 and unit < 1:
            fault = msg("minutes.not-whole", 'is not whole minutes. For hours, put "h" after it.')
        elif field == "after" and ":" in cell and minutes >= DAWN:
            fault = msg(
                "minutes.time-of-day", "looks like a time of day. Give the minutes after the start."
            )
        else:
            return round(minutes)
        raise BadValueError(fault)

    return table.parse(column, parse)


def starts_in(table: Table, column: int | None) -> list[tuple[str, ...]]:
    is_afternoon = small_hours_are_afternoon(table, column)
    return [each or () for each in table.parse(column, partial(times_in, is_afternoon))]


def times_in(is_afternoon: bool, cell: str) -> tuple[str, ...]:
    """The cell's times of day as sorted "HH:MM". With `is_afternoon`, "2:00" is 14:00."""
    times = parse_starts(_O_CLOCK.sub("", cell))
    minutes = (time + NOON * (is_afternoon and is_small_hour(cell, time)) for time in times)
    return tuple(sorted(set(map(clock_text, minutes))))


def time_beside(cell: str) -> str | None:
    """The time that follows a date or a tour's name. Midnight counts as no time."""
    return clock_text(time) if re.search(r"\d:\d", cell) and (time := start_in(cell)) else None


def is_small_hour(cell: str, minute: int) -> bool:
    """Whether a time before dawn may mean the afternoon, as "2:00" may and "02:00" may not."""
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
    question = msg("doubt.small-hours", "When are these?")
    options = {
        "afternoon": tr("In the afternoon: 2:00 is 14:00"),
        "morning": tr("Early in the morning"),
    }
    return table.ask("small-hours", question, cells, options, column=column) == "afternoon"


def spans_as_lengths(
    parsers: PlainParsers, hours: Sequence[float | None]
) -> list[tuple[int, int] | None]:
    """The start and end, in minutes, of each duration that was written as "9-17"."""
    spans = parsers.table.parse(parsers.columns["hours"], from_to)
    return [
        span if span and length == (span[1] - span[0]) / 60 else None
        for span, length in zip(spans, hours, strict=True)
    ]


def lengths_until(parsers: PlainParsers, starts: Sequence[tuple[str, ...]]) -> list[float | None]:
    """Each departure's duration in hours, from a column of end times or from "9:00-12:00"."""
    table, columns = parsers.table, parsers.columns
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
    """Raise a doubt, since an operator may count a tour at 00:30 to the evening before."""
    starts = ((route.name, start) for route in routes for start in route.starts)
    if night := [departure_name(*each) for each in starts if minute_of(each[1]) < _FIRST_LIGHT]:
        question = msg(
            "doubt.night-starts",
            "These are planned in the first hours of their date, before its other tours, and are "
            "not held against the evening before. Plan anyway?",
        )
        table.ask("night-starts", question, night, {"early": tr("Yes")})
