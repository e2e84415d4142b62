"""The colony's state, named with the paper's symbols.

Pheromone is kept as its logarithm: after a few thousand evaporations, or under a
large alpha, tau^alpha itself would underflow.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.streams import Stream
from tourweave.selection.bits import Bits
from tourweave.selection.parameters import ColonyParameters
from tourweave.selection.pool import NEG_INF, Pool, empty_solutions

_PAPERS_TOTAL = 10_000  # Q = 3500 was chosen for totals of about this size.
_LEAST_SHARE = 0.05


class KernelParameters(NamedTuple):
    """`ColonyParameters` in a form that kernels can take."""

    ants: int
    alpha: float
    beta: float
    gamma: float
    q0: float
    rho: float
    q: float
    delta_c: float
    p_b: float
    u: float
    restarts: int
    foraging: bool
    dynamic_selection: bool
    dynamic_priority: bool
    scale: float  # Satisfaction times this is in the paper's range.


class Trail(NamedTuple):
    log_tau: Floats  # [group] pheromone
    log_eta: Floats  # [group] the heuristic value, b_i
    log_ti: Floats  # [group] Ti, the count of times in an iteration's best
    log_weight: Floats  # [group] of tau^alpha x eta^beta / Ti^gamma
    weight: Floats  # [group] the same, as a share of the greatest
    lowest_average: Floats  # [tourist] min Rd_j
    has_priority: Flags  # [tourist]


class Wheel(NamedTuple):
    """A roulette wheel over some groups, with their cumulative weights."""

    group: Ints
    running_sum: Floats
    size: Ints  # [1]
    heaviest: Ints  # [1] a group


class Ant(NamedTuple):
    solution: Ints
    allowed: Bits  # allowed_m
    running: Ints  # [route] groups
    unserved: Ints  # [1] tourists
    wheel: Wheel
    rng: Stream


class Colony(NamedTuple):
    trail: Trail
    ant: Ant
    opening: Wheel  # every group; the same for all ants of an iteration
    priority_opening: Wheel  # the groups that hold a tourist with priority
    solutions: Ints  # [ant]
    iteration_best: Ints  # bg
    best: Ints


def heuristic_values(pool: Pool) -> Floats:
    """The heuristic value eta of each group, which is its value b if all values are positive.

    Otherwise each group gains a constant for each member. That adds the same to every partition,
    so the best stays the best.
    """
    sizes = np.diff(pool.start)
    shares = pool.value / sizes
    if shares.min() > 0:
        return pool.value.copy()
    margin = _LEAST_SHARE * np.ptp(shares) or 1.0
    eta: Floats = (shares - shares.min() + margin) * sizes
    return eta


def kernel_parameters(pool: Pool, parameters: ColonyParameters) -> KernelParameters:
    per_member = heuristic_values(pool) / np.diff(pool.start)
    typical_total = len(pool.covering) * float(per_member.mean())
    values = parameters.model_dump() | {"scale": _PAPERS_TOTAL / typical_total}
    types = KernelParameters.__annotations__
    return KernelParameters(*(kind(values[name]) for name, kind in types.items()))


def new_colony(pool: Pool, parameters: ColonyParameters, rng: Stream) -> Colony:
    """Step 1."""
    groups, tourists = len(pool.value), len(pool.covering)

    def wheel() -> Wheel:
        group, size, heaviest = (np.zeros(length, dtype=np.int64) for length in (groups, 1, 1))
        return Wheel(group, np.zeros(groups), size, heaviest)

    trail = Trail(
        log_tau=np.full(groups, np.log(parameters.tau_0)),
        log_eta=np.log(heuristic_values(pool)),
        log_ti=np.full(groups, np.log(parameters.ti_0)),
        log_weight=np.zeros(groups),
        weight=np.zeros(groups),
        lowest_average=np.full(tourists, NEG_INF),
        has_priority=np.zeros(tourists, dtype=bool),
    )
    running, unserved = np.zeros(len(pool.cap), dtype=np.int64), np.zeros(1, dtype=np.int64)
    ant = Ant(empty_solutions(pool), pool.usable.copy(), running, unserved, wheel(), rng)
    solutions = empty_solutions(pool, parameters.ants)
    iteration_best, best = empty_solutions(pool), empty_solutions(pool)
    return Colony(trail, ant, wheel(), wheel(), solutions, iteration_best, best)
