"""Version 1 read workbooks without their formats, and guessed code pages more roughly."""

import re

from tourweave.reading.features import Features
from tourweave.reading.files.code_pages import (
    WESTERN_MARKS,
    detected,
    foreign_lines,
    is_damaged_utf8,
    looks_chinese,
)
from tourweave.reading.files.delimited import HeaderScore, split
from tourweave.reading.files.encodings import decode, unicode_form
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source, snapshot
from tourweave.reading.files.workbooks import is_workbook, workbook_sheets


def bare_sheets(
    source: Source, label: str, score: HeaderScore, encoding: str | None
) -> list[Sheet]:
    if isinstance(copy := snapshot(source, label), Sheet):
        return [copy]
    name, content = copy
    if is_workbook(content):
        return workbook_sheets(name, content, Features(1))
    page = unicode_form(content) or encoding or _code_page(foreign_lines(content))
    return [split(name, decode(name, content, page), score)]


def _code_page(sample: bytes) -> str:
    if is_damaged_utf8(sample):
        return "utf-8"
    if _looks_western(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    return "gb18030" if looks_chinese(sample.decode("gb18030", "replace")) else detected(sample)


def _looks_western(text: str) -> bool:
    """Whether accented letters come singly or in pairs among plain ones, as in Western text."""
    runs = re.findall("[^\x00-\x7f]+", text)
    odd = [
        run
        for run in runs
        if len(run.strip("\xa0€")) > 2 or not all(c.isalpha() or c in WESTERN_MARKS for c in run)
    ]
    stranded = re.findall("(?<![A-Za-z])[À-ÿ]{2}(?![A-Za-z])", text)
    return len(odd) + len(stranded) <= len(runs) / 50
