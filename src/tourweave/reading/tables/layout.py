"""Finding the table in a sheet."""

from collections import Counter
from collections.abc import Sequence

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.reading import limits
from tourweave.reading.files.sheet import Sheet, column_letters
from tourweave.reading.findings import Findings
from tourweave.reading.spelling import word_key
from tourweave.reading.tables.corrections import correct, set_aside
from tourweave.reading.tables.table import RowOfSheet, Table, rows_named
from tourweave.reading.tables.totals import drop_non_entries
from tourweave.reading.tables.usual_header import Header, best_header, header_rows
from tourweave.reading.vocabulary import Role


def find_table(sheet: Sheet, role: Role, named: frozenset[str], findings: Findings) -> Table:
    """The table under the row that has the most usual headers."""
    position, _ = best_header(sheet, role, named)
    if position < 0:
        raise empty_file(sheet.where)
    return table_under(header_rows(sheet, position, role, named), sheet, role, findings)


def empty_file(where: str) -> InputError:
    return InputError(msg("file.empty", "{where} is empty.", where=where))


def table_under(header: Header, sheet: Sheet, role: Role, findings: Findings) -> Table:
    top, bottom, position, headers, early = header
    above = [i + sheet.first_row for i in range(top) if any(sheet.rows[i]) and i not in early]

    body = [
        i for i in (*early, *range(bottom + 1, len(sheet.rows))) if "".join(sheet.rows[i]).strip()
    ]
    rows, numbers = [sheet.rows[i] for i in body], [i + sheet.first_row for i in body]
    table = Table(role, sheet, headers, rows, numbers, findings)
    if above:
        skipped = rows_named(above)
        table.note(msg("header.rows-above", "skipped {rows}, above the header.", rows=skipped))
    if bottom > top:
        both = rows_named([top + sheet.first_row, bottom + sheet.first_row])
        table.note(msg("header.two-rows", "took {rows} as one header.", rows=both))
    drop_non_entries(table, sheet.rows[position] if bottom >= top else ())
    set_aside(table)
    _square(table)
    correct(table)
    return table


def stacked(tables: Sequence[Table]) -> Table:
    """One table from several sheets, with a column for each row's sheet."""
    spelling = {word_key(h) or h: h for table in reversed(tables) for h in table.headers if h}
    keys = list(dict.fromkeys(word_key(h) or h for table in tables for h in table.headers if h))
    first = tables[0]
    whole = Table(
        first.role, Sheet(first.sheet.file, []), [spelling[k] for k in keys], [], [], first.findings
    )
    for table in tables:
        own = {word_key(header) or header: c for c, header in enumerate(table.headers)}
        order = [own.get(key) for key in keys]
        whole.rows += [["" if c is None else row[c] for c in order] for row in table.rows]
        whole.numbers += [RowOfSheet.of(table.sheet, number) for number in table.numbers]
        whole.left_out += table.left_out
    limits.check_extent(whole.where, len(whole.rows), len(keys))
    whole.add_column("Sheet", [t.sheet.name or "" for t in tables for _ in t.rows])
    return whole


def _square(table: Table) -> None:
    """Make rows and header equally wide, and give each column a header of its own."""
    width = len(table.headers)
    for index, row in enumerate(table.rows):
        if len(row) > len(table.headers) and any(map(str.strip, row[len(table.headers) :])):
            if table.sheet.separator is None:
                width = max(width, len(row))
            else:
                surplus = next(filter(str.strip, row[width:])).strip()[:40]
                fault = msg(
                    "row.too-many-cells",
                    'there are more cells than headers, from "{cell}" on. Put a value that holds '
                    '"{separator}" in quotation marks.',
                    cell=surplus,
                    separator=table.sheet.separator,
                )
                table.problem(index, None, fault)
    limits.check_extent(table.where, len(table.rows), width)
    table.rows = [row if len(row) == width else (row + [""] * width)[:width] for row in table.rows]
    table.headers += [""] * (width - len(table.headers))
    seen = Counter[str]()
    for column, header in enumerate(table.headers):
        if not header and any(table.texts(column)):
            header = f"column {column_letters(column)}"  # not a message
        seen[header] += 1
        repeat = f" ({seen[header]})" if header and seen[header] > 1 else ""
        table.headers[column] = header + repeat
