"""Recording an edit to a booking, on top of that booking's earlier edits."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from tourweave.model.derived_ids import derived_id
from tourweave.model.linkage.pairing import look_alikes
from tourweave.model.roster import Date, Tourist
from tourweave.project.bookings.matching import look_alike, stub_of
from tourweave.project.bookings.overlay import (
    AppliedEdit,
    Bookings,
    booking_of,
    checksum_of,
    with_parts,
)
from tourweave.project.state import BLANK, Booking, BookingEdit, Inputs, Part, differences, value_of

Edits = Mapping[str, BookingEdit | None]  # by the booking's origin; None removes its edit

PLACE = ("date", "pin", "start")  # A party has one of each, since it is never split.


def with_edits(inputs: Inputs, bookings: Bookings, edits: Edits) -> Inputs:
    """The inputs with these edits, and with the others rebased. `bookings` are the inputs' own."""
    kept = (
        rebased(bookings)
        if _needs_rebase(bookings)
        else {a.result.origin: a.edit for a in bookings.applied}
    )
    every = {**kept, **edits}
    return inputs.model_copy(update={"edits": tuple(filter(None, every.values()))})


def added(bookings: Bookings, booking: Booking, token: str) -> Edits:
    """The edit for a booking that is typed in. `token` must be unique to this step."""
    identity, id = f"@typed {token}", derived_id(booking.party or booking.name, token)
    edit = BookingEdit(identity=identity, tourist=id, before=None, after=BLANK)
    return {identity: _revised(bookings, edit, booking, differences(BLANK, booking), token)}


def edited(
    bookings: Bookings, row: Tourist, to: Booking, parts: Sequence[Part], token: str
) -> Edits:
    """Gives the row these `parts` of `to`. A tour, time or date goes to its whole booking."""
    shared = [part for part in parts if part in PLACE]
    rows = rows_of_booking(bookings, row) if shared else [row]
    return {
        each.origin: _revised(
            bookings, _unsettled_edit(bookings, each), to, parts if each is row else shared, token
        )
        for each in rows
    }


def cancelled(bookings: Bookings, rows: Iterable[Tourist]) -> Edits:
    return {
        row.origin: _current_edit(bookings, row).model_copy(update={"is_cancelled": True})
        for row in rows
    }


def rows_of_booking(bookings: Bookings, row: Tourist) -> list[Tourist]:
    return [
        row,
        *(each for each in rows_with_reference(bookings, row.party, row.date) if each is not row),
    ]


def rows_with_reference(bookings: Bookings, label: str | None, date: Date) -> list[Tourist]:
    rows = bookings.roster.tourists if label else ()
    return [row for row in rows if (row.party, row.date) == (label, date)]


def settled(
    bookings: Bookings, applied: AppliedEdit, keep: Literal["edit", "file", "both"]
) -> Edits:
    """Ends a conflict by keeping the edit's values, the file's, or both as two bookings."""
    edit, origin = applied.edit, applied.result.origin
    row = applied.match.filed or applied.match.namesake
    if keep == "file":
        edit = edit.model_copy(update={"changed": (), "is_cancelled": False})
        return {origin: _filed_as(edit, origin, row) if row else None}
    if keep == "edit" and row:
        return {origin: _filed_as(edit, origin, row)}
    # The booking no longer belongs to any row, so it becomes one that was typed in.
    whole = edit.after if row else booking_of(applied.result)
    typed = BookingEdit(
        identity=origin,
        tourist=derived_id(whole.party or whole.name, origin)
        if row and edit.before
        else edit.tourist,
        besides=edit.besides,
        before=None,
        after=whole,
        changed=tuple(differences(BLANK, whole)),
        is_cancelled=edit.is_cancelled,
        scope=edit.scope or (origin if row else ""),
    )
    return {origin: _with_look_alikes(bookings, typed, *filter(None, [row]))}


def rebased(bookings: Bookings) -> dict[str, BookingEdit]:
    """Each edit, tied to the row that it now matches, for comparison with the next file."""
    edits = {}
    # One search of all the rows serves every edit.
    near = look_alikes(
        [each.match.filed or each.result for each in bookings.applied], bookings.filed
    )
    asked = {each.match.namesake.origin for each in bookings.applied if each.match.namesake}
    for edit, match, result, *_ in bookings.applied:
        row = match.filed
        alike = (each for each in look_alikes([row or result], near) if each.origin not in asked)
        others = dict.fromkeys(look_alike(r) for r in (*match.besides, *alike) if r is not row)
        place = {"identity": result.origin, "besides": tuple(others)}
        edits[result.origin] = edit.model_copy(update=place | (_place_of(row) if row else {}))
    return edits


def _needs_rebase(bookings: Bookings) -> bool:
    """Whether some edit is still tied to a file that has been replaced."""
    return any(
        (match.filed and match.filed.origin != edit.origin)
        or not {row.origin for row in match.besides} <= {each.origin for each in edit.besides}
        for edit, match, *_ in bookings.applied
    )


def _place_of(row: Tourist) -> dict[str, object]:
    return {"tourist": row.id, "origin": row.origin, "filed": booking_of(row)}


def _filed_as(edit: BookingEdit, identity: str, row: Tourist) -> BookingEdit:
    """The edit as if it had been made on this row."""
    before = booking_of(row)
    after = with_parts(before, edit.after, edit.changed)
    base = {"before": before, "after": after, "checksum": checksum_of(row), "identity": identity}
    return edit.model_copy(update=base | _place_of(row))


def _current_edit(bookings: Bookings, row: Tourist) -> BookingEdit:
    """The booking's edit as if made on the present files, or an empty edit if it has none."""
    if (applied := bookings.edit_of(row)) is None:
        edit = BookingEdit(identity=row.origin, tourist=row.id, before=None, after=BLANK)
        return _filed_as(edit, row.origin, row)
    if applied.match.filed:
        return _filed_as(applied.edit, row.origin, applied.match.filed)
    return applied.edit.model_copy(update={"identity": row.origin})


def _unsettled_edit(bookings: Bookings, row: Tourist) -> BookingEdit:
    """As `_current_edit`, but a conflict stays open: editing another field does not settle it."""
    edit, applied = _current_edit(bookings, row), bookings.edit_of(row)
    if not (applied and applied.conflict and edit.before):
        return edit
    before = with_parts(edit.before, applied.edit.before or BLANK, edit.changed)
    return edit.model_copy(update={"before": before, "checksum": applied.edit.checksum})


def _revised(
    bookings: Bookings, edit: BookingEdit, to: Booking, parts: Sequence[Part], token: str
) -> BookingEdit:
    after, scope = with_parts(edit.after, to, parts), edit.scope
    if "date" in parts or "party" in parts:
        # Typing a party's label joins that party. Moving to a date on which another party happens
        # to have the same label does not.
        scope = token
        if "party" in parts and (others := rows_with_reference(bookings, to.party, to.date)):
            theirs = _current_edit(bookings, others[0])
            after, scope = after.model_copy(update={"party": theirs.after.party}), theirs.scope
    filed, changed = edit.filed, dict.fromkeys((*edit.changed, *parts))
    for part in parts:  # A part that is set back to the file's value follows the file again.
        if filed and value_of(after, part) == value_of(filed, part):
            del changed[part]
    before = edit.before and with_parts(edit.before, filed or edit.before, parts)
    update = {"before": before, "after": after, "changed": tuple(changed), "scope": scope}
    edit = edit.model_copy(update=update)
    is_renamed = not (filed or before) and not {"name", "party", "date"}.isdisjoint(parts)
    return _with_look_alikes(bookings, edit) if is_renamed else edit


def _with_look_alikes(bookings: Bookings, edit: BookingEdit, *others: Tourist) -> BookingEdit:
    """Notes the similar rows that are there already, so that it is never matched to them."""
    rows = (*others, *look_alikes([stub_of(edit)], bookings.filed))
    besides = dict.fromkeys((*edit.besides, *map(look_alike, rows)))
    return edit.model_copy(update={"besides": tuple(besides)})
