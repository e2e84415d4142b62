"""Running a peer in a process of its own, and scoring what it found with our checker."""

import importlib
import multiprocessing
import queue
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import tourweave
from peers.bookings import bookings_of
from peers.compact_model import compact_model
from peers.first_come import first_come
from peers.programme import with_cp_sat, with_highs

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
_GRACE = 8  # seconds for starting and reading


class Step(NamedTuple):
    """A plan, and the seconds since the roster was read."""

    seconds: float
    placed: int
    score: float


def apart(function: Callable[..., Any], *given: Any) -> Any:
    with ProcessPoolExecutor(1, _SPAWN) as pool:
        return pool.submit(function, *given).result()


def steps_of(peer: str, files: tuple[Path, Path], seconds: float) -> list[Step]:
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
    roster = tourweave.read_roster(*files)
    return [Step(at, *_scored(roster, groups)) for at, groups in found if at <= seconds]


def _solve(peer: str, files: tuple[Path, Path], seconds: float, plans: Any) -> None:
    roster = tourweave.read_roster(*files)
    importlib.import_module(_LIBRARIES[peer])  # before the clock starts, as ours is
    start = time.perf_counter()
    bookings = bookings_of(roster)

    def send(groups: list) -> None:
        moment = time.perf_counter() - start
        named = [
            (roster.routes[route].name, language, [id for p in parties for id in bookings.ids[p]])
            for route, language, parties in groups
        ]
        plans.put((moment, named))

    if peer == "First come":
        send(first_come(bookings))
    else:
        model = compact_model(bookings, *_FORMS[peer, len(roster.tourists) <= 200])
        left = max(0.1, seconds - (time.perf_counter() - start))
        given = model.programme, left, lambda chosen: send(model.groups(chosen))
        with_highs(*given) if peer == "HiGHS" else with_cp_sat(*given)
    plans.put(None)


def _scored(roster: tourweave.Roster, groups: list) -> tuple[int, float]:
    seated = {id for *_, ids in groups for id in ids}
    plan = tourweave.Plan(
        groups=[
            tourweave.Group(id=f"G{number}", route=route, language=language, tourists=ids)
            for number, (route, language, ids) in enumerate(groups)
        ],
        unplaced=[tourweave.Unplaced(tourist=t.id) for t in roster.tourists if t.id not in seated],
    )
    verdict = tourweave.check(roster, plan)
    if verdict.faults:
        raise SystemExit(f"A peer's plan breaks a rule: {verdict.faults[0]}")
    return verdict.placed, verdict.score
