"""Choices, pins and exclusions, each from as many columns as hold them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import listed
from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.headers import bracketed, meanings_of, rank_in_header
from tourweave.reading.columns.tags import denies
from tourweave.reading.findings import slug
from tourweave.reading.tables.table import SET_ASIDE
from tourweave.reading.values.basics import BadValueError, is_blank
from tourweave.reading.values.route_names import RouteNames, Tiers
from tourweave.reading.wishes.grids import read_grid, route_in_header

_MOST_UNKNOWN_NAMES = 12  # With more, the column is the wrong one, and the errors say so.
_MOST_ROUTES_OFFERED = 12
_LEAVE_OUT, _IGNORE = "leave-out", "ignore"


class Wishes:
    """Reads choices, pins and exclusions.

    An unknown route is an error under a usual header, and a doubt under any other.
    """

    def __init__(self, columns: Columns, routes: RouteNames) -> None:
        self._columns, self._table, self._routes = columns, columns.table, routes
        self._unknown_names: dict[str, str] = {}
        self._by_slug = {slug(name): name for name in routes.names}

    def leave_out_other_products(self) -> None:
        table = self._table
        for column in self._columns.of.get("pin", [])[-1:]:
            if self._is_usual(column):
                continue
            others = {
                cell
                for cell in table.stated(column)
                if not (found := self._routes.tiers(cell))[0] and found[1]
                if self._ask_about_unknown(cell.strip(), column, is_bought=True) == _LEAVE_OUT
            }
            if indexes := [i for i, cell in enumerate(table.column(column)) if cell in others]:
                rows = table.rows_named(indexes)
                table.note(
                    msg("rows.no-tour", "left out {rows}, which bought no route.", rows=rows)
                )
                table.leave_out(indexes, SET_ASIDE)

    def fields(self) -> dict[str, Sequence[Any]]:
        wished = _joined([*self._tiers("choices"), *map(_level, self._tiers("ticked"))])
        flat = {tiers: _flat(tiers) for tiers in set(wished)}
        barred = _joined(self._tiers("exclude"))
        blank = [()] * len(self._table.rows)
        return {
            "choices": [flat[tiers][0] for tiers in wished] or blank,
            "ranks": [flat[tiers][1] for tiers in wished] or blank,
            "pin": self._pins(),
            "exclude": [_flat(tiers)[0] if tiers else () for tiers in barred] or blank,
        }

    def _tiers(self, field: str) -> list[list[Tiers]]:
        table, chosen = self._table, self._columns.of.get(field, [])
        grid = {
            column: route
            for column in chosen
            if (route := route_in_header(table.headers[column], self._routes))
        }
        lists = [column for column in chosen if column not in grid]
        for column in lists if grid else ():
            if (label := bracketed(table.headers[column])) and table.stated(column):
                lists = [other for other in lists if other != column]
                if route := self._by_slug.get(self._ask_about_unknown(label, column)):
                    grid[column] = route
        parsed = (table.parse(column, partial(self._parse, column)) for column in lists)
        found = [[tiers or () for tiers in each] for each in parsed]
        return [*found, read_grid(table, grid, self._routes)] if grid else found

    def _parse(self, column: int, cell: str) -> Tiers:
        tiers, unknown = self._routes.tiers(cell)
        if not unknown:
            return tiers
        if self._is_usual(column):
            self._routes.many(cell)
        items = [item for item in self._routes.items(cell) if not is_blank(item)]
        named = (
            self._routes.labelled(item) or self._by_slug.get(self._ask_about_unknown(item, column))
            for item in items
        )
        return tuple((name,) for name in named if name)

    def _is_usual(self, column: int) -> bool:
        header = self._table.headers[column]
        is_named = self._columns.fields[column] in self._columns.named
        return is_named or bool(meanings_of("tourists", header) or rank_in_header(header))

    def _ask_about_unknown(self, text: str, column: int, *, is_bought: bool = False) -> str:
        """Ask what an unknown name means. The answer is a route's slug, "ignore" or "leave-out"."""
        if text not in self._unknown_names:
            if len(self._unknown_names) >= _MOST_UNKNOWN_NAMES:
                return self._refuse(text, is_bought)
            nearest = self._routes.nearest(text)
            names = [*filter(None, [nearest]), *self._routes.names[:_MOST_ROUTES_OFFERED]]
            options = {_LEAVE_OUT: tr("It is no tour: leave these rows out")} if is_bought else {}
            options[_IGNORE] = tr("Put them on any route") if is_bought else tr("Ignore it")
            self._unknown_names[text] = self._table.ask(
                f"route-{slug(text)}",
                msg(
                    "doubt.route",
                    '"{name}" is not in the routes\' table. Which route is it?',
                    name=text[:80],
                ),
                self._table.quoted(i for i, r in enumerate(self._table.rows) if text in r[column]),
                options | _route_answers(names),
                more=_route_answers(self._routes.names),
                column=column,
                likeliest=nearest and slug(nearest),
                # "Anything but Boat" is no wish for it.
                harmless=None if nearest and not (denies(text) or " but " in text) else _IGNORE,
            )
        return self._unknown_names[text]

    def _refuse(self, text: str, is_bought: bool) -> str:
        if not is_bought:
            self._routes.many(text)
        return _IGNORE

    def _pins(self) -> list[str | None]:
        def one(column: int, cell: str) -> str | None:
            names = _flat(self._parse(column, cell))[0]
            if len(names) > 1:
                fault = msg(
                    "pin.several",
                    "names more than one route ({routes}). Give each a row of its own.",
                    routes=listed(names),
                )
                raise BadValueError(fault)
            return names[0] if names else None

        table, chosen = self._table, self._columns.of.get("pin", [])
        pins = [table.parse(column, partial(one, column)) for column in chosen]
        if len(pins) < 2:
            return pins[0] if pins else [None] * len(table.rows)
        return [next(filter(None, row), None) for row in zip(*pins, strict=True)]


def _route_answers(names: Sequence[str]) -> dict[str, Message]:
    return {slug(name): tr("It is {route}", route=name) for name in names}


def _joined(columns: Sequence[Sequence[Tiers]]) -> Sequence[Tiers]:
    if len(columns) == 1:
        return columns[0]
    return [sum(row, ()) for row in zip(*columns, strict=True)]


def _level(column: Sequence[Tiers]) -> list[Tiers]:
    return [(sum(tiers, ()),) if tiers else () for tiers in column]


def _flat(tiers: Tiers) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """The routes, and their ranks if any are equal. A route named twice keeps its better place."""
    names = sum(tiers, ())
    if len(names) == len(tiers) == len(set(names)):
        return names, ()
    ranks: dict[str, int] = {}
    for tier in tiers:
        rank = max(ranks.values(), default=0) + 1
        ranks |= {name: rank for name in tier if name not in ranks}
    has_ties = len(set(ranks.values())) < len(ranks)
    return tuple(ranks), tuple(ranks.values()) if has_ties else ()
