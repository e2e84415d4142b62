"""The steps of version 1: only usual headers, every row a booking, and no equal choices."""

from functools import partial

from tourweave.model.roster import Tourist
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import Columns, match_columns
from tourweave.reading.columns.headers import bracketed, rank_in_cell
from tourweave.reading.currencies import Exchange
from tourweave.reading.files.delimited import HeaderScore
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.files.sources import Source
from tourweave.reading.first_release.bare_files import bare_sheets
from tourweave.reading.first_release.loose_counts import parse_head_count
from tourweave.reading.first_release.party_sizes import unmap_party_sizes
from tourweave.reading.reader import Reader
from tourweave.reading.rows.age_columns import ages_on
from tourweave.reading.rows.bookings import counts_and_youngest, with_parts
from tourweave.reading.rows.cancellations import is_flagged
from tourweave.reading.spelling import trimmed, word_key
from tourweave.reading.tables.layout import find_table
from tourweave.reading.tables.table import CANCELLATION
from tourweave.reading.tourists import Fields, assembled, lists, with_undated
from tourweave.reading.values.ages import parse_age, parse_birth
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.references import Names
from tourweave.reading.values.statuses import says_cancelled
from tourweave.reading.vocabulary import Role


def read_tourists(
    parsers: PlainParsers, languages: Languages, exchange: Exchange, routes: Names
) -> list[Tourist]:
    table, columns = parsers.table, parsers.columns
    unmap_party_sizes(columns)
    own = {word_key(word) for word in parsers.settings.cancelled}
    ended = zip(
        table.parse(columns["status"], lambda c: says_cancelled(c) or word_key(c) in own),
        table.parse(columns["cancelled"], is_flagged),
        strict=True,
    )
    table.leave_out([index for index, each in enumerate(ended) if any(each)], CANCELLATION)
    dates = with_undated(parsers, parsers.dates())
    totals = table.parse(
        columns["count"], partial(parse_head_count, numbers=parsers.numbers("count"))
    )
    counts, youngest = counts_and_youngest(with_parts(parsers, totals))
    age = partial(parse_age, numbers=parsers.numbers("age"), order=parsers.date_order("age"))
    birth = partial(parse_birth, order=parsers.date_order("birth_date"))
    born = table.parse(columns["birth_date"], birth)
    fields: Fields = {
        "date": dates,
        "count": counts,
        "youngest": youngest,
        "age": ages_on(parsers, dates, table.parse(columns["age"], age), born),
        "party": table.parse(columns["party"], lambda cell: str(trimmed(cell))),
        "choices": _choices(columns, routes),
        "pin": table.parse(columns["pin"], routes.one),
        "exclude": lists(table, [table.parse(columns["exclude"], routes.many)]),
    }
    return assembled(parsers, fields, languages, exchange)


def _choices(columns: Columns, routes: Names) -> list[tuple[str, ...]]:
    table, chosen = columns.table, columns.of.get("choices", [])
    labels = [routes.find(bracketed(table.headers[c]) or table.headers[c]) for c in chosen]
    if not any(labels):
        return lists(table, [table.parse(column, routes.many) for column in chosen])
    choices = []
    for ranks in zip(*(table.parse(column, rank_in_cell) for column in chosen), strict=True):
        ranked = [
            (rank, route) for rank, route in zip(ranks, labels, strict=True) if rank and route
        ]
        choices.append(tuple(route for _, route in sorted(ranked, key=lambda pair: pair[0])))
    return choices


class FirstReader(Reader):
    def languages_in(self, columns: Columns) -> Languages:
        return self.plain_languages

    def sheets_in(self, source: Source, role: Role, score: HeaderScore) -> list[Sheet]:
        return bare_sheets(source, role, score, self.settings.encoding)

    def columns_in(self, sheets: list[Sheet], role: Role) -> Columns:
        table = find_table(sheets[0], role, self.keys[role], self.findings)
        return match_columns(table, self.named[role], self.names and self.names.as_typed)

    def parsers_for(self, columns: Columns) -> PlainParsers:
        return PlainParsers(columns, self.settings)

    def tourists_in(self, columns: Columns) -> list[Tourist]:
        if self.names is None:
            return []
        parsers = self.parsers_for(columns)
        return read_tourists(parsers, self.plain_languages, self.exchange, self.names.as_typed)
