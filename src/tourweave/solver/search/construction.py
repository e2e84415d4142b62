"""Greedy construction: choose which groups run by rounding a relaxation, and fill them."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints, ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.solver.problem.definition import BARRED, Problem, has_conflict_in
from tourweave.solver.problem.solution import Solution, evaluate
from tourweave.solver.problem.usage import NO_POSTS, add_heads, head_room, usage_of

_BOTTLENECKS, _SAMPLED_PARTIES = 12, 200  # Rarer sets of open offers seldom decide who is seated.


class Structure(NamedTuple):
    """The groups to run, without their members."""

    offer: Ints  # [group]
    anchor: Ints  # [group]
    led: Ints = NO_POSTS  # [post]


def draw_structure(
    problem: Problem, use: Floats, generator: np.random.Generator, roundings: int
) -> Structure:
    """The first of a few roundings of `use` that has places for everyone, or else the nearest."""
    offers, confined = _bottlenecks(problem)
    best = None
    for _ in range(roundings):
        structure = _rounded(problem, use, generator)
        places = np.bincount(structure.offer, minlength=len(use)) * problem.max_size
        shortfall = np.maximum(confined - offers @ places, 0).sum()
        if best is None or shortfall < best[0]:
            best = shortfall, structure
        if not shortfall:
            break
    assert best is not None
    return best[1]


def _bottlenecks(problem: Problem) -> tuple[Flags, Ints]:
    """Sets of offers, as [set, offer], and the people who can take no offer outside each."""
    allowed = problem.points > BARRED
    sampled = allowed[:, :: 1 + allowed.shape[1] // _SAMPLED_PARTIES].T
    patterns, counts = np.unique(sampled, axis=0, return_counts=True)
    commonest = patterns[np.argsort(-counts, kind="stable")[:_BOTTLENECKS]]
    offers = np.vstack((commonest, np.ones(len(allowed), dtype=bool)))
    return offers, ints([problem.size[~allowed[~each].any(axis=0)].sum() for each in offers])


def _rounded(problem: Problem, use: Floats, generator: np.random.Generator) -> Structure:
    """Round fractional numbers of groups of each kind, by systematic sampling within each route.

    The count of every route, offer and range of anchors is rounded up or down, never further.
    Groups for which some capacity has no room are dropped.
    """
    running = np.append(0, np.cumsum(use))  # over the kinds, route after route
    first = problem.first_offer * use.shape[1]
    start, end = running[first[:-1]], running[first[1:]]
    # Each route puts a mark at a random point, and then one at every whole step from it.
    start = start + generator.random(len(start))
    counts = ints(np.clip(np.ceil(end - start), 0, problem.max_groups))
    route = np.repeat(np.arange(len(counts)), counts)  # of each mark
    steps = np.arange(len(route)) - np.searchsorted(route, route)
    kinds = np.searchsorted(running, start[route] + steps) - 1
    # Rounding errors must not carry a mark over to another route.
    kinds = np.clip(kinds, first[route], first[route + 1] - 1)
    offer, anchor = np.divmod(generator.permutation(kinds), use.shape[1])
    return staffed(problem, Structure(ints(offer), ints(anchor)), ints([]))[0]


def staffed(problem: Problem, structure: Structure, group: Ints) -> tuple[Structure, Ints]:
    """The groups that the capacities have room for, and each party's new `group`, or -1."""
    usage, fits = usage_of(problem.table, structure.offer, led=structure.led)
    position = np.append(np.where(fits, np.cumsum(fits) - 1, -1), -1)
    return Structure(structure.offer[fits], structure.anchor[fits], usage.led), position[group]


class _Filling(NamedTuple):
    group: Ints  # [party]
    people: Ints  # [group]
    load: Floats  # [group, load]
    used: Ints  # [row] of those for heads


def construct(
    problem: Problem,
    structure: Structure,
    price: Floats,
    threshold: Floats,
    begun: Ints | None = None,
) -> Solution:
    """Bring each group to its least size, then seat the others where they gain most.

    The groups and the parties with the fewest options go first. `begun` has the group of
    each party that is seated already, and -1 for the others.
    """
    allowed = problem.points > BARRED
    groups = np.argsort(allowed.sum(axis=1)[structure.offer], kind="stable")
    structure = Structure(structure.offer[groups], structure.anchor[groups], structure.led)
    options = np.bincount(structure.offer, minlength=len(allowed)) @ allowed
    order = ints(np.lexsort((-problem.size, options)))
    filling = _Filling(
        group=np.full(len(problem.size), -1, dtype=np.int64),
        people=np.zeros(len(groups), dtype=np.int64),
        load=np.zeros((len(groups), problem.load.shape[1])),
        used=np.zeros_like(problem.table.capacity),
    )
    if begun is not None:
        seated = begun >= 0
        filling.group[seated] = np.argsort(groups)[begun[seated]]
        np.add.at(filling.people, filling.group[seated], problem.size[seated])
        np.add.at(filling.load, filling.group[seated], problem.load[seated])
    _fill(problem, structure, price, threshold[structure.offer, structure.anchor], order, filling)
    return evaluate(problem, filling.group, structure.offer, structure.led)


@kernel
def _fill(
    problem: Problem,
    structure: Structure,
    price: Floats,
    threshold: Floats,
    order: Ints,
    filling: _Filling,
) -> None:
    for group in range(len(structure.offer)):
        add_heads(problem.table, filling.used, structure.offer[group], filling.people[group])
    for group in range(len(structure.offer)):
        _reach_least_size(problem, structure, group, price, filling)
    for party in order:
        if filling.group[party] >= 0:
            continue
        best, best_gain = -1, BARRED / 2
        for group in range(len(structure.offer)):
            gain = (
                _points(problem, structure, party, group) - threshold[group] * problem.size[party]
            )
            running = filling.people[group] > 0
            if gain > best_gain and running and _fits(problem, structure, party, group, filling):
                best, best_gain = group, gain
        if best >= 0:
            _seat(problem, structure, party, best, filling)


@inlined
def _reach_least_size(
    problem: Problem, structure: Structure, group: int, price: Floats, filling: _Filling
) -> None:
    """Add the parties that gain most for each place until the group may run, or else empty it."""
    while filling.people[group] < problem.min_size[structure.offer[group]]:
        best, best_gain = -1, BARRED / 2
        for party in range(len(problem.size)):
            if filling.group[party] < 0 and problem.points[structure.offer[group], party] > BARRED:
                gain = (_points(problem, structure, party, group) - price[party]) / problem.size[
                    party
                ]
                if gain > best_gain and _fits(problem, structure, party, group, filling):
                    best, best_gain = party, gain
        if best < 0:
            for party in range(len(problem.size)):
                if filling.group[party] == group:
                    filling.group[party] = -1
            add_heads(problem.table, filling.used, structure.offer[group], -filling.people[group])
            filling.people[group] = 0
            return
        _seat(problem, structure, best, group, filling)


@inlined
def _points(problem: Problem, structure: Structure, party: int, group: int) -> float:
    on_offer = problem.points[structure.offer[group], party]
    return float(on_offer + problem.age_points[party, structure.anchor[group]])


@inlined
def _fits(
    problem: Problem, structure: Structure, party: int, group: int, filling: _Filling
) -> bool:
    offer, size = structure.offer[group], problem.size[party]
    if filling.people[group] + size > problem.max_size[offer]:
        return False
    for load in range(problem.load.shape[1]):
        if filling.load[group, load] + problem.load[party, load] > problem.max_load[offer, load]:
            return False
    has_room = size <= head_room(problem.table, filling.used, offer)
    return has_room and not has_conflict_in(problem, party, filling.group, group, group)


@inlined
def _seat(
    problem: Problem, structure: Structure, party: int, group: int, filling: _Filling
) -> None:
    filling.group[party] = group
    filling.people[group] += problem.size[party]
    for load in range(problem.load.shape[1]):
        filling.load[group, load] += problem.load[party, load]
    add_heads(problem.table, filling.used, structure.offer[group], problem.size[party])
