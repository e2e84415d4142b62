"""A grid of text, whichever kind of file it came from."""

import datetime
import math
from dataclasses import dataclass
from functools import cache, cached_property
from numbers import Integral, Real

from tourweave.messages.message import tr
from tourweave.model.errors import InputError, InputProblem

Place = tuple[int, int]  # a row and a column, from 0


class StoredNumber(str):
    """The text of a cell that was stored as a number, so its point is surely a decimal point."""

    __slots__ = ()


class Merged(str):
    """The text of a merged cell, seen from one of its lower rows."""

    __slots__ = ()


class Yearless(str):
    """A stored date that is shown without its year."""

    __slots__ = ()


@dataclass(frozen=True)
class Sheet:
    """Row i of `rows` is row `first_row` + i as a spreadsheet would show it.

    `struck` are the cells that are struck through, and `hidden` the rows that are not shown.
    """

    file: str
    rows: list[list[str]]
    name: str | None = None  # within a workbook
    separator: str | None = None  # of a text file
    has_header_first: bool = False
    first_row: int = 1
    struck: frozenset[Place] = frozenset()
    hidden: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    comments: tuple[str, ...] = ()  # of its whole workbook

    @cached_property
    def where(self) -> str:
        return self.file if self.name is None else sheet_place(self.file, self.name)


def sheet_place(file: str, name: str) -> str:
    return tr('{file}, sheet "{name}"', file=file, name=name)


def at_line(file: str, line: int, fault: str) -> InputError:
    """The error for a fault in a text file. Lines are counted from 1."""
    return InputError(InputProblem.after(tr("{file}, line {line}: ", file=file, line=line), fault))


def cell_text(value: object) -> str:
    """A stored value as one would type it: id 12 is not "12.0", and a time is "4:30"."""
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).upper()
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        number = float(value)
        if math.isnan(number):
            return ""
        whole = number.is_integer() and abs(number) < 1e18
        return str(int(number)) if whole else StoredNumber(f"{number:.15g}")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        clock = f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}"
        return f"{clock}:{seconds:02}" if seconds else clock
    if isinstance(value, list | tuple | set | frozenset):
        texts = [cell_text(item) for item in value]
        return ";".join(texts if isinstance(value, list | tuple) else sorted(texts))
    return str(value)


@cache
def column_number(letters: str) -> int:
    """A is 1, and AA is 27."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
