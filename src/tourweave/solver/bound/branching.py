"""Where to split a relaxation that runs fractions of groups.

A branch limits the number of groups on a route, of an offer, or up to an anchor age. A split is
rated by the product of how far its two branches would move places in groups.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tourweave.runtime.arrays import Floats
from tourweave.solver.bound.relaxation import Block, GroupCount, Relaxation
from tourweave.solver.problem.definition import Problem

_FRACTIONAL = 0.06  # The counts are averages over steps, and are out by about this much.
_WHOLE_RANGE = 25.0  # Opening or closing a group counts as moving it by this many anchors.


def branch(problem: Problem, relaxation: Relaxation) -> tuple[GroupCount, GroupCount] | None:
    """Two constraints, one of which every solution keeps. None if no count is fractional."""
    best, best_rating = None, 0.0
    routes, offers = pairwise(problem.first_offer.tolist()), pairwise(range(len(problem.route) + 1))
    for first, end in dict.fromkeys((*routes, *offers)):
        for end_anchor, groups, distances in _splits(relaxation.use[first:end].sum(axis=0)):
            block, whole = Block(first, end, 0, end_anchor), math.floor(groups)
            split = GroupCount(block, 1, whole), GroupCount(block, -1, whole + 1)
            rating = distances * problem.max_size[first] ** 2
            if rating > best_rating and set(split).isdisjoint(relaxation.constraints):
                best, best_rating = split, rating
    return best


def _splits(use: Floats) -> Iterator[tuple[int, float, float]]:
    """From the groups at each anchor: where a block ends, its groups, and the rating."""
    running = np.cumsum(use)
    whole = np.floor(running)
    part = running - whole
    fractional = (part > _FRACTIONAL) & (part < 1 - _FRACTIONAL)
    if fractional[-1]:
        yield len(use), running[-1], part[-1] * (1 - part[-1]) * _WHOLE_RANGE**2
    for level in np.unique(whole[fractional]):
        anchors = np.flatnonzero(whole[:-1] == level)
        down = np.cumsum(part[anchors])
        up = np.minimum(np.cumsum(1 - part[anchors][::-1])[::-1], _WHOLE_RANGE)
        rating = down * up * fractional[anchors]
        if rating.any() and math.floor(running[-1] + _FRACTIONAL) > level:
            cut = anchors[rating.argmax()]
            yield int(cut) + 1, running[cut], rating.max()
