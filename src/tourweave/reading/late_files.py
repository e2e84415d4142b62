"""Further files of bookings, whose rows add to the first file's, change them or cancel them."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Literal

from tourweave.messages.message import msg, tr
from tourweave.model import late_bookings
from tourweave.model.booking_keys import Key, key_of, with_origins
from tourweave.model.derived_ids import derived_id
from tourweave.model.late_bookings import HandEdit, as_typed, merged, side_by_side, without
from tourweave.model.linkage.late_file import matches
from tourweave.model.linkage.pairing import paired
from tourweave.model.roster import Tourist, plain_name
from tourweave.reading.columns.cell_parsers import CellParsers
from tourweave.reading.columns.columns import HEAD_COUNTS, Columns
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import column_question
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source, Upload
from tourweave.reading.findings import slug
from tourweave.reading.rows.cancellations import cancelled_rows
from tourweave.reading.rows.continuations import carry_down
from tourweave.reading.rows.identities import full_names
from tourweave.reading.tables.table import Cells, Table
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.dates import parse_moment

if TYPE_CHECKING:
    from tourweave.reading.reader import Reader

LateMode = Literal["add", "new", "dates"]
_Rows = Sequence[Tourist]

_HEADER_ROWS = 60  # A header is sought no further down.
_DAY = msg("doubt.late-day", "This file has no dates. On which day do its new bookings go?")


class LateUpload(Upload):
    """A further file of bookings. `tag` identifies it in origins and in the ids of doubts.

    In `mode` "add" its rows may change or cancel bookings, in "new" they are all new, and in
    "dates" they replace all bookings of their dates. None follows the rules of project format 2.
    """

    tag = "late"
    mode: LateMode | None = "add"
    edits: Sequence[HandEdit] = ()


def with_late(
    reader: "Reader", first: Columns, tourists: list[Tourist], source: Source
) -> list[Tourist]:
    """The tourists so far, with what one further file adds, changes and cancels."""
    findings, settings = reader.findings, reader.settings
    file = source if isinstance(source, LateUpload) else LateUpload
    tag, mode = file.tag, file.mode
    columns, own = reader.late_columns(source, answers_from(first))
    order = CellParsers(first, settings).date_order("date") or order_meant(columns, tourists)
    parsers = CellParsers(columns, settings.model_copy(update={"date_order": order}))
    cancelled, booked = cancellations(parsers), with_origins(tourists)
    late = with_origins(reader.late_tourists(parsers, booked), tag)
    if len(dates := {tourist.date for tourist in booked}) == 1:
        late, cancelled = (
            [replace(row, date=row.date or booked[0].date) for row in rows]
            for rows in (late, cancelled)
        )
    edited = late_bookings.as_edited(booked, file.edits)
    ask = partial(_is_confirmed, columns.table, tag, edited)
    same: Mapping[Key, Tourist] = {}
    if mode == "dates":
        dates -= {row.date for row in (*late, *cancelled)}
        booked = [row for row in booked if row.date in dates]
    elif mode == "add":
        found = matches(late, booked, edited)
        same = {key_of(new): old for new, old, plain in found if plain or ask("same", [new], [old])}
        found = matches(cancelled, without(booked, same.values()), edited)
        booked = without(booked, (o for n, o, plain in found if plain or ask("cancels", [n], [o])))
    elif mode is None:
        same = _same_in_format_2(columns.table, late, booked)
        gone = paired(cancelled, without(booked, same.values()))
        booked = without(booked, (old for _, old in gone))
    if mode:
        if not columns.table.has_fault(columns["date"]):
            ask_day = partial(columns.table.ask, f"day-{tag}", _DAY)
            late, same = late_bookings.with_dates(booked, late, same, ask_day)
        late = late_bookings.with_own_parties(booked, late, same, partial(ask, "joins"))
    late = late_bookings.without_blanks(late, {*first.table.headers} - {*first.carried})
    findings.day_used = findings.day_used or own.findings.day_used
    for id in own.findings.answered.keys() & findings.answers.keys():
        findings.answered.setdefault(id, own.findings.answered[id])
    is_partial = not set(first.fields.values()) <= set(columns.fields.values())
    return merged(booked, late, same, lambda n, o: _completed(n, o, columns) if is_partial else n)


def answers_from(first: Columns) -> dict[str, str]:
    """Answers that map a late file's columns as in the first, since it is too short to classify."""
    read = first.fields
    return {
        column_question(header): read.get(column, NONE)
        for column, header in enumerate(first.table.headers)
        if header and (column in first.inferred or column not in read)
    }


def held_by(named: Mapping[str, str], sheets: Sequence[Sheet]) -> dict[str, str]:
    """The user's column choices for another file, where these sheets have the same headers."""
    cells = {" ".join(c.split()) for s in sheets for row in s.rows[:_HEADER_ROWS] for c in row}
    return {key: each for key, each in named.items() if not each or {*each.split(";")} <= cells}


def order_meant(columns: Columns, day: Sequence[Tourist]) -> str | None:
    """The date order, "dmy" or "mdy", under which all of a late file's dates are already booked."""
    booked, cells = {tourist.date for tourist in day}, columns.table.stated(columns["date"])
    fitting = []
    for order in ("dmy", "mdy"):
        with contextlib.suppress(BadValueError):
            fitting += [order] * ({parse_moment(cell, order).date() for cell in cells} <= booked)
    return fitting[0] if len(fitting) == 1 else None


def cancellations(parsers: CellParsers) -> list[Tourist]:
    """The cancelled rows, with only the fields that are needed to match them to bookings."""
    table, columns = parsers.table, parsers.columns
    carry_down(columns)
    if not (indexes := cancelled_rows(columns, parsers.settings.cancelled)):
        return []
    ids, parties = (table.texts(columns[field]) for field in ("id", "party"))
    names, dates = full_names(columns, "name"), parsers.dates()
    return [
        Tourist(
            id=ids[i] or derived_id(parties[i] or names[i], i),
            name=names[i] or None,
            party=parties[i] or None,
            date=dates[i],
            extra=Cells(columns.carried, table.rows[i]),
            cells=dict(zip(table.headers, table.rows[i], strict=True)),
            origin=f"cancelled {table.numbers[i]}",
        )
        for i in sorted(indexes)
    ]


def _is_confirmed(table: Table, tag: str, edited: _Rows, kind: str, new: _Rows, old: _Rows) -> bool:
    """Ask whether the new rows are the `same` as the old, or whether one `cancels` or `joins` them.

    The doubt's id names one row of one file, so an answer never applies to someone else later.
    """
    name, no, yes = plain_name(new[0]), tr("No: two different people"), tr("Yes")
    if kind == "same":
        question = msg("doubt.late-same", "Is {name} the booking that you have already?", name=name)
    elif kind == "cancels":
        question = msg("doubt.late-cancels", "Does this file cancel {name}?", name=name)
        yes = tr("Yes: cancel")
    else:
        question = msg("doubt.late-joins", "Does {name} travel with these guests?", name=name)
        no = tr("No: two different parties")
    id = f"{kind}-{tag}-{slug(new[0].origin.removeprefix(f'@{tag}'))}"
    samples = side_by_side(new, old, edited)
    return table.ask(id, question, samples, {"others": no, "same": yes}) == "same"


def _same_in_format_2(table: Table, late: _Rows, booked: _Rows) -> dict[Key, Tourist]:
    """Match as project format 2 did, with one question for all rows that share only a name."""
    found = {key_of(new): old for new, old in paired(late, booked)}
    pairs = [(new, found[key_of(new)]) for new in late if key_of(new) in found]
    unsure = [(n, o) for n, o in pairs if n.id != o.id and not (n.party and n.party == o.party)]
    answer = unsure and table.ask(
        f"namesakes-{slug(' '.join(new.name or new.id for new, _ in unsure))}",
        msg(
            "doubt.late-namesakes",
            "These names are booked already on that date. Are these the same bookings?",
        ),
        (as_typed(row) for pair in unsure for row in pair),
        {"others": tr("No: add them as well"), "same": tr("Yes: change the earlier ones")},
    )
    others = {key_of(new) for new, _ in unsure if answer != "same"}
    return {key: old for key, old in found.items() if key not in others}


def _completed(new: Tourist, old: Tourist, columns: Columns) -> Tourist:
    """The changed booking, with the old values of the fields that a narrower file leaves blank."""
    blank = [field.name for field in fields(new) if getattr(new, field.name) in (None, ())]
    if not columns.all("count", "companions", *HEAD_COUNTS):
        blank += ["count", "children"]
    kept = {name: getattr(old, name) for name in blank}
    kept |= {"ranks": new.ranks} if new.choices else {}
    return replace(new, **kept, extra={**old.extra, **new.extra}, cells={**old.cells, **new.cells})
