"""What each part of the solver is worth: switch it off, and plan the same days again.

Runs end on their work and not on a clock, so the gaps do not depend on the machine. The runs
with nothing switched off differ only in their seeds, and so show the noise.
"""

import argparse
import multiprocessing
import time
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from day_kinds import KINDS, day
from harness import heading, keep, row, warm_up

import tourweave
from tourweave.encoding.encode import encode
from tourweave.model.roster import days_of
from tourweave.runtime.workers import usable_cores
from tourweave.solver.effort import Effort
from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.problem.definition import Problem
from tourweave.solver.run import OPERATORS, optimise

Day = tuple[str, int, bool, float]  # kind, people, whether they have ages, and the work

DAYS: list[Day] = [
    *((kind, people, True, work) for kind in KINDS for people, work in ((200, 2.0), (900, 4.0))),
    *((kind, 300, False, 2.0) for kind in ("usual", "jeeps", "guided", "cruise", "port", "park")),
    ("usual", 10_000, True, 8.0),
    ("port", 5000, True, 8.0),
]
FLOOR = 1e-4  # It is added to each gap, so that days which are all but proved do not dominate.


def changed(part: str | None = None, **values: Any) -> dict[str, Any]:
    """The arguments of `optimise` for other parameters, of the whole solver or of one part."""
    if part is not None:
        old = getattr(DEFAULTS, part)
        values = {
            part: old._replace(**values) if isinstance(old, tuple) else replace(old, **values)
        }
    return {"parameters": replace(DEFAULTS, **values)}


def operators(**values: Any) -> dict[str, Any]:
    """The arguments for other parameters of the operators that have them."""
    has_them = [all(hasattr(op, name) for name in values) for op in OPERATORS]
    pairs = zip(OPERATORS, has_them, strict=True)
    return {"operators": [replace(op, **values) if has else op for op, has in pairs]}


WITHOUT = {
    **{op.name: {"operators": [o for o in OPERATORS if o is not op]} for op in OPERATORS},
    "Adaptive shares": changed(adaptive_share=(0, 0)),
    "Sinkhorn's start": changed(sinkhorn_from=10**9),
    "The LP's prices, and dives": changed(lp_from=10**9),
    "Several roundings": changed(roundings=1),
    "Momentum": changed("subgradient", momentum=1.0),
    "Drift": changed("subgradient", drift=0.0),
    "Enumeration": changed("tree", enumerate_below=0, columns=(1, 0)),
    "Noise in exchanges": changed("annealing", noise=0.0),
    "Shifts of the anchor": changed("annealing", shift_anchor=0.0),
    "Jumps of the anchor": changed("annealing", jump_anchor=0.0),
    "Swaps of offers": changed("annealing", swap_offers=0.0),
    "Filling restarts by MIP": operators(fills_by_mip=False),
}


@cache
def problem_of(kind: str, people: int, has_ages: bool, seed: int) -> Problem:
    roster = tourweave.read_roster(**day(kind, people, seed, has_ages))
    return encode(days_of(roster)[None], tourweave.Settings(), 0)[0]


def measure(task: tuple[str, int, int]) -> list[tuple[float, int, float]]:
    """Each day's gap, the people who wait, and the seconds of processor time."""
    part, seed, day_seed = task
    runs = []
    for *made_by, work in DAYS:
        problem = problem_of(*made_by, day_seed)
        started = time.process_time()
        outcome = optimise(problem, seed, Effort(work, threads=1), **WITHOUT.get(part, {}))
        spent = time.process_time() - started
        gap = (outcome.bound - outcome.solution.score) / abs(outcome.bound)
        runs.append((gap, outcome.solution.waiting, spent))
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(WITHOUT))
    parser.add_argument("--day-seed", type=int, default=101)
    parser.add_argument("--baselines", type=int, default=3)
    options = parser.parse_args()
    tasks = [("Nothing", seed, options.day_seed) for seed in range(options.baselines)]
    tasks += [(part, 0, options.day_seed) for part in options.parts]
    warm_up()
    with multiprocessing.get_context("spawn").Pool(usable_cores()) as pool:
        results = []
        for (part, seed, _), runs in zip(tasks, pool.imap(measure, tasks), strict=True):
            results.append(np.array(runs).T)
            keep("ablation", without=part, seed=seed, day_seed=options.day_seed, runs=runs)
    baselines = np.array(results[: options.baselines])
    usual, fewest = np.log(baselines[:, 0] + FLOOR).mean(axis=0), baselines[:, 1].min(axis=0)
    heading(
        "Without", "Gap, times", "Proved", "More wait", "Seconds", "Worst day", "Its gap, times"
    )
    for (part, *_), (gaps, waiting, seconds) in zip(tasks, results, strict=True):
        ratios = np.exp(np.log(gaps + FLOOR) - usual)
        kind, people, has_ages, _ = DAYS[ratios.argmax()]
        row(
            part,
            f"{np.exp(np.log(ratios).mean()):.2f}",
            (gaps <= 1e-6).sum(),
            f"{(waiting - fewest).sum():.0f}",
            f"{seconds.sum():.0f}",
            f"{kind} {people:,}" + ", no ages" * (not has_ages),
            f"{ratios.max():.1f}",
        )


if __name__ == "__main__":
    main()
