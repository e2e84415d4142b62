"""Which column names the routes, and by which others the tourists may refer to them."""

import difflib
import re
from collections.abc import Sequence

from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.spelling import word_key, word_keys
from tourweave.reading.tables.any_header import header_position
from tourweave.reading.values.statuses import yes_or_no
from tourweave.reading.vocabulary import HEADERS

_ROWS_SEARCHED = 300  # Any route that matters is named within this many rows.
_NO_CHOICES = {"ordinary", "language", "guide", "notes", "status", "third-party", "day"}
_COGNATE = 0.8  # "titre" and "Titel" are this much like "title".


def words_used(tourists: Sequence[Sheet]) -> str:
    """The word keys of every cell of the tourists that might name a route, one on each line."""
    used = {word_key(sheet.name or "") for sheet in tourists}
    for sheet in tourists:
        top = header_position(sheet, "tourists", frozenset())
        barred = {c for c, header in enumerate(sheet.rows[top]) if _is_no_choice(header)}
        rows = sheet.rows[top : top + _ROWS_SEARCHED]
        for cell in {cell for row in rows for c, cell in enumerate(row) if c not in barred}:
            used.update(map(word_key, (cell, *re.split(r"[][;,|>、]", cell[:300]))))
    return "\n".join(("", *filter(None, used), ""))


def _is_no_choice(header: str) -> bool:
    return bool(tags_in(header) & _NO_CHOICES) and not tags_in(header) & {"wish", "tour", "order"}


def find_route_name(mapper: ColumnMapper, used: str) -> None:
    """Map the text column that the tourists quote, or else the likeliest one, to the route."""

    def is_text(cell: str) -> bool:
        has_word = re.search(r"[^\W\d]{2}|[^\x00-\x7f€£¥]", cell)
        return bool(has_word) and not re.match(r"\d+ ?\w+$", cell)

    def demerits(each: ColumnProfile) -> tuple[bool, ...]:
        tags = (not each.has_tag("tour"), bool(each.tags - {"name", "tour"}), each.variety < 1)
        if not mapper.table.features.route_names_by_use:
            return tags
        key, usual = word_key(each.header), word_keys(HEADERS["routes"]["route"])
        is_cognate = difflib.get_close_matches(key, usual, 1, _COGNATE)
        return _is_code(each), not _is_used(each, used), tags[0], *tags[:0:-1], not is_cognate

    columns, usual = mapper.columns, mapper.columns["route"]
    filled = [each for each in mapper.undecided() if each.filled >= 0.5]
    texts = sorted((each for each in filled if each.holds(is_text)), key=demerits)
    if usual is not None and usual not in columns.inferred and "route" not in columns.named:
        # "Name" may be the teacher's.
        is_weak = not (named := mapper.profile(usual)).has_tag("tour") and not _is_used(named, used)
        if is_weak and texts and _is_used(texts[0], used) and not _is_code(texts[0]):
            columns.of["route"] = []
    if (found := texts or [e for e in filled if _is_used(e, used)]) and mapper.lacks("route"):
        mapper.assign(found[0], "route")


def _is_used(each: ColumnProfile, used: str) -> bool:
    is_key = each.variety > 0.5 and not each.has_tag("language", "price", "most", "least")
    cells = (cell for cell in each.values if not re.match(r"\d+:\d\d", cell))
    keys = {cell: word_key(cell) for cell in cells if len(cell) < 2 or yes_or_no(cell) is None}
    # A short key must match a whole line, since it occurs inside many words.
    found = {
        cell for cell, key in keys.items() if (key if key.encode()[5:] else f"\n{key}\n") in used
    }
    return is_key and each.share(found.__contains__) >= 0.25


def _is_code(each: ColumnProfile) -> bool:
    return each.holds(lambda cell: re.fullmatch(r"[A-Z\d_-]*[A-Z][\w-]*", cell) and cell.isupper())


def aliases_of(mapper: ColumnMapper, used: str) -> dict[str, str]:
    """Codes, numbers and second names by which tourists may refer to routes."""
    names = mapper.table.texts(mapper.columns["route"])
    aliases: dict[str, str] = {}
    for each in mapper.undecided():
        is_code = each.has_tag("reference") or (
            not each.tags and (not each.column or _is_code(each))
        )
        is_code |= _is_used(each, used) and (each.is_numbering or not each.integers)
        if is_code or (each.has_tag("name", "tour") and each.tags <= {"name", "tour", "language"}):
            pairs = set(zip(mapper.table.texts(each.column), names, strict=True))
            if len({alias for alias, _ in pairs if alias}) == sum(bool(a) for a, _ in pairs):
                aliases = dict(sorted(pairs)) | aliases
                mapper.keys.add(each.column)
    return aliases
