"""When a guest is ashore or a guide on shift, from a column for each end or from one with both."""

import datetime
import re
from collections.abc import Sequence

from tourweave.messages.message import msg
from tourweave.model.roster import Date
from tourweave.model.times import DAWN, clock_text
from tourweave.reading.classifiers.time_windows import parse_hours
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.tables.table import Table
from tourweave.reading.time_columns import are_afternoon, is_small_hour
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.dates import parse_moment
from tourweave.reading.values.days import is_dated
from tourweave.reading.values.times_of_day import NOON, OPEN_END, parse_end

_ONE_FIGURE = re.compile(r"[1-9](?:[:.][0-5]\d)?")
_ENDS = ("earliest", "latest")


def time_windows(
    parsers: PlainParsers, dates: Sequence[Date], otherwise: Sequence[tuple[int, int] | None] = ()
) -> dict[str, list[str | None]]:
    """Each row's `earliest` and `latest`. `otherwise` are windows from the column of durations."""
    table, columns = parsers.table, parsers.columns
    if not any(otherwise) and not columns.all(*_ENDS, "window"):
        return dict.fromkeys(_ENDS, [None] * len(table.rows))
    both = columns["hours" if any(otherwise) else "window"]
    spans = otherwise if any(otherwise) else table.parse(both, parse_hours)
    begins, ends = (_on_their_dates(parsers, field, dates) for field in _ENDS)
    for index, span in enumerate(spans):
        begin, end = begins[index], ends[index]
        if span:
            begins[index] = span[0] if begin is None else begin
            ends[index] = span[1] if end is None else end
        elif begin is not None and end is not None and end < begin:
            ends[index] = end = end + NOON * (begin <= NOON and end >= 60)  # From 9 until 5.
            if DAWN <= end < begin:
                fault = msg("window.reversed", "is before {time}.", time=clock_text(begin))
                table.problem(index, columns["latest"], fault)
    first, last = (both if columns[field] is None else columns[field] for field in _ENDS)
    _move_to_the_afternoon(table, first, last, begins, ends)
    return {
        "earliest": [None if begin is None else clock_text(begin) for begin in begins],
        "latest": [None if end is None or end == OPEN_END else clock_text(end) for end in ends],
    }


def _move_to_the_afternoon(
    table: Table,
    first: int | None,
    last: int | None,
    begins: list[int | None],
    ends: list[int | None],
) -> None:
    """Read hours such as "1-6", or a lone end such as "6:30", as p.m., and raise a doubt."""
    unclear = {}
    cells = zip(table.texts(first), table.texts(last), begins, ends, strict=True)
    for index, (begin_cell, end_cell, begin, end) in enumerate(cells):
        if begin is None:
            if end is not None and _ONE_FIGURE.fullmatch(end_cell):
                unclear[index] = last, end_cell
        elif is_small_hour(re.split("[-–]| to ", begin_cell)[0], begin):
            is_morning = end is not None and NOON <= end <= begin + NOON  # as in "5-13"
            if not (is_morning or re.search(r"(?i)a\.?m", end_cell)):
                unclear[index] = first, begin_cell
    if unclear and are_afternoon(
        table, next(iter(unclear.values()))[0], [cell for _, cell in unclear.values()]
    ):
        for index in unclear:
            for times in (begins, ends):
                time = times[index]
                times[index] = time + NOON if time is not None and time < NOON else time


def _on_their_dates(parsers: PlainParsers, field: str, dates: Sequence[Date]) -> list[int | None]:
    """The field's times. An arrival before the tour's date, or a sailing after it, is no limit."""
    table, column = parsers.table, parsers.columns[field]
    times = table.parse(column, parse_end)
    if not any(dates) or not any(map(is_dated, table.stated(column, 200))):
        return times
    order = parsers.date_order(field) or parsers.date_order("date")

    def day_of(cell: str) -> datetime.date | None:
        try:
            return parse_moment(cell, order).date() if is_dated(cell) else None
        except BadValueError:
            return None

    for index, (day, date) in enumerate(zip(table.parse(column, day_of), dates, strict=True)):
        time = times[index]
        if day is None or date is None or day == date or time is None:
            continue
        if (day > date) != (field == "latest"):
            remark = msg(
                "window.other-date",
                "is not on their date, {date}. Only its time is used.",
                date=date,
            )
            table.warn_at(index, column, remark)
        elif (day - date).days != 1 or time >= DAWN:
            times[index] = None
    return times
