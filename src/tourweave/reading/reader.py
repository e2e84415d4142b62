"""The steps of reading. Routes come first, since they are evidence about the other tables."""

import copy
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from tourweave.messages.fields import TABLE_NAMES
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import language_name, listed
from tourweave.model.errors import InputError, InputProblem
from tourweave.model.resources import Resource, Stop
from tourweave.model.roster import Guide, Roster, Route, Tourist
from tourweave.model.settings import Settings
from tourweave.reading import limits
from tourweave.reading.classifiers.counts import could_count
from tourweave.reading.classifiers.pipeline import (
    classify_guides,
    classify_routes,
    classify_tourists,
    start_mapping,
)
from tourweave.reading.classifiers.route_naming import aliases_of, find_route_name, words_used
from tourweave.reading.classifiers.unused_columns import ask_about_unused_columns
from tourweave.reading.columns.cell_parsers import CellParsers, PlainParsers
from tourweave.reading.columns.columns import (
    RESOURCE_ROLES,
    ROSTER_ROLES,
    Columns,
    header_keys,
    match_columns,
    named_by_table,
)
from tourweave.reading.columns.headers import header_score
from tourweave.reading.columns.mapper import ColumnMapper, misreading_hints
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.currencies import Exchange
from tourweave.reading.files.delimited import HeaderScore
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source, sheets_of, snapshot
from tourweave.reading.findings import Findings, collecting_problems, in_quotes, located
from tourweave.reading.guides import read_guides
from tourweave.reading.late_files import held_by, with_late
from tourweave.reading.resources import read_resources, read_stops, warn_of_resources
from tourweave.reading.routes import closed_on_other_weekdays, read_routes
from tourweave.reading.rows.starts import with_booked_starts, with_lengths
from tourweave.reading.tables.any_header import find_header
from tourweave.reading.tables.layout import empty_file, stacked, table_under
from tourweave.reading.tables.reshaping import reshaped
from tourweave.reading.tables.sheet_choice import SheetChoice
from tourweave.reading.time_columns import ask_about_night_starts
from tourweave.reading.tourists import read_tourists
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.references import Names
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.spoken import SpokenLanguages
from tourweave.reading.vocabulary import Role


@dataclass
class Reading:
    """What was read, even if there were problems. There is a roster only if there were none."""

    findings: Findings
    sources: dict[Role, Source] = field(default_factory=dict)  # copies of what was read
    columns: dict[Role, Columns] = field(default_factory=dict)
    late: list[Columns] = field(default_factory=list)
    tourists: list[Tourist] = field(default_factory=list)
    roster: Roster | None = None


class Reader:
    """Reads all the tables of one roster. `FirstReader` overrides some steps for version 1."""

    def __init__(self, reading: Reading, settings: Settings) -> None:
        self._reading, self.findings, self.settings = reading, reading.findings, settings
        self.named = named_by_table(settings.columns)
        self.keys = {role: header_keys(named) for role, named in self.named.items()}
        self.exchange = Exchange.at(settings.exchange_rates)
        self.plain_languages, self._spoken = Languages(), SpokenLanguages(self.findings)
        self.names: RouteNames | None = None
        self._aliases: dict[str, str] = {}
        self._used = ""
        self._mappers: list[ColumnMapper] = []
        self._routes: list[Route] = []
        self._guides: list[Guide] | None = None
        self._resources: list[Resource] = []
        self._resource_names: Names | None = None
        self._stops: list[Stop] = []
        if unknown := sorted(settings.sheets.keys() - set(ROSTER_ROLES)):
            about = {"name": unknown[0], "all": listed(ROSTER_ROLES)}
            fault = msg(
                "table.unknown",
                'There is no table "{name}" to name a sheet for. They are {all}.',
                **about,
            )
            raise InputError(InputProblem.of(fault, "", "sheets"))

    def read(self, sources: dict[Role, Source | None], late: Sequence[Source] = ()) -> None:
        choice = SheetChoice(self.settings.sheets, self.keys, self.findings)
        sheets = choice.among(sources, self._open)
        self._used = words_used(
            sheets.get("tourists", []) if self.findings.features.route_names_by_use else []
        )
        if columns := self._columns(sheets, "resources", may_be_empty=True):
            self._resources = read_resources(self.parsers_for(columns))
        if "resources" in self._reading.columns:
            self._resource_names = Names((each.name for each in self._resources), tr("resource"))
        if columns := self._columns(sheets, "routes"):
            self._read_routes(columns)
        if self.names and (columns := self._columns(sheets, "stops", may_be_empty=True)):
            self._stops = read_stops(self.parsers_for(columns), self.names, self._resources)
        if columns := self._columns(sheets, "guides", may_be_empty=sources["guides"] is None):
            parsers = self.parsers_for(columns)
            self._guides = read_guides(parsers, self.languages_in(columns), self.names)
        tourists: list[Tourist] = []
        if columns := self._columns(sheets, "tourists"):
            tourists = self.tourists_in(columns)
            for source in late:
                with collecting_problems(self.findings):
                    tourists = with_late(self, columns, tourists, source)
            if not tourists:
                fault = msg("tourists.all-cancelled", "every row is cancelled.")
                self.findings.problems.append(located(columns.table.where, fault))
        self._reading.tourists = tourists
        if sources["tourists"] is None:
            self.findings.problems.append(
                msg("tourists.no-file", "There is no file of tourists yet.")
            )
        for each in self._reading.columns.values():
            self.findings.problems += misreading_hints(each)
        if not self.findings.problems:
            self._finish(tourists, self._routes, self._guides)

    def sheets_in(self, source: Source, role: Role, score: HeaderScore) -> list[Sheet]:
        return sheets_of(source, role, score, self.findings, self.settings.encoding)

    def columns_in(self, sheets: list[Sheet], role: Role) -> Columns:
        tables = []
        for sheet in sheets:
            header = find_header(sheet, role, self.keys[role], self.findings, self.names)
            tables.append(table_under(header, sheet, role, self.findings))
        for each in tables if role in RESOURCE_ROLES and len(tables) > 1 else ():
            # "Vehicle" on one sheet is "Site" on the next.
            for column, name in match_columns(each, self.named[role]).fields.items():
                each.headers[column] = self.named[role].get(name, name)
        table = tables[0] if len(tables) == 1 else stacked(tables)
        if role == "tourists" and self.names:
            table = reshaped(table, self.names)
        mapper = start_mapping(table, self.named[role], self.names)
        self._mappers.append(mapper)
        if role == "tourists":
            _refuse_routes(mapper.columns)
            classify_tourists(mapper, self.names, self._routes, self._guides or ())
        elif role == "routes":
            find_route_name(mapper, self._used)
            classify_routes(mapper, self.settings, self._resource_names)
            self._aliases = aliases_of(mapper, self._used)
        elif role == "guides":
            classify_guides(mapper, self.names)
        return mapper.columns

    def parsers_for(self, columns: Columns) -> PlainParsers:
        return CellParsers(columns, self.settings)

    def languages_in(self, columns: Columns) -> Languages:
        self._spoken.where = columns.table.where
        return self._spoken

    def tourists_in(self, columns: Columns) -> list[Tourist]:
        parsers = CellParsers(columns, self.settings)
        return read_tourists(
            parsers, self.languages_in(columns), self.exchange, self.names, self._routes
        )

    def late_columns(self, source: Source, answers: Mapping[str, str]) -> tuple[Columns, "Reader"]:
        """The columns of a further file of bookings, and the reader that reads its rows."""
        sheets = SheetChoice({}, self.keys, self.findings).of_tourists(
            self._open(source, "tourists")
        )
        reader = copy.copy(self)
        # The copy shares the lists of findings, but the borrowed answers are not the user's.
        answers = {**answers, **self.findings.answers}
        reader.findings = replace(self.findings, answers=answers, answered={})
        reader.named = self.named | {"tourists": held_by(self.named["tourists"], sheets)}
        columns = Reader.columns_in(reader, sheets, "tourists")
        _require_tourists(columns)
        self._reading.late.append(columns)
        return columns, reader

    def late_tourists(self, parsers: CellParsers, earlier: Sequence[Tourist]) -> list[Tourist]:
        spoken = self.languages_in(parsers.columns)
        return read_tourists(parsers, spoken, self.exchange, self.names, self._routes, earlier)

    def _open(self, source: Source, role: Role) -> list[Sheet]:
        def score(row: Sequence[str]) -> float:
            return header_score(role, row, self.keys[role])

        source = snapshot(source, role)
        self._reading.sources.setdefault(role, source)
        sheets = self.sheets_in(source, role, score)
        filled = [sheet for sheet in sheets if any(any(map(str.strip, row)) for row in sheet.rows)]
        if not filled:
            raise empty_file(sheets[0].file if sheets else role)
        return filled

    def _columns(
        self, sheets: dict[Role, list[Sheet]], role: Role, *, may_be_empty: bool = False
    ) -> Columns | None:
        with collecting_problems(self.findings):
            if role not in sheets:
                return None
            columns = self.columns_in(sheets[role], role)
            if may_be_empty and not columns.table.rows:
                return None
            self._reading.columns[role] = columns
            if not columns.table.rows:
                about = {"where": columns.table.where, "table": TABLE_NAMES[role]}
                raise InputError(
                    msg("table.empty", "{where} has a header and no {table}.", **about)
                )
            if role == "tourists":
                _require_tourists(columns)
            return columns
        return None

    def _read_routes(self, columns: Columns) -> None:
        if columns["route"] is None:
            self.findings.problems.append(columns.missing("route"))
            return
        parsers = self.parsers_for(columns)
        self._routes = read_routes(
            parsers, self.languages_in(columns), self.exchange, self._resource_names
        )
        names = dict.fromkeys(route.name for route in self._routes)
        aliases = {alias: name for alias, name in self._aliases.items() if name in names}
        self.names = RouteNames(names, aliases)

    def _finish(
        self, tourists: list[Tourist], routes: list[Route], guides: list[Guide] | None
    ) -> None:
        columns, findings = self._reading.columns, self.findings
        _check_daily_limit(columns["routes"], routes, limits.MOST_ROUTES_A_DAY)
        tourists = _dated_like(columns["routes"], routes, tourists)
        if guides:
            _check_daily_limit(columns["guides"], guides, limits.MOST_GUIDES_A_DAY)
            tourists = _dated_like(columns["guides"], guides, tourists)
        if columns["routes"]["weekdays"] is not None:
            dates_booked = {tourist.date for tourist in tourists}
            routes = closed_on_other_weekdays(columns["routes"], routes, dates_booked)
        # A duration matters only if guides, resources or listed start times depend on it.
        is_held = bool(guides or self._resources) or any(route.starts for route in routes)
        routes = with_booked_starts(routes, tourists, findings)
        routes = with_lengths(routes, columns["routes"]) if is_held else routes
        ask_about_night_starts(columns["routes"].table, routes)
        if "resources" in columns:
            warn_of_resources(columns["resources"], self._resources, routes, self._stops)
        if findings.problems:
            return
        if findings.features.unused_column_doubts and self.names:
            ask_about_unused_columns(self._mappers, tourists, routes, self.names)
        if unknown := self._spoken.unknown.values():
            names = listed(in_quotes(language_name(name)) for name in unknown)
            findings.warnings.append(
                msg(
                    "language.unlisted",
                    "Not known as a language, and matched only as typed: {names}.",
                    names=names,
                )
            )
        for remarks in (findings.notes, findings.warnings):
            remarks[:] = dict.fromkeys(remarks)
        summaries = [columns[role].summary() for role in ROSTER_ROLES if role in columns]
        self._reading.roster = Roster(
            tourists=tuple(tourists),
            routes=tuple(routes),
            guides=None if guides is None else tuple(guides),
            resources=tuple(self._resources),
            stops=tuple(self._stops),
            notes=(*summaries, *findings.notes),
            warnings=tuple(findings.warnings),
            doubts=tuple(findings.doubts.values()),
            basis=findings.version._replace(today=findings.day_used),
        )


def _check_daily_limit(columns: Columns, rows: Sequence[Route | Guide], most: int) -> None:
    if max(Counter(row.date for row in rows).values(), default=0) > most:
        about = {"where": columns.table.where, "n": most, "table": TABLE_NAMES[columns.table.role]}
        raise InputError(
            msg(
                "day.too-many",
                "{where} has more than the limit of {n:,} {table} on one date.",
                **about,
            )
        )


def _dated_like(
    columns: Columns, rows: Sequence[Route | Guide], tourists: list[Tourist]
) -> list[Tourist]:
    """Tourists with no dates take the date of the routes or guides, if those state only one."""
    dates = {row.date for row in rows if row.date}
    if not dates or any(tourist.date for tourist in tourists):
        return tourists
    if len(dates) > 1:
        where, flag = columns.table.where, columns.flag("date", "")
        fault = msg(
            "date.missing", "{where} has several dates, and the tourists have none.", where=where
        )
        advice = tr("Name their column with --column date=HEADER, or add {flag}", flag=flag)
        raise InputError(InputProblem.of(fault, advice, "columns"))
    return [replace(tourist, date=min(dates)) for tourist in tourists]


def _refuse_routes(columns: Columns) -> None:
    table = columns.table
    lead = header_score("routes", table.headers) >= 2 + header_score("tourists", table.headers)
    if lead and any("max" in header.lower() for header in columns.carried):
        fault = msg("table.swapped", "{where} looks like routes.", where=table.where)
        raise InputError(
            Message.around(fault, after=tr("Give the tourists first, then the routes."))
        )


def _require_tourists(columns: Columns) -> None:
    table = columns.table
    # Small numbers may be ages or head counts, which a doubt then asks about.
    has_numbers = table.features.more_columns and any(
        could_count(ColumnProfile(table, column)) for column in columns.free.values()
    )
    if not set(columns.fields.values()) - {"status", "cancelled", "booked"} and not has_numbers:
        fault = msg(
            "table.not-tourists",
            "none of its columns ({headers}) is one of a tourists' table, such as {fields}.",
            headers=listed((in_quotes(header[:30]) for header in table.headers if header), most=8),
            fields=listed(("id", "name", "age", "budget"), "or"),
        )
        advice = tr("Add a header row, or name a column with {flag}.", flag=columns.flag("name"))
        raise InputError(located(table.where, InputProblem.of(fault, advice, "columns")))
