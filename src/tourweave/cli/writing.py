"""Writing a command's files, without losing a result whose file cannot be written."""

import itertools
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import gettempdir

import tomli_w

from tourweave.cli.terminal import say
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.errors import InputError
from tourweave.model.roster import Roster
from tourweave.model.settings import Settings
from tourweave.reports.output import ENDINGS, GUIDES_ENDINGS, check_outputs, render, save
from tourweave.reports.paper import Paper
from tourweave.reports.view import View
from tourweave.runtime.atomic_files import write_whole


def check_paths(
    outputs: Sequence[Path], manifests: Sequence[Path], inputs: Sequence[Path | None]
) -> None:
    """Raise InputError for any path in --out or --manifests that should not be written."""
    check_outputs(outputs, inputs, ENDINGS)
    check_outputs(manifests, inputs, GUIDES_ENDINGS)
    for path in manifests:
        if any(path.resolve() == other.resolve() for other in outputs):
            raise InputError(
                msg(
                    "output.twice", "{path}: --out and --manifests need different files.", path=path
                )
            )


def check_columns(roster: Roster, columns: Sequence[str] | None) -> None:
    """Raise InputError if --manifest-column names a column that does not exist."""
    if columns:
        Paper(roster.tourists, columns, roster.routes).require_chosen()


def write_all(
    view: View, paths: Sequence[Path], for_guides: Sequence[Path] = ()
) -> tuple[list[Path], list[str]]:
    """Return the files written and the problems with the rest. One failure stops no other file."""
    written, problems = [], list[str]()
    for path in (*paths, *for_guides):
        try:
            content = render(view, path.suffix, for_guides=path in for_guides)
        except Exception as error:
            kept = _rescue(path.with_suffix(".json"), render(view, ".json"))
            if not isinstance(error, InputError):
                say(kept)
                raise
            problems += [Message.around(p, before=f"{path}: ", after=kept) for p in error.problems]
            continue
        try:
            save_or_rescue(path, content)
            written.append(path)
        except InputError as error:
            problems += error.problems
    return written, problems


def save_settings(path: Path, settings: Settings) -> None:
    """Write the settings that differ from the defaults, as the TOML that `read_settings` takes."""
    save(path, tomli_w.dumps(settings.model_dump(exclude_defaults=True)).encode())


def save_or_rescue(path: Path, content: bytes) -> None:
    """Save the file, or else save it elsewhere, as when the last one is still open in Excel.

    That still raises InputError, since a script would otherwise go on with the stale file.
    """
    try:
        save(path, content)
    except InputError as error:
        raise InputError(Message.around(error.problems[0], after=_rescue(path, content))) from None


def _rescue(path: Path, content: bytes) -> str:
    """Save under a free name in the first folder that allows it, and say where that was."""
    folders: tuple[Callable[[], Path | str], ...] = lambda: path.parent, Path.home, gettempdir
    for folder in folders:
        try:
            names = (Path(folder(), f"{path.stem}-{n}{path.suffix}") for n in itertools.count(2))
            other = next(name for name in names if not name.exists())
            write_whole(other, content)
        except (OSError, RuntimeError):  # Path.home raises the second for a user with no home.
            continue
        return tr("The result is not lost: it was saved as {path}.", path=other)
    return tr("It could not be saved anywhere else either.")


def show_columns(view: View, written: Sequence[Path]) -> None:
    """Say which columns the manifests leave off, since a guide may need one of them."""
    if not any(path.suffix.lower() in GUIDES_ENDINGS for path in written):
        return
    paper = view.paper
    chosen = [*paper.chosen, *(f"routes.{header}" for header in paper.route_chosen)]
    offered = [*paper.offered, *(f"routes.{header}" for header in paper.route_offered)]
    if left_off := [f'"{name}"' for name in offered if name not in chosen]:
        shown = [tr("names"), tr("numbers of people"), *(f'"{name}"' for name in chosen)]
        note = tr(
            "The manifests show {shown}. They leave off {others}. Choose with --manifest-column.",
            shown=listed(shown, most=30),
            others=listed(left_off, most=30),
        )
        say(note, "dim")


def report(written: Sequence[Path], problems: Sequence[str] = ()) -> None:
    """Say what was written, and then raise InputError if there were problems."""
    if written:
        say(tr("Wrote {files}.", files=listed(map(str, written), most=20)))
    if problems:
        raise InputError(*problems)
