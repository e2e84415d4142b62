"""Writing a plan in the format that the file's ending names."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from tourweave.advice.effects import Advice
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import Roster
from tourweave.model.words import listed
from tourweave.reports.rows import as_csv
from tourweave.reports.view import View
from tourweave.runtime.atomic_files import write_whole
from tourweave.runtime.garbage import without_garbage_collection

ENDINGS = (".json", ".csv", ".xlsx", ".html", ".htm")


def write_plan(
    path: str | os.PathLike[str],
    roster: Roster,
    plan: Plan,
    *,
    advice: Sequence[Advice] = (),
    manifest_columns: Sequence[str] | None = None,
) -> None:
    """Write .json, .csv, .xlsx or .html. A failed write leaves the earlier file whole.

    `manifest_columns` are the headers to show beside the names, in place of the usual ones.

    Raises:
        InputError: If the plan breaks a rule, or the file cannot be written.
    """
    check_outputs([Path(path)], roster.files, ENDINGS)
    with without_garbage_collection():
        view = View(roster, plan, advice, manifest_columns)
    if manifest_columns:
        view.paper.require(manifest_columns)
    save(Path(path), render(view, Path(path).suffix))


@without_garbage_collection()
def render(view: View, ending: str) -> bytes:
    # The libraries behind the last two are imported only by runs that need them.
    match ending.lower():
        case ".json":
            return view.plan.model_dump_json(indent=1).encode() + b"\n"
        case ".csv":
            return as_csv(view)
        case ".xlsx":
            from tourweave.reports.workbook import as_workbook

            return as_workbook(view)
        case _:
            from tourweave.reports.page import as_page

            return as_page(view)


def save(path: Path, content: bytes) -> None:
    try:
        write_whole(path, content)
    except OSError as error:
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"{path}: cannot write this file: {error.strerror}.{hint}") from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot make this folder: {error.strerror}.") from None


def check_outputs(
    paths: Sequence[Path], inputs: Iterable[str | Path], endings: Sequence[str]
) -> None:
    """Refuse, before any work is done, what could not or must not be written."""
    inputs = list(inputs)
    if problems := [f"{path}: {f}" for path in paths if (f := _fault(path, inputs, endings))]:
        raise InputError(*problems)


def is_among(path: Path, files: Iterable[str | Path]) -> bool:
    return os.path.exists(path) and any(os.path.exists(f) and path.samefile(f) for f in files)  # noqa: PTH110


def _fault(path: Path, inputs: Sequence[str | Path], endings: Sequence[str]) -> str | None:
    try:
        if is_among(path, inputs):
            return "this is one of the inputs, which are never overwritten. Choose another name."
        if path.suffix.lower() not in endings:
            return f"the name must end in {listed([e for e in endings if e != '.htm'], 'or')}."
        if path.is_dir():
            return "this is a folder."
        if not path.parent.is_dir():
            return f"there is no folder {path.parent}."
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            return "there is no permission to write here."
    except OSError as error:
        return f"cannot write this file: {error.strerror}."
    return None
