"""Three genetic algorithms and a variable neighbourhood search."""

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import below, uniform
from tourweave.selection.candidates import Candidates
from tourweave.selection.duals import heuristic_duals
from tourweave.selection.incumbent import Incumbent
from tourweave.selection.parameters import RivalParameters
from tourweave.selection.pool import NEG_INF, copy_solution, empty_solutions, groups_in, objective
from tourweave.selection.rivals.operators import (
    Rival,
    complete,
    crossover,
    local_search,
    shake,
    tabu_search,
)
from tourweave.selection.tree import Tree, lowest_reduced_costs, margin_of, new_tree

_STEPS = 50  # A completion may take this many search steps, beyond three for each tourist.
_GREEDY_SEEDS = 0.7  # This is the chance of a greedy choice in greedy-ga's first population.


def run_rival(
    name: str,
    candidates: Candidates,
    parameters: RivalParameters,
    iterations: float,
    generator: np.random.Generator,
    incumbent: Incumbent,
) -> None:
    duals = heuristic_duals(candidates)
    groups, _ = lowest_reduced_costs(duals, len(duals.reduced_cost), np.inf)
    tree = new_tree(candidates, duals, groups, margin_of(candidates, duals), generator)
    cost_each = tree.reduced_cost / np.diff(tree.pool.start)
    exponent = parameters.greed * cost_each / (cost_each.mean() or 1)
    tree.weight[:] = np.exp(-np.minimum(exponent, 600))
    best, child, kept, current = empty_solutions(tree.pool, 4)
    rival = Rival(
        floor=duals.floor,
        steps=_STEPS + 3 * len(candidates.tourists),
        seed_greed=_GREEDY_SEEDS * (name == "greedy-ga"),
        mutation=parameters.mutation,
        has_local_search=name == "hybrid-ga",
        tabu_steps=parameters.tabu_steps * (name == "tabu-ga"),
        tenure=parameters.tenure,
        widest_shake=parameters.widest_shake,
        population=empty_solutions(tree.pool, parameters.population),
        values=np.full(parameters.population, NEG_INF),
        best=best,
        child=child,
        kept=kept,
        current=current,
        counters=ints([0, 2]),
        tabu=np.full(parameters.tenure, -1),
    )

    def run(trace: Floats) -> Ints:
        (vary_neighbourhoods if name == "vns" else evolve)(tree, rival, trace)
        return groups[groups_in(rival.best)]

    incumbent.iterate(run, iterations)


@kernel
def evolve(tree: Tree, rival: Rival, trace: Floats) -> None:
    """A steady-state GA: each child replaces the worst individual, unless it is a duplicate."""
    for iteration in range(len(trace)):
        rival.child[0] = rival.kept[0] = 0
        if rival.counters[0] < len(rival.values):
            complete(tree, rival, rival.seed_greed, rival.child)
        else:
            mother, father = _tournament(tree, rival), _tournament(tree, rival)
            crossover(tree, rival, rival.population[mother], rival.population[father])
            if uniform(tree.rng) < rival.mutation:
                shake(tree, rival, rival.child, 2 + below(tree.rng, rival.widest_shake - 1))
        if rival.has_local_search:
            local_search(tree, rival, rival.child, 2)
        tabu_search(tree, rival, rival.child)
        _replace_worst(tree, rival)
        rival.counters[0] += 1
        trace[iteration] = objective(tree.pool, rival.best)


@inlined
def _tournament(tree: Tree, rival: Rival) -> int:
    one, other = below(tree.rng, len(rival.values)), below(tree.rng, len(rival.values))
    return one if rival.values[one] >= rival.values[other] else other


@inlined
def _replace_worst(tree: Tree, rival: Rival) -> None:
    value, worst = objective(tree.pool, rival.child), 0
    for individual in range(len(rival.values)):
        if abs(rival.values[individual] - value) < tree.margin:
            return
        if rival.values[individual] < rival.values[worst]:
            worst = individual
    if value > NEG_INF:
        rival.values[worst] = value
        copy_solution(rival.population[worst], rival.child)
    if value > objective(tree.pool, rival.best):
        copy_solution(rival.best, rival.child)


@kernel
def vary_neighbourhoods(tree: Tree, rival: Rival, trace: Floats) -> None:
    """General VNS: shake ever more groups, and then descend over pairs and triples of groups."""
    for iteration in range(len(trace)):
        copy_solution(rival.child, rival.best)
        if rival.child[0] == 0:
            rival.kept[0] = 0
            complete(tree, rival, 0.0, rival.child)
        else:
            shake(tree, rival, rival.child, rival.counters[1])
        width = 2
        while width <= 3:
            width = 2 if local_search(tree, rival, rival.child, width) and width > 2 else width + 1
        rival.counters[1] = 2 + (rival.counters[1] - 1) % (rival.widest_shake - 1)
        if objective(tree.pool, rival.child) >= objective(tree.pool, rival.best) + tree.margin:
            copy_solution(rival.best, rival.child)
            rival.counters[1] = 2
        trace[iteration] = objective(tree.pool, rival.best)
