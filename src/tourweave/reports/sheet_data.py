"""A workbook's cells, written as XML and spliced into the file that XlsxWriter makes.

XlsxWriter keeps an object for each cell, which for 100,000 tourists takes too much memory.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

Cell = str | float | None

_MOST_CHARACTERS = 32_767  # Excel's limit for a cell
# XML cannot hold these, so they are escaped as _xHHHH_. So is text that looks like such an escape.
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")
_SHEET = re.compile(r"xl/worksheets/sheet(\d+)\.xml")
_PLACEHOLDER = re.compile(rb"<sheetData/>|<sheetData>.*</sheetData>", re.DOTALL)
_ROWS_AT_ONCE = 2000
_COMPRESSION = 1  # This is the fastest level, since the rows are compressed twice.


class SharedStrings(dict[str, int]):
    """The workbook's table of strings. A text that is too long for a cell ends in `cut_mark`."""

    def __init__(self, cut_mark: str) -> None:
        self._cut_mark = cut_mark

    def __missing__(self, text: str) -> int:
        self[text] = index = len(self)
        return index

    def xml(self) -> Iterator[bytes]:
        yield b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        yield b'<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        entry = '<si><t xml:space="preserve">{}</t></si>'  # not a message
        yield "".join(entry.format(_xml(text, self._cut_mark)) for text in self).encode()
        yield b"</sst>"


class _Pieces(dict[tuple[int, Cell, int], str]):
    """A cache, by column, value and style, of the XML from a cell's row number to the next's."""

    def __init__(self, texts: SharedStrings) -> None:
        self._texts = texts

    def __missing__(self, key: tuple[int, Cell, int]) -> str:
        column, cell, style = key
        if cell is None or cell == "":
            rest = "/>"
        elif isinstance(cell, str):
            rest = f' t="s"><v>{self._texts[cell]}</v></c>'
        else:
            rest = f"><v>{cell:.16g}</v></c>"
        self[key] = piece = f'" s="{style}"{rest}<c r="{_letter(column + 1)}'
        return piece


class SheetData:
    """The rows of one sheet, which must be added in order. They are kept compressed."""

    def __init__(self, texts: SharedStrings) -> None:
        self._pieces, self._rows, self._packed = _Pieces(texts), list[str](), list[bytes]()
        self._last_row = self._columns = 1

    def add(
        self, row: int, cells: Sequence[Cell], styles: Iterable[int], height: float | None = None
    ) -> None:
        number = str(row + 1)
        pieces = map(self._pieces.__getitem__, zip(count(), cells, styles))
        # Each piece ends with the next cell's column, so that the row's number goes between them.
        written = number.join(('<c r="A', *pieces)).rpartition("<c ")[0]
        tall = f' ht="{height}" customHeight="1"' if height else ""
        self._rows.append(f'<row r="{number}"{tall}>{written}</row>')
        self._last_row, self._columns = row + 1, max(self._columns, len(cells))
        if len(self._rows) == _ROWS_AT_ONCE:
            self._packed.append(zlib.compress("".join(self._rows).encode(), _COMPRESSION))
            self._rows.clear()
            self._pieces.clear()

    def xml(self, rest: bytes) -> Iterator[bytes]:
        """The whole sheet, where `rest` is what XlsxWriter wrote for it."""
        before, after = _PLACEHOLDER.split(rest)
        extent = f'<dimension ref="A1:{_letter(self._columns - 1)}{self._last_row}"/>'
        yield re.sub(b"<dimension [^>]*>", extent.encode(), before) + b"<sheetData>"
        yield from map(zlib.decompress, self._packed)
        yield "".join(self._rows).encode() + b"</sheetData>" + after


def with_cells(workbook: bytes, sheets: Sequence[SheetData], texts: SharedStrings) -> bytes:
    """The workbook with these cells. It must already have a table of strings to replace."""
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as target,
    ):
        for name in source.namelist():
            written = source.read(name)
            pieces: Iterable[bytes] = [written]
            if sheet := _SHEET.fullmatch(name):
                pieces = sheets[int(sheet[1]) - 1].xml(written)
            elif name == "xl/sharedStrings.xml":
                pieces = texts.xml()
            with target.open(name, "w") as part:
                part.writelines(pieces)
    return content.getvalue()


@cache
def _letter(column: int) -> str:
    return str(xl_col_to_name(column))


def _xml(text: str, cut_mark: str) -> str:
    if len(text) > _MOST_CHARACTERS // 2:
        units = text.encode("utf-16-le", errors="replace")  # Excel counts an emoji as two.
        if len(units) > 2 * _MOST_CHARACTERS:
            kept = units[: 2 * (_MOST_CHARACTERS - len(cut_mark))]
            text = kept.decode("utf-16-le", errors="ignore") + cut_mark
    return escape(_UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
