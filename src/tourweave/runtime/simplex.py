"""A linear programme that stays in HiGHS, so that each small change is solved from the last."""

import math
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import LinearModel, run


class LpSolution(NamedTuple):
    """An optimal solution."""

    objective: float
    values: Floats  # [column]
    duals: Floats  # [row] what one more unit of its limit would add to the objective


class IncrementalLp:
    """`solves` and `steps` are weighted by the model's size, and so measure its work."""

    def __init__(self, model: LinearModel) -> None:
        self._highs = model.in_highs(is_relaxed=True)
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex needs no set-up.
        self.solves = self.steps = 0

    def add_columns(self, value: Floats, rows: Ints) -> Ints:
        """Add variables from 0 up, each with a 1 in its `rows`, where -1 is no row."""
        first, count, used = self._highs.getNumCol(), len(value), rows >= 0
        starts = np.cumsum(used.sum(axis=1)) - used.sum(axis=1)
        limits, entries = (np.zeros(count), np.full(count, math.inf)), rows[used].astype(np.int32)
        self._highs.addCols(
            count, -value, *limits, len(entries), starts.astype(np.int32), entries, used[used] * 1.0
        )
        return np.arange(first, first + count)

    def add_rows(self, row: Ints, column: Ints, coefficient: Floats) -> Ints:
        """Add sums that are at most 0. `row` numbers them from 0."""
        first, count, order = (
            self._highs.getNumRow(),
            int(row.max()) + 1,
            row.argsort(kind="stable"),
        )
        starts = np.searchsorted(row[order], np.arange(count)).astype(np.int32)
        entries = len(row), starts, column[order].astype(np.int32), coefficient[order]
        self._highs.addRows(count, np.full(count, -math.inf), np.zeros(count), *entries)
        return np.arange(first, first + count)

    def limit(self, columns: Ints, least: ArrayLike, most: ArrayLike) -> None:
        limits = (np.broadcast_to(each, columns.shape).astype(float) for each in (least, most))
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *limits)

    def maximise(self, clock: Clock) -> LpSolution | None:
        """Returns None if there is no solution, or no time."""
        highs = self._highs
        if clock.expired:
            return None
        highs.setOptionValue("time_limit", highs.getRunTime() + clock.remaining)
        run(highs)
        info, size = highs.getInfo(), highs.getNumCol() + highs.getNumRow()
        self.solves += size
        self.steps += size * max(0, info.simplex_iteration_count)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = highs.getSolution()
        values, duals = np.array(solution.col_value), -np.array(solution.row_dual)
        return LpSolution(-info.objective_function_value, values, duals)
