"""A workbook's pages for guides: a manifest for each group, and each guide's day."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from tourweave.messages.phrases import day_name, group_name
from tourweave.reports.paper import Column
from tourweave.reports.sheets import MOST_PAGES, PAGE_WIDTH, Book, SheetWriter
from tourweave.reports.timetable import GuideDay
from tourweave.reports.view import DayView, Manifest, View
from tourweave.wording import results as wording

_Page = TypeVar("_Page")

# In characters. What is left of the page goes to the notes, or else to the names.
_WIDTHS = {"name": 21, "phone": 18, "pick-up": 16, "other": 10, "notes": 16}
_TICK = 4
_DAY_WIDTHS = {"Time": 14, "Tour": 26, "Group": 11, "People": 9, "Details": PAGE_WIDTH - 60}


def as_guides_workbook(view: View) -> bytes:
    """These pages and no other sheet, so that it holds only what they show."""
    book = Book()
    add_manifests(book, view)
    add_guides_days(book, view)
    if not view.plan.groups:
        book.sheet("Manifests").line("No group runs.", "heading")
    return book.close()


def add_manifests(book: Book, view: View) -> None:
    pages = [(day, manifest) for day in view.days for manifest in day.manifests]
    widths = _widths(view.paper.columns)
    for sheet, (day, manifest) in _paged(book, "Manifests", pages, widths):
        _manifest(sheet, view, day, manifest)


def add_guides_days(book: Book, view: View) -> None:
    pages = [(day, each) for day in view.days for each in day.guides_days]
    for sheet, (day, each) in _paged(book, "Guides' days", pages, list(_DAY_WIDTHS.values())):
        _guides_day(sheet, view, day, each)


def _paged(
    book: Book, name: str, pages: Sequence[_Page], widths: Sequence[int]
) -> Iterator[tuple[SheetWriter, _Page]]:
    for number, first in enumerate(range(0, len(pages), MOST_PAGES), 1):
        title = name if number == 1 else f"{name} {number}"
        sheet, breaks = book.sheet(title, landscape=sum(widths) > PAGE_WIDTH), []
        sheet.fix(widths)
        for page in pages[first : first + MOST_PAGES]:
            yield sheet, page
            breaks.append(sheet.next_row)
        sheet.sheet.set_h_pagebreaks(breaks[:-1])


def _widths(columns: Sequence[Column]) -> list[int]:
    widths = [_WIDTHS.get(each.role) or math.ceil(1.1 * len(each.title)) + 2 for each in columns]
    roles = [column.role for column in columns]
    spare = PAGE_WIDTH - _TICK - sum(widths)
    widths[roles.index("notes" if "notes" in roles else "name")] += max(0, spare)
    if -_WIDTHS["name"] // 4 <= spare < 0:  # Names may as well wrap as turn the page on its side.
        widths[0] += spare
    return [_TICK, *widths]


def _top(sheet: SheetWriter, view: View, title: str, details: Sequence[tuple[str, str]]) -> None:
    if view.is_outdated:
        sheet.across(wording.OUTDATED, "alarm")
    sheet.across(title, "title")
    for label, text in details:
        sheet.across(
            f"{label}: {' '.join(text.split())}", "heading" if label == "Guide" else "line"
        )


def _manifest(sheet: SheetWriter, view: View, day: DayView, manifest: Manifest) -> None:
    _top(sheet, view, manifest.title, manifest.details(view.paper))
    if manifest.warning:
        sheet.across(wording.UNKNOWN_AGES, "aside")
    sheet.next_row += 1
    name, *others = view.paper.columns
    sheet.row(("", name.title, *(column.title for column in others)), "header")
    for seat, reference in day.roll(manifest, view.paper):
        who = f"{name.cell(seat.tourist)}\n{reference}".strip()
        sheet.row(("☐", who, *(column.cell(seat.tourist) for column in others)))
    sheet.next_row += 1


def _guides_day(sheet: SheetWriter, view: View, day: DayView, each: GuideDay) -> None:
    details = [("Date", day_name(day.day.date) * bool(day.day.date)), ("Shift", each.shift)]
    _top(sheet, view, f"The day of {each.guide.name}", [pair for pair in details if pair[1]])
    sheet.next_row += 1
    sheet.row(_DAY_WIDTHS, "header")
    for outing in each.outings:
        group, times = outing.group, outing.times or "All day"
        lines = day.for_the_guide(group, view.paper)
        details_cell = "\n".join(f"{label}: {text}" for label, text in lines)
        sheet.row((times, group.route, group_name(group.id), outing.people, details_cell))
    sheet.next_row += 1
