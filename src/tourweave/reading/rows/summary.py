"""The note that sums up a table of tourists: what its rows were, and how many people that is."""

from collections.abc import Callable, Sequence

from tourweave.messages.message import msg, tr, trn
from tourweave.messages.phrases import counted, joined
from tourweave.model.roster import Date
from tourweave.reading.tables.table import CANCELLATION, NOT_A_PERSON, REPEAT, SET_ASIDE, Table

_LABELS: dict[str, Callable[[int], str]] = {
    "booking": lambda n: trn("{n:,} booking", "{n:,} bookings", n),
    "part": lambda n: trn(
        "{n:,} more row of those bookings", "{n:,} more rows of those bookings", n
    ),
    REPEAT: lambda n: trn("{n:,} repeat", "{n:,} repeats", n),
    CANCELLATION: lambda n: trn("{n:,} cancellation", "{n:,} cancellations", n),
    SET_ASIDE: lambda n: tr("{n:,} set aside", n=n),
    NOT_A_PERSON: lambda n: tr("{n:,} not a person", n=n),
}


def row_summary(
    table: Table, parties: Sequence[str | None], dates: Sequence[Date], people: int
) -> str:
    bookings = parties.count(None) + len(
        {key for key in zip(parties, dates, strict=True) if key[0]}
    )
    rows = {"booking": bookings, "part": len(table.rows) - bookings, **table.left_out}
    kinds = joined((label(n) for kind, label in _LABELS.items() if (n := rows.get(kind))), tr(", "))
    totals = {"rows": counted(sum(rows.values()), "row"), "people": counted(people, "person")}
    return msg("rows.summary", "{rows}: {kinds}. That makes {people}.", kinds=kinds, **totals)
