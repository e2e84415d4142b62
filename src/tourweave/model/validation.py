"""Validation of a roster that a program built. The reader checks files itself, cell by cell."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from numbers import Integral, Real

from tourweave.messages.fields import field_name
from tourweave.messages.message import Message, msg, tr
from tourweave.model.errors import InputError, suggestion
from tourweave.model.resources import Resource, Stop
from tourweave.model.roster import Guide, Roster, Route, Tourist, departure_name
from tourweave.model.times import TIME

MOST_COUNT = 1_000_000
MOST_AMOUNT = 1e12
MOST_PENALTY = 1e6
OLDEST = 120

_WHOLE, _AGE = (Integral, 0, MOST_COUNT), (Integral, 0, OLDEST)
_SIZE, _AMOUNT = (Integral, 1, MOST_COUNT), (Real, 0, MOST_AMOUNT)
_RANGES: dict[type, dict[str, tuple[type, float, float]]] = {
    Tourist: {"age": _AGE, "youngest": _AGE, "budget": _AMOUNT, "hours": _AMOUNT, "count": _SIZE},
    Route: {
        "max_groups": _WHOLE,
        "max_size": _SIZE,
        "min_size": _SIZE,
        "price": _AMOUNT,
        "hours": _AMOUNT,
        "seats": _WHOLE,
        "min_age": _AGE,
        "max_age": (Integral, 0, math.inf),
        "group_penalty": (Real, 0, MOST_PENALTY),
        "turnaround": _WHOLE,
    },
    Guide: {"max_tours": _WHOLE},
    Resource: {"capacity": _WHOLE},
    Stop: {"after": _WHOLE, "minutes": _WHOLE},
}
_NEVER_BLANK = {"count", "max_groups", "max_size", "min_size", "group_penalty"}
_NEVER_BLANK |= {"turnaround", "capacity", "after", "minutes"}
_LISTS = ("languages", "choices", "exclude", "apart", "friends", "routes", "starts", "needs")

_Row = Tourist | Route | Guide | Resource | Stop


def validate(roster: Roster) -> None:
    """Raise `InputError`, with a problem for each fault, unless the roster can be planned."""
    routes = {route.name for route in roster.routes}
    problems: list[str] = []
    for rows in (roster.tourists, roster.routes, roster.guides or (), roster.resources):
        problems += _row_faults(rows, routes) or [
            msg("roster.repeated", "{row} is listed {n} times.", row=_called(rows[0], name), n=n)
            for name, n in _repeats(rows)
        ]
    problems += _row_faults(roster.stops, routes)
    if problems := problems or list(_missing_needs(roster)):
        raise InputError(*problems)


def _row_faults(rows: Sequence[_Row], routes: set[str]) -> list[Message]:
    return [_at(row, fault) for row in rows for fault in _faults(row, routes)]


def _at(row: _Row, fault: str) -> Message:
    return Message.around(fault, before=tr("{row}: ", row=_called(row, str(_name(row)))))


def _called(row: _Row, name: str) -> str:
    match row:
        case Tourist():
            return tr('Tourist "{name}"', name=name)
        case Route():
            return tr('Route "{name}"', name=name)
        case Guide():
            return tr('Guide "{name}"', name=name)
        case Resource():
            return tr('Resource "{name}"', name=name)
    return tr('Stop "{name}"', name=name)


def _name(row: _Row) -> str:
    return row.id if isinstance(row, Tourist) else row.site if isinstance(row, Stop) else row.name


def _repeats(rows: Sequence[Tourist | Route | Guide | Resource]) -> Iterator[tuple[str, int]]:
    """A route may be on several rows, if each has starts and no two share one."""
    starts: dict[tuple[str, object], list[tuple[str, ...]]] = {}
    for row in rows:
        starts.setdefault((_name(row), row.date), []).append(getattr(row, "starts", ()))
    for (name, _), each in starts.items():
        if len(each) > 1 and not all(each):
            yield name, len(each)
        elif each[0]:
            times = Counter(start for some in each for start in some)
            yield from ((departure_name(name, start), n) for start, n in times.items() if n > 1)


def _missing_needs(roster: Roster) -> Iterator[str]:
    known = {resource.name for resource in roster.resources}
    for route in roster.routes:
        for need in (need for need in route.needs if need not in known):
            fault = msg(
                "roster.unknown-resource",
                'there is no resource "{name}".{nearest}',
                name=need,
                nearest=suggestion(need, known),
            )
            yield _at(route, fault)


def _are_ranks(ranks: Sequence[object], choices: int) -> bool:
    whole = [rank for rank in ranks if isinstance(rank, int)]
    return len(whole) == choices and ranks == tuple(sorted(whole)) and whole[0] == 1


def _faults(row: _Row, routes: set[str]) -> Iterator[str]:
    if not isinstance(_name(row), str) or not _name(row):
        yield msg("roster.no-name", "it must be named by some text.")
    if fault := _type_fault(row):
        yield fault
        return  # The checks below rely on the types.
    times = (getattr(row, field, None) for field in ("start", "earliest", "latest"))
    for time in getattr(row, "starts", times):
        if time is not None and not (isinstance(time, str) and re.fullmatch(TIME, time)):
            yield msg(
                "roster.time", '{value} must be a time of day such as "09:30".', value=repr(time)
            )
    if isinstance(row, Resource) and row.per not in ("group", "person"):
        yield msg(
            "roster.per", 'per is {value}, and must be "group" or "person".', value=repr(row.per)
        )
    if isinstance(row, Route):
        yield from _crossed_limits(row)
    if isinstance(row, Tourist) and row.ranks and not _are_ranks(row.ranks, len(row.choices)):
        yield msg(
            "roster.ranks",
            "ranks is {value}, and must be a rising tuple from 1, one for each choice.",
            value=repr(row.ranks),
        )
    for name in _routes_named_by(row):
        if name is not None and name not in routes:
            yield msg(
                "roster.unknown-route",
                'there is no route "{name}".{nearest}',
                name=name,
                nearest=suggestion(name, routes),
            )


def _type_fault(row: _Row) -> str | None:
    for field, (kind, least, most) in _RANGES.get(type(row), {}).items():
        value = getattr(row, field)
        if value is None and field not in _NEVER_BLANK:
            continue
        is_number = type(value) is int or isinstance(value, kind)
        if is_number and least <= value <= most:
            continue
        about = {
            "field": field_name(field),
            "value": repr(value),
            "least": least,
            "most": f"{most:,.0f}",
        }
        if kind is Integral:
            return msg(
                "roster.whole-number",
                "{field} is {value}, and must be a whole number from {least} to {most}.",
                **about,
            )
        return msg(
            "roster.number",
            "{field} is {value}, and must be a number from {least} to {most}.",
            **about,
        )
    for field in _LISTS:
        if not isinstance(getattr(row, field, ()), tuple):
            return msg("roster.tuple", "{field} must be a tuple of names.", field=field)
    return None


def _crossed_limits(route: Route) -> Iterator[str]:
    for lower, upper in (("min_size", "max_size"), ("min_age", "max_age")):
        least, most = getattr(route, lower), getattr(route, upper)
        if most is not None and (least or 0) > most:
            yield msg(
                "roster.crossed-limits",
                "{lower} {least} is above {upper} {most}.",
                lower=field_name(lower),
                least=least,
                upper=field_name(upper),
                most=most,
            )


def _routes_named_by(row: _Row) -> Sequence[str | None]:
    match row:
        case Tourist():
            return *row.choices, *row.exclude, row.pin
        case Guide():
            return row.routes
        case Stop():
            return (row.route,)
    return ()
