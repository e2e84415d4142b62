"""Small pieces of the sentences that people read."""

from collections.abc import Iterable
from functools import cache

from babel import Locale

_IRREGULAR = {"person": "people", "party": "parties"}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun if number == 1 else _IRREGULAR.get(noun, noun + 's')}"


def listed(words: Iterable[str], joint: str = "and", most: int = 6) -> str:
    words = list(words)
    if len(words) > most:
        return f"{', '.join(words[: most - 1])} {joint} {len(words) - most + 1:,} more"
    return f"{', '.join(words[:-1])} {joint} {words[-1]}" if len(words) > 1 else "".join(words)


def amount(number: float) -> str:
    """A price or a duration, without idle decimals."""
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """A gap, which must never look like 0 when it is not."""
    return "0.01%" if 0 < share < 1e-4 else f"{share:.2%}"


@cache
def language_name(code: str | None) -> str:
    return "" if code is None else str(Locale("en").languages.get(code, code))
