"""The problem as arrays: set partitioning with side constraints.

A *party* is people who are never split. An *offer* is one way to run a group, and belongs to a
*route*, whose number of groups is capped. A group's age fits are measured from its *anchor* age.
An offer with an anchor is a *kind* of group, within which a group's score is a sum over parties.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints, ints
from tourweave.runtime.jit import inlined
from tourweave.solver.problem.capacity_table import PER_HEAD, CapacityTable

BARRED = -1e30
"""The points of a party on an offer that it may not take. Finite, so that sums stay numbers."""


class Problem(NamedTuple):
    """Parties, offers and routes are known by their positions. Brackets give an array's axes.

    Size is the load that the knapsacks pack. The search keeps any further loads, and so does the
    enumeration of groups. Pricing relaxes them, which leaves its bound valid.
    """

    size: Ints  # [party] people
    load: Floats  # [party, load] of any sign
    may_wait: Flags  # [party]
    points: Floats  # [offer, party] without the fits of known ages, or BARRED
    age_points: Floats  # [party, anchor] the fits of known ages
    window: Ints  # [offer, party, 2] the anchors that keep a party above the floor, or empty
    conflict_start: Ints  # [party + 1] where each party's part of `conflicts` begins
    conflicts: Ints  # the parties that it must not share a group with
    route: Ints  # [offer] ascending
    min_size: Ints  # [offer] people in a group
    max_size: Ints  # [offer]
    min_load: Floats  # [offer, load] in a group
    max_load: Floats  # [offer, load]
    penalty: Floats  # [offer] points, for each group
    table: CapacityTable

    @property
    def first_offer(self) -> Ints:
        """[route + 1] where each route's offers begin."""
        return ints(np.searchsorted(self.route, np.arange(self.route.max(initial=-1) + 2)))

    @property
    def max_groups(self) -> Ints:
        """[route]"""
        return self.table.capacity[: self.route.max(initial=-1) + 1]

    @property
    def route_size(self) -> Ints:
        """[route] the people in its largest possible group."""
        return ints(np.maximum.reduceat(self.max_size, self.first_offer[:-1]))

    @property
    def offer_cap(self) -> Ints:
        """[offer] the most groups that its rows of capacity allow."""
        return self.table.least_over_rows(self.table.capacity, self.table.kind != PER_HEAD)

    @property
    def places(self) -> Ints:
        """[route] an upper bound on its people. Only rows that all its offers use can lower it."""
        table, places = self.table, self.max_groups * self.route_size
        offer, row = table.uses(np.arange(table.offers))
        uses = np.column_stack((self.route[offer], row))[table.kind[row] == PER_HEAD]
        uses, offers = np.unique(uses, axis=0, return_counts=True)
        route, row = uses[offers == np.diff(self.first_offer)[uses[:, 0]]].T
        np.minimum.at(places, route, table.capacity[row])
        return places

    def conflicts_of(self, party: int) -> list[int]:
        first, end = self.conflict_start[party : party + 2]
        return list(self.conflicts[first:end].tolist())

    def has_conflict(self, parties: Iterable[int]) -> bool:
        present = set(parties) if len(self.conflicts) else set()
        return not all(present.isdisjoint(self.conflicts_of(party)) for party in present)

    def may_add(self, offer: int, members: Iterable[int], party: int) -> bool:
        """Whether a group that is being filled can take the party, as far as all but size goes."""
        if not set(self.conflicts_of(party)).isdisjoint(members):
            return False
        if not self.load.shape[1]:
            return True
        return bool((self.load[[*members, party]].sum(axis=0) <= self.max_load[offer]).all())

    def without_points(self) -> "Problem":
        """The problem in which all seatings of equally many people are equally good."""
        return self._replace(
            points=np.where(self.points > BARRED, 0.0, BARRED),
            age_points=np.zeros((len(self.size), 1)),
        )


def conflict_pairs(problem: Problem) -> tuple[Ints, Ints]:
    """Each pair of parties that must stay apart, both ways round."""
    counts = np.diff(problem.conflict_start)
    return np.repeat(np.arange(len(problem.size)), counts), problem.conflicts


@inlined
def has_conflict_in(problem: Problem, party: int, place: Ints, one: int, other: int) -> bool:
    """Whether a party in conflict with this one has the `place` `one` or `other`."""
    for entry in range(problem.conflict_start[party], problem.conflict_start[party + 1]):
        if place[problem.conflicts[entry]] == one or place[problem.conflicts[entry]] == other:
            return True
    return False


def with_parties(problem: Problem, parties: Ints) -> Problem:
    """The problem of these parties alone, which are in ascending order."""
    position = np.full(len(problem.size), -1)
    position[parties] = np.arange(len(parties))
    one, other = (position[side] for side in conflict_pairs(problem))
    kept, floor = (one >= 0) & (other >= 0), len(problem.window) > 0
    return problem._replace(
        size=problem.size[parties],
        load=problem.load[parties],
        may_wait=problem.may_wait[parties],
        points=np.ascontiguousarray(problem.points[:, parties]),
        age_points=problem.age_points[parties],
        window=np.ascontiguousarray(problem.window[:, parties]) if floor else problem.window,
        conflict_start=ints(np.searchsorted(one[kept], np.arange(len(parties) + 1))),
        conflicts=ints(other[kept]),
    )
