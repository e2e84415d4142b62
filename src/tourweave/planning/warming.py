"""Compiling the kernels, or loading them, before any clock starts."""

from collections.abc import Callable

import numpy as np

from tourweave.clock import Clock
from tourweave.forming.encoding import encode
from tourweave.forming.enumeration import enumerate_groups
from tourweave.forming.improvement import Heat
from tourweave.forming.relaxation import COLD_STEP, prices_of, relax, unpriced
from tourweave.jit import warming
from tourweave.model.roster import Day, Route, Tourist
from tourweave.model.settings import Settings
from tourweave.planning.search import fresh_grouping


@warming
def warm_up() -> None:
    day = Day((Tourist(id="a"),), (Route(name="r", max_groups=1, max_size=1),))
    problem, _ = encode(day, Settings(), 0)
    relaxation = relax(problem, unpriced(problem, 0), 10, COLD_STEP, Clock())
    fresh_grouping(problem, relaxation, Heat(1.0, 1), np.random.default_rng(0), Clock())
    enumerate_groups(problem, prices_of(problem, relaxation)[0], 0, 1.0, 1)


def warm_up_for(solver: str, on_compile: Callable[[], None] = lambda: None) -> float:
    """Returns the seconds spent compiling."""
    seconds = warm_up(on_compile)
    if solver != "auto":
        from tourweave.selection.solving import warm_up_solver

        seconds += warm_up_solver(solver)(on_compile)
    return seconds
