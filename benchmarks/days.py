"""Gap, time and memory on days of 15 to 1,000 tourists, through the command line."""

import tempfile
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

from harness import arguments, checked, heading, keep, row, spread, timed, warm_up
from rosters import generate, read_rows, scarce_guides, write_rows

import tourweave

KINDS = {"usual": {}, "plain": {"plain": True}, "95% full": {"load": 0.95}}
SIZES = ((15, 3, None), (60, 4, 5), (200, 6, 10), (1000, 10, 10))
CASES = [
    *((*size, kind) for size in SIZES for kind in KINDS),
    (1000, 10, 1, "usual"),
    (1000, 10, None, "usual"),
    (1000, 10, 10, "scarce guides"),
]


def run(options: Namespace, case: tuple[Any, ...], seed: int, folder: Path) -> dict[str, Any]:
    people, routes, limit, kind = case
    files = generate(people, routes, seed, folder, **KINDS.get(kind, {}))
    guides, out = [], folder / "plan.json"
    if kind == "scarce guides":
        guides = [
            write_rows(folder / "guides.csv", scarce_guides(people, read_rows(files[1]), seed))
        ]
    flags = [f"--guides={file}" for file in guides] + [f"--time-limit={limit}"] * bool(limit)
    seconds, megabytes = timed("plan", *files, "--out", out, *flags)
    plan = checked(options.checker, *files, out, *guides)
    if people == SIZES[0][0]:  # Starting Python would hide the solving.
        roster, start = tourweave.read_roster(*files), time.perf_counter()
        tourweave.plan(roster)
        seconds = time.perf_counter() - start
    figures = plan.model_dump(include={"status", "score", "gap", "placed", "placed_bound"})
    return keep("days", case=case, seed=seed, seconds=seconds, megabytes=megabytes, **figures)


def main() -> None:
    options = arguments(__doc__).parse_args()
    warm_up()
    heading("Day", "Kind", "Limit", "Seconds", "Proved gap", "Optimal", "Most placed", "Peak MB")
    for case in CASES:
        with tempfile.TemporaryDirectory() as folder:
            runs = [run(options, case, seed, Path(folder)) for seed in options.seeds]
        people, routes, limit, kind = case
        row(
            f"{people:,} x {routes}",
            kind,
            f"{limit} s" if limit else "none",
            spread((each["seconds"] for each in runs), ".2f" if people < 50 else ".1f"),
            spread((100 * each["gap"] for each in runs), unit="%"),
            sum(each["status"] == "optimal" for each in runs),
            sum(each["placed"] == each["placed_bound"] for each in runs),
            round(max(each["megabytes"] for each in runs)),
        )


if __name__ == "__main__":
    main()
