"""Where a table comes from. The kind of a file is told by its content, never by its ending."""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from tourweave.messages.message import Message, msg, tr
from tourweave.model.errors import InputError, suggestion
from tourweave.reading import limits
from tourweave.reading.files.code_pages import guess_code_page
from tourweave.reading.files.delimited import HeaderScore, split, split_lone_column
from tourweave.reading.files.encodings import decode, unicode_form
from tourweave.reading.files.markup import declared_encoding, is_markup, markup_sheets, unwrapped
from tourweave.reading.files.sheet import Sheet, cell_text
from tourweave.reading.files.workbooks import is_workbook, workbook_sheets
from tourweave.reading.findings import Findings, located


class Upload(NamedTuple):
    """A file that is already in memory."""

    name: str
    content: bytes


class DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...


Source = str | os.PathLike[str] | Upload | Sheet | DataFrame | Iterable[Mapping[str, Any]]

_HEADER_LINES = 10
_SHOWN = 200_000  # bytes in which samples are sought
_LIKELY_PAGES = 5
_NOT_TABLES = {
    b"%PDF": tr("a PDF"),
    b"\x89PNG": tr("a picture"),
    b"\xff\xd8\xff": tr("a picture"),
    b"\x1f\x8b": tr("a compressed archive"),
    b"{\\rtf": tr("a text document"),
}


def upload_of(source: str | os.PathLike[str] | Upload) -> Upload:
    if isinstance(source, Upload):
        limits.check_bytes(source.name, len(source.content))
        return source
    path = Path(source)
    try:
        limits.check_bytes(str(path), path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(limits.MOST_BYTES + 1)
    except FileNotFoundError:
        beside = [str(path.with_name(other.name)) for other in _neighbours(path)]
        hint = suggestion(str(path), beside)
        fault = msg("file.missing", "{path}: there is no such file.{hint}", path=path, hint=hint)
        raise InputError(fault) from None
    except OSError as error:
        cause = tr("it is a folder") if os.path.isdir(path) else error.strerror  # noqa: PTH112
        fault = msg("file.unreadable", "cannot read this file: {cause}.", cause=cause)
        raise InputError(located(str(path), fault)) from None
    limits.check_bytes(str(path), len(content))
    return Upload(str(path), content)


def snapshot(source: Source, label: str) -> Upload | Sheet:
    """A copy in memory of the source's content. `label` names a table that has no file."""
    if isinstance(source, str | os.PathLike | Upload):
        return upload_of(source)
    return source if isinstance(source, Sheet) else _in_memory(source, label)


def _neighbours(path: Path) -> list[Path]:
    try:
        return [other for other in path.parent.iterdir() if other.is_file()]
    except OSError:
        return []


def sheets_of(
    source: Source,
    label: str,
    score: HeaderScore,
    findings: Findings | None = None,
    encoding: str | None = None,
) -> list[Sheet]:
    """The source's sheets. `label` names a table with no file, and `score` rates a header row."""
    if isinstance(copy := snapshot(source, label), Sheet):
        return [copy]
    (name, content), findings = copy, findings or Findings()
    if is_workbook(content):
        sheets = workbook_sheets(name, content, findings.features)
        return [split_lone_column(sheet, score) for sheet in sheets]
    for signature, kind in _NOT_TABLES.items():
        if content.startswith(signature):
            fault = msg("file.not-a-table", "{file} is {kind}, not a table.", file=name, kind=kind)
            raise InputError(Message.around(fault, after=tr("Save the table as xlsx or CSV.")))
    content = unwrapped(content)
    if not unicode_form(content):
        encoding = encoding or declared_encoding(content)
        encoding = encoding or _code_page(Upload(name, content), label, score, findings)
    text = decode(name, content, encoding)
    return markup_sheets(name, text) if is_markup(text) else [split(name, text, score)]


def _code_page(upload: Upload, label: str, score: HeaderScore, findings: Findings) -> str:
    def known_headers(text: str) -> float:
        lines = text.splitlines()[:_HEADER_LINES]
        return max((score(re.split('[,;|\t"<>]+', line)) for line in lines), default=0)

    guess = guess_code_page(upload.content, known_headers)
    cells = re.findall(
        rb'[^,;\t\r\n"<>]{0,20}[\x80-\xff][^,;\t\r\n"<>]{0,20}', upload.content[:_SHOWN]
    )

    def shown(page: str) -> list[str]:
        return [cell.decode(page, errors="ignore") for cell in dict.fromkeys(cells)][:3]

    pages = guess.pages
    labels = [(page, f"{', '.join(shown(page))} ({page})") for page in pages]
    page = findings.ask(
        f"{label}-letters",
        upload.name,
        msg(
            "doubt.encoding",
            "The file does not say which alphabet it is in. Which of these looks right?",
        ),
        shown(pages[0]),
        dict(labels[:_LIKELY_PAGES]),
        more=dict(labels[_LIKELY_PAGES:]),
        is_sure=guess.is_sure or len(pages) == 1,
    )
    findings.notes.append(
        msg(
            "encoding.guessed",
            "{file} is not UTF-8, and was read as {page}.",
            file=upload.name,
            page=page,
        )
    )
    return page


def _in_memory(source: Any, label: str) -> Sheet:
    if hasattr(source, "to_dicts"):  # polars
        source = source.to_dicts()
    if hasattr(source, "isna"):  # pandas
        frame = source.reset_index() if any(source.index.names) else source
        headers = list(frame.columns)
        limits.check_extent(label, len(frame), len(headers))
        values = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    else:
        records = list(source) if isinstance(source, Iterable) else [source]
        if not all(isinstance(record, Mapping) for record in records):
            fault = msg("source.unusable", "give a path, a DataFrame or a list of dicts.")
            raise InputError(located(label, fault))
        headers = list(dict.fromkeys(key for record in records for key in record))
        limits.check_extent(label, len(records), len(headers))
        values = [[record.get(header) for header in headers] for record in records]
    rows = [[cell_text(value) for value in row] for row in (headers, *values)]
    return Sheet(label, rows, has_header_first=True, first_row=0)
