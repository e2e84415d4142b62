"""What a column's cells look like, whatever its header says."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property

from tourweave.reading.columns.cues import cues_in, says_only
from tourweave.reading.spelling import folded
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import BadValueError, UnsettledError, is_blank
from tourweave.reading.values.times_of_day import time_of_day

_SAMPLE = 200  # different values, which keeps judging a column apart from its length
_NEARLY_ALL = 0.8  # leaves room for a stray remark or a slip
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_PERSON = re.compile(r"[^\W\d_]+(?:[ ,.'’·-]+[^\W\d_]+){0,5}\.?")
_STAMP = re.compile(r"\d:(\d\d)(?::(\d\d))?")


def is_email(cell: str) -> bool:
    return len(cell) < 200 and bool(_EMAIL.fullmatch(cell.strip()))


def could_be_name(cell: str) -> bool:
    return len(cell) < 60 and bool(_PERSON.fullmatch(folded(cell)))


class Evidence:
    """`times` counts every cell that is not empty, and `values` a sample of the stated ones."""

    def __init__(self, table: Table, column: int) -> None:
        self.table, self.column, self.header = table, column, table.headers[column]
        self.cues = cues_in(self.header) if column not in table.added else frozenset[str]()

    @cached_property
    def times(self) -> Counter[str]:
        times = Counter(self.table.column(self.column))
        del times[""]
        return times

    @cached_property
    def values(self) -> dict[str, int]:
        spread = list(self.times)[:: 1 + len(self.times) // _SAMPLE]
        return {cell: self.times[cell] for cell in spread if not is_blank(cell)}

    def hints(self, *cues: str) -> bool:
        return not self.cues.isdisjoint(cues)

    def says_only(self, *cues: str) -> bool:
        """The reader knows what the columns that it made itself hold."""
        return self.column in self.table.added or says_only(self.header, *cues)

    def share(self, test: Callable[[str], object]) -> float:
        """Of the stated cells. A parser serves as a test: what it refuses fails."""

        def passes(cell: str) -> bool:
            try:
                found = test(cell)
            except BadValueError as error:
                return isinstance(error, UnsettledError)
            return found is not None and found is not False

        passed = sum(times for cell, times in self.values.items() if passes(cell))
        return passed / max(1, sum(self.values.values()))

    def holds(self, test: Callable[[str], object]) -> bool:
        return self.share(test) >= _NEARLY_ALL

    @property
    def filled(self) -> float:
        return self.times.total() / max(1, len(self.table.rows))

    @property
    def variety(self) -> float:
        """1 if no value comes twice."""
        return len(self.times) / max(1, self.times.total())

    @cached_property
    def wholes(self) -> list[int]:
        """Its different whole numbers, rising; none unless it is a column of such."""
        numbers = {
            cell: int(found[1])
            for cell in self.values
            if (found := re.fullmatch(r"(\d{1,6})(?:[.,]0)?", cell.strip()))
        }
        return sorted(set(numbers.values())) if self.holds(numbers.get) else []

    @cached_property
    def is_numbering(self) -> bool:
        """1, 2, 3 down the rows, perhaps with gaps."""
        cells = [cell.strip() for cell in self.times]
        if self.variety < 1 or len(cells) < 2 or not all(c.isdecimal() for c in cells):
            return False
        numbers = [int(cell[:18]) for cell in cells]
        return numbers == sorted(numbers) and numbers[-1] - numbers[0] < 1.5 * len(numbers)

    @cached_property
    def is_clock(self) -> bool:
        """Tours start by day and at round minutes. "9.50" may yet be a price, and "8h" a length."""

        def is_start(cell: str) -> bool:
            time = time_of_day(cell)
            return time is not None and time % 5 == 0 and time >= 4 * 60

        return self.holds(is_start)

    @cached_property
    def is_stamped(self) -> bool:
        """Odd minutes and seconds show when a row was made, and not when a tour leaves."""

        def is_odd(cell: str) -> bool:
            found = _STAMP.search(cell)
            return bool(found and (int(found[1]) % 5 or int(found[2] or 0)))

        return self.share(is_odd) >= 0.5
