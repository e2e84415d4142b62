"""Bookings that were added, edited or cancelled by hand, laid over those in the files.

An edit keeps the booking as the files had it. So with a newer file it can tell what was changed
by hand from what the file has changed since, and where the two disagree.
"""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from tourweave.messages.fields import field_title
from tourweave.messages.phrases import amount, day_name, language_name
from tourweave.model.recognition import free_id, free_label, key_of
from tourweave.model.roster import Date, Roster, Tourist, plain_name
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.values.categories import OLDEST_OF
from tourweave.web.anchors import Anchor, anchors, stub_of
from tourweave.web.api.responses import Conflict
from tourweave.web.work import (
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

Headers = Mapping[str, Sequence[str]]  # of the columns that each field was read from


class Applied(NamedTuple):
    edit: BookingEdit
    anchor: Anchor
    result: Tourist  # whose `origin` is the booking's identity
    is_booked: bool
    conflict: str | None


class Amended(NamedTuple):
    roster: Roster
    filed: Sequence[Tourist]  # as the files have them
    applied: Sequence[Applied] = ()

    def behind(self, tourist: Tourist) -> Applied | None:
        return next((each for each in self.applied if each.result.origin == tourist.origin), None)

    @property
    def rows(self) -> list[Tourist]:
        """With those who were cancelled by hand."""
        return [*self.roster.tourists, *(a.result for a in self.applied if a.edit.is_cancelled)]


def conflicts_in(day: Amended) -> list[Conflict]:
    return [
        Conflict(
            kind="changed" if anchor.filed else "namesake" if anchor.namesake else "dropped",
            identity=result.origin,
            tourist=stub.id,
            date=stub.date,
            name=plain_name(stub),
            text=conflict,
        )
        for edit, anchor, result, _, conflict in day.applied
        if conflict and (stub := stub_of(edit))
    ]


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


def changes_in_words(before: Booking, after: Booking) -> str:
    return ", ".join(
        f"{title_of(part)}: {_said(before, part) or 'blank'} → {_said(after, part) or 'blank'}"
        for part in differences(before, after)
    )


def title_of(part: Part) -> str:
    return part[0] if isinstance(part, tuple) else field_title(part)


def text_of(booking: Booking, part: Part) -> str:
    value = value_of(booking, part)
    if part == "languages":
        value = tuple(map(language_name, value))
    if isinstance(value, tuple):
        return "; ".join(value)
    return "" if value is None else amount(value) if isinstance(value, float) else str(value)


def amended(roster: Roster, headers: Headers, inputs: Inputs) -> Amended:
    filed, edits, absences = roster.tourists, inputs.edits, inputs.absences
    if edits:
        dates = {row.date for row in filed}
        found = zip(edits, anchors(edits, filed, inputs.late), strict=True)
        applied = _kept_apart(filed, [_applied(*each, headers, dates) for each in found])
        results = {id(each.anchor.filed): each for each in applied}
        rows = [_if_booked(results[id(row)]) if id(row) in results else row for row in filed]
        rows += [_if_booked(each) for each in applied if not each.anchor.filed]
        roster = replace(roster, tourists=tuple(filter(None, rows)))
    return Amended(_with_absences(roster, absences), filed, applied if edits else ())


def _if_booked(applied: Applied) -> Tourist | None:
    return applied.result if applied.is_booked else None


def _applied(edit: BookingEdit, anchor: Anchor, headers: Headers, dates: set[Date]) -> Applied:
    stub = stub_of(edit)
    row = anchor.filed or stub
    if anchor.filed:
        result = _changed(row, edit.after, edit.changed, headers)
    else:
        whole = with_parts(edit.filed or edit.after, edit.after, edit.changed)
        result = _changed(row, whole, [*differences(BLANK, whole), *edit.changed], headers)
    if edit.identity and len(dates) == 1 and None in (result.date, *dates):
        # The files have gained or lost their dates since, and the booking stays with the others.
        result = replace(result, date=next(iter(dates)))
    identity = edit.identity or (row.origin if edit.before else None) or f"@typed {key_of(stub)}"
    is_booked = not edit.is_cancelled and bool(anchor.filed or edit.changed)
    conflict = _conflict(edit, anchor) if is_booked or edit.is_cancelled else None
    return Applied(edit, anchor, replace(result, origin=identity), is_booked, conflict)


def _conflict(edit: BookingEdit, anchor: Anchor) -> str | None:
    did = "cancelled" if edit.is_cancelled else "edited" if edit.was_filed else "typed in"
    if anchor.namesake:
        row = ", ".join(filter(None, map(str.strip, anchor.namesake.cells.values())))
        return f"You {did} this booking, and the file has one like it: {row}."
    if anchor.filed is None:
        dropped = "You edited this booking, and the file has cancelled or dropped it since."
        return dropped if edit.was_filed and not edit.is_cancelled else None
    if checksum_of(anchor.filed) == edit.checksum:  # Only the way in which it is read may differ.
        return None
    now = booking_of(anchor.filed)
    if edit.is_cancelled:
        changed = differences(edit.before or edit.after, now)
        told = ", ".join(f"{title_of(part)}: {_shown(now, part)}" for part in changed)
        return told and f"You cancelled this booking, and the file has changed it since ({told})."
    before, after = edit.before or BLANK, edit.after
    return " ".join(
        f"{title_of(part)}: you put {_shown(after, part)}, and the file has {_shown(now, part)}."
        for part in edit.changed
        if value_of(now, part) not in (value_of(before, part), value_of(after, part))
    )


def _kept_apart(filed: Sequence[Tourist], applied: list[Applied]) -> list[Applied]:
    """A booking that was typed, or moved to another date, gives way if its id or label is taken."""
    edited = {id(each.anchor.filed) for each in applied}
    plain = [row for row in filed if id(row) not in edited]
    stems, used = {a.result.id.rstrip("+") for a in applied}, {a.result.party for a in applied}
    ids = {key_of(row) for row in plain if row.id.rstrip("+") in stems}
    labels = {row.party for row in filed} | used
    # For each date and label, the label that each scope gets. A party that is where the files
    # have it keeps its own, and so does whoever was joined to it.
    scopes = defaultdict[tuple[Date, str | None], dict[str, str | None]](dict)
    for each in applied:
        row, own = each.result, each.anchor.filed
        if each.is_booked and own and (own.date, own.party) == (row.date, row.party):
            scopes[row.date, row.party] |= dict.fromkeys(("", each.edit.scope), row.party)
    for row in plain:
        if row.party and row.party in used:
            scopes[row.date, row.party][""] = row.party
    results = {}
    for each in sorted(applied, key=_right_of_way):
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


def _right_of_way(applied: Applied) -> tuple[bool, bool]:
    filed = applied.anchor.filed
    return not applied.is_booked, not filed or filed.date != applied.result.date


def _changed(tourist: Tourist, to: Booking, parts: Sequence[Part], headers: Headers) -> Tourist:
    fields = {part: value_of(to, part) for part in parts if isinstance(part, str)}
    details = {part[0]: value_of(to, part) for part in parts if isinstance(part, tuple)}
    booking = booking_of(tourist).model_copy(update=fields)
    cells = {**tourist.cells, **dict(_cells(booking, list(fields), headers)), **details}
    fields.pop("adults", None)
    fields["count"] = max(1, booking.adults + booking.children)
    if "choices" in fields:
        fields["ranks"] = ()
    if "children" in fields:
        fields["youngest"] = (tourist.youngest or OLDEST_OF["children"]) if to.children else None
    return replace(tourist, **fields, extra={**tourist.extra, **details}, cells=cells)


def _cells(booking: Booking, fields: Sequence[str], headers: Headers) -> Iterator[tuple[str, str]]:
    """So that the plan's copy of the operator's columns tells the same story."""
    texts = {field: text_of(booking, field) for field in fields}
    if texts.keys() & {"adults", "children"}:
        texts |= dict.fromkeys(HEAD_COUNTS, "") | {"count": str(booking.adults + booking.children)}
        texts |= {"adults": str(booking.adults), "children": str(booking.children)}
    if "name" in texts and "name" not in headers:
        texts |= {"first_name": texts["name"], "last_name": ""}
    for field, text in texts.items():
        columns = headers.get(field, ())
        items = text.split("; ", len(columns) - 1)
        yield from zip(columns, [*items, *[""] * len(columns)], strict=False)


def _with_absences(roster: Roster, absences: Sequence[Absence]) -> Roster:
    """A guide who is off may lead no tour, on a row that stands in for theirs on that date."""
    if not absences or roster.guides is None:
        return roster
    guides = {(guide.name, guide.date): guide for guide in roster.guides}
    for name, date in ((each.guide, each.date) for each in absences):
        if guide := guides.get((name, date)) or guides.get((name, None)):
            guides[name, date] = replace(guide, date=date, max_tours=0)
    return replace(roster, guides=tuple(guides.values()))


def _said(booking: Booking, part: Part) -> str:
    return day_name(booking.date) if part == "date" and booking.date else text_of(booking, part)


def _shown(booking: Booking, part: Part) -> str:
    return f"“{text}”" if (text := _said(booking, part)) else "nothing"
