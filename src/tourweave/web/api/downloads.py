"""The routes for what is printed and downloaded."""

from pathlib import PurePosixPath
from typing import Literal

from fastapi import Response

from tourweave.messages.message import msg
from tourweave.model.roster import Date
from tourweave.project.day_plans import roster_of
from tourweave.reports.column_choice import Choice
from tourweave.reports.output import render
from tourweave.reports.paper import Paper
from tourweave.reports.template import blank_workbook
from tourweave.reports.view import View
from tourweave.web.api.requests import ManifestColumns
from tourweave.web.api.responses import ManifestColumn, ProjectState
from tourweave.web.api.routing import Editable, Opened, new_router
from tourweave.web.views.data import project_state

router = new_router("/api", "paper")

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
def get_manifest_columns(project: Opened, table: _Table = "tourists") -> list[ManifestColumn]:
    """List the columns that the manifests can show.

    Names and numbers of people are always shown.
    """
    roster = project.roster
    paper = Paper(roster.tourists, project.snapshot.manifest_columns, roster.routes)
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
    project: Editable, chosen: ManifestColumns, table: _Table = "tourists"
) -> ProjectState:
    """Choose the columns of one table that the manifests show."""
    roster = project.roster
    change = {table: None if chosen.headers is None else tuple(chosen.headers)}
    Paper(roster.tourists, Choice(**change).names, roster.routes).require_chosen()
    names = Choice(**Choice.of(project.snapshot.manifest_columns)._asdict() | change).names
    step = msg("step.manifest-columns", "choose the manifests' columns")
    return project_state(project.save(step, manifest_columns=names))


@router.get("/projects/{id}/downloads/{name}", response_class=Response)
def download(project: Opened, name: _File, date: Date = None) -> Response:
    """Download the plan or its manifests, for all dates or for one.

    The manifests are for guides, and hold only the chosen columns. The plans are for the office.
    """
    roster, planned = project.roster, project.planned
    # The default columns are chosen from all dates, so that each date's pages show the same.
    paper = Paper(roster.tourists, project.snapshot.manifest_columns, roster.routes)
    plan, columns = planned.plan, Choice(tuple(paper.chosen), tuple(paper.route_chosen)).names
    if date:
        day = project.view(date)
        roster, plan = roster_of(roster, day.day), day.plan
    view = View(roster, plan, planned.advice, columns, is_outdated=project.is_stale)
    content = render(view, PurePosixPath(name).suffix, for_guides=name.startswith("manifests"))
    if name == "manifests.html":
        return Response(content, media_type=_TYPES[".html"])
    return _attachment(name, content)


@router.get("/template.xlsx", response_class=Response)
def download_template() -> Response:
    """Download a workbook to fill in."""
    return _attachment("tourweave-template.xlsx", blank_workbook())


def _attachment(name: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, media_type=_TYPES[PurePosixPath(name).suffix], headers=headers)
