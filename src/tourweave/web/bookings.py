"""Bookings that were added, edited or cancelled by hand, laid over those in the files.

An edit keeps the booking as the files had it. So with a newer file it can tell what was changed
by hand from what the file has changed since, and where the two disagree.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from tourweave.model.recognition import Key, key_of, recognised
from tourweave.model.roster import Roster, Tourist
from tourweave.model.words import amount, day_name, language_name
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.values.categories import OLDEST_OF
from tourweave.web.work import Absence, Booking, BookingEdit
from tourweave.wording.pointers import field_title

Headers = Mapping[str, Sequence[str]]  # of the columns that each field was read from
Part = str | tuple[str]  # of a booking: a field, or the header of a carried column

_FIELDS = [field for field in Booking.model_fields if field != "details"]
_BLANK = Booking()


class Applied(NamedTuple):
    edit: BookingEdit
    filed: Tourist | None  # as the files now have them
    result: Tourist | None
    conflict: str | None


class Amended(NamedTuple):
    roster: Roster
    applied: Sequence[Applied]

    def behind(self, key: Key) -> Applied | None:
        return next((a for a in self.applied if a.result and key_of(a.result) == key), None)


def booking_of(tourist: Tourist) -> Booking:
    own = {field: getattr(tourist, field) for field in _FIELDS if field != "adults"}
    details = {header: text.strip() for header, text in tourist.extra.items() if text.strip()}
    return Booking.model_construct(adults=tourist.count - tourist.children, details=details, **own)


def differences(one: Booking, other: Booking) -> list[Part]:
    parts: list[Part] = [*_FIELDS, *((header,) for header in one.details | other.details)]
    return [part for part in parts if _value(one, part) != _value(other, part)]


def title_of(part: Part) -> str:
    return part[0] if isinstance(part, tuple) else field_title(part)


def text_of(booking: Booking, part: Part) -> str:
    value = _value(booking, part)
    if part == "languages":
        value = tuple(map(language_name, value))
    if isinstance(value, tuple):
        return "; ".join(value)
    return "" if value is None else amount(value) if isinstance(value, float) else str(value)


def amended(
    roster: Roster, headers: Headers, edits: Sequence[BookingEdit], absences: Sequence[Absence]
) -> Amended:
    if not edits and not absences:
        return Amended(roster, ())
    stubs = [_stub(edit) for edit in edits]
    others = [
        Tourist(id=id, name=name, party=party, date=date)
        for edit in edits
        for date, id, name, party in edit.besides
    ]
    known = {key_of(stub): stub for stub in (*others, *stubs)}
    found = recognised(known.values(), roster.tourists) if edits else {}
    applied = [
        _applied(edit, found.get(key_of(stub)), headers)
        for edit, stub in zip(edits, stubs, strict=True)
    ]
    results = {id(each.filed): each.result for each in applied if each.filed}
    rows = [results.get(id(tourist), tourist) for tourist in roster.tourists]
    rows += [each.result for each in applied if not each.filed]
    tourists = tuple(row for row in rows if row is not None)
    return Amended(_with_absences(replace(roster, tourists=tourists), absences), applied)


def _stub(edit: BookingEdit) -> Tourist:
    known = edit.before or edit.after or _BLANK
    return Tourist(id=edit.tourist, name=known.name, party=known.party, date=known.date)


def _applied(edit: BookingEdit, filed: Tourist | None, headers: Headers) -> Applied:
    before, after = edit.before or _BLANK, edit.after
    now = booking_of(filed) if filed else None
    conflict = None
    if after is None:
        if now and (changed := differences(before, now)):
            told = ", ".join(f"{title_of(part)}: {_shown(now, part)}" for part in changed)
            conflict = f"You cancelled this booking, and the file has changed it since ({told})."
        return Applied(edit, filed, None, conflict)
    if filed is None or now is None:
        if edit.before:
            conflict = "You edited this booking, and the file has cancelled or dropped it since."
        result = _changed(_stub(edit), after, differences(_BLANK, after), headers)
        return Applied(edit, None, result, conflict)
    own = differences(before, after)
    conflict = " ".join(
        f"{title_of(part)}: you put {_shown(after, part)}, and the file has {_shown(now, part)}."
        for part in own
        if _value(now, part) not in (_value(before, part), _value(after, part))
    )
    return Applied(edit, filed, _changed(filed, after, own, headers), conflict or None)


def _changed(tourist: Tourist, to: Booking, parts: Sequence[Part], headers: Headers) -> Tourist:
    fields = {part: _value(to, part) for part in parts if isinstance(part, str)}
    details = {part[0]: _value(to, part) for part in parts if isinstance(part, tuple)}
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


def _value(booking: Booking, part: Part) -> Any:
    return booking.details.get(part[0], "") if isinstance(part, tuple) else getattr(booking, part)


def _shown(booking: Booking, part: Part) -> str:
    text = day_name(booking.date) if part == "date" else text_of(booking, part)
    return f"“{text}”" if text else "nothing"
