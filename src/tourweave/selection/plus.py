"""`kaca-plus`, our extension of the colony. Nothing here is the paper's.

- The heuristic value comes from a group's reduced cost in the LP, not from its satisfaction.
- An ant serves the most constrained tourist first, and backtracks from a dead end.
- Ants work on a core of groups, and prune any that could no longer beat the incumbent.
- Foraging rebuilds part of the incumbent.
- On stagnation one ant solves the LP again at each step. Then the pheromone is reset, and the
  colony restarts on a wider core.

An ant that exhausts its search tree has proved that the core holds nothing better.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import kernel
from tourweave.runtime.streams import below
from tourweave.selection.core import Core
from tourweave.selection.lp_ant import Preferences, send_lp_ant
from tourweave.selection.parameters import PlusParameters
from tourweave.selection.pool import copy_solution, empty_solutions, groups_in, objective
from tourweave.selection.relaxation import Columns
from tourweave.selection.tree import SearchOptions, Tree, backtrack, keep_all_but

_FIRST_CORE, _GROWTH = 4, 1.5  # The core starts with 4 groups for each tourist, and then grows.
_LEAST_PHEROMONE = 0.05
_WIDEST_FORAGE = 25  # Foraging drops up to about this many groups.


class _Swarm(NamedTuple):
    ants: int
    steps: int
    q0: float
    best: Ints  # a solution
    kept: Ints


def run_plus(core: Core, parameters: PlusParameters, iterations: float) -> None:
    incumbent, size, done = core.incumbent, _FIRST_CORE * len(core.candidates.tourists) + 20, 0
    effort = 1.0
    while not incumbent.is_proved and done < iterations and not (done and incumbent.clock.expired):
        groups, outside = core.groups(size)
        remaining = range(done, int(min(iterations, 2**62)))
        used, is_exhausted = _run_to_stagnation(core, groups, parameters, effort, remaining)
        done += used
        if is_exhausted:
            core.tighten_bound(outside)
        else:
            effort = min(effort * _GROWTH, 100)
        size = min(int(size * _GROWTH), len(core.duals.reduced_cost))


def _run_to_stagnation(
    core: Core, groups: Ints, parameters: PlusParameters, effort: float, iterations: range
) -> tuple[int, bool]:
    """Run on fresh pheromone. Returns the iterations used, and whether the core is exhausted."""
    # The incumbent's groups join the core, so that foraging can start from it.
    groups = np.union1d(groups, core.incumbent.groups)
    groups = groups[np.argsort(core.duals.reduced_cost[groups], kind="stable")]
    tree, tourists = core.tree(groups), len(core.candidates.tourists)
    steps = tourists + int(effort * parameters.steps)
    swarm = _Swarm(parameters.ants, steps, parameters.q0, *empty_solutions(tree.pool, 2))
    held = np.flatnonzero(np.isin(groups, core.incumbent.groups))
    swarm.best[: len(held) + 1] = len(held), *held
    lowest = tree.reduced_cost[: 2 * tourists]
    typical = lowest.mean() + 1e-3 * core.duals.scale if len(groups) else 1.0
    eta: Floats = (typical / (typical + tree.reduced_cost)) ** parameters.beta
    tau, ti, idle, used = np.ones(len(groups)), np.ones(len(groups)), 0, 0
    for used, iteration in enumerate(iterations, 1):
        tree.weight[:] = tau**parameters.alpha * eta / ti**parameters.gamma
        is_exhausted = _send_ants(tree, swarm, core.duals.floor)
        idle = 0 if core.offer_found(groups, swarm.best, iteration + 1) else idle + 1
        if is_exhausted:
            return used, True
        if core.incumbent.is_proved or core.incumbent.clock.expired:
            break
        if idle >= parameters.patience:
            preferences = Preferences(1 + tau**parameters.alpha, parameters.beta, parameters.q0)
            columns = Columns(core, groups, core.target)
            send_lp_ant(columns, preferences, core.generator, iteration + 1)
            break
        tau = np.maximum((1 - parameters.rho) * tau, _LEAST_PHEROMONE)
        tau[groups_in(swarm.best)] += parameters.rho
        ti[groups_in(swarm.best)] += 1
    return used, False


@kernel
def _send_ants(tree: Tree, swarm: _Swarm, floor: float) -> bool:
    """Every second ant forages. Returns whether one proved that nothing better is left."""
    for ant in range(swarm.ants):
        swarm.kept[0], groups = 0, swarm.best[0]
        if ant % 2 and groups > 2:
            dropped = 2 + below(tree.rng, min(groups - 2, _WIDEST_FORAGE))
            keep_all_but(swarm.best, dropped, swarm.kept, tree.rng)
        target = max(floor, objective(tree.pool, swarm.best))
        options = SearchOptions(target, swarm.steps, swarm.q0, False)
        is_complete = backtrack(tree, swarm.kept, options)
        if tree.found[0] > 0:
            copy_solution(swarm.best, tree.found)
        if is_complete and swarm.kept[0] == 0:
            return True
    return False
