"""A workbook's pages for guides: a manifest for each group, and each guide's day."""

import math
from collections.abc import Iterator, Sequence
from typing import TypeVar

from tourweave.messages.message import Message, tr
from tourweave.messages.phrases import group_name, joined, labelled, on_lines
from tourweave.reports import results as wording
from tourweave.reports.paper import Column
from tourweave.reports.sheets import MOST_PAGES, PAGE_WIDTH, Book, SheetWriter
from tourweave.reports.timetable import GuideDay
from tourweave.reports.view import DayView, Detail, Manifest, View

_Page = TypeVar("_Page")

# In characters. What is left of the page goes to the notes, or else to the names.
_WIDTHS = {"name": 21, "phone": 18, "pick-up": 16, "other": 10, "notes": 16}
_TICK_BOX = 4
_DAY_HEADERS = tr("Time"), tr("Tour"), tr("Group"), tr("People"), tr("Details")
_DAY_WIDTHS = 14, 26, 11, 9, PAGE_WIDTH - 60


def as_guides_workbook(view: View) -> bytes:
    """A workbook of these pages alone, with no hidden sheet that guides should not see."""
    book = Book()
    add_manifests(book, view)
    add_guides_days(book, view)
    if not view.plan.groups:
        book.sheet(tr("Manifests")).line(tr("No group runs."), "heading")
    return book.close()


def add_manifests(book: Book, view: View) -> None:
    pages = [(day, manifest) for day in view.days for manifest in day.manifests]
    widths = _widths(view.paper.columns)
    for sheet, (day, manifest) in _paged(book, tr("Manifests"), pages, widths):
        _manifest(sheet, view, day, manifest)


def add_guides_days(book: Book, view: View) -> None:
    pages = [(day, each) for day in view.days for each in day.guides_days]
    for sheet, (day, each) in _paged(book, tr("Guides' days"), pages, _DAY_WIDTHS):
        _guides_day(sheet, view, day, each)


def _paged(
    book: Book, name: str, pages: Sequence[_Page], widths: Sequence[int]
) -> Iterator[tuple[SheetWriter, _Page]]:
    """Yield each page with the sheet to write it on, and put a page break after it."""
    for number, first in enumerate(range(0, len(pages), MOST_PAGES), 1):
        title = name if number == 1 else joined((name, str(number)))
        sheet, breaks = book.sheet(title, landscape=sum(widths) > PAGE_WIDTH), []
        sheet.fix_widths(widths)
        for page in pages[first : first + MOST_PAGES]:
            yield sheet, page
            breaks.append(sheet.next_row)
        sheet.sheet.set_h_pagebreaks(breaks[:-1])


def _widths(columns: Sequence[Column]) -> list[int]:
    widths = [_WIDTHS.get(each.role) or math.ceil(1.1 * len(each.title)) + 2 for each in columns]
    roles = [column.role for column in columns]
    spare = PAGE_WIDTH - _TICK_BOX - sum(widths)
    widths[roles.index("notes" if "notes" in roles else "name")] += max(0, spare)
    if -_WIDTHS["name"] // 4 <= spare < 0:  # Wrapped names are better than a landscape page.
        widths[0] += spare
    return [_TICK_BOX, *widths]


def _top(sheet: SheetWriter, view: View, title: str, details: Sequence[Detail]) -> None:
    if view.is_outdated:
        sheet.across(wording.OUTDATED, "alarm")
    sheet.across(title, "title")
    for label, text, is_prominent in details:
        # A cell of the routes may have line breaks, which would waste the page.
        line = text if isinstance(text, Message) else " ".join(text.split())
        sheet.across(labelled(label, line), "heading" if is_prominent else "line")


def _manifest(sheet: SheetWriter, view: View, day: DayView, manifest: Manifest) -> None:
    _top(sheet, view, manifest.title, manifest.details(view.paper))
    if manifest.warning:
        sheet.across(wording.UNKNOWN_AGES, "aside")
    sheet.next_row += 1
    _, *others = view.paper.columns
    sheet.row(("", *(column.title for column in view.paper.columns)), "header")
    for seat, reference in day.guest_list(manifest, view.paper):
        who = on_lines(view.paper.name(seat.tourist), reference)
        sheet.row(("☐", who, *(column.cell(seat.tourist) for column in others)))
    sheet.next_row += 1


def _guides_day(sheet: SheetWriter, view: View, day: DayView, each: GuideDay) -> None:
    _top(sheet, view, each.title, day.shift_details(each))
    sheet.next_row += 1
    sheet.row(_DAY_HEADERS, "header")
    for outing in each.outings:
        group, times = outing.group, outing.times or tr("All day")
        lines = (labelled(d.label, d.text) for d in day.tour_details(group, view.paper))
        sheet.row((times, group.route, group_name(group.id), outing.people, on_lines(*lines)))
    sheet.next_row += 1
