"""Writing styled rows to a workbook. Text is always written as text, never as a formula."""

import io
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from tourweave.model.errors import InputError

Cell = str | float | None

_INK, _TEAL, _LINE = "#1F2A30", "#17565E", "#D5DCDE"
_BASE = {"font_name": "Calibri", "font_size": 11, "font_color": _INK, "valign": "top"}
_RULED = {"bottom": 1, "bottom_color": _LINE, "text_wrap": True, "align": "left", "indent": 1}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": _TEAL, "valign": "vcenter"},
    "heading": {"bold": True, "font_size": 12, "font_color": _TEAL},
    "prose": {"text_wrap": True},
    "line": {},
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
MOST_SHEET_ROWS, _MOST_CHARACTERS = 1_048_576, 32_767  # Excel's, past which XlsxWriter drops them
_CUT = " … [Cut here, since a cell holds no more. A CSV plan has all of it.]"
_A4 = 9
_PRINTED_WIDTH = {False: 660, True: 975}  # pixels, upright and landscape; 5% less than the page has
_NARROWEST, _WIDEST, _ROOM = 7, 46, 3
_LINE_LENGTH, _TALLEST = 42, 400
_MEASURED_ROWS = 2000


class Book:
    def __init__(self) -> None:
        self._content = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._content, {"in_memory": True})
        self.styles = {
            name: self.workbook.add_format(_BASE | style) for name, style in _STYLES.items()
        }

    def sheet(self, name: str, *, landscape: bool = True) -> "SheetWriter":
        sheet = self.workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.set_paper(_A4)
        sheet.set_margins(0.5, 0.5, 0.6, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        if landscape:
            sheet.set_landscape()
        return SheetWriter(sheet, self.styles, _PRINTED_WIDTH[landscape])

    def close(self) -> bytes:
        self.workbook.close()
        return self._content.getvalue()


class SheetWriter:
    """Appends rows, and sizes the columns to what they hold."""

    def __init__(self, sheet: Any, styles: dict[str, Any], page_width: int) -> None:
        self.sheet, self._styles, self.next_row = sheet, styles, 0
        self._page_width = page_width
        self.widths: dict[int, int] = {}

    def row(self, cells: Iterable[Cell], styles: str | Sequence[str] = "cell") -> None:
        if self.next_row >= MOST_SHEET_ROWS:
            raise InputError(
                f'The sheet "{self.sheet.name}" needs more than the {MOST_SHEET_ROWS:,} rows '
                "that a workbook allows. Write the plan as CSV."
            )
        lines = 1
        for column, cell in enumerate(cells):
            style = styles if isinstance(styles, str) else styles[column]
            if isinstance(cell, str) and cell:
                self._text(column, cell, style)
                if len(cell) > _LINE_LENGTH // 2 or "\n" in cell:
                    lines = max(lines, _lines(cell))
            elif cell is None or cell == "":
                self.sheet.write_blank(self.next_row, column, None, self._styles[style])
            else:
                self.sheet.write_number(self.next_row, column, cell, self._styles[style])
            if self.next_row < _MEASURED_ROWS:
                shown = f"{cell:,.1f}" if isinstance(cell, float) else str(cell or "")
                self.widths[column] = max(self.widths.get(column, 0), _width(shown))
        if lines > 1:  # Not every program makes a row as tall as its wrapped text.
            self.sheet.set_row(self.next_row, min(15 * lines, _TALLEST))
        self.next_row += 1

    def line(self, text: str, style: str = "line") -> None:
        """Text that runs across the columns, and does not widen them."""
        self._text(0, text, style)
        if style == "title":
            self.sheet.set_row(self.next_row, 28)
        self.next_row += 1

    def _text(self, column: int, text: str, style: str) -> None:
        if len(text) > _MOST_CHARACTERS // 2:
            text = _within_a_cell(text)
        if text.startswith("<r>") and text.endswith("</r>"):
            text += " "  # XlsxWriter would pass it through as markup.
        self.sheet.write_string(self.next_row, column, text, self._styles[style])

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

    def fit(self, room: int = _ROOM) -> None:
        for column, width in self.widths.items():
            self.sheet.set_column(column, column, _column_width(width + room))

    def fit_in_pages(self, breaks: Sequence[int]) -> None:
        """Each page ends at one of these rows. Fitting to the width would override them."""
        self.fit()
        pixels = sum(7 * _column_width(width + _ROOM) + 5 for width in self.widths.values())
        self.sheet.set_h_pagebreaks(breaks[:-1])
        self.sheet.set_print_scale(max(10, min(100, 100 * self._page_width // max(pixels, 1))))

    def bars(self, column: int) -> None:
        """Behind a column of shares."""
        ends = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
        bar = {"type": "data_bar", "bar_color": "#9CCFD0", "bar_solid": True, **ends}
        self.sheet.conditional_format(1, column, self.next_row, column, bar)

    def hide(self, column: int) -> None:
        self.sheet.set_column(column, column, 14, None, {"hidden": True})


def _column_width(characters: int) -> int:
    return min(_WIDEST, max(_NARROWEST, characters))


def _within_a_cell(text: str) -> str:
    """Excel counts in UTF-16, where an emoji is two."""
    units = text.encode("utf-16-le", errors="replace")
    if len(units) < 2 * _MOST_CHARACTERS:
        return text
    return units[: 2 * (_MOST_CHARACTERS - len(_CUT))].decode("utf-16-le", errors="ignore") + _CUT


def _lines(text: str) -> int:
    return sum(1 + _width(line) // _LINE_LENGTH for line in text.split("\n"))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
