"""The tourists' table: its rows are sifted, and then its fields are read."""

import dataclasses
import datetime
from collections import deque
from collections.abc import Sequence
from functools import partial
from itertools import repeat
from typing import Any

from tourweave.messages.message import msg, tr, trn
from tourweave.model.late_bookings import told_apart
from tourweave.model.roster import Date, Route, Tourist, head_count
from tourweave.reading.clock_columns import spans_as_lengths
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.columns.conventions import Conventions
from tourweave.reading.columns.habits import Habits
from tourweave.reading.currencies import Exchange
from tourweave.reading.hours_free import hours_free
from tourweave.reading.rows.age_columns import one_for_each_age, read_ages, youngest_stated
from tourweave.reading.rows.bookings import (
    children_among,
    counts_and_youngest,
    people_in,
    share_out,
)
from tourweave.reading.rows.continuations import carry_down
from tourweave.reading.rows.identities import derived_ids, full_names, given_ids, others_named
from tourweave.reading.rows.ledger import account
from tourweave.reading.rows.names_of_several import count_names_of_several
from tourweave.reading.rows.parties import parties_of
from tourweave.reading.rows.repeats import repeated_rows
from tourweave.reading.rows.starts import starts_of
from tourweave.reading.rows.statuses import cancelled_rows
from tourweave.reading.tables.table import CANCELLATION, REPEAT, Cells, Table
from tourweave.reading.values.dates import parse_moment
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.wishes.lists import Wishes

Fields = dict[str, Sequence[Any]]  # a value for each row

_TRAITS = ("age", "budget", "hours", "party", "count", "languages", "choices")


def read_tourists(
    form: Habits,
    languages: Languages,
    exchange: Exchange,
    routes: RouteNames | None,
    running: Sequence[Route],
    earlier: Sequence[Tourist] = (),
) -> list[Tourist]:
    """With `routes` None, their table could not be read, and references to them go unchecked.

    Rows may also name those of `earlier` files.
    """
    table, columns = form.table, form.columns
    wishes = Wishes(columns, routes) if routes else None
    carry_down(columns)
    _drop_cancelled_and_repeated(form)
    if wishes:
        wishes.leave_out_other_products()
    _date_the_undated(form)
    dates = form.dates()

    fields: Fields = wishes.fields() if wishes else {"choices": lists(table, [])}
    pins = fields.get("pin", [None] * len(dates))
    fields["start"] = starts_of(columns, pins, dates, running)
    fields["hours"] = form.hours()
    fields |= hours_free(form, dates, spans_as_lengths(form, fields["hours"]))
    parties = parties_of(columns, pins, fields["start"])
    people = people_in(form)
    count_names_of_several(columns, people)
    counts, youngest = counts_and_youngest(people)
    # "Family 1" on another date is another family.
    dated = [party and f"{party} {date}" for party, date in zip(parties, dates, strict=True)]
    share_out(columns, dated if table.features.parties_by_date else parties, people, counts)
    dates = with_undated(form, dates)
    ages, listed = read_ages(form, dates, counts)
    if not columns.all("count", *HEAD_COUNTS) and any(ages):
        youngest = [None if age is not None else y for age, y in zip(ages, youngest, strict=True)]
    fields |= {"party": parties, "count": counts, "date": dates, "age": ages}
    fields["children"] = children_among(people, counts)
    fields["youngest"] = youngest_stated(form, youngest)
    tourists = one_for_each_age(assembled(form, fields, languages, exchange, earlier), listed)
    table.note(account(table, parties, dates, head_count(tourists)))
    return tourists


def assembled(
    form: Conventions,
    fields: Fields,
    languages: Languages,
    exchange: Exchange,
    earlier: Sequence[Tourist] = (),
) -> list[Tourist]:
    """Tourists from `fields`, and from the columns that need no judgement."""
    table, columns = form.table, form.columns
    names, dates = full_names(columns, "name"), fields["date"]
    booked = _booking_times(form)
    carried = columns.carried
    every = {header: column for column, header in enumerate(table.headers) if header}
    spoken = partial(languages.parse, offered=False)
    fields |= {
        "name": [name or None for name in names],
        "budget": exchange.amounts(table, columns["budget"], form.money("budget")),
        "hours": [hours or None for hours in fields.get("hours") or form.hours()],
        "languages": lists(table, [table.parse(c, spoken) for c in columns.all("languages")]),
        "booked": booked,
        "extra": [Cells(carried, row) for row in table.rows],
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
    return _tourists(fields)


def _tourists(values: Fields) -> list[Tourist]:
    """Filled a field at a time, which is ten times as fast as a frozen class's constructor."""
    tourists = [object.__new__(Tourist) for _ in values["id"]]
    for field in dataclasses.fields(Tourist):
        column = values.get(field.name, repeat(field.default))
        deque(map(getattr(Tourist, field.name).__set__, tourists, column), maxlen=0)
    return tourists


def _drop_cancelled_and_repeated(form: Conventions) -> None:
    """Both are sought before either goes, since a later row may cancel an earlier one."""
    table = form.table
    cancelled = cancelled_rows(form.columns, form.settings.cancelled)
    repeated = set(repeated_rows(form, cancelled)) - cancelled
    for indexes, kind in (
        (cancelled, trn("{n:,} cancelled row", "{n:,} cancelled rows", len(cancelled))),
        (repeated, trn("{n:,} repeated row", "{n:,} repeated rows", len(repeated))),
    ):
        if indexes:
            rows = table.rows_named(sorted(indexes))
            table.note(msg("rows.left-out", "left out {kind} ({rows}).", kind=kind, rows=rows))
    table.leave_out(cancelled | repeated, CANCELLATION)
    table.left_out.update({CANCELLATION: -len(repeated), REPEAT: len(repeated)})


def _date_the_undated(form: Conventions) -> None:
    table, column = form.table, form.columns["date"]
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


def with_undated(form: Conventions, dates: list[Date]) -> list[Date]:
    table, column = form.table, form.columns["date"]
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


def _booking_times(form: Conventions) -> list[datetime.datetime | None]:
    """Read only where they decide who waits, so that otherwise they cannot stop a run."""
    column = form.columns["booked"]
    if not form.settings.latest_wait_first:
        form.table.findings.skipped_booking_times = column is not None
        form.columns.of["booked"], column = [], None
    return form.table.parse(column, partial(parse_moment, order=form.date_order("booked")))
