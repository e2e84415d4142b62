"""Which rows of a later list are the people of an earlier one.

Within one file a row is known by its `origin`. Between files there is only evidence, and
ids, names and party labels can all be shared by strangers.
"""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from tourweave.model.derived_ids import name_in
from tourweave.model.roster import Date, Tourist

Key = tuple[Date, str]  # An id is unique only within a date.
Pair = tuple[Tourist, Tourist]

_ALIKE = 0.6  # Names that are less alike than this are two people's, whatever their ids.
_MISSPELT = 0.85  # One letter in a name of seven: "Ben Ode" and "Benn Ode", not "Bo Ode".
_LAST_DIGITS = 8  # of a phone number, which are the same with or without its country's prefix
_PHONE = re.compile(r"(?!\d{1,4}([-./])\d\d?\1\d{1,4}$)\+?(?:[ ()./-]*\d){7,15}")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
# "7" and "Family 1" are counted afresh in each file, unlike the reference "LW-1043".
_COUNTER = re.compile(r"(?:\D+[ #]|[^\x00-\x7f]+)?\d{1,3}|\D+")
_ADDED = re.compile(r" \(\d+\)$|\++$")  # to a label or an id that was taken


def key_of(tourist: Tourist) -> Key:
    return tourist.date, tourist.id


def with_origins(rows: Iterable[Tourist], file: str = "") -> list[Tourist]:
    """Number the people who share a row, and put `file` into each origin that has none yet."""
    seen, marked = Counter[str](), []
    for row in rows:
        seen[origin := row.origin] += 1
        if not origin.startswith("@"):
            origin = f"@{file} " * bool(file) + origin + f".{seen[origin]}" * (seen[origin] > 1)
        marked.append(row if origin == row.origin else replace(row, origin=origin))
    return marked


def free_label(label: str, taken: Container[str | None]) -> str:
    """The label for a second party that was given the same one: "Family 1 (2)"."""
    number = 2
    while f"{label} ({number})" in taken:
        number += 1
    return f"{label} ({number})"


def _name(tourist: Tourist) -> str:
    return " ".join((tourist.name or "").casefold().split())


# Surest first. Each gives None where it cannot tell.
_MARKS: tuple[Callable[[Tourist], Hashable], ...] = (
    lambda t: t.party and (t.date, t.party, _name(t)),
    lambda t: name_in(t.id) and (t.date, name_in(t.id)),
    lambda t: t.name and (t.date, _name(t)),
    lambda t: t.party and t.name and (t.party, _name(t)),  # rebooked for another date
)


def _name_and_contact(tourist: Tourist) -> Hashable:
    phones, addresses = _contacts(tourist)
    contact = frozenset(phones or addresses)
    return tourist.name and contact and (tourist.date, _name(tourist), contact)


def paired(
    earlier: Sequence[Tourist], later: Iterable[Tourist], *, by_contact: bool = False
) -> list[Pair]:
    """Each earlier row with the one later row that could be the same booking, if there is one.

    With `by_contact`, the rows left over are paired by name and contact whatever their references,
    since a whole export may number afresh what came in a late file.
    """
    later = list(later)
    same = {row.origin: row for row in later if row.origin}
    pairs = [(old, same.pop(old.origin)) for old in earlier if old.origin in same]
    if len(pairs) in (len(earlier), len(later)):
        return pairs
    known, lost = {old.origin for old, _ in pairs}, []
    left = {key_of(row): row for row in later if row.origin not in known}
    for old in (old for old in earlier if old.origin not in known):
        if (new := left.get(key_of(old))) and not _are_strangers(old, new):
            pairs.append((old, left.pop(key_of(old))))
        else:
            lost.append(old)
    near = {key_of(new): new for new in look_alikes(lost, left.values())}
    for mark in (*_MARKS, *[_name_and_contact] * by_contact):
        olds, found = _only_ones(mark, lost), set()
        for shared, new in _only_ones(mark, near.values()).items():
            own = olds.get(shared)
            if own and (mark is _name_and_contact or not _are_two_bookings(own, new)):
                pairs.append((own, near.pop(key_of(new))))
                found.add(id(own))
        lost = [old for old in lost if id(old) not in found]
    return pairs


def recognised(earlier: Sequence[Tourist], later: Iterable[Tourist]) -> dict[Key, Tourist]:
    """For two versions of one whole list: the later row of each earlier one that is still there."""
    pairs = paired(earlier, later, by_contact=True)
    return {key_of(old): new for old, new in pairs if is_successor(old, new)}


def matches(
    added: Sequence[Tourist], booked: Sequence[Tourist]
) -> Iterator[tuple[Tourist, Tourist, bool]]:
    """Each added row that may be booked already, that booking, and whether it plainly is."""
    guessed = {id(row): old for row, old in paired(added, booked)}
    namesakes = defaultdict[tuple[Date, str], list[Tourist]](list)
    for each in look_alikes(added, booked):
        namesakes[each.date, _name(each)] += [each] * bool(each.name)
    taken, left = set[int](), list(added)
    # Plain matches come first, so that no row that is only alike takes their booking.
    for test in (_is_plain, _may_be):
        rows, left = left, []
        for row in rows:
            alike = filter(None, (guessed.get(id(row)), *namesakes[row.date, _name(row)]))
            if old := next((o for o in alike if id(o) not in taken and test(o, row)), None):
                taken.add(id(old))
                yield row, old, test is _is_plain
            else:
                left.append(row)


def is_successor(old: Tourist, new: Tourist) -> bool:
    """For `paired` rows of which one has replaced the other, so that less evidence will do."""
    if old.origin and old.origin == new.origin:
        return True
    if _is_renamed(old, new):
        is_backed = _share_a_reference(old, new) or share_a_contact(old, new)
        return (is_backed or _likeness(old, new) >= _MISSPELT) and not _are_told_apart(old, new)
    if _share_a_reference(old, new):
        return True
    if old.age is not None and new.age is not None:
        return old.date == new.date and not _differ_in_age(old, new)
    return old.date == new.date and (_share_an_id(old, new) or not _are_told_apart(old, new))


def look_alikes(some: Sequence[Tourist], rows: Iterable[Tourist]) -> list[Tourist]:
    """The rows that share a name or a reference with one of these."""
    names, parties = set(map(_name, some)) - {""}, {each.party for each in some} - {None}
    return [row for row in rows if row.party in parties or (row.name and _name(row) in names)]


def share_a_contact(one: Tourist, other: Tourist) -> bool:
    """Guests of one agency share its address, so their phones must not differ either."""
    shared = [a & b for a, b in zip(_contacts(one), _contacts(other), strict=True) if a and b]
    return bool(shared) and all(shared)


def _is_plain(old: Tourist, new: Tourist) -> bool:
    if old.date != new.date or _are_told_apart(old, new) or _are_two_bookings(old, new, _as_typed):
        return False
    if _is_renamed(old, new):
        return _likeness(old, new) >= _MISSPELT and share_a_contact(old, new)
    if _share_a_reference(old, new) or (new.cells and dict(new.cells) == dict(old.cells)):
        return True
    # The same guest may well book a second tour on the same day.
    tours = (old.pin, new.pin), (old.start, new.start)
    is_one_tour = all(a == b for a, b in tours if a and b)
    is_backed = _share_an_id(old, new) or (share_a_contact(old, new) and is_one_tour)
    return bool(old.name and new.name) and is_backed


def _may_be(old: Tourist, new: Tourist) -> bool:
    """Whether it is worth a question."""
    if _is_renamed(old, new):
        return _share_a_reference(old, new) or not _are_told_apart(old, new)
    return not _are_two_bookings(old, new, _as_typed) or share_a_contact(old, new)


def _share_an_id(old: Tourist, new: Tourist) -> bool:
    return _as_typed(old.id) == _as_typed(new.id) and not name_in(old.id)


def _share_a_reference(old: Tourist, new: Tourist) -> bool:
    shared = [old.party] if old.party and old.party == new.party else []
    shared += [old.id] * (_share_an_id(old, new) and not old.id.startswith("#"))
    return any(not _COUNTER.fullmatch(each) for each in shared)


def _as_typed(label: str) -> str:
    return _ADDED.sub("", label)


def _is_renamed(old: Tourist, new: Tourist) -> bool:
    return bool(old.name and new.name) and _name(old) != _name(new)


def _likeness(old: Tourist, new: Tourist) -> float:
    return difflib.SequenceMatcher(None, _name(old), _name(new)).ratio()


def _contacts(tourist: Tourist) -> tuple[set[str], set[str]]:
    """Phone numbers and e-mail addresses, known by their shape under any header."""
    cells = [text.strip() for text in tourist.extra.values()]
    phones = {re.sub(r"\D", "", cell)[-_LAST_DIGITS:] for cell in cells if _PHONE.fullmatch(cell)}
    return phones, {cell.casefold() for cell in cells if _EMAIL.fullmatch(cell)}


def _differ_in_age(old: Tourist, new: Tourist) -> bool:
    """By more than a birthday."""
    return old.age is not None and new.age is not None and abs(old.age - new.age) > 1


def _are_told_apart(old: Tourist, new: Tourist) -> bool:
    contacts = zip(_contacts(old), _contacts(new), strict=True)
    return _differ_in_age(old, new) or any(a and b and a.isdisjoint(b) for a, b in contacts)


def _only_ones(
    mark: Callable[[Tourist], Hashable], rows: Iterable[Tourist]
) -> dict[Hashable, Tourist]:
    alike: dict[Hashable, list[Tourist]] = {}
    for row in rows:
        alike.setdefault(mark(row), []).append(row)
    return {shared: each[0] for shared, each in alike.items() if shared and len(each) == 1}


def _are_two_bookings(old: Tourist, new: Tourist, label: Callable[[str], str] = str) -> bool:
    if old.party and new.party:
        return label(old.party) != label(new.party)
    have_ids = name_in(old.id) is None and name_in(new.id) is None
    return have_ids and label(old.id) != label(new.id)


def _are_strangers(old: Tourist, new: Tourist) -> bool:
    """Each file may number its rows from 1."""
    if not (old.name and new.name) or old.name == new.name:
        return False
    if old.party and new.party:
        return old.party != new.party
    return _likeness(old, new) < _ALIKE
