"""A look through an xlsx workbook before calamine opens it.

calamine lays a sheet out as a full grid, so one far-off cell could exhaust memory.
It also hands over error cells, and formulas never worked out, as blanks, which
here would mean "not stated". Nor does it tell of hidden rows and columns.
"""

import html
import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError
from tourweave.reading import limits
from tourweave.reading.features import Features
from tourweave.reading.files.formatting import Formatting
from tourweave.reading.files.markup import attributes
from tourweave.reading.files.sheet import Place, column_number, sheet_place

_Formulas = dict[Place, tuple[str, bytes | None, bool]]  # each with its result, and if that is text

_CHUNK = 1 << 22
_FILLED = re.compile(rb"""\sr=["']([A-Z]+)(\d+)["'][^>/]*>(?!</)""")
_UNNUMBERED = re.compile(rb"<(?:\w+:)?c(?![^>]*\sr=)[\s>]")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_SUSPECT = re.compile(rb"""t=["'](?:e|shared)["']|</(?:\w+:)?f>""")
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^>]*hidden=["'](?:1|true)[^>]*>""")
_HIDDEN_COLUMNS = re.compile(rb"""<(?:\w+:)?col\s[^>]*hidden=["'](?:1|true)[^>]*>""")
_UNCALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def scan_xlsx(name: str, archive: ZipFile, features: Features) -> dict[str, tuple[str, Formatting]]:
    """Check the size limits, and give each sheet's XML part with its hidden and lost cells."""
    _check_shared_text(name, archive)
    main = _related(archive, "") if "_rels/.rels" in archive.namelist() else {}
    book = next((p for p in main.values() if "workbook" in p.lower()), "xl/workbook.xml")
    parts, about, scanned = _related(archive, book), archive.read(book), {}
    repairs = features.workbook_repairs
    for sheet in ElementTree.fromstring(about).findall(".//{*}sheet"):
        title, part = sheet.get("name", ""), parts[attributes(sheet)["id"]]
        formatting, formulas = _scan_sheet(sheet_place(name, title), archive, part)
        # A program that cannot calculate stores 0 for every formula, and asks for it to be done.
        stand_ins = {b"0"} if _UNCALCULATED.search(about) and repairs else set()
        is_fake = all(value in stand_ins for _, value, _ in formulas.values() if value)
        for place, (text, value, is_text) in formulas.items():
            is_lost = value is None and repairs if is_text else not value
            if (is_lost or (value and is_fake)) and (text != "=" or repairs):
                formatting.texts[place] = text
        scanned[title] = part, formatting
    return scanned


def _check_shared_text(name: str, archive: ZipFile) -> None:
    for entry in archive.infolist():
        if "worksheets/" not in entry.filename and entry.filename.endswith(".xml"):
            limits.check_bytes(tr("The text in {file}", file=name), entry.file_size)


def _related(archive: ZipFile, part: str) -> dict[str | None, str]:
    """The parts that this one refers to, by their ids."""
    folder, file = posixpath.split(part)
    relations = ElementTree.fromstring(
        archive.read(posixpath.join(folder, "_rels", f"{file}.rels"))
    )
    paths = {
        each.get("Id"): posixpath.join("/", folder, each.get("Target", "")) for each in relations
    }
    return {id: posixpath.normpath(path).lstrip("/") for id, path in paths.items()}


def _scan_sheet(where: str, archive: ZipFile, part: str) -> tuple[Formatting, _Formulas]:
    formatting, formulas = Formatting(), _Formulas()
    rows = columns = row_tags = 0
    for chunk in _whole_rows(where, archive, part):
        if filled := _FILLED.findall(chunk):
            letters, numbers = map(set, zip(*filled, strict=True))
            rows, columns = (
                max(rows, *map(int, numbers)),
                max(columns, *map(column_number, map(bytes.decode, letters))),
            )
        if _UNNUMBERED.search(chunk):
            widths = [len(_UNNUMBERED.findall(row)) for row in _ROW_END.split(chunk)]
            row_tags += len(widths) - 1
            stated = map(int, re.findall(rb"""row\s[^>]*?\br=["'](\d+)""", chunk))
            rows, columns = max(rows, row_tags, *stated), max(columns, *widths)
        limits.check_extent(where, rows, columns)
        if _SUSPECT.search(chunk):
            _note_results(chunk, formatting, formulas)
        for tag in _HIDDEN_ROW.findall(chunk) if b"hidden=" in chunk else ():
            formatting.hidden.update(int(n) - 1 for n in re.findall(rb"""\sr=["'](\d+)""", tag))
        for tag in _HIDDEN_COLUMNS.findall(chunk) if b"hidden=" in chunk else ():
            ends = [int(n) for n in re.findall(rb"""\s(?:min|max)=["'](\d+)""", tag)] or [0]
            formatting.hidden_columns.update(
                range(min(ends) - 1, min(max(ends), limits.MOST_COLUMNS))
            )
    return formatting, formulas


def _whole_rows(where: str, archive: ZipFile, part: str) -> Iterator[bytes]:
    rest = b""
    with archive.open(part) as file:
        while block := file.read(_CHUNK):
            head, end, rest = (rest + block).rpartition(b"row>")
            if len(rest) > 4 * _CHUNK:
                about = {"where": where, "most": 4 * _CHUNK >> 20}
                fault = msg("row.too-large", "{where} has a row of more than {most} MB.", **about)
                raise InputError(fault)
            yield head + end
    yield rest


def _note_results(chunk: bytes, formatting: Formatting, formulas: _Formulas) -> None:
    for tag, inside in _CELL.findall(chunk):
        formula = re.search(rb"[<:]f(?: [^>]*)?>([^<]*)<", inside)
        if (formula or b't="e"' in tag) and (at := re.search(rb"""r=["']([A-Z]+)(\d+)""", tag)):
            place = int(at[2]) - 1, column_number(at[1].decode()) - 1
            value = re.search(rb"[<:]v(?:/| [^>]*)?>([^<]*)", inside)
            if b't="e"' in tag and value and value[1]:
                formatting.texts[place] = html.unescape(value[1].decode())
            elif formula:
                text = f"={html.unescape(formula[1].decode())}"
                formulas[place] = text, value[1] if value else None, b't="str"' in tag
