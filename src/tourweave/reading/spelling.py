"""Keys under which differently typed text compares equal."""

import re
import unicodedata
from functools import lru_cache

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\xad"))
_PLAIN = _INVISIBLE | str.maketrans("’‘´“”–—−‐", "'''\"\"----")
_NUMBER_SIGN = re.compile(r"#|\bn°|\b(?:number|num|nr|nbr)\b")


def trimmed(text: str) -> str:
    return (
        text.strip() if text.isascii() else text.strip().strip("\u200b\u200e\u200f\ufeff").strip()
    )


def folded(text: str) -> str:
    """The text with case, spacing, full-width forms, dashes and quotation marks normalised."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN))
    return " ".join(text.casefold().split())


def unaccented(text: str) -> str:
    text = folded(text)
    if text.isascii():
        return text
    marks = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", marks)


@lru_cache(maxsize=20_000)
def word_key(text: str) -> str:
    """Letters and digits alone: "Booking Ref #" and "booking_ref_number" are the same."""
    words = _NUMBER_SIGN.sub("no", unaccented(text).replace("_", " "))
    return re.sub(r"\W", "", words)


def word_keys(words: str) -> tuple[str, ...]:
    """The keys of a comma-separated list."""
    return tuple(word_key(word) for word in words.split(","))
