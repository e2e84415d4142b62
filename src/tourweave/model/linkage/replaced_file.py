"""Finding each booking again in a file that replaces the earlier one."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import partial

from tourweave.model.booking_keys import Key, key_of
from tourweave.model.derived_ids import name_in
from tourweave.model.linkage.comparison import (
    MISSPELT,
    ROW_COUNTER,
    MatchKey,
    date_and_name,
    ids_were_reused,
    is_renamed,
    name_and_party,
    name_key,
    name_similarity,
    near_names,
    share_a_reference,
    unique_by,
    without_own_id,
)
from tourweave.model.linkage.identifiers import (
    are_told_apart,
    identifiers_of,
    share_a_passport,
    share_an_identifier,
)
from tourweave.model.linkage.pairing import Match, Pair, paired
from tourweave.model.roster import Tourist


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
