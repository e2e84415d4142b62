"""Solution construction by the state transition rule (the paper's "transfer"): steps 3 to 5."""

import math

from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import Stream, uniform
from tourweave.selection.bits import ONE, Bits, copy, lowest_bit
from tourweave.selection.colony.state import Ant, KernelParameters, Trail, Wheel
from tourweave.selection.pool import NEG_INF, Pool, append, rule_out

_UNDERFLOW = 1e-200  # Weights that add up to less are rescaled, since they may have underflowed.


@inlined
def update_weights(params: KernelParameters, trail: Trail) -> None:
    """tau^alpha x eta^beta / Ti^gamma for every group."""
    greatest = NEG_INF
    for group in range(len(trail.weight)):
        trail.log_weight[group] = (
            params.alpha * trail.log_tau[group]
            + params.beta * trail.log_eta[group]
            - params.gamma * trail.log_ti[group]
        )
        greatest = max(greatest, trail.log_weight[group])
    for group in range(len(trail.weight)):
        trail.weight[group] = _share(trail.log_weight[group], greatest)


@inlined
def _share(log_weight: float, greatest: float) -> float:
    return math.exp(max(log_weight - greatest, -700.0))


@kernel
def fill_wheel(trail: Trail, allowed: Bits, wheel: Wheel) -> None:
    """Put the allowed groups on the wheel, each with its share P_j."""
    size, running_sum, heaviest, greatest = 0, 0.0, -1, NEG_INF
    for word in range(len(allowed)):
        bits = allowed[word]
        while bits:
            group = 64 * word + lowest_bit(bits)
            bits &= bits - ONE
            running_sum += trail.weight[group]
            wheel.group[size], wheel.running_sum[size] = group, running_sum
            size += 1
            is_heavier = trail.log_weight[group] > greatest
            heaviest = group if is_heavier else heaviest
            greatest = trail.log_weight[group] if is_heavier else greatest
    wheel.size[0], wheel.heaviest[0] = size, heaviest
    if running_sum < _UNDERFLOW:
        running_sum = 0.0
        for place in range(size):
            running_sum += _share(trail.log_weight[wheel.group[place]], greatest)
            wheel.running_sum[place] = running_sum


@inlined
def roulette(wheel: Wheel, rng: Stream) -> int:
    """Group j with probability P_j."""
    low, count = 0, wheel.size[0]
    ball = uniform(rng) * wheel.running_sum[count - 1]
    while count > 1:
        half = count // 2
        low += half * (wheel.running_sum[low + half - 1] <= ball)
        count -= half
    return int(wheel.group[low])


@inlined
def transition(params: KernelParameters, wheel: Wheel, rng: Stream) -> int:
    """The pseudo-random proportional rule: the heaviest group m* if q <= q0, or else roulette."""
    return int(wheel.heaviest[0]) if uniform(rng) < params.q0 else roulette(wheel, rng)


@inlined
def clear(pool: Pool, ant: Ant) -> None:
    ant.solution[0], ant.unserved[0] = 0, len(pool.covering)
    copy(ant.allowed, pool.usable)
    for route in range(len(ant.running)):
        ant.running[route] = 0


@inlined
def take(pool: Pool, ant: Ant, group: int) -> None:
    append(ant.solution, group)
    ant.unserved[0] -= pool.start[group + 1] - pool.start[group]
    rule_out(pool, ant.allowed, ant.running, group)


@kernel
def construct(pool: Pool, params: KernelParameters, trail: Trail, opening: Wheel, ant: Ant) -> None:
    """Build the ant's solution, restarting at each dead end. If every try fails, it is empty."""
    for _ in range(params.restarts + 1):
        clear(pool, ant)
        wheel = opening
        while wheel.size[0] > 0:
            take(pool, ant, transition(params, wheel, ant.rng))
            if ant.unserved[0] == 0:
                return
            wheel = ant.wheel
            fill_wheel(trail, ant.allowed, wheel)
    ant.solution[0] = 0
