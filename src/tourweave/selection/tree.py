"""Backtracking search from a partial solution, which `exact`, `kaca-plus` and the rivals share.

It branches on the tourist with the fewest groups left, as Knuth's Algorithm X does, so a dead end
shows at once. Groups are sorted by reduced cost, so those that cannot beat the target are pruned
by cutting the bitset short.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import Stream, stream, uniform
from tourweave.selection.bits import ONE, Bits, copy, count_bits, lowest_bit, remove
from tourweave.selection.candidates import Candidates
from tourweave.selection.duals import Duals
from tourweave.selection.pool import (
    Pool,
    append,
    copy_solution,
    empty_solutions,
    objective,
    pool_of,
    rule_out,
)

INTEGER_MARGIN = 0.999


class Tree(NamedTuple):
    pool: Pool
    dual_bound: float
    margin: float  # how much better a solution must be to count as better
    reduced_cost: Floats  # [group] ascending
    weight: Floats  # [group] for roulette
    permitted: Bits  # the groups that a search may add
    allowed: Bits  # [depth, word]
    path_cost: Floats  # [depth] the sum of the reduced costs on the path
    path: Ints  # a solution
    served: Flags  # [tourist]
    running: Ints  # [route]
    found: Ints  # a solution
    rng: Stream


class SearchOptions(NamedTuple):
    target: float  # only solutions above this count
    steps: int
    greed: float  # the chance of taking the heaviest group, and not one by roulette
    stop_at_first: bool


def margin_of(candidates: Candidates, duals: Duals) -> float:
    """The least gain that counts. With integer values, a better solution gains at least 1."""
    if abs(duals.bound) < 1e11 and (candidates.value == np.round(candidates.value)).all():
        return INTEGER_MARGIN
    return 1e-10 * duals.scale * len(candidates.tourists)


def lowest_reduced_costs(duals: Duals, most: int, slack: float) -> tuple[Ints, float]:
    """Up to `most` groups of reduced cost within `slack`, sorted; and the least of any left out."""
    groups, beyond = np.flatnonzero(duals.reduced_cost <= slack), np.inf
    if len(groups) > most:
        groups = groups[np.argpartition(duals.reduced_cost[groups], most)]
        groups, beyond = np.sort(groups[:most]), duals.reduced_cost[groups[most]]
    return groups[np.argsort(duals.reduced_cost[groups], kind="stable")], float(beyond)


def new_tree(
    candidates: Candidates,
    duals: Duals,
    groups: Ints,
    margin: float,
    generator: np.random.Generator,
) -> Tree:
    pool, depths = pool_of(candidates, groups), min(len(candidates.tourists), len(groups)) + 1
    return Tree(
        pool=pool,
        dual_bound=duals.bound,
        margin=margin,
        reduced_cost=duals.reduced_cost[groups],
        weight=np.ones(len(groups)),
        permitted=pool.usable.copy(),
        allowed=np.zeros((depths, len(pool.usable)), dtype=np.uint64),
        path_cost=np.zeros(depths),
        path=empty_solutions(pool),
        served=np.zeros(len(pool.covering), dtype=bool),
        running=np.zeros(len(pool.cap), dtype=np.int64),
        found=empty_solutions(pool),
        rng=stream(generator),
    )


@kernel
def backtrack(tree: Tree, kept: Ints, how: SearchOptions) -> bool:
    """Complete `kept`. Leaves the best solution met, or none, in `tree.found`.

    Returns whether it tried every completion, which proves that none is better.
    """
    _start_from(tree, kept)
    target = how.target
    for _ in range(how.steps):
        depth = tree.path[0]
        words = _prune(tree, depth, tree.dual_bound - tree.path_cost[depth] - target - tree.margin)
        allowed = tree.allowed[depth][:words]
        tourist, options = _most_constrained(tree, allowed)
        if tourist < 0 and objective(tree.pool, tree.path) >= target + tree.margin:
            copy_solution(tree.found, tree.path)
            target = objective(tree.pool, tree.path)
            if how.stop_at_first:
                return False
        if tourist >= 0 and options > 0:
            group = _choose(tree, allowed, tree.pool.covering[tourist], how.greed)
            remove(allowed, group)  # On coming back here, the search goes on without it.
            _descend(tree, group, words)
        elif depth == kept[0]:
            return True
        else:
            _ascend(tree)
    return False


@inlined
def _start_from(tree: Tree, kept: Ints) -> None:
    tree.path[0] = tree.found[0] = 0
    for tourist in range(len(tree.served)):
        tree.served[tourist] = False
    for route in range(len(tree.running)):
        tree.running[route] = 0
    copy(tree.allowed[0], tree.permitted)
    for position in range(1, kept[0] + 1):
        _descend(tree, kept[position], len(tree.permitted))


@inlined
def _descend(tree: Tree, group: int, words: int) -> None:
    depth = tree.path[0]
    allowed = tree.allowed[depth + 1][:words]
    copy(allowed, tree.allowed[depth])
    rule_out(tree.pool, allowed, tree.running, group)
    tree.path_cost[depth + 1] = tree.path_cost[depth] + tree.reduced_cost[group]
    append(tree.path, group)
    _serve(tree, group, True)


@inlined
def _ascend(tree: Tree) -> None:
    group = tree.path[tree.path[0]]
    tree.path[0] -= 1
    tree.running[tree.pool.route[group]] -= 1
    _serve(tree, group, False)


@inlined
def _serve(tree: Tree, group: int, served: bool) -> None:
    for entry in range(tree.pool.start[group], tree.pool.start[group + 1]):
        tree.served[tree.pool.members[entry]] = served


@inlined
def _prune(tree: Tree, depth: int, slack: float) -> int:
    """Bar the groups of reduced cost above `slack`. Returns how many words hold the rest."""
    low, high = 0, len(tree.reduced_cost)
    while low < high:
        middle = (low + high) // 2
        if tree.reduced_cost[middle] <= slack:
            low = middle + 1
        else:
            high = middle
    if low & 63:
        tree.allowed[depth, low >> 6] &= (ONE << np.uint64(low & 63)) - ONE
    return (low + 63) >> 6


@inlined
def _most_constrained(tree: Tree, allowed: Bits) -> tuple[int, int]:
    """The unserved tourist with the fewest options, and how many; -1 if all are served."""
    chosen, fewest = -1, 1 << 62
    for tourist in range(len(tree.served)):
        if not tree.served[tourist]:
            options, covering = 0, tree.pool.covering[tourist]
            for word in range(len(allowed)):
                options += count_bits(allowed[word] & covering[word])
            if options < fewest:
                chosen, fewest = tourist, options
                if options == 0:
                    break
    return chosen, fewest


@inlined
def _choose(tree: Tree, allowed: Bits, covering: Bits, greed: float) -> int:
    heaviest, sum_of_weights = -1, 0.0
    for word in range(len(allowed)):
        bits = allowed[word] & covering[word]
        while bits:
            group = 64 * word + lowest_bit(bits)
            bits &= bits - ONE
            sum_of_weights += tree.weight[group]
            if heaviest < 0 or tree.weight[group] > tree.weight[heaviest]:
                heaviest = group
    if uniform(tree.rng) < greed:
        return heaviest
    ball = uniform(tree.rng) * sum_of_weights
    for word in range(len(allowed)):
        bits = allowed[word] & covering[word]
        while bits:
            group = 64 * word + lowest_bit(bits)
            bits &= bits - ONE
            ball -= tree.weight[group]
            if ball < 0:
                return int(group)
    return heaviest


@inlined
def keep_all_but(solution: Ints, dropped: int, kept: Ints, rng: Stream) -> None:
    """Copy the solution into `kept`, without `dropped` of its groups, drawn at random."""
    kept[0] = 0
    for position in range(solution[0], 0, -1):
        if uniform(rng) * position < dropped:
            dropped -= 1
        else:
            append(kept, solution[position])
