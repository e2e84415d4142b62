"""The library's long calls, with progress, and the writing of what they return."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tourweave
from tourweave.advice.effects import Advice
from tourweave.cli.rescue import saved_elsewhere
from tourweave.cli.terminal import Activity, say
from tourweave.messages.phrases import listed, percent
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import Roster
from tourweave.model.settings import Settings
from tourweave.planning.progress import Progress
from tourweave.reports.output import render, save
from tourweave.reports.view import View


def plan_live(roster: Roster, settings: Settings, activity: Activity, **options: Any) -> Plan:
    def show(progress: Progress) -> None:
        if progress.stage == "compiling":
            activity.compiling()
            return
        gap = "not yet proved" if progress.gap is None else percent(progress.gap)
        dates = f"{progress.dates_done} of {progress.dates} dates  " * (progress.dates > 1)
        placed = f"{progress.placed:,} of {progress.people:,} placed"
        activity.show(f"{dates}{placed}  score {progress.score:,.1f}  gap {gap}")

    return tourweave.plan(roster, settings, progress=show, stop=activity.stop, **options)


def advise_live(
    roster: Roster, plan: Plan, activity: Activity, **options: Any
) -> tuple[Advice, ...]:
    def show(done: int, trials: int) -> None:
        activity.show(f"Trying other capacities: {done} of {trials}")

    compile_live(activity)
    show(0, 1)
    return tourweave.advise(roster, plan, progress=show, stop=activity.stop, **options)


def compile_live(activity: Activity, solver: str = "auto") -> float:
    """Returns the seconds spent compiling."""
    from tourweave.planning.warming import warm_up

    return warm_up(solver, activity.compiling)


def write_all(
    view: View, paths: Sequence[Path], for_guides: Sequence[Path] = ()
) -> tuple[list[Path], list[str]]:
    """The files written, and what became of the rest. One failure does not cost the others."""
    written, problems = [], list[str]()
    for path in (*paths, *for_guides):
        try:
            content = render(view, path.suffix, for_guides=path in for_guides)
        except Exception as error:
            other = saved_elsewhere(path.with_suffix(".json"), render(view, ".json"))
            if not isinstance(error, InputError):
                say(_kept_as(other))
                raise
            problems.append(f"{path}: {error} {_kept_as(other)}")
            continue
        try:
            save_or_rescue(path, content)
            written.append(path)
        except InputError as error:
            problems += error.problems
    return written, problems


def save_or_rescue(path: Path, content: bytes) -> None:
    """It is still an error, or a script would go on with the stale file."""
    try:
        save(path, content)
    except InputError as error:
        raise InputError(f"{error} {_kept_as(saved_elsewhere(path, content))}") from None


def _kept_as(other: Path | None) -> str:
    if other is None:
        return "It could not be saved anywhere else either."
    return f"The result is not lost: it was saved as {other}."


def report_writing(written: Sequence[Path], problems: Sequence[str]) -> None:
    if written:
        say(f"Wrote {listed(map(str, written), most=20)}.")
    if problems:
        raise InputError(*problems)
