"""Rows and cells that were struck through, hidden, or filled with ditto marks."""

import re

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.columns import Columns
from tourweave.reading.tables.table import Table
from tourweave.reading.values.statuses import CANCELLING

_NAMING = ("id", "name", "first_name", "last_name", "route", "guide")
_COLOUR = re.compile(r"(?i)\b(?:red|gr[ae]y|yellow|highlighted|rot|rouge|rojo)\b|[红紅灰黄]色")
_SIGNS = {'"', "''", "〃", "″", "”", "“", "„", '-"-', "-//-", "^", "↑", "同上", "上同", "상동"}
_WORDS = (  # not a message
    ("ditto", "ditto.", "dito", "dto.", "idem", "ídem", "s.o.", "as above", "same as above")
)
_DITTOS = _SIGNS | {case(word) for word in _WORDS for case in (str, str.capitalize, str.upper)}


def fill_dittos(table: Table) -> None:
    for column in range(len(table.headers)):
        cells = table.column(column)
        for index, cell in enumerate(() if _DITTOS.isdisjoint(cells) else cells):
            if index and cell in _DITTOS:
                table.put(index, column, table.rows[index - 1][column])


def struck_rows(columns: Columns) -> list[int]:
    """The struck-through rows to leave out. Struck cells in the other rows are emptied."""
    table = columns.table
    naming = set(columns.all(*_NAMING))
    rows, cells = [], []
    for index, row in enumerate(table.rows if _has_formatting(table) else ()):
        sheet = table.sheet_of(index)
        place = table.numbers[index] - sheet.first_row
        filled = [c for c, cell in enumerate(row) if cell.strip() and c not in table.added]
        struck = [column for column in filled if (place, column) in sheet.struck]
        if naming.intersection(struck) or 2 * len(struck) > len(filled):
            rows.append(index)
        else:
            cells += [(index, column) for column in struck]
    if cells:
        question = msg("doubt.struck-cells", "Some cells are struck through. Do they still count?")
        options = {"empty": tr("No: take them as empty"), "keep": tr("Yes")}
        answer = table.ask("struck-cells", question, (_cell(table, *at) for at in cells), options)
        for index, column in cells if answer == "empty" else ():
            table.put(index, column, "")
    question = msg("doubt.struck-rows", "Some rows are struck through. Do they still count?")
    if not rows or _are_kept(table, "struck-rows", question, rows, "leave-out"):
        return []
    table.note(msg("rows.struck", "left out {rows}, as struck.", rows=table.rows_named(rows)))
    return rows


def _cell(table: Table, index: int, column: int) -> str:
    sheet, row = table.sheet_of(index), table.numbers[index]
    about = {"row": row, "header": table.headers[column], "value": table.shown(index, column)}
    cell = tr('row {row}, column "{header}": {value}', **about)
    return (
        cell if sheet is table.sheet else tr('sheet "{name}", {cell}', name=sheet.name, cell=cell)
    )


def hidden_rows(table: Table) -> list[int]:
    """The hidden rows to leave out. By default they count, since a filter is easily left on."""
    rows = [
        index
        for index, number in enumerate(table.numbers if _has_formatting(table) else ())
        if number - table.sheet_of(index).first_row in table.sheet_of(index).hidden
    ]
    question = msg("doubt.hidden-rows", "Some rows are hidden or filtered out. Do they count?")
    if not rows or _are_kept(table, "hidden-rows", question, rows, "keep"):
        return []
    table.note(msg("rows.hidden", "left out {rows}, as hidden.", rows=table.rows_named(rows)))
    return rows


def _has_formatting(table: Table) -> bool:
    return bool(table.added or table.sheet.struck or table.sheet.hidden)


def _are_kept(table: Table, id: str, question: str, rows: list[int], likeliest: str) -> bool:
    options = {"leave-out": tr("No: leave them out"), "keep": tr("Yes: plan them too")}
    return table.ask(id, question, table.quoted(rows), options, likeliest=likeliest) == "keep"


def ask_about_unread_marks(table: Table) -> None:
    rows = table.sheet.rows
    legends = (c for row in (*rows[:10], *rows[-10:]) for c in row if _COLOUR.search(c[:200]))
    if signs := list(filter(CANCELLING.within, (*legends, *table.sheet.comments))):
        question = msg(
            "doubt.colours",
            "Colours and comments are not read, so rows that they cancel are planned too. Strike "
            "those rows through, or give them a status.",
        )
        table.ask("colours-and-comments", question, signs, {"ignore": tr("Plan every row")})
