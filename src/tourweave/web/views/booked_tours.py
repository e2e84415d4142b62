"""Finding the tours that a file of bookings names, without a table of routes."""

import re

from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.headers import bracketed, rank_in_header
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.spelling import folded
from tourweave.reading.values.basics import is_blank, is_no_limit, pieces
from tourweave.reading.wishes.grids import is_mark

_MOST_TOURS = 100  # A column with more holds something else.
_OTHER_THINGS = ("day", "start", "notes", "price", "contact", "status", "language", "guide")
_OTHER_THINGS_TOO = ("duration", "number", "people", "past", "friend", "ordinary")
_TIME = re.compile(r"(?i)[\s,@(–-]*(?:\bat )?\b\d\d?:\d\d(?: ?[ap]m)?\)?")


def tours_booked(columns: Columns) -> list[str]:
    table = columns.table
    read = [c for field in ("pin", "choices", "ticked") for c in columns.of.get(field, ())]
    free = [ColumnProfile(table, column) for column in columns.free.values()]
    free = [each for each in free if _could_name_tours(each)]
    wishes = [each for each in free if each.has_tag("wish", "order")]
    # A product's name says more than its code.
    bought = sorted(free, key=lambda each: (each.has_tag("reference"), -each.filled))[:1]
    names: dict[str, str] = {}
    for each in [*(ColumnProfile(table, column) for column in read), *wishes] or bought:
        for name in _names_in(each):
            names.setdefault(folded(name), name)
    return sorted(names.values(), key=folded) if len(names) <= _MOST_TOURS else []


def _could_name_tours(each: ColumnProfile) -> bool:
    is_cued = each.has_tag("tour", "wish", "order")
    is_cued &= not each.has_tag(*_OTHER_THINGS, *_OTHER_THINGS_TOO)
    return is_cued and bool(each.values) and not each.is_clock and bool(_names_in(each))


def _names_in(each: ColumnProfile) -> list[str]:
    if (label := bracketed(each.header)) and not rank_in_header(each.header):
        return [label] if each.holds(is_mark) else []
    if each.integers:
        return []
    items = (item for cell in each.times for item in pieces(cell, r"[;；|\n]"))
    names = (" ".join(_TIME.sub("", item).split()) for item in items)
    return [name for name in names if not is_blank(name) and not is_no_limit(name)]
