"""`kaca-plus`, our extension of the colony. Nothing here is the paper's.

- The heuristic value comes from a group's loss at the LP's prices, not from its satisfaction.
- An ant serves the tourist with the fewest options first, sees a dead end at once, and
  steps back from it instead of starting again.
- Ants work on a core of groups, and drop any that could no longer beat the run's best.
- Foraging rebuilds part of that best solution.
- On stagnation one ant goes out that works the prices out afresh at each step. Then the colony
  forgets what it knows, and starts again on a wider core.

An ant that runs out of ways to go has proved that the core holds nothing better.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import kernel
from tourweave.runtime.streams import below
from tourweave.selection.core import Core
from tourweave.selection.parameters import PlusParameters
from tourweave.selection.pool import copy_solution, groups_in, no_solutions, total
from tourweave.selection.priced_ant import Habits, send_priced_ant
from tourweave.selection.subproblem import Columns
from tourweave.selection.tree import Dive, Tree, dive, keep_all_but

_FIRST_CORE, _GROWTH = 4, 1.5  # groups for each tourist; and from one restart to the next
_LEAST_PHEROMONE = 0.05
_WIDEST_FORAGE = 25  # groups


class _Swarm(NamedTuple):
    ants: int
    steps: int
    q0: float
    best: Ints  # a solution
    kept: Ints


def run_plus(core: Core, parameters: PlusParameters, iterations: float) -> None:
    record, size, done = core.record, _FIRST_CORE * len(core.candidates.tourists) + 20, 0
    effort = 1.0
    while not record.is_proved and done < iterations and not (done and record.clock.expired):
        groups, outside = core.groups(size)
        used, is_exhausted = _one_life(
            core, groups, parameters, effort, range(done, int(min(iterations, 2**62)))
        )
        done += used
        if is_exhausted:
            core.prove(outside)
        else:
            effort = min(effort * _GROWTH, 100)
        size = min(int(size * _GROWTH), len(core.prices.loss))


def _one_life(
    core: Core, groups: Ints, parameters: PlusParameters, effort: float, iterations: range
) -> tuple[int, bool]:
    """From fresh pheromone to stagnation. Returns the iterations used, and if the core is spent."""
    # The best solution's groups come along, so that foraging can start from it.
    groups = np.union1d(groups, core.record.groups)
    groups = groups[np.argsort(core.prices.loss[groups], kind="stable")]
    tree, tourists = core.tree(groups), len(core.candidates.tourists)
    steps = tourists + int(effort * parameters.steps)
    swarm = _Swarm(parameters.ants, steps, parameters.q0, *no_solutions(tree.pool, 2))
    held = np.flatnonzero(np.isin(groups, core.record.groups))
    swarm.best[: len(held) + 1] = len(held), *held
    typical = tree.loss[: 2 * tourists].mean() + 1e-3 * core.prices.unit if len(groups) else 1.0
    eta: Floats = (typical / (typical + tree.loss)) ** parameters.beta
    tau, ti, idle, used = np.ones(len(groups)), np.ones(len(groups)), 0, 0
    for used, iteration in enumerate(iterations, 1):
        tree.weight[:] = tau**parameters.alpha * eta / ti**parameters.gamma
        is_exhausted = _send_ants(tree, swarm, core.prices.floor)
        idle = 0 if core.offer_found(groups, swarm.best, iteration + 1) else idle + 1
        if is_exhausted:
            return used, True
        if core.record.is_proved or core.record.clock.expired:
            break
        if idle >= parameters.patience:
            habits = Habits(1 + tau**parameters.alpha, parameters.beta, parameters.q0)
            columns = Columns(core, groups, core.target)
            send_priced_ant(columns, habits, core.generator, iteration + 1)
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
            dropped = 2 + below(tree.chance, min(groups - 2, _WIDEST_FORAGE))
            keep_all_but(swarm.best, dropped, swarm.kept, tree.chance)
        target = max(floor, total(tree.pool, swarm.best))
        is_complete = dive(tree, swarm.kept, Dive(target, swarm.steps, swarm.q0, False))
        if tree.found[0] > 0:
            copy_solution(swarm.best, tree.found)
        if is_complete and swarm.kept[0] == 0:
            return True
    return False
