"""On the paper's instances: kaca against numpy, and kaca-plus against HiGHS."""

import argparse
import time

from harness import heading, keep, row, spread
from numpy_colony import NumpyColony
from partitioning import programme_of
from peers.programme import with_highs

import tourweave
from tourweave.selection.parameters import ColonyParameters
from tourweave.study import sample_instance

INSTANCES, RUNS = range(1, 6), 20


def runs_on(candidates: tourweave.Candidates) -> dict[str, list[tuple[float, float]]]:
    """Each solver's runs, as objective and seconds."""
    runs = {
        solver: [
            (result.objective, result.seconds)
            for result in (tourweave.solve(candidates, solver=solver, seed=n) for n in range(RUNS))
        ]
        for solver in ("kaca", "kaca-plus", "exact", "auto")
    }
    runs["kaca in numpy"] = []
    for seed in range(2):
        start = time.perf_counter()
        objective = NumpyColony(candidates, ColonyParameters(), seed).run()
        runs["kaca in numpy"].append((objective, time.perf_counter() - start))
    highs = with_highs(programme_of(candidates), 60)
    assert highs.is_proved
    return runs | {"HiGHS": [(highs.objective, highs.seconds)]}


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    heading("Groups", "Solver", "Optimal", "Mean gap", "Milliseconds")
    for groups in (300, 1300):
        results: dict[str, list[tuple[float, float]]] = {}
        for seed in INSTANCES:
            runs = runs_on(tourweave.read_candidates(sample_instance(groups=groups, seed=seed)))
            keep("colonies", groups=groups, seed=seed, runs=runs)
            ((optimum, _),) = runs["HiGHS"]
            for solver, each in runs.items():
                results.setdefault(solver, []).extend((1 - v / optimum, s) for v, s in each)
        for solver, each in results.items():
            gaps = [max(0.0, gap) for gap, _ in each]
            optimal = f"{sum(gap < 1e-9 for gap in gaps)} of {len(gaps)}"
            took = spread((1000 * seconds for _, seconds in each), ",.1f")
            row(f"{groups:,}", solver, optimal, f"{sum(gaps) / len(gaps):.2%}", took)


if __name__ == "__main__":
    main()
