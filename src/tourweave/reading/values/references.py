"""Cells that name routes or other tourists."""

import re
from collections.abc import Iterable

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import suggestion
from tourweave.reading.findings import in_quotes
from tourweave.reading.spelling import folded, unaccented
from tourweave.reading.values.basics import BadValueError, is_blank, is_no_limit, pieces

_SURE_BREAK = r"[;；\n]"
_POSSIBLE_BREAK = re.compile(r"([;；\n,，、|/>]| and | & )")
_RANK = re.compile(r"^\d{1,2}[.):] ?")
_MOST_PARTS_IN_A_NAME = 8
_ROUTE = tr("route")


class Names:
    """Finds a name whatever its case, accents and spaces. A name may itself hold a comma."""

    def __init__(self, names: Iterable[str], kind: str = _ROUTE) -> None:
        self._names, self._kind = list(dict.fromkeys(names)), kind
        self._exact = {name: name for name in self._names}
        self._loose: list[dict[str, str | None]] = []

    def find(self, text: str) -> str | None:
        if text in self._exact:
            return text
        if not self._loose:
            for key in (folded, unaccented):
                self._loose.append(found := {})
                for name in self._names:
                    found[key(name)] = None if key(name) in found else name
        return self._loose[0].get(folded(text)) or self._loose[1].get(unaccented(text))

    def one(self, cell: str) -> str | None:
        names = self.many(cell)
        if len(set(names)) > 1:
            raise BadValueError(msg("name.several", "names more than one {kind}.", kind=self._kind))
        return names[0] if names else None

    def many(self, cell: str) -> tuple[str, ...]:
        names, unknown = self.sort_out(cell)
        if not unknown or is_no_limit(cell):
            return names
        hints = joined((suggestion(each, self._names) for each in unknown[:3]), "")
        about = {"kind": self._kind, "hints": hints}
        if unknown == [cell.strip()]:
            raise BadValueError(msg("name.unknown", "is not a {kind}.{hints}", **about))
        about["names"] = joined((in_quotes(each[:60]) for each in unknown[:3]), tr(" and "))
        raise BadValueError(
            msg("names.unknown", "holds {names}, and there is no such {kind}.{hints}", **about)
        )

    def sort_out(self, cell: str) -> tuple[tuple[str, ...], list[str]]:
        """The names in a list, and its items that are not names."""
        if name := self.find(cell):
            return (name,), []
        items = pieces(cell, _SURE_BREAK)
        parts = [self._split(item) for item in items]
        if None in parts and (whole := self._split(cell)):
            return tuple(whole), []
        unknown = [item for item, part in zip(items, parts, strict=True) if part is None]
        return tuple(name for part in parts for name in part or ()), unknown

    def _split(self, text: str) -> list[str] | None:
        """The names in a list, longest match first. None if some part of it is not a name."""
        if name := self.find(text):
            return [name]
        parts, names, start = _POSSIBLE_BREAK.split(text), [], 0
        while start < len(parts):
            for end in range(min(len(parts), start + 2 * _MOST_PARTS_IN_A_NAME - 1), start, -2):
                stretch = "".join(parts[start:end]).strip()
                if name := self.find(stretch) or self.find(_RANK.sub("", stretch).strip("[]'\"")):
                    names.append(name)
                    break
                if is_blank(stretch):
                    break
            else:
                return None
            start = end + 1
        return names
