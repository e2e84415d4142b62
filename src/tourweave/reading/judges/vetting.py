"""Usual headers that their cells or their other words belie."""

import re

from tourweave.reading.columns.cues import cues_in
from tourweave.reading.columns.evidence import Evidence
from tourweave.reading.columns.headers import meanings_of
from tourweave.reading.judges.hosts import is_own_cost
from tourweave.reading.judges.how_many import is_sparse
from tourweave.reading.judges.when import is_own_date, is_start_like
from tourweave.reading.tables.table import Table


def belied_columns(table: Table) -> set[int]:
    belied = set()
    for column, header in enumerate(table.headers):
        for meaning in meanings_of(table.role, header)[:1]:
            each = Evidence(table, column)
            match meaning.field:
                case "name" | "first_name" | "last_name":
                    cells = filter(None, map(str.strip, table.column(column)))
                    is_belied = all(re.fullmatch(r"#\d{3,}", cell) for cell in cells)
                case "hours":
                    is_belied = each.hints("start") and not each.hints("duration")
                    is_belied = is_belied and meaning.doubtful and is_start_like(each)
                    is_belied |= "seconds" in header.lower()  # spent on filling in a survey
                case "date":
                    is_belied = table.role == "tourists" and (each.is_stamped or is_own_date(each))
                case "price":
                    is_belied = is_own_cost(each)
                case "birth_date":
                    is_belied = bool(each.values) and not each.share(re.compile(r"\d").search)
                case "count":
                    is_belied = each.hints("beside") and not each.hints("with-self")
                    is_belied |= meaning.doubtful and (each.wholes[:1] == [0] or is_sparse(each))
                case "max_size" | "max_groups" | "seats":
                    is_belied = meaning.is_loose and each.hints("least", "most")
                    is_belied |= (
                        meaning.field == "max_size"
                        and meaning.doubtful
                        and any(cues_in(other) == {"most", "capacity"} for other in table.headers)
                    )
                case "route":
                    is_belied = bool(each.wholes) and any(
                        cues_in(other) == {"tour"} for other in table.headers if other != header
                    )
                case _:
                    is_belied = False
            if is_belied or _is_superseded(table, column, meaning.field):
                belied.add(column)
    return belied


def _is_superseded(table: Table, column: int, field: str) -> bool:
    """A hidden column gives way to a visible one of the same meaning."""
    hidden = table.sheet.hidden_columns if table.features.lookalike_columns else frozenset()
    shown = (header for other, header in enumerate(table.headers) if other not in hidden)
    return column in hidden and any(
        m.field == field for h in shown for m in meanings_of(table.role, h)
    )
