"""One row for each tourist: where they go, and their own columns as they were typed."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import fields

from tourweave.messages.message import Message, word
from tourweave.model.plan_table import guarded
from tourweave.model.roster import Tourist
from tourweave.reports.view import View

# `read_plan` and other programs match these headers, so they are never translated.
PLANNED = (
    "tourist_id",
    "planned_group",
    "planned_route",
    "planned_language",
    "planned_guide",
    "planned_date",
    "points",
    "why_waiting",
)
START = "planned_start"  # It follows them on days with times.
# This column tells `check` who was moved by hand, so that users need change only the group.
ORIGINAL = "first_planned_in"


def planned_headers(view: View) -> tuple[str, ...]:
    return (*PLANNED, START) if view.is_timed else PLANNED


def own_cells(tourist: Tourist) -> Mapping[str, str]:
    """The tourist's cells as they were typed, or the fields of one that a program built."""
    if tourist.cells:
        return tourist.cells
    values = {f.name: getattr(tourist, f.name) for f in fields(tourist) if f.compare}
    return {
        name: ";".join(map(str, value)) if isinstance(value, tuple) else str(value)
        for name, value in values.items()
        if value not in (None, ())
    } | dict(tourist.extra)


def own_headers(view: View) -> dict[str, str]:
    """Each of the operator's headers, with the name that it gets so as not to clash with ours."""
    ours = {_key(header) for header in (*planned_headers(view), ORIGINAL)}
    headers = dict.fromkeys(
        header for tourist in view.roster.tourists for header in own_cells(tourist)
    )
    return {header: f"Own {header}" if _key(header) in ours else header for header in headers}


def _key(header: str) -> str:
    return re.sub(r"[\W_]", "", header.casefold())


def planned_cells(view: View) -> Iterator[tuple[Tourist, list[str]]]:
    """The cells under `planned_headers`, in the order of the operator's rows within each date."""
    for day in view.days:
        date = str(day.day.date or "")
        cells = {
            tourist.id: ["waiting", "", "", "", date, "", entry.reason, ""]
            for tourist, entry in day.waiting
        }
        for manifest in day.manifests:
            group = manifest.group
            details = [group.id, group.route, group.language or "", group.guide or "", date]
            for seat, points in zip(manifest.seats, manifest.points, strict=True):
                cells[seat.tourist.id] = [*details, f"{points:.1f}", "", group.start or ""]
        for tourist in day.day.tourists:
            yield tourist, [tourist.id, *cells[tourist.id]][: len(PLANNED) + view.is_timed]


def as_csv(view: View) -> bytes:
    """The plan as CSV, with a byte-order mark, without which Excel garbles accents and Chinese."""
    own, text = own_headers(view), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(guarded, (*planned_headers(view), *own.values(), ORIGINAL)))
    for tourist, planned in planned_cells(view):
        cells = own_cells(tourist)
        typed = (cells.get(header, "") for header in own)
        worded = (word(cell) if isinstance(cell, Message) else cell for cell in planned)
        writer.writerow(map(guarded, (*worded, *typed, planned[1])))
    return text.getvalue().encode("utf-8-sig", errors="replace")
