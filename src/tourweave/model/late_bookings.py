"""What the rows of a late file do to the bookings that there are already."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tourweave.messages.message import Message, tr
from tourweave.messages.phrases import day_name
from tourweave.model.booking_keys import Key, free_id, free_label, key_of
from tourweave.model.linkage.identifiers import share_a_contact
from tourweave.model.roster import Date, Tourist

_EARLIER = " (of the first file)"  # not a message


class HandEdit(NamedTuple):
    """How a row had been changed by hand when a late file came. `cells` are those that differ."""

    origin: str
    date: Date
    name: str | None
    cells: tuple[tuple[str, str], ...]


def as_edited(booked: Iterable[Tourist], edits: Iterable[HandEdit]) -> list[Tourist]:
    """Only the rows that were edited."""
    by_origin, rows = {edit.origin: edit for edit in edits}, []
    for row in booked:
        if edit := by_origin.get(row.origin):
            cells = {**row.cells, **dict(edit.cells)}
            extra = {header: cells.get(header, text) for header, text in row.extra.items()}
            rows.append(replace(row, date=edit.date, name=edit.name, extra=extra, cells=cells))
    return rows


def as_typed(row: Tourist) -> str:
    return ", ".join(filter(None, row.cells.values()))


def side_by_side(
    new: Sequence[Tourist], old: Sequence[Tourist], edited: Iterable[Tourist]
) -> list[str]:
    """Samples for a doubt: the new rows, and the bookings as the user last saw them."""
    now = {row.origin: row for row in edited}
    rows = [(tr("New: "), row) for row in new[:2]]
    rows += [(tr("Booked: "), now.get(row.origin, row)) for row in old]
    return [Message.around(as_typed(row), before=label) for label, row in rows]


def without(rows: Sequence[Tourist], some: Iterable[Tourist]) -> list[Tourist]:
    gone = set(map(key_of, some))
    return [row for row in rows if key_of(row) not in gone]


def without_blanks(rows: Iterable[Tourist], headers: Collection[str]) -> list[Tourist]:
    """Drop the blank carried cells under `headers`, which would hide the first file's values."""
    return [
        replace(row, extra={h: text for h, text in row.extra.items() if h not in blank})
        if (blank := [h for h in headers if row.extra.get(h) == ""])
        else row
        for row in rows
    ]


def with_dates(
    booked: Sequence[Tourist],
    late: list[Tourist],
    same: Mapping[Key, Tourist],
    ask: Callable[[Iterable[str], Mapping[str, str]], str],
) -> tuple[list[Tourist], Mapping[Key, Tourist]]:
    """Date the rows of a late file that has no dates, and return `late` and `same` to match.

    A row that changes a booking takes its date. For the others, `ask` chooses among the days.
    """
    days = {str(date): date for date in sorted({row.date for row in booked if row.date})}
    if not days or any(row.date for row in late):
        return late, same
    new = [as_typed(row) for row in late if key_of(row) not in same]
    options = {text: day_name(date) for text, date in days.items()}
    options["none"] = tr("A day of their own")
    day = days.get(ask(new, options)) if new else None
    olds = [same.get(key_of(row)) for row in late]
    dated = [replace(r, date=old.date if old else day) for r, old in zip(late, olds, strict=True)]
    return dated, {key_of(row): old for row, old in zip(dated, olds, strict=True) if old}


def told_apart(earlier: Sequence[Tourist], ids: Sequence[str]) -> list[str]:
    """The earlier rows' ids. One that a late file also uses has a suffix until `merged`."""
    own = set(ids)
    return [each.id + _EARLIER * (each.id in own) for each in earlier]


def with_own_parties(
    booked: Sequence[Tourist],
    late: Sequence[Tourist],
    same: Mapping[Key, Tourist],
    joins: Callable[[Sequence[Tourist], Sequence[Tourist]], bool],
) -> list[Tourist]:
    """The late rows, with a number added to each party label that other guests already have.

    `same` has the booking that each late row changes. `joins` says whether a late party is the
    booked one with its label. It is not asked if they have a member or a contact in common.
    """
    known, labels = _parties(booked), {}
    taken = {row.party for row in (*booked, *late)}
    for (date, label), rows in _parties(late).items():
        olds = (same[key].party for key in map(key_of, rows) if key in same)
        members = known.get((date, label))
        if own := next((each for each in olds if each and each.startswith(label)), None):
            labels[date, label] = own
        elif members and not any(share_a_contact(a, b) for a in rows for b in members):
            labels[date, label] = label if joins(rows, members) else free_label(label, taken)
    return [
        replace(row, party=labels[key]) if (key := (row.date, row.party or "")) in labels else row
        for row in late
    ]


def merged(
    booked: Iterable[Tourist],
    late: Sequence[Tourist],
    same: Mapping[Key, Tourist],
    complete: Callable[[Tourist, Tourist], Tourist],
) -> list[Tourist]:
    """The bookings with the late rows applied. A changed row keeps its origin and its id.

    `complete` fills in a changed row from the one that it replaces.
    """
    rows = {key_of(tourist): tourist for tourist in booked}
    taken, new_id = set(rows) - set(map(key_of, same.values())), {}
    for row in sorted(late, key=lambda row: key_of(row) not in same):
        id = free_id(row.date, same.get(key_of(row), row).id, taken)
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
        if old := same.get(key_of(row)):
            rows[key_of(old)] = complete(replace(new, origin=old.origin), old)
        else:
            added.append(new)
    return [*rows.values(), *added]


def _parties(rows: Iterable[Tourist]) -> dict[Key, list[Tourist]]:
    parties = defaultdict[Key, list[Tourist]](list)
    for row in rows:
        if row.party:
            parties[row.date, row.party].append(row)
    return parties
