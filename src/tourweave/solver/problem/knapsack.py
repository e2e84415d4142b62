"""The 0/1 knapsack with a least and a most load, which pricing and local search share."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.jit import inlined
from tourweave.solver.problem.definition import BARRED

_TABLE_CELLS = 1 << 18  # This is 2 MB, which stays in the processor's cache.


class Knapsack(NamedTuple):
    """The items on offer, the ones taken, and room for the dynamic programme."""

    party: Ints
    size: Ints
    gain: Floats
    taken: Flags
    table: Floats  # [items considered, load], flat


def new_knapsack(items: int) -> Knapsack:
    return Knapsack(
        party=np.empty(items, dtype=np.int64),
        size=np.empty(items, dtype=np.int64),
        gain=np.empty(items),
        taken=np.empty(items, dtype=bool),
        table=np.empty(_TABLE_CELLS),
    )


@inlined
def table_holds(items: int, most: int) -> bool:
    return (items + 1) * (most + 1) <= _TABLE_CELLS


@inlined
def pack(sack: Knapsack, items: int, least: int, most: int) -> float:
    """Mark the best of the first `items` with a load from `least` to `most`; return their gain.

    Returns BARRED if no subset has such a load. The caller checks `table_holds`.
    """
    if most < max(least, 0):
        return BARRED
    width = most + 1
    table = sack.table
    table[0] = 0.0
    for load in range(1, width):
        table[load] = BARRED
    for item in range(items):
        size, gain = min(sack.size[item], width), sack.gain[item]
        # Unsigned positions spare the test for negative ones, so that the loops vectorise.
        before, after = np.uint64(item * width), np.uint64((item + 1) * width)
        shift = np.uint64(size)
        for cell in range(shift):
            table[after + cell] = table[before + cell]
        for cell in range(np.uint64(width - size)):
            without = table[before + shift + cell]
            table[after + shift + cell] = max(without, table[before + cell] + gain)

    last = items * width
    load = most
    for other in range(max(least, 0), most):
        if table[last + other] > table[last + load]:
            load = other
    best: float = table[last + load]
    if best < BARRED / 2:
        return BARRED
    for item in range(items - 1, -1, -1):
        sack.taken[item] = table[(item + 1) * width + load] != table[item * width + load]
        if sack.taken[item]:
            load -= sack.size[item]
    return best
