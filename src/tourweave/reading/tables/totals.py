"""Labelled totals, footers and repeats of the header."""

import math
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from tourweave.messages.message import tr
from tourweave.reading.columns.headers import meanings_of
from tourweave.reading.spelling import folded, unaccented
from tourweave.reading.tables.table import NOT_A_PERSON, Table

_FOOTER_WITHIN = 10
A_TOTAL, _A_FOOTER, _A_HEADER = tr("a total"), tr("a footer"), tr("a repeat of the header")
_TOTAL = re.compile(
    r"\W*(?:(?:grand |sub-? ?)?totals?|totaux|totales|sum|summe|"
    r"gesamt(?:summe)?|average|合计|总计|小计)"
    r"(?: (?:pax|guests|people|tourists|bookings|rows|records|participants|general))?"
    r"(?:[\s:=(]+[\d.,]+ ?\w*)?\W*"
)
_SUBTOTAL = re.compile(r"^(?:sub-? ?)?total\b|\btotal:?$|[小合总]计", re.IGNORECASE)
_MAYBE_TOTAL = re.compile("tota|sum|gesamt|average|计", re.IGNORECASE)
_FOOTER = re.compile(
    r"(?:report )?(?:generated|exported|printed|downloaded|created)\b|page \d|end of |©|```|"
    r"notes?:|source:|\d+ (?:rows|records|bookings|guests|tourists|results)\b|"
    r"制表|导出|备注:|erstellt"
)
AMOUNT = re.compile(r"\W*(?:[a-z]{3} ?)?[\d.,:' ]+\W*[a-z]{0,7}\W*|\W*|=.*")


class Sums:
    """Running sums, so that testing every row for a total takes linear time."""

    def __init__(self, table: Table) -> None:
        self._rows, self._before = table.rows, dict[int, list[float]]()

    def adds_up(self, index: int, column: int, start: int = 0) -> bool:
        """Whether this cell is the sum of those above it, from row `start` on."""
        if not (figure := figure_in(self._rows[index], column)):
            return False
        if column not in self._before:
            figures = (figure_in(row, column) for row in self._rows)
            self._before[column] = list(accumulate(figures, initial=0.0))
        return abs(figure - self._before[column][index] + self._before[column][start]) < 0.01


def drop_non_entries(table: Table, header: Sequence[str]) -> None:
    """Drop totals, footers and repeats of the header, with a warning that names each row."""
    dropped, sums = dict[int, str](), Sums(table)
    is_thorough, titles = table.features.non_people, set(header) - {""}
    for index, row in enumerate(table.rows):
        first = row[0] if row[0].strip() else next(filter(str.strip, row))
        # Someone may be called Sum, so that waits until the columns are known.
        is_left_open = is_thorough and table.role == "tourists" and first[:3] == "Sum"
        if row == header or (is_thorough and not titles.isdisjoint(row) and _repeats(header, row)):
            dropped[index] = _A_HEADER
        elif _may_be_total(first) and (
            (_is_total(first, row) and not _is_amid(table, index) and not is_left_open)
            or (
                (not table.features.short_subtotals or _has_few_words(row))
                and _is_subtotal(first, sums, index, next(reversed(dropped), -1) + 1, len(row))
            )
        ):
            dropped[index] = A_TOTAL
        elif is_thorough and row.count("") > max(1, len(row) - 3) and _FOOTER.match(folded(first)):
            dropped[index] = _A_FOOTER
    for index in reversed(range(len(table.rows))[-_FOOTER_WITHIN:]):
        if index not in dropped:
            if not _is_footer(table, sums, index):
                break
            dropped[index] = _A_FOOTER
    skipped = []
    for kind in dict.fromkeys(dropped.values()):
        indexes = sorted(index for index in dropped if dropped[index] == kind)
        skipped += table.skip(indexes, kind, is_sure=kind is _A_HEADER)
    table.leave_out(skipped, NOT_A_PERSON)


def _repeats(header: Sequence[str], row: Sequence[str]) -> bool:
    """Whether the row repeats the header, except perhaps for a section's title in one cell."""
    same = sum(a == b and a[:1].isalpha() for a, b in zip(header, row, strict=False))
    return same > 1 and same >= sum(map(bool, row)) - 1


@lru_cache(maxsize=1000)
def _may_be_total(label: str) -> bool:
    return bool(_MAYBE_TOTAL.search(label)) and bool(
        _TOTAL.fullmatch(unaccented(label[:80])) or _SUBTOTAL.search(label)
    )


def _is_total(label: str, row: Sequence[str]) -> bool:
    figures = (folded(cell) for cell in row if cell is not label)
    return bool(_TOTAL.fullmatch(unaccented(label[:80]))) and all(map(AMOUNT.fullmatch, figures))


def _is_subtotal(label: str, sums: Sums, index: int, start: int, width: int) -> bool:
    """Whether a label such as "1 July Total" comes with a figure that adds up the rows above."""
    return bool(_SUBTOTAL.search(label)) and any(
        sums.adds_up(index, column, start) for column in range(width)
    )


def _has_few_words(row: Sequence[str]) -> bool:
    return len([cell for cell in row if cell[:1].isalpha()]) <= 2


def _is_amid(table: Table, index: int) -> bool:
    """Whether the row is full and between two others, and so an entry even if it is called Sum."""
    number = table.numbers[index]
    has_neighbours = table.numbers[index + 1 : index + 2] == [number + 1] and (
        index == 0 or table.numbers[index - 1] == number - 1
    )
    row = table.rows[index]
    is_full = len(row) >= len(table.headers) and all(map(str.strip, row))
    return has_neighbours and is_full and not _FOOTER.match(folded(table.rows[index + 1][0]))


def _is_footer(table: Table, sums: Sums, index: int) -> bool:
    row = table.rows[index]
    filled = {column: folded(cell) for column, cell in enumerate(row) if cell.strip()}
    if len(filled) <= 2 and _FOOTER.match(next(iter(filled.values()))):
        return True
    # A row of sums with no label: it names nobody, and one of its figures adds up.
    fields = [meanings_of(table.role, header)[:1] for header in table.headers]
    naming = [
        c for c, found in enumerate(fields) if found and found[0].field in ("id", "name", "route")
    ]
    if index < 3 or not naming or filled.keys() & naming:
        return False
    return all(map(AMOUNT.fullmatch, filled.values())) and any(
        sums.adds_up(index, column) for column in filled
    )


def figure_in(row: Sequence[str], column: int) -> float:
    try:
        return figure if math.isfinite(figure := float(row[column])) else 0.0
    except (ValueError, IndexError):
        return 0.0
