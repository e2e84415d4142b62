"""A programme in binaries, maximised by HiGHS or by CP-SAT, with no gap allowed."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

Found = Callable[[list[int]], None]  # the variables at 1 in a better solution


class Programme(NamedTuple):
    value: np.ndarray
    matrix: sparse.csr_array  # whole numbers
    lower: np.ndarray
    upper: np.ndarray
    start: np.ndarray | None = None


class Solved(NamedTuple):
    objective: float
    is_proved: bool
    seconds: float  # without building the model


def with_highs(programme: Programme, seconds: float, found: Found | None = None) -> Solved:
    import highspy

    value, matrix, lower, upper, hint = programme
    highs, count = highspy.Highs(), len(value)
    for option in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": 1.0 * seconds}.items():
        highs.setOptionValue(*option)
    highs.passModel(
        count, len(lower), matrix.nnz, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMaximize,
        0.0, value, np.zeros(count), np.ones(count), lower, upper,
        matrix.indptr[:-1], matrix.indices, matrix.data, np.ones(count, dtype=np.int32),
    )  # fmt: skip
    if hint is not None:
        highs.setSolution(count, np.arange(count, dtype=np.int32), 1.0 * hint)
    if found:
        highs.cbMipImprovingSolution.subscribe(lambda e: found(_ones(e.data_out.mip_solution)))
    start = time.perf_counter()
    highs.run()
    is_proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return Solved(highs.getObjectiveValue(), is_proved, time.perf_counter() - start)


def with_cp_sat(programme: Programme, seconds: float, found: Found | None = None) -> Solved:
    from ortools.sat.python import cp_model

    class Listener(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            found(_ones(list(self.response_proto.solution)))

    value, matrix, lower, upper, hint = programme
    model, weighted = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    variables = [model.new_bool_var("") for _ in value]
    for row, (least, most) in enumerate(zip(np.maximum(lower, -1e9), upper, strict=True)):
        entries = slice(*matrix.indptr[row : row + 2])
        terms = [variables[column] for column in matrix.indices[entries]]
        total = weighted(terms, matrix.data[entries].astype(int).tolist())
        model.add_linear_constraint(total, int(least), int(most))
    if hint is not None:
        for variable, is_set in zip(variables, hint.tolist(), strict=True):
            model.add_hint(variable, is_set)
    scale = 1 if (value == value.round()).all() else 1000
    model.maximize(weighted(variables, (scale * value).round().astype(int).tolist()))
    solver, start = cp_model.CpSolver(), time.perf_counter()
    solver.parameters.max_time_in_seconds = seconds
    # On two cores its default search has a weak LP, which is far slower on all these models.
    solver.parameters.subsolvers.append("max_lp")
    is_proved = solver.solve(model, Listener() if found else None) == cp_model.OPTIMAL
    return Solved(solver.objective_value / scale, is_proved, time.perf_counter() - start)


def _ones(values: Any) -> list[int]:
    return np.flatnonzero(np.asarray(values) > 0.5).tolist()
