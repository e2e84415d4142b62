"""Every kind of day, with no time limit: the whole command's time and the proved gap."""

import tempfile
from itertools import product
from pathlib import Path

from day_kinds import KINDS, Tables, day, write_day
from harness import arguments, heading, keep, planned, row, spread, warm_up

_WISHES = ("age", "budget", "hours", "choices")  # each is a quarter of a person's points


def constant_points(tables: Tables) -> float:
    """What a person gets in any plan, since a wish that is not stated counts as met."""
    return 25 * sum(not any(each.get(wish) for each in tables["tourists"]) for wish in _WISHES)


def measure(kind: str, people: int, seed: int, checker: Path | None) -> dict[str, float]:
    tables = day(kind, people, seed)
    with tempfile.TemporaryDirectory() as folder:
        run = planned(write_day(tables, Path(folder)), None, checker)
    # Where groups have a cost, that can vary too.
    variable = abs(run["bound"] - constant_points(tables) * run["placed"])
    run["variable_gap"] = (run["bound"] - run["score"]) / max(variable, 1)
    return keep("kinds", kind=kind, people=people, seed=seed, **run)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--people", type=int, nargs="+", default=(300, 1200, 3000))
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    options = parser.parse_args()
    warm_up()
    heading("Day", "Seconds", "Short of the proved most", "Proved gap", "Of the points that vary")
    for people, kind in product(options.people, options.kinds):
        runs = [measure(kind, people, seed, options.checker) for seed in options.seeds]
        has_constants = constant_points(day(kind, people, options.seeds[0])) > 0
        row(
            f"{kind}, {people:,}",
            spread((run["seconds"] for run in runs), ".1f"),
            spread((run["short"] for run in runs), ".0f"),
            spread((100 * run["gap"] for run in runs), unit="%"),
            spread((100 * run["variable_gap"] for run in runs), unit="%") * has_constants,
        )


if __name__ == "__main__":
    main()
