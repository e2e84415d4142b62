"""Rows that the user set aside, and cells that they corrected, without changing the file."""

from tourweave.messages.message import msg
from tourweave.model.doubts import Doubt, PossibleAnswer
from tourweave.reading.findings import digest, slug
from tourweave.reading.tables.table import SET_ASIDE, Table


def set_aside(table: Table) -> None:
    gone = [index for index, id in _named(table) if table.findings.answers.get(id) == "set-aside"]
    for index in gone:
        cells = ", ".join(filter(None, table.rows[index]))[:60]
        remark = msg("row.set-aside", '"{cells}" is set aside, and not planned.', cells=cells)
        _record(table, index, None, table.row_id(index), remark)
    table.leave_out(gone, SET_ASIDE)


def correct(table: Table) -> None:
    for index, row_id in _named(table):
        for column, header in enumerate(table.headers):
            if (text := table.findings.answers.get(id := f"{row_id}-{slug(header)}")) is not None:
                remark = msg("cell.corrected", 'is read as "{text}".', text=text)
                _record(table, index, column, id, remark)
                table.put(index, column, text)


def _named(table: Table) -> list[tuple[int, str]]:
    opening = table.question_id("row-")
    digests = {id[len(opening) :][:8] for id in table.findings.answers if id.startswith(opening)}
    typed = (table.sheet.rows[number - table.sheet.first_row] for number in table.numbers)
    rows = enumerate(typed if digests else ())
    return [(index, table.row_id(index)) for index, row in rows if digest(row) in digests]


def _record(table: Table, index: int, column: int | None, id: str, remark: str) -> None:
    """Warn of a correction on every run, and list it as an answer so that it can be undone."""
    findings, value = table.findings, table.findings.answers[id]
    table.warn_at(index, column, remark)
    answer = PossibleAnswer(value=value, label=remark, flag=f"--answer {id}={value}")
    place = table.place_of(index, column)
    findings.answered[id] = Doubt(
        id=id, where="", question=place, samples=(), assumed=answer, others=()
    )
