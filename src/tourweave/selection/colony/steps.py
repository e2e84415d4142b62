"""The paper's 13 steps. `aco`, `bf-aco` and `kaca` differ only in the three switches."""

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import stream
from tourweave.selection.candidates import Candidates
from tourweave.selection.colony.construction import construct, fill_wheel, update_weights
from tourweave.selection.colony.foraging import chemotaxis
from tourweave.selection.colony.knowledge import count_selections, priority_groups, set_priorities
from tourweave.selection.colony.pheromone import deposit, evaporate, raise_to_floor
from tourweave.selection.colony.state import Colony, KernelParameters, kernel_parameters, new_colony
from tourweave.selection.incumbent import Incumbent
from tourweave.selection.parameters import ColonyParameters
from tourweave.selection.pool import NEG_INF, Pool, copy_solution, groups_in, objective, pool_of


def run_colony(
    candidates: Candidates,
    parameters: ColonyParameters,
    generator: np.random.Generator,
    incumbent: Incumbent,
) -> None:
    pool = pool_of(candidates, np.arange(len(candidates.value)))  # step 1
    # Values rounded to 40 bits add up exactly, so the order of its groups cannot change a total.
    grain = 2.0 ** (np.frexp(np.abs(pool.value).max())[1] - 40)
    pool.value[:] = np.round(pool.value / grain) * grain
    params = kernel_parameters(pool, parameters)
    colony = new_colony(pool, parameters, stream(generator))

    def run(trace: Floats) -> Ints:
        iterate(pool, params, colony, trace)
        return groups_in(colony.best)  # step 13

    incumbent.iterate(run, parameters.iterations)  # step 10


@kernel
def iterate(pool: Pool, params: KernelParameters, colony: Colony, trace: Floats) -> None:
    trail, best = colony.trail, colony.iteration_best
    for iteration in range(len(trace)):
        s_min, ants_best = send_ants(pool, params, colony)  # steps 2 to 6
        if params.foraging:
            forage(pool, params, colony)  # steps 7 and 8
        s_max = objective(pool, best)
        evaporate(params, trail)  # step 9
        deposit(params, trail, best, s_max - s_min)
        if s_max > ants_best:
            raise_to_floor(params, trail, best)
        if params.dynamic_selection:
            count_selections(params, trail, best)  # step 11
        if params.dynamic_priority:
            set_priorities(pool, trail, best)  # step 12
        if s_max > objective(pool, colony.best):
            copy_solution(colony.best, best)
        trace[iteration] = objective(pool, colony.best)


@inlined
def send_ants(pool: Pool, params: KernelParameters, colony: Colony) -> tuple[float, float]:
    """Every ant builds a solution. Returns the lowest and the highest total among them."""
    trail, ant = colony.trail, colony.ant
    update_weights(params, trail)
    fill_wheel(trail, pool.usable, colony.opening)
    priority_groups(pool, trail, ant.allowed)
    fill_wheel(trail, ant.allowed, colony.priority_opening)
    prioritised = params.ants // 2 if colony.priority_opening.size[0] > 0 else 0
    colony.iteration_best[0], lowest, highest = 0, -NEG_INF, NEG_INF
    for k in range(params.ants):
        opening = colony.priority_opening if k < prioritised else colony.opening
        construct(pool, params, trail, opening, ant)
        copy_solution(colony.solutions[k], ant.solution)
        value = objective(pool, ant.solution)
        if value > NEG_INF:
            lowest = min(lowest, value)
        if value > highest:
            highest = value
            copy_solution(colony.iteration_best, ant.solution)
    return lowest, highest


@inlined
def forage(pool: Pool, params: KernelParameters, colony: Colony) -> None:
    """Chemotaxis on every solution, and reproduction: a better one becomes the iteration's best."""
    for k in range(params.ants):
        chemotaxis(pool, params, colony.trail, colony.solutions[k], colony.ant)
        if objective(pool, colony.ant.solution) > objective(pool, colony.iteration_best):
            copy_solution(colony.iteration_best, colony.ant.solution)
