"""Record linkage: which rows of a later list are the bookings of an earlier one.

Within one file a row is known by its `origin`. Between files there is only evidence, since
strangers can share ids, names and party labels.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from tourweave.model.booking_comparison import (
    MISSPELT,
    ROW_COUNTER,
    MatchKey,
    are_two_bookings,
    date_and_name,
    ids_were_reused,
    is_renamed,
    name_and_party,
    name_key,
    name_similarity,
    near_names,
    share_a_reference,
    share_an_id,
    unique_by,
    without_own_id,
    without_suffix,
)
from tourweave.model.derived_ids import name_in
from tourweave.model.identifiers import (
    are_told_apart,
    identifiers_of,
    share_a_contact,
    share_a_passport,
    share_an_identifier,
)
from tourweave.model.roster import Date, Tourist

Key = tuple[Date, str]  # An id is unique only within a date.
Pair = tuple[Tourist, Tourist]
Match = tuple[Tourist, Tourist, bool]  # two rows, and whether they are surely one booking

_ALIKE = 0.6  # Names that are less alike than this are two people's, whatever their ids.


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


# Keys on which rows may be paired, surest first. Each is empty for a row that lacks it.
_PAIRING_KEYS: tuple[MatchKey, ...] = (
    lambda t: t.party and (t.date, t.party, name_key(t)),
    lambda t: name_in(t.id) and (t.date, name_in(t.id)),
    lambda t: t.name and (t.date, name_key(t)),
    lambda t: t.party and t.name and (t.party, name_key(t)),  # rebooked for another date
)


def _whole_row(tourist: Tourist, *, with_numbers: bool = True) -> Hashable:
    """A key from the details that survive when a row's file is replaced, without its id."""
    cells = ((header, text.strip()) for header, text in tourist.extra.items() if text.strip())
    details = frozenset(cell for cell in cells if with_numbers or not cell[1].isdecimal())
    return tourist.date, name_key(tourist), tourist.party, tourist.age, tourist.pin, details


def _name_and_contact(tourist: Tourist) -> Hashable:
    phones, addresses, _ = identifiers_of(tourist)
    return tourist.name and (phones or addresses) and (*date_and_name(tourist), phones or addresses)


def _name_and_passport(tourist: Tourist) -> Hashable:
    passports = identifiers_of(tourist).passports
    return tourist.name and passports and (*date_and_name(tourist), passports)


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


def successors(earlier: Sequence[Tourist], later: Collection[Tourist]) -> list[Match]:
    """Match two versions of a whole list, giving each earlier row its probable later row.

    The surest evidence is used first, so that no namesake takes a row by its number.
    """
    olds, news, found = list(earlier), list(later), list[Match]()

    def take(more: Iterable[Match]) -> None:
        found.extend(taken := list(more))
        for side, rows in enumerate((olds, news) if taken else ()):
            gone = {id(match[side]) for match in taken}
            rows[:] = [row for row in rows if id(row) not in gone]

    def sharing(key: MatchKey) -> list[Pair]:
        ours = unique_by(key, olds if news else ())
        theirs = unique_by(key, news if ours else ())
        return [(old, theirs[shared]) for shared, old in ours.items() if shared in theirs]

    take((old, new, True) for old, new in sharing(lambda row: row.origin))
    is_renumbered, twins = ids_were_reused(olds, news), _twins(olds, news)

    def has_positional_id(row: Tourist) -> bool:
        """Whether the row's id only reflects its position, and so proves nothing."""
        return is_renumbered or bool(name_in(row.id) and name_and_party(row) in twins)

    take(
        (old, new, True)
        for old, new in sharing(key_of)
        if _whole_row(old) == _whole_row(new)
        or not (has_positional_id(old) or is_renamed(old, new) or are_told_apart(old, new))
    )
    take((a, b, True) for a, b in sharing(_name_and_contact) if not are_told_apart(a, b))
    if pairs := sharing(_name_and_passport):
        # With a passport that nobody else has, another phone or age is a correction.
        holders = Counter(identifiers_of(row).passports for row in later)
        take((old, new, True) for old, new in pairs if holders[identifiers_of(new).passports] == 1)
    for key in (_whole_row, partial(_whole_row, with_numbers=False), name_and_party):
        pairs = [(old, new) for old, new in sharing(key) if old.name and has_positional_id(old)]
        take((old, new, True) for old, new in pairs if not are_told_apart(old, new))
    still_twins = _twins(olds, news)

    def is_sure(old: Tourist, new: Tourist) -> bool:
        if not has_positional_id(old):
            return _is_successor(old, new)
        if is_renamed(old, new):
            return _is_respelt(old, new)
        return name_and_party(old) not in still_twins and _is_successor(without_own_id(old), new)

    guesses = [(old, new, is_sure(old, new)) for old, new in paired(olds, news)]
    take(match for match in guesses if match[2])
    near = {id(rows[0]): (old, rows[0]) for old, rows in near_names(olds, news)}
    take((old, new, _is_respelt(old, new)) for old, new in near.values())
    left = {*map(id, olds), *map(id, news)}
    take(match for match in guesses if {id(match[0]), id(match[1])} <= left)
    # A number that differs may only have shifted, which is worth a question.
    take(
        (old, new, False)
        for old, new in sharing(name_and_party)
        if ROW_COUNTER.fullmatch(old.id) and not are_told_apart(old, new)
    )
    return found


def recognised(earlier: Sequence[Tourist], later: Collection[Tourist]) -> dict[Key, Tourist]:
    """The later row of each earlier one that surely has one."""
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
    respelt = {id(row): olds for row, olds in near_names(added, versions)}
    namesakes = defaultdict[tuple[Date, str], list[Tourist]](list)
    for each in look_alikes(added, versions):
        for date in {each.date, None} if each.name else ():
            namesakes[date, name_key(each)].append(each)
    is_renumbered = ids_were_reused(booked, added)

    def is_plain(old: Tourist, new: Tourist) -> bool:
        return _is_plain(old, new) and (not is_renumbered or _is_plain(without_own_id(old), new))

    def is_likely(old: Tourist, new: Tourist) -> bool:
        return share_an_identifier(old, new) and _may_be(old, new)

    taken, left = set[str](), list(added)
    # Plain matches come first, so that no row that is only alike takes their booking.
    for test in (is_plain, is_likely, _may_be):
        rows, left = left, []
        for row in rows:
            alike = (
                *guessed.get(id(row), ()),
                *namesakes[date_and_name(row)],
                *respelt.get(id(row), ()),
            )
            if old := next((o for o in alike if o.origin not in taken and test(o, row)), None):
                taken.add(old.origin)
                yield row, by_origin[old.origin], test is is_plain
            else:
                left.append(row)


def _is_successor(old: Tourist, new: Tourist) -> bool:
    """Whether `paired` rows surely match. One file replaced the other, so less evidence will do."""
    if is_renamed(old, new):
        is_backed = share_a_reference(old, new) or share_an_identifier(old, new)
        return (is_backed or name_similarity(old, new) >= MISSPELT) and not are_told_apart(old, new)
    if share_a_reference(old, new):
        return True
    return old.date == new.date and not are_told_apart(old, new)


def _twins(*lists: Iterable[Tourist]) -> set[Hashable]:
    """The names that two rows of one list have, on one date and under one label."""
    counts = (Counter(map(name_and_party, rows)) for rows in lists)
    return {shared for each in counts for shared, rows in each.items() if shared and rows > 1}


def _is_respelt(old: Tourist, new: Tourist) -> bool:
    """Whether near names share a passport. A phone will not do: Maria and Mario may share one."""
    is_near = name_similarity(old, new) >= MISSPELT
    return is_near and share_a_passport(old, new) and not are_told_apart(old, new)


def look_alikes(some: Sequence[Tourist], rows: Iterable[Tourist]) -> list[Tourist]:
    """The rows that share a name or a reference with one of these."""
    names, parties = set(map(name_key, some)) - {""}, {each.party for each in some} - {None}
    return [row for row in rows if row.party in parties or (row.name and name_key(row) in names)]


def _is_plain(old: Tourist, new: Tourist) -> bool:
    """Whether a late row is surely this booking again."""
    if (
        old.date != new.date
        or are_told_apart(old, new)
        or are_two_bookings(old, new, without_suffix)
    ):
        return False
    if is_renamed(old, new):
        return False
    if share_a_reference(old, new) or (new.cells and dict(new.cells) == dict(old.cells)):
        return True
    # The same guest may well book a second tour on the same day.
    tours = (old.pin, new.pin), (old.start, new.start)
    is_one_tour = all(a == b for a, b in tours if a and b)
    is_backed = share_an_id(old, new) or (share_a_contact(old, new) and is_one_tour)
    return bool(old.name and new.name) and is_backed


def _may_be(old: Tourist, new: Tourist) -> bool:
    """Whether the two are alike enough to ask the user."""
    if is_renamed(old, new):
        return share_a_reference(old, new) or not are_told_apart(old, new)
    return not are_two_bookings(old, new, without_suffix) or share_an_identifier(old, new)


def _are_different_people(old: Tourist, new: Tourist) -> bool:
    """Whether rows with one id are different people, as each file may number its rows from 1."""
    if not (old.name and new.name) or old.name == new.name:
        return False
    if old.party and new.party:
        return old.party != new.party
    return name_similarity(old, new) < _ALIKE
