"""The visible sheets of an xlsx, ods or xls workbook, with their formatting applied."""

import datetime
import html
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.reading import limits
from tourweave.reading.features import Features
from tourweave.reading.files.formatting import Formatting
from tourweave.reading.files.number_formats import as_shown, hides_year
from tourweave.reading.files.ods_scan import scan_ods
from tourweave.reading.files.sheet import Sheet, Yearless, cell_text, sheet_place
from tourweave.reading.files.xlsx_scan import scan_xlsx
from tourweave.reading.files.xlsx_styles import XlsxStyles

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_HALF_A_SECOND = datetime.timedelta(seconds=0.5)
_LAST_DAY = 2_957_003  # A number past the year 9999 is no date, whatever its format.


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLE))


def workbook_sheets(
    name: str, content: bytes, features: Features, *, hidden: bool = False
) -> list[Sheet]:
    """The sheets, including hidden ones if `hidden`. A damaged workbook raises InputError."""
    try:
        read = _zipped if content.startswith(_ZIP) else _legacy
        return list(read(name, content, hidden, features))
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # calamine's panics are not Exceptions.
        fault = msg(
            "workbook.unreadable",
            "{file} cannot be opened as a workbook: it is damaged, has a password, or is another "
            "kind of file. Save it again as xlsx or CSV.",
            file=name,
        )
        raise InputError(fault) from None


def _zipped(name: str, content: bytes, hidden: bool, features: Features) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(content))
    limits.check_unpacked(name, sum(entry.file_size for entry in archive.infolist()))
    is_bare, is_ods = not features.cell_formats, "content.xml" in archive.namelist()
    comments = () if is_bare else _comments(archive)
    of_ods = scan_ods(name, archive, bare=is_bare) if is_ods else {}
    of_xlsx = {} if is_ods else scan_xlsx(name, archive, features)
    styles = None if is_bare or is_ods else XlsxStyles(archive, features)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except CalamineError:
        workbook = CalamineWorkbook.from_filelike(_repacked(archive))
    for about in workbook.sheets_metadata:
        shown = hidden or about.visible == SheetVisibleEnum.Visible
        if shown and about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            part, formatting = of_xlsx.get(about.name) or ("", of_ods.get(about.name, Formatting()))
            if styles and part:
                styles.add_to(formatting, part, rows)
            for row in rows:
                row[:] = [cell if type(cell) is str else _text(cell, features) for cell in row]
            formatting.merged += sheet.merged_cell_ranges or ()
            yield formatting.applied_to(Sheet(name, rows, about.name, comments=comments))


def _text(value: Any, features: Features) -> str:
    """The value as text. A time such as 09:29:59.97 is rounded to the nearest second."""
    if features.workbook_repairs and isinstance(value, datetime.time):
        value = (datetime.datetime.combine(datetime.date.min, value) + _HALF_A_SECOND).time()
    elif features.workbook_repairs and isinstance(value, datetime.datetime) and value.microsecond:
        value += _HALF_A_SECOND
    return cell_text(value)


def _comments(archive: zipfile.ZipFile) -> tuple[str, ...]:
    parts = (n for n in archive.namelist() if re.search(r"(?i)comments?\d*\.xml$", n))
    texts = (archive.read(part).decode(errors="replace") for part in parts)
    return tuple(
        f"{cell}: {html.unescape(re.sub('<[^>]*>', '', text))}"
        for whole in texts
        for cell, text in re.findall(
            r'(?is)comment [^>]*?ref="(\w+)"[^>]*>(.*?)</\w*comment>', whole
        )
    )


def _repacked(archive: zipfile.ZipFile) -> io.BytesIO:
    """A clean copy, as calamine refuses zip faults that spreadsheets ignore, such as a bad time."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for entry in archive.infolist():
            copy.writestr(entry.filename, archive.read(entry))
    content.seek(0)
    return content


def _legacy(name: str, content: bytes, hidden: bool, features: Features) -> Iterator[Sheet]:
    """Read an xls file with xlrd, since calamine gives its error cells as blank."""
    import xlrd

    workbook = xlrd.open_workbook(
        file_contents=content, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
    )
    formats = [workbook.format_map.get(style.format_key) for style in workbook.xf_list]
    codes = [each.format_str or "" if each and features.cell_formats else "" for each in formats]
    struck = [workbook.font_list[style.font_index].struck_out for style in workbook.xf_list]

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < _LAST_DAY:
            moment = xlrd.xldate_as_datetime(cell.value, workbook.datemode)
            start = xlrd.xldate_as_datetime(0, workbook.datemode)
            shown = _text(moment - start if cell.value < 60 else moment, features)
            return Yearless(shown) if hides_year(codes[cell.xf_index]) else shown
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return as_shown(cell.value, codes[cell.xf_index], features.workbook_repairs)
        return cell_text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for sheet in workbook.sheets():
        if hidden or not sheet.visibility:
            limits.check_extent(sheet_place(name, sheet.name), sheet.nrows, sheet.ncols)
            grid = list(sheet.get_rows())
            formatting = Formatting(
                merged=[((a, c), (b - 1, d - 1)) for a, b, c, d in sheet.merged_cells],
                struck={
                    (row, column)
                    for row, cells in enumerate(grid)
                    for column, cell in enumerate(cells)
                    if cell.ctype != xlrd.XL_CELL_EMPTY and struck[cell.xf_index]
                },
                hidden={row for row, about in sheet.rowinfo_map.items() if about.hidden},
                hidden_columns={c for c, about in sheet.colinfo_map.items() if about.hidden},
            )
            rows = [[text(cell) for cell in row] for row in grid]
            yield formatting.applied_to(Sheet(name, rows, sheet.name))
