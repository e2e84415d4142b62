"""The day as a linear programme: parties flow into bins, each of which counts its groups.

A *bin* is all the groups of one kind, which pool their places. An *entry* is the share of one
party in one bin. Few entries matter, so they are let in as the prices call for them. So are the
rows by which a bin takes no more of a party, or of a clique, than it runs groups.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import Programme
from tourweave.runtime.simplex import Corner, Simplex
from tourweave.solver import tuning
from tourweave.solver.problem.capacity_table import Terms, add_capacity_rows
from tourweave.solver.problem.cliques import cliques_of
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.seating.model import packing_cuts

_ROUNDING = 1e-6


class Kinds(NamedTuple):
    offer: Ints
    anchor: Ints


class FlowLp:
    """`points` is [bin, party]. In a sample, each party stands for `weight` like it."""

    def __init__(
        self, problem: Problem, offer: Ints, points: Floats, waiting: int, weight: float = 1.0
    ) -> None:
        size, model = problem.size, Programme()
        sizes, self._size_class = np.unique(size, return_inverse=True)
        self.groups = model.columns(-problem.penalty[offer], most=problem.offer_cap[offer] + 1)
        self.once = model.rows(np.full(len(size), weight), weight)
        # Anyone may be left out at a high cost, so that there is always a solution.
        dearest = tuning.DEAREST_PLACE + (problem.penalty / problem.min_size).max()
        model.put(self.once, model.columns(-dearest * size, most=np.inf))
        may_wait = np.flatnonzero(problem.may_wait & (size <= waiting))
        waits = model.columns(np.zeros(len(may_wait)), most=np.inf)
        model.put(self.once[may_wait], waits)
        self.waiting_list = model.rows(most=waiting)
        model.put(self.waiting_list, waits, size[may_wait])

        # The capacities see only how many parties of each size a bin has.
        in_bin, people = np.repeat(np.arange(len(offer)), len(sizes)), np.tile(sizes, len(offer))
        self.parties = model.columns(np.zeros(len(in_bin)), most=np.inf)
        self._tallies = model.rows(most=np.zeros(len(in_bin)), least=0).reshape(len(offer), -1)
        model.put(self._tallies.ravel(), self.parties, -1)
        for load, most in packing_cuts(problem, offer, in_bin, people):
            rows = model.rows(most=np.zeros(len(offer)))
            model.put(rows[in_bin], self.parties, load)
            model.put(rows, self.groups, -most)
        groups = Terms(self.groups, offer, np.ones_like(offer))
        self.capacities = add_capacity_rows(
            problem.table, model, groups, Terms(self.parties, offer[in_bin], people)
        )

        self.simplex, clique = Simplex(model), cliques_of(problem)
        self._clique = np.where(clique >= 0, clique, np.arange(len(size)))
        self._left_out = points.copy()  # [bin, party] BARRED once it has been let in
        self._entries = np.empty((3, 0), dtype=np.int64)  # the bin, party and column of each
        self._clique_row = np.full(points.shape, -1)  # [bin, clique]
        self._cells_priced = 0

    @property
    def work(self) -> float:
        counts = self.simplex.solves, self.simplex.steps, self._cells_priced
        return float(np.dot(counts, tuning.FLOW_WORK))

    def admit(self, wanted: Flags) -> None:
        """Let these entries in. `wanted` is [bin, party]."""
        in_bin, party = np.nonzero(wanted & (self._left_out > BARRED / 2))
        tally = self._tallies[in_bin, self._size_class[party]]
        clique = self._clique_row[in_bin, self._clique[party]]
        rows = np.column_stack((self.once[party], tally, clique))
        columns = self.simplex.add_columns(self._left_out[in_bin, party], rows)
        self._entries = np.hstack((self._entries, (in_bin, party, columns)))
        self._left_out[in_bin, party] = BARRED

    def solve(self, clock: Clock, rounds: int) -> Corner | None:
        """Each further round lets in the entries and rows that the last solution lacked."""
        lp = self.simplex.maximise(clock)
        for _ in range(rounds):
            if lp is None:
                break
            wanted = self._called_for(lp)
            if not (self._hold_cliques(lp) or wanted.any()):
                break
            self.admit(wanted)
            lp = self.simplex.maximise(clock)
        return lp

    def fees(self, lp: Corner) -> Floats:
        """[bin, party] what its places there cost."""
        return lp.prices[self._tallies][:, self._size_class]

    def _called_for(self, lp: Corner) -> Flags:
        """The best few entries of each party, of those that would gain at these prices."""
        self._cells_priced += self._left_out.size
        gain = self._left_out - self.fees(lp) - lp.prices[self.once]
        wanted: Flags = gain > _ROUNDING
        eager = np.flatnonzero(wanted.sum(axis=0) > tuning.ENTRIES_A_ROUND)
        wanted[:, eager] &= best_of(gain[:, eager], tuning.ENTRIES_A_ROUND)
        return wanted

    def shares(self, lp: Corner) -> Floats:
        """[bin, party]"""
        shares, entries = np.zeros(self._left_out.shape), self._entries
        in_bin, party, column = entries[:, entries[2] < len(lp.values)]
        shares[in_bin, party] = lp.values[column]
        return shares

    def _hold_cliques(self, lp: Corner) -> bool:
        """Add the rows that this solution breaks, and say whether there were any."""
        (in_bin, party, column), parties = self._entries, len(self._clique)
        cell, share = in_bin * parties + self._clique[party], lp.values[column]
        cells, position = np.unique(cell[share > 0], return_inverse=True)
        room = lp.values[self.groups[cells // parties]] + _ROUNDING
        broken = cells[np.bincount(position, share[share > 0], len(cells)) > room]
        if not len(broken := broken[self._clique_row.flat[broken] < 0]):
            return False
        member = np.isin(cell, broken)
        self._clique_row.flat[broken] = self.simplex.add_rows(
            np.append(np.searchsorted(broken, cell[member]), np.arange(len(broken))),
            np.append(column[member], self.groups[broken // parties]),
            np.repeat([1.0, -1.0], [member.sum(), len(broken)]),
        )
        return True


def flow_among(problem: Problem, kinds: Kinds, place: Floats, waiting: int) -> FlowLp:
    """With a bin for each of these kinds. `place` is about what one costs, as [offer, anchor]."""
    points = problem.points[kinds.offer] + problem.age_points[:, kinds.anchor].T
    flow = FlowLp(problem, kinds.offer, points, waiting)
    flow.admit(best_of(points - place[kinds][:, None] * problem.size, tuning.FIRST_ENTRIES))
    return flow


def best_of(gain: Floats, count: int) -> Flags:
    """Each party's best few bins. Ties fall differently for each, so that no bin gets them all."""
    if count >= len(gain):
        return np.ones(gain.shape, dtype=bool)
    rating = gain + _ROUNDING * np.random.default_rng(0).random(gain.shape)
    best: Flags = rating >= np.partition(rating, -count, axis=0)[-count]
    return best
