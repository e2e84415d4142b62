"""Whom a plan's locks hold, and what the user must be told when one cannot be kept."""

from collections.abc import Iterable, Iterator

from tourweave.messages.phrases import listed
from tourweave.model.recognition import Key, key_of, recognised
from tourweave.model.roster import Roster, days_of, plain_name
from tourweave.web.api.responses import PendingEdit
from tourweave.web.work import Planned

_MOST_NAMED = 10


def locked_rows(roster: Roster, planned: Planned) -> set[Key]:
    """By a lock of their own, of their party or of their group."""
    locks, days = set(planned.locks), days_of(roster)
    groups = (group for group in planned.plan.groups if (group.date, group.id) in locks)
    held = {(group.date, id) for group in groups for id in group.tourists}
    for date, id in locks:
        party = days[date].party_of.get(id, ()) if date in days else ()
        held.update(map(key_of, party))
    return held


def lost_locks(before: tuple[Roster, Planned], after: tuple[Roster, Planned]) -> str:
    """A lock is on a seat of one date, so it cannot follow a booking that leaves that date."""
    if not (held := locked_rows(*before)):
        return ""
    later, kept = recognised(before[0].tourists, after[0].tourists), locked_rows(*after)
    lost = [
        plain_name(row)
        for row in before[0].tourists
        if key_of(row) in held
        if (now := later.get(key_of(row))) is None or key_of(now) not in kept
    ]
    return f"No longer locked: {listed(lost, most=_MOST_NAMED)}." if lost else ""


def strained_locks(changes: Iterable[PendingEdit]) -> Iterator[str]:
    """For an update that found no plan."""
    for change in [each for each in changes if not each.is_cancelled][:_MOST_NAMED]:
        yield (
            f"{change.name} is locked, and their booking has changed ({change.text}). "
            "Unlock them, or change it back."
        )
