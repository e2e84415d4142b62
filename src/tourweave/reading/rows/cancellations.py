"""Which rows are cancelled, by a status, a yes or no, or a remark."""

import re
from collections.abc import Collection

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import counted
from tourweave.model.errors import InputProblem
from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.findings import listed_as, slug
from tourweave.reading.spelling import word_key
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.statuses import (
    CANCELLING,
    WAITING,
    as_yes_or_no,
    is_active,
    is_available,
    says_cancelled,
    says_stopped,
)

_MOST_STATUSES_ASKED = 6
_LONGEST_REMARK = 20  # words
_OPTIONS = {"keep": tr("Yes: plan them"), "leave-out": tr("No: leave them out")}


def cancelled_rows(columns: Columns, own: Collection[str]) -> set[int]:
    """The cancelled rows. `own` are the operator's own words for a cancelled booking."""
    table, own_keys = columns.table, {word_key(word) for word in own}
    verdicts = [
        table.parse(column, _ended(columns, column, own_keys).__contains__)
        for column in columns.all("status")
    ]
    if columns["cancelled"] is not None:
        verdicts.append(table.parse(columns["cancelled"], is_flagged))
    if columns["attending"] is not None:
        verdicts.append(table.parse(columns["attending"], lambda cell: as_yes_or_no(cell) is False))
    indexes = {index for each in verdicts for index, is_over in enumerate(each) if is_over}
    return indexes | _cancelled_in_words(columns, indexes)


def is_flagged(cell: str) -> bool:
    """Parse a cell under "Cancelled", which holds yes or no, or the date of the cancellation."""
    if (standing := is_active(cell)) is not None:
        return not standing
    if (answer := as_yes_or_no(cell)) is not None:
        return answer
    if re.search(r"\d[-/.]\d+[-/.]\d", cell):
        return True
    raise BadValueError(msg("cell.not-yes-or-no", "is not yes or no."))


def _ended(columns: Columns, column: int, own_keys: set[str]) -> set[str]:
    table, each = columns.table, ColumnProfile(columns.table, column)
    times, cells = each.times, table.stated(column)
    is_status = each.says_only(
        "status", "booking", "people", "tour", "attending", "fixed", "recorded"
    )
    are_bookings = bool(columns.all("party", "pin", "count", "adults"))
    is_known = each.holds(lambda cell: is_active(cell) is not None)

    def with_rows(cell: str) -> str:
        return tr('"{status}" ({rows})', status=cell.strip(), rows=counted(times[cell], "row"))

    def is_plain(cell: str) -> bool:
        """Whether this surely cancels the booking, and not a payment or something else."""
        is_other = each.has_tag("status", "payment") and not is_status
        if is_other or (CANCELLING.within(cell) and cell.split()[1:] and not says_cancelled(cell)):
            return False
        if is_status:  # "Rejected" and "expired" cancel only in a list of bookings.
            is_usual = says_cancelled(cell) and word_key(cell) not in ("rejected", "expired")
            return are_bookings or is_usual or CANCELLING.within(cell)
        return CANCELLING.within(cell) and (is_known or says_cancelled(cell))

    over = {cell for cell in cells if is_active(cell) is False}
    is_given = not table.features.harmless_defaults or "status" in columns.named
    is_given |= table.question_id(f"column-{slug(each.header)}") in table.findings.answers
    ended = {
        c for c in cells if (c in over and (is_given or is_plain(c))) or word_key(c) in own_keys
    }
    unknown = [cell for cell in cells if cell not in ended and not is_active(cell)]
    if "payment" in each.tags or column in table.added:
        unknown = [c for c in unknown if c in over or CANCELLING.within(c) or WAITING.within(c)]
    if len(unknown) > _MOST_STATUSES_ASKED:
        remark = msg("status.kept", "kept {statuses}.", statuses=listed_as(with_rows, unknown))
        advice = tr('To leave such rows out, use --cancelled "{status}".', status=unknown[0])
        table.warn(column, InputProblem.of(remark, advice, "cancelled"))
        return ended
    for cell in unknown:
        about = {"status": cell.strip()[:60], "rows": counted(times[cell], "row")}
        answer = table.ask(
            f"status-{slug(cell)}",
            msg("doubt.status", 'Are those marked "{status}" coming ({rows})?', **about),
            table.quoted(index for index, row in enumerate(table.rows) if row[column] == cell),
            _OPTIONS,
            column=column,
            likeliest="leave-out" if WAITING.within(cell) else "keep",
            harmless="keep",
            is_sure=_is_surely_active(each, cell),
        )
        ended |= {cell} if answer == "leave-out" else set()
    return ended


def _is_surely_active(each: ColumnProfile, cell: str) -> bool:
    """Whether an unknown status is surely active: it says yes, or most of the rows have it."""
    is_usual = each.times[cell] > len(each.table.rows) / 2 and each.column not in each.table.added
    is_suspect = CANCELLING.within(cell) or is_active(cell) is False
    is_suspect |= WAITING.within(cell) and each.table.features.harmless_defaults
    return as_yes_or_no(cell) is True or (is_usual and not is_suspect)


def _cancelled_in_words(columns: Columns, already: Collection[int]) -> set[int]:
    """The rows with a remark such as "Cancelled 3 May" in the notes or after the name."""
    table = columns.table
    searched = [c for header, c in columns.free.items() if tags_in(header) <= {"notes"}]
    searched += columns.all("name", "last_name")
    found: set[int] = set()
    for column in searched:
        cells = table.column(column)
        hits = CANCELLING.among(cells)
        # A long remark is about something else, such as the terms of cancelling.
        hits = {
            cell
            for cell in hits
            if is_active(cell) is False and len(cell.split()) <= _LONGEST_REMARK
        }
        if column in columns.fields:  # Stornello is a name.
            hits = {
                c for c in hits if re.search(r"[(\[（]| [-–] ", c) or says_cancelled(c.split()[-1])
            }
        found |= {index for index, cell in enumerate(cells if hits else ()) if cell in hits}
    if not (found := found.difference(already)):
        return found
    question = msg(
        "doubt.cancelled-in-words", "These rows say that they are cancelled. Are they coming?"
    )
    samples = table.quoted(sorted(found))
    answer = table.ask(
        "cancelled-in-words", question, samples, _OPTIONS, likeliest="leave-out", harmless="keep"
    )
    return found if answer == "leave-out" else set()


def unavailable_rows(columns: Columns) -> list[int]:
    """The rows of guides who are away, or of routes that do not run."""
    table, column = columns.table, columns["available"]
    if column is None:
        return []
    header = table.headers[column]
    is_remark = "notes" in tags_in(header)
    answers = table.parse(
        column, lambda c: not says_stopped(c) if is_remark else is_available(c, header)
    )
    if away := [index for index, answer in enumerate(answers) if answer is False]:
        rows = table.rows_named(away)
        table.note(msg("rows.unavailable", "left out {rows}, as not available.", rows=rows))
    return away
