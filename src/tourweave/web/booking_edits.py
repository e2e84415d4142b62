"""Recording what is done by hand to bookings. Each step builds on the booking's earlier edits."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

from tourweave.model.derived_ids import derived_id
from tourweave.model.recognition import look_alikes
from tourweave.model.roster import Date, Tourist
from tourweave.web.anchors import neighbour, stub_of
from tourweave.web.bookings import Amended, Applied, booking_of, checksum_of, with_parts
from tourweave.web.work import BLANK, Booking, BookingEdit, Inputs, Part, differences, value_of

Edits = Mapping[str, BookingEdit | None]  # by the booking's origin; None takes its edit back

PLACE = ("date", "pin", "start")  # A party has one of each, since it is never split.


def with_edits(inputs: Inputs, day: Amended, edits: Edits) -> Inputs:
    """`day` is what the inputs give. A row that an edit was found on in a newer file stays its."""
    kept = anchored(day) if _is_adrift(day) else {a.result.origin: a.edit for a in day.applied}
    every = {**kept, **edits}
    return inputs.model_copy(update={"edits": tuple(filter(None, every.values()))})


def added(day: Amended, booking: Booking, token: str) -> Edits:
    """`token` is unique to this step."""
    identity, id = f"@typed {token}", derived_id(booking.party or booking.name, token)
    edit = BookingEdit(identity=identity, tourist=id, before=None, after=BLANK)
    return {identity: _revised(day, edit, booking, differences(BLANK, booking), token)}


def edited(day: Amended, row: Tourist, to: Booking, parts: Sequence[Part], token: str) -> Edits:
    """Its tour, time and date go for all the rows of its booking."""
    shared = [part for part in parts if part in PLACE]
    rows = rows_of_booking(day, row) if shared else [row]
    return {
        each.origin: _revised(day, _so_far(day, each), to, parts if each is row else shared, token)
        for each in rows
    }


def cancelled(day: Amended, rows: Iterable[Tourist]) -> Edits:
    return {row.origin: _upheld(day, row).model_copy(update={"is_cancelled": True}) for row in rows}


def rows_of_booking(day: Amended, row: Tourist) -> list[Tourist]:
    return [row, *(each for each in holders(day, row.party, row.date) if each is not row)]


def holders(day: Amended, label: str | None, date: Date) -> list[Tourist]:
    """Those whom a booking would join by taking this reference."""
    rows = day.roster.tourists if label else ()
    return [row for row in rows if (row.party, row.date) == (label, date)]


def settled(day: Amended, applied: Applied, keep: Literal["edit", "file", "both"]) -> Edits:
    """After a conflict: whose values hold, or that the file's row is somebody else."""
    edit, origin = applied.edit, applied.result.origin
    row = applied.anchor.filed or applied.anchor.namesake
    if keep == "file":
        edit = edit.model_copy(update={"changed": (), "is_cancelled": False})
        return {origin: _filed_as(edit, origin, row) if row else None}
    if keep == "edit" and row:
        return {origin: _filed_as(edit, origin, row)}
    # The booking stands on no row any more, like one that was typed.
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
    return {origin: _with_neighbours(day, typed, *filter(None, [row]))}


def anchored(day: Amended) -> dict[str, BookingEdit]:
    """Each edit with the row that it now stands on, so that the next file is compared with that."""
    edits = {}
    # One search of all the rows serves every edit.
    near = look_alikes([each.anchor.filed or each.result for each in day.applied], day.filed)
    asked = {each.anchor.namesake.origin for each in day.applied if each.anchor.namesake}
    for edit, anchor, result, *_ in day.applied:
        row = anchor.filed
        alike = (each for each in look_alikes([row or result], near) if each.origin not in asked)
        others = dict.fromkeys(neighbour(r) for r in (*anchor.besides, *alike) if r is not row)
        place = {"identity": result.origin, "besides": tuple(others)}
        edits[result.origin] = edit.model_copy(update=place | (_place_of(row) if row else {}))
    return edits


def _is_adrift(day: Amended) -> bool:
    """Whether some edit was last anchored in a file that has been replaced since."""
    return any(
        (anchor.filed and anchor.filed.origin != edit.origin)
        or not {row.origin for row in anchor.besides} <= {each.origin for each in edit.besides}
        for edit, anchor, *_ in day.applied
    )


def _place_of(row: Tourist) -> dict[str, object]:
    return {"tourist": row.id, "origin": row.origin, "filed": booking_of(row)}


def _filed_as(edit: BookingEdit, identity: str, row: Tourist) -> BookingEdit:
    """The edit as if it had been made on this row."""
    before = booking_of(row)
    after = with_parts(before, edit.after, edit.changed)
    base = {"before": before, "after": after, "checksum": checksum_of(row), "identity": identity}
    return edit.model_copy(update=base | _place_of(row))


def _upheld(day: Amended, row: Tourist) -> BookingEdit:
    """The booking's edit, on the files as they now are. It changes nothing if there was none."""
    if (applied := day.behind(row)) is None:
        edit = BookingEdit(identity=row.origin, tourist=row.id, before=None, after=BLANK)
        return _filed_as(edit, row.origin, row)
    if applied.anchor.filed:
        return _filed_as(applied.edit, row.origin, applied.anchor.filed)
    return applied.edit.model_copy(update={"identity": row.origin})


def _so_far(day: Amended, row: Tourist) -> BookingEdit:
    """Like `_upheld`, but a conflict stays open, since an edit of the phone does not settle it."""
    edit, applied = _upheld(day, row), day.behind(row)
    if not (applied and applied.conflict and edit.before):
        return edit
    before = with_parts(edit.before, applied.edit.before or BLANK, edit.changed)
    return edit.model_copy(update={"before": before, "checksum": applied.edit.checksum})


def _revised(
    day: Amended, edit: BookingEdit, to: Booking, parts: Sequence[Part], token: str
) -> BookingEdit:
    after, scope = with_parts(edit.after, to, parts), edit.scope
    if "date" in parts or "party" in parts:
        # A label that is typed joins whoever has it. One that only comes along to another date
        # joins nobody.
        scope = token
        if "party" in parts and (others := holders(day, to.party, to.date)):
            theirs = _upheld(day, others[0])
            after, scope = after.model_copy(update={"party": theirs.after.party}), theirs.scope
    filed, changed = edit.filed, dict.fromkeys((*edit.changed, *parts))
    for part in parts:  # What is put back as the files have it follows them again.
        if filed and value_of(after, part) == value_of(filed, part):
            del changed[part]
    before = edit.before and with_parts(edit.before, filed or edit.before, parts)
    update = {"before": before, "after": after, "changed": tuple(changed), "scope": scope}
    edit = edit.model_copy(update=update)
    is_renamed = not (filed or before) and not {"name", "party", "date"}.isdisjoint(parts)
    return _with_neighbours(day, edit) if is_renamed else edit


def _with_neighbours(day: Amended, edit: BookingEdit, *others: Tourist) -> BookingEdit:
    """A booking that the user keeps beside rows like it is none of them."""
    rows = (*others, *look_alikes([stub_of(edit)], day.filed))
    besides = dict.fromkeys((*edit.besides, *map(neighbour, rows)))
    return edit.model_copy(update={"besides": tuple(besides)})
