"""The guides' table."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.roster import Date, Guide
from tourweave.reading.classifiers.time_windows import is_off
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import Columns
from tourweave.reading.rows.cancellations import unavailable_rows
from tourweave.reading.rows.identities import full_names
from tourweave.reading.rows.marked import hidden_rows, struck_rows
from tourweave.reading.spelling import folded
from tourweave.reading.tables.table import SET_ASIDE, records
from tourweave.reading.time_windows import time_windows
from tourweave.reading.values.languages import Languages
from tourweave.reading.values.references import Names


def read_guides(parsers: PlainParsers, languages: Languages, routes: Names | None) -> list[Guide]:
    table, columns = parsers.table, parsers.columns
    naming = [c for name in ("guide", "first_name", "last_name") for c in columns.all(name)[:1]]
    if not naming:
        table.findings.problems.append(columns.missing("guide"))
        return []
    if table.features.route_remarks:
        away = {*struck_rows(columns), *hidden_rows(table), *unavailable_rows(columns)}
        away |= _off_shift(columns)
        table.leave_out(away, SET_ASIDE)

    spoken = table.parse(columns["languages"], partial(languages.parse, offered=True))
    led = table.parse(columns["routes"], routes.many if routes else lambda cell: ())
    fields: dict[str, Sequence[Any]] = {
        "name": full_names(columns, "guide"),
        "languages": [each or () for each in spoken],
        "routes": [each or () for each in led],
        "date": (dates := parsers.dates()),
        **time_windows(parsers, dates),
        "max_tours": parsers.limits("max_tours"),
        "extra": columns.carried_cells(),
    }
    guides = records(Guide, fields)
    first: dict[tuple[str, Date], int] = {}
    for index, guide in enumerate(guides):
        original = first.setdefault((folded(guide.name), guide.date), index)
        if not guide.name:
            table.problem(index, naming[0], msg("guide.nameless", "needs the guide's name."))
        elif not table.has_fault(columns["date"]):
            table.problem_if_repeated(index, naming[0], original)
    return guides


def _off_shift(columns: Columns) -> set[int]:
    table, column = columns.table, columns["window"]
    shifts = table.texts(column)
    off = [row for row, cell in enumerate(shifts) if is_off(cell)]
    if dashes := [row for row, cell in enumerate(shifts) if cell in ("-", "–", "—", "/")]:
        options = {"all-day": tr("They can work all day"), "off": tr("They are off")}
        question = msg("doubt.dashes", "What does a dash for a shift mean?")
        if table.ask("dashes", question, table.quoted(dashes), options, column=column) == "off":
            off += dashes
    if off:
        names = full_names(columns, "guide")
        who = listed((names[row] for row in off), most=12)
        table.note(msg("guides.off-duty", "left out as off duty: {names}.", names=who))
    return set(off)
