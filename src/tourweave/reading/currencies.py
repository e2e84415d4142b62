"""Budgets and prices in one currency. Two currencies are never compared without a rate."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError, InputProblem
from tourweave.reading.tables.table import Table
from tourweave.reading.values.money import Money, currency_named, one_currency


class Exchange(NamedTuple):
    """Converts sums into the one currency that has no rate.

    `rates` give the worth of one unit in that currency, and `unrated` the names seen for it.
    """

    rates: Mapping[str, float]
    unrated: list[str]

    @classmethod
    def at(cls, rates: Mapping[str, float]) -> "Exchange":
        if unknown := [name for name in rates if not currency_named(name)]:
            faults = (
                msg(
                    "rate.no-currency",
                    'A rate is given for "{name}", which is no currency.',
                    name=name,
                )
                for name in unknown
            )
            raise InputError(*(InputProblem.of(fault, "", "exchange_rates") for fault in faults))
        return cls({currency_named(name) or name: rate for name, rate in rates.items()}, [])

    def amounts(
        self, table: Table, column: int | None, sums: Sequence[Money | None]
    ) -> list[float | None]:
        factors: dict[str | None, float] = {}
        for index, money in enumerate(sums):
            if money and money.currency not in factors:
                factors[money.currency] = self._factor(table, index, column, money.currency)
        if None in factors and any(factor != 1 for factor in factors.values()):
            remark = msg("money.unconverted", "sums that name no currency were not converted.")
            table.warn(column, remark)
        return [money and money.amount * factors[money.currency] for money in sums]

    def _factor(self, table: Table, index: int, column: int | None, currency: str | None) -> float:
        if currency is None:
            return 1.0
        for name in sorted(self.rates, key=lambda name: name != currency):
            if one_currency((name, currency)):
                return self.rates[name]
        if one_currency((*self.unrated, currency)):
            self.unrated.append(currency)
        else:
            both = {"own": currency, "usual": one_currency(self.unrated)}
            fault = msg("rate.missing", "is in {own}, while other sums are in {usual}.", **both)
            advice = tr('Say what 1 {own} is worth in {usual} with --rate "{own}=NUMBER".', **both)
            table.problem(index, column, InputProblem.of(fault, advice, "exchange_rates"))
        return 1.0
