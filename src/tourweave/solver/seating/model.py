"""The programme behind the questions of who can be seated.

Parties of one size with the same offers open to them are interchangeable here,
so the programme counts them by *class* and puts them in *bins*. A bin is either
all the groups of an offer, which is quick and nearly always exact, or a single
group, which is exact and slow.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import Programme
from tourweave.solver import tuning
from tourweave.solver.problem.capacity_table import Terms, add_capacity_rows
from tourweave.solver.problem.definition import BARRED, Problem, conflict_pairs
from tourweave.solver.problem.solution import Solution, solution_of
from tourweave.solver.seating.packing import pack_groups


class Homes(NamedTuple):
    """Where parties sat in an earlier plan. Each of these offers runs at most one group."""

    kept: Ints  # [party] the offer that carries on its group with the same guide, or -1
    restaffed: Ints  # [party] the offer that carries it on with any guide, or -1
    had_seats: Ints  # [party] its people who had a seat


class Classes(NamedTuple):
    of_party: Ints
    parties: Ints  # how many
    sample: Ints  # one party of each class
    allowed: Flags  # [class, offer]

    def entries(self, offer: Ints) -> int:
        """The size of the programme with bins on these offers."""
        return int(self.allowed.sum(axis=0)[offer].sum())


class SeatingModel:
    """The programme. An *entry* is the number of parties of one class in one bin."""

    def __init__(self, problem: Problem, classes: Classes, offer: Ints, single: bool) -> None:
        self._problem, self._classes, self._offer = problem, classes, offer
        self._class, self._bin = np.nonzero(classes.allowed[:, offer])
        party = classes.sample[self._class]
        size = problem.size[party]
        model = self.model = Programme()
        groups = model.columns(np.zeros(len(offer)), most=1 if single else problem.offer_cap)
        entries = model.columns(size, most=classes.parties[self._class])
        needed = classes.parties * ~problem.may_wait[classes.sample]
        model.put(model.rows(needed, classes.parties)[self._class], entries)
        heads = Terms(entries, offer[self._bin], size)
        self.capacities = add_capacity_rows(
            problem.table, model, Terms(groups, offer, np.ones_like(offer)), heads
        )
        for weight, most in packing_cuts(problem, offer, self._bin, size, problem.load[party]):
            rows = model.rows(most=np.zeros(len(offer)))
            model.put(rows[self._bin], entries, weight)
            model.put(rows, groups, -most)
        self._entry = np.full((len(classes.parties), len(offer)), -1)
        self._entry[self._class, self._bin] = entries
        if single:
            _keep_apart(model, problem, self._entry[classes.of_party])
        self.groups, self._entries, self._size = groups, entries, size

    @property
    def entries(self) -> int:
        return len(self._entries)

    def seated(self, values: Ints) -> int:
        return int(values[self._entries] @ self._size)

    def leave_at_most(self, waiting: int) -> None:
        """Ask for no more than a solution that leaves so few people waiting."""
        seated = self.model.rows(least=self._problem.size.sum() - waiting)
        self.model.put(seated, self._entries, self._size)
        self.model.aim(self._entries, 0)

    def secure(self, worth: Ints, clock: Clock) -> bool:
        """Maximise this worth of the parties seated, and hold later solutions to that."""
        worth = worth[self._classes.sample]
        self.model.aim(self._entries, worth[self._class])
        values = self.model.maximise(clock, nodes=tuning.SEATING_NODES).values
        if values is not None:
            reached = values[self._entries].round() @ worth[self._class]
            self.model.put(self.model.rows(least=reached), self._entries, worth[self._class])
        self.model.aim(self._entries, self._size)
        return values is not None

    def favour_staying(self, homes: Homes) -> None:
        """Reward those at home, in all by less than one more person seated."""
        parties, entry, is_kept = self._home_entries(homes)
        move, new_guide = tuning.FORBIDDING_COSTS[-1]
        saved = homes.had_seats[parties] * np.where(is_kept, 1, 1 - new_guide / move)
        reward = saved / (2 * saved.sum() + 2)
        staying = self.model.columns(reward, most=1, whole=False)
        entries, row = np.unique(entry, return_inverse=True)
        rows = self.model.rows(most=np.zeros(len(entries)))
        self.model.put(rows[row], staying)
        self.model.put(rows, entries, -1)

    def _home_entries(self, homes: Homes) -> tuple[Ints, Ints, Flags]:
        """For each way of staying at home: the party, its entry, and whether it keeps its guide."""
        offers = np.stack((homes.kept, homes.restaffed))
        way, parties = np.nonzero(offers >= 0)
        home_bin = np.searchsorted(self._offer, offers[way, parties])
        entry = self._entry[self._classes.of_party[parties], home_bin]
        return parties[entry >= 0], entry[entry >= 0], way[entry >= 0] == 0

    def solution(self, values: Ints, homes: Homes | None) -> Solution:
        """Name the parties behind the counts, those at home first, and pack each bin."""
        binned: list[list[int]] = [[] for _ in self._offer]
        loose = np.ones(len(self._problem.size), dtype=bool)
        for party, entry, _ in zip(*self._home_entries(homes), strict=True) if homes else ():
            if values[entry] and loose[party]:
                values[entry] -= 1
                loose[party] = False
                binned[self._bin[entry - self._entries[0]]].append(int(party))
        queues: list[list[int]] = [[] for _ in self._classes.parties]
        for party in np.flatnonzero(loose).tolist():
            queues[self._classes.of_party[party]].append(party)
        for index in np.flatnonzero(values[self._entries]):
            queue = queues[self._class[index]]
            binned[self._bin[index]] += [queue.pop() for _ in range(values[self._entries[index]])]
        bins = zip(self._offer.tolist(), values[self.groups], binned, strict=True)
        packed = [candidate for bin in bins for candidate in pack_groups(self._problem, *bin)]
        return solution_of(self._problem, packed, values[self.capacities.led])


def classify(problem: Problem, single_out_apart: bool, homes: Homes | None = None) -> Classes:
    allowed = (problem.points > BARRED).T
    has_apart = (np.diff(problem.conflict_start) > 0) & single_out_apart
    own = np.where(has_apart, np.arange(len(allowed)), -1)
    had_seats = problem.size if homes is None else homes.had_seats
    traits = [
        problem.size,
        had_seats,
        problem.may_wait,
        own,
        problem.load,
        np.packbits(allowed, axis=1),
    ]
    _, sample, of_party, count = np.unique(
        np.column_stack(traits), axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    return Classes(of_party.ravel(), count, sample, allowed[sample])


def packing_cuts(
    problem: Problem, offer: Ints, in_bin: Ints, size: Ints, load: Floats | None = None
) -> list[tuple[Ints | Floats, Ints | Floats]]:
    """Pairs (a weight for each party, the most weight that one group of the bin holds)."""
    least, most = problem.min_size[offer], problem.max_size[offer]
    rules: list[tuple[Ints | Floats, Ints | Floats]] = [(size, most), (-size, -least)]
    if load is not None:
        rules += zip(load.T, problem.max_load[offer].T, strict=True)
        rules += zip(-load.T, -problem.min_load[offer].T, strict=True)
    for unit in np.unique(size[size > 1])[: tuning.MOST_CUTS]:
        rules.append((size // unit, most // unit))
        # A party that leaves no room for `unit` people shares its group with smaller ones only.
        crowding = (size > most[in_bin] - unit) & (2 * unit <= most[in_bin])
        if crowding.any():
            rules.append((np.where(crowding, most[in_bin], size * (size >= unit)), most))
    return rules


def _keep_apart(model: Programme, problem: Problem, variable: Ints) -> None:
    """`variable[party, bin]` is -1 where the party may not go."""
    party, other_party = conflict_pairs(problem)
    one, other = variable[party[party < other_party]], variable[other_party[party < other_party]]
    both = (one >= 0) & (other >= 0)
    rows = model.rows(most=np.ones(both.sum()))
    model.put(rows, one[both])
    model.put(rows, other[both])
