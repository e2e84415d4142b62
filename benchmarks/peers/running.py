"""Running a peer in a process of its own, and scoring what it found with our checker."""

import importlib
import multiprocessing
import queue
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import tourweave
from peers.bookings import Bookings, bookings_of
from peers.compact_model import compact_model
from peers.first_come import first_come
from peers.programme import with_cp_sat, with_highs
from peers.timed_model import TimedModel
from peers.timed_start import LedGroup, timed_start

Files = Mapping[str, Path]  # by table

_LIBRARIES = {"First come": "numpy", "HiGHS": "highspy", "CP-SAT": "ortools.sat.python.cp_model"}
PEERS = tuple(_LIBRARIES)
_SPAWN = multiprocessing.get_context("spawn")
# Whether the model is linked, and its most pairs, by peer and by whether the day is small.
# Each did best of those tried on seeds 11 and 12.
_FORMS = {
    ("HiGHS", True): (True, 50_000),
    ("HiGHS", False): (False, 50_000),
    ("CP-SAT", True): (False, 50_000),
    ("CP-SAT", False): (False, 8_000),
}
# Anchors with a clock, up to 300 people and beyond. With more, the solvers seated fewer in time.
_ANCHORS = {True: 3, False: 1}
_GRACE = 8  # seconds for starting and reading


class Step(NamedTuple):
    """A plan, and the seconds since the roster was read."""

    seconds: float
    placed: int
    score: float


def apart(function: Callable[..., Any], *given: Any) -> Any:
    with ProcessPoolExecutor(1, _SPAWN) as pool:
        return pool.submit(function, *given).result()


def steps_of(peer: str, files: Files, seconds: float) -> list[Step]:
    """A peer that overruns its limit is ended, and keeps what it had found."""
    plans, found = _SPAWN.Queue(), []
    process = _SPAWN.Process(target=_solve, args=(peer, files, seconds, plans))
    process.start()
    deadline = time.monotonic() + seconds + _GRACE
    try:
        while plan := plans.get(timeout=max(0.1, deadline - time.monotonic())):
            found.append(plan)
    except queue.Empty:
        if process.exitcode:
            raise SystemExit(f"{peer} failed with status {process.exitcode}") from None
    process.kill()
    process.join()
    roster = tourweave.read_roster(**files)
    bookings = bookings_of(roster)
    return [Step(at, *_scored(roster, bookings, groups)) for at, groups in found if at <= seconds]


def _solve(peer: str, files: Files, seconds: float, plans: Any) -> None:
    roster = tourweave.read_roster(**files)
    importlib.import_module(_LIBRARIES[peer])  # before the clock starts, as ours is
    start = time.perf_counter()
    bookings = bookings_of(roster)

    def send(groups: list) -> None:
        plans.put((time.perf_counter() - start, [LedGroup(*group) for group in groups]))

    if peer == "First come":
        send((timed_start if bookings.day.is_timed else first_come)(bookings))
    else:
        if bookings.day.is_timed:
            model = TimedModel(bookings, _ANCHORS[bookings.size.sum() <= 300])
        else:
            model = compact_model(bookings, *_FORMS[peer, len(roster.tourists) <= 200])
        left = max(0.1, seconds - (time.perf_counter() - start))
        given = model.programme, left, lambda values: send(model.groups(values))
        with_highs(*given) if peer == "HiGHS" else with_cp_sat(*given)
    plans.put(None)


def _scored(
    roster: tourweave.Roster, bookings: Bookings, found: list[LedGroup]
) -> tuple[int, float]:
    groups = [
        tourweave.Group(
            id=f"G{number}",
            route=bookings.routes[route].name,
            start=bookings.routes[route].start,
            language=language,
            guide=guide,
            tourists=[id for party in parties for id in bookings.ids[party]],
        )
        for number, (route, language, parties, guide) in enumerate(found)
    ]
    seated = {id for group in groups for id in group.tourists}
    plan = tourweave.Plan(
        groups=groups,
        unplaced=[tourweave.Unplaced(tourist=t.id) for t in roster.tourists if t.id not in seated],
    )
    verdict = tourweave.check(roster, plan)
    if verdict.faults:
        raise SystemExit(f"A peer's plan breaks a rule: {verdict.faults[0]}")
    return verdict.placed, verdict.score
