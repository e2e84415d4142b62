"""The library's long calls, with their progress on the terminal."""

from typing import Any

import tourweave
from tourweave.advice.effects import Advice
from tourweave.cli.terminal import Activity
from tourweave.messages.message import tr, trn
from tourweave.messages.phrases import joined, percent
from tourweave.model.plan import Plan
from tourweave.model.roster import Roster
from tourweave.model.settings import Settings
from tourweave.planning.progress import Progress


def plan_live(roster: Roster, settings: Settings, activity: Activity, **options: Any) -> Plan:
    def show(progress: Progress) -> None:
        if progress.stage == "compiling":
            activity.compiling()
            return
        dates = trn(
            "{done} of {n} date", "{done} of {n} dates", progress.dates, done=progress.dates_done
        )
        figures = tr(
            "{placed:,} of {people:,} placed  score {score:,.1f}  gap {gap}",
            placed=progress.placed,
            people=progress.people,
            score=progress.score,
            gap=tr("not yet proved") if progress.gap is None else percent(progress.gap),
        )
        activity.show(joined((dates, figures), "  ") if progress.dates > 1 else figures)

    return tourweave.plan(roster, settings, progress=show, stop=activity.stop, **options)


def advise_live(
    roster: Roster, plan: Plan, activity: Activity, **options: Any
) -> tuple[Advice, ...]:
    def show(done: int, trials: int) -> None:
        activity.show(tr("Trying other capacities: {done} of {trials}", done=done, trials=trials))

    compile_live(activity)
    show(0, 1)
    return tourweave.advise(roster, plan, progress=show, stop=activity.stop, **options)


def compile_live(activity: Activity, solver: str = "auto") -> float:
    """Compile the solver's kernels if need be, and return the seconds that took."""
    from tourweave.planning.warming import warm_up

    return warm_up(solver, activity.compiling)
