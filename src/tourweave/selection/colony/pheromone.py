"""The global pheromone update: step 9."""

import math

from tourweave.runtime.arrays import Ints
from tourweave.runtime.jit import inlined
from tourweave.selection.colony.state import KernelParameters, Trail
from tourweave.selection.pool import NEG_INF

_LEAST_SPREAD = 1.0  # Smax - Smin is 0 if all ants agree. Totals are scaled to about 10,000.


@inlined
def evaporate(params: KernelParameters, trail: Trail) -> None:
    """tau(t + 1) = (1 - rho) x tau(t), on every group."""
    kept = math.log1p(-params.rho)
    for group in range(len(trail.log_tau)):
        trail.log_tau[group] += kept


@inlined
def deposit(params: KernelParameters, trail: Trail, best: Ints, spread: float) -> None:
    """tau += rho x Q / (Smax - Smin), on the groups of the iteration's best solution."""
    gain = params.rho * params.q / max(spread * params.scale, _LEAST_SPREAD)
    for position in range(1, best[0] + 1):
        trail.log_tau[best[position]] = math.log(math.exp(trail.log_tau[best[position]]) + gain)


@inlined
def raise_to_floor(params: KernelParameters, trail: Trail, foraged: Ints) -> None:
    """The groups of a better solution found by foraging get at least 1/u of the most pheromone."""
    most = NEG_INF
    for group in range(len(trail.log_tau)):
        most = max(most, trail.log_tau[group])
    for position in range(1, foraged[0] + 1):
        group = foraged[position]
        trail.log_tau[group] = max(trail.log_tau[group], most - math.log(params.u))
