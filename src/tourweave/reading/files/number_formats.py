"""A stored number with what its format adds to its meaning: a currency, a unit or leading zeros.

It is never rounded or grouped, as the spreadsheet might show it, so that no figure is lost.
"""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from tourweave.reading.files.sheet import StoredNumber, cell_text

_TOKEN = re.compile(
    r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(general|[0#?])|(.)', re.I
)
_SECTION = re.compile(r'(?:^|;)((?:"[^"]*"|\\.|[^;])*)')
_CONDITION = re.compile(r"\[([<>=]+)(-?\d+(?:\.\d+)?)\]")
_SIGNS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_NOT_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')


class _Format(NamedTuple):
    before: str
    digits: str  # the places of the whole part, and what stands between them
    decimals: int
    after: str


@lru_cache(maxsize=1000)
def _parsed(section: str) -> _Format | None:
    """The section's parts, or None for a general, text, fraction or exponent format."""
    bare = _NOT_LITERAL.sub("", section).lower().replace("general", "#")
    if re.search(r"[@/dmyhs]|e[+-]|,(?![0#?])", bare) or not re.search("[0#?]", bare):
        return None
    marked = ""  # Digit places become control characters, which no literal text holds.
    for quoted, escaped, currency, place, other in _TOKEN.findall(section):
        if place:
            marked += "\0" if place == "0" else "\1"
        else:
            marked += quoted + escaped + currency + {".": "\2", ",": ""}.get(other, other)
    found = re.fullmatch("([^\0-\2]*)((?:[^\2]*[\0\1])?)(?:\2([\0\1]*))?([^\0\1]*)", marked)
    if not found:
        return None
    shape = _Format(found[1], found[2], (found[3] or "").count("\0"), found[4].replace("\2", "."))
    is_plain = (
        shape.digits.count("\0") < 2 and not shape.digits.strip("\0\1") and shape.decimals < 2
    )
    return None if is_plain and not (shape.before + shape.after).strip() else shape


def adds_meaning(code: str) -> bool:
    return any(_parsed(section) for section, _ in _sections(code)) or hides_year(code)


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[tuple[str, re.Match[str] | None]]:
    """The format's sections with their conditions. If it has no conditions, only the first."""
    sections = [(section, _CONDITION.search(section)) for section in _SECTION.findall(code)]
    return sections if sections[0][1] else sections[:1]


def hides_year(code: str) -> bool:
    """Whether the format shows only day and month, as for a "5-12" that was taken for a date."""
    bare = _NOT_LITERAL.sub("", code).lower()
    return "d" in bare and "m" in bare and not re.search("[yh]", bare)


def as_shown(number: float, code: str, with_conditions: bool = True) -> str:
    def holds(test: re.Match[str] | None) -> bool:
        if not (test and with_conditions):
            return True
        return any(_SIGNS[sign](number, float(test[2])) for sign in test[1])

    shape = _parsed(next((section for section, test in _sections(code) if holds(test)), ""))
    if shape is None or number < 0:
        return cell_text(number)
    text = cell_text(round(100 * number, 12) if "%" in shape.after else number)
    whole, _, fraction = text.partition(".")
    if not (whole + fraction).isdigit():
        return text
    fraction = fraction and f".{fraction.ljust(shape.decimals, '0')}"
    return StoredNumber(
        f"{shape.before}{_filled_in(whole, shape.digits)}{fraction}{shape.after}".strip()
    )


def _filled_in(digits: str, places: str) -> str:
    """The digits, filled into the format's places from the right, as in a telephone number."""
    left, text = list(digits), ""
    first = min((places.find(place) for place in "\0\1" if place in places), default=0)
    for place in reversed(places[first:]):
        if place in "\0\1":
            text = (left.pop() if left else "0" * (place == "\0")) + text
        else:
            text = place + text
    return "".join(left) + text
