"""The seating MIP, which finds who can be seated and ignores points.

Parties with the same size, loads and open offers are interchangeable here, so the model counts
them by *class*. A bin is either all the groups of an offer, which is a quick relaxation and
nearly always exact, or a single group, which is exact and slow.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import MANY_NODES, LinearModel
from tourweave.solver.problem.constraints import Bins, add_bin_rows
from tourweave.solver.problem.definition import BARRED, Problem, conflict_pairs
from tourweave.solver.problem.solution import Solution, solution_of
from tourweave.solver.seating.packing import pack_groups

# What a new guide counts as, in moves. It is just under 1, so that fewer moves win a tie.
NEW_GUIDE_AS_A_MOVE = 0.99


class Homes(NamedTuple):
    """Where parties sat in an earlier plan. Each of these offers runs at most one group."""

    kept: Ints  # [party] the offer that carries on its group with the same guide, or -1
    restaffed: Ints  # [party] the offer that carries it on with any guide, or -1
    had_seats: Ints  # [party] its people who had a seat


class _Classes(NamedTuple):
    of_party: Ints
    parties: Ints  # [class] how many
    sample: Ints  # [class] one of its parties
    allowed: Flags  # [class, offer]


class Answer(NamedTuple):
    solution: Solution | None
    bound: float  # on the model's objective
    is_finished: bool  # With no solution, this proves that there is none.
    seated: int  # by the model. The solution may seat fewer, if a bin could not be packed.
    iterations: int


class SeatingModel:
    """At first its objective is the number of people seated."""

    def __init__(
        self, problem: Problem, classes: _Classes, offer: Ints, single: bool, homes: Homes | None
    ) -> None:
        self._problem, self._classes, self._offer, self._homes = problem, classes, offer, homes
        self._class, self._bin = np.nonzero(classes.allowed[:, offer])
        party = classes.sample[self._class]
        self.model, self._size = LinearModel(), problem.size[party]
        model = self.model
        self.groups = model.columns(np.zeros(len(offer)), most=1 if single else problem.offer_cap)
        self.entries = model.columns(self._size, most=classes.parties[self._class])
        needed = classes.parties * ~problem.may_wait[classes.sample]
        model.put(model.rows(needed, classes.parties)[self._class], self.entries)
        bins = Bins(offer, self.groups, self.entries, self._bin, self._size, problem.load[party])
        self.capacities = add_bin_rows(model, problem, bins)
        self._entry = np.full((len(classes.parties), len(offer)), -1)
        self._entry[self._class, self._bin] = self.entries
        if single:
            self._add_conflict_rows()

    def leave_at_most(self, waiting: int) -> None:
        """Limit the people who wait, and clear the objective."""
        seated = self.model.rows(least=self._problem.size.sum() - waiting)
        self.model.put(seated, self.entries, self._size)
        self.model.set_objective(self.entries, 0)

    def disturb_few(self, homes: Homes, clock: Clock) -> bool:
        """Keep the most earlier seats, then seat the most, and then keep the most at home.

        Returns False if the first of those solves found nothing.
        """
        had_seats = homes.had_seats[self._classes.sample][self._class]
        self.model.set_objective(self.entries, had_seats)
        if (values := self.model.maximise(clock, nodes=MANY_NODES).values) is None:
            return False
        kept = values[self.entries].round() @ had_seats
        self.model.put(self.model.rows(least=kept), self.entries, had_seats)
        self.model.set_objective(self.entries, self._size)
        parties, entry, has_own_guide = self._home_entries(homes)
        saved = homes.had_seats[parties] * np.where(has_own_guide, 1, 1 - NEW_GUIDE_AS_A_MOVE)
        # All the rewards together are worth less than one more person seated.
        staying = self.model.columns(saved / (2 * saved.sum() + 2), most=1, whole=False)
        entries, row = np.unique(entry, return_inverse=True)
        rows = self.model.rows(most=np.zeros(len(entries)))
        self.model.put(rows[row], staying)
        self.model.put(rows, entries, -1)
        return True

    def solve(self, clock: Clock, nodes: int = MANY_NODES) -> Answer:
        values, bound, is_finished, iterations = self.model.maximise(clock, nodes=nodes)
        if values is None:
            return Answer(None, bound, is_finished, 0, iterations)
        counts = ints(values.round())
        seated = int(counts[self.entries] @ self._size)
        return Answer(self._solution(counts), bound, is_finished, seated, iterations)

    def _home_entries(self, homes: Homes) -> tuple[Ints, Ints, Flags]:
        """For each way of staying at home: the party, its entry, and whether it keeps its guide."""
        offers = np.stack((homes.kept, homes.restaffed))
        way, parties = np.nonzero(offers >= 0)
        home_bin = np.searchsorted(self._offer, offers[way, parties])
        entry = self._entry[self._classes.of_party[parties], home_bin]
        return parties[entry >= 0], entry[entry >= 0], way[entry >= 0] == 0

    def _solution(self, values: Ints) -> Solution:
        """Name the parties behind the counts, those at home first, and pack each bin."""
        homes = self._homes
        binned: list[list[int]] = [[] for _ in self._offer]
        loose = np.ones(len(self._problem.size), dtype=bool)
        for party, entry, _ in zip(*self._home_entries(homes), strict=True) if homes else ():
            if values[entry] and loose[party]:
                values[entry] -= 1
                loose[party] = False
                binned[self._bin[entry - self.entries[0]]].append(int(party))
        queues: list[list[int]] = [[] for _ in self._classes.parties]
        for party in np.flatnonzero(loose).tolist():
            queues[self._classes.of_party[party]].append(party)
        for index in np.flatnonzero(values[self.entries]):
            queue = queues[self._class[index]]
            binned[self._bin[index]] += [queue.pop() for _ in range(values[self.entries[index]])]
        bins = zip(self._offer.tolist(), values[self.groups], binned, strict=True)
        packed = [candidate for bin in bins for candidate in pack_groups(self._problem, *bin)]
        return solution_of(self._problem, packed, values[self.capacities.led])

    def _add_conflict_rows(self) -> None:
        party, other = conflict_pairs(self._problem)
        variable = self._entry[self._classes.of_party]
        left, right = variable[party[party < other]], variable[other[party < other]]
        both = (left >= 0) & (right >= 0)
        rows = self.model.rows(most=np.ones(both.sum()))
        self.model.put(rows, left[both])
        self.model.put(rows, right[both])


def seating_model(
    problem: Problem, groups: Ints | None, most_entries: float, homes: Homes | None = None
) -> SeatingModel | None:
    """With a bin for a group on each of these offers, or else with one pooled bin for each offer.

    Returns None if the model would have more than `most_entries`.
    """
    single = groups is not None
    offer = np.arange(len(problem.route)) if groups is None else groups
    allowed = (problem.points > BARRED).T
    # A party with conflicts is in a class of its own, wherever the model keeps conflicts.
    own = np.where((np.diff(problem.conflict_start) > 0) & single, np.arange(len(allowed)), -1)
    had_seats = problem.size if homes is None else homes.had_seats
    traits = problem.size, had_seats, problem.may_wait, own, np.packbits(allowed, axis=1)
    _, sample, of_party, count = np.unique(
        np.column_stack((*traits, problem.load) if problem.load.size else traits),
        axis=0,
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    classes = _Classes(of_party.ravel(), count, sample, allowed[sample])
    if classes.allowed.sum(axis=0)[offer].sum() > most_entries:
        return None
    return SeatingModel(problem, classes, offer, single, homes)
