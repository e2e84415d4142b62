"""Columns that tie rows together, or keep them apart."""

import re
from functools import cache
from itertools import groupby

from tourweave.messages.message import msg
from tourweave.reading.columns.cues import denies
from tourweave.reading.columns.evidence import Evidence, is_email
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.inquiry import Inquiry
from tourweave.reading.rows.identities import full_names
from tourweave.reading.spelling import unaccented
from tourweave.reading.values.basics import pieces
from tourweave.reading.values.days import is_dated
from tourweave.reading.values.standings import affirms, stands

DO_THESE_TRAVEL_TOGETHER = msg("doubt.party", "Do rows with the same value here travel together?")
_LARGEST_PARTY = 12  # If more rows share a value on average, it is a hotel, a class or a product.
_MOST_SEARCHED = 20_000  # Lists on which people name each other are short.
_NOT_A_PARTY = (
    *("ordinary", "contact", "status", "payment", "price", "notes", "third-party", "guide"),
    *("day", "start", "language", "number", "people", "age", "tour", "wish"),
)


def find_party(inquiry: Inquiry) -> None:
    """A reference that no two rows share ties nobody, and stays a carried column."""
    ranked = sorted(inquiry.unsettled(), key=lambda each: not each.hints("booking"))
    for each in ranked:
        if not inquiry.lacks("party"):
            return
        if each.column in inquiry.table.added:
            continue
        is_announced = each.hints("booking") and (each.hints("reference") or len(each.cues) == 1)
        is_announced |= each.holds(lambda cell: re.fullmatch(r"#\d{3,}", cell))
        if is_announced and each.hints("contact", "status", "payment", "price", "day"):
            continue
        if not is_announced and each.hints(*_NOT_A_PARTY):
            continue
        is_sparse = each.filled < 1 and bool(each.table.rows[0][each.column])
        is_sparse &= is_announced or (inquiry.is_foreign and not each.cues)
        if (each.variety == 1 and not is_sparse) or not each.holds(_could_be_reference):
            continue
        is_code = each.holds(lambda cell: bool(re.search(r"\d", cell)) and len(cell) > 1)
        is_small = each.variety * _LARGEST_PARTY >= 1
        if is_announced and is_small and (is_code or each.hints("reference")):
            inquiry.take(each, "party")
        elif each.hints("household", "buyer") and is_small and not each.hints("family"):
            inquiry.decide(each, DO_THESE_TRAVEL_TOGETHER, "party")
        elif each.hints("group") and each.variety * _LARGEST_PARTY >= 2:
            inquiry.decide(each, DO_THESE_TRAVEL_TOGETHER, NONE, "party")
        elif (
            each.cues <= {"reference"}
            and is_small
            and _is_in_runs(each)
            and (each.holds(_is_long_code) or (is_code and inquiry.is_foreign and not each.wholes))
        ):
            inquiry.decide(each, DO_THESE_TRAVEL_TOGETHER, "party")


def _could_be_reference(cell: str) -> bool:
    is_other = affirms(cell) is not None and not cell.strip().isdigit()
    return not (is_other or stands(cell) is not None or is_email(cell) or is_dated(cell))


def _is_long_code(cell: str) -> bool:
    is_code = re.fullmatch(r"#?[A-Za-z0-9][A-Za-z0-9/_-]{3,39}", cell.strip())
    return bool(is_code and (re.search(r"\d", cell) or cell.isupper()))


def _is_in_runs(each: Evidence) -> bool:
    """An export lists a booking's rows one after the other."""
    runs = sum(1 for cell, _ in groupby(each.table.column(each.column)) if cell)
    return len(each.times) > 1 and runs <= 1.1 * len(each.times)


def find_with_and_apart(inquiry: Inquiry) -> None:
    columns, table = inquiry.columns, inquiry.table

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

    for each in inquiry.unsettled():
        is_cued = each.hints("friend", "not", "beside")
        is_varied = each.variety > 0.3 and not each.wholes
        is_unknown = is_varied and not each.hints(*_NOT_A_PARTY, "buyer", "booking")
        if each.hints("third-party", "notes") or not (is_cued or is_unknown):
            continue
        if each.hints("friend") and each.wholes and inquiry.has("id"):
            share = each.share(set(table.texts(columns["id"])).__contains__)
        elif is_cued or len(table.rows) <= _MOST_SEARCHED:
            share = each.share(names_someone)
        else:
            continue
        cells = table.texts(each.column)[:_MOST_SEARCHED]
        if share < (0.2 if is_cued else 0.6) or any(
            cell and cell == name for cell, name in zip(cells, own(), strict=False) if not is_cued
        ):
            continue
        question = msg("doubt.others", "These name other tourists. What should be done about them?")
        if denies(each.header):
            inquiry.take(each, "apart")
        elif each.hints("ordinary"):  # "Room with"
            inquiry.decide(each, question, NONE, "with")
        else:
            inquiry.decide(each, question, "with", "apart", is_sure=is_cued)
