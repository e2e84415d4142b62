"""The web pages and XML spreadsheets that booking systems save under the ending .xls."""

import email
import email.policy
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from xml.etree import ElementTree

from tourweave.messages.message import Message, msg, tr
from tourweave.model.errors import InputError
from tourweave.reading import limits
from tourweave.reading.files.formatting import Formatting, put
from tourweave.reading.files.number_formats import as_shown
from tourweave.reading.files.sheet import Sheet

_START = re.compile(r"\s*<(?:[!?]|(?:html|head|body|meta|style|table|div|workbook|h\d|p)\b)", re.I)
_CHARSET = re.compile(rb"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_STRUCK = ("s", "strike", "del")
_UNSEEN = ("style", "script")
_SAVE_AGAIN = tr("Open it in a spreadsheet program and save it as xlsx or CSV.")


def is_markup(text: str) -> bool:
    return bool(_START.match(text[:2000]))


def declared_encoding(content: bytes) -> str | None:
    found = _CHARSET.search(content[:4000]) if content[:200].lstrip().startswith(b"<") else None
    return found[1].decode() if found else None


def unwrapped(content: bytes) -> bytes:
    """The pages inside a "single file web page"; any other content as it is."""
    if not content.lstrip(b"\xef\xbb\xbf \r\n").upper().startswith(b"MIME-VERSION:"):
        return content
    parts = email.message_from_bytes(content, policy=email.policy.default).walk()
    pages = (
        part.get_payload(decode=True) for part in parts if part.get_content_subtype() == "html"
    )
    return b"".join(page for page in pages if isinstance(page, bytes)) or content


def markup_sheets(name: str, text: str) -> list[Sheet]:
    if re.search(r"<(?:\w+:)?Workbook\b", text[:4000]):
        return _xml_sheets(name, text)
    page = _Page(name)
    page.feed(text)
    page.close()
    grids = [grid for grid in page.grids if any(map(any, grid.rows))]
    if not grids:
        fault = msg("file.no-table", "{file} is a web page or XML with no table in it.", file=name)
        raise InputError(Message.around(fault, after=_SAVE_AGAIN))
    return [
        grid.formatting.applied_to(
            Sheet(name, grid.rows, f"Table {number}" if len(grids) > 1 else None)
        )
        for number, grid in enumerate(grids, 1)
    ]


def tag_of(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def attributes(element: ElementTree.Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.attrib.items()}


@dataclass
class _Grid:
    """An HTML table as far as it has been read."""

    rows: list[list[str]] = field(default_factory=list)
    formatting: Formatting = field(default_factory=Formatting)
    free_from: dict[int, int] = field(default_factory=dict)  # the row, for each column
    next_column: int = 0
    column: int | None = None  # of the open cell
    is_row_struck: bool = False
    is_cell_struck: bool = False
    runs: list[tuple[str, bool]] = field(default_factory=list)  # text, and whether it is struck

    def close_cell(self) -> None:
        if self.column is None:
            return
        standing = "".join(text for text, is_struck in self.runs if not is_struck)
        text = standing if standing.strip() else "".join(text for text, _ in self.runs)
        lines = (" ".join(line.split()) for line in text.split("\0"))
        put(self.rows, len(self.rows) - 1, self.column, "\n".join(filter(None, lines)))
        if self.is_row_struck or self.is_cell_struck or text != standing:
            self.formatting.struck.add((len(self.rows) - 1, self.column))
        self.column, self.runs = None, []

    def open_cell(self, height: int, width: int) -> None:
        row = len(self.rows) - 1
        while self.free_from.get(self.next_column, 0) > row:
            self.next_column += 1
        self.column, self.next_column = self.next_column, self.next_column + width
        if height > 1:
            self.free_from |= dict.fromkeys(range(self.column, self.next_column), row + height)
            self.formatting.merged.append(((row, self.column), (row + height - 1, self.column)))


class _Page(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self._name, self._open = name, list[_Grid]()
        self._struck_by: list[str] = []
        self._is_unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        about = {key: (value or "").replace(" ", "").lower() for key, value in attrs}
        is_struck = tag in _STRUCK or "line-through" in about.get("style", "")
        self._is_unseen |= tag in _UNSEEN
        if tag == "table":
            self.grids.append(_Grid())
            self._open.append(self.grids[-1])
        if not self._open:
            return
        grid = self._open[-1]
        if tag == "tr" or (tag in ("td", "th") and not grid.rows):
            grid.close_cell()
            grid.rows.append([])
            grid.next_column, grid.is_row_struck = 0, is_struck
            if "hidden" in about or "display:none" in about.get("style", ""):
                grid.formatting.hidden.add(len(grid.rows) - 1)
        if tag in ("td", "th"):
            grid.close_cell()
            width = min(_span(about.get("colspan")), limits.MOST_COLUMNS)
            grid.open_cell(_span(about.get("rowspan")), width)
            grid.is_cell_struck, self._struck_by = is_struck, []
            limits.check_extent(self._name, len(grid.rows), grid.column or 0)
        elif tag in ("br", "p", "div", "li"):
            grid.runs.append(("\0", False))
        elif is_struck and tag != "tr":
            self._struck_by.append(tag)

    def handle_endtag(self, tag: str) -> None:
        self._is_unseen &= tag not in _UNSEEN
        if self._struck_by[-1:] == [tag]:
            self._struck_by.pop()
        elif self._open and tag in ("td", "th", "tr", "table"):
            (self._open.pop() if tag == "table" else self._open[-1]).close_cell()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].column is not None and not self._is_unseen:
            self._open[-1].runs.append((data, bool(self._struck_by)))

    def close(self) -> None:
        super().close()
        for grid in self._open:
            grid.close_cell()


def _span(text: str | None) -> int:
    return max(1, int(text)) if text and re.fullmatch("[0-9]{1,7}", text) else 1


def _xml_sheets(name: str, text: str) -> list[Sheet]:
    try:
        if "<!ENTITY" in text:  # Entities can expand without limit, and no export has them.
            raise ValueError(tr("it declares entities"))
        book = ElementTree.fromstring(re.sub(r"^\s*<\?xml [^>]*>", "", text))
        styles = {
            attributes(style).get("ID"): {k: v for p in style for k, v in attributes(p).items()}
            for style in book.findall(".//{*}Style")
        }
        return [
            _xml_sheet(name, sheet, styles)
            for sheet in book.findall("{*}Worksheet")
            if "Hidden" not in (sheet.findtext(".//{*}Visible") or "")
        ]
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError) as error:
        about = {"file": name, "cause": error.args[0]}
        fault = msg(
            "file.bad-xml", "{file} is an XML spreadsheet that cannot be read: {cause}.", **about
        )
        raise InputError(Message.around(fault, after=_SAVE_AGAIN)) from None


def _xml_sheet(
    name: str, sheet: ElementTree.Element, styles: dict[str | None, dict[str, str]]
) -> Sheet:
    rows: list[list[str]] = []
    formatting, row = Formatting(), -1
    for line in sheet.findall("{*}Table/{*}Row"):
        about_row, column = attributes(line), -1
        row = max(row + 1, int(about_row.get("Index", 0)) - 1)
        if about_row.get("Hidden") == "1":
            formatting.hidden.add(row)
        for cell in line.findall("{*}Cell"):
            about = attributes(cell)
            column = max(column + 1, int(about.get("Index", 0)) - 1)
            style = styles.get(about.get("StyleID", about_row.get("StyleID")), {})
            if (data := cell.find("{*}Data")) is not None:
                limits.check_extent(name, row + 1, column + 1)
                put(rows, row, column, _xml_value(data, style.get("Format", "")))
            if style.get("StrikeThrough") == "1":
                formatting.struck.add((row, column))
            formatting.merged.append(
                ((row, column), (row + int(about.get("MergeDown", 0)), column))
            )
            column += int(about.get("MergeAcross", 0))
        row += int(about_row.get("Span", 0))
    return formatting.applied_to(Sheet(name, rows, attributes(sheet).get("Name")))


def _xml_value(data: ElementTree.Element, number_format: str) -> str:
    text, kind = "".join(data.itertext()), attributes(data).get("Type")
    if kind == "Number" and re.fullmatch(r"-?[0-9]+\.?[0-9]*(?:[eE][+-]?[0-9]+)?", text):
        return text if text.isdigit() and text[0] == "0" else as_shown(float(text), number_format)
    if kind == "DateTime":
        day, _, time = text.partition("T")
        return time[:5] if day.startswith("1899") else f"{day} {time[:8]}".removesuffix(" 00:00:00")
    return {"1": "TRUE", "0": "FALSE"}.get(text, text) if kind == "Boolean" else text
