"""The tables of resources and of stops."""

import difflib
from collections.abc import Sequence
from typing import Literal

from tourweave.messages.fields import field_name
from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.resources import Resource, Stop
from tourweave.model.roster import Date, Route
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import Columns
from tourweave.reading.spelling import folded, word_key
from tourweave.reading.stems import Stems
from tourweave.reading.time_columns import minutes_in
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.numbers import NEEDS_A_NUMBER
from tourweave.reading.values.references import Names

_PER_GROUP = Stems("group*, tour*, gruppe*, grupo*, vehicle*, unit*, 团, 组, 團")
_PER_PERSON = Stems("person*, people, head*, pax, guest*, seat*, visitor*, 人")  # not a message
_SEATS = Stems("seats, places, sitz*, plätze, plazas, 座位*")  # not a message
_NEARLY = 0.85  # the similarity of two names that differ in about one letter


def read_resources(parsers: PlainParsers) -> list[Resource]:
    table, columns = parsers.table, parsers.columns
    if not _has(columns, "resource", "capacity"):
        return []
    rows = zip(
        table.texts(columns["resource"]),
        parsers.limits("capacity", unlimited=MOST_COUNT),
        table.parse(columns["per"], _is_per_group),
        parsers.dates(),
        strict=True,
    )
    resources, spelling = [], dict[str, str]()
    first: dict[tuple[str, Date], int] = {}
    for index, (name, capacity, is_per_group, date) in enumerate(rows):
        name = spelling.setdefault(folded(name), name)
        if not name:
            fault = msg("resource.nameless", "needs the resource's name.")
            table.problem(index, columns["resource"], fault)
        else:
            original = first.setdefault((name, date), index)
            table.problem_if_repeated(index, columns["resource"], original)
        if capacity is None and not table.has_fault(columns["capacity"]):
            table.problem(index, columns["capacity"], NEEDS_A_NUMBER)
        per: Literal["group", "person"] = "group" if is_per_group else "person"
        resources.append(Resource(name=name, capacity=capacity or 0, per=per, date=date))
    return resources


def _is_per_group(cell: str) -> bool:
    if _PER_GROUP.within(cell) == _PER_PERSON.within(cell):
        raise BadValueError(msg("resource.bad-per", 'must be "group" or "person".'))
    return _PER_GROUP.within(cell)


def warn_of_resources(
    columns: Columns, resources: Sequence[Resource], routes: Sequence[Route], stops: Sequence[Stop]
) -> None:
    """Warn of unused resources, and of a capacity that looks like vehicles but counts people."""
    table = columns.table
    for column in (column for header, column in columns.free.items() if _SEATS.within(header)):
        remark = msg(
            "resource.seats-unused",
            "this is not used. The most people in a group is its route's {field}.",
            field=field_name("max_size"),
        )
        table.warn(column, remark)
    for index, (each, per) in enumerate(zip(resources, table.texts(columns["per"]), strict=False)):
        sizes = [route.max_size for route in routes if each.name in route.needs]
        if not sizes and all(stop.site != each.name for stop in stops):
            remark = msg(
                "resource.unused", "is not among any route's needs or stops, so it limits nothing."
            )
            table.warn_at(index, columns["resource"], remark)
        if not per and 0 < each.capacity < min(sizes, default=0):
            remark = msg(
                "resource.per-person",
                'is taken as a number of people. If it is of groups, put "group" under per.',
            )
            table.warn_at(index, columns["capacity"], remark)


def read_stops(parsers: PlainParsers, routes: Names, resources: Sequence[Resource]) -> list[Stop]:
    table, columns = parsers.table, parsers.columns
    if not _has(columns, "route", "site", "after", "minutes"):
        return []
    fields = {
        "route": table.parse(columns["route"], routes.one),
        "site": _sites(columns, [resource.name for resource in resources]),
        "after": minutes_in(parsers, "after"),
        "minutes": minutes_in(parsers, "minutes"),
    }
    stops = []
    for index, row in enumerate(zip(*fields.values(), strict=True)):
        for field, value in zip(fields, row, strict=True):
            if value in (None, "") and not table.has_fault(columns[field]):
                table.require_value(index, columns[field])
        if None not in row:
            stops.append(Stop(**dict(zip(fields, row, strict=True))))
    return stops


def _sites(columns: Columns, resources: list[str]) -> list[str]:
    """Each stop's site. A near miss of a resource is asked about, as it would have no capacity."""
    table, known, spelling = columns.table, Names(resources), dict[str, str]()
    sites = [
        known.find(site) or spelling.setdefault(folded(site), site)
        for site in table.texts(columns["site"])
    ]
    by_key = {word_key(resource): resource for resource in resources}
    near = {
        site: by_key[found[0]]
        for site in spelling.values()
        if (found := difflib.get_close_matches(word_key(site), by_key, 1, _NEARLY))
        if [c for c in site if c.isdigit()] == [c for c in found[0] if c.isdigit()]
    }
    question = msg("doubt.site-spellings", "These are spelt almost alike. Is each pair one site?")
    options = {"same": tr("Yes"), "different": tr("No: the first has no cap")}
    pairs = map(listed, near.items())
    answer = near and table.ask("site-spellings", question, pairs, options, column=columns["site"])
    return [near.get(site, site) for site in sites] if answer == "same" else sites


def _has(columns: Columns, *fields: str) -> bool:
    missing = [columns.missing(field) for field in fields if columns[field] is None]
    columns.table.findings.problems += missing
    return not missing
