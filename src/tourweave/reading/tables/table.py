"""A header with its rows, and the faults found in them."""

from collections import Counter, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from itertools import compress, islice, repeat
from operator import itemgetter
from typing import Any, TypeVar

from tourweave.messages.fields import field_title
from tourweave.messages.message import Message, msg, tr, trn
from tourweave.messages.phrases import by_medium
from tourweave.model.errors import InputProblem
from tourweave.reading.columns.fields import FIELDS
from tourweave.reading.features import Features
from tourweave.reading.files.sheet import Sheet, StoredNumber
from tourweave.reading.findings import Findings, digest, in_quotes, listed_as, located, slug
from tourweave.reading.spelling import trimmed
from tourweave.reading.values.basics import (
    AmbiguousValueError,
    BadValueError,
    is_blank,
    refuse_error,
)
from tourweave.reading.vocabulary import Role

_Value = TypeVar("_Value")

# The kinds of row that are left out
REPEAT, CANCELLATION, NOT_A_PERSON, SET_ASIDE = "repeat", "cancellation", "no-person", "set-aside"

CORRECTABLE = ("tourists", "routes", "guides", "resources", "stops")
_MOST_PROBLEMS_A_COLUMN = 200
_MOST_QUOTED = 60


class RowOfSheet(int):
    """A row's number in a table that was put together from several sheets."""

    sheet: Sheet

    @classmethod
    def of(cls, sheet: Sheet, number: int) -> "RowOfSheet":
        row = cls(number)
        row.sheet = sheet
        return row

    def __str__(self) -> str:
        """This goes into `Tourist.origin`, which projects store, so it must not change."""
        return f'{int(self)} of "{self.sheet.name}"'


class Cells(Mapping[str, str]):
    """Some of a row's cells by header, without a dict for each row."""

    __slots__ = ("_columns", "_row")

    def __init__(self, columns: Mapping[str, int], row: Sequence[str]) -> None:
        self._columns, self._row = columns, row

    def __getitem__(self, header: str) -> str:
        return self._row[self._columns[header]]

    def get(self, header: str, default: Any = None, /) -> Any:
        """As `Mapping.get`, but faster, since it raises no exception for a missing header."""
        column = self._columns.get(header)
        return default if column is None else self._row[column]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return repr(dict(self))


@dataclass
class Table:
    """A header and its rows, each as wide as `headers`. `numbers` are their numbers in the sheet.

    `left_out` counts the dropped rows by kind. `added` are the columns that the reader made.
    `struck` are the rows that are struck through or hidden, and were kept all the same.
    """

    role: Role
    sheet: Sheet
    headers: list[str]
    rows: list[list[str]]
    numbers: list[int]
    findings: Findings
    left_out: Counter[str] = field(default_factory=Counter)
    added: set[int] = field(default_factory=set)
    struck: set[int] = field(default_factory=set)
    _columns: dict[int, list[str]] = field(default_factory=dict)
    _faults: dict[int | None, int] = field(default_factory=dict)

    @property
    def where(self) -> str:
        return self.sheet.where

    @property
    def features(self) -> Features:
        return self.findings.features

    def sheet_of(self, index: int) -> Sheet:
        number = self.numbers[index]
        return number.sheet if isinstance(number, RowOfSheet) else self.sheet

    def column(self, column: int) -> Sequence[str]:
        if column not in self._columns:
            self._columns[column] = list(map(itemgetter(column), self.rows))
        return self._columns[column]

    def put(self, index: int, column: int, text: str) -> None:
        # The row is copied, since the sheet that it came from may be read again.
        self.rows[index] = [*self.rows[index][:column], text, *self.rows[index][column + 1 :]]
        self._columns.pop(column, None)

    def texts(self, column: int | None) -> list[str]:
        """The trimmed cells. Words for a blank are kept, since a guest may be called Na."""
        if column is None:
            return [""] * len(self.rows)
        cells = self.column(column)
        return list(map(str.strip if "".join(cells).isascii() else trimmed, cells))

    def stated(self, column: int | None, most: int | None = None) -> list[str]:
        """The column's distinct values that are not blank, up to `most` of them."""
        cells = () if column is None else dict.fromkeys(self.column(column))
        return list(islice((cell for cell in cells if not is_blank(cell)), most))

    def parse(
        self, column: int | None, parser: Callable[[str], _Value], spare: Collection[int] = ()
    ) -> list[_Value | None]:
        """Each cell's value; None where it is blank or at fault. Equal cells are parsed once.

        `spare` rows can do without the cell, so a fault there is only a warning.
        """
        if column is None:
            return [None] * len(self.rows)
        cells = self.column(column)
        keys: Sequence[str | tuple[str]] = cells
        if StoredNumber in set(map(type, cells)):
            keys = [(cell,) if type(cell) is StoredNumber else cell for cell in cells]
        values: dict[str | tuple[str], _Value | None] = dict.fromkeys(keys)
        faults: dict[str | tuple[str], BadValueError] = {}
        for key in values:
            cell = key[0] if isinstance(key, tuple) else key
            try:
                refuse_error(cell)
                values[key] = None if is_blank(cell) else parser(cell)
            except BadValueError as error:
                faults[key] = error
                if len(faults) > _MOST_PROBLEMS_A_COLUMN:
                    break
        is_ambiguous = False
        for index, key in enumerate(keys if faults else ()):
            if (fault := faults.get(key)) and index in spare:
                if not isinstance(fault, AmbiguousValueError):
                    self.warn_at(index, column, fault.fault)
            elif fault:
                if not (is_ambiguous and isinstance(fault, AmbiguousValueError)):
                    self.problem(index, column, fault.fault)
                is_ambiguous |= isinstance(fault, AmbiguousValueError)
        return list(map(values.__getitem__, keys))

    def has_too_many_faults(self, column: int | None) -> bool:
        return self._faults.get(column, 0) > _MOST_PROBLEMS_A_COLUMN

    def has_fault(self, column: int | None) -> bool:
        return column in self._faults

    def problem(self, index: int, column: int | None, fault: str) -> None:
        """Report a fault in a cell, or in a whole row if `column` is None."""
        if self.has_too_many_faults(column):
            return
        self._faults[column] = self._faults.get(column, 0) + 1
        problem = self._about(index, column, fault)
        problem.table, problem.row = self.role, int(self.numbers[index])
        problem.column = None if column is None else self.headers[column]
        if self.role in CORRECTABLE:
            problem.row_id = self.row_id(index)
            is_typed = column is not None and column not in self.added
            problem.cell_id = f"{problem.row_id}-{slug(problem.column or '')}" if is_typed else None
        self.findings.problems.append(problem)
        if self.has_too_many_faults(column):
            more = msg("column.more-problems", "there may be more such problems.")
            self.findings.problems.append(located(self._place(column), more))

    def problem_if_repeated(self, index: int, column: int | None, first: int) -> None:
        """Report this row's name if an earlier row, `first`, has it too."""
        if first != index:
            self.problem(index, column, repeat_of(self.numbers[first]))

    def require_value(self, index: int, column: int | None) -> None:
        self.problem(index, column, msg("cell.blank", "needs a value."))

    def row_id(self, index: int) -> str:
        """The id of answers about this row. It hashes the cells, so it survives a new export."""
        sheet = self.sheet_of(index)
        place = self.numbers[index] - sheet.first_row
        twins = sheet.rows[:place].count(sheet.rows[place])
        return self.question_id(f"row-{digest(sheet.rows[place])}{f'x{twins + 1}' * bool(twins)}")

    def shown(self, index: int, column: int) -> str:
        """A cell's text in quotation marks, on one short line."""
        text = " ".join(self.rows[index][column].split())
        text = text if len(text) <= _MOST_QUOTED else text[:_MOST_QUOTED] + "…"
        return in_quotes(text) if text else tr("the blank cell")

    def place_of(self, index: int, column: int | None) -> str:
        """The file and row, and for a cell also its column and value."""
        place = {"where": self.sheet_of(index).where, "row": self.numbers[index]}
        if column is None:
            return tr("{where}, row {row}:", **place)
        header, value = self.headers[column], self.shown(index, column)
        if not self.sheet.first_row and header in FIELDS[self.role]:
            # A table that was typed on the page is shown there under its fields' titles.
            header = by_medium(terminal=header, page=field_title(header))
        # Translators: a remark follows, of which the value is the subject: "is not a number."
        return tr('{where}, row {row}, column "{name}": {value}', **place, name=header, value=value)

    def _about(self, index: int, column: int | None, remark: str) -> InputProblem:
        return InputProblem.after(tr("{place} ", place=self.place_of(index, column)), remark)

    def warn_at(self, index: int, column: int | None, remark: str) -> None:
        self.findings.warnings.append(self._about(index, column, remark))

    def warn(self, column: int | None, remark: str) -> None:
        self.findings.warnings.append(located(self._place(column), remark))

    def note(self, remark: str) -> None:
        self.findings.notes.append(located(self.where, remark))

    def ask(
        self,
        id: str,
        question: str,
        samples: Iterable[str],
        options: Mapping[str, str],
        *,
        column: int | None = None,
        **how: Any,
    ) -> str:
        """As `Findings.ask`, about this table or one of its columns."""
        where = self._place(column)
        return self.findings.ask(self.question_id(id), where, question, samples, options, **how)

    def question_id(self, id: str) -> str:
        return id if self.role == "tourists" else f"{self.role}-{id}"

    def _place(self, column: int | None) -> str:
        if column is None:
            return self.where
        return tr('{where}, column "{header}"', where=self.where, header=self.headers[column])

    def quoted(self, indexes: Iterable[int]) -> Iterator[str]:
        """Whole rows, as samples."""
        for index in indexes:
            cells = (c for column, c in enumerate(self.rows[index]) if column not in self.added)
            label = tr("row {row}: ", row=row_number(self.numbers[index]))
            yield Message.around(", ".join(filter(str.strip, cells)), before=label)

    def rows_named(self, indexes: Sequence[int]) -> str:
        return rows_named([self.numbers[index] for index in indexes])

    def leave_out(self, indexes: Collection[int], kind: str) -> None:
        if gone := set(indexes):
            self.left_out[kind] += len(gone)
            kept = [index not in gone for index in range(len(self.rows))]
            self.rows, self.numbers = [*compress(self.rows, kept)], [*compress(self.numbers, kept)]
            self._columns = {}

    def skip(self, indexes: Sequence[int], kind: str, *, is_sure: bool = False) -> list[int]:
        """Which of these rows to leave out as non-entries. `kind` says what they look like."""
        if not indexes:
            return []
        if self.role == "tourists" and not is_sure and self.features.harmless_defaults:
            question = msg(
                "doubt.not-people",
                "These rows look like sums, headings, notes or empty lines. Are they tourists?",
            )
            options = {"skip": tr("No: skip them"), "people": tr("Yes: plan them")}
            if self.ask("not-people", question, self.quoted(indexes), options) != "skip":
                return []
        text = next(filter(str.strip, self.rows[indexes[0]]), "").strip()[:40]
        about = {"rows": self.rows_named(indexes), "text": text, "kind": kind}
        self.warn(None, msg("rows.skipped", 'skipped {rows} ("{text}") as {kind}.', **about))
        return list(indexes)

    def add_column(self, header: str, cells: Sequence[str]) -> int:
        while header in self.headers:
            header += "+"
        self.headers.append(header)
        self.rows = [[*row, cell] for row, cell in zip(self.rows, cells, strict=True)]
        self.added.add(len(self.headers) - 1)
        return len(self.headers) - 1


def records(kind: type[_Value], columns: Mapping[str, Sequence[Any]]) -> list[_Value]:
    """An instance of the dataclass for each row. A field that has no column gets its default.

    The slots are filled a column at a time, which is ten times as fast as a frozen constructor.
    """
    made = [object.__new__(kind) for _ in columns["name"]]
    for each in fields(kind):  # type: ignore[arg-type]
        values = columns.get(each.name, repeat(each.default))
        deque(map(getattr(kind, each.name).__set__, made, values), maxlen=0)
    return made


def rows_named(numbers: Sequence[int]) -> str:
    return trn("row {rows}", "rows {rows}", len(numbers), rows=listed_as(row_number, numbers))


def repeat_of(number: int) -> str:
    return msg("row.repeated", "is also in row {row}.", row=row_number(number))


def row_number(number: int) -> str:
    if isinstance(number, RowOfSheet):
        return tr('{row} of "{sheet}"', row=number, sheet=number.sheet.name)
    return str(number)
