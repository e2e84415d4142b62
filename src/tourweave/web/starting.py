"""Tables that need not be typed: routes from the bookings, and a new day's from an earlier one."""

import math
from collections import Counter
from collections.abc import Callable

from tourweave.model.roster import Date
from tourweave.model.validation import MOST_COUNT
from tourweave.model.words import language_name
from tourweave.reading.columns.columns import Columns
from tourweave.reading.reader import Reading
from tourweave.reading.tours_booked import tours_booked
from tourweave.web.data_page import grid_of
from tourweave.web.work import Grid, Inputs, StoredFile, TableName, Work

# So many groups are offered that everyone booked has a place even in groups of this size.
_SMALL_GROUP = 4


def offered_routes(
    inputs: Inputs, reading: Reading, read: Callable[[Inputs], Reading]
) -> Grid | None:
    """Their times are found by reading the bookings again, as if these were the routes."""
    columns = reading.columns.get("tourists")
    if "routes" in reading.columns or not columns or not (names := tours_booked(columns)):
        return None
    trial = Grid(headers=["route", "max_size"], rows=[[name, str(MOST_COUNT)] for name in names])
    tourists = read(
        inputs.model_copy(update={"tables": inputs.tables | {"routes": trial}})
    ).tourists
    booked = Counter[tuple[str | None, Date, str | None, tuple[str, ...]]]()
    for each in tourists:
        booked[each.pin, each.date, each.start, each.languages] += each.count
    groups = Counter[tuple[object, ...]]()
    for (*departure, _), people in booked.items():
        groups[tuple(departure)] += math.ceil(people / _SMALL_GROUP)
    spoken = sorted({language_name(each) for *_, languages in booked for each in languages})
    rows = [
        [
            name,
            "; ".join(sorted({start for pin, _, start, _ in booked if pin == name and start})),
            *("", ""),
            str(max((most for (pin, *_), most in groups.items() if pin == name), default=1)),
            "; ".join(spoken) if len(spoken) > 1 else "",
        ]
        for name in names
    ]
    return Grid(
        headers=["route", "starts", "hours", "max_size", "max_groups", "languages"], rows=rows
    )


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
