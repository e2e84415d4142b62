"""The cells that tell one person from another, known by their shape under any header."""

import re
from typing import NamedTuple

from tourweave.model.roster import Tourist

_LAST_DIGITS = 8  # of a phone number, which are the same with or without its country's prefix
_PHONE = re.compile(r"(?!\d{1,4}([-./])\d\d?\1\d{1,4}$)\+?(?:[ ()./-]*\d){7,15}")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
# It has a letter and five digits, which the flight "BA1234" has not.
_PASSPORT = re.compile(r"(?=(?:[A-Z]*\d){5})(?=\d*[A-Z])[A-Z\d]{7,12}")


class Marks(NamedTuple):
    phones: frozenset[str]
    addresses: frozenset[str]
    passports: frozenset[str]


def marks_of(tourist: Tourist) -> Marks:
    cells = [text.strip().upper() for text in tourist.extra.values()]
    return Marks(
        frozenset(re.sub(r"\D", "", c)[-_LAST_DIGITS:] for c in cells if _PHONE.fullmatch(c)),
        frozenset(filter(_EMAIL.fullmatch, cells)),
        frozenset(filter(_PASSPORT.fullmatch, cells)),
    )


def share_a_contact(one: Tourist, other: Tourist) -> bool:
    """Guests of one agency share its address, so their phones must not differ either."""
    contacts = zip(marks_of(one)[:2], marks_of(other)[:2], strict=True)
    shared = [a & b for a, b in contacts if a and b]
    return bool(shared) and all(shared)


def share_a_passport(one: Tourist, other: Tourist) -> bool:
    ours, theirs = marks_of(one).passports, marks_of(other).passports
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


def share_a_mark(one: Tourist, other: Tourist) -> bool:
    return share_a_contact(one, other) or share_a_passport(one, other)


def are_told_apart(one: Tourist, other: Tourist) -> bool:
    """A voucher's code may look like a passport's, so one in common does not undo another."""
    if one.age is not None and other.age is not None and abs(one.age - other.age) > 1:
        return True
    (*ours, own), (*theirs, others) = marks_of(one), marks_of(other)
    contacts = zip(ours, theirs, strict=True)
    return bool(own - others and others - own) or any(a and b and not a & b for a, b in contacts)
