"""A workbook's sheets for days with a clock."""

from collections.abc import Iterator

from tourweave.model.times import clock_text
from tourweave.model.words import day_name
from tourweave.reports.sheet_data import Cell
from tourweave.reports.sheets import MOST_PAGES, Book, SheetWriter
from tourweave.reports.timetable import GuideDay
from tourweave.reports.view import DayView, View


def add_timetables(book: Book, view: View) -> None:
    pages = [(day, each) for day in view.days for each in day.guides_days]
    for number, start in enumerate(range(0, len(pages), MOST_PAGES), 1):
        name = "Guides' days" if number == 1 else f"Guides' days {number}"
        _guides_days(book.sheet(name, landscape=False), pages[start : start + MOST_PAGES])
    if any(day.timetable.usages for day in view.days):
        _site_load(book.sheet("Site load", landscape=False), view)


def _guides_days(sheet: SheetWriter, pages: list[tuple[DayView, GuideDay]]) -> None:
    breaks = []
    for day, each in pages:
        sheet.line(f"The day of {each.guide.name}", "title")
        if day.day.date:
            sheet.line(f"Date: {day_name(day.day.date)}")
        if each.shift:
            sheet.line(f"Shift: {each.shift}")
        sheet.next_row += 1
        sheet.row(("Time", "Tour", "Group", "People", "Details"), "header")
        for outing in each.outings:
            group = outing.group
            details = "\n".join(f"{label}: {text}" for label, text in day.for_the_guide(group))
            sheet.row((outing.times or "All day", group.route, group.id, outing.people, details))
        sheet.next_row += 1
        breaks.append(sheet.next_row)
    sheet.sheet.set_h_pagebreaks(breaks[:-1])
    sheet.fit()


def _site_load(sheet: SheetWriter, view: View) -> None:
    dated = bool(view.plan.dates)
    rows: Iterator[list[Cell]] = (
        [
            *[str(day.day.date or "")] * dated,
            *(usage.name, *map(clock_text, level.span), level.load, usage.capacity),
            "groups" if usage.unit == "group" else "people",
            level.load / usage.capacity if usage.capacity else None,
        ]
        for day in view.days
        for usage in day.timetable.usages
        for level in usage.levels
    )
    headers = [*["Date"] * dated, "Site", "From", "Until", "Load", "Cap", "Of", "Full"]
    sheet.table(headers, rows, [*["cell"] * (len(headers) - 1), "share"])
    sheet.bars(len(headers) - 1)
