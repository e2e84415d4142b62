"""The API for what is printed and downloaded."""

import datetime
from pathlib import PurePosixPath
from typing import Literal

from fastapi import APIRouter, Response

from tourweave.reports.column_choice import Choice
from tourweave.reports.output import render
from tourweave.reports.paper import Paper
from tourweave.reports.template import blank_workbook
from tourweave.reports.view import View
from tourweave.web import edits
from tourweave.web.api.requests import ManifestColumns
from tourweave.web.api.responses import ManifestColumn, ProjectState
from tourweave.web.desk import AtDesk, Revision

router = APIRouter(prefix="/api", tags=["paper"])

_Table = Literal["tourists", "routes"]
_File = Literal[
    "plan.xlsx", "plan.html", "plan.csv", "plan.json", "manifests.html", "manifests.xlsx"
]
_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".csv": "text/csv",
    ".json": "application/json",
}


@router.get("/projects/{id}/manifest-columns")
def get_manifest_columns(desk: AtDesk, id: str, table: _Table = "tourists") -> list[ManifestColumn]:
    """Names and numbers of people are always shown."""
    project = desk.store.load(id)
    roster = desk.planned(project)[0]
    paper = Paper(roster.tourists, project.work.manifest_columns, roster.routes)
    is_routes = table == "routes"
    return [
        ManifestColumn(
            header=header,
            shown=header in (paper.route_chosen if is_routes else paper.chosen),
            is_private=each.kind == "private",
            sample=each.samples[0][:60],
        )
        for header, each in (paper.route_offered if is_routes else paper.offered).items()
    ]


@router.put("/projects/{id}/manifest-columns")
def set_manifest_columns(
    desk: AtDesk, id: str, revision: Revision, chosen: ManifestColumns, table: _Table = "tourists"
) -> ProjectState:
    """The other table's columns stay as they are."""
    project = desk.for_editing(id, revision)
    roster = desk.planned(project)[0]
    change = {table: None if chosen.headers is None else tuple(chosen.headers)}
    Paper(roster.tourists, Choice(**change).names, roster.routes).require_chosen()
    names = Choice(**Choice.of(project.work.manifest_columns)._asdict() | change).names
    return desk.state(desk.save(project, "choose the manifests' columns", manifest_columns=names))


@router.get("/projects/{id}/downloads/{name}", response_class=Response)
def download(desk: AtDesk, id: str, name: _File, date: datetime.date | None = None) -> Response:
    """With `date`, that date alone.

    The manifests are for guides, and hold only the chosen columns. The plans are for the office.
    """
    project = desk.store.load(id)
    roster, planned = desk.planned(project)
    # Columns are judged on every date, so that each date's pages show those that are ticked.
    paper = Paper(roster.tourists, project.work.manifest_columns, roster.routes)
    plan, columns = planned.plan, Choice(tuple(paper.chosen), tuple(paper.route_chosen)).names
    if date:
        day = desk.view(project, date)
        roster, plan = edits.only(roster, day.day), day.plan
    view = View(roster, plan, planned.advice, columns, is_outdated=desk.is_stale(project))
    content = render(view, PurePosixPath(name).suffix, for_guides=name.startswith("manifests"))
    if name == "manifests.html":
        return Response(content, media_type=_TYPES[".html"])
    return _attachment(name, content)


@router.get("/template.xlsx", response_class=Response)
def download_template() -> Response:
    """A workbook to fill in."""
    return _attachment("tourweave-template.xlsx", blank_workbook())


def _attachment(name: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, media_type=_TYPES[PurePosixPath(name).suffix], headers=headers)
