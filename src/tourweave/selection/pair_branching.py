"""Branch and bound on pairs of tourists, who are either together or apart (Ryan and Foster).

Pairs are chosen by their pseudocosts, which strong branching initialises. Nodes are taken best
bound first, with plunging.
"""

import heapq
import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.selection.bits import unpacked
from tourweave.selection.pool import NEG_INF, members_of
from tourweave.selection.relaxation import Basis, Columns, LpSolution, Relaxation

# Strong branching tries this many pairs at a node, with this many simplex iterations for each.
_STRONG_PAIRS, _STRONG_STEPS = 6, 40
_MOST_COMPARED = 1000  # The pairs of at most this many tourists are compared, in a dense table.
_FRACTIONAL = 1e-4  # Branching on a pair that is this close to 0 or 1 would hardly move the LP.
_PLUNGE = 0.5  # A child is solved next if its estimate is within this share of the open gap.


class _Node(NamedTuple):
    shortfall: float  # minus its bound, so that a heap gives the highest
    age: int  # minus its number, so that ties go deeper
    allowed: Flags
    basis: Basis | None


class _Branch(NamedTuple):
    allowed: Flags
    bound: float
    drop: float  # the estimated fall in the bound


class PairBranching:
    """The pseudocosts, and the count of LP `solves`, carry over from one core to the next."""

    def __init__(self) -> None:
        self._pseudocosts: dict[tuple[int, int], Floats] = {}  # [apart, together]
        self._ages = itertools.count(0, -1)
        self.solves = 0

    def search(self, columns: Columns, gives_up: Callable[[], bool]) -> float:
        """Offer each better solution to the core. Returns a bound on the nodes left open."""
        core, undecided = columns.core, NEG_INF
        heap: list[_Node] = []
        node: _Node | None = _Node(-core.incumbent.bound, 0, columns.allowed, None)
        while node or (heap and (node := heapq.heappop(heap))):
            if -node.shortfall < columns.cutoff:
                node = None
                continue
            if gives_up():
                return max(undecided, *(-each.shortfall for each in (node, *heap[:1])))
            lp, allowed = Relaxation(columns, node.allowed, node.basis), node.allowed
            relaxed = self._solve(lp, allowed)
            bound, node = min(relaxed.bound, -node.shortfall), None
            if bound >= columns.cutoff and not len(relaxed.fractional):
                core.offer_if_partition(columns.groups[relaxed.primal > 0.5])
            if bound < columns.cutoff:
                continue
            basis = lp.basis()
            if not (branches := self._branches(columns, lp, allowed, relaxed)):
                undecided = max(undecided, bound)
                continue
            near, far = sorted(branches, key=lambda branch: branch.drop)
            for branch in (far, near):
                node = _Node(-min(bound, branch.bound), next(self._ages), branch.allowed, basis)
                highest = -heap[0].shortfall if heap else bound
                is_too_low = highest - bound + branch.drop > _PLUNGE * (highest - columns.cutoff)
                if branch is far or is_too_low:
                    heapq.heappush(heap, node)
                    node = None
        return undecided

    def _solve(self, lp: Relaxation, allowed: Flags, *steps: int) -> LpSolution:
        self.solves += 1
        return lp.solve(allowed, *steps)

    def _branches(
        self, columns: Columns, lp: Relaxation, allowed: Flags, relaxed: LpSolution
    ) -> list[_Branch]:
        """The two branches on the best pair, or none if no pair is fractional."""
        pairs, together = _fractional_pairs(columns, relaxed)
        moved = np.column_stack((together, 1 - together))
        usual = np.mean([*self._pseudocosts.values()] or [np.ones(2)], axis=0)
        pseudocosts = np.array([self._pseudocosts.get(pair, usual) for pair in pairs])
        expected = pseudocosts.reshape(-1, 2) * moved
        allowed, saved = columns.after_fixing(allowed, relaxed), lp.saved()
        slight = 1e-3 * (relaxed.bound - columns.cutoff) + 1e-12
        best, best_rating, tried = list[_Branch](), -1.0, set[bytes]()
        for index in np.argsort(-expected.prod(axis=1), kind="stable").tolist():
            one, other = (unpacked(columns.pool.covering[t], len(allowed)) for t in pairs[index])
            ways = allowed & ~(one & other), allowed & (one == other)
            bounds, drops = np.full(2, relaxed.bound), expected[index]
            if pairs[index] not in self._pseudocosts:
                if len(tried) == _STRONG_PAIRS:
                    break
                if (cut := ways[0][relaxed.fractional].tobytes()) in tried:
                    continue
                tried.add(cut)
                for branch, way in enumerate(ways):
                    lp.start_from(saved)
                    bounds[branch] = self._solve(lp, way, _STRONG_STEPS).bound
                drops = np.maximum(relaxed.bound - np.maximum(bounds, columns.cutoff), slight)
                self._pseudocosts[pairs[index]] = drops / moved[index]
            branches = list(map(_Branch, ways, bounds.tolist(), drops.tolist()))
            if bounds.min() < columns.cutoff:
                return branches
            if drops.prod() > best_rating:
                best, best_rating = branches, drops.prod()
        return best


def _fractional_pairs(
    columns: Columns, relaxed: LpSolution
) -> tuple[list[tuple[int, int]], Floats]:
    """The pairs that the LP puts together only in part, and the fraction for each."""
    fractional = relaxed.fractional
    start, members = members_of(columns.pool, fractional)
    present, position = np.unique(members, return_inverse=True)
    covering = np.zeros((len(present), len(fractional)), dtype=bool)
    covering[position, np.repeat(np.arange(len(fractional)), np.diff(start))] = True
    unlike: Ints = np.array([*{row.tobytes(): n for n, row in enumerate(covering)}.values()], int)
    unlike = np.sort(unlike)[:_MOST_COMPARED]
    weighted = covering[unlike] * relaxed.primal[fractional]
    together = np.triu(weighted @ covering[unlike].T, 1).round(9)
    one, other = np.nonzero((together > _FRACTIONAL) & (together < 1 - _FRACTIONAL))
    pairs = zip(present[unlike[one]].tolist(), present[unlike[other]].tolist(), strict=True)
    return list(pairs), together[one, other]
