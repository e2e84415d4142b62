"""The account of a table of tourists: what each row was, and how many people that makes."""

from collections.abc import Sequence

from tourweave.messages.phrases import counted
from tourweave.model.roster import Date
from tourweave.reading.tables.table import CANCELLATION, NOT_A_PERSON, REPEAT, SET_ASIDE, Table


def account(table: Table, parties: Sequence[str | None], dates: Sequence[Date], people: int) -> str:
    bookings = parties.count(None) + len(
        {key for key in zip(parties, dates, strict=True) if key[0]}
    )
    parts, left_out = len(table.rows) - bookings, table.left_out
    kinds = {
        counted(bookings, "booking"): bookings,
        f"{counted(parts, 'more row')} of those bookings": parts,
        counted(left_out[REPEAT], "repeat"): left_out[REPEAT],
        counted(left_out[CANCELLATION], "cancellation"): left_out[CANCELLATION],
        f"{left_out[SET_ASIDE]:,} set aside": left_out[SET_ASIDE],
        f"{left_out[NOT_A_PERSON]:,} not a person": left_out[NOT_A_PERSON],
    }
    told = ", ".join(text for text, rows in kinds.items() if rows)
    return f"{counted(sum(kinds.values()), 'row')}: {told}. That makes {counted(people, 'person')}."
