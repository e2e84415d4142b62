"""Which rows of a later list are the people of an earlier one."""

import difflib
from collections.abc import Callable, Hashable, Iterable, Sequence

from tourweave.model.derived_ids import name_in
from tourweave.model.roster import Date, Tourist

Key = tuple[Date, str]  # An id is unique only within a date.

_CORRECTED = 0.6  # Names that are less alike than this are two people's, and not a slip put right.


def key_of(tourist: Tourist) -> Key:
    return tourist.date, tourist.id


def _name(tourist: Tourist) -> str:
    return " ".join((tourist.name or "").casefold().split())


# Surest first. Each gives None where it cannot tell.
_MARKS: tuple[Callable[[Tourist], Hashable], ...] = (
    lambda t: t.party and (t.date, t.party, _name(t)),
    lambda t: name_in(t.id) and (t.date, name_in(t.id)),
    lambda t: t.name and (t.date, _name(t)),
    lambda t: t.party and t.name and (t.party, _name(t)),  # rebooked for another date
)


def recognised(earlier: Iterable[Tourist], later: Iterable[Tourist]) -> dict[Key, Tourist]:
    """The later row of each earlier one that has exactly one."""
    left, found, lost = {key_of(tourist): tourist for tourist in later}, {}, []
    for old in earlier:
        new = left.get(key := key_of(old))
        if new is old or (new and not _are_strangers(old, new)):
            found[key] = left.pop(key)
        else:
            lost.append(old)
    if not lost:
        return found
    near = {key_of(new): new for new in look_alikes(lost, left.values())}
    for mark in _MARKS:
        olds = _only_ones(mark, (old for old in lost if key_of(old) not in found))
        for shared, new in _only_ones(mark, near.values()).items():
            if shared in olds and not _are_two_bookings(olds[shared], new):
                found[key_of(olds[shared])] = near.pop(key_of(new))
    return found


def look_alikes(some: Sequence[Tourist], rows: Iterable[Tourist]) -> list[Tourist]:
    """The rows that share a name or a reference with one of these."""
    names, parties = set(map(_name, some)) - {""}, {each.party for each in some} - {None}
    return [row for row in rows if row.party in parties or (row.name and _name(row) in names)]


def _only_ones(
    mark: Callable[[Tourist], Hashable], rows: Iterable[Tourist]
) -> dict[Hashable, Tourist]:
    alike: dict[Hashable, list[Tourist]] = {}
    for row in rows:
        alike.setdefault(mark(row), []).append(row)
    return {shared: each[0] for shared, each in alike.items() if shared and len(each) == 1}


def _are_two_bookings(old: Tourist, new: Tourist) -> bool:
    have_ids = name_in(old.id) is None and name_in(new.id) is None
    if old.party and new.party:
        return old.party != new.party
    return have_ids and old.id != new.id


def _are_strangers(old: Tourist, new: Tourist) -> bool:
    """Each file may number its rows from 1."""
    if not (old.name and new.name) or old.name == new.name:
        return False
    if old.party and new.party:
        return old.party != new.party
    return difflib.SequenceMatcher(None, _name(old), _name(new)).ratio() < _CORRECTED
