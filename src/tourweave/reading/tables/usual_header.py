"""The header of a table that uses the usual words: its row, or its two rows."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from tourweave.reading.columns.headers import header_score, meanings_of, rank_in_header
from tourweave.reading.files.sheet import Merged, Sheet
from tourweave.reading.spelling import folded, trimmed
from tourweave.reading.vocabulary import Role

HEADER_WITHIN = 50  # rows that are not empty
_UNIT = re.compile(
    r"\(.*\)|\[.*\]|(?:in )?(?:usd|eur|gbp|cny|[$€£¥元]|h|hrs|"
    r"hours|min|minutes|days|years|yrs|岁|小时)"
)


class Header(NamedTuple):
    """The header's first, last and main row, and its texts. With no header, `bottom` < `top`."""

    top: int
    bottom: int
    main: int
    texts: list[str]
    entries_above: Sequence[int] = ()


def best_header(sheet: Sheet, role: Role, named: frozenset[str]) -> tuple[int, float]:
    """The position of the row that looks most like the header, and its score."""
    filled = (index for index, row in enumerate(sheet.rows) if any(map(str.strip, row)))
    merits = {
        index: (header_score(role, sheet.rows[index], named), sum(map(bool, sheet.rows[index])))
        for index in islice(filled, 1 if sheet.has_header_first else HEADER_WITHIN)
    }
    if not merits:
        return -1, 0
    best = max(merits, key=merits.__getitem__)
    # One doubtful word, such as "Adult", is likelier an entry than a header.
    return (best if merits[best][0] >= 0.8 else _first_wide(merits)), merits[best][0]


def _first_wide(merits: dict[int, tuple[float, int]]) -> int:
    widest = max(width for _, width in merits.values())
    return next(index for index, (_, width) in merits.items() if 2 * width > widest)


def header_rows(sheet: Sheet, position: int, role: Role, named: frozenset[str]) -> Header:
    header = [" ".join(trimmed(cell).split()) for cell in sheet.rows[position]]
    if sheet.has_header_first:
        return Header(position, position, position, header)
    below = sheet.rows[position + 1] if position + 1 < len(sheet.rows) else []
    if _continues(header, below, role):
        return Header(position, position + 1, position, joined_rows(header, below, role))
    if position and sum(map(bool, sheet.rows[position - 1])) > 1:
        joined = joined_rows(sheet.rows[position - 1], header, role)
        if header_score(role, joined, named) > header_score(role, header, named):
            return Header(position - 1, position, position, joined)
    return Header(position, position, position, header)


def _continues(header: Sequence[str], below: Sequence[str], role: Role) -> bool:
    """Whether the row below holds units, sub-headings or a translation, and no entry."""
    votes = []
    for upper, lower, joined in zip_longest(
        header, below, joined_rows(header, below, role), fillvalue=""
    ):
        if lower.strip():
            if re.search(r"\d", lower) and not (
                rank_in_header(joined) or header_score(role, [lower]) or lower.strip() == upper
            ):
                return False
            is_unit = _UNIT.fullmatch(folded(lower)) is not None
            is_heading = _is_heading(role, joined, lower, 1 if upper else 0.4) and joined != upper
            votes.append(is_unit or is_heading or type(lower) is Merged or lower.strip() == upper)
    return sum(votes) > len(votes) / 2


def _is_heading(role: Role, joined: str, lower: str, least: float) -> bool:
    """Whether the lower cell is a heading. If the pair matches only loosely, it is tested alone."""
    is_loose = any(meaning.is_loose for meaning in meanings_of(role, joined))
    return header_score(role, [lower if is_loose else joined]) >= least


def joined_rows(upper: Sequence[str], lower: Sequence[str], role: Role) -> list[str]:
    headers, spanning = [], ""
    for top, low in zip_longest(upper, lower, fillvalue=""):
        top, low = " ".join(top.split()), " ".join(low.split())
        spanning = top or spanning
        if not low or low == top:
            headers.append(top)
        elif _UNIT.fullmatch(folded(low)) and top:
            headers.append(f"{top} ({low.strip('()[]')})")
        else:
            forms = (f"{spanning} {low}".strip(), f"{low} {spanning}".strip(), low, top)
            plain = (form for form in forms if "(" not in form or form in (low, top))
            headers.append(next((form for form in plain if header_score(role, [form])), low))
    return headers
