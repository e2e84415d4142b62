"""The library's main call."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from tourweave.messages.message import msg
from tourweave.model.booking_keys import Key
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan, merge
from tourweave.model.rereading import stamped, with_booking_times
from tourweave.model.roster import Roster, head_count
from tourweave.model.run_options import check_run_options
from tourweave.model.settings import Settings
from tourweave.model.validation import validate
from tourweave.planning.checkpoints import Checkpoints
from tourweave.planning.progress import Progress, Tally
from tourweave.planning.requests import requests_for
from tourweave.planning.season import Season
from tourweave.planning.warming import warm_up
from tourweave.runtime.clock import Clock
from tourweave.runtime.executors import executor
from tourweave.selection.parameters import SOLVER_PARAMETERS, with_changes


def plan(
    roster: Roster,
    settings: Settings | None = None,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    solver: str = "auto",
    parameters: Mapping[str, float] | None = None,
    previous: Plan | None = None,
    locked: Iterable[str | Key] = (),
    threads: int | None = None,
    scheduler: str | None = None,
    checkpoints: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    """Place the most people and, among such plans, find one with a high score and a proved gap.

    Args:
        roster: The tourists, routes and guides, of one date or of many.
        settings: By default those of `previous`, or else the usual ones.
        seed: Without a time limit, the same seed gives the same plan on any number of threads.
        time_limit: Seconds, not counting the one-off compile. Without it, a budget of work
            that suits the roster ends the run. Either way a proof ends it early.
        solver: "auto", or the solver that is to select among candidate groups.
        parameters: Changes to that solver's parameters, such as {"alpha": 0.5}.
        previous: An earlier plan, from which as few people as possible are moved.
        locked: Ids of tourists and of groups that stay where `previous` has them. An id holds
            on every date, and a pair (date, id) on that date alone.
        threads: The most threads to use. By default there is one for each core.
        scheduler: The address of a Dask scheduler, whose workers then plan the dates.
        checkpoints: A folder in which finished dates are kept, and found by a later call.
        progress: Called often, and from other threads, with the figures so far.
        stop: Set it to end the search and get the best plan so far.

    Returns:
        A plan that has passed the rule checker, with reasons for those who wait.

    Raises:
        InputError: If the roster or an argument cannot be used.
    """
    check_run_options(seed=seed, time_limit=time_limit, threads=threads, solver=solver)
    clock, tell = Clock.start(time_limit), progress or (lambda progress: None)
    validate(roster)
    settings = settings or (previous.settings.carried_over() if previous else Settings())
    with_changes(solver, SOLVER_PARAMETERS[solver], parameters or {})
    if solver != "auto" and (
        previous or settings.fair or settings.latest_wait_first or settings.fewest_groups
    ):
        raise InputError(
            msg(
                "solver.score-only",
                "The solver {solver} only selects groups for the highest score. An earlier plan, "
                "fairness, the fewest groups and the order of booking need the solver auto.",
                solver=solver,
            )
        )
    timed = with_booking_times(roster) if settings.latest_wait_first else roster
    requests = [
        replace(request, solver=solver, parameters=dict(parameters or {}))
        for request in requests_for(timed, settings, seed, previous, locked)
    ]
    if scheduler is None:
        compiling = cache(lambda: tell(Progress(stage="compiling")))
        clock = clock.postponed(warm_up(solver, compiling))
    halt = stop or threading.Event()
    season = Season(
        requests,
        clock,
        halt,
        Tally({request.day.date: head_count(request.day.tourists) for request in requests}, tell),
        None if checkpoints is None else Checkpoints(Path(checkpoints)),
    )
    with executor(scheduler, threads) as workers:
        try:
            return stamped(merge(season.plans(workers)), roster)
        except BaseException:
            halt.set()  # Otherwise the dates under way would run on after Ctrl-C.
            raise
