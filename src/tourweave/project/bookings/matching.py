"""Finding the row of the files that each edit belongs to."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from tourweave.model.linkage.late_file import matches
from tourweave.model.linkage.pairing import paired
from tourweave.model.linkage.replaced_file import recognised, successors
from tourweave.model.roster import Tourist
from tourweave.project.state import BookingEdit, LateFile, LookAlike


class RowMatch(NamedTuple):
    filed: Tourist | None = None  # the booking's own row
    namesake: Tourist | None = None  # a row that may be its own; the user is asked about it
    besides: tuple[Tourist, ...] = ()  # rows that are known to be other bookings


def match_rows(
    edits: Sequence[BookingEdit], rows: Sequence[Tourist], late: Sequence[LateFile]
) -> list[RowMatch]:
    """A match for each edit: by its origin if that file is still in use, or else by evidence.

    In turn it tries the origin, the booking as it was last filed, and the booking as edited.
    """
    free = {row.origin: row for row in rows}
    others = {each: free.get(each.origin) for edit in edits for each in edit.besides}
    filed = {n: free.pop(edit.origin) for n, edit in enumerate(edits) if edit.origin in free}
    for other in filter(None, others.values()):
        free.pop(other.origin, None)
    # The user has said that every row of these files is another booking.
    if all_new := tuple(f"@{file.tag} " for file in late if file.mode == "new"):
        free = {origin: row for origin, row in free.items() if not origin.startswith(all_new)}
    # A booking that was typed in and then cancelled matches no row.
    stubs = {
        n: stub_of(edit)
        for n, edit in enumerate(edits)
        if n not in filed and (edit.was_filed or not edit.is_cancelled)
    }
    own = {(stub.date, stub.id, stub.name) for stub in stubs.values()}
    lost = {
        each: _row_of(each) for each, row in others.items() if row is None and each[:3] not in own
    }
    typed = {n: stub for n, stub in stubs.items() if _was_never_filed(edits[n])}
    seen = [*lost.values(), *(stub for n, stub in stubs.items() if n not in typed)]
    if all(edit.identity for edit in edits):
        found = successors(seen, free.values()) if seen else []
    else:  # Format 2 took every likely pair for one booking, and its stored plans rely on that.
        old = {id(stub) for n, stub in stubs.items() if not edits[n].identity}
        found = [
            (a, b, id(a) in old or bool(recognised([a], [b])))
            for a, b in paired(seen, free.values())
        ]
    later = {id(stub): (free.pop(row.origin), is_sure) for stub, row, is_sure in found}
    others |= {each: later[id(stub)][0] for each, stub in lost.items() if id(stub) in later}
    # The office may have made the same change in its own system, or entered the same booking.
    sought = {
        id(stub): stub if n in typed else _as_edited(stub, edits[n])
        for n, stub in stubs.items()
        if n in typed or (id(stub) not in later and _is_redated_or_renamed(edits[n]))
    }
    stub_for = {id(each): key for key, each in sought.items()}
    for each, row, is_plain in matches([*sought.values()], [*free.values()]) if sought else ():
        later[stub_for[id(each)]] = row, is_plain
    namesakes: dict[int, Tourist] = {}
    for n, stub in stubs.items():
        if id(stub) in later:
            row, is_sure = later[id(stub)]
            (filed if is_sure else namesakes)[n] = row
    return [
        RowMatch(filed.get(n), namesakes.get(n), tuple(filter(None, map(others.get, edit.besides))))
        for n, edit in enumerate(edits)
    ]


def stub_of(edit: BookingEdit) -> Tourist:
    """A tourist with the booking's identifying fields, as last filed or else as typed."""
    known = edit.filed or edit.before or edit.after
    own = {field: getattr(known, field) for field in ("name", "party", "date")}
    own |= {field: getattr(known, field) for field in ("age", "pin", "start") if edit.identity}
    return Tourist(id=edit.tourist, extra=known.details, **own)


def look_alike(row: Tourist) -> LookAlike:
    details = tuple((header, text) for header, text in row.extra.items() if text)
    return LookAlike(row.date, row.id, row.name, row.party, row.origin, row.age, row.pin, details)


def _row_of(other: LookAlike) -> Tourist:
    own = {field: getattr(other, field) for field in ("id", "name", "party", "date", "age", "pin")}
    return Tourist(extra=dict(other.details), **own)


def _is_redated_or_renamed(edit: BookingEdit) -> bool:
    return bool(edit.identity) and not {"date", "name"}.isdisjoint(edit.changed)


def _as_edited(stub: Tourist, edit: BookingEdit) -> Tourist:
    fields = [field for field in ("name", "date", "age", "pin", "start") if field in edit.changed]
    return replace(stub, **{field: getattr(edit.after, field) for field in fields})


def _was_never_filed(edit: BookingEdit) -> bool:
    return bool(edit.identity) and not edit.was_filed
