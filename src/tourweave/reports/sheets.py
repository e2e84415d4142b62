"""Writing styled rows to a workbook. Text is always written as text, never as a formula."""

import io
import math
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

import xlsxwriter

from tourweave.messages.message import Message, msg, tr, word
from tourweave.model.errors import InputError
from tourweave.reports.sheet_data import Cell, SharedStrings, SheetData, with_cells

_INK, _TEAL, _LINE = "#1F2A30", "#17565E", "#D5DCDE"
# Columns are measured in the default font. Every system has Arial or a font of its metrics.
_FONT: dict[str, Any] = {"font_name": "Arial", "font_size": 10}
_BASE = _FONT | {"font_color": _INK, "valign": "top"}
_RULED = {"bottom": 1, "bottom_color": _LINE, "text_wrap": True, "align": "left", "indent": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": _TEAL, "valign": "vcenter"},
    "heading": {"bold": True, "font_size": 12, "font_color": _TEAL},
    "prose": {"text_wrap": True},
    "line": {},
    "alarm": {"bold": True, "font_color": "#A3261C"},
    "aside": {"italic": True, "font_color": "#55646B"},
    "header": _RULED
    | {"bold": True, "font_color": "white", "bg_color": _TEAL, "valign": "vcenter"},
    "cell": _RULED,
    "text": _RULED | {"num_format": "@"},
    "editable": _RULED | {"bg_color": "#FFF8E1", "num_format": "@"},
    "points": _RULED | {"num_format": "#,##0.0"},
    "share": _RULED | {"num_format": "0%"},
}
MOST_PAGES = 1000  # A sheet holds at most 1,023 page breaks.
MOST_SHEET_ROWS = 1_048_576  # Excel's
PAGE_WIDTH, _LANDSCAPE_WIDTH = 92, 130  # in characters, on A4 and on Letter
_PROSE_WIDTH = 95  # characters on a line of a paragraph
_A4 = 9
_LEAST_SCALE = 0.85  # A table that would print smaller goes on over further pages.
_LINE_HEIGHT = 13.5  # points
_NARROWEST, _WIDEST = 7, 46
_PADDING, _TALLEST = 2, 400  # characters; points
_MEASURED_ROWS = 2000
_CUT = tr(" … [Cut here, since a cell holds no more. A CSV plan has all of it.]")


def _shown(text: str) -> str:
    """The one place where a message becomes the text of a workbook."""
    return word(text)


class Book:
    """A workbook in memory. `close` returns the file's content."""

    def __init__(self) -> None:
        self._content = io.BytesIO()
        options = {"in_memory": True, "default_format_properties": _FONT}
        self.workbook = xlsxwriter.Workbook(self._content, options)
        styles = _STYLES | {
            f"{name} across": s | {"text_wrap": True} for name, s in _STYLES.items()
        }
        formats = {name: self.workbook.add_format(_BASE | each) for name, each in styles.items()}
        # XlsxWriter has no public way to give a format its number without writing a cell.
        self._styles = {name: each._get_xf_index() for name, each in formats.items()}
        self._texts, self._cells = SharedStrings(_shown(_CUT)), list[SheetData]()

    def sheet(self, name: str, *, landscape: bool = True) -> "SheetWriter":
        sheet = self.workbook.add_worksheet(_shown(name))
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.set_footer("&L&A&R" + _shown(tr("Page {page} of {pages}", page="&P", pages="&N")))
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if landscape:
            sheet.set_landscape()
        self._cells.append(SheetData(self._texts))
        page = _LANDSCAPE_WIDTH if landscape else PAGE_WIDTH
        return SheetWriter(sheet, self._cells[-1], self._styles, page)

    def close(self) -> bytes:
        # Without any text, XlsxWriter would leave out the table of strings.
        self.workbook.worksheets()[0].write_string(0, 0, "replaced")
        self.workbook.close()
        return with_cells(self._content.getvalue(), self._cells, self._texts)


class SheetWriter:
    """Appends rows, and sizes the columns to what they hold."""

    def __init__(self, sheet: Any, cells: SheetData, styles: dict[str, int], page: int) -> None:
        self.sheet, self._cells, self._styles, self.next_row = sheet, cells, styles, 0
        self._page, self._fixed, self._hidden = page, list[int](), set[int]()
        self._widths: dict[int, int] = {}

    def fix_widths(self, widths: Sequence[int]) -> None:
        """Print at full size, since Excel drops the page breaks of a sheet that it scales."""
        self._fixed = list(widths)
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width - 1)

    def row(self, cells: Iterable[Cell], styles: str | Sequence[str] = "cell") -> None:
        cells = [_shown(cell) if isinstance(cell, Message) else cell for cell in cells]
        if self.next_row < _MEASURED_ROWS and not self._fixed:
            for column, cell in enumerate(cells):
                shown = f"{cell:,.1f}" if isinstance(cell, float) else str(cell or "")
                width = max(map(_width, shown.split("\n")))
                self._widths[column] = max(self._widths.get(column, 0), width)
        lines = [
            _lines(cell, width - _PADDING)
            for cell, width in zip(cells, self._fixed or repeat(_WIDEST), strict=False)
            if isinstance(cell, str) and (2 * len(cell) > width - _PADDING or "\n" in cell)
        ]
        # Not every program makes a row as tall as its wrapped text.
        most = max(lines, default=1)
        height = min(_LINE_HEIGHT * most + 3, _TALLEST) if most > 1 or self._fixed else None
        self._add(cells, repeat(styles) if isinstance(styles, str) else styles, height)

    def line(self, text: str, style: str = "line") -> None:
        """Text that runs across the columns, and does not widen them."""
        self._add([_shown(text)], [style], 28 if style == "title" else None)

    def across(self, text: str, style: str) -> None:
        """Text that runs across a page of fixed width, and wraps at its edge."""
        text = _shown(text)
        size = (_BASE | _STYLES[style])["font_size"] / _FONT["font_size"]
        lines = _lines(text, int(sum(self._fixed) / size) - _PADDING)
        if lines > 1:
            self.sheet.merge_range(self.next_row, 0, self.next_row, len(self._fixed) - 1, "")
        height = min(_LINE_HEIGHT * size * lines + 2, _TALLEST)
        self._add([text], [f"{style} across" if lines > 1 else style], height)

    def paragraph(self, text: str, columns: int) -> None:
        text = _shown(text)
        self.sheet.merge_range(self.next_row, 0, self.next_row, columns - 1, "")
        self._add([text], ["prose"], 3 + _LINE_HEIGHT * math.ceil(len(text) / _PROSE_WIDTH))

    def _add(self, cells: Sequence[Cell], styles: Iterable[str], height: float | None) -> None:
        if self.next_row >= MOST_SHEET_ROWS:
            problem = msg(
                "output.too-many-rows",
                'The sheet "{sheet}" needs more than the {most:,} rows that a workbook allows. '
                "Write the plan as CSV.",
                sheet=self.sheet.name,
                most=MOST_SHEET_ROWS,
            )
            raise InputError(problem)
        self._cells.add(self.next_row, cells, map(self._styles.__getitem__, styles), height)
        self.next_row += 1

    def table(
        self,
        headers: Sequence[str],
        rows: Iterable[Iterable[Cell]],
        styles: str | Sequence[str] = "cell",
    ) -> None:
        """A sheet's one table, with its header kept in view and on every printed page."""
        top = self.next_row
        self.row(headers, "header")
        for cells in rows:
            self.row(cells, styles)
        self.sheet.freeze_panes(top + 1, 0)
        self.sheet.repeat_rows(top)
        self.sheet.autofilter(top, 0, max(top, self.next_row - 1), len(headers) - 1)
        self.fit(room=5)

    def fit(self, room: int = 3) -> None:
        """Size each column to its widest cell and `room` more characters."""
        shown = {
            column: min(_WIDEST, max(_NARROWEST, width + room))
            for column, width in self._widths.items()
            if column not in self._hidden
        }
        for column, width in shown.items():
            self.sheet.set_column(column, column, width)
        if _LEAST_SCALE * sum(width + 1 for width in shown.values()) <= self._page:
            self.sheet.fit_to_pages(1, 0)
        else:
            self.sheet.repeat_columns(0)

    def bars(self, column: int) -> None:
        """Draw data bars behind a column of shares."""
        ends = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
        bar = {"type": "data_bar", "bar_color": "#9CCFD0", "bar_solid": True, **ends}
        self.sheet.conditional_format(1, column, self.next_row, column, bar)

    def tip(self, column: int, title: str, text: str) -> None:
        """Show a tooltip when the column's first cell is selected."""
        tip = {"validate": "any", "input_title": title, "input_message": _shown(text)}
        self.sheet.data_validation(0, column, 0, column, tip)

    def hide(self, column: int) -> None:
        self._hidden.add(column)
        self.sheet.set_column(column, column, 14, None, {"hidden": True})


def _lines(text: str, width: int) -> int:
    """The number of lines that the text takes, when it wraps between words where it can."""
    lines = 0
    for line in text.split("\n"):
        lines, used = lines + 1, -1
        for length in map(_width, line.split(" ") if _width(line) > width else ()):
            if used >= 0 and used + 1 + length > width:
                lines, used = lines + 1, -1
            more, used = divmod(used + length, width)
            lines, used = lines + more, used + 1
    return lines


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
