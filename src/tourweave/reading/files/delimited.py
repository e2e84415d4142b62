"""From text to rows. The separator is the one under which a header is best recognised."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError
from tourweave.reading import limits
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.findings import located

HeaderScore = Callable[[Sequence[str]], float]

_SEPARATORS = ",;\t|，"
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 50, 50_000
_NO_SEPARATOR = "\x00"


def split(name: str, text: str, score: HeaderScore) -> Sheet:
    if declared := re.match(r'"?sep=([^\w\r\n"])"?[ ,;]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE_CHARACTERS], score)
    lines = max(text.count("\n"), text.count("\r"), 1)
    limits.check_extent(name, lines, 1 + text.count(separator) // lines)
    csv.field_size_limit(max(csv.field_size_limit(), limits.MOST_BYTES))
    rows: list[list[str]] = []
    stream = io.StringIO(text, newline="")
    # The last line shows whether a quotation mark was left open: it would swallow this one too.
    reader = csv.reader(
        itertools.chain(stream, [_NO_SEPARATOR]), delimiter=separator, skipinitialspace=True
    )
    try:
        for row in reader:
            if len(row) > limits.MOST_COLUMNS:
                limits.check_extent(name, len(rows) + 1, len(row))
            rows.append(row)
    except csv.Error:
        raise _open_quote(name, len(rows) + 1) from None
    if any(rows[-1][:-1]) or rows[-1][-1] not in ("", _NO_SEPARATOR):
        raise _open_quote(name, len(rows))
    rows.pop()
    if reader.line_num > len(rows) + 1:
        _refuse_swallowed_rows(name, rows, separator)
    return Sheet(name, rows, separator=separator)


def split_lone_column(sheet: Sheet, score: HeaderScore) -> Sheet:
    """Split a sheet of one column, as a spreadsheet makes of CSV with another separator."""
    if any(any(row[1:]) for row in sheet.rows):
        return sheet
    lines = [" ".join(row[0].splitlines()) if row else "" for row in sheet.rows]
    separator = _separator("\n".join(lines[:_SAMPLE_ROWS])[:_SAMPLE_CHARACTERS], score)
    header = next((line for line in lines if line), "")
    if separator not in header or score(header.split(separator)) <= score([header]):
        return sheet
    rows = split(sheet.where, f"sep={separator}\n" + "\n".join(lines), score).rows
    struck = {(r, c) for r, _ in sheet.struck if r < len(rows) for c in range(len(rows[r]))}
    return replace(sheet, rows=rows, separator=separator, struck=frozenset(struck))


def _separator(sample: str, score: HeaderScore) -> str:
    def merit(separator: str) -> tuple[float, int, int]:
        stream = io.StringIO(sample, newline="")
        reader = csv.reader(stream, delimiter=separator, skipinitialspace=True)
        rows = list(itertools.islice(filter(None, reader), _SAMPLE_ROWS))
        recognised, width = max(((score(row), len(row)) for row in rows), default=(0, 0))
        # With no header to go by, the right separator gives the most rows one width.
        widths = Counter(len(row) for row in rows if len(row) > 1 and not recognised)
        return recognised, max(widths.values(), default=0), width

    best = max(_SEPARATORS, key=merit)
    recognised, _, width = merit(best)
    # In a file of one column, "Silva, Ana" is one cell.
    return _NO_SEPARATOR if recognised and width == 1 else best


def _refuse_swallowed_rows(name: str, rows: list[list[str]], separator: str) -> None:
    """Raise if a cell holds whole rows of the table, which shows a stray quotation mark."""
    width = max(map(len, rows[:_SAMPLE_ROWS]))
    for number, row in enumerate(rows, 1):
        for cell in row:
            if "\n" in cell or "\r" in cell:
                marks = [line.count(separator) for line in cell.splitlines()]
                # A swallowed row leaves its own row short, or is a whole line of the cell.
                is_row = sum(marks[:2]) >= width - 1 and (len(row) < width or marks[0] == 0)
                if width > 2 and (is_row or max(marks) >= width - 1) and _is_dense(cell):
                    raise _open_quote(name, number)


def _is_dense(cell: str) -> bool:
    """Whether separators have no space after them, as in a table's rows and unlike prose."""
    return bool(re.search(r"[,;|]\S|\t", cell))


def _open_quote(name: str, row: int) -> InputError:
    fault = msg(
        "file.open-quote",
        'a quotation mark (") opens a cell that does not end, and would swallow the rows below. '
        "Remove the mark, or close it.",
    )
    return InputError(located(tr("{file}, row {row}", file=name, row=row), fault))
