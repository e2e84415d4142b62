"""The tourists' table: cancelled and repeated rows are dropped, and then its fields are read."""

import datetime
from collections.abc import Sequence
from functools import partial
from typing import Any

from tourweave.messages.message import msg, tr, trn
from tourweave.model.late_bookings import told_apart
from tourweave.model.roster import Date, Route, Tourist, head_count
from tourweave.reading.columns.cell_parsers import CellParsers, PlainParsers
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.currencies import Exchange
from tourweave.reading.rows.age_columns import one_for_each_age, read_ages, youngest_stated
from tourweave.reading.rows.bookings import (
    children_among,
    counts_and_youngest,
    people_in,
    share_out,
)
from tourweave.reading.rows.cancellations import cancelled_rows
from tourweave.reading.rows.continuations import carry_down
from tourweave.reading.rows.identities import derived_ids, full_names, given_ids, others_named
from tourweave.reading.rows.names_of_several import count_names_of_several
from tourweave.reading.rows.parties import parties_of
from tourweave.reading.rows.repeats import repeated_rows
from tourweave.reading.rows.starts import starts_of
from tourweave.reading.rows.summary import row_summary
from tourweave.reading.tables.table import CANCELLATION, REPEAT, Cells, Table, records
from tourweave.reading.time_columns import spans_as_lengths
from tourweave.reading.time_windows import time_windows
from tourweave.reading.values.dates import parse_moment
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.wishes.lists import Wishes

Fields = dict[str, Sequence[Any]]  # a value for each row

_TRAITS = ("age", "budget", "hours", "party", "count", "languages", "choices")


def read_tourists(
    parsers: CellParsers,
    languages: Languages,
    exchange: Exchange,
    routes: RouteNames | None,
    running: Sequence[Route],
    earlier: Sequence[Tourist] = (),
) -> list[Tourist]:
    """The table's tourists, who may also name those of `earlier` files as friends or apart.

    `routes` is None if their table could not be read, and references to them then go unchecked.
    """
    table, columns = parsers.table, parsers.columns
    wishes = Wishes(columns, routes) if routes else None
    carry_down(columns)
    _drop_cancelled_and_repeated(parsers)
    if wishes:
        wishes.leave_out_other_products()
    _date_the_undated(parsers)
    dates = parsers.dates()

    fields: Fields = wishes.fields() if wishes else {"choices": lists(table, [])}
    pins = fields.get("pin", [None] * len(dates))
    fields["start"] = starts_of(columns, pins, dates, running)
    fields["hours"] = parsers.hours()
    fields |= time_windows(parsers, dates, spans_as_lengths(parsers, fields["hours"]))
    parties = parties_of(columns, pins, fields["start"])
    people = people_in(parsers)
    count_names_of_several(columns, people)
    counts, youngest = counts_and_youngest(people)
    # "Family 1" on another date is another family.
    dated = [party and f"{party} {date}" for party, date in zip(parties, dates, strict=True)]
    share_out(columns, dated if table.features.parties_by_date else parties, people, counts)
    dates = with_undated(parsers, dates)
    ages, listed = read_ages(parsers, dates, counts)
    if not columns.all("count", *HEAD_COUNTS) and any(ages):
        youngest = [None if age is not None else y for age, y in zip(ages, youngest, strict=True)]
    fields |= {"party": parties, "count": counts, "date": dates, "age": ages}
    fields["children"] = children_among(people, counts)
    fields["youngest"] = youngest_stated(parsers, youngest)
    tourists = one_for_each_age(assembled(parsers, fields, languages, exchange, earlier), listed)
    table.note(row_summary(table, parties, dates, head_count(tourists)))
    return tourists


def assembled(
    parsers: PlainParsers,
    fields: Fields,
    languages: Languages,
    exchange: Exchange,
    earlier: Sequence[Tourist] = (),
) -> list[Tourist]:
    """Tourists from `fields`, completed by the columns that every version reads alike."""
    table, columns = parsers.table, parsers.columns
    names, dates = full_names(columns, "name"), fields["date"]
    booked = _booking_times(parsers)
    every = {header: column for column, header in enumerate(table.headers) if header}
    spoken = partial(languages.parse, offered=False)
    fields |= {
        "name": [name or None for name in names],
        "budget": exchange.amounts(table, columns["budget"], parsers.money("budget")),
        "hours": [hours or None for hours in fields.get("hours") or parsers.hours()],
        "languages": lists(table, [table.parse(c, spoken) for c in columns.all("languages")]),
        "booked": booked,
        "extra": columns.carried_cells(),
        "cells": [Cells(every, row) for row in table.rows],
        "origin": [f"{table.sheet_of(i).name or ''}!{n}" for i, n in enumerate(table.numbers)],
    }
    if columns["id"] is not None:
        ids = given_ids(columns, dates)
    else:
        bookings = fields["party"] if columns.all("count", *HEAD_COUNTS) else [None] * len(names)
        traits = list(zip(names, *(fields[name] for name in _TRAITS), strict=True))
        ids = derived_ids(names, bookings, dates, traits)
    fields["id"] = ids
    for name, field in (("apart", "apart"), ("friends", "with")):
        if columns[field] is not None:
            fields[name] = others_named(
                columns,
                field,
                [*ids, *told_apart(earlier, ids)],
                [*names, *(each.name or "" for each in earlier)],
                [*dates, *(each.date for each in earlier)],
            )[: len(ids)]
    return records(Tourist, fields)


def _drop_cancelled_and_repeated(parsers: PlainParsers) -> None:
    """Both are found before any row is dropped, since a later row may cancel an earlier one."""
    table = parsers.table
    cancelled = cancelled_rows(parsers.columns, parsers.settings.cancelled)
    repeated = set(repeated_rows(parsers, cancelled)) - cancelled
    for indexes, kind in (
        (cancelled, trn("{n:,} cancelled row", "{n:,} cancelled rows", len(cancelled))),
        (repeated, trn("{n:,} repeated row", "{n:,} repeated rows", len(repeated))),
    ):
        if indexes:
            rows = table.rows_named(sorted(indexes))
            table.note(msg("rows.left-out", "left out {kind} ({rows}).", kind=kind, rows=rows))
    table.leave_out(cancelled | repeated, CANCELLATION)
    table.left_out.update({CANCELLATION: -len(repeated), REPEAT: len(repeated)})


def _date_the_undated(parsers: PlainParsers) -> None:
    table, column = parsers.table, parsers.columns["date"]
    cells = table.texts(column)
    stated = [cell for cell in cells if cell]
    if column is None or len(stated) == len(cells) or len(set(stated)) < 2:
        return
    is_written_once = bool(cells[0]) and (
        2 * len(stated) < len(cells) or len(set(stated)) == len(stated)
    )
    answer = table.ask(
        "blank-dates",
        msg("doubt.blank-dates", "Some rows have no date. When do they go?"),
        table.quoted(index for index, cell in enumerate(cells) if not cell),
        {"above": tr("On the date above them"), "apart": tr("Plan them as a day of their own")},
        column=column,
        likeliest="above" if is_written_once else "apart",
        harmless="above" if cells[0] else None,
    )
    for index, cell in enumerate(cells if answer == "above" else ()):
        if index and not cell:
            table.put(index, column, table.rows[index - 1][column])


def with_undated(parsers: PlainParsers, dates: list[Date]) -> list[Date]:
    table, column = parsers.table, parsers.columns["date"]
    stated = set(dates) - {None}
    if not stated or None not in dates or table.has_fault(column):
        return dates
    rows = table.rows_named([index for index, date in enumerate(dates) if date is None])
    if len(stated) > 1:
        remark = msg(
            "date.own-day",
            "no date in {rows}, so they are planned as a day of their own.",
            rows=rows,
        )
    else:
        remark = msg(
            "date.same-day", "no date in {rows}, so they are planned with the others.", rows=rows
        )
        dates = [*stated] * len(dates)
    table.warn(column, remark)
    return dates


def lists(
    table: Table, columns: Sequence[Sequence[tuple[str, ...] | None]]
) -> list[tuple[str, ...]]:
    """For each row, the items of these columns in turn."""
    if len(columns) < 2:
        return [items or () for items in columns[0]] if columns else [()] * len(table.rows)
    rows = zip(*columns, strict=True)
    return [tuple(dict.fromkeys(item for items in row for item in items or ())) for row in rows]


def _booking_times(parsers: PlainParsers) -> list[datetime.datetime | None]:
    """Parsed only if they decide who waits, so that otherwise a bad cell cannot stop a run."""
    column = parsers.columns["booked"]
    if not parsers.settings.latest_wait_first:
        parsers.table.findings.skipped_booking_times = column is not None
        parsers.columns.of["booked"], column = [], None
    return parsers.table.parse(column, partial(parse_moment, order=parsers.date_order("booked")))
