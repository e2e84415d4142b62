"""Which rows a plan's locks hold, and what the user is told when a lock cannot be kept."""

from collections.abc import Iterator

from tourweave.messages.message import msg
from tourweave.messages.phrases import listed
from tourweave.model.booking_keys import Key, key_of
from tourweave.model.linkage.replaced_file import recognised
from tourweave.model.roster import Roster, days_of, plain_name
from tourweave.project.bookings.versions import BookingVersions
from tourweave.project.state import SavedPlan

_MOST_NAMED = 10


def locked_rows(roster: Roster, planned: SavedPlan) -> set[Key]:
    """The rows that are locked themselves, or through their party or their group."""
    locks, days = set(planned.locks), days_of(roster)
    groups = (group for group in planned.plan.groups if (group.date, group.id) in locks)
    held = {(group.date, id) for group in groups for id in group.tourists}
    for date, id in locks:
        party = days[date].party_of.get(id, ()) if date in days else ()
        held.update(map(key_of, party))
    return held


def lost_locks(before: tuple[Roster, SavedPlan], after: tuple[Roster, SavedPlan]) -> str:
    """Says who is no longer locked, if anyone. A lock cannot follow a booking to another date."""
    if not (held := locked_rows(*before)):
        return ""
    later, kept = recognised(before[0].tourists, after[0].tourists), locked_rows(*after)
    lost = [
        plain_name(row)
        for row in before[0].tourists
        if key_of(row) in held
        if (now := later.get(key_of(row))) is None or key_of(now) not in kept
    ]
    names = listed(lost, most=_MOST_NAMED)
    return msg("lock.lost", "No longer locked: {names}.", names=names) if lost else ""


def lock_problems(versions: BookingVersions) -> Iterator[str]:
    """The changes to locked bookings, which may be why planning again has failed."""
    locked = (each for each in versions.pending if (each.date, each.tourist) in versions.locked)
    for edit in [each for each in locked if not each.is_cancelled][:_MOST_NAMED]:
        yield msg(
            "lock.booking-changed",
            "{name} is locked, and their booking has changed ({change}). "
            "Unlock them, or change it back.",
            name=edit.name,
            change=edit.text,
        )
