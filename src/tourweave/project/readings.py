"""Passing a project's stored files and typed tables to the reader."""

from collections.abc import Callable
from dataclasses import replace

from tourweave.model.booking_keys import with_origins
from tourweave.model.roster import ReaderVersion
from tourweave.project.state import MOST_TYPED_ROWS, Grid, Inputs, StoredFile
from tourweave.reading.columns.columns import ROSTER_ROLES, Columns
from tourweave.reading.entry import read_tables
from tourweave.reading.files.sources import Source, Upload
from tourweave.reading.late_files import LateUpload
from tourweave.reading.reader import Reading

_WIDEST_GRID = 80


def read_inputs(
    inputs: Inputs, version: ReaderVersion, content_of: Callable[[str], bytes]
) -> Reading:
    """The tables as read, without the edits. `content_of` gives a file's bytes for its digest."""
    sources: dict[str, Source] = {}
    settings = inputs.settings
    for name, table in inputs.tables.items():
        if isinstance(table, StoredFile):
            sources[name] = Upload(table.name, content_of(table.digest))
        elif any(map(any, table.rows)):
            sources[name] = [dict(zip(table.headers, row, strict=False)) for row in table.rows]
        else:  # The user emptied this table, so a workbook's sheet must not take its place.
            settings = settings.model_copy(update={"sheets": settings.sheets | {name: ""}})
    first = inputs.tables.get("tourists")
    tag = first.tag if isinstance(first, StoredFile) else "-"
    late = [LateUpload(file.name, content_of(file.digest)) for file in inputs.late]
    for each, file in zip(late, inputs.late, strict=True):
        each.tag, each.mode = file.tag, file.mode
        # The first file's rows get their tag only after they have been read.
        each.edits = [e._replace(origin=e.origin.removeprefix(f"@{tag} ")) for e in file.edits]
    reading = read_tables(list(map(sources.get, ROSTER_ROLES)), settings, version, late)
    reading.tourists = with_origins((reading.roster or reading).tourists, tag)
    reading.roster = reading.roster and replace(reading.roster, tourists=(*reading.tourists,))
    return reading


def grid_of(columns: Columns) -> Grid | None:
    """A table that was read, as a grid for editing. None if it is too large for that."""
    table = columns.table
    if len(table.rows) > MOST_TYPED_ROWS or len(table.headers) > _WIDEST_GRID:
        return None
    if not table.struck:
        return Grid(headers=table.headers, rows=table.rows)
    # A grid has no formatting, so a route that was struck out or hidden gets no groups instead.
    column = columns["max_groups"]
    headers = table.headers if column is not None else [*table.headers, "max_groups"]
    rows = [[*row, ""][: len(headers)] for row in table.rows]
    for index in table.struck:
        rows[index][-1 if column is None else column] = "0"
    return Grid(headers=headers, rows=rows)
