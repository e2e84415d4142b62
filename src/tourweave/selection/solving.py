"""Selecting among given groups, with any of the solvers."""

import math
import threading
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Any

import numpy as np

from tourweave.messages.message import msg
from tourweave.messages.phrases import listed
from tourweave.model.errors import InputError
from tourweave.model.plan import OPTIMAL_GAP
from tourweave.model.run_options import check_run_options
from tourweave.runtime.clock import Clock
from tourweave.runtime.jit import warming
from tourweave.selection.candidates import Candidates, Selection, candidates_of, is_partition
from tourweave.selection.colony.steps import run_colony
from tourweave.selection.core import Core
from tourweave.selection.duals import least_value
from tourweave.selection.exact import run_exact
from tourweave.selection.incumbent import Incumbent
from tourweave.selection.parameters import (
    SOLVER_PARAMETERS,
    ColonyParameters,
    Parameters,
    PlusParameters,
    RivalParameters,
    with_changes,
)
from tourweave.selection.plus import run_plus
from tourweave.selection.pool import NEG_INF, pool_of
from tourweave.selection.probing import after_probing
from tourweave.selection.rivals.searches import run_rival

_MOST_BITS = 4e9  # tourists x groups
_HEURISTIC_ITERATIONS = 12  # iterations of kaca-plus within auto


def solve(
    candidates: Candidates,
    *,
    solver: str = "auto",
    seed: int = 0,
    time_limit: float | None = None,
    parameters: Mapping[str, float] | None = None,
    progress: Callable[[float], None] | None = None,
    stop: threading.Event | None = None,
) -> Selection:
    """Choose groups that serve every tourist once, within the routes' caps.

    Args:
        candidates: The instance, from `read_candidates`.
        solver: "auto", "exact", "aco", "bf-aco", "kaca", "kaca-plus", "greedy-ga",
            "tabu-ga", "hybrid-ga" or "vns".
        seed: The same seed gives the same result, unless time is limited.
        time_limit: Seconds, not counting the one-off compile. The paper's three colonies
            also stop at their number of iterations.
        parameters: Changes to the solver's parameters, such as {"alpha": 0.5}.
        progress: Called with the objective of each better solution.
        stop: Set it to end the search and get the best solution so far.

    Returns:
        The chosen groups. An instance with no partition gives a status, and not an error.

    Raises:
        InputError: If an option or a parameter is not valid, or the instance is too large.
    """
    check_run_options(seed=seed, time_limit=time_limit, solver=solver)
    chosen = with_changes(solver, SOLVER_PARAMETERS[solver], parameters or {})
    if (len(candidates.tourists) + len(candidates.routes)) * len(candidates.value) > _MOST_BITS:
        problem = msg(
            "selection.too-large",
            "Tourists and routes times groups is past the limit of {most:,.0f}.",
            most=_MOST_BITS,
        )
        raise InputError(problem)
    warm_up_solver(solver)()
    sign, tell = -1 if candidates.minimise else 1, progress or (lambda objective: None)
    incumbent = Incumbent(Clock.start(time_limit, stop), lambda best: tell(sign * best.value))
    result: dict[str, Any] = {"seed": seed, "solver": solver}
    if not candidates.tourists:
        return Selection(
            status="optimal", objective=0, bound=0, seconds=incumbent.seconds, **result
        )
    if reason := _trivially_infeasible(candidates):
        return Selection(status="infeasible", reason=reason, seconds=incumbent.seconds, **result)
    _run(solver, chosen, candidates, np.random.default_rng(seed), incumbent)
    result["seconds"] = incumbent.seconds
    negligible = OPTIMAL_GAP * max(abs(incumbent.value), least_value(candidates))
    if incumbent.value > NEG_INF and incumbent.tolerance > negligible:
        incumbent.bound += incumbent.tolerance  # Huge values cancelled, so this counts.
    if NEG_INF < incumbent.bound < math.inf:
        result["bound"] = sign * incumbent.bound + 0.0
    if incumbent.value == NEG_INF:
        if incumbent.is_proved:
            reason = msg("partition.none", "No partition exists.")
            return Selection(status="infeasible", reason=reason, **result)
        reason = msg(
            "partition.not-found",
            "No partition was found. The solver exact, given time, settles whether there is one.",
        )
        return Selection(status="unknown", reason=reason, **result)
    groups = sorted(incumbent.groups.tolist())
    if not is_partition(candidates, groups):
        raise RuntimeError(f"{solver} returned groups that are not a partition")
    return Selection(
        status="optimal" if incumbent.is_proved else "feasible",
        objective=math.fsum(candidates.value[groups]),
        groups=tuple(groups),
        history=tuple((step, moment, sign * value) for step, moment, value in incumbent.history),
        **result,
    )


def _run(
    solver: str,
    parameters: Parameters,
    candidates: Candidates,
    generator: np.random.Generator,
    incumbent: Incumbent,
) -> None:
    def budget(iterations: int) -> float:
        return iterations if math.isinf(incumbent.clock.deadline) else math.inf

    if isinstance(parameters, ColonyParameters):
        run_colony(candidates, parameters, generator, incumbent)
    elif isinstance(parameters, RivalParameters):
        iterations = budget(parameters.iterations)
        run_rival(solver, candidates, parameters, iterations, generator, incumbent)
    elif isinstance(parameters, PlusParameters):
        run_plus(Core(candidates, generator, incumbent), parameters, budget(parameters.iterations))
    elif solver == "exact":
        run_exact(Core(candidates, generator, incumbent))
    else:
        core = Core(candidates, generator, incumbent)
        run_exact(core, partial(run_plus, core, PlusParameters(), _HEURISTIC_ITERATIONS))


def _trivially_infeasible(candidates: Candidates) -> str | None:
    """The reason, if counting alone shows that there is no partition."""
    sizes, tourists = np.diff(candidates.start), len(candidates.tourists)
    runs = candidates.max_groups[candidates.route] > 0
    members = candidates.members if runs.all() else candidates.members[np.repeat(runs, sizes)]
    is_held = np.zeros(tourists, dtype=bool)
    is_held[members] = True
    if not is_held.all():
        names = listed(f'"{candidates.tourists[t]}"' for t in np.flatnonzero(~is_held).tolist())
        return msg("partition.uncovered", "No group that may run holds {names}.", names=names)
    largest = np.zeros(len(candidates.routes), dtype=np.int64)
    np.maximum.at(largest, candidates.route, sizes)
    if (room := int(largest @ candidates.max_groups)) < tourists:
        return msg(
            "partition.no-room",
            "The routes' caps leave room for at most {room:,} of the {n:,} tourists.",
            room=room,
            n=tourists,
        )
    return None


@cache
def warm_up_solver(solver: str) -> Callable[..., float]:
    """A function that compiles the kernels of this solver alone, and returns the seconds taken."""

    def exercise() -> None:
        # Three tourists in pairs: the LP is fractional, so that every stage is reached.
        pairs = [((0, 1), 0, 9.0), ((1, 2), 0, 9.0), ((0, 2), 0, 9.0), ((0,), 0, 1.0)]
        tiny, parameters = candidates_of("abc", {"r": 2}, pairs), SOLVER_PARAMETERS[solver]
        if solver == "auto":
            _run("kaca-plus", PlusParameters(), tiny, np.random.default_rng(0), Incumbent(Clock()))
        if solver in ("auto", "exact", "kaca-plus"):
            after_probing(pool_of(tiny, np.arange(len(pairs))), np.ones(len(pairs), dtype=bool))
        short = parameters.model_copy(update={"iterations": 1})
        _run(solver, short, tiny, np.random.default_rng(0), Incumbent(Clock()))

    return warming(exercise)
