"""The library's long calls, with progress, and the writing of what they return."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tourweave
from tourweave.advice.effects import Advice
from tourweave.cli.terminal import Activity, say
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import Roster
from tourweave.model.settings import Settings
from tourweave.model.words import listed, percent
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


def write_all(view: View, paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """The files written, and why the rest were not. One failure does not cost the others."""
    written, problems = [], list[str]()
    for path in paths:
        try:
            save(path, render(view, path.suffix))
            written.append(path)
        except InputError as error:
            problems += error.problems
    return written, problems


def report_writing(written: Sequence[Path], problems: Sequence[str]) -> None:
    if written:
        say(f"Wrote {listed(map(str, written), most=20)}.")
    if problems:
        raise InputError(*problems)
