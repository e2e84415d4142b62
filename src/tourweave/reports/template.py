"""A workbook for an operator to fill in."""

import os
from pathlib import Path

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError
from tourweave.reports.output import check_outputs, save
from tourweave.reports.sheet_data import Cell
from tourweave.reports.sheets import Book

# The reader matches the names of these sheets and their headers, so those are not translated.
_HELP = {
    "Tourists": {
        "name": tr("Who they are. One row is one person, unless count says more."),
        "id": tr("Your own code for the row. Fill it in for all rows, or delete the column."),
        "age": tr("In years. A band (25-44), Adult or Child, or a birth date will do too."),
        "budget": tr("What one person expects to spend."),
        "hours": tr("How long they want to be out."),
        "party": tr("Rows with the same value travel in one group."),
        "count": tr("How many people the row stands for. Blank is 1."),
        "languages": tr("Languages they can follow, with ; between. Blank is any."),
        "choices": tr("Routes, best first, with ; between."),
        "pin": tr("The one route they must take."),
        "exclude": tr("Routes they must not take."),
        "apart": tr("Ids or names of people they must not share a group with."),
        "start": tr("The start time that they booked, such as 09:30."),
        "earliest": tr("Their tour starts no earlier than this."),
        "latest": tr("Their tour ends no later than this."),
        "date": tr("Their tour's date, such as 2027-06-30. Leave all blank to plan one day."),
        "notes": tr("Any other column, such as phone or diet, goes on the manifests as typed."),
    },
    "Routes": {
        "route": tr("Its name. Required."),
        "max_groups": tr("The most groups that it can run. Required."),
        "max_size": tr("The most people in a group. Required."),
        "min_size": tr("The fewest people for which a group runs. Blank is 1."),
        "price": tr("For one person."),
        "hours": tr("How long it takes."),
        "seats": tr("The most people over all its groups, as on a boat."),
        "min_age": tr("The youngest age allowed."),
        "max_age": tr("The oldest age allowed."),
        "languages": tr("Languages it is offered in. Each group has one."),
        "group_penalty": tr(
            "Points lost for each group run, to save guides. A person scores up to 100."
        ),
        "starts": tr("Its start times, with ; between. max_groups and seats hold for each."),
        "turnaround": tr("Minutes after the end until its guide and its needs are free again."),
        "needs": tr("What each group takes, from the Resources sheet, with ; between."),
        "date": tr("The date that this row is for. Blank is every date."),
    },
    "Guides": {
        "guide": tr("Their name. With this sheet filled in, each group needs a guide."),
        "languages": tr("Languages they guide in. Blank is any."),
        "routes": tr("Routes they can lead, with ; between. Blank is all."),
        "earliest": tr("When their shift begins. Blank is any time."),
        "latest": tr("When their shift ends. Blank is any time."),
        "max_tours": tr("The most groups that they lead in a day. Blank is no limit."),
        "date": tr("The date on which they work. Blank is every date."),
    },
    "Resources": {
        "resource": tr("A kind of vehicle or equipment, or a site."),
        "capacity": tr("How many groups or people it serves at once."),
        "per": tr("group or person. Blank is person."),
        "date": tr("The date that this row is for. Blank is every date."),
    },
    "Stops": {
        "route": tr("The route that stops here."),
        "site": tr("Where. To give it a cap, list it under Resources too."),
        "after": tr("Minutes from the start until the group arrives."),
        "minutes": tr("How long it stays."),
    },
}
_EXAMPLES = {  # not a message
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
}
_STEPS = (
    tr("1. Replace the example rows on the Tourists and Routes sheets with your own."),
    tr("2. Leave a cell blank if you do not know it. The other sheets may stay empty."),
    tr(
        "3. Drop this file on the page that tourweave serve opens, "
        "or run: tourweave plan FILE --out plan.xlsx"
    ),
)


def write_template(path: str | os.PathLike[str]) -> None:
    """Write a workbook to fill in, with example rows and help, to a path that ends in .xlsx.

    Raises:
        InputError: If the file cannot be written, or exists, since it may have been filled in.
    """
    check_outputs([Path(path)], [], (".xlsx",))
    if Path(path).exists():
        raise InputError(
            msg("output.exists", "{path} already exists. Choose another name.", path=path)
        )
    save(Path(path), blank_workbook())


def blank_workbook() -> bytes:
    """The content of the file that `write_template` writes."""
    book = Book()
    for name, columns in _HELP.items():
        sheet, examples = book.sheet(name), _EXAMPLES.get(name, ())
        sheet.table(list(columns), (map(_typed, row.split("|")) for row in examples))
        for column, (header, advice) in enumerate(columns.items()):
            sheet.tip(column, header, advice)
        if not examples:
            sheet.sheet.set_column(0, len(columns) - 1, 24)
    guide = book.sheet(tr("Help"))
    guide.line(tr("How to fill this in"), "title")
    for step in _STEPS:
        guide.line(step)
    for name, columns in _HELP.items():
        guide.next_row += 1
        guide.row((tr("Columns of {sheet}", sheet=name), tr("What goes in it")), "header")
        for entry in columns.items():
            guide.row(entry)
    guide.sheet.set_column(0, 0, 24)
    guide.sheet.set_column(1, 1, 84)
    return book.close()


def _typed(text: str) -> Cell:
    return float(text) if text.replace(".", "").isdigit() else text
