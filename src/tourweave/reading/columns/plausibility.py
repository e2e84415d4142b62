"""Whether a column's cells suit the field that its header might mean."""

import re
from collections.abc import Callable

from tourweave.reading.first_release.loose_counts import parse_head_count
from tourweave.reading.tables.table import Table
from tourweave.reading.values.ages import EstimatedAge, parse_age
from tourweave.reading.values.basics import AmbiguousValueError, BadValueError
from tourweave.reading.values.dates import parse_moment
from tourweave.reading.values.durations import parse_duration
from tourweave.reading.values.numbers import Numbers
from tourweave.reading.values.references import Names
from tourweave.reading.values.statuses import is_usual_status, yes_or_no

_SAMPLE = 200
_NUMBERS = Numbers()


def _is_date(cell: str) -> bool:
    try:
        return not cell.strip().isdigit() and bool(parse_moment(cell, None))
    except AmbiguousValueError:
        return True
    except BadValueError:
        return False


def _is_duration(cell: str) -> bool:
    """A cell such as 9:30 under "Time" is a start time, and not a duration."""
    return ":" not in cell and parse_duration(cell, _NUMBERS) is not None


_TESTS: dict[str, Callable[[str], bool]] = {
    "id": lambda cell: bool(re.search(r"\d", cell)),
    "name": lambda cell: "@" not in cell and bool(re.search(r"[^\W\d]", cell)),
    "age": lambda cell: isinstance(parse_age(cell, _NUMBERS), EstimatedAge),
    "birth_date": lambda cell: bool(re.search(r"\d{4}", cell)),
    "hours": _is_duration,
    "party": lambda cell: (
        yes_or_no(cell) is None and not is_usual_status(cell) and not _is_date(cell)
    ),
    "count": lambda cell: bool(parse_head_count(cell, _NUMBERS)),
    "date": _is_date,
    "status": is_usual_status,
    "price": lambda cell: bool(re.search(r"\d", cell)),
}


def cells_fit(table: Table, column: int, field: str, routes: Names | None) -> bool:
    cells = table.stated(column, None if field == "id" else _SAMPLE)
    if field == "id" and len(cells) < len(table.rows):
        return False

    def test(cell: str) -> bool:
        try:
            if field in ("choices", "exclude"):
                return routes is not None and bool(routes.sort_out(cell)[0])
            return _TESTS[field](cell) if field in _TESTS else _NUMBERS.plain(cell).is_integer()
        except BadValueError:
            return False

    sample = cells[:_SAMPLE]
    return bool(sample) and sum(map(test, sample)) >= 0.6 * len(sample)
