"""A solution whose groups trade members at no cost in points."""

import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.solver.problem.capacity_table import PER_HEAD
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Candidate, Solution, evaluate, may_run, satisfactions
from tourweave.solver.problem.usage import NO_LIMIT
from tourweave.solver.seating.packing import reachable_loads, subset_of

TIE = 1e-9

Changes = Mapping[int, Ints]  # the new members of some groups


class Pair(NamedTuple):
    left: int
    right: int


class Draft:
    """`wishes` is [wish, 2]: a party, and one that it would like to be with."""

    def __init__(self, problem: Problem, solution: Solution, wishes: Ints) -> None:
        self.problem, self.group = problem, solution.group.copy()
        self.offer, self.anchor = solution.offer.copy(), solution.anchor
        self.members = [ints(candidate.parties) for candidate in solution.candidates()]
        self.people = solution.people(problem)
        self.usage = solution.usage(problem)
        self.friends: dict[int, list[int]] = {}
        for one, other in wishes.tolist():
            self.friends.setdefault(one, []).append(other)
            self.friends.setdefault(other, []).append(one)
        self._counts_heads = problem.table.has(PER_HEAD)

    def finished(self) -> Solution:
        return evaluate(self.problem, self.group, self.offer, self.usage.led)

    @property
    def room(self) -> Ints:
        """[group] places left, and none in a group that has been emptied."""
        places = self.problem.max_size[self.offer]
        return (places - self.people) * (self.people > 0)

    def points(self, parties: Ints, groups: Ints) -> Floats:
        """[group, party] at the groups' present anchors."""
        ages = self.problem.age_points[parties][:, self.anchor[groups]].T
        points: Floats = self.problem.points[:, parties][self.offer[groups]] + ages
        return points

    def circle(self, party: int) -> list[int]:
        """The party with the friends in its group, and theirs: all who must move together."""
        circle = [party]
        for member in circle:
            friends = self.friends.get(member, ())
            circle += {f for f in friends if self.group[f] == self.group[party] and f not in circle}
        return circle

    def put(self, changes: Changes) -> None:
        for group, members in changes.items():
            people = int(self.problem.size[members].sum())
            self.usage.used[self.head_rows(group)] += people - self.people[group]
            self.members[group], self.people[group], self.group[members] = members, people, group

    def put_if_free(self, changes: Changes) -> bool:
        """Make the changes if they keep every rule and cost nothing, wherever the anchors fall."""
        before = {group: self.members[group] for group in changes}
        running = {group: members for group, members in changes.items() if len(members)}
        if not all(may_run(self.problem, self.offer[g], members) for g, members in running.items()):
            return False
        if self._worth(running) < self._worth(before) - TIE:
            return False
        self.put(changes)
        if (self.usage.used > self.problem.table.capacity).any():
            self.put(before)
            return False
        return True

    def head_rows(self, group: int) -> Ints:
        table, offer = self.problem.table, self.offer[group]
        rows = table.row[table.row_start[offer] : table.row_start[offer + 1]]
        return ints(rows[table.kind[rows] == PER_HEAD])

    def deal(
        self, pair: Pair, least: int, dislike: Callable[[int], float], joined: tuple[int, ...] = ()
    ) -> Changes | None:
        """Share two groups' parties afresh, moving only circles that score the same in both.

        The left group gets the number of people, from `least` up, that minimises `dislike`.
        The circles of the parties in `joined` end up together.
        """
        problem, parties = self.problem, np.concatenate([self.members[each] for each in pair])
        on_left, on_right = self.points(parties, ints(pair))
        is_tied = (np.abs(on_left - on_right) <= TIE) & (on_left > BARRED / 2)
        tied, present = set(parties[is_tied].tolist()), set(parties.tolist())
        tied = {party for party in tied if present.isdisjoint(problem.conflicts_of(party))}
        tied -= set(parties[problem.load[parties].any(axis=1)].tolist())
        free, left = list[list[int]](), list[int]()
        for circle in self._circles(parties, joined):
            held_in = {self.group[party] for party in circle if party not in tied}
            if len(held_in) > 1:
                return None
            free += [circle] * (not held_in)
            left += circle * (pair.left in held_in)
        free.sort(key=lambda circle: self.group[circle[0]] != pair.left)
        sizes, base = [int(problem.size[c].sum()) for c in free], int(problem.size[left].sum())
        # The bits are read as text, since a shift for each load of a huge group would take minutes.
        reachable, allowed = (
            f"{reachable_loads(sizes)[0] << base:b}"[::-1],
            self._loads(pair, least),
        )
        loads = [one.start() for one in re.finditer("1", reachable) if one.start() in allowed]
        if not loads:
            return None
        left += [
            p for index in subset_of(sizes, min(loads, key=dislike) - base) for p in free[index]
        ]
        return {pair.left: ints(sorted(left)), pair.right: ints(sorted(present - set(left)))}

    def _circles(self, parties: Ints, joined: tuple[int, ...]) -> list[list[int]]:
        circles = [[member for party in joined for member in self.circle(party)]] * bool(joined)
        seen = {member for circle in circles for member in circle}
        for party in parties.tolist():
            if party not in seen:
                circles.append(self.circle(party))
                seen.update(circles[-1])
        return circles

    def _loads(self, pair: Pair, least: int) -> range:
        """The numbers of people on the left that keep both groups within their limits."""
        problem, offers = self.problem, self.offer[list(pair)]
        left, right = self.people[list(pair)].tolist()
        most_left = min(problem.max_size[offers[0]], left + self._head_room(*pair))
        most_right = min(problem.max_size[offers[1]], right + self._head_room(*pair[::-1]))
        most_left = min(most_left, left + right - problem.min_size[offers[1]])
        return range(int(max(least, left + right - most_right)), int(most_left) + 1)

    def _head_room(self, taker: int, giver: int) -> int:
        if not self._counts_heads:
            return NO_LIMIT
        rows = np.setdiff1d(self.head_rows(taker), self.head_rows(giver))
        return int((self.problem.table.capacity - self.usage.used)[rows].min(initial=NO_LIMIT))

    def _worth(self, groups: Changes) -> float:
        candidates = [Candidate(self.offer[g], tuple(members)) for g, members in groups.items()]
        return float(satisfactions(self.problem, candidates).sum())
