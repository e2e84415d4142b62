"""How well a time limit is kept, in every mode, on days with long waiting lists."""

import tempfile
from pathlib import Path

from day_kinds import day, write_day
from harness import arguments, heading, keep, row, spread, table_flags, timed
from rosters import write_rows

from tourweave.planning.warming import warm_up

DAYS, LIMIT = (("guided", 3000), ("park", 3000), ("cruise", 10_000)), 5
MODES = ("", "--fair", "--latest-wait-first", "--fewest-groups", "--solver=kaca", "--previous")


def measure(kind: str, people: int, seed: int, folder: Path) -> dict[str, float]:
    tables, first, seconds = day(kind, people, seed), folder / "first.json", {}
    files = write_day(tables, folder)
    command = "plan", files["tourists"], files["routes"], *table_flags(files), "--time-limit", LIMIT
    for mode in MODES:
        flags = [mode] * bool(mode)
        if mode == "--previous":  # Twenty have cancelled.
            write_rows(files["tourists"], tables["tourists"][20:])
            flags.append(str(first))
        out = folder / "plan.json" if mode else first
        seconds[mode] = timed(*command, *flags, "--out", out).seconds
    return keep("limits", kind=kind, people=people, seed=seed, limit=LIMIT, **seconds)


def main() -> None:
    seeds = arguments(__doc__, seeds=(1,)).parse_args().seeds
    warm_up("kaca")
    heading("Day", *(mode or "usual" for mode in MODES))
    for kind, people in DAYS:
        with tempfile.TemporaryDirectory() as folder:
            runs = [measure(kind, people, seed, Path(folder)) for seed in seeds]
        row(f"{kind}, {people:,}", *(spread((run[m] for run in runs), ".1f") for m in MODES))


if __name__ == "__main__":
    main()
