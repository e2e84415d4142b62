"""Finding the rows of a further file that may be booked already."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tourweave.model.linkage.comparison import (
    are_two_bookings,
    date_and_name,
    ids_were_reused,
    is_renamed,
    name_key,
    near_names,
    share_a_reference,
    share_an_id,
    without_own_id,
    without_suffix,
)
from tourweave.model.linkage.identifiers import (
    are_told_apart,
    share_a_contact,
    share_an_identifier,
)
from tourweave.model.linkage.pairing import Match, look_alikes, paired
from tourweave.model.roster import Date, Tourist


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
