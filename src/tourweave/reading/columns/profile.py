"""The profile of a column: statistics of its cells, which the classifiers test."""

import re
from collections import Counter
from collections.abc import Callable
from functools import cached_property

from tourweave.reading.columns.tags import says_only, tags_in
from tourweave.reading.spelling import folded
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import AmbiguousValueError, BadValueError, is_blank
from tourweave.reading.values.times_of_day import time_of_day

_SAMPLE = 200  # distinct values, so that classifying takes no longer for a long column
_NEARLY_ALL = 0.8  # leaves room for a stray remark or a slip
_PERSON = re.compile(r"[^\W\d_]+(?:[ ,.'’·-]+[^\W\d_]+){0,5}\.?")
_STAMP = re.compile(r"\d:(\d\d)(?::(\d\d))?")


def could_be_name(cell: str) -> bool:
    return len(cell) < 60 and bool(_PERSON.fullmatch(folded(cell)))


class ColumnProfile:
    """`times` counts each non-empty value, and `values` is a sample of those that are not blank."""

    def __init__(self, table: Table, column: int) -> None:
        self.table, self.column, self.header = table, column, table.headers[column]
        self.tags = tags_in(self.header) if column not in table.added else frozenset[str]()

    @cached_property
    def times(self) -> Counter[str]:
        times = Counter(self.table.column(self.column))
        del times[""]
        return times

    @cached_property
    def values(self) -> dict[str, int]:
        spread = list(self.times)[:: 1 + len(self.times) // _SAMPLE]
        return {cell: self.times[cell] for cell in spread if not is_blank(cell)}

    def has_tag(self, *tags: str) -> bool:
        """Whether the header has any of these tags."""
        return not self.tags.isdisjoint(tags)

    def says_only(self, *tags: str) -> bool:
        """Whether these tags cover the whole header, or the reader added the column."""
        return self.column in self.table.added or says_only(self.header, *tags)

    def share(self, test: Callable[[str], object]) -> float:
        """The share of sampled cells that pass. None, False and a parse error all fail."""

        def passes(cell: str) -> bool:
            try:
                found = test(cell)
            except BadValueError as error:
                return isinstance(error, AmbiguousValueError)
            return found is not None and found is not False

        passed = sum(times for cell, times in self.values.items() if passes(cell))
        return passed / max(1, sum(self.values.values()))

    def holds(self, test: Callable[[str], object]) -> bool:
        """Whether nearly all the sampled cells pass the test."""
        return self.share(test) >= _NEARLY_ALL

    @property
    def filled(self) -> float:
        return self.times.total() / max(1, len(self.table.rows))

    @property
    def variety(self) -> float:
        """The number of distinct values for each filled cell, which is 1 if none is repeated."""
        return len(self.times) / max(1, self.times.total())

    @cached_property
    def integers(self) -> list[int]:
        """The distinct integers in ascending order, if nearly every cell is an integer."""
        numbers = {
            cell: int(found[1])
            for cell in self.values
            if (found := re.fullmatch(r"(\d{1,6})(?:[.,]0)?", cell.strip()))
        }
        return sorted(set(numbers.values())) if self.holds(numbers.get) else []

    @cached_property
    def is_numbering(self) -> bool:
        """Whether the cells number the rows in ascending order, perhaps with gaps."""
        cells = [cell.strip() for cell in self.times]
        if self.variety < 1 or len(cells) < 2 or not all(c.isdecimal() for c in cells):
            return False
        numbers = [int(cell[:18]) for cell in cells]
        return numbers == sorted(numbers) and numbers[-1] - numbers[0] < 1.5 * len(numbers)

    @cached_property
    def is_clock(self) -> bool:
        """Whether the cells look like start times: from 04:00, in steps of five minutes."""

        def is_start(cell: str) -> bool:
            time = time_of_day(cell)
            return time is not None and time % 5 == 0 and time >= 4 * 60

        return self.holds(is_start)

    @cached_property
    def is_timestamp(self) -> bool:
        """Whether the cells are timestamps. A tour does not leave at odd minutes or seconds."""

        def is_odd(cell: str) -> bool:
            found = _STAMP.search(cell)
            return bool(found and (int(found[1]) % 5 or int(found[2] or 0)))

        return self.share(is_odd) >= 0.5
