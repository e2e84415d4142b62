"""A workbook for an operator to fill in."""

import os
from pathlib import Path

from tourweave.model.errors import InputError
from tourweave.reports.output import check_outputs, save
from tourweave.reports.sheet_data import Cell
from tourweave.reports.sheets import Book

_HELP = {
    "Tourists": {
        "name": "Who they are. One row is one person, unless count says more.",
        "id": "Your own code for the row. Fill it in for all rows, or delete the column.",
        "age": "In years. A band (25-44), Adult or Child, or a birth date will do too.",
        "budget": "What one person expects to spend.",
        "hours": "How long they want to be out.",
        "party": "Rows with the same value travel in one group.",
        "count": "How many people the row stands for. Blank is 1.",
        "languages": "Languages they can follow, with ; between. Blank is any.",
        "choices": "Routes, best first, with ; between.",
        "pin": "The one route they must take.",
        "exclude": "Routes they must not take.",
        "apart": "Ids or names of people they must not share a group with.",
        "start": "The start time that they booked, such as 09:30.",
        "earliest": "Their tour starts no earlier than this.",
        "latest": "Their tour ends no later than this.",
        "date": "Their tour's date, such as 2027-06-30. Leave all blank to plan one day.",
        "notes": "Any other column, such as phone or diet, goes on the manifests as typed.",
    },
    "Routes": {
        "route": "Its name. Required.",
        "max_groups": "The most groups that it can run. Required.",
        "max_size": "The most people in a group. Required.",
        "min_size": "The fewest people for which a group runs. Blank is 1.",
        "price": "For one person.",
        "hours": "How long it takes.",
        "seats": "The most people over all its groups, as on a boat.",
        "min_age": "The youngest age allowed.",
        "max_age": "The oldest age allowed.",
        "languages": "Languages it is offered in. Each group has one.",
        "group_penalty": "Points lost for each group run, to save guides. "
        "A person scores up to 100.",
        "starts": "Its start times, with ; between. max_groups and seats hold for each.",
        "turnaround": "Minutes after the end until its guide and its needs are free again.",
        "needs": "What each group takes, from the Resources sheet, with ; between.",
        "date": "The date that this row is for. Blank is every date.",
    },
    "Guides": {
        "guide": "Their name. With this sheet filled in, each group needs a guide.",
        "languages": "Languages they guide in. Blank is any.",
        "routes": "Routes they can lead, with ; between. Blank is all.",
        "earliest": "When their shift begins. Blank is any time.",
        "latest": "When their shift ends. Blank is any time.",
        "max_tours": "The most groups that they lead in a day. Blank is no limit.",
        "date": "The date on which they work. Blank is every date.",
    },
    "Resources": {
        "resource": "A kind of vehicle or equipment, or a site.",
        "capacity": "How many groups or people it serves at once.",
        "per": "group or person. Blank is person.",
        "date": "The date that this row is for. Blank is every date.",
    },
    "Stops": {
        "route": "The route that stops here.",
        "site": "Where. To give it a cap, list it under Resources too.",
        "after": "Minutes from the start until the group arrives.",
        "minutes": "How long it stays.",
    },
}
_EXAMPLES: dict[str, tuple[str, ...]] = {
    "Tourists": (
        "Example Ana|T1|34|60|3|B100||English|Old Town Walk; Coast by Bike||||||||vegetarian",
        "Example Ben|T2|36|60|3|B100||English|Old Town Walk||Coast by Bike||||||",
        "Example Chloé|T3|61|90|6|||French; English|Coast by Bike||||||||",
        "Example Dev|T4|28|35|2|||English||||T3|||||",
        "Example family Wu|T5|42|50|3||3|||Old Town Walk|||||||pushchair",
    ),
    "Routes": (
        "Old Town Walk|2|8|2|30|2.5||||English; French||09:30; 14:00|30||",
        "Coast by Bike|1|6||75|6||12||English|||||",
    ),
    "Guides": (),
    "Resources": (),
    "Stops": (),
}
_STEPS = (
    "1. Replace the example rows on the Tourists and Routes sheets with your own.",
    "2. Leave a cell blank if you do not know it. The other sheets may stay empty.",
    "3. Drop this file on the page that tourweave serve opens, "
    "or run: tourweave plan FILE --out plan.xlsx",
)


def write_template(path: str | os.PathLike[str]) -> None:
    """Write the workbook, but never over a file, which may be one that has been filled in."""
    check_outputs([Path(path)], [], (".xlsx",))
    if Path(path).exists():
        raise InputError(f"{path} already exists. Choose another name.")
    save(Path(path), blank_workbook())


def blank_workbook() -> bytes:
    book = Book()
    for name, columns in _HELP.items():
        sheet = book.sheet(name)
        sheet.table(list(columns), (map(_typed, row.split("|")) for row in _EXAMPLES[name]))
        for column, (header, advice) in enumerate(columns.items()):
            tip = {"validate": "any", "input_title": header, "input_message": advice}
            sheet.sheet.data_validation(0, column, 0, column, tip)
        if not _EXAMPLES[name]:
            sheet.sheet.set_column(0, len(columns) - 1, 24)
    guide = book.sheet("Help")
    guide.line("How to fill this in", "title")
    for step in _STEPS:
        guide.line(step)
    for name, columns in _HELP.items():
        guide.next_row += 1
        guide.row((f"Columns of {name}", "What goes in it"), "header")
        for entry in columns.items():
            guide.row(entry)
    guide.sheet.set_column(0, 0, 24)
    guide.sheet.set_column(1, 1, 84)
    return book.close()


def _typed(text: str) -> Cell:
    return float(text) if text.replace(".", "").isdigit() else text
