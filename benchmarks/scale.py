"""Very large days and a whole season, through the command line."""

import tempfile
import threading
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

from harness import arguments, checked, heading, keep, row, spread, timed, warm_up
from rosters import generate, season

import tourweave

CASES = {  # dates, tourists, routes, seconds
    "10000": (1, 10_000, 25, 60),
    "100000": (1, 100_000, 60, 60),
    "season": (365, 200, 6, 300),
}


def first_plan(files: tuple[Path, Path], limit: float) -> float:
    """Seconds from the read roster to the first plan. The run is stopped there, and checked."""
    roster, stop = tourweave.read_roster(*files), threading.Event()
    start, moments = time.perf_counter(), []

    def note(_: tourweave.Progress) -> None:
        moments.append(time.perf_counter() - start)
        stop.set()

    plan = tourweave.plan(roster, time_limit=limit, progress=note, stop=stop)
    assert plan.placed > 0.95 * len(roster.tourists)
    assert not tourweave.check(roster, plan).faults
    return moments[0]


def run(options: Namespace, name: str, seed: int, folder: Path) -> dict[str, Any]:
    dates, people, routes, limit = CASES[name]
    if dates > 1:
        files = season(dates, people, routes, seed, folder)
    else:
        files = generate(people, routes, seed, folder)
    out = folder / "plan.json"
    ran = timed("plan", *files, "--out", out, "--time-limit", options.time_limit or limit)
    plan = checked(options.checker if dates == 1 else None, *files, out)
    first = first_plan(files, limit) if dates == 1 else None
    figures = plan.model_dump(include={"score", "gap", "placed", "placed_bound"})
    return keep("scale", case=name, seed=seed, first=first, **ran._asdict(), **figures)


def main() -> None:
    parser = arguments(__doc__, seeds=(1,))
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--time-limit", type=float)
    options = parser.parse_args()
    warm_up()
    heading(
        "Work", "Seeds", "Seconds", "Proved gap", "Short of most placed", "First plan, s", "Peak MB"
    )
    for name in options.cases:
        with tempfile.TemporaryDirectory() as folder:
            runs = [run(options, name, seed, Path(folder)) for seed in options.seeds]
        dates, people, routes, _ = CASES[name]
        row(
            f"{dates} dates of " * (dates > 1) + f"{people:,} x {routes}",
            len(runs),
            spread((each["seconds"] for each in runs), ".0f"),
            spread((100 * each["gap"] for each in runs), unit="%"),
            sum(each["placed_bound"] - each["placed"] for each in runs),
            spread(each["first"] for each in runs) if dates == 1 else "",
            round(max(each["megabytes"] for each in runs)),
        )


if __name__ == "__main__":
    main()
