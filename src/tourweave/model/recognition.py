"""Which rows of a later list are the people of an earlier one.

Within one file a row is known by its `origin`. Between files there is only evidence, and
ids, names and party labels can all be shared by strangers.
"""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Container, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from tourweave.model.derived_ids import derived_id, name_in
from tourweave.model.personal_marks import (
    are_told_apart,
    marks_of,
    share_a_contact,
    share_a_mark,
    share_a_passport,
)
from tourweave.model.roster import Date, Tourist

Key = tuple[Date, str]  # An id is unique only within a date.
Pair = tuple[Tourist, Tourist]
Match = tuple[Tourist, Tourist, bool]  # and whether the two are plainly one booking
_Mark = Callable[[Tourist], Hashable]

_ALIKE = 0.6  # Names that are less alike than this are two people's, whatever their ids.
_MISSPELT = 0.85  # One letter in a name of seven: "Ben Ode" and "Benn Ode", not "Bo Ode".
_MOST_SHARING = 8  # A contact that more rows have is an agency's, and says nothing of who they are.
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


def free_id(date: Date, id: str, taken: Container[Key]) -> str:
    """The id for a second booking that has the same one on that date: "7+"."""
    while (date, id) in taken:
        id += "+"
    return id


def free_label(label: str, taken: Container[str | None]) -> str:
    """The label for a second party that was given the same one: "Family 1 (2)"."""
    number = 2
    while f"{label} ({number})" in taken:
        number += 1
    return f"{label} ({number})"


def _name(tourist: Tourist) -> str:
    return " ".join((tourist.name or "").casefold().split())


# Surest first. Each gives None where it cannot tell.
_MARKS: tuple[_Mark, ...] = (
    lambda t: t.party and (t.date, t.party, _name(t)),
    lambda t: name_in(t.id) and (t.date, name_in(t.id)),
    lambda t: t.name and (t.date, _name(t)),
    lambda t: t.party and t.name and (t.party, _name(t)),  # rebooked for another date
)


def _whole_row(tourist: Tourist, *, with_numbers: bool = True) -> Hashable:
    """All that is kept of a row when its file is replaced, except its id."""
    cells = ((header, text.strip()) for header, text in tourist.extra.items() if text.strip())
    details = frozenset(cell for cell in cells if with_numbers or not cell[1].isdecimal())
    return tourist.date, _name(tourist), tourist.party, tourist.age, tourist.pin, details


def _name_and_contact(tourist: Tourist) -> Hashable:
    phones, addresses, _ = marks_of(tourist)
    return tourist.name and (phones or addresses) and (*_on_date(tourist), phones or addresses)


def _name_and_passport(tourist: Tourist) -> Hashable:
    passports = marks_of(tourist).passports
    return tourist.name and passports and (*_on_date(tourist), passports)


def _name_and_party(tourist: Tourist) -> Hashable:
    return tourist.name and (*_on_date(tourist), tourist.party)


def _on_date(tourist: Tourist) -> tuple[Date, str]:
    return tourist.date, _name(tourist)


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
        if (new := left.get(key_of(old))) and not _are_strangers(old, new):
            pairs.append((old, left.pop(key_of(old))))
        else:
            lost.append(old)
    near = {key_of(new): new for new in look_alikes(lost, left.values())}
    for mark in _MARKS:
        olds, found = _only_ones(mark, lost), set()
        for shared, new in _only_ones(mark, near.values()).items():
            own = olds.get(shared)
            if own and not _are_two_bookings(own, new):
                pairs.append((own, near.pop(key_of(new))))
                found.add(id(own))
        lost = [old for old in lost if id(old) not in found]
    return pairs


def successors(earlier: Sequence[Tourist], later: Collection[Tourist]) -> list[Match]:
    """For two versions of one whole list: each earlier row with the row that may be its own.

    The surest evidence is used first, so that no namesake takes a row by its number.
    """
    olds, news, found = list(earlier), list(later), list[Match]()

    def take(more: Iterable[Match]) -> None:
        found.extend(taken := list(more))
        for side, rows in enumerate((olds, news) if taken else ()):
            gone = {id(match[side]) for match in taken}
            rows[:] = [row for row in rows if id(row) not in gone]

    def sharing(mark: _Mark) -> list[Pair]:
        ours = _only_ones(mark, olds if news else ())
        theirs = _only_ones(mark, news if ours else ())
        return [(old, theirs[shared]) for shared, old in ours.items() if shared in theirs]

    take((old, new, True) for old, new in sharing(lambda row: row.origin))
    is_renumbered, twins = _is_renumbered(olds, news), _twins(olds, news)

    def is_adrift(row: Tourist) -> bool:
        """Whether its id says only where it stands, as that of a namesake with no id does."""
        return is_renumbered or bool(name_in(row.id) and _name_and_party(row) in twins)

    take(
        (old, new, True)
        for old, new in sharing(key_of)
        if _whole_row(old) == _whole_row(new)
        or not (is_adrift(old) or _is_renamed(old, new) or are_told_apart(old, new))
    )
    take((a, b, True) for a, b in sharing(_name_and_contact) if not are_told_apart(a, b))
    if pairs := sharing(_name_and_passport):
        # With a passport that nobody else has, another phone or age is a correction.
        holders = Counter(marks_of(row).passports for row in later)
        take((old, new, True) for old, new in pairs if holders[marks_of(new).passports] == 1)
    for mark in (_whole_row, partial(_whole_row, with_numbers=False), _name_and_party):
        pairs = [(old, new) for old, new in sharing(mark) if old.name and is_adrift(old)]
        take((old, new, True) for old, new in pairs if not are_told_apart(old, new))
    still_twins = _twins(olds, news)

    def is_sure(old: Tourist, new: Tourist) -> bool:
        if not is_adrift(old):
            return _is_successor(old, new)
        if _is_renamed(old, new):
            return _is_respelt(old, new)
        return _name_and_party(old) not in still_twins and _is_successor(_unnumbered(old), new)

    guesses = [(old, new, is_sure(old, new)) for old, new in paired(olds, news)]
    take(match for match in guesses if match[2])
    near = {id(rows[0]): (old, rows[0]) for old, rows in _near_names(olds, news)}
    take((old, new, _is_respelt(old, new)) for old, new in near.values())
    left = {*map(id, olds), *map(id, news)}
    take(match for match in guesses if {id(match[0]), id(match[1])} <= left)
    # A number that differs may only have shifted, which is worth a question.
    take(
        (old, new, False)
        for old, new in sharing(_name_and_party)
        if _COUNTER.fullmatch(old.id) and not are_told_apart(old, new)
    )
    return found


def recognised(earlier: Sequence[Tourist], later: Collection[Tourist]) -> dict[Key, Tourist]:
    """The later row of each earlier one that is plainly still there."""
    return {key_of(old): new for old, new, is_sure in successors(earlier, later) if is_sure}


def matches(
    added: Sequence[Tourist], booked: Sequence[Tourist], edited: Sequence[Tourist] = ()
) -> Iterator[Match]:
    """Each added row that may be booked already, that booking, and whether it plainly is.

    `edited` are bookings as they were changed by hand, and a row may be like either version.
    A row that has no date may be a booking of any date.
    """
    by_origin = {row.origin: row for row in booked}
    versions = [*booked, *(row for row in edited if row.origin in by_origin)]
    guessed = {id(row): [old] for row, old in paired(added, booked)}
    respelt = {id(row): olds for row, olds in _near_names(added, versions)}
    namesakes = defaultdict[tuple[Date, str], list[Tourist]](list)
    for each in look_alikes(added, versions):
        for date in {each.date, None} if each.name else ():
            namesakes[date, _name(each)].append(each)
    is_renumbered = _is_renumbered(booked, added)

    def is_plain(old: Tourist, new: Tourist) -> bool:
        return _is_plain(old, new) and (not is_renumbered or _is_plain(_unnumbered(old), new))

    def is_likely(old: Tourist, new: Tourist) -> bool:
        return share_a_mark(old, new) and _may_be(old, new)

    taken, left = set[str](), list(added)
    # Plain matches come first, so that no row that is only alike takes their booking.
    for test in (is_plain, is_likely, _may_be):
        rows, left = left, []
        for row in rows:
            alike = (
                *guessed.get(id(row), ()),
                *namesakes[_on_date(row)],
                *respelt.get(id(row), ()),
            )
            if old := next((o for o in alike if o.origin not in taken and test(o, row)), None):
                taken.add(old.origin)
                yield row, by_origin[old.origin], test is is_plain
            else:
                left.append(row)


def _is_successor(old: Tourist, new: Tourist) -> bool:
    """For `paired` rows of which one has replaced the other, so that less evidence will do."""
    if _is_renamed(old, new):
        is_backed = _share_a_reference(old, new) or share_a_mark(old, new)
        return (is_backed or _likeness(old, new) >= _MISSPELT) and not are_told_apart(old, new)
    if _share_a_reference(old, new):
        return True
    return old.date == new.date and not are_told_apart(old, new)


def _twins(*lists: Iterable[Tourist]) -> set[Hashable]:
    """The names that two rows of one list have, on one date and under one label."""
    counts = (Counter(map(_name_and_party, rows)) for rows in lists)
    return {shared for each in counts for shared, rows in each.items() if shared and rows > 1}


def _is_renumbered(earlier: Sequence[Tourist], later: Sequence[Tourist]) -> bool:
    """Whether ids have gone to other people, so that they prove nothing.

    One row number is enough. One reference among many may be a ticket that was passed on.
    """
    holders = defaultdict[str, list[Tourist]](list)
    for row in earlier:
        holders[row.id].append(row)
    shared, strangers = [row for row in later if row.id in holders], 0
    for row in shared:
        if all(_is_renamed(o, row) and _likeness(o, row) < _MISSPELT for o in holders[row.id]):
            strangers += 1
            if _COUNTER.fullmatch(row.id) or 2 * strangers >= len(shared) - 1:
                return True
    return False


def _unnumbered(tourist: Tourist) -> Tourist:
    return replace(tourist, id=derived_id(tourist.name or "row", tourist.id))


def _near_names(
    some: Sequence[Tourist], rows: Sequence[Tourist]
) -> list[tuple[Tourist, list[Tourist]]]:
    """Each of these with the rows of its date that have its contact and nearly its name."""
    wanted = [set().union(*marks_of(each)) for each in some] if rows else []
    dates = {each.date for each, marks in zip(some, wanted, strict=False) if marks}
    holders = defaultdict[tuple[Date, str], list[Tourist]](list)
    for row in (row for row in rows if row.date in dates):
        for mark in set().union(*marks_of(row)):
            holders[row.date, mark].append(row)
    found = []
    for each, marks in zip(some, wanted, strict=False):
        sharers = (holders[each.date, mark] for mark in sorted(marks))
        near = [
            row
            for few in sharers
            if len(few) <= _MOST_SHARING
            for row in few
            if _is_renamed(each, row) and _likeness(each, row) >= _MISSPELT
            if not are_told_apart(each, row)
        ]
        found += [(each, near)] * bool(near)
    return found


def _is_respelt(old: Tourist, new: Tourist) -> bool:
    """A phone would not do, since Maria and Mario Rossi may well have the same."""
    is_near = _likeness(old, new) >= _MISSPELT
    return is_near and share_a_passport(old, new) and not are_told_apart(old, new)


def look_alikes(some: Sequence[Tourist], rows: Iterable[Tourist]) -> list[Tourist]:
    """The rows that share a name or a reference with one of these."""
    names, parties = set(map(_name, some)) - {""}, {each.party for each in some} - {None}
    return [row for row in rows if row.party in parties or (row.name and _name(row) in names)]


def _is_plain(old: Tourist, new: Tourist) -> bool:
    if old.date != new.date or are_told_apart(old, new) or _are_two_bookings(old, new, _as_typed):
        return False
    if _is_renamed(old, new):
        return False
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
        return _share_a_reference(old, new) or not are_told_apart(old, new)
    return not _are_two_bookings(old, new, _as_typed) or share_a_mark(old, new)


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


def _only_ones(mark: _Mark, rows: Iterable[Tourist]) -> dict[Hashable, Tourist]:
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
