"""Writing a plan in the format that the file's ending names."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from tourweave.advice.effects import Advice
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import Roster
from tourweave.reports.rows import as_csv
from tourweave.reports.view import View
from tourweave.runtime.atomic_files import write_whole
from tourweave.runtime.garbage import without_garbage_collection

ENDINGS = (".json", ".csv", ".xlsx", ".html", ".htm")
GUIDES_ENDINGS = (".xlsx", ".html", ".htm")


def write_plan(
    path: str | os.PathLike[str],
    roster: Roster,
    plan: Plan,
    *,
    advice: Sequence[Advice] = (),
    manifest_columns: Sequence[str] | None = None,
) -> None:
    """Write a plan for the office. A failed write leaves any earlier file whole.

    Args:
        path: Its ending chooses the format: .json, .csv, .xlsx or .html.
        roster: The roster that was planned.
        plan: The plan, which is checked against the roster first.
        advice: What `advise` returned, for a workbook or a page to show beside the plan.
        manifest_columns: As for `write_manifests`.

    Raises:
        InputError: If the plan breaks a rule, a chosen column does not exist, or the file is
            one of the inputs, has another ending or cannot be written.
    """
    check_outputs([Path(path)], roster.files, ENDINGS)
    view = _view(roster, plan, advice, manifest_columns)
    save(Path(path), render(view, Path(path).suffix))


def write_manifests(
    path: str | os.PathLike[str],
    roster: Roster,
    plan: Plan,
    *,
    manifest_columns: Sequence[str] | None = None,
) -> None:
    """Write a file for guides: each group's manifest and each guide's day, and nothing else.

    Args:
        path: Its ending chooses the format: .xlsx or .html.
        roster: The roster that was planned.
        plan: The plan, which is checked against the roster first.
        manifest_columns: The headers to show, in place of those that are meant for guides.
            `routes.HEADER` names a column of the routes. A blank header chooses no columns.

    Raises:
        InputError: As for `write_plan`.
    """
    check_outputs([Path(path)], roster.files, GUIDES_ENDINGS)
    view = _view(roster, plan, (), manifest_columns)
    save(Path(path), render(view, Path(path).suffix, for_guides=True))


@without_garbage_collection()
def _view(
    roster: Roster, plan: Plan, advice: Sequence[Advice], columns: Sequence[str] | None
) -> View:
    view = View(roster, plan, advice, columns)
    if columns:
        view.paper.require_chosen()
    return view


@without_garbage_collection()
def render(view: View, ending: str, *, for_guides: bool = False) -> bytes:
    """The content of a file with this ending. Raises InputError if a sheet would be too long."""
    # The libraries behind workbooks and pages are imported only by runs that need them.
    match ending.lower():
        case ".json" if not for_guides:
            return view.plan.model_dump_json(indent=1).encode() + b"\n"
        case ".csv" if not for_guides:
            return as_csv(view)
        case ".xlsx":
            from tourweave.reports.manifest_sheets import as_guides_workbook
            from tourweave.reports.workbook import as_workbook

            return as_guides_workbook(view) if for_guides else as_workbook(view)
        case _:
            from tourweave.reports.page import as_page

            return as_page(view, manifests_only=for_guides)


def save(path: Path, content: bytes) -> None:
    """Write the file atomically. Raises InputError if it cannot be written."""
    try:
        write_whole(path, content)
    except OSError as error:
        hint = tr("Is it open in another program?") if isinstance(error, PermissionError) else ""
        raise InputError(Message.around(_unwritable(path, error), after=hint)) from None


def make_folder(path: Path) -> None:
    """Make the folder and its parents, if need be. Raises InputError if that fails."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        problem = msg(
            "output.folder-failed",
            "{path}: cannot make this folder: {cause}.",
            path=path,
            cause=error.strerror,
        )
        raise InputError(problem) from None


def check_outputs(
    paths: Iterable[Path | None], inputs: Sequence[str | Path | None], endings: Sequence[str]
) -> None:
    """Raise InputError, before any work is done, for paths that cannot or must not be written."""
    if problems := [fault for path in paths if path and (fault := _fault(path, inputs, endings))]:
        raise InputError(*problems)


def is_among(path: Path, files: Iterable[str | Path | None]) -> bool:
    """Whether the path is one of these files, under any name or link."""
    exists = os.path.exists  # Unlike Path.exists, it does not raise for a name that is too long.
    return exists(path) and any(file and exists(file) and path.samefile(file) for file in files)


def _fault(path: Path, inputs: Sequence[str | Path | None], endings: Sequence[str]) -> str | None:
    try:
        if is_among(path, inputs):
            return msg(
                "output.is-input",
                "{path}: this is one of the inputs, which are never overwritten. "
                "Choose another name.",
                path=path,
            )
        if path.suffix.lower() not in endings:
            usual = listed([ending for ending in endings if ending != ".htm"], "or")
            return msg(
                "output.ending", "{path}: the name must end in {endings}.", path=path, endings=usual
            )
        if path.is_dir():
            return msg("output.is-folder", "{path}: this is a folder.", path=path)
        if not path.parent.is_dir():
            return msg(
                "output.no-folder",
                "{path}: there is no folder {folder}.",
                path=path,
                folder=path.parent,
            )
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            return msg("output.denied", "{path}: there is no permission to write here.", path=path)
    except OSError as error:
        return _unwritable(path, error)
    return None


def _unwritable(path: Path, error: OSError) -> str:
    return msg(
        "output.failed", "{path}: cannot write this file: {cause}.", path=path, cause=error.strerror
    )
