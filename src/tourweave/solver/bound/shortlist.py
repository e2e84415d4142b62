"""The few parties that can matter to a best group, out of however many there are.

For an offer, the *hopeful* parties are those that gain more than some floor a head at their own
best anchor. For one kind of group, the *near* ones are those of them that do so at its anchor.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined
from tourweave.solver.problem.definition import BARRED

# What pricing counts, so that its work is known without a clock.
LISTED, SCREENED, GATHERED, NEAR, PACKED = range(5)
_CALL = 5  # A gathering costs as much again as this many near parties.
_WORD = 64


class Shortlist(NamedTuple):
    base: Floats  # [party] the gain before ages, or below BARRED / 2; filled by the caller
    most_age_points: Floats  # [party]
    size: Floats  # [party] people, as floats for vector arithmetic
    clique: Ints  # [party], or empty if there are none
    holder: Ints  # [clique] the position among the near ones of its best party
    floor: Floats  # [1] of the hopeful ones
    counts: Ints  # [2] the hopeful parties, and those that may join at all
    hopeful: Ints
    near: Ints
    near_gain: Floats
    near_size: Floats
    tally: Ints


def new_shortlist(size: Ints, most_age_points: Floats, clique: Ints) -> Shortlist:
    count = len(size)
    return Shortlist(
        base=np.empty(count),
        most_age_points=np.maximum(most_age_points, 0),
        size=size.astype(float),
        clique=clique if (clique >= 0).any() else clique[:0],
        holder=np.empty(count, dtype=np.int64),
        floor=np.array([np.inf]),
        counts=np.zeros(2, dtype=np.int64),
        hopeful=np.empty(count, dtype=np.int64),
        near=np.empty(count, dtype=np.int64),
        near_gain=np.empty(count),
        near_size=np.empty(count),
        tally=np.zeros(PACKED + 1, dtype=np.int64),
    )


@inlined
def list_hopeful(shortlist: Shortlist, floor: float) -> int:
    """To be called whenever `base` has changed. Returns their number."""
    base, most, size = shortlist.base, shortlist.most_age_points, shortlist.size
    allowed, hopeful = 0, 0
    for party in range(len(base)):
        allowed += base[party] > BARRED / 2
    for first in range(0, len(base), _WORD):
        passed = np.uint64(0)
        for bit in range(np.uint64(min(_WORD, len(base) - first))):
            each = np.uint64(first) + bit
            passed |= np.uint64(base[each] + most[each] > floor * size[each]) << bit
        hopeful = _append(shortlist.hopeful, hopeful, first, passed)
    shortlist.floor[0], shortlist.counts[0], shortlist.counts[1] = floor, hopeful, allowed
    shortlist.tally[LISTED] += len(base)
    return hopeful


@inlined
def gather_near(shortlist: Shortlist, age_points: Floats, floor: float) -> tuple[int, float, bool]:
    """Returns their number, their people, and whether no other party may join."""
    if floor < shortlist.floor[0]:
        list_hopeful(shortlist, floor)
    base, size, hopeful, listed = shortlist.base, shortlist.size, shortlist.hopeful, shortlist.near
    near = 0
    for first in range(0, shortlist.counts[0], _WORD):
        passed = np.uint64(0)
        for bit in range(np.uint64(min(_WORD, shortlist.counts[0] - first))):
            party = np.uint64(hopeful[np.uint64(first) + bit])
            passed |= np.uint64(base[party] + age_points[party] > floor * size[party]) << bit
        near = _append(listed, near, first, passed)
    is_everyone = near == shortlist.counts[1]
    for item in range(near):
        listed[item] = party = np.uint64(hopeful[listed[item]])
        shortlist.near_gain[item] = base[party] + age_points[party]
    shortlist.tally[GATHERED] += shortlist.counts[0]
    shortlist.tally[NEAR] += near + _CALL
    if len(shortlist.clique):
        near = _keep_the_best_of_each_clique(shortlist, near)
    people = 0.0
    for item in range(near):
        shortlist.near_size[item] = size[listed[item]]
        people += shortlist.near_size[item]
    return near, people, is_everyone


@inlined
def _append(listed: Ints, length: int, first: int, passed: np.uint64) -> int:
    """Add the positions of the set bits, counted from `first`. Returns the new length.

    Testing a word's worth first is several times quicker than a branch or a store for each.
    Positions are unsigned there, which spares the test for negative ones.
    """
    while passed:
        listed[length] = first + np.int64(trailing_zeros(passed))
        passed &= passed - np.uint64(1)
        length += 1
    return length


@inlined
def _keep_the_best_of_each_clique(shortlist: Shortlist, near: int) -> int:
    listed, gain, holder = shortlist.near, shortlist.near_gain, shortlist.holder
    for item in range(near):
        holder[max(0, shortlist.clique[listed[item]])] = -1
    kept = 0
    for item in range(near):
        clique, place = shortlist.clique[listed[item]], kept
        if clique >= 0 and holder[clique] >= 0:
            place = holder[clique]
            if gain[item] <= gain[place]:
                continue
        elif clique >= 0:
            holder[clique] = place
        listed[place], gain[place] = listed[item], gain[item]
        kept += place == kept
    return kept
