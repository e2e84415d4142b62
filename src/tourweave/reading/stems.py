"""Finding a word in a text, whatever stands around it and however it is inflected."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

from tourweave.reading.spelling import unaccented

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"  # Japanese, Chinese and Korean
_WORD = re.compile(rf"[{_UNSPACED}]+|[^\W\d_{_UNSPACED}]+|\d+")
_HUMP = re.compile("(?<=[a-z]{2})(?=[A-Z][a-z]|ID)")
_SIGNS_AS_SPACES = {
    code: " " for code in range(128) if not chr(code).isalpha() and chr(code) != "|"
}
_LONGEST = 300


@lru_cache(maxsize=20_000)
def spaced(text: str) -> str:
    """The text's unaccented words, with one space before, between and after them."""
    words = _WORD.findall(unaccented(_HUMP.sub(" ", text[:_LONGEST]).replace("ı", "i")))
    return f" {' '.join(words)} "


class Stems:
    """Comma-separated keywords to search for. A `*` at either end matches any letters."""

    def __init__(self, stems: str) -> None:
        self._stems = stems

    @cached_property
    def _needles(self) -> list[str]:
        needles = []
        for stem in filter(None, map(str.strip, self._stems.split(","))):
            words = spaced(stem)
            is_unspaced = re.search(f"[{_UNSPACED}]", stem)
            words = words.lstrip() if is_unspaced or stem.startswith("*") else words
            needles.append(words.rstrip() if is_unspaced or stem.endswith("*") else words)
        return needles

    def within(self, text: str) -> bool:
        return any(map(spaced(text).__contains__, self._needles))

    def among(self, texts: Iterable[str]) -> set[str]:
        """The texts that hold a keyword. They are searched as one string, which is much faster."""
        distinct = list(set(texts))
        whole = f" {' | '.join(distinct)} "
        if whole.count("|") >= len(distinct) or "｜" in whole:
            return set(filter(self.within, distinct))
        whole = whole.lower() if whole.isascii() else f" {unaccented(whole)} "
        whole = whole.translate(_SIGNS_AS_SPACES)
        found, index, seen = set(), 0, 0
        for place in sorted(p for needle in self._needles for p in _places(needle, whole)):
            index, seen = index + whole.count("|", seen, place), place
            found.add(distinct[min(index, len(distinct) - 1)])
        return set(filter(self.within, found))

    def covers(self, text: str) -> set[int]:
        """The positions in `spaced(text)` of the letters that the keywords match."""
        spans = ((at, len(each)) for each in self._needles for at in _places(each, spaced(text)))
        return {place for at, length in spans for place in range(at, at + length)}

    def position(self, text: str) -> int | None:
        """The position in `spaced(text)` of the earliest keyword, if there is one."""
        words = spaced(text)
        return min((words.find(each) for each in self._needles if each in words), default=None)


def _places(needle: str, text: str) -> Iterator[int]:
    place = text.find(needle)
    while place >= 0:
        yield place
        place = text.find(needle, place + 1)
