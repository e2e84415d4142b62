"""Parsers for a table's columns, which follow the way that it writes numbers and dates."""

import datetime
import re
from dataclasses import dataclass
from functools import cached_property, partial

from tourweave.messages.message import msg, tr
from tourweave.model.settings import Settings
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.columns.columns import Columns
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import AmbiguousValueError, BadValueError, is_no_limit
from tourweave.reading.values.dates import order_shown_by, parse_moment
from tourweave.reading.values.days import day_named, order_without_years
from tourweave.reading.values.durations import (
    DAY,
    parse_duration,
    parse_worded_duration,
    unit_in_header,
)
from tourweave.reading.values.money import (
    Money,
    currency_in_header,
    multiple_in_header,
    parse_money,
)
from tourweave.reading.values.numbers import Numbers, mark_shown_by
from tourweave.reading.values.times_of_day import from_to

_NUMERIC = ("budget", "price", "hours", "group_penalty")
_STORED_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)(.*)")
_EARLIEST_START = 7 * 60  # A range that begins earlier, such as "2-3", is a duration.


@dataclass
class PlainParsers:
    """Parses only the plain forms of values, as version 1 and the tables of plans need."""

    columns: Columns
    settings: Settings

    @property
    def table(self) -> Table:
        return self.columns.table

    @cached_property
    def _marks(self) -> dict[str, str | None]:
        return {name: mark_shown_by(self.table.stated(self.columns[name])) for name in _NUMERIC}

    def numbers(self, field: str) -> Numbers:
        if self.settings.decimal_mark:
            return Numbers(self.settings.decimal_mark, is_given=True)
        return Numbers(self._marks.get(field))

    def limits(self, field: str, unlimited: int | None = None) -> list[int | None]:
        """A column of counts, in which a word such as "any" gives `unlimited`."""
        numbers = self.numbers(field)
        return self.table.parse(
            self.columns[field],
            lambda cell: unlimited if is_no_limit(cell) else numbers.whole(cell, 0, MOST_COUNT),
        )

    def date_order(self, field: str) -> str | None:
        shown = order_shown_by(self.table.stated(self.columns[field]))
        return self.settings.date_order or shown if shown in (None, "mixed") else shown

    def dates(self) -> list[datetime.date | None]:
        order = self.date_order("date")
        return self.table.parse(self.columns["date"], lambda cell: parse_moment(cell, order).date())

    def hours(self) -> list[float | None]:
        column = self.columns["hours"]
        unit = 1.0 if column is None else unit_in_header(self.table.headers[column])
        hours = self.table.parse(column, partial(self.length_in, unit=unit))
        if column is not None and unit != 1:
            units = {DAY: tr("days of {n:g} hours", n=DAY), 1 / 60: tr("minutes")}
            self.note_unit(column, units.get(unit, tr("the header's unit")))
        return hours

    def note_unit(self, column: int, unit: str) -> None:
        about = {"header": self.table.headers[column], "unit": unit}
        self.table.note(msg("column.unit", 'plain numbers under "{header}" are {unit}.', **about))

    def length_in(self, cell: str, unit: float) -> float | None:
        return parse_duration(cell, self.numbers("hours"), unit)

    def money(self, field: str) -> list[Money | None]:
        column, numbers = self.columns[field], self.numbers(field)
        usual = None if column is None else currency_in_header(self.table.headers[column])

        def parse(cell: str) -> Money | None:
            money = parse_money(cell, numbers, self.table.sheet.separator)
            return money._replace(currency=usual) if money and not money.currency else money

        sums = self.table.parse(column, parse)
        if ranges := [index for index, money in enumerate(sums) if money and money.is_range]:
            rows = self.table.rows_named(ranges)
            remark = msg("money.range", "took the upper end of the range in {rows}.", rows=rows)
            self.table.warn(column, remark)
        return sums


class CellParsers(PlainParsers):
    """Also parses worded dates and durations, and repairs what spreadsheets do to values."""

    def dates(self) -> list[datetime.date | None]:
        table, column = self.table, self.columns["date"]
        self.repair_swapped_dates("date")
        order = self.date_order("date") or order_without_years(table.stated(column))

        def parse(cell: str) -> datetime.date:
            try:
                return parse_moment(cell, order).date()
            except AmbiguousValueError:
                raise
            except BadValueError:
                is_whole = re.search(r"\d{4}", cell)
                today = datetime.date.today() if is_whole else table.findings.today()
                if not (day := day_named(cell, order, today)):
                    raise
                if not is_whole:
                    text = cell.strip()
                    table.note(msg("date.inferred", 'took "{text}" for {day}.', text=text, day=day))
                return day

        return table.parse(column, parse)

    def repair_swapped_dates(self, field: str) -> None:
        """Swap day and month back where a spreadsheet with the other date order converted them."""
        table, column = self.table, self.columns[field]
        cells = table.stated(column)
        stored = {cell: found for cell in cells if (found := _STORED_DATE.fullmatch(cell))}
        if column is None or not stored or order_shown_by(cells) not in ("dmy", "mdy"):
            return
        typed = [cell for cell in cells if cell not in stored]
        could_swap = all(int(found[3]) <= 12 for found in stored.values())
        changed = {c: f"{f[1]}-{f[3]}-{f[2]}{f[4]}" for c, f in stored.items() if f[2] != f[3]}
        if not (could_swap and changed and all(order_shown_by([cell]) for cell in typed)):
            return
        answer = table.ask(
            f"swapped-{field.replace('_', '-')}s",
            msg(
                "doubt.swapped-dates",
                "Some are dates and some are text. Did a spreadsheet swap day and month in the "
                "dates?",
            ),
            [*list(changed)[:2], *typed[:2]],
            {"swapped": tr("Yes: swap them back"), "right": tr("No: they are right")},
            column=column,
        )
        for index, cell in enumerate(table.column(column) if answer == "swapped" else ()):
            table.put(index, column, changed.get(cell, cell))

    def length_in(self, cell: str, unit: float) -> float | None:
        ends = from_to(cell) if unit == 1 else None
        if (
            ends
            and (re.search(r"(?i)\d:\d\d|[ap]m\b|uhr", cell) or self._is_clock(cell, ends[0]))
            and (ends[0] >= _EARLIEST_START or re.search("(?i)[ap]m", cell))
        ):
            return (ends[1] - ends[0]) / 60
        return parse_worded_duration(cell, self.numbers("hours"), unit)

    def _is_clock(self, cell: str, start: int) -> bool:
        if start < _EARLIEST_START or re.fullmatch(r"[\d.,]+ ?- ?[\d.,]+ ?[^\W\d]+", cell.strip()):
            return False
        column = self.columns["hours"]
        answer = self.table.ask(
            "from-to",
            msg("doubt.from-to", "Are these times of day, or a rough number of hours?"),
            filter(from_to, self.table.stated(column)),
            {"times": tr("Times: 9-17 is 8 hours"), "hours": tr("Hours: 9-11 is about 10")},
            column=column,
        )
        return answer == "times"

    def money(self, field: str) -> list[Money | None]:
        column, sums = self.columns[field], super().money(field)
        multiple = 1 if column is None else multiple_in_header(self.table.headers[column])
        if column is None or multiple == 1:
            return sums
        self.note_unit(column, tr("{n:,.0f}s", n=multiple))
        has_own = partial(re.search, r"(?i)\d ?(?:k\b|万)")
        return [
            money._replace(amount=money.amount * multiple) if money and not has_own(cell) else money
            for money, cell in zip(sums, self.table.column(column), strict=True)
        ]
