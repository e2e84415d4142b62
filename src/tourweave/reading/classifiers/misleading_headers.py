"""Usual headers that mislead, as their cells or their other words show."""

import re

from tourweave.reading.classifiers.counts import is_sparse
from tourweave.reading.classifiers.routes_and_guides import is_own_cost
from tourweave.reading.classifiers.schedule import is_own_date, is_start_like
from tourweave.reading.columns.headers import meanings_of
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.tables.table import Table


def misleading_columns(table: Table) -> set[int]:
    misleading = set()
    for column, header in enumerate(table.headers):
        for meaning in meanings_of(table.role, header)[:1]:
            each = ColumnProfile(table, column)
            match meaning.field:
                case "name" | "first_name" | "last_name":
                    cells = filter(None, map(str.strip, table.column(column)))
                    misleads = all(re.fullmatch(r"#\d{3,}", cell) for cell in cells)
                case "hours":
                    misleads = each.has_tag("start") and not each.has_tag("duration")
                    misleads = misleads and meaning.doubtful and is_start_like(each)
                    misleads |= "seconds" in header.lower()  # spent on filling in a survey
                case "date":
                    misleads = table.role == "tourists" and (each.is_timestamp or is_own_date(each))
                case "price":
                    misleads = is_own_cost(each)
                case "birth_date":
                    misleads = bool(each.values) and not each.share(re.compile(r"\d").search)
                case "count":
                    misleads = each.has_tag("beside") and not each.has_tag("with-self")
                    misleads |= meaning.doubtful and (each.integers[:1] == [0] or is_sparse(each))
                case "max_size" | "max_groups" | "seats":
                    misleads = meaning.is_loose and each.has_tag("least", "most")
                    misleads |= (
                        meaning.field == "max_size"
                        and meaning.doubtful
                        and any(tags_in(other) == {"most", "capacity"} for other in table.headers)
                    )
                case "route":
                    misleads = bool(each.integers) and any(
                        tags_in(other) == {"tour"} for other in table.headers if other != header
                    )
                case _:
                    misleads = False
            if misleads or _is_superseded(table, column, meaning.field):
                misleading.add(column)
    return misleading


def _is_superseded(table: Table, column: int, field: str) -> bool:
    """Whether the column is hidden, and a visible one has the same meaning."""
    hidden = table.sheet.hidden_columns if table.features.lookalike_columns else frozenset()
    shown = (header for other, header in enumerate(table.headers) if other not in hidden)
    return column in hidden and any(
        m.field == field for h in shown for m in meanings_of(table.role, h)
    )
