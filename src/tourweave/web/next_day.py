"""A new day that starts from an earlier one."""

from tourweave.reading.columns.columns import Columns
from tourweave.reading.reader import Reading
from tourweave.web.data_page import grid_of
from tourweave.web.work import Grid, Inputs, StoredFile, TableName, Work


def next_day(work: Work, reading: Reading) -> Work:
    """All but the bookings, and what was done by hand."""
    bookings, tables = work.inputs.tables.get("tourists"), dict[TableName, StoredFile | Grid]()
    for name in ("routes", "guides", "resources", "stops"):
        table, read = work.inputs.tables.get(name), reading.columns.get(name)
        if read and (table in (None, bookings) or _is_for_one_date(read)):
            # A file that has the bookings too must not come along.
            table = _undated(read)
        if table and table != bookings:
            tables[name] = table
    sheets = {k: v for k, v in work.inputs.settings.sheets.items() if k in tables}
    settings = work.inputs.settings.model_copy(update={"sheets": sheets})
    inputs = Inputs(tables=tables, settings=settings)
    return Work(inputs=inputs, manifest_columns=work.manifest_columns)


def _is_for_one_date(columns: Columns) -> bool:
    return columns["date"] is not None and len(set(columns.table.texts(columns["date"]))) == 1


def _undated(columns: Columns) -> Grid | None:
    grid, date = grid_of(columns), columns["date"]
    if grid is None or not _is_for_one_date(columns):
        return grid
    rows = [["" if c == date else cell for c, cell in enumerate(row)] for row in grid.rows]
    return Grid(headers=grid.headers, rows=rows)
