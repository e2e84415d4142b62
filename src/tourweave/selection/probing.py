"""Probing, which drops the groups that no partition can hold.

A group is dropped if it overlaps every group that is left for some tourist outside it.
"""

import numpy as np

from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.selection.bits import ONE, Bits, lowest_bit, packed, unpacked
from tourweave.selection.pool import Pool


def after_probing(pool: Pool, allowed: Flags) -> Flags:
    bits = packed(allowed)
    _probe(pool, bits, np.empty_like(bits), np.empty_like(bits))
    return unpacked(bits, len(allowed))


def distinct_tourists(pool: Pool, allowed: Flags) -> Ints:
    """The rows that are left when duplicates, tourists in just the same groups, are merged."""
    covering = pool.covering & packed(allowed)
    return ints(sorted({row.tobytes(): tourist for tourist, row in enumerate(covering)}.values()))


@kernel
def _probe(pool: Pool, allowed: Bits, useless: Bits, overlapping: Bits) -> None:
    has_changed = True
    while has_changed:
        has_changed = False
        for tourist in range(len(pool.covering)):
            if _find_useless(pool, allowed, tourist, useless, overlapping):
                has_changed = True
                for word in range(len(allowed)):
                    allowed[word] &= ~useless[word]


@inlined
def _find_useless(
    pool: Pool, allowed: Bits, tourist: int, useless: Bits, overlapping: Bits
) -> bool:
    """Put in `useless` the groups that would strand this tourist. Returns whether there are any."""
    covering, some = pool.covering[tourist], np.uint64(0)
    for word in range(len(allowed)):
        useless[word] = allowed[word] & ~covering[word]
        some |= useless[word]
    for word in range(len(allowed)):
        options = allowed[word] & covering[word]
        while options and some:
            some = _keep_overlapping(pool, 64 * word + lowest_bit(options), useless, overlapping)
            options &= options - ONE
    return bool(some)


@inlined
def _keep_overlapping(pool: Pool, group: int, groups: Bits, overlapping: Bits) -> np.uint64:
    """Keep only those of `groups` that overlap this group. Returns 0 if none is left."""
    for word in range(len(groups)):
        overlapping[word] = 0
    for entry in range(pool.start[group], pool.start[group + 1]):
        covering = pool.covering[pool.members[entry]]
        for word in range(len(groups)):
            overlapping[word] |= covering[word]
    some = np.uint64(0)
    for word in range(len(groups)):
        groups[word] &= overlapping[word]
        some |= groups[word]
    return some
