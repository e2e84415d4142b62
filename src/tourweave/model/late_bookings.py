"""What the rows of a late file do to the bookings that there are already."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from tourweave.model.recognition import Key, free_label, key_of, share_a_contact
from tourweave.model.roster import Tourist

_EARLIER = " (of the first file)"


def told_apart(earlier: Sequence[Tourist], ids: Sequence[str]) -> list[str]:
    """The earlier rows' ids, marked until `merged` where a late file has the same."""
    own = set(ids)
    return [each.id + _EARLIER * (each.id in own) for each in earlier]


def with_own_parties(
    booked: Sequence[Tourist],
    late: Sequence[Tourist],
    same: Mapping[Key, Tourist],
    joins: Callable[[Sequence[Tourist], Sequence[Tourist]], bool],
) -> list[Tourist]:
    """A party's label holds only within its file, so one that is taken is given a number.

    `same` has the booking that each late row changes. `joins` is asked about a late party and
    the booked one with its label, unless they have a member or a contact in common.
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
    """A changed row keeps its origin, and its id, since others may name it.

    `complete` fills in a changed row from the one that it replaces.
    """
    rows = {key_of(tourist): tourist for tourist in booked}
    taken, new_id = set(rows) - set(map(key_of, same.values())), {}
    for row in sorted(late, key=lambda row: key_of(row) not in same):
        id = same.get(key_of(row), row).id
        while (row.date, id) in taken:
            id += "+"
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
