"""Finding the row of the files that each edited booking stands on."""

from collections.abc import Sequence
from typing import NamedTuple

from tourweave.model.recognition import is_successor, matches, paired
from tourweave.model.roster import Tourist
from tourweave.web.work import BookingEdit, Neighbour


class Anchor(NamedTuple):
    filed: Tourist | None = None  # its row
    namesake: Tourist | None = None  # a row that may be its own, about which the user is asked
    besides: tuple[Tourist, ...] = ()  # rows that are known to be other bookings


def anchors(edits: Sequence[BookingEdit], rows: Sequence[Tourist]) -> list[Anchor]:
    """By its origin while that file is in use, and in a newer file by the evidence."""
    free = {row.origin: row for row in rows}
    others = {each: free.get(each.origin) for edit in edits for each in edit.besides}
    filed = {n: free.pop(edit.origin) for n, edit in enumerate(edits) if edit.origin in free}
    for other in filter(None, others.values()):
        free.pop(other.origin, None)
    # A booking that was typed and cancelled again is nobody's row.
    stubs = {
        n: stub_of(edit)
        for n, edit in enumerate(edits)
        if n not in filed and (edit.before or edit.filed or not edit.is_cancelled)
    }
    own = {(stub.date, stub.id, stub.name) for stub in stubs.values()}
    lost = {
        each: Tourist(id=each.id, name=each.name, party=each.party, date=each.date)
        for each, row in others.items()
        if row is None and each[:3] not in own
    }
    typed = {n: stub for n, stub in stubs.items() if _was_never_filed(edits[n])}
    seen = [*lost.values(), *(stub for n, stub in stubs.items() if n not in typed)]
    pairs = paired(seen, free.values(), by_contact=all(edit.identity for edit in edits))
    later = {id(old): free.pop(new.origin) for old, new in pairs}
    others |= {each: later.get(id(stub)) for each, stub in lost.items()}
    is_sure = {}
    for stub, row, is_plain in matches([*typed.values()], [*free.values()]) if typed else ():
        later[id(stub)], is_sure[id(stub)] = row, is_plain
    namesakes: dict[int, Tourist] = {}
    for n, stub in stubs.items():
        if found := later.get(id(stub)):
            # Format 2 took any pair for one booking, and its stored plans rest on that.
            is_same = not edits[n].identity or is_sure.get(id(stub), is_successor(stub, found))
            (filed if is_same else namesakes)[n] = found
    return [
        Anchor(filed.get(n), namesakes.get(n), tuple(filter(None, map(others.get, edit.besides))))
        for n, edit in enumerate(edits)
    ]


def stub_of(edit: BookingEdit) -> Tourist:
    """Enough of the booking to know it by: as it was last filed, or else as it was typed."""
    known = edit.filed or edit.before or edit.after
    own = {field: getattr(known, field) for field in ("name", "party", "date")}
    own |= {field: getattr(known, field) for field in ("age", "pin", "start") if edit.identity}
    return Tourist(id=edit.tourist, extra=known.details, **own)


def neighbour(row: Tourist) -> Neighbour:
    return Neighbour(row.date, row.id, row.name, row.party, row.origin)


def _was_never_filed(edit: BookingEdit) -> bool:
    return bool(edit.identity) and not (edit.before or edit.filed)
