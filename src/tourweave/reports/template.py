"""A workbook for an operator to fill in."""

import os
from pathlib import Path

from tourweave.model.errors import InputError
from tourweave.reports.output import check_outputs, save
from tourweave.reports.sheets import Book, Cell

_Column = tuple[str, str, tuple[Cell, ...]]  # the header, its help, and the example rows

_ = None
_SHEETS: dict[str, list[_Column]] = {
    "Tourists": [
        ("name", "Who they are. One row is one person, unless count says more.", ("Example Ana", "Example Ben", "Example Chloé", "Example Dev", "Example family Wu")),
        ("id", "Your own code for the row. Fill it in for all rows, or delete the column.", ("T1", "T2", "T3", "T4", "T5")),
        ("age", "In years. A band (25-44), Adult or Child, or a birth date will do too.", (34, 36, 61, 28, 42)),
        ("budget", "What one person expects to spend.", (60, 60, 90, 35, 50)),
        ("hours", "How long they want to be out.", (3, 3, 6, 2, 3)),
        ("party", "Rows with the same value travel in one group.", ("B100", "B100", _, _, _)),
        ("count", "How many people the row stands for. Blank is 1.", (_, _, _, _, 3)),
        ("languages", "Languages they can follow, with ; between. Blank is any.", ("English", "English", "French; English", "English", _)),
        ("choices", "Routes, best first, with ; between.", ("Old Town Walk; Coast by Bike", "Old Town Walk", "Coast by Bike", _, _)),
        ("pin", "The one route they must take.", (_, _, _, _, "Old Town Walk")),
        ("exclude", "Routes they must not take.", (_, "Coast by Bike", _, _, _)),
        ("apart", "Ids or names of people they must not share a group with.", (_, _, _, "T3", _)),
        ("date", "Their tour's date, such as 2027-06-30. Leave all blank to plan one day.", (_,) * 5),
        ("notes", "Any other column, such as phone or diet, goes on the manifests as typed.", ("vegetarian", _, _, _, "pushchair")),
    ],
    "Routes": [
        ("route", "Its name. Required.", ("Old Town Walk", "Coast by Bike")),
        ("max_groups", "The most groups that it can run. Required.", (2, 1)),
        ("max_size", "The most people in a group. Required.", (8, 6)),
        ("min_size", "The fewest people for which a group runs. Blank is 1.", (2, _)),
        ("price", "For one person.", (30, 75)),
        ("hours", "How long it takes.", (2.5, 6)),
        ("seats", "The most people over all its groups, as on a boat.", (_, _)),
        ("min_age", "The youngest age allowed.", (_, 12)),
        ("max_age", "The oldest age allowed.", (_, _)),
        ("languages", "Languages it is offered in. Each group has one.", ("English; French", "English")),
        ("group_penalty", "Points lost for each group run, to save guides. A person scores up to 100.", (_, _)),
        ("date", "The date that this row is for. Blank is every date.", (_, _)),
    ],
    "Guides": [
        ("guide", "Their name. With this sheet filled in, each group needs a guide of its own.", ()),
        ("languages", "Languages they guide in. Blank is any.", ()),
        ("routes", "Routes they can lead, with ; between. Blank is all.", ()),
        ("date", "The date on which they work. Blank is every date.", ()),
    ],
}  # fmt: skip
_STEPS = (
    "1. Replace the example rows on the Tourists and Routes sheets with your own.",
    "2. Leave a cell blank if you do not know it. The Guides sheet may stay empty.",
    "3. Drop this file on the page that tourweave serve opens, or run: tourweave plan FILE --out plan.xlsx",
)


def write_template(path: str | os.PathLike[str]) -> None:
    """Write the workbook, but never over a file, which may be one that has been filled in."""
    check_outputs([Path(path)], [], (".xlsx",))
    if Path(path).exists():
        raise InputError(f"{path} already exists. Choose another name.")
    save(Path(path), blank_workbook())


def blank_workbook() -> bytes:
    book = Book()
    for name, columns in _SHEETS.items():
        sheet = book.sheet(name)
        sheet.table(
            [header for header, _, _ in columns], zip(*(rows for *_, rows in columns), strict=True)
        )
        for column, (header, advice, _) in enumerate(columns):
            tip = {"validate": "any", "input_title": header, "input_message": advice}
            sheet.sheet.data_validation(0, column, 0, column, tip)
        if name == "Guides":
            sheet.sheet.set_column(0, len(columns) - 1, 24)
    guide = book.sheet("Help")
    guide.line("How to fill this in", "title")
    for step in _STEPS:
        guide.line(step)
    for name, columns in _SHEETS.items():
        guide.next_row += 1
        guide.row((f"Columns of {name}", "What goes in it"), "header")
        for header, advice, _ in columns:
            guide.row((header, advice))
    guide.sheet.set_column(0, 0, 24)
    guide.sheet.set_column(1, 1, 84)
    return book.close()
