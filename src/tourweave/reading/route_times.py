"""The columns of the routes' table that say when a route runs, and which resources it needs."""

from typing import Any

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import amount
from tourweave.model.errors import InputProblem
from tourweave.model.times import clock_text
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import Columns
from tourweave.reading.time_columns import (
    MINUTES_OR_HOURS,
    lengths_until,
    minutes_in,
    spans_as_lengths,
    starts_in,
    time_beside,
)
from tourweave.reading.tourists import lists
from tourweave.reading.values.basics import AmbiguousValueError, is_no_limit
from tourweave.reading.values.durations import unit_in_header
from tourweave.reading.values.references import Names

_LONGEST_HOURS = 30  # A departure that takes longer was probably given in minutes.


def route_times(parsers: PlainParsers, resources: Names | None) -> dict[str, list[Any]]:
    table, columns, hours = parsers.table, parsers.columns, parsers.hours()
    if not table.features.timetable:
        return {"hours": hours}

    def needed(cell: str) -> tuple[str, ...]:
        if resources:
            return resources.many(cell if resources.find(cell) else cell.replace("+", ";"))
        if is_no_limit(cell):
            return ()
        fault = msg("resource.no-table", "is needed, and there is no table of resources.")
        advice = tr("Give it with --resources FILE, or add {flag}", flag=columns.flag("needs", ""))
        raise AmbiguousValueError(InputProblem.of(fault, advice, "resources"))

    starts = starts_listed(columns)
    if columns["starts"] is None:
        starts = [(time,) if time else () for time in table.parse(columns["date"], time_beside)]
    spans, lengths = spans_as_lengths(parsers, hours), lengths_until(parsers, starts)
    for index, (stated, length) in enumerate(zip(hours, lengths, strict=True)):
        if stated and length and abs(stated - length) > 1 / 60:
            fault = msg(
                "route.hours-disagree",
                "is not the {hours} h between its start and its end.",
                hours=amount(length),
            )
            table.problem(index, columns["hours"], fault)
    long = [
        h for h, times in zip(hours, starts, strict=True) if times and (h or 0) >= _LONGEST_HOURS
    ]
    column = columns["hours"]
    if long and all(cell.strip().isdecimal() for cell in table.stated(column)):
        has_unit = column is not None and unit_in_header(table.headers[column]) != 1
        answer = table.ask(
            "long-tours",
            msg("doubt.long-tours", "Are these lengths in minutes or in hours?"),
            table.stated(column),
            MINUTES_OR_HOURS,
            column=column,
            likeliest="hours" if has_unit else "minutes",
            is_sure=has_unit,
        )
        hours = [each and each / 60 for each in hours] if answer == "minutes" else hours
    needs = [table.parse(column, needed) for column in columns.all("needs")]
    return {
        "hours": [
            length if each is None else each for each, length in zip(hours, lengths, strict=True)
        ],
        "starts": [
            each or ((clock_text(span[0]),) if span else ())
            for each, span in zip(starts, spans, strict=True)
        ],
        "turnaround": [minutes or 0 for minutes in minutes_in(parsers, "turnaround")],
        "needs": [tuple(dict.fromkeys(each)) for each in lists(table, needs)],
    }


def starts_listed(columns: Columns) -> list[tuple[str, ...]]:
    several = [starts_in(columns.table, column) for column in columns.all("starts")]
    return [tuple(sorted(set(each))) for each in lists(columns.table, several)]
