"""Running every experiment."""

import math
import os
import threading
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError
from tourweave.model.roster import Roster
from tourweave.reading.candidates_file import read_candidates
from tourweave.reports.output import make_folder, save
from tourweave.runtime.executors import executor
from tourweave.selection.candidates import Candidates, Selection
from tourweave.study.claims import Claim, judge
from tourweave.study.design import (
    EXPERIMENTS,
    HARD_SHAPES,
    PAPER_SHAPES,
    SHARED,
    Shape,
    Variant,
    harder_experiments,
)
from tourweave.study.runs import Run, as_csv, cells_of
from tourweave.study.sampling import sample_instance

_FULL, _QUICK = (20, 5), (3, 2)  # the instances in a cell, and the runs on each
_SEEDS_APART = 1000
_HARD_RUNS = 2  # on each instance, since a run on 60 tourists takes as long as sixty on 15
_SECONDS_ON_A_FILE = 10  # With hundreds of rows, 500 iterations would take many minutes.


class _Task(NamedTuple):
    shape: Shape
    variant: Variant
    instance: int
    candidates: Candidates
    seeds: range
    time_limit: float | None = None


def _solve_all(task: _Task) -> list[Selection]:
    from tourweave.selection.solving import solve

    variant, limit = task.variant, task.time_limit
    run = partial(solve, solver=variant.solver, parameters=variant.parameters, time_limit=limit)
    return [run(task.candidates, seed=seed) for seed in task.seeds]


def run_study(
    folder: str | os.PathLike[str],
    *,
    population: Roster | None = None,
    files: Sequence[str | os.PathLike[str]] = (),
    quick: bool = False,
    seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    stop: threading.Event | None = None,
) -> list[Claim]:
    """Run the paper's experiments, and write runs.csv and report.html.

    Args:
        folder: Where the two files go. It is made if need be.
        population: The tourists and routes to sample from. By default they are synthetic.
        files: Further instances, in any form that `read_candidates` takes.
        quick: Make fewer runs, and leave out the cells of 30 and 60 tourists.
        seed: The same seed gives the same results, apart from runs that a time limit ends.
        threads: The number of threads. By default there is one for each core.
        scheduler: The address of a Dask scheduler, to run on its workers instead.
        progress: Called with the number of runs that are done, and their total.
        stop: Set it to end early. Only runs.csv is then written, and no claim is returned.

    Returns:
        Each of the paper's claims as `text`, with the verdicts at `shared` and `tuned` parameters.

    Raises:
        InputError: If the population is too small, a file cannot be read or has no proved
            optimum, the scheduler does not answer, or the folder cannot be written.
    """
    from tourweave.study.report import as_page  # matplotlib is slow to import.

    count, repeats = _QUICK if quick else _FULL
    numbers = range(seed * _SEEDS_APART, seed * _SEEDS_APART + count)
    given = {(shape, 0): candidates for shape, candidates in map(_given, files)}
    hard = [] if quick else [shape for shape in HARD_SHAPES if _has_enough(population, shape)]
    sampled = product((*PAPER_SHAPES, *hard), numbers)
    instances = given | {key: _instance(population, *key) for key in sampled}
    experiments = [*EXPERIMENTS, *harder_experiments([*hard, *(shape for shape, _ in given)])]
    cells = dict.fromkeys(
        cell for each in experiments for cell in product(each.shapes, each.variants)
    )
    tasks = [
        _Task(
            shape,
            variant,
            number,
            instances[shape, number],
            range(_HARD_RUNS if shape in hard else repeats),
            _SECONDS_ON_A_FILE if shape.file else None,
        )
        for shape, variant in cells
        for number in ([0] if shape.file else numbers)
    ]
    optima = {(s, n): _optimum(s, n, each, stop) for (s, n), each in instances.items()}
    make_folder(Path(folder))
    runs: list[Run] = []
    total = sum(len(task.seeds) for task in tasks)
    with executor(scheduler, threads) as workers:
        for timed in (False, True):
            batch = (
                _timed(t, runs) if timed else t for t in tasks if t.variant.at_equal_time == timed
            )
            for task, results in workers.map(_solve_all, batch, stop):
                optimum = optima[task.shape, task.instance]
                runs += [Run(task.shape, task.variant, task.instance, optimum, r) for r in results]
                if progress:
                    progress(len(runs), total)
    save(Path(folder, "runs.csv"), as_csv(runs))
    if stop and stop.is_set():
        return []
    method = joined(
        (
            tr(
                "Each cell has {count} instances and {runs} runs on each, with seed {seed}.",
                count=count,
                runs=repeats,
                seed=seed,
            ),
            _how_sampled(population),
            tr("Those with more people have {n} runs each.", n=_HARD_RUNS) if hard else "",
            tr("A run on a file ends after {n} s at the latest.", n=_SECONDS_ON_A_FILE)
            if given
            else "",
        )
    )
    claims = judge(results_by_cell := cells_of(runs))
    save(Path(folder, "report.html"), as_page(results_by_cell, experiments, claims, method))
    return claims


def _how_sampled(population: Roster | None) -> str:
    if not population:
        return tr("An instance has 15 people, sampled by age band from 1,000 synthetic tourists.")
    size = len(population.tourists)
    return tr("An instance has 15 people, sampled by age band from a roster of {n:,}.", n=size)


def _instance(population: Roster | None, shape: Shape, seed: int) -> Candidates:
    sizes = {"tourists": shape.tourists, "groups": shape.groups, "routes": shape.routes}
    return read_candidates(sample_instance(population, **sizes, max_groups=shape.cap, seed=seed))


def _has_enough(population: Roster | None, shape: Shape) -> bool:
    if population is None:
        return True
    return len({each.id for each in population.tourists if each.age is not None}) >= shape.tourists


def _given(file: str | os.PathLike[str]) -> tuple[Shape, Candidates]:
    candidates = read_candidates(file)
    sizes = len(candidates.value), len(candidates.routes), int(candidates.max_groups.max(initial=0))
    return Shape(*sizes, len(candidates.tourists), Path(file).name), candidates


def _optimum(
    shape: Shape, number: int, candidates: Candidates, stop: threading.Event | None
) -> float:
    from tourweave.selection.solving import solve

    result = solve(candidates, solver="exact", stop=stop)
    if stop and stop.is_set():
        return math.nan  # No run follows.
    if shape.file and (result.status != "optimal" or not result.groups):
        reason = result.reason or tr("It has no proved optimum.")
        raise InputError(
            msg(
                "study.unusable-file",
                "{file} cannot be used in a study. {reason}",
                file=shape.file,
                reason=reason,
            )
        )
    if result.status != "optimal" or result.objective is None:
        raise RuntimeError(f"The optimum of instance {number} ({shape.label}) was not proved")
    return result.objective


def _timed(task: _Task, runs: list[Run]) -> _Task:
    """The task, limited to the mean time that kaca took on the same instance."""
    key = task.shape, SHARED[-1], task.instance
    return task._replace(time_limit=mean(run.result.seconds for run in runs if run[:3] == key))
