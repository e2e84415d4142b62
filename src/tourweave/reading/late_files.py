"""Further files of bookings, whose rows add to the first file's, change them or cancel them."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import TYPE_CHECKING, Literal

from tourweave.messages.message import msg, tr
from tourweave.model import late_bookings
from tourweave.model.derived_ids import derived_id
from tourweave.model.late_bookings import HandEdit, as_typed, merged, side_by_side, without
from tourweave.model.recognition import Key, key_of, matches, paired, with_origins
from tourweave.model.roster import Tourist, plain_name
from tourweave.reading.columns.columns import HEAD_COUNTS, Columns
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.habits import Habits
from tourweave.reading.columns.inquiry import column_question
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source, Upload
from tourweave.reading.findings import slug
from tourweave.reading.rows.continuations import carry_down
from tourweave.reading.rows.identities import full_names
from tourweave.reading.rows.statuses import cancelled_rows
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
    """A `mode` of None is a file that a project of format 2 took in, by that release's rules."""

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
    order = Habits(first, settings).date_order("date") or order_meant(columns, tourists)
    form = Habits(columns, settings.model_copy(update={"date_order": order}))
    cancelled, booked = cancellations(form), with_origins(tourists)
    late = with_origins(reader.late_tourists(form, booked), tag)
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
    """Two rows are too few to judge a column by, so it is read as it was in the first file."""
    read = first.fields
    return {
        column_question(header): read.get(column, NONE)
        for column, header in enumerate(first.table.headers)
        if header and (column in first.judged or column not in read)
    }


def held_by(named: Mapping[str, str], sheets: Sequence[Sheet]) -> dict[str, str]:
    """Those of the columns chosen for another file that these sheets have too."""
    cells = {" ".join(c.split()) for s in sheets for row in s.rows[:_HEADER_ROWS] for c in row}
    return {key: each for key, each in named.items() if not each or {*each.split(";")} <= cells}


def order_meant(columns: Columns, day: Sequence[Tourist]) -> str | None:
    """Of day and month: the one by which all its dates are among those booked already."""
    booked, cells = {tourist.date for tourist in day}, columns.table.stated(columns["date"])
    fitting = []
    for order in ("dmy", "mdy"):
        with contextlib.suppress(BadValueError):
            fitting += [order] * ({parse_moment(cell, order).date() for cell in cells} <= booked)
    return fitting[0] if len(fitting) == 1 else None


def cancellations(form: Habits) -> list[Tourist]:
    """Enough of each cancelled row to know whom it means."""
    table, columns = form.table, form.columns
    carry_down(columns)
    if not (indexes := cancelled_rows(columns, form.settings.cancelled)):
        return []
    ids, parties = (table.texts(columns[field]) for field in ("id", "party"))
    names, dates = full_names(columns, "name"), form.dates()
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
    """Only rows that share nothing but a name were asked about, and all in one question."""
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
    """For a file with fewer columns than the first: what it leaves blank stays as it was."""
    blank = [field.name for field in fields(new) if getattr(new, field.name) in (None, ())]
    if not columns.all("count", "companions", *HEAD_COUNTS):
        blank += ["count", "children"]
    kept = {name: getattr(old, name) for name in blank}
    kept |= {"ranks": new.ranks} if new.choices else {}
    return replace(new, **kept, extra={**old.extra, **new.extra}, cells={**old.cells, **new.cells})
