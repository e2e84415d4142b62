"""The party of each row: who travels together."""

import re
from collections import Counter
from collections.abc import Sequence

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import listed
from tourweave.reading.columns.columns import Columns
from tourweave.reading.spelling import folded, trimmed, unaccented
from tourweave.reading.tables.table import Table

# A spreadsheet keeps 15 digits of a number, and shows a long one by its first few.
_ROUNDED = re.compile(r"\d(?:[.,]\d{1,9})?[eE]\+\d\d|\d{15}0{2,}")


def parties_of(
    columns: Columns, pins: Sequence[str | None], starts: Sequence[str | None]
) -> list[str | None]:
    table, column = columns.table, columns["party"]
    if column is None:
        return [None] * len(table.rows)
    parties = table.parse(column, lambda cell: str(trimmed(cell)))
    times = Counter(filter(None, parties))
    meant = _one_spelling(table, column, list(times)) | _rounded(table, column, times)
    if meant:
        parties = [meant.get(party or "", party) for party in parties]
    if table.headers[column] == "party" and columns["start"] is None:
        return parties
    return _by_departure(parties, pins, starts) if any(pins) or any(starts) else parties


def _one_spelling(table: Table, column: int, parties: Sequence[str]) -> dict[str, str | None]:
    if re.fullmatch("[A-Z0-9-]*", "".join(parties)):  # Such codes have one spelling each.
        return {}
    first: dict[str, str] = {}
    twins = {
        party: other
        for party in parties
        if (other := first.setdefault(unaccented(party).replace(" ", ""), party)) != party
    }
    # Labels that look identical are merged unasked. Codes may differ in case alone.
    unseen = {a: b for a, b in twins.items() if folded(a) == folded(b) and _cases(a) == _cases(b)}
    if len(unseen) == len(twins):
        return dict(twins)
    question = msg("doubt.party-spellings", "These are spelt almost alike. Is each pair one party?")
    pairs = (listed((other, party)) for party, other in twins.items() if party not in unseen)
    options = {"same": tr("Yes"), "different": tr("No: they are different parties")}
    answer = table.ask("party-spellings", question, pairs, options, column=column)
    return dict(twins if answer == "same" else unseen)


def _cases(text: str) -> list[bool]:
    return [letter.isupper() for letter in text if letter.isalpha()]


def _rounded(table: Table, column: int, times: Counter[str]) -> dict[str, str | None]:
    rounded = [party for party in times if times[party] > 1 and _ROUNDED.fullmatch(party)]
    if not rounded:
        return {}
    question = msg(
        "doubt.rounded-references",
        "A spreadsheet has rounded these numbers, so strangers may look like one party. It is best "
        "to export the file again. Until then, do equal ones travel together?",
    )
    options = {"alone": tr("No: each row is on its own"), "together": tr("Yes")}
    answer = table.ask("rounded-references", question, rounded, options, column=column)
    return dict.fromkeys(rounded if answer == "alone" else ())


def _by_departure(
    parties: list[str | None], pins: Sequence[str | None], starts: Sequence[str | None]
) -> list[str | None]:
    """One order may hold several departures, and each is a party of its own."""
    split: set[str | None] = set()
    for values in (pins, starts):
        stated = {(party, value) for party, value in zip(parties, values, strict=True) if value}
        kinds = Counter(party for party, _ in stated if party)
        split |= {party for party, number in kinds.items() if number > 1}
    if not split:
        return parties
    return [
        " ".join(filter(None, (party, pin, start))) if party in split else party
        for party, pin, start in zip(parties, pins, starts, strict=True)
    ]
