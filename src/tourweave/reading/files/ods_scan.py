"""One pass through an OpenDocument sheet, for its extent and for all that calamine leaves out.

odfpy would hold the whole document in memory, and could not stop at the limits.
"""

import re
from collections import defaultdict
from itertools import product
from xml.etree.ElementTree import Element, iterparse, parse
from zipfile import ZipFile

from tourweave.reading import limits
from tourweave.reading.files.formatting import Formatting
from tourweave.reading.files.markup import attributes, tag_of
from tourweave.reading.files.sheet import StoredNumber, Yearless, cell_text, sheet_place

_FIGURE = re.compile(r"(\D*?)(\d(?:[\d.,'\s]*\d)?)(\D*)")
_CELLS = ("table-cell", "covered-table-cell")


def scan_ods(name: str, archive: ZipFile, *, bare: bool) -> dict[str, Formatting]:
    """Each sheet's formatting. With `bare`, only error cells, which calamine gives as blank."""
    found: dict[str, Formatting] = defaultdict(Formatting)
    struck_styles: set[str] = set()
    if "styles.xml" in archive.namelist():
        for style in parse(archive.open("styles.xml")).findall(".//{*}style"):
            _note_style(style, struck_styles)
    sheet, where, row, rows, columns, column = "", name, 0, 0, 0, 0
    with archive.open("content.xml") as file:
        for event, element in iterparse(file, ("start", "end")):
            kind = event, tag_of(element)
            if kind == ("start", "table"):
                sheet, row, rows, columns, column = attributes(element)["name"], 0, 0, 0, 0
                where = sheet_place(name, sheet)
            elif kind == ("end", "table-column"):
                about, first = attributes(element), column
                column += int(about.get("number-columns-repeated", 1))
                if about.get("visibility", "visible") != "visible":
                    hidden = range(first, min(column, limits.MOST_COLUMNS))
                    found[sheet].hidden_columns.update(hidden)
            elif kind == ("end", "style"):
                _note_style(element, struck_styles)
            elif kind == ("end", "table-row"):
                lines = range(row, row + int(attributes(element).get("number-rows-repeated", 1)))
                cells, row = _filled_cells(element), lines.stop
                if cells:
                    rows, columns = row, max(columns, cells[-1][1].stop)
                    limits.check_extent(where, rows, columns)
                    _note_row(element, lines, cells, found[sheet], None if bare else struck_styles)
                element.clear()
    return found


def _note_style(style: Element, struck: set[str]) -> None:
    about = attributes(style)
    lines = [attributes(part).get("text-line-through-style") for part in style]
    inherited = "solid" if about.get("parent-style-name") in struck else "none"
    if next(filter(None, lines), inherited) != "none":
        struck.add(about.get("name", ""))


def _filled_cells(row: Element) -> list[tuple[Element, range]]:
    cells, column = [], 0
    for cell in (child for child in row if tag_of(child) in _CELLS):
        about = attributes(cell)
        columns = range(column, column + int(about.get("number-columns-repeated", 1)))
        if len(cell) or "value-type" in about:
            cells.append((cell, columns))
        column = columns.stop
    return cells


def _note_row(
    row: Element,
    lines: range,
    cells: list[tuple[Element, range]],
    formatting: Formatting,
    struck_styles: set[str] | None,
) -> None:
    if struck_styles is not None and attributes(row).get("visibility", "visible") != "visible":
        formatting.hidden.update(lines)
    for cell, columns in cells:
        about, places = attributes(cell), list(product(lines, columns))
        shown = "\n".join("".join(line.itertext()) for line in cell.findall("{*}p")).strip()
        if "error" in cell.attrib.values():
            formatting.texts |= dict.fromkeys(places, shown)
        elif struck_styles is not None:
            standing = "\n".join(_unstruck(line, struck_styles) for line in cell.findall("{*}p"))
            if about.get("style-name") in struck_styles or (shown and not standing.strip()):
                formatting.struck.update(places)
            elif standing.strip() != shown:
                formatting.texts |= dict.fromkeys(places, standing.strip())
            if text := _formatted(about, shown):
                formatting.texts |= dict.fromkeys(places, text)
            if (height := int(about.get("number-rows-spanned", 1))) > 1:
                formatting.merged.append((places[0], (lines.start + height - 1, columns.start)))


def _unstruck(text: Element, struck_styles: set[str]) -> str:
    if attributes(text).get("style-name") in struck_styles:
        return ""
    parts = (_unstruck(part, struck_styles) + (part.tail or "") for part in text)
    return (text.text or "") + "".join(parts)


def _formatted(about: dict[str, str], shown: str) -> str | None:
    """The stored figure, with the currency, unit or zeros that are shown around it."""
    if (
        "date-value" in about
        and len(re.findall(r"\w+", shown)) == 2
        and not re.search(r"\d{4}", shown)
    ):
        return Yearless(about["date-value"][:10])
    if "value" not in about or (value := float(about["value"])) < 0:
        return None
    if value.is_integer() and re.fullmatch(r"[\d()+ -]+", shown):
        is_whole = int(re.sub(r"\D", "", shown) or -1) == value
        return shown if is_whole and re.match(r"0\d|.*[()+-]", shown) else None
    if not (found := _FIGURE.fullmatch(shown)):
        return None
    figure = cell_text(round(100 * value, 12) if "%" in found[3] else value)
    if found[2].replace(",", ".").rstrip("0") == figure and "." in figure:
        figure = found[2].replace(",", ".")
    return StoredNumber(found[1] + figure + found[3])
