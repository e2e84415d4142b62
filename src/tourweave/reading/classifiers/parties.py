"""Classifiers for the columns that tie rows together, or keep them apart."""

import re
from functools import cache
from itertools import groupby

from tourweave.messages.message import msg
from tourweave.model.linkage.identifiers import is_email
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import denies
from tourweave.reading.rows.identities import full_names
from tourweave.reading.spelling import unaccented
from tourweave.reading.values.basics import pieces
from tourweave.reading.values.days import is_dated
from tourweave.reading.values.statuses import as_yes_or_no, is_active

DO_THESE_TRAVEL_TOGETHER = msg("doubt.party", "Do rows with the same value here travel together?")
_LARGEST_PARTY = 12  # If more rows share a value on average, it is a hotel, a class or a product.
_MOST_SEARCHED = 20_000  # Lists on which people name each other are short.
_NOT_A_PARTY = (
    *("ordinary", "contact", "status", "payment", "price", "notes", "third-party", "guide"),
    *("day", "start", "language", "number", "people", "age", "tour", "wish"),
)


def find_party(mapper: ColumnMapper) -> None:
    """Find the booking reference. One that no two rows share is only carried along."""
    ranked = sorted(mapper.undecided(), key=lambda each: not each.has_tag("booking"))
    for each in ranked:
        if not mapper.lacks("party"):
            return
        if each.column in mapper.table.added:
            continue
        is_announced = each.has_tag("booking") and (
            each.has_tag("reference") or len(each.tags) == 1
        )
        is_announced |= each.holds(lambda cell: re.fullmatch(r"#\d{3,}", cell))
        if is_announced and each.has_tag("contact", "status", "payment", "price", "day"):
            continue
        if not is_announced and each.has_tag(*_NOT_A_PARTY):
            continue
        is_sparse = each.filled < 1 and bool(each.table.rows[0][each.column])
        is_sparse &= is_announced or (mapper.is_foreign and not each.tags)
        if (each.variety == 1 and not is_sparse) or not each.holds(_could_be_reference):
            continue
        is_code = each.holds(lambda cell: bool(re.search(r"\d", cell)) and len(cell) > 1)
        is_small = each.variety * _LARGEST_PARTY >= 1
        if is_announced and is_small and (is_code or each.has_tag("reference")):
            mapper.assign(each, "party")
        elif each.has_tag("household", "buyer") and is_small and not each.has_tag("family"):
            mapper.decide(each, DO_THESE_TRAVEL_TOGETHER, "party")
        elif each.has_tag("group") and each.variety * _LARGEST_PARTY >= 2:
            mapper.decide(each, DO_THESE_TRAVEL_TOGETHER, NONE, "party")
        elif (
            each.tags <= {"reference"}
            and is_small
            and _is_in_runs(each)
            and (each.holds(_is_long_code) or (is_code and mapper.is_foreign and not each.integers))
        ):
            mapper.decide(each, DO_THESE_TRAVEL_TOGETHER, "party")


def _could_be_reference(cell: str) -> bool:
    is_other = as_yes_or_no(cell) is not None and not cell.strip().isdigit()
    return not (is_other or is_active(cell) is not None or is_email(cell) or is_dated(cell))


def _is_long_code(cell: str) -> bool:
    is_code = re.fullmatch(r"#?[A-Za-z0-9][A-Za-z0-9/_-]{3,39}", cell.strip())
    return bool(is_code and (re.search(r"\d", cell) or cell.isupper()))


def _is_in_runs(each: ColumnProfile) -> bool:
    """Whether equal values stand in adjacent rows, as the rows of a booking do in an export."""
    runs = sum(1 for cell, _ in groupby(each.table.column(each.column)) if cell)
    return len(each.times) > 1 and runs <= 1.1 * len(each.times)


def find_with_and_apart(mapper: ColumnMapper) -> None:
    columns, table = mapper.columns, mapper.table

    @cache
    def own() -> list[str]:
        return full_names(columns, "name")

    @cache
    def listed() -> set[str]:
        ids = [id for id in table.texts(columns["id"]) if not id.isdigit()]
        return set(map(unaccented, (*own(), *ids))) - {""}

    def names_someone(cell: str) -> bool:
        items = (cell, *pieces(cell[:300], r"[;,/&\n、]| and "))
        return any(unaccented(item) in listed() for item in items)

    for each in mapper.undecided():
        is_tagged = each.has_tag("friend", "not", "beside")
        is_varied = each.variety > 0.3 and not each.integers
        is_unknown = is_varied and not each.has_tag(*_NOT_A_PARTY, "buyer", "booking")
        if each.has_tag("third-party", "notes") or not (is_tagged or is_unknown):
            continue
        if each.has_tag("friend") and each.integers and mapper.has("id"):
            share = each.share(set(table.texts(columns["id"])).__contains__)
        elif is_tagged or len(table.rows) <= _MOST_SEARCHED:
            share = each.share(names_someone)
        else:
            continue
        cells = table.texts(each.column)[:_MOST_SEARCHED]
        if share < (0.2 if is_tagged else 0.6) or any(
            cell and cell == name for cell, name in zip(cells, own(), strict=False) if not is_tagged
        ):
            continue
        question = msg("doubt.others", "These name other tourists. What should be done about them?")
        if denies(each.header):
            mapper.assign(each, "apart")
        elif each.has_tag("ordinary"):  # "Room with"
            mapper.decide(each, question, NONE, "with")
        else:
            mapper.decide(each, question, "with", "apart", is_sure=is_tagged)
