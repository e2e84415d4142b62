"""Further files of bookings, whose rows add to the first file's, change them or cancel them."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import TYPE_CHECKING

from tourweave.model.derived_ids import derived_id
from tourweave.model.recognition import Key, key_of, recognised
from tourweave.model.roster import Tourist
from tourweave.reading.columns.columns import HEAD_COUNTS, Columns
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.habits import Habits
from tourweave.reading.columns.inquiry import column_question
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source
from tourweave.reading.findings import slug
from tourweave.reading.rows.continuations import carry_down
from tourweave.reading.rows.identities import full_names
from tourweave.reading.rows.statuses import cancelled_rows
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.dates import parse_moment

if TYPE_CHECKING:
    from tourweave.reading.reader import Reader

_EARLIER = " (of the first file)"
_HEADER_ROWS = 60  # A header is sought no further down.


def with_late(
    reader: "Reader", first: Columns, tourists: list[Tourist], source: Source
) -> list[Tourist]:
    """The tourists so far, with what one further file adds, changes and cancels."""
    findings, settings = reader.findings, reader.settings
    columns, own = reader.late_columns(source, answers_from(first))
    order = Habits(first, settings).date_order("date") or order_meant(columns, tourists)
    form = Habits(columns, settings.model_copy(update={"date_order": order}))
    cancelled = cancellations(form)
    late = reader.late_tourists(form, tourists)
    findings.day_used = findings.day_used or own.findings.day_used
    for id in own.findings.answered.keys() & findings.answers.keys():
        findings.answered.setdefault(id, own.findings.answered[id])
    return merged(tourists, late, cancelled, first, columns)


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


def told_apart(earlier: Sequence[Tourist], ids: Sequence[str]) -> list[str]:
    """The earlier rows' ids, marked until `merged` where a late file has the same."""
    own = set(ids)
    return [each.id + _EARLIER * (each.id in own) for each in earlier]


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
        )
        for i in sorted(indexes)
    ]


def merged(
    day: Sequence[Tourist],
    late: Sequence[Tourist],
    cancelled: Sequence[Tourist],
    first: Columns,
    own: Columns,
) -> list[Tourist]:
    """A changed row keeps its id, since others may name it."""
    if len(dates := {tourist.date for tourist in day}) == 1:
        (date,) = dates
        late, cancelled = (
            [replace(row, date=row.date or date) for row in rows] for rows in (late, cancelled)
        )
    rows = {key_of(tourist): tourist for tourist in day}
    earlier = _without_namesakes(own, late, recognised(late, day))
    is_partial = not set(first.fields.values()) <= set(own.fields.values())
    kept = set(map(key_of, earlier.values()))
    for gone in recognised(cancelled, (t for t in day if key_of(t) not in kept)).values():
        del rows[key_of(gone)]
    taken, new_id = set(rows) - kept, {}
    for row in sorted(late, key=lambda row: key_of(row) not in earlier):
        id = earlier.get(key_of(row), row).id
        while (row.date, id) in taken:
            id += "+"
        taken.add((row.date, id))
        new_id[key_of(row)] = id
    added = []
    for row in late:
        id = new_id[key_of(row)]
        apart, friends = (
            {new_id.get((row.date, each), each.removesuffix(_EARLIER)) for each in others} - {id}
            for others in (row.apart, row.friends)
        )
        new = replace(row, id=id, apart=tuple(sorted(apart)), friends=tuple(sorted(friends)))
        if old := earlier.get(key_of(row)):
            rows[key_of(old)] = _completed(new, old, own) if is_partial else new
        else:
            added.append(new)
    return [*rows.values(), *added]


def _without_namesakes(
    columns: Columns, late: Sequence[Tourist], earlier: dict[Key, Tourist]
) -> dict[Key, Tourist]:
    """A name alone does not show that two rows are one booking."""
    unsure = {
        key_of(row): (row, old)
        for row in late
        if (old := earlier.get(key_of(row))) and old.id != row.id
        if not (row.party and row.party == old.party)
    }
    if not unsure:
        return earlier
    answer = columns.table.ask(
        f"namesakes-{slug(' '.join(row.name or row.id for row, _ in unsure.values()))}",
        "These names are booked already on that date. Are these the same bookings?",
        (
            f"{when}: {', '.join(filter(None, each.cells.values()))}"
            for pair in unsure.values()
            for when, each in zip(("Now", "Before"), pair, strict=True)
        ),
        {"others": "No: add them as well", "same": "Yes: change the earlier ones"},
    )
    return {key: old for key, old in earlier.items() if answer == "same" or key not in unsure}


def _completed(new: Tourist, old: Tourist, columns: Columns) -> Tourist:
    """For a file with fewer columns than the first: what it leaves blank stays as it was."""
    blank = [field.name for field in fields(new) if getattr(new, field.name) in (None, ())]
    if all(columns[name] is None for name in ("count", "companions", *HEAD_COUNTS)):
        blank += ["count", "children"]
    kept = {name: getattr(old, name) for name in blank}
    kept |= {"ranks": new.ranks} if new.choices else {}
    return replace(new, **kept, extra={**old.extra, **new.extra}, cells={**old.cells, **new.cells})
