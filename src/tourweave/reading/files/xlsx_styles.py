"""Number formats and strike-through of an xlsx workbook, which calamine does not give.

openpyxl has them, but it refuses styles that exporters write, and does not read Strict Open XML.
"""

import datetime
import re
from collections.abc import Iterator, Sequence
from typing import Any
from xml.etree.ElementTree import Element, iterparse, parse
from zipfile import ZipFile

from tourweave.reading.features import Features
from tourweave.reading.files.formatting import Formatting
from tourweave.reading.files.markup import tag_of
from tourweave.reading.files.number_formats import adds_meaning, as_shown, hides_year
from tourweave.reading.files.sheet import Place, Yearless, cell_text, column_number

_STRIKE = re.compile(rb"""<(?:\w+:)?strike(?!\s+val=["'](?:0|false))""")
# Built-in formats with a meaning: two decimals, percentages, and a day with a month.
_BUILT_IN = dict.fromkeys(("2", "4", "39", "40", "43"), "0.00")
_BUILT_IN |= {"9": "0%", "10": "0.00%", "16": "d-mmm"}
# These show the currency of whichever computer opens them, and so name none.
_LOCAL_CURRENCY = dict.fromkeys(("5", "6", "7", "8", "42", "44"), "")


class XlsxStyles:
    def __init__(self, archive: ZipFile, features: Features) -> None:
        self._archive, self._repairs = archive, features.workbook_repairs
        self._styles: dict[str, tuple[str, bool]] = {}  # the format, and whether it is struck
        self._shared: list[Element] = []
        for name in archive.namelist():
            if name.endswith("styles.xml"):
                self._styles = _meaningful_styles(parse(archive.open(name)).getroot(), features)
        for name in (each for each in archive.namelist() if each.endswith("haredStrings.xml")):
            if any(struck for _, struck in self._styles.values()) or self._strikes(name):
                self._shared = parse(archive.open(name)).findall("{*}si")

    def add_to(self, formatting: Formatting, part: str, values: Sequence[Sequence[Any]]) -> None:
        """Add a sheet's formats to `formatting`. The sheet is parsed only if some style matters."""
        if not (self._styles or self._shared or self._strikes(part)):
            return
        for (row, column), cell in self._cells(part):
            is_within = row < len(values) and column < len(values[row])
            value: Any = values[row][column] if is_within else ""
            code, is_struck = self._styles.get(cell.get("s", "0"), ("", False))
            if runs := self._runs(cell):
                kept = [run for run in runs if not _is_struck(run.find("{*}rPr"), is_struck)]
                text = "".join(run.findtext("{*}t", "") for run in kept).strip()
                is_struck = not text
                if text and len(kept) < len(runs):
                    formatting.texts[row, column] = text
            elif code and type(value) in (int, float):
                formatting.texts.setdefault((row, column), as_shown(value, code, self._repairs))
            elif isinstance(value, datetime.date) and hides_year(code):
                formatting.texts[row, column] = Yearless(cell_text(value))
            if is_struck and value != "":
                formatting.struck.add((row, column))

    def _strikes(self, name: str) -> bool:
        with self._archive.open(name) as part:
            return any(_STRIKE.search(block) for block in iter(lambda: part.read(1 << 22), b""))

    def _cells(self, part: str) -> Iterator[tuple[Place, Element]]:
        """Each cell with its place. A row or cell with no reference follows the one before it."""
        row = 0
        for _, line in iterparse(self._archive.open(part)):
            if tag_of(line) == "row":
                row, column = int(line.get("r", row + 1)), 0
                for cell in line:
                    column = column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
                    yield (row - 1, column - 1), cell
                line.clear()

    def _runs(self, cell: Element) -> list[Element]:
        """The cell's rich-text runs, each of which may have its own font."""
        if cell.get("t") == "s" and self._shared and (index := cell.findtext("{*}v")):
            return self._shared[int(index)].findall("{*}r")
        return cell.findall("{*}is/{*}r") if cell.get("t") == "inlineStr" else []


def _is_struck(font: Element | None, otherwise: bool = False) -> bool:
    if font is None:
        return otherwise
    return any(each.get("val") not in ("0", "false") for each in font.findall("{*}strike"))


def _meaningful_styles(root: Element, features: Features) -> dict[str, tuple[str, bool]]:
    if "purl.oclc.org" in root.tag and not features.workbook_repairs:  # Strict Open XML
        return {}
    formats = root.findall("{*}numFmts/{*}numFmt")
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in formats}
    codes = {id: c for id, c in (_BUILT_IN | own | _LOCAL_CURRENCY).items() if adds_meaning(c)}
    fonts = enumerate(root.findall("{*}fonts/{*}font"))
    struck = {str(index) for index, font in fonts if _is_struck(font)}
    styles = {
        str(index): (codes.get(style.get("numFmtId", ""), ""), style.get("fontId") in struck)
        for index, style in enumerate(root.findall("{*}cellXfs/{*}xf"))
    }
    return {index: style for index, style in styles.items() if any(style)}
