"""The office's workbook: the whole plan, to read, to edit and check, and to print."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from tourweave.advice.effects import Advice
from tourweave.messages.message import tr
from tourweave.messages.phrases import day_name, joined, labelled, language_name, on_lines
from tourweave.model.doubts import Doubt, PossibleAnswer, likely_others
from tourweave.model.plan_table import DOUBTS_SHEET, READ_ON, READER, SETTINGS_SHEET
from tourweave.model.roster import Date, Tourist, plain_name
from tourweave.model.times import clock_text
from tourweave.reports import results as wording
from tourweave.reports import rows as table
from tourweave.reports.manifest_sheets import add_guides_days, add_manifests
from tourweave.reports.sheet_data import Cell
from tourweave.reports.sheets import Book, SheetWriter
from tourweave.reports.view import CHOICE_LABELS, View

_PLAIN_NUMBER = re.compile(r"(?:0|[1-9][0-9]{0,8})(?:\.[0-9]{0,3}[1-9])?")
_CHANGE_LABELS = {
    "moved": tr("moved"),
    "lost seat": tr("lost seat"),  # not a message
    "new guide": tr("new guide"),  # not a message
    "seated": tr("seated"),
    "added": tr("added"),
    "waits": tr("waits"),
    "removed": tr("removed"),
}


def as_workbook(view: View) -> bytes:
    """The workbook's content. What `read_plan` matches in it is never translated."""
    book = Book()
    _summary(book.sheet(tr("Summary"), landscape=False), view)
    if view.plan.doubts:
        _doubts(book.sheet(DOUBTS_SHEET), view.plan.doubts)
    _tourists(book.sheet("Tourists"), view)
    add_manifests(book, view)
    _route_load(book.sheet(tr("Route load")), view)
    _waiting_list(book.sheet(tr("Waiting list")), view)
    add_guides_days(book, view)
    if any(day.timetable.usages for day in view.days):
        _site_load(book.sheet(tr("Site load"), landscape=False), view)
    if view.plan.changes is not None:
        _changes(book.sheet(tr("Changes")), view)
    if any(day.advice for day in view.days):
        _advice(book.sheet(tr("Advice")), view)
    settings = book.sheet(SETTINGS_SHEET)
    settings.line(view.plan.settings.model_dump_json(exclude_defaults=True))
    settings.line(f"{READ_ON}{view.plan.read_on or ''}" if view.plan.doubts is not None else "")
    settings.line(f"{READER}{view.plan.reader}" if view.plan.reader else "")
    settings.sheet.hide()
    return book.close()


def _summary(sheet: SheetWriter, view: View) -> None:
    plan = view.plan
    headers = tr("Group"), tr("Route"), tr("Language"), tr("Guide"), tr("People"), tr("Ages")
    sheet.line(view.title, "title")
    if view.is_outdated:
        sheet.line(wording.OUTDATED, "alarm")
    result = wording.headline(plan, view.people), wording.proof(plan)
    for text in (*result, *view.remarks("page"), *wording.first_warnings(view.warnings, "page")):
        sheet.paragraph(text, columns=len(headers) + 1)
    sheet.next_row += 1
    figures = [
        (tr("People placed"), plan.placed),
        (tr("People waiting"), view.people - (plan.placed or 0)),
        (tr("Score"), plan.score),
        (tr("Proved bound"), plan.bound),
        *((CHOICE_LABELS[rank], people) for rank, people in view.choices_met.items()),
    ]
    met, wishes = view.friends
    if wishes:
        figures += [(tr("Wishes for a friend"), wishes), (tr("Of them, met"), met)]
    for label, value in figures:
        sheet.row((label, value), ("cell", "points" if isinstance(value, float) else "cell"))
    sheet.next_row += 1
    sheet.row((*headers, tr("Mean points")), "header")
    for day in view.days:
        if plan.dates:
            sheet.line(labelled(day_name(day.day.date), wording.figures(day.plan)), "heading")
        for each in day.manifests:
            group = each.group
            cells = group.id, group.where, each.language, group.guide, each.people, each.ages
            sheet.row((*cells, each.mean_points), (*["cell"] * len(cells), "points"))
    sheet.next_row += 1
    for aside in (
        tr("For the office only: the Tourists sheet has every column of the bookings."),
        tr(
            "To move someone, change their planned group on the "
            "Tourists sheet and run tourweave check."
        ),
    ):
        sheet.line(aside, "aside")
    sheet.fit()


def _doubts(sheet: SheetWriter, doubts: Sequence[Doubt]) -> None:
    def with_flag(answer: PossibleAnswer) -> str:
        return joined((answer.label, f"({answer.flag})"))  # `read_plan` parses the brackets.

    headers = tr("Question"), tr("Where"), tr("Samples"), tr("What was assumed")
    rows = []
    for doubt in doubts:
        samples, others = "\n".join(doubt.samples), map(with_flag, likely_others(doubt))
        answers = with_flag(doubt.assumed), on_lines(*others)
        rows.append((doubt.question, doubt.where, samples, *answers))
    sheet.table((*headers, tr("Other answers")), rows)


def _tourists(sheet: SheetWriter, view: View) -> None:
    own, numbers = table.own_headers(view), cache(_plain_number)

    def rows() -> Iterator[list[Cell]]:
        for tourist, planned in table.planned_cells(view):
            id, group, route, code, guide, date, points, *rest = planned
            language = str(language_name(code or None))  # It is read back, so it stays English.
            ours: list[Cell] = [id, group, route, language, guide, date, points and float(points)]
            yield [*ours, *rest, *_typed(tourist, own, numbers), group]

    keys = *table.planned_headers(view), table.ORIGINAL
    *headers, original = (key.replace("_", " ").capitalize() for key in keys)
    special = {"tourist_id": "text", "planned_group": "editable", "points": "points"}
    styles = [*(special.get(key, "cell") for key in keys[:-1]), *["cell"] * len(own), "line"]
    groups = view.plan.groups
    used = {
        "planned_language": any(group.language for group in groups),
        "planned_guide": any(group.guide for group in groups),
        "planned_date": view.is_dated,
        "why_waiting": bool(view.plan.unplaced),
    }
    for column in (*(keys.index(key) for key in used if not used[key]), len(styles) - 1):
        sheet.hide(column)
    sheet.table([*headers, *own.values(), original], rows(), styles)


def _typed(tourist: Tourist, headers: Iterable[str], number: Callable[[str], Cell]) -> list[Cell]:
    """The tourist's own cells. Ages and budgets become numbers, and ids and phones stay text."""
    labels = tourist.id, tourist.name, tourist.party, tourist.pin, *tourist.choices
    cells, carried = table.own_cells(tourist), set(tourist.extra)
    return [
        text if header in carried or text in labels else number(text)
        for header in headers
        for text in [cells.get(header, "")]
    ]


def _plain_number(text: str) -> Cell:
    return text if not _PLAIN_NUMBER.fullmatch(text) else float(text) if "." in text else int(text)


def _dated_table(
    sheet: SheetWriter,
    view: View,
    headers: Sequence[str],
    rows: Iterable[tuple[Date, Sequence[Cell]]],
    share: int | None = None,
) -> None:
    """A table that gains a first column of dates in a season. The column `share` gets bars."""
    styles = ["share" if column == share else "cell" for column in range(len(headers))]
    if view.plan.dates:
        dated = ((str(date or ""), *cells) for date, cells in rows)
        sheet.table((tr("Date"), *headers), dated, ("cell", *styles))
    else:
        sheet.table(headers, (cells for _, cells in rows), styles)
    if share is not None:
        sheet.bars(share + bool(view.plan.dates))


def _route_load(sheet: SheetWriter, view: View) -> None:
    supply = tr("Route"), tr("Groups"), tr("Most groups"), tr("People"), tr("Places")
    headers = *supply, tr("Full"), tr("Wanted it most"), tr("Of them, not on it")
    rows = []
    for day in view.days:
        for load in day.loads:
            cells = load.label, load.groups, load.max_groups, load.people, load.capacity
            full = load.people / max(1, load.capacity)
            rows.append((day.day.date, (*cells, full, load.wanted, load.unmet)))
    _dated_table(sheet, view, headers, rows, share=len(supply))


def _site_load(sheet: SheetWriter, view: View) -> None:
    headers = tr("Site"), tr("From"), tr("Until"), tr("Load"), tr("Cap"), tr("Of"), tr("Full")
    rows = []
    for day in view.days:
        for name, unit, capacity, levels in day.timetable.usages:
            of = tr("groups") if unit == "group" else tr("people")
            for span, load in levels:
                full = load / capacity if capacity else None
                rows.append(
                    (day.day.date, (name, *map(clock_text, span), load, capacity, of, full))
                )
    _dated_table(sheet, view, headers, rows, share=len(headers) - 1)


def _waiting_list(sheet: SheetWriter, view: View) -> None:
    if not view.plan.unplaced:
        sheet.line(tr("Nobody waits."), "heading")
        return
    name, *others = view.paper.columns
    headers = name.title, tr("Why they wait"), tr("What would seat them")
    rows = []
    for day in view.days:
        for tourist, entry in day.waiting:
            who = on_lines(plain_name(tourist), view.paper.reference(tourist, (tourist,)))
            cells = (column.cell(tourist) for column in others)
            rows.append((day.day.date, (who, entry.reason, entry.remedy, *cells)))
    _dated_table(sheet, view, (*headers, *(column.title for column in others)), rows)


def _changes(sheet: SheetWriter, view: View) -> None:
    headers = tr("Whom to tell"), tr("Change"), tr("From"), tr("To"), tr("What to say")
    rows = (
        (c.date, (view.name_of(c), _CHANGE_LABELS[c.kind], c.before, c.after, c.note))
        for c in view.plan.changes or ()
    )
    _dated_table(sheet, view, headers, rows)


def _advice(sheet: SheetWriter, view: View) -> None:
    if view.is_outdated:
        sheet.line(wording.ADVICE_OUTDATED, "alarm")
        return
    for day in view.days:
        if day.advice:
            title = (
                day_name(day.day.date) if view.is_dated else tr("Where the next guide should go")
            )
            sheet.line(title, "title")
            _advice_on_a_day(sheet, day.advice)
    sheet.fit()


def _advice_on_a_day(sheet: SheetWriter, advice: Advice) -> None:
    headers = tr("Route"), tr("Wanted it, not on it"), tr("One group more"), tr("One group fewer")
    sheet.paragraph(advice.summary, columns=len(headers))
    sheet.next_row += 1
    sheet.row(headers, "header")
    for route in advice.routes:
        effects = str(route.one_more), str(route.one_fewer or "")
        sheet.row((route.load.label, route.load.unmet, *effects))
    if advice.additions:
        sheet.next_row += 1
        sheet.row((tr("With"), tr("Effect")), "header")
    for addition in advice.additions:
        sheet.row((addition.what, str(addition.effect)))
    sheet.line(wording.WITHIN_GAP, "aside")
    sheet.next_row += 1
    headers = tr("At most this many groups"), tr("People placed"), tr("Score"), tr("Proved bound")
    sheet.row(headers, "header")
    for point in advice.curve:
        cells = point.groups, point.placed, point.score, point.bound
        sheet.row(cells, ("cell", "cell", "points", "points"))
    sheet.next_row += 1
