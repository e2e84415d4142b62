"""What each device of the planner is worth: switch it off, and plan the same days again.

Runs end on their work and not on a clock, so the figures do not depend on the machine.
"""

import argparse
import multiprocessing
import os
import tempfile
from statistics import mean

from day_kinds import day
from harness import heading, keep, row

from tourweave.runtime.workers import usable_cores
from tourweave.solver import tuning

WORK = 3.0  # about a quarter of the usual, so that the whole table takes 20 minutes
KINDS = ("usual", "names", "school", "jeeps", "guided", "cruise", "port", "park")
DAYS = [*((kind, people) for kind in KINDS for people in (150, 700)), ("usual", 6000)]
WITHOUT = {
    "Sinkhorn's start": {"FEWEST_FOR_SINKHORN": 10**9},
    "The flow's prices, and dives": {"FEWEST_FOR_A_FLOW": 10**9},
    "Redraws and sweeps": {"MANY_GROUPS": 10**9},
    "Momentum": {"MOMENTUM_STEPS": 1.0},
    "Drift": {"DRIFT_GAIN": 0.0},
    "Refining a node's prices": {"REFINE_BELOW": 0.0, "REFINE_AS_LAST_RESORT": 0.0},
    "Screening leaves for seats": {"TIGHT": 2.0},
    "Several roundings": {"DRAWS": 1},
    "Noise in exchanges": {"NOISE": 0.0},
    "Jumps of the anchor": {"JUMP_ANCHOR": 0.0},
    "Swaps of offers": {"SWAP_OFFERS": 0.0},
    "Merges": {"MERGE": 0.0},
    "Swaps of those kept apart": {"SWAP_APART": 0.0},
    "Waves of neighbours": {"WAVES": 1},
    "Roomy regions": {"ROOMY_SHARE": 0.0},
}


def measure(task: tuple[str, int]) -> list[tuple[float, int]]:
    """Each day's gap and waiting list. Kernels hold the numbers, so they are compiled afresh."""
    device, seed = task
    vars(tuning).update(WITHOUT.get(device, {}))
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        return [_planned(kind, people, seed) for kind, people in DAYS]


def _planned(kind: str, people: int, seed: int) -> tuple[float, int]:
    import tourweave
    from tourweave.encoding.encode import encode
    from tourweave.model.roster import days_of
    from tourweave.solver.effort import Effort
    from tourweave.solver.run import optimise

    roster = tourweave.read_roster(**day(kind, people, 100))
    problem = encode(days_of(roster)[None], tourweave.Settings(), 0)[0]
    outcome = optimise(problem, seed, Effort(WORK, threads=1))
    return 1 - outcome.solution.score / outcome.bound, outcome.solution.waiting


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("devices", nargs="*", default=list(WITHOUT))
    tasks = [("Nothing", seed) for seed in range(3)] + [(d, 0) for d in parser.parse_args().devices]
    heading("Without", "Seed", "Mean gap", "Waiting", "Day that suffers most", "Its gap, times")
    usual = None
    with multiprocessing.get_context("spawn").Pool(usable_cores(), maxtasksperchild=1) as pool:
        for (device, seed), days in zip(tasks, pool.imap(measure, tasks), strict=True):
            gaps, waiting = zip(*days, strict=True)
            keep("ablation", without=device, seed=seed, gaps=gaps, waiting=waiting)
            usual = usual or gaps
            # A gap of 0.01% is added to both, so that days which are all but proved do not lead.
            ratios = [(gap + 1e-4) / (base + 1e-4) for gap, base in zip(gaps, usual, strict=True)]
            ratio, (kind, people) = max(zip(ratios, DAYS, strict=True))
            row(device, seed, f"{mean(gaps):.3%}", sum(waiting), f"{kind} {people}", f"{ratio:.1f}")


if __name__ == "__main__":
    main()
