"""Pairing the rows of two lists by their ids, party labels and names alone."""

from collections.abc import Iterable, Sequence

from tourweave.model.booking_keys import key_of
from tourweave.model.derived_ids import name_in
from tourweave.model.linkage.comparison import (
    MatchKey,
    are_two_bookings,
    name_key,
    name_similarity,
    unique_by,
)
from tourweave.model.roster import Tourist

Pair = tuple[Tourist, Tourist]
Match = tuple[Tourist, Tourist, bool]  # two rows, and whether they are surely one booking
_ALIKE = 0.6  # Names that are less alike than this are two people's, whatever their ids.
# Keys on which rows may be paired, surest first. Each is empty for a row that lacks it.
_PAIRING_KEYS: tuple[MatchKey, ...] = (
    lambda t: t.party and (t.date, t.party, name_key(t)),
    lambda t: name_in(t.id) and (t.date, name_in(t.id)),
    lambda t: t.name and (t.date, name_key(t)),
    lambda t: t.party and t.name and (t.party, name_key(t)),  # rebooked for another date
)


def paired(earlier: Sequence[Tourist], later: Iterable[Tourist]) -> list[Pair]:
    """Each earlier row with the one later row that could be the same booking, if there is one.

    This goes by ids, labels and names alone. Projects of format 2 rest on just these pairs.
    """
    later = list(later)
    same = {row.origin: row for row in later if row.origin}
    pairs = [(old, same.pop(old.origin)) for old in earlier if old.origin in same]
    if len(pairs) in (len(earlier), len(later)):
        return pairs
    known, lost = {old.origin for old, _ in pairs}, []
    left = {key_of(row): row for row in later if row.origin not in known}
    for old in (old for old in earlier if old.origin not in known):
        if (new := left.get(key_of(old))) and not _are_different_people(old, new):
            pairs.append((old, left.pop(key_of(old))))
        else:
            lost.append(old)
    near = {key_of(new): new for new in look_alikes(lost, left.values())}
    for key in _PAIRING_KEYS:
        olds, found = unique_by(key, lost), set()
        for shared, new in unique_by(key, near.values()).items():
            own = olds.get(shared)
            if own and not are_two_bookings(own, new):
                pairs.append((own, near.pop(key_of(new))))
                found.add(id(own))
        lost = [old for old in lost if id(old) not in found]
    return pairs


def look_alikes(some: Sequence[Tourist], rows: Iterable[Tourist]) -> list[Tourist]:
    """The rows that share a name or a reference with one of these."""
    names, parties = set(map(name_key, some)) - {""}, {each.party for each in some} - {None}
    return [row for row in rows if row.party in parties or (row.name and name_key(row) in names)]


def _are_different_people(old: Tourist, new: Tourist) -> bool:
    """Whether rows with one id are different people, as each file may number its rows from 1."""
    if not (old.name and new.name) or old.name == new.name:
        return False
    if old.party and new.party:
        return old.party != new.party
    return name_similarity(old, new) < _ALIKE
