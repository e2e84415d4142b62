"""Where to split a relaxation that runs fractions of groups: pseudocost branching.

A branch limits the number of groups on a route, of an offer, or up to an anchor age. It is rated
by how far it would move groups, times the drop in the bound that such moves have brought before.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats
from tourweave.solver.bound.relaxation import Block, GroupCount, Relaxation
from tourweave.solver.problem.definition import Problem

_FRACTIONAL = 0.06  # The counts are averages over steps, and are out by about this much.
_WHOLE_RANGE = 25.0  # Opening or closing a group counts as moving it by this many anchors.
_PRIOR = (0.15, 0.5)  # A pseudocost starts at these points for each place, with this weight.


class Branch(NamedTuple):
    constraint: GroupCount
    distance: float


class Brancher:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._anchors = problem.age_points.shape[1]
        edges = problem.first_offer.tolist()
        routes = list(pairwise(edges))
        offers = [(offer, offer + 1) for offer in range(len(problem.route))]
        self._ranges = list(dict.fromkeys(routes + offers))
        self._drops: dict[tuple[int, int, bool, int], list[float]] = defaultdict(list)

    def split(self, relaxation: Relaxation) -> tuple[Branch, Branch] | None:
        """Two constraints, one of which every plan keeps; None if no count is fractional."""
        used = set(relaxation.constraints)
        splits = (
            (down, up)
            for first, end in self._ranges
            for down, up in self._splits(first, end, relaxation.use[first:end].sum(axis=0))
            if down.constraint not in used and up.constraint not in used
        )
        return max(splits, key=lambda pair: self._drop(pair[0]) * self._drop(pair[1]), default=None)

    def learn(self, branch: Branch, drop: float) -> None:
        self._drops[self._key(branch.constraint)].append(drop / branch.distance)

    def _splits(self, first: int, end: int, use: Floats) -> Iterator[tuple[Branch, Branch]]:
        running = np.cumsum(use)
        whole = np.floor(running)
        part = running - whole
        fractional = (part > _FRACTIONAL) & (part < 1 - _FRACTIONAL)
        if fractional[-1]:
            block = Block(first, end, 0, self._anchors)
            yield _pair(block, running[-1], part[-1] * _WHOLE_RANGE, (1 - part[-1]) * _WHOLE_RANGE)
        for level in np.unique(whole[fractional]):
            stretch = np.flatnonzero(whole[:-1] == level)
            down = np.cumsum(part[stretch])
            up = np.minimum(np.cumsum(1 - part[stretch][::-1])[::-1], _WHOLE_RANGE)
            rating = down * up * fractional[stretch]
            if rating.any() and math.floor(running[-1] + _FRACTIONAL) > level:
                cut = int(rating.argmax())
                block = Block(first, end, 0, int(stretch[cut]) + 1)
                yield _pair(block, running[stretch[cut]], down[cut], up[cut])

    def _key(self, constraint: GroupCount) -> tuple[int, int, bool, int]:
        block = constraint.block
        is_whole = block.end_anchor == self._anchors
        return block.first_offer, block.end_offer, is_whole, constraint.sign

    def _drop(self, branch: Branch) -> float:
        key = self._key(branch.constraint)
        places = self._problem.max_size[key[0]]
        prior = places * _PRIOR[0]
        drops, weight = self._drops[key], _PRIOR[1]
        return float(branch.distance * (sum(drops) + weight * prior) / (len(drops) + weight))


def _pair(block: Block, groups: float, down: float, up: float) -> tuple[Branch, Branch]:
    whole = math.floor(groups)
    return Branch(GroupCount(block, 1, whole), down), Branch(GroupCount(block, -1, whole + 1), up)
