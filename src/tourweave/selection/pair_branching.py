"""Branch and bound on pairs of tourists, who are either together or apart (Ryan and Foster).

A pair is rated by what it lowered the bound by before, or else by a few simplex steps each way.
"""

import heapq
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.selection.bits import unpacked
from tourweave.selection.pool import NOTHING, members_of
from tourweave.selection.subproblem import Basis, Columns, Relaxed, Subproblem

_TRIALS, _TRIAL_STEPS = 6, 40  # pairs tried at a node, and steps for each. More seldom pay.
_MOST_COMPARED = 1000  # tourists, whose pairs make a dense table
_SPLIT = 1e-4  # A pair that is together for less of its share, or apart, is hardly cut off.
_PLUNGE = 0.5  # of the open gap: a child within it is solved next, in the hope of a solution


class _Node(NamedTuple):
    shortfall: float  # minus its bound, so that a heap gives the highest
    age: int  # minus its number, so that ties go deeper
    allowed: Flags
    basis: Basis | None


class _Side(NamedTuple):
    allowed: Flags
    bound: float  # proved
    drop: float  # expected


class PairBranching:
    """What it learns of pairs, and its count of `solves`, carry over from core to core."""

    def __init__(self) -> None:
        self._drops: dict[tuple[int, int], Floats] = {}  # apart and together, for a whole share
        self._ages = itertools.count(0, -1)
        self.solves = 0

    def search(self, columns: Columns, gives_up: Callable[[], bool]) -> float:
        """Offers each better solution. Returns a bound on those left above the cutoff."""
        core, undecided = columns.core, NOTHING
        heap: list[_Node] = []
        node: _Node | None = _Node(-core.record.bound, 0, columns.allowed, None)
        while node or (heap and (node := heapq.heappop(heap))):
            if -node.shortfall < columns.cutoff:
                node = None
                continue
            if gives_up():
                return max(undecided, *(-each.shortfall for each in (node, *heap[:1])))
            lp, allowed = Subproblem(columns, node.allowed, node.basis), node.allowed
            relaxed = self._solve(lp, allowed)
            bound, node = min(relaxed.bound, -node.shortfall), None
            if bound >= columns.cutoff and not len(relaxed.split):
                core.offer_if_partition(columns.groups[relaxed.share > 0.5])
            if bound < columns.cutoff:
                continue
            basis = lp.basis()
            if not (sides := self._sides(columns, lp, allowed, relaxed)):
                undecided = max(undecided, bound)
                continue
            near, far = sorted(sides, key=lambda side: side.drop)
            for side in (far, near):
                node = _Node(-min(bound, side.bound), next(self._ages), side.allowed, basis)
                highest = -heap[0].shortfall if heap else bound
                if side is far or highest - bound + side.drop > _PLUNGE * (
                    highest - columns.cutoff
                ):
                    heapq.heappush(heap, node)
                    node = None
        return undecided

    def _solve(self, lp: Subproblem, allowed: Flags, *steps: int) -> Relaxed:
        self.solves += 1
        return lp.solve(allowed, *steps)

    def _sides(
        self, columns: Columns, lp: Subproblem, allowed: Flags, relaxed: Relaxed
    ) -> list[_Side]:
        """The two ways of the best pair; none if no pair is split."""
        pairs, together = _split_pairs(columns, relaxed)
        moved = np.column_stack((together, 1 - together))
        usual = np.mean([*self._drops.values()] or [np.ones(2)], axis=0)
        expected = np.array([self._drops.get(pair, usual) for pair in pairs]).reshape(-1, 2) * moved
        allowed, saved = columns.worth_keeping(allowed, relaxed), lp.saved()
        slight = 1e-3 * (relaxed.bound - columns.cutoff) + 1e-12
        best, best_rating, tried = list[_Side](), -1.0, set[bytes]()
        for index in np.argsort(-expected.prod(axis=1), kind="stable").tolist():
            one, other = (unpacked(columns.pool.holds[t], len(allowed)) for t in pairs[index])
            ways = allowed & ~(one & other), allowed & (one == other)
            bounds, drops = np.full(2, relaxed.bound), expected[index]
            if pairs[index] not in self._drops:
                if len(tried) == _TRIALS:
                    break
                if (cut := ways[0][relaxed.split].tobytes()) in tried:
                    continue
                tried.add(cut)
                for side, way in enumerate(ways):
                    lp.start_from(saved)
                    bounds[side] = self._solve(lp, way, _TRIAL_STEPS).bound
                drops = np.maximum(relaxed.bound - np.maximum(bounds, columns.cutoff), slight)
                self._drops[pairs[index]] = drops / moved[index]
            sides = list(map(_Side, ways, bounds.tolist(), drops.tolist()))
            if bounds.min() < columns.cutoff:
                return sides
            if drops.prod() > best_rating:
                best, best_rating = sides, drops.prod()
        return best


def _split_pairs(columns: Columns, relaxed: Relaxed) -> tuple[list[tuple[int, int]], Floats]:
    """The pairs that are together only in part, and for what share."""
    split = relaxed.split
    start, members = members_of(columns.pool, split)
    present, position = np.unique(members, return_inverse=True)
    holds = np.zeros((len(present), len(split)), dtype=bool)
    holds[position, np.repeat(np.arange(len(split)), np.diff(start))] = True
    unlike: Ints = np.array([*{row.tobytes(): n for n, row in enumerate(holds)}.values()], int)
    unlike = np.sort(unlike)[:_MOST_COMPARED]
    together = np.triu((holds[unlike] * relaxed.share[split]) @ holds[unlike].T, 1).round(9)
    one, other = np.nonzero((together > _SPLIT) & (together < 1 - _SPLIT))
    pairs = zip(present[unlike[one]].tolist(), present[unlike[other]].tolist(), strict=True)
    return list(pairs), together[one, other]
