"""Applying the stored edits and absences to the roster that was read from the files.

An edit keeps the booking as the files had it. So with a newer file it can tell what was changed
by hand from what the file has changed since, and where the two disagree.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tourweave.messages.message import msg
from tourweave.model.booking_keys import free_id, free_label, key_of
from tourweave.model.roster import Date, Roster, Tourist
from tourweave.project.bookings.matching import RowMatch, match_rows, stub_of
from tourweave.project.bookings.wording import cell_text, namesake_conflict, value_conflict
from tourweave.project.state import (
    BLANK,
    FIELDS,
    Absence,
    Booking,
    BookingEdit,
    Inputs,
    Part,
    differences,
    value_of,
)
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.reader import Reading
from tourweave.reading.values.categories import OLDEST_OF

Headers = Mapping[str, Sequence[str]]  # of the columns that each field was read from


class AppliedEdit(NamedTuple):
    edit: BookingEdit
    match: RowMatch
    result: Tourist  # whose `origin` is the booking's identity
    is_booked: bool
    conflict: str | None


class Bookings(NamedTuple):
    """The roster with all edits applied, and how it came about."""

    roster: Roster
    filed: Sequence[Tourist]  # the rows before the edits
    applied: Sequence[AppliedEdit] = ()

    def edit_of(self, tourist: Tourist) -> AppliedEdit | None:
        return next((each for each in self.applied if each.result.origin == tourist.origin), None)

    @property
    def rows(self) -> list[Tourist]:
        """The roster's rows, and those that were cancelled by hand."""
        return [*self.roster.tourists, *(a.result for a in self.applied if a.edit.is_cancelled)]


def booking_of(tourist: Tourist) -> Booking:
    own = {field: getattr(tourist, field) for field in FIELDS if field != "adults"}
    details = {header: text.strip() for header, text in tourist.extra.items() if text.strip()}
    return Booking.model_construct(adults=tourist.count - tourist.children, details=details, **own)


def checksum_of(row: Tourist) -> int:
    return zlib.crc32(repr(dict(row.cells)).encode(errors="replace"))


def with_parts(booking: Booking, source: Booking, parts: Iterable[Part]) -> Booking:
    """The booking, with these parts as `source` has them."""
    values = {part: value_of(source, part) for part in parts}
    details = booking.details | {p[0]: text for p, text in values.items() if isinstance(p, tuple)}
    fields = {part: value for part, value in values.items() if isinstance(part, str)}
    return booking.model_copy(update=fields | {"details": {h: t for h, t in details.items() if t}})


def apply_edits(reading: Reading, inputs: Inputs) -> Bookings:
    """If the files have problems, the roster has only the tourists that could be read."""
    roster = reading.roster or Roster(tourists=tuple(reading.tourists), routes=())
    filed, edits, applied = roster.tourists, inputs.edits, list[AppliedEdit]()
    if edits:
        dates, headers = {row.date for row in filed}, _headers(reading)
        found = zip(edits, match_rows(edits, filed, inputs.late), strict=True)
        applied = _without_clashes(filed, [_applied(*each, headers, dates) for each in found])
        results = {id(each.match.filed): each for each in applied}
        rows = [_if_booked(results[id(row)]) if id(row) in results else row for row in filed]
        rows += [_if_booked(each) for each in applied if not each.match.filed]
        roster = replace(roster, tourists=tuple(filter(None, rows)))
    return Bookings(_with_absences(roster, inputs.absences), filed, applied)


def _headers(reading: Reading) -> Headers:
    if not (columns := reading.columns.get("tourists")):
        return {}
    names = columns.table.headers
    return {field: [names[c] for c in each] for field, each in columns.of.items() if each}


def _if_booked(applied: AppliedEdit) -> Tourist | None:
    return applied.result if applied.is_booked else None


def _applied(edit: BookingEdit, match: RowMatch, headers: Headers, dates: set[Date]) -> AppliedEdit:
    stub = stub_of(edit)
    row = match.filed or stub
    if match.filed:
        result = _changed(row, edit.after, edit.changed, headers)
    else:
        whole = with_parts(edit.filed or edit.after, edit.after, edit.changed)
        result = _changed(row, whole, [*differences(BLANK, whole), *edit.changed], headers)
    if edit.identity and len(dates) == 1 and None in (result.date, *dates):
        # The files have gained or lost their dates since, and the booking stays with the others.
        result = replace(result, date=next(iter(dates)))
    identity = edit.identity or (row.origin if edit.before else None) or f"@typed {key_of(stub)}"
    is_booked = not edit.is_cancelled and bool(match.filed or edit.changed)
    conflict = _conflict(edit, match) if is_booked or edit.is_cancelled else None
    return AppliedEdit(edit, match, replace(result, origin=identity), is_booked, conflict)


def _conflict(edit: BookingEdit, match: RowMatch) -> str | None:
    if match.namesake:
        return namesake_conflict(edit, match.namesake)
    if match.filed:
        # If the row is the same, any difference comes from how it is read, and is no conflict.
        is_same = checksum_of(match.filed) == edit.checksum
        return None if is_same else value_conflict(edit, booking_of(match.filed))
    if edit.was_filed and not edit.is_cancelled:
        return msg(
            "conflict.dropped",
            "You edited this booking, and the file has cancelled or dropped it since.",
        )
    return None


def _without_clashes(filed: Sequence[Tourist], applied: list[AppliedEdit]) -> list[AppliedEdit]:
    """A booking that was typed in or moved to another date gets a new id or label if need be."""
    edited = {id(each.match.filed) for each in applied}
    plain = [row for row in filed if id(row) not in edited]
    stems, used = {a.result.id.rstrip("+") for a in applied}, {a.result.party for a in applied}
    ids = {key_of(row) for row in plain if row.id.rstrip("+") in stems}
    labels = {row.party for row in filed} | used
    # For each date and label, the label that each scope gets. A party that is still on its date
    # in the files keeps its label, and so does whoever was joined to it.
    scopes = defaultdict[tuple[Date, str | None], dict[str, str | None]](dict)
    for each in applied:
        row, own = each.result, each.match.filed
        if each.is_booked and own and (own.date, own.party) == (row.date, row.party):
            scopes[row.date, row.party] |= dict.fromkeys(("", each.edit.scope), row.party)
    for row in plain:
        if row.party and row.party in used:
            scopes[row.date, row.party][""] = row.party
    results = {}
    for each in sorted(applied, key=_priority):
        row, scope = each.result, each.edit.scope
        given = scopes[row.date, row.party]
        if each.is_booked and row.party and scope not in given:
            given[scope] = free_label(row.party, labels) if given else row.party
            labels.add(given[scope])
        own_id, party = free_id(row.date, row.id, ids), given.get(scope, row.party)
        ids.add((row.date, own_id))
        is_same = (own_id, party) == (row.id, row.party)
        results[id(each)] = row if is_same else replace(row, id=own_id, party=party)
    return [each._replace(result=results[id(each)]) for each in applied]


def _priority(applied: AppliedEdit) -> tuple[bool, bool]:
    filed = applied.match.filed
    return not applied.is_booked, not filed or filed.date != applied.result.date


def _changed(tourist: Tourist, to: Booking, parts: Sequence[Part], headers: Headers) -> Tourist:
    fields = {part: value_of(to, part) for part in parts if isinstance(part, str)}
    details = {part[0]: value_of(to, part) for part in parts if isinstance(part, tuple)}
    texts = {field: cell_text(to, field) for field in fields}
    adults = fields.pop("adults", tourist.count - tourist.children)
    children = fields.get("children", tourist.children)
    fields["count"] = max(1, adults + children)
    if texts.keys() & {"adults", "children"}:
        counts = {"count": str(adults + children), "adults": str(adults), "children": str(children)}
        texts |= dict.fromkeys(HEAD_COUNTS, "") | counts
    cells = {**tourist.cells, **dict(_cells(texts, headers)), **details}
    if "choices" in fields:
        fields["ranks"] = ()
    if "children" in fields:
        fields["youngest"] = (tourist.youngest or OLDEST_OF["children"]) if to.children else None
    return replace(tourist, **fields, extra={**tourist.extra, **details}, cells=cells)


def _cells(texts: dict[str, str], headers: Headers) -> Iterator[tuple[str, str]]:
    """The edited fields under the operator's own headers, which the office's files repeat."""
    if "name" in texts and "name" not in headers:
        texts |= {"first_name": texts["name"], "last_name": ""}
    for field, text in texts.items():
        columns = headers.get(field, ())
        items = text.split("; ", len(columns) - 1)
        yield from zip(columns, [*items, *[""] * len(columns)], strict=False)


def _with_absences(roster: Roster, absences: Sequence[Absence]) -> Roster:
    """A guide who is off gets a row for that date which allows no tours."""
    if not absences or roster.guides is None:
        return roster
    guides = {(guide.name, guide.date): guide for guide in roster.guides}
    for name, date in ((each.guide, each.date) for each in absences):
        if guide := guides.get((name, date)) or guides.get((name, None)):
            guides[name, date] = replace(guide, date=date, max_tours=0)
    return replace(roster, guides=tuple(guides.values()))
