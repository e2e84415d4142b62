"""Candidate groups from JSON, from a table, or from an OR-Library file."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from tourweave.messages.message import Message, msg, tr
from tourweave.model.errors import InputError, suggestion
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.columns.columns import match_columns
from tourweave.reading.columns.headers import header_score
from tourweave.reading.files.documents import is_json, json_in, schema_faults
from tourweave.reading.files.sources import Source, Upload, sheets_of, upload_of
from tourweave.reading.findings import Findings, located
from tourweave.reading.or_library import is_or_library, read_or_library
from tourweave.reading.tables.layout import find_table
from tourweave.reading.tables.usual_header import best_header
from tourweave.reading.values.basics import BadValueError, pieces, short_text
from tourweave.reading.values.numbers import NOT_A_NUMBER, Numbers, mark_shown_by
from tourweave.selection.candidates import MOST_VALUE, Candidates, candidates_of

_MOST_PROBLEMS = 100


class _Entry(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)


class _Route(_Entry):
    route: str
    max_groups: Annotated[int, Field(ge=0, le=MOST_COUNT)]


class _Group(_Entry):
    tourists: Annotated[list[str], Field(min_length=1)]
    route: str
    satisfaction: Annotated[float, Field(ge=-MOST_VALUE, le=MOST_VALUE)]


class _Document(_Entry):
    tourists: list[str]
    routes: list[_Route]
    groups: list[_Group]


def read_candidates(
    source: Source | Mapping[str, Any], *, max_groups: int | None = None
) -> Candidates:
    """Read the candidate groups of a set-partitioning problem.

    Args:
        source: JSON (a file, or a dict of the same shape), a table of groups, or an OR-Library
            file.
        max_groups: The most groups on each route of a table that has no such column.

    Raises:
        InputError: If the source cannot be read, or names unknown tourists or routes.
    """
    if isinstance(source, Mapping):
        return _from_json("candidates", source)
    if isinstance(source, str | os.PathLike | Upload):
        source = upload_of(source)
        if is_json(source):
            return _from_json(source.name, json_in(source))
        if is_or_library(source):
            return read_or_library(source)
    return _from_table(source, max_groups)


def _from_json(where: str, content: Any) -> Candidates:
    try:
        document = _Document.model_validate(content)
    except ValidationError as error:
        raise InputError(*schema_faults(where, error, _Document)) from None
    if problems := _faults_in(document):
        raise InputError(*(located(where, problem) for problem in problems))
    caps = {route.route: route.max_groups for route in document.routes}
    groups = [(group.tourists, group.route, group.satisfaction) for group in document.groups]
    return _assembled(document.tourists, caps, groups)


def _faults_in(document: _Document) -> list[str]:
    tourist, route, faults = tr("tourist"), tr("route"), list[str]()
    known = {tourist: Counter(document.tourists), route: Counter(r.route for r in document.routes)}
    for kind, names in known.items():
        for name in (name for name in names if names[name] > 1):
            about = {"kind": kind, "name": name, "n": names[name]}
            faults.append(msg("id.listed-again", '{kind} "{name}" is listed {n} times.', **about))
    for index, group in enumerate(document.groups):
        key = f"groups.{index} "
        for kind, name in ((route, group.route), *((tourist, id) for id in group.tourists)):
            if name not in known[kind] and len(faults) < _MOST_PROBLEMS:
                about = {"name": name, "kind": kind, "hint": suggestion(name, known[kind])}
                fault = msg("id.unknown", 'names "{name}", which is not a {kind}.{hint}', **about)
                faults.append(Message.around(fault, before=key))
        if twice := _repetition_in(group.tourists):
            faults.append(Message.around(twice, before=key))
    return faults


def _from_table(source: Source, max_groups: int | None) -> Candidates:
    sheets = sheets_of(source, "groups", partial(header_score, "groups"))
    sheet = max(sheets, key=lambda each: best_header(each, "groups", frozenset())[1])
    table = find_table(sheet, "groups", frozenset(), findings := Findings())
    columns = match_columns(table, {})
    if missing := [name for name in ("tourists", "route", "satisfaction") if columns[name] is None]:
        advice = tr(
            "Give JSON, an OR-Library file, or a table with tourists, route and satisfaction."
        )
        raise InputError(Message.around(columns.no_column(missing[0]), after=advice))
    numbers = Numbers(mark_shown_by(table.stated(columns["satisfaction"])))

    def members(cell: str) -> list[str]:
        ids = pieces(cell, ";" if ";" in cell else ",")
        if twice := _repetition_in(ids):
            raise BadValueError(twice)
        return ids

    def value(cell: str) -> float:
        number = numbers.signed(
            re.sub(r"\s", "", short_text(cell, NOT_A_NUMBER)), cell, decimal="."
        )
        if abs(number) > MOST_VALUE:
            raise BadValueError(
                msg("number.beyond", "is beyond the limit of {n:,.0f}.", n=MOST_VALUE)
            )
        return number

    fields: dict[str, Sequence[Any]] = {
        "tourists": table.parse(columns["tourists"], members),
        "route": table.texts(columns["route"]),
        "satisfaction": table.parse(columns["satisfaction"], value),
    }
    for name, values in fields.items():
        if not table.has_fault(columns[name]):
            for index in (index for index, each in enumerate(values) if each in (None, "", [])):
                table.require_value(index, columns[name])
    stated = table.parse(columns["max_groups"], partial(numbers.whole, least=0, most=MOST_COUNT))
    caps: dict[str, int] = {}
    for index, (route, cap) in enumerate(zip(fields["route"], stated, strict=True)):
        if cap is not None and caps.setdefault(route, cap) != cap:
            fault = msg("candidates.cap", "differs from the route's earlier {n}.", n=caps[route])
            table.problem(index, columns["max_groups"], fault)
    if findings.problems or not table.rows:
        empty = msg("candidates.none", "{where} has a header and no groups.", where=table.where)
        raise InputError(*findings.problems or [empty])
    caps = dict.fromkeys(fields["route"], MOST_COUNT if max_groups is None else max_groups) | caps
    tourists = list(dict.fromkeys(id for ids in fields["tourists"] for id in ids))
    return _assembled(tourists, caps, list(zip(*fields.values(), strict=True)))


def _repetition_in(ids: Sequence[str]) -> str | None:
    if len(set(ids)) == len(ids) or not (id := Counter(ids).most_common(1)[0][0]):
        return None
    return msg("candidates.twice", 'holds "{id}" more than once.', id=id)


def _assembled(
    tourists: Sequence[str], caps: Mapping[str, int], groups: Sequence[Any]
) -> Candidates:
    tourist_at = {id: index for index, id in enumerate(tourists)}
    route_at = {name: index for index, name in enumerate(caps)}
    placed = [
        ([tourist_at[id] for id in ids], route_at[route], value) for ids, route, value in groups
    ]
    return candidates_of(tourists, caps, placed)
