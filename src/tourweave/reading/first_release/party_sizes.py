"""Version 1 took a repeated party size as the booking's total for all bookings or for none."""

from collections.abc import Sequence

from tourweave.reading.columns.columns import HEAD_COUNTS, Columns
from tourweave.reading.files.sheet import Merged
from tourweave.reading.first_release.loose_counts import parse_head_count
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.numbers import Numbers


def unmap_party_sizes(columns: Columns) -> None:
    """Ignore head counts that only repeat a booking's total on each of its people's rows."""
    table, party = columns.table, columns["party"]
    fields = [name for name in ("count", *HEAD_COUNTS) if columns[name] is not None]
    if not fields or {"count", *fields} & columns.named.keys():
        return
    column = columns.of[fields[0]][0]
    if any(type(cell) is Merged for cell in table.column(column)):
        repeats, others = [0], list[int]()
    elif party is not None and table.headers[column].lower() != "count":
        repeats, others = _bookings(columns, party, fields[:1] if "count" in fields else fields)
    else:
        return
    if repeats and not others:
        columns.of |= {name: [] for name in fields}


def _bookings(columns: Columns, party: int, fields: Sequence[str]) -> tuple[list[int], list[int]]:
    """The first rows of the bookings whose size is their number of rows, and of the others."""
    table, bookings = columns.table, dict[str | int, list[int]]()
    for index, key in enumerate(table.texts(party)):
        bookings.setdefault(key or index, []).append(index)
    sizes = [
        sum(_roughly(row[c]) for name in fields for c in columns.of[name]) for row in table.rows
    ]
    repeats, others = [], []
    for rows in bookings.values():
        stated = [sizes[index] for index in rows if sizes[index]]
        if len(rows) > 1 and set(stated) == {len(rows)}:
            repeats.append(rows[0])
        elif max(stated, default=0) > 1:
            others.append(rows[0])
    return repeats, others


def _roughly(cell: str) -> int:
    try:
        return (
            int(cell)
            if cell.isdecimal() and len(cell) < 9
            else parse_head_count(cell, Numbers()).total()
        )
    except BadValueError:
        return 0
