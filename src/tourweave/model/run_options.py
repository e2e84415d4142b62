"""Validation of the options that `plan`, `solve` and the study share."""

import math
from numbers import Integral

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError, suggestion

COLONIES = ("aco", "bf-aco", "kaca")
RIVALS = ("greedy-ga", "tabu-ga", "hybrid-ga", "vns")
SOLVERS = ("auto", "exact", *COLONIES, "kaca-plus", *RIVALS)

_MOST_THREADS = 256


def check_run_options(
    *, seed: int, time_limit: float | None = None, threads: int | None = None, solver: str = "auto"
) -> None:
    """Raise `InputError`, with a problem for each bad option. `time_limit` is in seconds."""
    problems = []
    if not isinstance(seed, Integral) or not 0 <= seed < 2**63:
        problem = msg(
            "run.seed",
            "The seed is {value}, and must be a whole number from 0 to 2^63 - 1.",
            value=repr(seed),
        )
        problems.append(problem)
    if time_limit is not None and not 0 <= time_limit < math.inf:
        problem = msg(
            "run.time-limit",
            "The time limit is {value}, and must be 0 or more seconds.",
            value=repr(time_limit),
        )
        problems.append(problem)
    if threads is not None and not 1 <= threads <= _MOST_THREADS:
        problem = msg(
            "run.threads",
            "The number of threads is {value}, and must be 1 to {most}.",
            value=str(threads),
            most=_MOST_THREADS,
        )
        problems.append(problem)
    if solver not in SOLVERS:
        every = joined(SOLVERS, tr(", "))
        problem = msg(
            "run.solver",
            'There is no solver "{name}".{nearest} The solvers are {solvers}.',
            name=solver,
            nearest=suggestion(solver, SOLVERS),
            solvers=every,
        )
        problems.append(problem)
    if problems:
        raise InputError(*problems)
