"""Continuation rows, which belong to a booking whose details are only on its first row."""

from collections.abc import Sequence

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.columns import Columns
from tourweave.reading.files.sheet import Merged
from tourweave.reading.findings import Findings
from tourweave.reading.rows.bookings import stated_size
from tourweave.reading.rows.identities import full_names
from tourweave.reading.values.statuses import is_active

_OF_THE_BOOKING = ("status", "cancelled", "date", "start", "pin")


def carry_down(columns: Columns) -> None:
    """Fill their blank cells from that row, except in columns named exactly as their fields."""
    table, party = columns.table, columns["party"]
    if party is None and (leads := _leads_by_size(columns)):
        party = table.add_column("Booking", leads)
        columns.of["party"] = [party]
    elif party is not None and table.headers[party] != "party":
        _carry_references(columns, party)
    if party is not None:
        _carry_details(columns, party)


def _runs(cells: Sequence[str]) -> list[range]:
    """The row ranges that each consist of a filled cell and the blank ones under it."""
    firsts = [index for index, cell in enumerate(cells) if cell and type(cell) is not Merged]
    return [range(*ends) for ends in zip(firsts, [*firsts[1:], len(cells)], strict=False)]


def _leads_by_size(columns: Columns) -> list[str]:
    """Party labels for a table with no references, in which a count covers the rows under it."""
    table, column = columns.table, columns["count"]
    if column is None or table.headers[column] == "count" or "party" in columns.of:
        return []
    cells = table.column(column)
    is_merged = Merged in set(map(type, cells))
    if not is_merged and "" not in cells:
        return []
    long = [run for run in _runs(cells) if len(run) > 1]
    covered = [r for r in long if is_merged or stated_size(columns, r[0]) == len(r)]
    covered = [run for run in covered if not is_merged or type(cells[run[-1]]) is Merged]
    if not covered or len(covered) < len(long) / 2:
        return []
    answer = table.ask(
        "rows-under-a-count",
        msg("doubt.rows-under-a-count", "Does a number of people include the rows under it?"),
        table.quoted(covered[0]),
        {"included": tr("Yes: they are one booking"), "separate": tr("No: each row is a booking")},
        column=column,
        is_sure=is_merged,
    )
    leads, names = [""] * len(cells), full_names(columns, "name")
    taken = dict[str, int]()
    for run in covered if answer == "included" else ():
        lead = names[run[0]] or "Booking"
        taken[lead] = taken.get(lead, 0) + 1
        leads[run.start : run.stop] = [lead + f" {taken[lead]}" * (taken[lead] > 1)] * len(run)
    return leads if taken else []


def _carry_references(columns: Columns, party: int) -> None:
    table = columns.table
    cells = table.texts(party)
    stated = [cell for cell in cells if cell]
    if len(stated) == len(cells) or len(set(stated)) < len(stated) or not stated:
        return
    long = [run for run in _runs(cells) if len(run) > 1]
    if not long:
        return
    is_counted = all(stated_size(columns, run[0]) == len(run) for run in long)
    is_likely = bool(cells[0]) and (
        is_counted or 3 * len(stated) <= 2 * len(cells) or _share_a_name(columns, long)
    )
    answer = table.ask(
        "blank-references",
        msg(
            "doubt.blank-references", "Do rows with no reference belong to the booking above them?"
        ),
        table.quoted(long[0]),
        {"above": tr("Yes: they travel with it"), "alone": tr("No: each is on their own")},
        column=party,
        likeliest="above" if is_likely else "alone",
        is_sure=is_counted,
    )
    for run in long if answer == "above" else ():
        for index in run[1:]:
            table.put(index, party, cells[run[0]])


def _share_a_name(columns: Columns, runs: Sequence[range]) -> bool:
    names = [
        set(n.split() if n.isascii() or " " in n else n[:1]) for n in full_names(columns, "name")
    ]
    return sum(bool(names[run[0]] & names[run[1]]) for run in runs) >= len(runs) / 2


def _carry_details(columns: Columns, party: int) -> None:
    table = columns.table
    for field in _OF_THE_BOOKING:
        for column in columns.all(field):
            if table.headers[column] == field or "" not in table.column(column):
                continue
            firsts: dict[str, list[str]] = {}
            blank, filled = [], 0
            for index, row in enumerate(table.rows):
                first = firsts.setdefault(row[party], row) if row[party].strip() else row
                if first is not row and first[column].strip():
                    filled += bool(row[column].strip())
                    blank += [] if row[column].strip() else [(index, first[column])]
            if blank and _holds_for_all(columns, column, blank, is_sure=not filled):
                for index, cell in blank:
                    table.put(index, column, cell)


def _is_assumed(findings: Findings) -> bool:
    return not findings.doubts.keys().isdisjoint(("blank-references", "rows-under-a-count"))


def _holds_for_all(
    columns: Columns, column: int, blank: Sequence[tuple[int, str]], *, is_sure: bool
) -> bool:
    """Whether the first row's value holds for its booking. Only a cancellation may not."""
    table, field = columns.table, columns.fields[column]
    ended = [index for index, cell in blank if field == "cancelled" or is_active(cell) is False]
    if field not in ("status", "cancelled") or not ended:
        return True
    answer = table.ask(
        "cancelled-first-row",
        msg(
            "doubt.cancelled-first-row",
            "A booking's first row is cancelled, and its others do not say. Are they cancelled "
            "too?",
        ),
        table.quoted(row for index in ended for row in (index - 1, index)),
        {"all": tr("Yes: the whole booking"), "one": tr("No: only that row")},
        column=column,
        # If it was only assumed that they are one booking, that must not cancel them.
        is_sure=is_sure and len(ended) < len(blank) and not _is_assumed(table.findings),
        harmless="one",
    )
    return answer == "all"
