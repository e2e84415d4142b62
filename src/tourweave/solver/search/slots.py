"""A solution in the form that local search changes in place.

Parties sit in *slots*. A slot is a running group, a closed one, or a waiting one:
a part of the waiting list, kept short so that it can trade with a group like
any other slot.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution, evaluate
from tourweave.solver.problem.usage import Usage, usage_of

WAITING, CLOSED = -1, -2
NOBODY = -1
_SLOT_LENGTH = 8  # parties, so that a waiting slot is like a small group


class Layout(NamedTuple):
    offer: Ints  # [slot] or WAITING or CLOSED
    anchor: Ints  # [slot]
    people: Ints  # [slot]
    satisfaction: Floats  # [slot]
    age_points: Floats  # [slot, anchor] summed over the members
    first: Ints  # [slot] the members form a linked list
    following: Ints  # [party]
    slot: Ints  # [party]
    usage: Usage


def new_layout(problem: Problem, solution: Solution) -> Layout:
    groups = len(solution.offer)
    waiting = np.flatnonzero(solution.group < 0)
    waiting_slots = -(-len(waiting) // _SLOT_LENGTH)
    # There are closed slots for the groups to double, and for all who wait to open one.
    spare = min(int(problem.max_groups.sum()) - groups, _SLOT_LENGTH + groups + len(waiting))
    slot = solution.group.copy()
    slot[waiting] = groups + np.arange(len(waiting)) // _SLOT_LENGTH
    offer = np.concatenate([solution.offer, ints([WAITING] * waiting_slots + [CLOSED] * spare)])

    order = np.argsort(slot, kind="stable")
    used, starts = np.unique(slot[order], return_index=True)
    first = np.full(len(offer), NOBODY, dtype=np.int64)
    first[used] = order[starts]
    following = np.full(len(slot), NOBODY, dtype=np.int64)
    following[order[:-1]] = np.where(slot[order[1:]] == slot[order[:-1]], order[1:], NOBODY)
    age_points = np.zeros((len(offer), problem.age_points.shape[1]))
    age_points[used] = np.add.reduceat(problem.age_points[order], starts)
    people = ints(np.bincount(slot, problem.size, len(offer)))
    return Layout(
        offer=offer,
        anchor=ints(age_points.argmax(axis=1)),
        people=people,
        satisfaction=np.pad(solution.satisfaction, (0, waiting_slots + spare)),
        age_points=age_points,
        first=first,
        following=following,
        slot=slot,
        usage=usage_of(problem.table, solution.offer, people[:groups], solution.led)[0],
    )


def solution_in(problem: Problem, slot: Ints, offer: Ints, led: Ints) -> Solution:
    return evaluate(problem, np.where(offer[slot] >= 0, slot, -1), offer, led)
