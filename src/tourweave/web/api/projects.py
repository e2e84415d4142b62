"""The routes for projects, their files and their settings."""

from pathlib import PureWindowsPath
from typing import Annotated, Literal

from fastapi import File, Response, UploadFile

from tourweave.messages.fields import TABLE_NAMES
from tourweave.messages.message import msg
from tourweave.model.settings import Settings
from tourweave.project.state import Grid, TableName, UploadMode
from tourweave.project.uploads import Intake, save_inputs
from tourweave.reading.files.sources import Upload
from tourweave.web.api.requests import MOST_UPLOAD_BYTES, NewProject, Renaming
from tourweave.web.api.responses import FilePreview, ProjectList, ProjectState, ReplacedTable
from tourweave.web.api.routing import Editable, Opened, Revision, Service, new_router
from tourweave.web.views.data import project_list, project_state
from tourweave.web.views.previews import file_preview, replaced_tables

router = new_router("/api/projects", "projects")

_Files = Annotated[list[UploadFile], File()]


@router.get("")
def list_projects(service: Service) -> ProjectList:
    """List the projects, the latest first."""
    return project_list(service, MOST_UPLOAD_BYTES)


@router.post("", status_code=201)
def create_project(service: Service, new: NewProject) -> ProjectState:
    """Create a project."""
    if new.like is not None:
        return project_state(service.create_like(new.name, service.open(new.like)))
    return project_state(service.create(new.name, with_example=new.example))


@router.get("/{id}")
def get_project(project: Opened) -> ProjectState:
    """Get how a project's tables were read, their problems, and whether it has a plan."""
    return project_state(project)


@router.patch("/{id}")
def rename_project(service: Service, id: str, revision: Revision, new: Renaming) -> ProjectState:
    """Rename a project."""
    return project_state(service.rename(id, revision, new.name))


@router.delete("/{id}", status_code=204, response_class=Response)
def delete_project(service: Service, id: str) -> Response:
    """Delete a project's file, with every upload and every earlier step."""
    service.delete(id)
    return Response(status_code=204)


@router.post("/{id}/files")
def upload_files(
    project: Editable, files: _Files, table: TableName | None = None, mode: UploadMode = "replace"
) -> ProjectState:
    """Upload files.

    Without `table`, each file is taken for the table that it looks like. With `mode=add`, a file
    of tourists adds bookings, and changes or cancels those that it repeats. With `new`, each of
    its rows is another booking. With `dates`, it replaces only its own dates.
    """
    return project_state(Intake(project, _uploads(files), table).save(mode))


@router.post("/{id}/file-preview")
def preview_files(
    project: Opened, files: _Files, table: TableName | None = None
) -> FilePreview | None:
    """See what each `mode` of upload would do to the bookings.

    The answer is null unless both the project and the files have bookings.
    """
    return file_preview(project, _uploads(files), table)


@router.post("/{id}/table-preview")
def preview_tables(
    project: Opened, files: _Files, table: TableName | None = None, mode: UploadMode = "replace"
) -> list[ReplacedTable]:
    """See which tables, other than the bookings, an upload would replace."""
    intake = Intake(project, _uploads(files), table)
    return list(replaced_tables(intake.before, intake.after(mode)))


@router.put("/{id}/tables/{table}")
def type_table(
    project: Editable, table: Literal["routes", "guides", "resources", "stops"], grid: Grid
) -> ProjectState:
    """Replace a table by typed rows.

    With no rows of guides, groups need no guide.
    """
    step = msg("step.edit-table", "edit the {table}", table=TABLE_NAMES[table])
    return project_state(save_inputs(project, step, tables=project.inputs.tables | {table: grid}))


@router.put("/{id}/settings")
def set_settings(project: Editable, settings: Settings) -> ProjectState:
    """Replace the settings, which include the weights and the answers to doubts."""
    step = msg("step.settings", "change the settings")
    return project_state(save_inputs(project, step, settings=settings))


@router.post("/{id}/undo")
def undo(project: Editable) -> ProjectState:
    """Undo the last step."""
    return project_state(project.undo_or_redo(is_undo=True))


@router.post("/{id}/redo")
def redo(project: Editable) -> ProjectState:
    """Redo the step that was last undone."""
    return project_state(project.undo_or_redo(is_undo=False))


def _uploads(files: list[UploadFile]) -> list[Upload]:
    return [Upload(PureWindowsPath(f.filename or "upload").name, f.file.read()) for f in files]
