"""The operators that the rivals share. Each keeps a solution a partition."""

from typing import NamedTuple

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import below, uniform
from tourweave.selection.bits import add, copy, has, remove
from tourweave.selection.pool import append, copy_solution, objective, rule_out
from tourweave.selection.tree import SearchOptions, Tree, backtrack, keep_all_but

_PARTNERS = 8  # Local search gives up after trying each group with about this many others.


class Rival(NamedTuple):
    """The parameters and state of one rival."""

    floor: float  # Every solution is worth more than this.
    steps: int  # the search steps that one completion may take
    seed_greed: float
    mutation: float
    has_local_search: bool
    tabu_steps: int
    tenure: int
    widest_shake: int
    population: Ints  # [individual] solutions
    values: Floats  # [individual]
    best: Ints  # This and the next three are solutions.
    child: Ints
    kept: Ints
    current: Ints
    counters: Ints  # [2] iterations so far, and the width of the next shake
    tabu: Ints  # a ring of the groups dropped last, or -1


@inlined
def complete(tree: Tree, rival: Rival, greed: float, solution: Ints) -> bool:
    """Complete `rival.kept` at random. `solution` is replaced only if that succeeds."""
    backtrack(tree, rival.kept, SearchOptions(rival.floor, rival.steps, greed, True))
    if tree.found[0] > 0:
        copy_solution(solution, tree.found)
    return bool(tree.found[0] > 0)


@kernel
def shake(tree: Tree, rival: Rival, solution: Ints, width: int) -> None:
    """Drop `width` groups at random, and repair the solution with one of them banned."""
    if solution[0] > 0:
        keep_all_but(solution, width, rival.kept, tree.rng)
        banned = _first_dropped(solution, rival.kept)
        remove(tree.permitted, banned)
        complete(tree, rival, 0.0, solution)
        add(tree.permitted, banned)


@inlined
def _first_dropped(solution: Ints, kept: Ints) -> int:
    """`keep_all_but` keeps groups in reverse order."""
    for count in range(kept[0]):
        if kept[count + 1] != solution[solution[0] - count]:
            return int(solution[solution[0] - count])
    return int(solution[solution[0] - kept[0]])


@kernel
def crossover(tree: Tree, rival: Rival, mother: Ints, father: Ints) -> None:
    """A random half of the mother's groups, then the father's that still fit, then any."""
    allowed, rival.kept[0] = tree.allowed[0], 0
    copy(allowed, tree.pool.usable)
    for route in range(len(tree.running)):
        tree.running[route] = 0
    for parent, chance in ((mother, 0.5), (father, 0.9)):
        for position in range(1, parent[0] + 1):
            if has(allowed, parent[position]) and uniform(tree.rng) < chance:
                append(rival.kept, parent[position])
                rule_out(tree.pool, allowed, tree.running, parent[position])
    copy_solution(rival.child, mother)
    complete(tree, rival, 0.0, rival.child)


@kernel
def local_search(tree: Tree, rival: Rival, solution: Ints, width: int) -> bool:
    """Regroup `width` random groups optimally, until that keeps failing. Returns if it gained."""
    failures, gained = 0, False
    while solution[0] > 0 and failures < solution[0] * min(solution[0] - 1, _PARTNERS) // 2 + 1:
        keep_all_but(solution, width, rival.kept, tree.rng)
        target = objective(tree.pool, solution)
        backtrack(tree, rival.kept, SearchOptions(target, rival.steps, 1.0, False))
        failures += 1
        if tree.found[0] > 0:
            copy_solution(solution, tree.found)
            failures, gained = 0, True
    return gained


@kernel
def tabu_search(tree: Tree, rival: Rival, solution: Ints) -> None:
    """Make one of two or three groups tabu, and move to their best regrouping, even if worse."""
    current = rival.current
    copy_solution(current, solution)
    for step in range(rival.tabu_steps if solution[0] > 0 else 0):
        keep_all_but(current, 2 + below(tree.rng, 2), rival.kept, tree.rng)
        _make_tabu(tree, rival, step % rival.tenure, _first_dropped(current, rival.kept))
        backtrack(tree, rival.kept, SearchOptions(rival.floor, rival.steps, 1.0, False))
        if tree.found[0] > 0:
            copy_solution(current, tree.found)
            if objective(tree.pool, current) > objective(tree.pool, solution):
                copy_solution(solution, current)
    for place in range(rival.tenure):
        _make_tabu(tree, rival, place, -1)


@inlined
def _make_tabu(tree: Tree, rival: Rival, place: int, group: int) -> None:
    if rival.tabu[place] >= 0:
        add(tree.permitted, rival.tabu[place])
    rival.tabu[place] = group
    if group >= 0:
        remove(tree.permitted, group)
