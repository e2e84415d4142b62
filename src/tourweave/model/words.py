"""Small pieces of the sentences that people read."""

import datetime
import re
from collections.abc import Iterable
from functools import cache

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_IRREGULAR = {
    "person": "people",
    "other person": "other people",
    "party": "parties",
    "wish": "wishes",
    "child": "children",
}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _IRREGULAR.get(noun, noun + 's')}"


def listed(words: Iterable[str], joint: str = "and", most: int = 6) -> str:
    words = list(words)
    if len(words) > most:
        return f"{', '.join(words[: most - 1])} {joint} {len(words) - most + 1:,} more"
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def amount(number: float) -> str:
    """A price or a duration, without idle decimals."""
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """A gap, which must look like 0 only if the plan is optimal."""
    return "0.01%" if 1e-6 < share < 1e-4 else f"{share:.2%}"


def ordinal(rank: int) -> str:
    ending = (
        "th" if rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(rank % 10, "th")
    )
    return f"{rank}{ending}"


def day_name(date: datetime.date | None) -> str:
    return "No date" if date is None else f"{date:%a} {date.day} {date:%b %Y}"


def group_name(id: str) -> str:
    """ "Group 3" for G3 or 20270630-G3, where the date is plain already."""
    found = re.fullmatch(r"(?:\d{8}-)?G(\d+)", id)
    return f"Group {found[1] if found else id}"


def printable(text: str) -> str:
    """Control characters spelled out, so that no terminal or page obeys them."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


@cache
def language_name(code: str | None) -> str:
    from babel import Locale

    return "" if code is None else str(Locale("en").languages.get(code, code))
