"""The flags for guides' files, which `plan` and `check` share."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from tourweave.cli.flags import option
from tourweave.model.errors import InputError

if TYPE_CHECKING:
    from tourweave.reports.view import View

Manifests = Annotated[
    list[Path] | None,
    option("Write .xlsx or .html for guides: the manifests, and nothing else.", "FILE"),
]
ManifestColumns = Annotated[
    list[str] | None,
    option(
        "Show these columns on the manifests, in place of the usual ones. "
        "A column of the routes is routes.HEADER.",
        "HEADER",
    ),
]


def check_manifests(paths: Sequence[Path], outputs: Sequence[Path], given: Sequence[Path]) -> None:
    from tourweave.reports.output import GUIDES_ENDINGS, check_outputs

    check_outputs(paths, given, GUIDES_ENDINGS)
    for path in paths:
        if any(path.resolve() == other.resolve() for other in outputs):
            raise InputError(f"{path}: --out and --manifests need different files.")


def show_columns(view: "View", paths: Sequence[Path]) -> None:
    """Where manifests were written, since a column that a guide needs may have been left off."""
    from tourweave.cli.terminal import say
    from tourweave.messages.phrases import listed
    from tourweave.reports.output import GUIDES_ENDINGS

    if not any(path.suffix.lower() in GUIDES_ENDINGS for path in paths):
        return
    paper = view.paper
    shown = [*paper.chosen, *(f"routes.{header}" for header in paper.route_chosen)]
    offered = [*paper.offered, *(f"routes.{header}" for header in paper.route_offered)]
    if left_off := [f'"{name}"' for name in offered if name not in shown]:
        columns = listed(["names", "numbers of people", *(f'"{name}"' for name in shown)], most=30)
        say(
            f"The manifests show {columns}. They leave off {listed(left_off, most=30)}. "
            "Choose with --manifest-column.",
            "dim",
        )
