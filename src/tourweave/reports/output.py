"""Writing a plan in the format that the file's ending names."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from tourweave.advice.effects import Advice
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
    """Write .json, .csv, .xlsx or .html. A failed write leaves the earlier file whole.

    These files are for the office. `manifest_columns` are as `write_manifests` takes them.

    Raises:
        InputError: If the plan breaks a rule, or the file cannot be written.
    """
    _write(Path(path), roster, plan, advice, manifest_columns, for_guides=False)


def write_manifests(
    path: str | os.PathLike[str],
    roster: Roster,
    plan: Plan,
    *,
    manifest_columns: Sequence[str] | None = None,
) -> None:
    """Write .xlsx or .html for guides: the manifests and their days, and nothing else.

    `manifest_columns` are the headers to show, in place of those known to be for guides.
    `routes.HEADER` is a column of the routes, and a blank header is none of its table.

    Raises:
        InputError: If the plan breaks a rule, or the file cannot be written.
    """
    _write(Path(path), roster, plan, (), manifest_columns, for_guides=True)


def _write(
    path: Path,
    roster: Roster,
    plan: Plan,
    advice: Sequence[Advice],
    columns: Sequence[str] | None,
    *,
    for_guides: bool,
) -> None:
    check_outputs([path], roster.files, GUIDES_ENDINGS if for_guides else ENDINGS)
    with without_garbage_collection():
        view = View(roster, plan, advice, columns)
    if columns:
        view.paper.require_chosen()
    save(path, render(view, path.suffix, for_guides=for_guides))


@without_garbage_collection()
def render(view: View, ending: str, *, for_guides: bool = False) -> bytes:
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
