"""A new day that starts from an earlier one."""

from tourweave.project.readings import grid_of
from tourweave.project.state import Grid, Inputs, Snapshot, StoredFile, TableName
from tourweave.reading.columns.columns import Columns
from tourweave.reading.reader import Reading


def next_day(snapshot: Snapshot, reading: Reading) -> Snapshot:
    """Its tables and settings, without its bookings, its edits and its plan."""
    bookings, tables = snapshot.inputs.tables.get("tourists"), dict[TableName, StoredFile | Grid]()
    for name in ("routes", "guides", "resources", "stops"):
        table, read = snapshot.inputs.tables.get(name), reading.columns.get(name)
        if read and (table in (None, bookings) or _is_for_one_date(read)):
            # It becomes a typed table, so that no file with bookings or a past date is copied.
            table = _undated(read)
        if table and table != bookings:
            tables[name] = table
    sheets = {k: v for k, v in snapshot.inputs.settings.sheets.items() if k in tables}
    settings = snapshot.inputs.settings.model_copy(update={"sheets": sheets})
    inputs = Inputs(tables=tables, settings=settings)
    return Snapshot(inputs=inputs, manifest_columns=snapshot.manifest_columns)


def _is_for_one_date(columns: Columns) -> bool:
    return columns["date"] is not None and len(set(columns.table.texts(columns["date"]))) == 1


def _undated(columns: Columns) -> Grid | None:
    grid, date = grid_of(columns), columns["date"]
    if grid is None or not _is_for_one_date(columns):
        return grid
    rows = [["" if c == date else cell for c, cell in enumerate(row)] for row in grid.rows]
    return Grid(headers=grid.headers, rows=rows)
