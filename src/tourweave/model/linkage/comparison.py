"""Tests of whether two rows are one booking, which the matchers between files share."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace

from tourweave.model.derived_ids import derived_id, name_in
from tourweave.model.linkage.identifiers import are_told_apart, identifiers_of
from tourweave.model.roster import Date, Tourist

MatchKey = Callable[[Tourist], Hashable]
MISSPELT = 0.85  # One letter in a name of seven: "Ben Ode" and "Benn Ode", not "Bo Ode".
_MOST_SHARING = 8  # A contact that more rows have is an agency's, and says nothing of who they are.
# "7" and "Family 1" are counted afresh in each file, unlike the reference "LW-1043".
ROW_COUNTER = re.compile(r"(?:\D+[ #]|[^\x00-\x7f]+)?\d{1,3}|\D+")
_ADDED = re.compile(r" \(\d+\)$|\++$")  # the suffix of a label or an id that was already taken


def name_key(tourist: Tourist) -> str:
    return " ".join((tourist.name or "").casefold().split())


def name_and_party(tourist: Tourist) -> Hashable:
    return tourist.name and (*date_and_name(tourist), tourist.party)


def date_and_name(tourist: Tourist) -> tuple[Date, str]:
    return tourist.date, name_key(tourist)


def ids_were_reused(earlier: Sequence[Tourist], later: Sequence[Tourist]) -> bool:
    """Whether ids have gone to other people, so that they prove nothing.

    One reused row number shows it. One reused reference may be a ticket that was passed on.
    """
    holders = defaultdict[str, list[Tourist]](list)
    for row in earlier:
        holders[row.id].append(row)
    shared, strangers = [row for row in later if row.id in holders], 0
    for row in shared:
        if all(is_renamed(o, row) and name_similarity(o, row) < MISSPELT for o in holders[row.id]):
            strangers += 1
            if ROW_COUNTER.fullmatch(row.id) or 2 * strangers >= len(shared) - 1:
                return True
    return False


def without_own_id(tourist: Tourist) -> Tourist:
    """The row with a derived id, so that its own id counts as no evidence."""
    return replace(tourist, id=derived_id(tourist.name or "row", tourist.id))


def near_names(
    some: Sequence[Tourist], rows: Sequence[Tourist]
) -> list[tuple[Tourist, list[Tourist]]]:
    """Each of `some` with the rows of its date that share an identifier and nearly its name."""
    wanted = [set().union(*identifiers_of(each)) for each in some] if rows else []
    dates = {each.date for each, marks in zip(some, wanted, strict=False) if marks}
    holders = defaultdict[tuple[Date, str], list[Tourist]](list)
    for row in (row for row in rows if row.date in dates):
        for mark in set().union(*identifiers_of(row)):
            holders[row.date, mark].append(row)
    found = []
    for each, marks in zip(some, wanted, strict=False):
        sharers = (holders[each.date, mark] for mark in sorted(marks))
        near = [
            row
            for few in sharers
            if len(few) <= _MOST_SHARING
            for row in few
            if is_renamed(each, row) and name_similarity(each, row) >= MISSPELT
            if not are_told_apart(each, row)
        ]
        found += [(each, near)] * bool(near)
    return found


def share_an_id(old: Tourist, new: Tourist) -> bool:
    return without_suffix(old.id) == without_suffix(new.id) and not name_in(old.id)


def share_a_reference(old: Tourist, new: Tourist) -> bool:
    shared = [old.party] if old.party and old.party == new.party else []
    shared += [old.id] * (share_an_id(old, new) and not old.id.startswith("#"))
    return any(not ROW_COUNTER.fullmatch(each) for each in shared)


def without_suffix(label: str) -> str:
    return _ADDED.sub("", label)


def is_renamed(old: Tourist, new: Tourist) -> bool:
    return bool(old.name and new.name) and name_key(old) != name_key(new)


def name_similarity(old: Tourist, new: Tourist) -> float:
    return difflib.SequenceMatcher(None, name_key(old), name_key(new)).ratio()


def unique_by(key: MatchKey, rows: Iterable[Tourist]) -> dict[Hashable, Tourist]:
    """The rows whose key no other row has, by that key."""
    alike: dict[Hashable, list[Tourist]] = {}
    for row in rows:
        alike.setdefault(key(row), []).append(row)
    return {shared: each[0] for shared, each in alike.items() if shared and len(each) == 1}


def are_two_bookings(old: Tourist, new: Tourist, label: Callable[[str], str] = str) -> bool:
    if old.party and new.party:
        return label(old.party) != label(new.party)
    have_ids = name_in(old.id) is None and name_in(new.id) is None
    return have_ids and label(old.id) != label(new.id)
