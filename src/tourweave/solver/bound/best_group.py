"""The knapsack of one kind of group, solved exactly over an expanding core.

Charge each place in the group a *threshold* t. A party's *slack* is its gain
less t for each of its people, and for any t

    ceiling = t x (most if t > 0 else least) + the sum of positive slacks

is at least the gain of every set. A set that leaves out a party of slack s > 0,
or takes one of slack -s, stays s below the ceiling. So only the few parties of
small slack, the *core*, need the dynamic programme.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined, subroutine
from tourweave.solver.bound.shortlist import PACKED, Shortlist, gather_near
from tourweave.solver.problem.definition import BARRED
from tourweave.solver.problem.knapsack import Knapsack, new_knapsack, pack, table_holds

FIRST_MARGIN = 2.0  # points a head below the last threshold, which seldom falls further in a step
_FIRST_REACH = 1.0  # points of slack. The best set nearly always lies within it.
_GROWTH = 4.0  # of the margin or the reach, so that few retries cover any slack
_BISECTIONS = 10  # These fix a threshold to about a tenth of a point.
_ROUNDING = 1e-9


class Workspace(NamedTuple):
    parties: Shortlist
    members: Ints  # the set found
    sack: Knapsack


def new_workspace(parties: Shortlist) -> Workspace:
    count = len(parties.size)
    return Workspace(parties, np.empty(count, dtype=np.int64), new_knapsack(count))


@subroutine
def best_group(
    work: Workspace, age_points: Floats, least: int, most: int, threshold: float, cutoff: float
) -> tuple[float, float, int, float]:
    """Find the best set of `least` to `most` people, unless it gains less than `cutoff`.

    Returns a proved limit on any set's gain, the gain of the set left in
    `work.members` (BARRED if none), its length, and a threshold for next time.
    The limit equals the gain unless the cutoff or the table's size ended the search.
    """
    margin = FIRST_MARGIN
    near, people, complete = gather_near(work.parties, age_points, threshold - margin)
    while people < most and not complete and (threshold - margin > 0 or people < least):
        margin *= _GROWTH
        near, people, complete = gather_near(work.parties, age_points, threshold - margin)
    if people < least:
        return BARRED, BARRED, 0, threshold
    floor = threshold - margin
    threshold, ceiling = _tighten(work.parties, near, least, most, floor)

    reach = _FIRST_REACH
    limit, gain, length = ceiling, BARRED, 0
    while limit > max(gain, cutoff):
        enough = ceiling - max(gain, cutoff) + _ROUNDING
        reach = min(reach, enough)
        if threshold - reach < floor and not complete:
            floor = threshold - reach
            near, people, complete = gather_near(work.parties, age_points, floor)
        gain, length, fitted, all_free = _pack_core(work, near, least, most, threshold, reach)
        if not fitted:
            break
        limit = gain if all_free and complete else ceiling - reach
        if reach == enough:
            break
        reach *= _GROWTH
    return max(limit, gain), gain, length, threshold


@inlined
def _tighten(
    parties: Shortlist, near: int, least: int, most: int, floor: float
) -> tuple[float, float]:
    """The threshold, not below `floor`, that gives about the lowest ceiling; and that ceiling."""
    gain, size = parties.near_gain, parties.near_size
    low, high = floor, max(floor, 0.0)
    for item in range(near):
        high = max(high, gain[item] / size[item])
    for step in range(_BISECTIONS):
        middle = 0.0 if step == 0 and low < 0 else (low + high) / 2
        people = 0
        for item in range(near):
            people += int(size[item]) * (gain[item] > middle * size[item])
        if people > (most if middle >= 0 else least):
            low = middle
        elif middle == 0 and people >= least:
            high = 0.0
            break
        else:
            high = middle
    ceiling = high * (most if high > 0 else least)
    for item in range(near):
        ceiling += max(0.0, gain[item] - high * size[item])
    return high, ceiling


@inlined
def _pack_core(
    work: Workspace, near: int, least: int, most: int, threshold: float, reach: float
) -> tuple[float, int, bool, bool]:
    """Take the parties of slack above `reach`, and choose among those within it.

    Returns the gain, the set's length, whether the table held every choice, and
    whether every near party was a choice.
    """
    parties, sack = work.parties, work.sack
    sure, sure_gain, items, item_people = 0, 0.0, 0, 0
    for item in range(near):
        slack = parties.near_gain[item] - threshold * parties.near_size[item]
        size = int(parties.near_size[item])
        if slack > reach:
            work.members[sure] = parties.near[item]
            sure += 1
            sure_gain += parties.near_gain[item]
            least -= size
            most -= size
        elif slack >= -reach:
            sack.party[items], sack.size[items] = parties.near[item], size
            sack.gain[items] = parties.near_gain[item]
            items += 1
            item_people += size
    all_free = items == near
    most = min(most, item_people)
    fitted = table_holds(items, most)
    parties.tally[PACKED] += items
    if fitted:
        gain = pack(sack, items, least, most)
    else:
        gain = _pack_greedily(sack, items, least, most, threshold)
    if gain == BARRED:
        return BARRED, 0, fitted, all_free
    for item in range(items):
        if sack.taken[item]:
            work.members[sure] = sack.party[item]
            sure += 1
    return sure_gain + gain, sure, fitted, all_free


@inlined
def _pack_greedily(sack: Knapsack, items: int, least: int, most: int, threshold: float) -> float:
    """A good set, where the table is too small: positive slacks first, then what still helps."""
    gain, load = 0.0, 0
    for first_pass in (True, False):
        for item in range(items):
            size = sack.size[item]
            if first_pass:
                sack.taken[item] = False
                wanted = sack.gain[item] > threshold * size
            else:
                wanted = not sack.taken[item] and (sack.gain[item] > 0 or load < least)
            if wanted and load + size <= most:
                sack.taken[item] = True
                gain += sack.gain[item]
                load += size
    return gain if least <= load <= most else BARRED
