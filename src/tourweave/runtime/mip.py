"""A mixed-integer programme, built block by block and maximised by HiGHS."""

import math
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.clock import Clock

_Status = highspy.HighsModelStatus
_TICK = 0.1  # seconds. On Windows, Ctrl-C does not end a wait that has no timeout.

# Limits on the nodes of a search. Most of our MIPs are solved at the root, and the rest would
# take hours. The lower limit is for those that are solved again and again.
MANY_NODES, FEW_NODES = 300, 50

LEAN: dict[str, Any] = {
    "presolve": "off",
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
"""Options for set partitioning over columns that pricing has already thinned out."""


class MipResult(NamedTuple):
    values: Floats | None  # the best solution found
    bound: float  # -inf when there is provably no solution, inf when nothing is proved
    finished: bool
    iterations: int = 0  # of the simplex method, which measure its work repeatably


class LinearModel:
    def __init__(self) -> None:
        self._columns: list[Floats] = [np.empty((4, 0))]
        self._rows: list[Floats] = [np.empty((2, 0))]
        self._entries: list[Floats] = [np.empty((3, 0))]
        self._column_count = self._row_count = 0

    def columns(
        self, value: ArrayLike, most: ArrayLike, least: ArrayLike = 0, whole: bool = True
    ) -> Ints:
        """Add variables with these objective values and limits; return their positions."""
        self._columns.append(_block(value, least, most, whole))
        first = self._column_count
        self._column_count += self._columns[-1].shape[1]
        return np.arange(first, self._column_count)

    def rows(self, least: ArrayLike = -math.inf, most: ArrayLike = math.inf) -> Ints:
        """Add constraints with these limits; return their positions."""
        self._rows.append(_block(least, most))
        first = self._row_count
        self._row_count += self._rows[-1].shape[1]
        return np.arange(first, self._row_count)

    def put(self, row: ArrayLike, column: ArrayLike, coefficient: ArrayLike = 1) -> None:
        """Set coefficients. Each (row, column) may be given once."""
        self._entries.append(_block(row, column, coefficient))

    def set_objective(self, column: ArrayLike, value: ArrayLike) -> None:
        """Replace the objective by these values on these variables."""
        self._columns = [np.concatenate(self._columns, axis=1)]
        self._columns[0][0] = 0
        self._columns[0][0, np.asarray(column)] = value

    def maximise(self, clock: Clock, *, nodes: int | None = None, **options: Any) -> MipResult:
        """Solve with no gap allowed. A limit on `nodes` ends the search repeatably."""
        if clock.expired:
            return MipResult(None, math.inf, False)
        highs = self.in_highs()
        limits = {"time_limit": clock.remaining} | ({"mip_max_nodes": nodes} if nodes else {})
        for name, value in ({"mip_rel_gap": 0.0, "mip_abs_gap": 0.0} | limits | options).items():
            if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise RuntimeError(f"HiGHS has no option {name}={value!r}")
        _run_until(highs, clock)
        status, info = highs.getModelStatus(), highs.getInfo()
        iterations = max(0, info.simplex_iteration_count)
        if status == _Status.kInfeasible:
            return MipResult(None, -math.inf, True, iterations)
        solution = highs.getSolution()
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        stopped = (_Status.kTimeLimit, _Status.kSolutionLimit, _Status.kInterrupt)
        bound = -info.mip_dual_bound if status in (_Status.kOptimal, *stopped) else math.inf
        values = np.array(solution.col_value) if found else None
        return MipResult(values, bound, status == _Status.kOptimal, iterations)

    def relaxed_optimum(self) -> Floats:
        """Solve a network flow that is known to be feasible. Its vertices are whole."""
        highs = self.in_highs(is_relaxed=True)
        run(highs)
        if highs.getModelStatus() != _Status.kOptimal:
            raise RuntimeError(f"A flow that must exist was not found: {highs.getModelStatus()}")
        return np.array(highs.getSolution().col_value)

    def in_highs(self, *, is_relaxed: bool = False) -> Any:
        value, least, most, whole = np.concatenate(self._columns, axis=1)
        whole = whole * (not is_relaxed)
        row_least, row_most = np.concatenate(self._rows, axis=1)
        entries = np.concatenate(self._entries, axis=1)
        entries = entries[:, entries[2] != 0]
        row, column, coefficient = entries[:, np.argsort(entries[1], kind="stable")]
        start = np.searchsorted(column, np.arange(len(value)))
        highs = new_highs()
        status = highs.passModel(
            len(value), len(row_least), len(row),
            highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, 0.0,
            -value, least, most, row_least, row_most,
            start.astype(np.int32), row.astype(np.int32), coefficient, whole.astype(np.int32),
        )  # fmt: skip
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the model")
        return highs


def new_highs() -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    return highs


def run(highs: Any) -> None:
    """Solve, and leave this thread's HiGHS scheduler as it was found.

    The first solve on a thread starts a scheduler, and HiGHS refuses any later solve there that
    asks for another number of threads. The program that calls us may use HiGHS too.
    """
    their_threads = highspy.Highs.getThreadSchedulerNumThreads()
    highs.setOptionValue("threads", their_threads or 1)
    try:
        highs.run()
    finally:
        if not their_threads:
            highspy.Highs.resetThreadScheduler(False)


def _run_until(highs: Any, clock: Clock) -> None:
    """Solve a MIP until the clock expires, or until a signal handler raises an exception.

    Python runs signal handlers on the main thread. If HiGHS called back on that thread, Ctrl-C
    would be raised inside the callback, and highspy would turn it into a mere error status.
    """
    abandoned = threading.Event()
    clock = clock.or_signal(abandoned)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(clock.expired))
    if threading.current_thread() is not threading.main_thread():
        run(highs)
        return
    with ThreadPoolExecutor(1) as pool:
        try:
            solving = pool.submit(run, highs)
            while not wait([solving], _TICK).done:
                pass
        finally:
            abandoned.set()
    solving.result()


def _block(*parts: ArrayLike) -> Floats:
    return np.array([part.ravel() for part in np.broadcast_arrays(*parts)], dtype=float)
