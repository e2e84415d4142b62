"""Which column holds which field, as far as the user or a usual header says."""

import re
from collections.abc import Collection, Container, Iterable, Mapping
from dataclasses import dataclass, field

from tourweave.messages.fields import field_name
from tourweave.messages.message import msg, tr, trn
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError, InputProblem, suggestion
from tourweave.reading.columns.fields import FIELDS, MAY_SPAN_COLUMNS, STILL_CARRIED
from tourweave.reading.columns.headers import (
    Meaning,
    bracketed,
    meanings_of,
    rank_in_cell,
    rank_in_header,
)
from tourweave.reading.columns.plausibility import cells_fit
from tourweave.reading.findings import in_quotes, located
from tourweave.reading.spelling import word_key
from tourweave.reading.tables.table import Cells, Table
from tourweave.reading.values.references import Names
from tourweave.reading.vocabulary import Role

HEAD_COUNTS = ("adults", "seniors", "youths", "children", "infants")
MAIN_ROLES: tuple[Role, ...] = ("tourists", "routes", "guides")
RESOURCE_ROLES: tuple[Role, ...] = ("resources", "stops")
ROSTER_ROLES = (*MAIN_ROLES, *RESOURCE_ROLES)

_STAND_INS = {"name": ("first_name", "last_name"), "age": ("birth_date",), "count": HEAD_COUNTS}
_RESERVED = ""
_NUMBERED_LANGUAGE = re.compile(r"(?:language|sprache|langue|idioma)\d")
_PRICE = re.compile(
    r"price|cost|fee|rate|paid|per person|prix|preis|precio|[$€£¥价]|usd|eur\b", re.I
)


@dataclass
class Columns:
    """A table with its mapping from fields to columns."""

    table: Table
    named: Mapping[str, str]  # the header that the user chose for each field
    of: dict[str, list[int]] = field(default_factory=dict)
    inferred: set[int] = field(default_factory=set)  # mapped by a classifier or an answer

    def __getitem__(self, field: str) -> int | None:
        return self.of[field][0] if self.of.get(field) else None

    def all(self, *fields: str) -> list[int]:
        """Every column that is read as one of these fields."""
        return [column for field in fields for column in self.of.get(field, ())]

    @property
    def fields(self) -> dict[int, str]:
        return {column: field for field, columns in self.of.items() for column in columns}

    @property
    def free(self) -> dict[str, int]:
        """The columns that are read as no field, by header."""
        return self._all_but(self.fields)

    @property
    def carried(self) -> dict[str, int]:
        """The columns that are copied to the outputs, by header."""
        return self._all_but({c for c, name in self.fields.items() if name not in STILL_CARRIED})

    def carried_cells(self) -> list[Cells]:
        carried = self.carried
        return [Cells(carried, row) for row in self.table.rows]

    def _all_but(self, taken: Container[int]) -> dict[str, int]:
        return {
            h: column for column, h in enumerate(self.table.headers) if h and column not in taken
        }

    def flag(self, field: str, header: str = "HEADER") -> str:
        prefix = "" if self.table.role == "tourists" else f"{self.table.role}."
        return f'--column {prefix}{field}="{header}"' if header else f"--column {prefix}{field}="

    def no_column(self, field: str) -> str:
        about = {"field": field_name(field), "hint": suggestion(field, self.carried)}
        fault = msg("column.missing", 'there is no column "{field}".{hint}', **about)
        return located(self.table.where, fault)

    def missing(self, field: str, advice: str = "") -> str:
        """The problem that a required field has no column, with advice on naming one."""
        advice = advice or tr("Name it with {flag}.", flag=self.flag(field))
        return InputProblem.of(self.no_column(field), advice, "columns")

    def summary(self) -> str:
        headers = self.table.headers
        read = [
            field_name(field)
            if headers[column] == field
            else tr('"{header}" as {field}', header=headers[column], field=field_name(field))
            for column, field in sorted(self.fields.items())
        ]
        carried = joined(map(in_quotes, self.free), tr(", "))
        # The rows of a table of tourists are summed up in a note of their own.
        rows = trn("{n:,} row.", "{n:,} rows.", len(self.table.rows))
        sentences = (
            rows if self.table.role != "tourists" else None,
            tr("Read {fields}.", fields=joined(read, tr(", "))),
            carried and tr("Carried along: {headers}.", headers=carried),
        )
        return located(self.table.where, msg("table.summary", "{text}", text=joined(sentences)))


def named_by_table(columns: Mapping[str, str]) -> dict[Role, dict[str, str]]:
    """From {"routes.price": "Cost"} to {"routes": {"price": "Cost"}}."""
    named: dict[Role, dict[str, str]] = {role: {} for role in ROSTER_ROLES}
    valid = {f"{role}.{field}": (role, field) for role in ROSTER_ROLES for field in FIELDS[role]}
    valid |= {field: ("tourists", field) for field in FIELDS["tourists"]}
    problems = []
    for key, header in columns.items():
        if found := valid.get(key.strip().lower()):
            named[found[0]][found[1]] = header.strip()
        else:
            hint = suggestion(f"routes.{key}" if f"routes.{key}" in valid else key, valid)
            fault = msg("field.unknown", 'there is no field "{name}".{hint}', name=key, hint=hint)
            problems.append(located(f"--column {key}={header}", fault))
    if problems:
        raise InputError(*problems)
    return named


def header_keys(named: Mapping[str, str]) -> frozenset[str]:
    parts = (part for header in named.values() for part in (header, *re.split("[;,+]", header)))
    return frozenset(filter(None, map(word_key, parts)))


def match_columns(
    table: Table,
    named: Mapping[str, str],
    routes: Names | None = None,
    reserved: Collection[int] = (),
) -> Columns:
    """Map the columns that the user names or that have a usual header.

    `reserved` columns are left to the classifiers, unless the user names them.
    """
    columns = Columns(table, named)
    for name, header in named.items():
        columns.of[name] = _named_columns(columns, name, header) if header else []
        for stand_in in _STAND_INS.get(name, ()):
            columns.of.setdefault(stand_in, [])
    columns.of[_RESERVED] = list(reserved)
    if table.role == "tourists":
        _take_numbered(columns, routes)
    candidates = [
        (meaning.doubtful, meaning.order, column, meaning)
        for header, column in columns.free.items()
        for meaning in meanings_of(table.role, header)
    ]
    taken: dict[str, Meaning] = {}
    for *_, column, meaning in sorted(candidates):
        if column in columns.fields:
            continue
        if meaning.field in taken and _adds_people(columns, column, meaning):
            columns.of[meaning.field].append(column)
        elif meaning.field in taken:
            _refuse_duplicates(columns, column, meaning, taken[meaning.field])
        elif meaning.field not in columns.of and (
            not meaning.doubtful or cells_fit(table, column, meaning.field, routes)
        ):
            columns.of[meaning.field], taken[meaning.field] = [column], meaning
    if table.role == "tourists":
        _unmap_lone_head_count(columns, taken)
    del columns.of[_RESERVED]
    return columns


def _named_columns(columns: Columns, name: str, header: str) -> list[int]:
    table = columns.table
    headers = Names(filter(None, table.headers))
    by_key = {word_key(each): each for each in reversed(table.headers) if word_key(each)}
    wanted: Iterable[str | None] = [headers.find(header) or by_key.get(word_key(header))]
    if wanted == [None] and name in MAY_SPAN_COLUMNS:
        found, unknown = headers.sort_out(header.replace("+", ";"))
        wanted = wanted if unknown else found
    if None in wanted:
        hint = suggestion(header, filter(None, table.headers))
        about = {"header": header, "field": field_name(name), "hint": hint}
        fault = msg(
            "column.not-found", 'there is no column "{header}" to read as {field}.{hint}', **about
        )
        table.findings.problems.append(located(table.where, fault))
    return [table.headers.index(each) for each in wanted if each]


def _take_numbered(columns: Columns, routes: Names | None) -> None:
    """Map choices that have a column for each rank or route, and numbered language columns."""
    free = columns.free
    ranked = sorted((rank, column) for h, column in free.items() if (rank := rank_in_header(h)))
    if ranked and routes is not None and any(map(columns.table.stated, (c for _, c in ranked))):
        # "Option 1" or "Meal [First choice]" may be about something else.
        headers = (columns.table.headers[column].lower() for _, column in ranked)
        is_sure = any(re.fullmatch(r"[^\[]*choice[^\[]*", header) for header in headers)
        if not is_sure and not any(
            cells_fit(columns.table, c, "choices", routes) for _, c in ranked
        ):
            ranked = []
    grid = [
        column
        for header, column in free.items()
        if routes is not None and not meanings_of("tourists", header)
        if routes.find(bracketed(header) or header)
        if any(map(rank_in_cell, columns.table.stated(column)))
    ]
    questions = {columns.table.headers[column].rpartition("[")[0] for column in grid} - {""}
    grid += [c for h, c in free.items() if c not in grid and h.rpartition("[")[0] in questions]
    spoken = [column for h, column in free.items() if _NUMBERED_LANGUAGE.fullmatch(word_key(h))]
    for name, found in (("choices", [c for _, c in ranked] or sorted(grid)), ("languages", spoken)):
        if found:
            columns.of.setdefault(name, found)


def _adds_people(columns: Columns, column: int, meaning: Meaning) -> bool:
    """Whether this is a further head count, such as "Students" beside "Adults", and not a price."""
    table = columns.table
    is_price = _PRICE.search(table.headers[column]) or table.headers[column].endswith(" (2)")
    return (
        meaning.field in HEAD_COUNTS
        and not is_price
        and cells_fit(table, column, meaning.field, None)
    )


def _refuse_duplicates(columns: Columns, column: int, meaning: Meaning, first: Meaning) -> None:
    headers = columns.table.headers
    one, other = headers[columns.of[meaning.field][0]], headers[column]
    if not meaning.doubtful and (meaning == first or other == f"{one} (2)"):
        about = {"one": one, "other": other, "field": field_name(meaning.field)}
        fault = msg(
            "column.ambiguous", 'columns "{one}" and "{other}" could both be {field}.', **about
        )
        advice = tr("Choose with {flag}.", flag=columns.flag(meaning.field, one))
        problem = located(columns.table.where, InputProblem.of(fault, advice, "columns"))
        columns.table.findings.problems.append(problem)


def _unmap_lone_head_count(columns: Columns, taken: Mapping[str, Meaning]) -> None:
    """Without a column of adults or a total, "Children" or "Senior" describes the one tourist."""
    found = [name for name in HEAD_COUNTS if name in taken]
    if (columns["adults"] is None and columns["count"] is None) or (
        found == ["adults"] and taken["adults"].doubtful and _is_flag(columns)
    ):
        for name in found:
            del columns.of[name]


def _is_flag(columns: Columns) -> bool:
    return {cell.strip() for cell in columns.table.stated(columns["adults"])} <= {"0", "1"}
