"""The arguments that planning, solving and studying share."""

import math
from numbers import Integral

from tourweave.model.errors import InputError, suggestion

COLONIES = ("aco", "bf-aco", "kaca")
RIVALS = ("greedy-ga", "tabu-ga", "hybrid-ga", "vns")
SOLVERS = ("auto", "exact", *COLONIES, "kaca-plus", *RIVALS)

_MOST_THREADS = 256


def check_run_options(
    *, seed: int, time_limit: float | None = None, threads: int | None = None, solver: str = "auto"
) -> None:
    problems = []
    if not isinstance(seed, Integral) or not 0 <= seed < 2**63:
        problems.append(f"The seed is {seed!r}, and must be a whole number from 0 to 2^63 - 1.")
    if time_limit is not None and not 0 <= time_limit < math.inf:
        problems.append(f"The time limit is {time_limit!r}, and must be 0 or more seconds.")
    if threads is not None and not 1 <= threads <= _MOST_THREADS:
        problems.append(f"The number of threads is {threads}, and must be 1 to {_MOST_THREADS}.")
    if solver not in SOLVERS:
        problems.append(
            f'There is no solver "{solver}".{suggestion(solver, SOLVERS)} '
            f"The solvers are {', '.join(SOLVERS)}."
        )
    if problems:
        raise InputError(*problems)
