"""Compiling the kernels, or loading them, before any clock starts.

numba compiles on one core. So while this process compiles the bound's kernels, a second
compiles the others into the cache. If that fails, they are compiled here instead.
"""

import contextlib
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np

from tourweave.encoding.encode import encode
from tourweave.model.roster import Day, Route, Tourist
from tourweave.model.settings import Settings
from tourweave.runtime.arrays import ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.jit import functions_compiled, warming
from tourweave.runtime.workers import usable_cores
from tourweave.solver.bound.enumeration import groups_within
from tourweave.solver.bound.pricing import new_pricer
from tourweave.solver.bound.relaxation import relax, unpriced
from tourweave.solver.bound.subgradient import new_descent
from tourweave.solver.problem.definition import Problem
from tourweave.solver.search.construction import Structure, construct
from tourweave.solver.search.cooling import Schedule, improve
from tourweave.solver.search.subproblem import cut_subproblem

# This process compiles about 30 functions, and the last takes as long as 20 of the others.
_FUNCTIONS = 50


def share_compiled() -> float:
    """About what share of the compiling is done."""
    return functions_compiled() / _FUNCTIONS


def warm_up(solver: str = "auto", on_compile: Callable[[], None] = lambda: None) -> float:
    """Returns the seconds spent compiling."""
    with contextlib.ExitStack() as helper:

        def share_the_work() -> None:
            on_compile()
            if usable_cores() > 1 and not getattr(sys, "frozen", False):
                with contextlib.suppress(OSError):
                    command = [sys.executable, "-P", "-m", __name__, solver]
                    helper.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))

        seconds = _warm_bound(share_the_work)
        waiting_since = time.monotonic()
    return seconds + time.monotonic() - waiting_since + _warm_the_rest(solver, on_compile)


def _warm_the_rest(solver: str, on_compile: Callable[[], None] = lambda: None) -> float:
    seconds = _warm_search(on_compile)
    if solver != "auto":
        from tourweave.selection.solving import warm_up_solver

        seconds += warm_up_solver(solver)(on_compile)
    return seconds


@warming
def _warm_bound() -> None:
    problem = _tiny_problem()
    relax(problem, unpriced(problem, 0), 10, 1.0, Clock())


@warming
def _warm_search() -> None:
    problem = _tiny_problem()
    start = unpriced(problem, 0)
    one_group = construct(problem, Structure(ints([0]), ints([0])), start.multipliers, start.use)
    generator = np.random.default_rng(0)
    solution = improve(problem, one_group, start.threshold, Schedule(1.0, 1), generator, Clock())
    cut_subproblem(problem, solution, ints([0]), ints([]))
    pricer = new_pricer(problem)
    groups_within(problem, new_descent(problem, start.multipliers, pricer).prices, pricer, 1.0, 1)


def _tiny_problem() -> Problem:
    day = Day((Tourist(id="a"),), (Route(name="r", max_groups=1, max_size=1),))
    return encode(day, Settings(), 0)[0]


if __name__ == "__main__":
    _warm_the_rest(sys.argv[1])
