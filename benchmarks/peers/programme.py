"""A programme in whole numbers, maximised by HiGHS or by CP-SAT, with no gap allowed."""

import math
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

Found = Callable[[list[int]], None]  # the values of a better solution

PLACED = 1000  # points for each person, so that placing comes first


class LinearModel(NamedTuple):
    value: np.ndarray
    matrix: sparse.csr_array  # whole numbers
    lower: np.ndarray
    upper: np.ndarray
    start: np.ndarray | None = None
    most: np.ndarray | int = 1


class Builder:
    """A programme, one variable and one row at a time."""

    def __init__(self) -> None:
        self._variables: list[tuple[float, int, int]] = []
        self._limits: list[tuple[float, float]] = []
        self._entries: list[tuple[int, int, int]] = []

    def variable(self, value: float = 0, most: int = 1, start: int = 0) -> int:
        self._variables.append((value, most, start))
        return len(self._variables) - 1

    def row(
        self, terms: Mapping[int, int], least: float = -math.inf, most: float = math.inf
    ) -> None:
        self._entries += ((len(self._limits), *term) for term in terms.items())
        self._limits.append((least, most))

    def programme(self) -> LinearModel:
        (value, most, start), (lower, upper), (row, column, factor) = (
            np.array(each).T.copy() for each in (self._variables, self._limits, self._entries)
        )
        matrix = sparse.csr_array((1.0 * factor, (row, column)), (len(lower), len(value)))
        return LinearModel(value, matrix, lower, upper, start.astype(int), most.astype(int))


class Solved(NamedTuple):
    objective: float
    is_proved: bool
    seconds: float  # without building the model


def with_highs(programme: LinearModel, seconds: float, found: Found | None = None) -> Solved:
    import highspy

    value, matrix, lower, upper, hint, most = programme
    highs, count = highspy.Highs(), len(value)
    for option in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": 1.0 * seconds}.items():
        highs.setOptionValue(*option)
    highs.passModel(
        count, len(lower), matrix.nnz, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMaximize,
        0.0, value, np.zeros(count), most * np.ones(count), lower, upper,
        matrix.indptr[:-1], matrix.indices, matrix.data, np.ones(count, dtype=np.int32),
    )  # fmt: skip
    if hint is not None:
        highs.setSolution(count, np.arange(count, dtype=np.int32), 1.0 * hint)
    if found:
        highs.cbMipImprovingSolution.subscribe(lambda e: found(_whole(e.data_out.mip_solution)))
    start = time.perf_counter()
    highs.run()
    is_proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Solved(highs.getObjectiveValue(), is_proved, time.perf_counter() - start)


def with_cp_sat(programme: LinearModel, seconds: float, found: Found | None = None) -> Solved:
    from ortools.sat.python import cp_model

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found(_whole(list(self.response_proto.solution)))

    value, matrix, lower, upper, hint, highest = programme
    model, weighted = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    variables = [model.new_int_var(0, n, "") for n in np.broadcast_to(highest, len(value)).tolist()]
    for row, (least, most) in enumerate(np.clip([lower, upper], -1e9, 1e9).T):
        entries = slice(*matrix.indptr[row : row + 2])
        terms = [variables[column] for column in matrix.indices[entries]]
        total = weighted(terms, matrix.data[entries].astype(int).tolist())
        model.add_linear_constraint(total, int(least), int(most))
    if hint is not None:
        for variable, first in zip(variables, hint.astype(int).tolist(), strict=True):
            model.add_hint(variable, first)
    scale = 1 if (value == value.round()).all() else 1000
    model.maximize(weighted(variables, (scale * value).round().astype(int).tolist()))
    solver, start = cp_model.CpSolver(), time.perf_counter()
    solver.parameters.max_time_in_seconds = seconds
    # On two cores its default search has a weak LP, which is far slower on all these models.
    solver.parameters.subsolvers.append("max_lp")
    is_proved = solver.solve(model, Listener() if found else None) == cp_model.OPTIMAL
    return Solved(solver.objective_value / scale, is_proved, time.perf_counter() - start)


def _whole(values: Any) -> list[int]:
    return np.round(values).astype(int).tolist()
