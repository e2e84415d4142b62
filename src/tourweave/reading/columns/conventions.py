"""How one table writes its numbers and dates, and the parsers that follow from that."""

import datetime
from dataclasses import dataclass
from functools import cached_property, partial

from tourweave.messages.message import msg, tr
from tourweave.model.settings import Settings
from tourweave.reading.columns.columns import Columns
from tourweave.reading.tables.table import Table
from tourweave.reading.values.dates import order_shown_by, parse_moment
from tourweave.reading.values.durations import DAY, parse_duration, unit_in_header
from tourweave.reading.values.money import Money, currency_in_header, parse_money
from tourweave.reading.values.numbers import Numbers, mark_shown_by

_NUMERIC = ("budget", "price", "hours", "group_penalty")


@dataclass
class Conventions:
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
            return Numbers(self.settings.decimal_mark, is_told=True)
        return Numbers(self._marks.get(field))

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
