"""Phone numbers, e-mail addresses and passport numbers, recognised by their shape alone."""

import re
from typing import NamedTuple

from tourweave.model.roster import Tourist

_LAST_DIGITS = 8  # of a phone number, which are the same with or without its country's prefix
_PHONE = re.compile(r"(?!\d{1,4}([-./])\d\d?\1\d{1,4}$)\+?(?:[ ()./-]*\d){7,15}")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_DOMAIN = re.compile(r"@.+\.\w+$")
# A passport number has a letter and five digits, which the flight "BA1234" has not.
_PASSPORT = re.compile(r"(?=(?:[A-Z]*\d){5})(?=\d*[A-Z])[A-Z\d]{7,12}")


class Identifiers(NamedTuple):
    phones: frozenset[str]
    addresses: frozenset[str]
    passports: frozenset[str]


def is_email(cell: str) -> bool:
    """Whether the cell is an e-mail address with a dotted domain, which classifiers insist on."""
    text = cell.strip()
    return len(cell) < 200 and bool(_EMAIL.fullmatch(text) and _DOMAIN.search(text))


def identifiers_of(tourist: Tourist) -> Identifiers:
    cells = [text.strip().upper() for text in tourist.extra.values()]
    return Identifiers(
        frozenset(re.sub(r"\D", "", c)[-_LAST_DIGITS:] for c in cells if _PHONE.fullmatch(c)),
        frozenset(filter(_EMAIL.fullmatch, cells)),
        frozenset(filter(_PASSPORT.fullmatch, cells)),
    )


def share_a_contact(one: Tourist, other: Tourist) -> bool:
    """Whether a phone or an address agrees and neither differs. An agency's guests share one."""
    contacts = zip(identifiers_of(one)[:2], identifiers_of(other)[:2], strict=True)
    shared = [a & b for a, b in contacts if a and b]
    return bool(shared) and all(shared)


def share_a_passport(one: Tourist, other: Tourist) -> bool:
    ours, theirs = identifiers_of(one).passports, identifiers_of(other).passports
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


def share_an_identifier(one: Tourist, other: Tourist) -> bool:
    return share_a_contact(one, other) or share_a_passport(one, other)


def are_told_apart(one: Tourist, other: Tourist) -> bool:
    """Whether ages, contacts or passports conflict. A shared code may be only a voucher's."""
    if one.age is not None and other.age is not None and abs(one.age - other.age) > 1:
        return True
    (*ours, own), (*theirs, others) = identifiers_of(one), identifiers_of(other)
    contacts = zip(ours, theirs, strict=True)
    return bool(own - others and others - own) or any(a and b and not a & b for a, b in contacts)
