"""How a project's tables were read, in the page's words."""

from itertools import islice

from tourweave.messages.fields import field_title
from tourweave.model.doubts import Doubt, likely_others
from tourweave.model.errors import InputProblem
from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.cues import ordinal_in
from tourweave.reading.columns.fields import FIELDS
from tourweave.reading.reader import Reading
from tourweave.reading.tables.table import SET_ASIDE
from tourweave.web.api.responses import Column, OpenDoubt, ReadingProblem, TableReading
from tourweave.web.refusals import MOST_TYPED_ROWS
from tourweave.web.work import Grid, Inputs
from tourweave.wording.pointers import for_the_page

_SAMPLES, _MOST_PROBLEMS, _WIDEST_GRID = 3, 200, 80


def reading_fields(inputs: Inputs, reading: Reading, is_offered: bool) -> dict[str, object]:
    findings = reading.findings
    return {
        "tables": {name: _table(columns) for name, columns in reading.columns.items()},
        "problems": [_remark(problem, reading) for problem in findings.problems[:_MOST_PROBLEMS]],
        "warnings": list(map(for_the_page, findings.warnings)),
        "notes": list(map(for_the_page, findings.notes)),
        "doubts": [
            OpenDoubt(**dict(_doubt(doubt)), is_tour_offered=is_offered and _ignores_a_tour(doubt))
            for doubt in findings.doubts.values()
        ],
        "answered": list(map(_doubt, findings.answered.values())),
        "settings": inputs.settings,
        "is_ready": reading.roster is not None,
        "late_files": [file.name for file in inputs.late],
    }


def grid_of(columns: Columns) -> Grid | None:
    """The table for editing, if it is small enough."""
    table = columns.table
    if len(table.rows) > MOST_TYPED_ROWS or len(table.headers) > _WIDEST_GRID:
        return None
    if not table.struck:
        return Grid(headers=table.headers, rows=table.rows)
    # A grid has no looks, so a route that was struck out or hidden gets no groups instead.
    column = columns["max_groups"]
    headers = table.headers if column is not None else [*table.headers, "max_groups"]
    rows = [[*row, ""][: len(headers)] for row in table.rows]
    for index in table.struck:
        rows[index][-1 if column is None else column] = "0"
    return Grid(headers=headers, rows=rows)


def _ignores_a_tour(doubt: Doubt) -> bool:
    likely = {answer.value for answer in (doubt.assumed, *likely_others(doubt))}
    is_left_out = doubt.assumed.value in ("leave-out", "ignore", "none")
    return is_left_out and not likely.isdisjoint(("ignore", "pin", "choices"))


def _doubt(doubt: Doubt) -> Doubt:
    worded = {name: for_the_page(getattr(doubt, name)) for name in ("where", "question")}
    return doubt.model_copy(update=worded)


def _remark(problem: str, reading: Reading) -> ReadingProblem:
    text = for_the_page(problem)
    if not isinstance(problem, InputProblem):
        return ReadingProblem(text=text)
    columns = next((each for role, each in reading.columns.items() if role == problem.table), None)
    fields = {columns.table.headers[c]: f for c, f in columns.fields.items()} if columns else {}
    if columns and not columns.table.sheet.first_row and problem.column in fields.values():
        # A table that was typed on the page has its fields' titles for headers.
        text = text.replace(f'"{problem.column}"', f'"{field_title(problem.column or "")}"', 1)
    known = ("table", "row", "column", "setting", "row_id", "cell_id")
    place = {name: getattr(problem, name) for name in known}
    return ReadingProblem(text=text, field=fields.get(problem.column or ""), **place)


def _table(columns: Columns) -> TableReading:
    table, fields = columns.table, columns.fields
    grid = None if table.role == "tourists" else grid_of(columns)

    def samples(column: int) -> list[str]:
        cells = dict.fromkeys(row[column].strip()[:60] for row in table.rows[:200])
        return list(islice(filter(None, cells), _SAMPLES))

    return TableReading(
        source=table.where if table.sheet.first_row else "typed here",
        rows=len(table.rows),
        set_aside=table.left_out[SET_ASIDE],
        columns=[
            Column(
                header=header,
                field=fields.get(column),
                rank=ordinal_in(header),
                samples=samples(column),
            )
            for column, header in enumerate(table.headers)
            if header
        ],
        fields=list(FIELDS[table.role]),
        grid=grid,
        numbers=table.numbers if grid else [],
    )
