"""Rows that are the same person again, as when a form is sent twice."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from tourweave.messages.message import msg, tr
from tourweave.model.linkage.identifiers import is_email
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.rows.identities import full_names
from tourweave.reading.spelling import unaccented
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.dates import parse_moment

_OPTIONS = {
    "latest": tr("The same person: keep the latest row"),
    "first": tr("The same person: keep the first row"),
    "all": tr("Different people: keep every row"),
}
_QUESTIONS = {
    "repeats": msg(
        "doubt.repeats", "Some people are listed more than once. Did they sign up twice?"
    ),
    "namesakes": msg("doubt.namesakes", "Some rows have the same name. Are they the same person?"),
}
# Rows that differ in any of these are different bookings, whoever made them.
_DISTINCTIONS = ("date", "start", "pin", "party", "age", "birth_date", "identity")


def repeated_rows(parsers: PlainParsers, cancelled: Collection[int]) -> list[int]:
    """The repeated rows to leave out. A booking that was cancelled and made again is not one."""
    table, columns = parsers.table, parsers.columns
    contact = _contact(table, list(columns.free.values()))
    names = full_names(columns, "name")
    if contact is None and (columns["id"] is not None or not any(names)):
        return []
    contacts = table.texts(contact)
    who = list(map(unaccented, names if any(names) else contacts))
    times = Counter(who)
    if len(times) == len(who):
        return []
    apart = columns.all(*_DISTINCTIONS)
    alike: dict[tuple[str, ...], list[int]] = {}
    for index, (key, row) in enumerate(zip(who, table.rows, strict=True)):
        if key and times[key] > 1:
            details = key, contacts[index].casefold(), *(row[column] for column in apart)
            alike.setdefault(details, []).append(index)
    groups = [rows for rows in alike.values() if any(index not in cancelled for index in rows[:-1])]
    is_form = columns["booked"] is not None and columns["pin"] is None
    is_by_ticket = not columns.all("count", *HEAD_COUNTS)
    party = columns["party"]
    others = (ColumnProfile(table, c) for c in (*columns.free.values(), *columns.all("id")))
    marks = [each.column for each in others if groups and _tells_apart(each)]
    kinds: dict[str, list[list[int]]] = {"repeats": [], "namesakes": []}
    for rows in groups:
        first = table.rows[rows[0]]
        is_same = all(table.rows[index] == first for index in rows)
        is_plain = bool(names[rows[0]] and contacts[rows[0]]) and not _differ(table, rows, marks)
        is_plain &= not re.fullmatch("[A-Z?]{1,3}", names[rows[0]])  # "TBA" is no name.
        may_repeat = "repeats" if is_plain or not table.features.harmless_defaults else "namesakes"
        if party is not None and first[party].strip():
            # An order lists its buyer's name on each of its tickets.
            statuses = {tuple(table.rows[i][c] for c in columns.all("status")) for i in rows}
            if is_same or (len(statuses) > 1 and not is_by_ticket):
                kinds["namesakes" if is_by_ticket else may_repeat].append(rows)
        elif contacts[rows[0]] or is_form or (is_same and " " in names[rows[0]].strip()):
            kinds[may_repeat].append(rows)
        else:
            kinds["namesakes"].append(rows)
    return [index for kind, found in kinds.items() for index in _ask(parsers, kind, found)]


def _tells_apart(each: ColumnProfile) -> bool:
    """Whether a difference here means two people. One in a timestamp or a remark does not."""
    return not (
        each.has_tag("notes", "recorded", "contact") or each.is_timestamp or each.is_numbering
    )


def _differ(table: Table, rows: list[int], columns: list[int]) -> bool:
    return any(len({unaccented(table.rows[i][c]) for i in rows} - {""}) > 1 for c in columns)


def _contact(table: Table, free: Sequence[int]) -> int | None:
    """The column of the tourists' own e-mail addresses, or else of their telephone numbers."""
    own = [column for column in free if "third-party" not in tags_in(table.headers[column])]
    for column in own:
        cells = [row[column] for row in table.rows[:50] if row[column].strip()]
        if cells and sum(map(is_email, cells)) > len(cells) / 2:
            return column
    phones = (c for c in own if "contact" in tags_in(table.headers[c]))
    return next((c for c in phones if any(row[c][-1:].isdigit() for row in table.rows[:50])), None)


def _ask(parsers: PlainParsers, kind: str, groups: list[list[int]]) -> list[int]:
    table = parsers.table
    if not groups:
        return []
    names = full_names(parsers.columns, "name")
    samples = (_sample(table, names[rows[0]], rows) for rows in groups)
    likeliest = "latest" if kind == "repeats" else "all"
    answer = table.ask(kind, _QUESTIONS[kind], samples, _OPTIONS, likeliest=likeliest)
    if answer == "all":
        return []
    order = parsers.date_order("booked")
    in_time = [_in_order_of_time(parsers, rows, order) for rows in groups]
    return [index for rows in in_time for index in (rows[:-1] if answer == "latest" else rows[1:])]


def _sample(table: Table, name: str, rows: list[int]) -> str:
    """The name and its rows, with their first difference, preferring one that is not a time."""
    pairs = zip(table.rows[rows[0]], table.rows[rows[-1]], strict=True)
    changes = [(old, new) for old, new in pairs if old != new]
    about = {"who": name or tr("The same address"), "rows": table.rows_named(rows)}
    if not changes:
        return tr("{who}: {rows}", **about)
    old, new = next((c for c in changes if not re.match(r"\d+\W\d", c[0])), changes[0])
    blank = tr("blank")
    return tr("{who}: {rows} ({old} → {new})", **about, old=old or blank, new=new or blank)


def _in_order_of_time(parsers: PlainParsers, rows: list[int], order: str | None) -> list[int]:
    """The rows in order of booking time, or in the table's order if the times are unusable."""
    if (column := parsers.columns["booked"]) is None:
        return rows
    try:
        return sorted(
            rows, key=lambda index: parse_moment(parsers.table.rows[index][column], order)
        )
    except BadValueError:
        return rows
