"""The API for what is printed and downloaded."""

import datetime
from pathlib import PurePosixPath
from typing import Literal

from fastapi import APIRouter, Response

from tourweave.reports.output import render
from tourweave.reports.page import as_page
from tourweave.reports.paper import Paper
from tourweave.reports.template import blank_workbook
from tourweave.reports.view import View
from tourweave.web import edits
from tourweave.web.board_shapes import ManifestColumn, ManifestColumns
from tourweave.web.desk import AtDesk, Revision
from tourweave.web.shapes import ProjectState

router = APIRouter(prefix="/api", tags=["paper"])

_TYPES = {
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".html": "text/html",
    ".csv": "text/csv",
    ".json": "application/json",
}


@router.get("/projects/{id}/manifest-columns")
def get_manifest_columns(desk: AtDesk, id: str) -> list[ManifestColumn]:
    """Names and numbers of people are always shown."""
    project = desk.store.load(id)
    paper = Paper(desk.planned(project)[0].tourists, project.work.manifest_columns)
    return [
        ManifestColumn(
            header=header,
            shown=header in paper.chosen,
            is_private=each.kind == "private",
            sample=each.samples[0][:60],
        )
        for header, each in paper.offered.items()
    ]


@router.put("/projects/{id}/manifest-columns")
def set_manifest_columns(
    desk: AtDesk, id: str, revision: Revision, chosen: ManifestColumns
) -> ProjectState:
    project = desk.for_editing(id, revision)
    Paper(desk.planned(project)[0].tourists).require(chosen.headers or ())
    headers = None if chosen.headers is None else tuple(chosen.headers)
    return desk.state(desk.save(project, "choose the manifests' columns", manifest_columns=headers))


@router.get("/projects/{id}/downloads/{name}", response_class=Response)
def download(
    desk: AtDesk,
    id: str,
    name: Literal["plan.xlsx", "plan.html", "plan.csv", "plan.json", "manifests.html"],
    date: datetime.date | None = None,
) -> Response:
    """With `date`, that date alone. The manifests open as a page, for printing."""
    project = desk.store.load(id)
    roster, planned = desk.planned(project)
    plan, columns = planned.plan, Paper(roster.tourists, project.work.manifest_columns).chosen
    if date:
        day = desk.view(project, date)
        roster, plan = edits.only(roster, day.day), day.plan
    view = View(roster, plan, planned.advice, columns, is_outdated=desk.is_stale(project))
    if name == "manifests.html":
        return Response(as_page(view, manifests_only=True), media_type=_TYPES[".html"])
    return _attachment(name, render(view, PurePosixPath(name).suffix))


@router.get("/template.xlsx", response_class=Response)
def download_template() -> Response:
    """A workbook to fill in."""
    return _attachment("tourweave-template.xlsx", blank_workbook())


def _attachment(name: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, media_type=_TYPES[PurePosixPath(name).suffix], headers=headers)
