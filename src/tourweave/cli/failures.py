"""Errors on the terminal: problems with the input in full, and unexpected ones in one line."""

import contextlib
import datetime
import platform
import sys
import tempfile
import traceback
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import platformdirs
import typer

from tourweave.cli.text import shown
from tourweave.messages.message import msg, tr, trn
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputProblem, ProblemHeading

# These settings mend a whole column, which is better than correcting each of its cells.
_FOR_A_COLUMN = ("date_order", "decimal_mark", "exchange_rates", "resources")
_MOST_PROBLEMS_SHOWN = 300


def report_problems(problems: Sequence[str]) -> None:
    if len(problems) == 1:
        _error(_with_corrections(problems[0]))
        return
    if isinstance(problems[0], ProblemHeading):
        heading, *problems = problems
    else:
        heading = trn("There is {n:,} problem:", "There are {n:,} problems:", len(problems))
    text = joined([heading, *map(_with_corrections, problems[:_MOST_PROBLEMS_SHOWN])], "\n  - ")
    more = len(problems) - _MOST_PROBLEMS_SHOWN
    _error(joined((text, tr("and {n:,} more.", n=more)), "\n  ") if more > 0 else text)


def _with_corrections(problem: str) -> str:
    """The problem, and under it the flags that would correct its cell or set its row aside."""
    lines = [problem]
    if (
        isinstance(problem, InputProblem)
        and problem.row_id
        and problem.setting not in _FOR_A_COLUMN
    ):
        if problem.cell_id:
            lines.append(tr('To correct it: --answer {id}="VALUE"', id=problem.cell_id))
        lines.append(tr("To set the row aside: --answer {id}=set-aside", id=problem.row_id))
    return joined(lines, "\n    ")


def report_failure(error: Exception) -> None:
    log, kind = _logged(error), type(error).__name__
    fault = msg("program.failed", "Tourweave stopped on a fault of its own ({kind}).", kind=kind)
    details = tr("The details are in {log}.", log=log) if log else tr("No log could be written.")
    _error(joined((fault, details)))


def _error(text: str) -> None:
    typer.echo(shown(tr("Error: {text}", text=text)), err=True)


def _logged(error: Exception) -> Path | None:
    """Write the traceback to a log that only its owner can read, since it may quote a tourist."""
    now = datetime.datetime.now()
    heading = f"tourweave {version('tourweave')}, Python {sys.version}, {platform.platform()}\n"
    text = heading + "".join(traceback.format_exception(error))
    for folder in (platformdirs.user_log_path("tourweave", appauthor=False), None):
        with contextlib.suppress(OSError):
            log = (folder or Path(tempfile.gettempdir())) / f"tourweave-{now:%Y%m%d-%H%M%S-%f}.log"
            log.parent.mkdir(parents=True, exist_ok=True)
            log.touch(mode=0o600, exist_ok=False)
            log.write_text(text, encoding="utf-8", errors="replace")
            return log
    return None
