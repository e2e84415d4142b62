"""Our solvers, HiGHS and CP-SAT on OR-Library's set-partitioning files."""

import argparse
from pathlib import Path
from statistics import geometric_mean, median

from harness import heading, keep, row
from partitioning import programme_of
from peers.programme import with_cp_sat, with_highs
from peers.running import apart
from rosters import read_rows

import tourweave

PLUS_SECONDS, PLUS_RUNS, PEER_SECONDS = 10, 10, 60


def measure(file: Path, optimum: float) -> dict:
    candidates = tourweave.read_candidates(file)
    seconds, proved = {}, {}
    for solver in ("exact", "auto"):
        results = [tourweave.solve(candidates, solver=solver, seed=seed) for seed in range(3)]
        assert all((each.status, each.objective) == ("optimal", optimum) for each in results)
        seconds[solver], proved[solver] = median(each.seconds for each in results), True
    programme = programme_of(candidates)
    for peer, solve in {"HiGHS": with_highs, "CP-SAT": with_cp_sat}.items():
        objective, proved[peer], seconds[peer] = apart(solve, programme, PEER_SECONDS)
        assert not proved[peer] or round(-objective) == optimum
    plus = [
        tourweave.solve(
            candidates, solver="kaca-plus", seed=seed, time_limit=PLUS_SECONDS
        ).objective
        for seed in range(PLUS_RUNS)
    ]
    size = f"{len(candidates.tourists)} x {len(candidates.value):,}"
    return keep("or_library", file=file.stem, size=size, seconds=seconds, proved=proved, plus=plus)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the files, and optima.csv with file,optimum")
    folder, runs = parser.parse_args().folder, []
    heading(
        "File",
        "Size",
        "exact, s",
        "auto, s",
        "HiGHS, s",
        "CP-SAT, s",
        "kaca-plus: feasible, optimal",
    )
    for known in read_rows(folder / "optima.csv"):
        optimum = float(known["optimum"])
        runs.append(run := measure(folder / known["file"], optimum))
        times = (
            f"{s:.3g}" + ", unproved" * (not run["proved"][who])
            for who, s in run["seconds"].items()
        )
        found = f"{PLUS_RUNS - run['plus'].count(None)}, {run['plus'].count(optimum)}"
        row(run["file"].removeprefix("spp"), run["size"], *times, found)
    heading("Times faster than", "Solver", "Geometric mean", "Least")
    for peer in ("HiGHS", "CP-SAT"):
        for solver in ("exact", "auto"):
            ratios = [run["seconds"][peer] / run["seconds"][solver] for run in runs]
            row(peer, solver, f"{geometric_mean(ratios):.1f}", f"{min(ratios):.1f}")


if __name__ == "__main__":
    main()
