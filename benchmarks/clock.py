"""Days with a clock: the whole command's time, the people placed and the proved gap."""

import tempfile
from itertools import product
from pathlib import Path

from day_kinds import day, write_day
from harness import arguments, heading, keep, planned, row, spread, warm_up

SECONDS = {300: 5, 1000: 10, 10_000: 60}


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--people", type=int, nargs="+", choices=SECONDS, default=list(SECONDS))
    options = parser.parse_args()
    warm_up()
    heading("Day", "Ages", "Seconds", "Short of the proved most", "Proved gap", "Peak MB")
    for people, kind, ages in product(options.people, ("walking", "port", "park"), (True, False)):
        if kind == "walking" and people > 1000:
            continue
        runs = []
        for seed in options.seeds:
            with tempfile.TemporaryDirectory() as folder:
                files = write_day(day(kind, people, seed, ages), Path(folder))
                figures = planned(files, SECONDS[people], options.checker)
            runs.append(keep("clock", kind=kind, people=people, ages=ages, seed=seed, **figures))
        row(
            f"{kind}, {people:,}",
            "yes" if ages else "no",
            spread((run["seconds"] for run in runs), ".1f"),
            spread((run["short"] for run in runs), ".0f"),
            spread((100 * run["gap"] for run in runs), unit="%"),
            f"{max(run['megabytes'] for run in runs):.0f}",
        )


if __name__ == "__main__":
    main()
