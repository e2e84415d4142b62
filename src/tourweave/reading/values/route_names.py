"""Routes as guests and booking systems write them: by a code, with a price, or in a ranking."""

import difflib
import re
from collections.abc import Iterable, Mapping

from tourweave.reading.spelling import unaccented, word_key
from tourweave.reading.stems import spaced
from tourweave.reading.values.basics import is_no_limit, pieces
from tourweave.reading.values.references import Names

Tiers = tuple[tuple[str, ...], ...]  # best first; the routes of one tier are equally good

_ASIDE = re.compile(
    r"[(\[（【][^()\[\]（）]*[)\]）】]|[$€£¥] ?\d[\d.,]*|\d[\d.,]* ?[$€£¥元]"
    r"|\b\d\d?:\d\d(?: ?[ap]m)?|^the ",
    re.IGNORECASE,
)
_DASH = re.compile(r" [-–—|·] |: |[：｜]")
_LIST = re.compile(r"[;；\n,，、|/>]| and | & ")
_NUMBERED = re.compile(r"(?:^|(?<=[\s,;]))(\d\d?)(?:st|nd|rd|th)?[.):、] ?(?=\D)")
_PLACE = re.compile(r"\d+[a-z]{0,2}|\s")
_CLOSE = 0.8
_LONGEST_LIST = 1000


class RouteNames(Names):
    """`aliases` are other names for routes, such as the codes in their table."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        self.names = list(dict.fromkeys(names))
        super().__init__(self.names)
        self.as_typed = Names(self.names)
        self.lists: dict[str, Tiers] = {}  # cells that were settled as lists by `joined`
        self._plain = {
            unaccented(a): n
            for a, n in (*(aliases or {}).items(), *zip(self.names, self.names, strict=True))
            if re.search(r"[^\W\d]", a)
        }
        longest = map(re.escape, sorted(self._plain, key=len, reverse=True))
        self._any = re.compile(f"(?<![a-z])({'|'.join(longest) or '(?!)'})(?![a-z])")
        self._keys = _unambiguous(
            [(word_key(name), name) for name in self.names],
            [(word_key(alias), name) for alias, name in (aliases or {}).items()],
            [(word_key(_ASIDE.sub("", name)), name) for name in self.names],
        )

    def find(self, text: str) -> str | None:
        if name := super().find(text):
            return name
        bare = _ASIDE.sub(" ", text)
        if _LIST.search(bare) and any(map(super().find, pieces(bare, _LIST.pattern))):
            return None
        if name := self._keys.get(word_key(text)):
            return name
        name = self._keys.get(word_key(bare))
        # "Boat (or Walk)" says more than "Boat".
        return name if name and set(self.mentioned(text)) <= {name} else None

    def mentioned(self, text: str) -> list[str]:
        """The routes named in the text, except those that are only part of a longer name."""
        words = spaced(text)
        needles = {n: spaced(n) if n.isascii() else spaced(n).strip() for n in self.names}
        found = [name for name, needle in needles.items() if needle.strip() and needle in words]
        return [a for a in found if not any(a != b and needles[a] in spaced(b) for b in found)]

    def joined(self, cell: str) -> tuple[list[str], str] | None:
        """The routes of a numbered list, or of one that `tiers` cannot read, and their joiner."""
        before, *parts = self._any.split(unaccented(cell)) if len(cell) < _LONGEST_LIST else [""]
        names = [self._plain[name] for name in parts[::2]]
        places = [int(n) for n in re.findall(r"\d{1,9}", " ".join((before, *parts[1::2])))]
        if len(names) > 1 and sorted(places) == list(range(1, len(names) + 1)):
            return [name for _, name in sorted(zip(places, names, strict=True))], ">"
        before, *between = (_PLACE.sub("", text) for text in (before, *parts[1::2]))
        joiners, ends = set(between[:-1]), "".join((before, *between[-1:]))
        if len(joiners) != 1 or re.search(r"\w", ends) or not self.tiers(cell)[1]:
            return None
        return names, joiners.pop()

    def labelled(self, text: str) -> str | None:
        """The one route in a label of several parts, such as "Caves - Adult ticket"."""
        if name := self.find(text):
            return name
        parts = [*_DASH.split(text), *re.findall(r"[(\[]([^()\[\]]+)[)\]]", text)]
        named = set(filter(None, map(self.find, parts))) if len(parts) > 1 else set()
        return named.pop() if len(named) == 1 and set(self.mentioned(text)) <= named else None

    def nearest(self, text: str) -> str | None:
        if len(mentioned := self.mentioned(text)) == 1:
            return mentioned[0]
        fuller = [name for name in self.names if len(text) > 2 and spaced(text) in spaced(name)]
        close = difflib.get_close_matches(word_key(text[:100]), self._keys, 1, _CLOSE)
        return fuller[0] if len(fuller) == 1 else self._keys[close[0]] if close else None

    def items(self, cell: str) -> list[str]:
        """A list's items. It is split at commas only if one of the parts is then a route."""
        return [
            part
            for item in pieces(cell, r"[;；\n]")
            for parts in [pieces(item, _LIST.pattern)]
            for part in (parts if not self.find(item) and any(map(self.find, parts)) else [item])
        ]

    def tiers(self, cell: str) -> tuple[Tiers, list[str]]:
        """The routes in a list, and its items that are not routes."""
        if cell in self.lists:
            return self.lists[cell], []
        if cell not in self._exact and all(map(self._exact.__contains__, items := cell.split(";"))):
            return tuple((item,) for item in items), []
        if name := self.find(cell):
            return ((name,),), []
        if is_no_limit(cell):
            return (), []
        _, *numbered = parts = _NUMBERED.split(cell.strip())
        if not parts[0] and len(numbered) > 2:
            ranked: dict[int, list[str]] = {}
            for rank, item in zip(numbered[::2], numbered[1::2], strict=True):
                ranked.setdefault(int(rank), []).append(item.strip(" ,;\n"))
            cell = ";".join("|".join(ranked[rank]) for rank in sorted(ranked))
        names, unknown = self.sort_out(cell)
        if unknown and (name := self.labelled(cell)):
            return ((name,),), []
        if "|" not in cell:
            return tuple((name,) for name in names), unknown
        places = [self.sort_out(item)[0] for item in pieces(cell, r"[;；\n>]")]
        return tuple(filter(None, places)), unknown


def _unambiguous(*levels: list[tuple[str, str]]) -> dict[str, str]:
    """The route of each key. Earlier levels win, and a key that two routes share is dropped."""
    keys: dict[str, str | None] = {"": None}
    for level in levels:
        found: dict[str, str | None] = {}
        for key, name in level:
            found[key] = name if found.get(key, name) == name else None
        keys = found | keys
    return {key: name for key, name in keys.items() if name}
