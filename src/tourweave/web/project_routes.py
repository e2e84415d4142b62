"""The API for projects and their data."""

from functools import partial
from pathlib import PureWindowsPath
from typing import Annotated, Literal

from fastapi import APIRouter, File, Response, UploadFile

from tourweave.example import example_files
from tourweave.messages.fields import FIELD_TITLES
from tourweave.messages.phrases import day_name, listed
from tourweave.model.settings import Settings
from tourweave.reading.files.sources import Upload
from tourweave.reading.reader import Reading
from tourweave.web.api.requests import NewProject, Renaming
from tourweave.web.api.responses import (
    FilePreview,
    ProjectList,
    ProjectState,
    ProjectSummary,
    ReplacedTable,
)
from tourweave.web.booking_edits import with_edits
from tourweave.web.desk import AtDesk, Desk, Revision
from tourweave.web.next_day import next_day
from tourweave.web.refusals import MOST_UPLOAD_BYTES, RefusalError
from tourweave.web.store import Project
from tourweave.web.tables import with_hand_edits
from tourweave.web.uploads import (
    effect,
    holds_bookings,
    is_foreign,
    replaced_tables,
    with_earlier_edits,
    with_edits_noted,
    with_uploads,
)
from tourweave.web.work import Grid, Inputs, TableName, UploadMode, Work

router = APIRouter(prefix="/api/projects", tags=["projects"])


@router.get("")
def list_projects(desk: AtDesk) -> ProjectList:
    headings = []
    for id in desk.store.ids():
        try:
            name, _, saved = desk.store.heading(id)
            headings.append(ProjectSummary(id=id, name=name, saved=saved))
        except RefusalError as error:
            headings.append(ProjectSummary(id=id, name=id, problem=error.problem))
    headings.sort(key=lambda heading: heading.saved or "", reverse=True)
    return ProjectList(
        folder=str(desk.store.folder),
        most_upload_bytes=MOST_UPLOAD_BYTES,
        field_titles=FIELD_TITLES,
        projects=headings,
    )


@router.post("", status_code=201)
def create_project(desk: AtDesk, new: NewProject) -> ProjectState:
    if new.like is not None:
        earlier = desk.store.load(new.like)
        work = next_day(earlier.work, desk.readings.of(earlier.id, earlier.work.inputs))
        files = [desk.store.file(earlier.id, digest) for digest in work.digests()]
        return desk.state(desk.store.create(new.name, work, files))
    uploads = example_files() if new.example else ()
    work = Work(inputs=with_uploads(Inputs(), uploads, None))
    return desk.state(desk.store.create(new.name, work, [upload.content for upload in uploads]))


@router.get("/{id}")
def get_project(desk: AtDesk, id: str) -> ProjectState:
    """How its tables were read, their problems, and whether it has a plan."""
    return desk.state(desk.store.load(id))


@router.patch("/{id}")
def rename_project(desk: AtDesk, id: str, revision: Revision, renaming: Renaming) -> ProjectState:
    desk.jobs.require_idle(id)
    return desk.state(desk.store.rename(id, revision, renaming.name))


@router.delete("/{id}", status_code=204, response_class=Response)
def delete_project(desk: AtDesk, id: str) -> None:
    """Removes its file, with every upload and every earlier step."""
    desk.jobs.forget(id)
    desk.store.delete(id)
    desk.forget(id)


@router.post("/{id}/files")
def upload_files(
    desk: AtDesk,
    id: str,
    revision: Revision,
    files: Annotated[list[UploadFile], File()],
    table: TableName | None = None,
    mode: UploadMode = "replace",
) -> ProjectState:
    """Without `table`, each file is taken for the table that it looks like.

    With `mode=add`, a file of tourists adds to those there are, and changes or cancels the same.
    With `new`, each of its rows is another booking. With `dates`, it replaces only its own dates.
    """
    project, uploads = desk.for_editing(id, revision), _uploads(files)
    _, inputs = _taken_in(desk, project, uploads, table, mode)
    label = f"add {', '.join(upload.name for upload in uploads)}"
    work = project.work.model_copy(update={"inputs": inputs})
    return desk.state(desk.store.save(project, label, work, [each.content for each in uploads]))


@router.post("/{id}/file-preview")
def preview_files(
    desk: AtDesk,
    id: str,
    files: Annotated[list[UploadFile], File()],
    table: TableName | None = None,
) -> FilePreview | None:
    """What each `mode` would do to the bookings. Null unless both have bookings."""
    project, uploads = desk.store.load(id), _uploads(files)
    inputs = project.work.inputs
    now = desk.readings.of(id, inputs)
    if not now.tourists or not holds_bookings(inputs, uploads, table):
        return None
    taken_in = partial(_taken_in, desk, project, uploads, table)
    replaced = taken_in("replace")
    add, replace = effect((now, inputs), taken_in("add")), effect((now, inputs), replaced)
    dates, booked = ({row.date for row in each.tourists} for each in (replaced[0], now))
    has_known_rows = add.added.rows < len(replaced[0].tourists) or add.removed.rows
    is_some_dates = dates & booked and booked - dates
    return FilePreview(
        add=add,
        replace=replace,
        new=effect((now, inputs), taken_in("new")) if has_known_rows else None,
        dates=effect((now, inputs), taken_in("dates"), dates) if is_some_dates else None,
        dates_named=listed(map(day_name, sorted(filter(None, dates))), most=3),
        is_foreign=is_foreign(now, replaced[0]),
    )


@router.post("/{id}/table-preview")
def preview_tables(
    desk: AtDesk,
    id: str,
    files: Annotated[list[UploadFile], File()],
    table: TableName | None = None,
    mode: UploadMode = "replace",
) -> list[ReplacedTable]:
    """The tables, other than the bookings, that these files would replace."""
    project, uploads = desk.store.load(id), _uploads(files)
    inputs = project.work.inputs
    before = desk.readings.of(id, inputs), inputs
    return list(replaced_tables(before, _taken_in(desk, project, uploads, table, mode)))


def _uploads(files: list[UploadFile]) -> list[Upload]:
    return [Upload(PureWindowsPath(f.filename or "upload").name, f.file.read()) for f in files]


def _taken_in(
    desk: Desk, project: Project, uploads: list[Upload], table: TableName | None, mode: UploadMode
) -> tuple[Reading, Inputs]:
    old = project.work.inputs
    inputs, before = with_uploads(old, uploads, table, mode), desk.readings.of(project.id, old)
    edited = with_hand_edits(before, old)
    inputs = with_edits_noted(old, edited, inputs)
    after = desk.readings.of(project.id, inputs, None, *uploads)
    return after, with_earlier_edits(edited, before, inputs, after)


@router.put("/{id}/tables/{table}")
def type_table(
    desk: AtDesk,
    id: str,
    table: Literal["routes", "guides", "resources", "stops"],
    revision: Revision,
    grid: Grid,
) -> ProjectState:
    """Replace a table by typed rows. With no rows of guides, groups need no guide."""
    project = desk.for_editing(id, revision)
    inputs = project.work.inputs
    typed = inputs.model_copy(update={"tables": inputs.tables | {table: grid}})
    return _save(desk, project, f"edit the {table}", typed)


@router.put("/{id}/settings")
def set_settings(desk: AtDesk, id: str, revision: Revision, settings: Settings) -> ProjectState:
    """The weights, the columns' mapping and the other settings."""
    project = desk.for_editing(id, revision)
    return _save(
        desk,
        project,
        "change the settings",
        project.work.inputs.model_copy(update={"settings": settings}),
    )


@router.post("/{id}/undo")
def undo(desk: AtDesk, id: str, revision: Revision) -> ProjectState:
    return desk.state(desk.step(id, revision, is_back=True))


@router.post("/{id}/redo")
def redo(desk: AtDesk, id: str, revision: Revision) -> ProjectState:
    return desk.state(desk.step(id, revision, is_back=False))


def _save(desk: Desk, project: Project, label: str, inputs: Inputs) -> ProjectState:
    """The bookings may be read otherwise after this, so each edit first notes its row."""
    if inputs.edits and desk.readings.of(project.id, project.work.inputs).roster:
        day = desk.readings.amended(project.id, project.work.inputs)
        inputs = with_edits(inputs, day, {})
    return desk.state(desk.save(project, label, inputs=inputs))
