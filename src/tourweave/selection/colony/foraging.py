"""Bacterial foraging on one ant's solution: step 7."""

from tourweave.runtime.arrays import Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import below, uniform
from tourweave.selection.bits import remove
from tourweave.selection.colony.construction import clear, fill_wheel, roulette, take
from tourweave.selection.colony.state import Ant, KernelParameters, Trail
from tourweave.selection.pool import Pool


@inlined
def tumble(pool: Pool, solution: Ints, ant: Ant) -> None:
    """Keep a random part of the solution, and forbid the rest.

    Keeping a single group is the paper's elimination and dispersal.
    """
    clear(pool, ant)
    to_keep = 1 + below(ant.rng, solution[0] - 1)
    for position in range(solution[0], 0, -1):
        if below(ant.rng, position) < to_keep:
            take(pool, ant, solution[position])
            to_keep -= 1
        else:
            remove(ant.allowed, solution[position])


@kernel
def chemotaxis(
    pool: Pool, params: KernelParameters, trail: Trail, solution: Ints, ant: Ant
) -> None:
    """Tumble and run: rebuild by roulette if R > P_b, and otherwise with no regard to weights."""
    by_roulette, wheel = uniform(ant.rng) >= params.p_b, ant.wheel
    for _ in range(params.restarts + 1 if solution[0] > 1 else 0):
        tumble(pool, solution, ant)
        fill_wheel(trail, ant.allowed, wheel)
        while wheel.size[0] > 0:
            if by_roulette:
                take(pool, ant, roulette(wheel, ant.rng))
            else:
                take(pool, ant, wheel.group[below(ant.rng, wheel.size[0])])
            if ant.unserved[0] == 0:
                return
            fill_wheel(trail, ant.allowed, wheel)
    ant.solution[0] = 0
