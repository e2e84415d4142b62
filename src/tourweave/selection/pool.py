"""The column pool: candidate groups as the arrays that kernels work on, with values to maximise.

A *solution* is an array that holds its number of groups, and then those groups.
"""

from typing import NamedTuple, Protocol

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.selection.bits import Bits, add, remove_all, words_for
from tourweave.selection.candidates import Candidates

NEG_INF = -1e300
"""The objective of an empty solution. It is finite, so that sums and differences are never NaN."""


class Pool(NamedTuple):
    """`covering` gives the paper's tabu list: a chosen group bars all that share a tourist."""

    start: Ints  # [group + 1] into members
    members: Ints
    route: Ints  # [group]
    value: Floats  # [group] b_i
    cap: Ints  # [route] U_k
    covering: Bits  # [tourist, word] the groups that hold each tourist
    on_route: Bits  # [route, word]
    usable: Bits  # [word] the groups on routes that may run


class _Listed(Protocol):
    @property
    def start(self) -> Ints: ...
    @property
    def members(self) -> Ints: ...


def profits(candidates: Candidates) -> Floats:
    return -candidates.value if candidates.minimise else candidates.value


def members_of(candidates: _Listed, groups: Ints) -> tuple[Ints, Ints]:
    """The `start` and `members` of these groups alone."""
    first, sizes = candidates.start[groups], candidates.start[groups + 1] - candidates.start[groups]
    start = np.concatenate(([0], np.cumsum(sizes)))
    return start, candidates.members[np.repeat(first - start[:-1], sizes) + np.arange(start[-1])]


def pool_of(candidates: Candidates, groups: Ints) -> Pool:
    """A pool of these groups, which are numbered from 0 in this order."""
    words = words_for(len(groups))
    pool = Pool(
        *members_of(candidates, groups),
        route=candidates.route[groups],
        value=profits(candidates)[groups],
        cap=candidates.max_groups,
        covering=np.zeros((len(candidates.tourists), words), dtype=np.uint64),
        on_route=np.zeros((len(candidates.routes), words), dtype=np.uint64),
        usable=np.zeros(words, dtype=np.uint64),
    )
    _index(pool)
    return pool


@kernel
def _index(pool: Pool) -> None:
    for group in range(len(pool.value)):
        add(pool.on_route[pool.route[group]], group)
        if pool.cap[pool.route[group]] > 0:
            add(pool.usable, group)
        for entry in range(pool.start[group], pool.start[group + 1]):
            add(pool.covering[pool.members[entry]], group)


def empty_solutions(pool: Pool, *shape: int) -> Ints:
    return np.zeros((*shape, len(pool.covering) + 1), dtype=np.int64)


def groups_in(solution: Ints) -> Ints:
    return solution[1 : solution[0] + 1]


@inlined
def append(solution: Ints, group: int) -> None:
    solution[0] += 1
    solution[solution[0]] = group


@inlined
def copy_solution(target: Ints, source: Ints) -> None:
    for position in range(source[0] + 1):
        target[position] = source[position]


@inlined
def objective(pool: Pool, solution: Ints) -> float:
    """The objective, equation (1)."""
    value = 0.0 if solution[0] else NEG_INF
    for position in range(1, solution[0] + 1):
        value += pool.value[solution[position]]
    return value


@inlined
def rule_out(pool: Pool, allowed: Bits, running: Ints, group: int) -> None:
    """Choose a group, and bar those that overlap it, and its route's if that is now at its cap."""
    for entry in range(pool.start[group], pool.start[group + 1]):
        remove_all(allowed, pool.covering[pool.members[entry]])
    route = pool.route[group]
    running[route] += 1
    if running[route] >= pool.cap[route]:
        remove_all(allowed, pool.on_route[route])
