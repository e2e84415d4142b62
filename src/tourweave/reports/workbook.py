"""The office's workbook: the whole plan, to read, to edit and check, and to print."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from tourweave.messages.phrases import day_name, language_name
from tourweave.model.doubts import Doubt, likely_others
from tourweave.model.plan_table import DOUBTS_SHEET, READ_ON, READER, SETTINGS_SHEET
from tourweave.model.roster import Tourist, plain_name
from tourweave.model.times import clock_text
from tourweave.reports.manifest_sheets import add_guides_days, add_manifests
from tourweave.reports.rows import (
    ORIGINAL,
    PLANNED,
    own_cells,
    own_headers,
    planned_cells,
    planned_headers,
)
from tourweave.reports.sheet_data import Cell
from tourweave.reports.sheets import Book, SheetWriter
from tourweave.reports.view import DayView, View
from tourweave.wording import results as wording

_PLAIN_NUMBER = re.compile(r"(?:0|[1-9][0-9]{0,8})(?:\.[0-9]{0,3}[1-9])?")
_PROSE_COLUMNS, _PROSE_WIDTH = 7, 95


def as_workbook(view: View) -> bytes:
    book = Book()
    _summary(book.sheet("Summary", landscape=False), view)
    if view.plan.doubts:
        _doubts(book.sheet(DOUBTS_SHEET), view.plan.doubts)
    _tourists(book.sheet("Tourists"), view)
    add_manifests(book, view)
    _route_load(book.sheet("Route load"), view)
    _waiting_list(book.sheet("Waiting list"), view)
    add_guides_days(book, view)
    if any(day.timetable.usages for day in view.days):
        _site_load(book.sheet("Site load", landscape=False), view)
    if view.plan.changes is not None:
        _changes(book.sheet("Changes"), view)
    if any(day.advice for day in view.days):
        _advice(book.sheet("Advice"), view)
    settings = book.sheet(SETTINGS_SHEET)
    settings.line(view.plan.settings.model_dump_json(exclude_defaults=True))
    settings.line(f"{READ_ON}{view.plan.read_on or ''}" if view.plan.doubts is not None else "")
    settings.line(f"{READER}{view.plan.reader}" if view.plan.reader else "")
    settings.sheet.hide()
    return book.close()


def _summary(sheet: SheetWriter, view: View) -> None:
    plan = view.plan
    only_date = f": {day_name(view.days[0].day.date)}" if view.is_dated and not plan.dates else ""
    sheet.line(f"Tour plan{only_date}", "title")
    if view.is_outdated:
        sheet.line(wording.OUTDATED, "alarm")
    result = wording.headline(plan, view.people), wording.proof(plan)
    for text in (*result, *view.remarks("page"), *wording.first_warnings(view.warnings, "page")):
        sheet.paragraph(text, _PROSE_COLUMNS, math.ceil(len(text) / _PROSE_WIDTH))
    sheet.next_row += 1
    figures: dict[str, Cell] = {
        "People placed": plan.placed,
        "People waiting": view.people - (plan.placed or 0),
    }
    figures |= {"Score": plan.score, "Proved bound": plan.bound, **view.choices_met}
    if view.friends[1]:
        figures |= {"Wishes for a friend": view.friends[1], "Of them, met": view.friends[0]}
    for label, value in figures.items():
        sheet.row((label, value), ("cell", "points" if isinstance(value, float) else "cell"))
    sheet.next_row += 1
    sheet.row(("Group", "Route", "Language", "Guide", "People", "Ages", "Mean points"), "header")
    for day in view.days:
        if plan.dates:
            sheet.line(f"{day_name(day.day.date)}: {wording.figures(day.plan)}", "heading")
        for each in day.manifests:
            group = each.group
            cells = group.id, group.where, each.language, group.guide, each.people, each.ages
            sheet.row((*cells, each.mean_points), (*["cell"] * len(cells), "points"))
    sheet.next_row += 1
    sheet.line("For the office only: the Tourists sheet has every column of the bookings.", "aside")
    sheet.line(
        "To move someone, change their planned group on the "
        "Tourists sheet and run tourweave check.",
        "aside",
    )
    sheet.fit()


def _doubts(sheet: SheetWriter, doubts: Sequence[Doubt]) -> None:
    rows: Iterator[list[Cell]] = (
        [
            doubt.question,
            doubt.where,
            "\n".join(doubt.samples),
            f"{doubt.assumed.label} ({doubt.assumed.flag})",
            "\n".join(f"{other.label} ({other.flag})" for other in likely_others(doubt)),
        ]
        for doubt in doubts
    )
    sheet.table(["Question", "Where", "Samples", "What was assumed", "Other answers"], rows)


def _tourists(sheet: SheetWriter, view: View) -> None:
    own, numbers = own_headers(view), cache(_plain_number)

    def rows() -> Iterator[list[Cell]]:
        for tourist, planned in planned_cells(view):
            id, group, route, language, guide, date, points, reason, *start = planned
            spoken = language_name(language or None)
            typed = _typed(tourist, own, numbers)
            yield [
                id,
                group,
                route,
                spoken,
                guide,
                date,
                points and float(points),
                reason,
                *start,
                *typed,
                group,
            ]

    headers = [
        header.replace("_", " ").capitalize() for header in (*planned_headers(view), ORIGINAL)
    ]
    styles = [
        "text",
        "editable",
        *["cell"] * 4,
        "points",
        *["cell"] * (len(own) + 1 + view.is_timed),
        "line",
    ]
    groups = view.plan.groups
    used = {
        "planned_language": any(group.language for group in groups),
        "planned_guide": any(group.guide for group in groups),
        "planned_date": view.is_dated,
        "why_waiting": bool(view.plan.unplaced),
    }
    unused = [PLANNED.index(name) for name in used if not used[name]]
    for column in (*unused, len(styles) - 1):
        sheet.hide(column)
    sheet.table([*headers[:-1], *own.values(), headers[-1]], rows(), styles)


def _typed(tourist: Tourist, headers: Iterable[str], number: Callable[[str], Cell]) -> list[Cell]:
    """An age or a budget sorts as a number. Ids, phone numbers and the like stay text."""
    labels = tourist.id, tourist.name, tourist.party, tourist.pin, *tourist.choices
    cells, carried = own_cells(tourist), set(tourist.extra)
    return [
        text if header in carried or text in labels else number(text)
        for header in headers
        for text in [cells.get(header, "")]
    ]


def _plain_number(text: str) -> Cell:
    return text if not _PLAIN_NUMBER.fullmatch(text) else float(text) if "." in text else int(text)


def _date(view: View, day: DayView | None = None) -> list[str]:
    """The leading column of a table that spans dates: its header, or a day's cell."""
    return [] if not view.plan.dates else ["Date"] if day is None else [str(day.day.date or "")]


def _route_load(sheet: SheetWriter, view: View) -> None:
    headers = (
        "Route",
        "Groups",
        "Most groups",
        "People",
        "Places",
        "Full",
        "Wanted it most",
        "Of them, not on it",
    )
    rows: Iterator[list[Cell]] = (
        [
            *_date(view, day),
            x.label,
            x.groups,
            x.max_groups,
            x.people,
            x.capacity,
            x.people / max(1, x.capacity),
            x.wanted,
            x.unmet,
        ]
        for day in view.days
        for x in day.loads
    )
    columns = [*_date(view), *headers]
    sheet.table(columns, rows, ["share" if header == "Full" else "cell" for header in columns])
    sheet.bars(columns.index("Full"))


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


def _waiting_list(sheet: SheetWriter, view: View) -> None:
    if not view.plan.unplaced:
        sheet.line("Nobody waits.", "heading")
        return
    paper = view.paper
    name, *others = paper.columns
    titles = (name.title, "Why they wait", "What would seat them", *(c.title for c in others))
    rows = (
        [
            *_date(view, day),
            f"{plain_name(tourist)}\n{paper.reference(tourist, (tourist,))}".strip(),
            entry.reason,
            entry.remedy,
            *(column.cell(tourist) for column in others),
        ]
        for day in view.days
        for tourist, entry in day.waiting
    )
    sheet.table([*_date(view), *titles], rows)


def _changes(sheet: SheetWriter, view: View) -> None:
    dated = bool(view.plan.dates)
    rows = (
        [
            *[str(change.date or "")] * dated,
            view.name_of(change),
            change.kind,
            change.before,
            change.after,
            change.note,
        ]
        for change in view.plan.changes or ()
    )
    sheet.table([*_date(view), "Whom to tell", "Change", "From", "To", "What to say"], rows)


def _advice(sheet: SheetWriter, view: View) -> None:
    if view.is_outdated:
        sheet.line(wording.ADVICE_OUTDATED, "alarm")
        return
    for day in view.days:
        if day.advice is None:
            continue
        sheet.line(
            day_name(day.day.date) if view.is_dated else "Where the next guide should go", "title"
        )
        summary = day.advice.summary
        sheet.paragraph(summary, 4, math.ceil(len(summary) / _PROSE_WIDTH))
        sheet.next_row += 1
        sheet.row(("Route", "Wanted it, not on it", "One group more", "One group fewer"), "header")
        for route in day.advice.routes:
            sheet.row(
                (
                    route.load.label,
                    route.load.unmet,
                    str(route.one_more),
                    str(route.one_fewer or ""),
                )
            )
        if day.advice.additions:
            sheet.next_row += 1
            sheet.row(("With", "Effect"), "header")
        for addition in day.advice.additions:
            sheet.row((addition.what, str(addition.effect)))
        sheet.line(wording.WITHIN_GAP, "aside")
        sheet.next_row += 1
        sheet.row(("At most this many groups", "People placed", "Score", "Proved bound"), "header")
        for point in day.advice.curve:
            sheet.row(
                (point.groups, point.placed, point.score, point.bound),
                ("cell", "cell", "points", "points"),
            )
        sheet.next_row += 1
    sheet.fit()
