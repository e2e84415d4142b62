"""The first aim: how many people can be placed at all, whatever their satisfaction.

Parties of one size with the same offers open to them are interchangeable here,
so the programme counts them by *class* and puts them in *bins*. A bin is either
all the groups of an offer, which is quick and nearly always exact, or a single
group, which is exact and slow.
"""

import math
from typing import NamedTuple

import numpy as np

from tourweave.arrays import Flags, Ints, ints
from tourweave.clock import Clock
from tourweave.forming.grouping import Candidate, Grouping, grouping_of
from tourweave.forming.limits import limit_groups
from tourweave.forming.problem import BARRED, Problem, rival_pairs
from tourweave.mip import Programme

_MOST_VARIABLES = {False: 100_000, True: 5_000}
_NODES = 300
_MOST_CUTS = 12


class Seating(NamedTuple):
    least_waiting: int  # proved
    grouping: Grouping | None


class _Classes(NamedTuple):
    of_party: Ints
    count: Ints
    size: Ints
    allowed: Flags  # [class, offer]


def overflow(problem: Problem) -> int:
    """The people for whom there is plainly no seat."""
    return max(0, int(problem.size.sum() - problem.seats.sum()))


def seat_most(problem: Problem, clock: Clock, *, group_by_group: bool) -> Seating:
    classes = _classify(problem, group_by_group)
    caps = problem.offer_cap
    offer = np.repeat(np.arange(len(caps)), caps if group_by_group else 1)
    if classes.allowed.sum(axis=0)[offer].sum() > _MOST_VARIABLES[group_by_group]:
        return Seating(overflow(problem), None)

    in_class, in_bin = np.nonzero(classes.allowed[:, offer])
    route, size = problem.route[offer], classes.size[in_class]
    model = Programme()
    groups = model.columns(np.zeros(len(offer)), most=1 if group_by_group else caps)
    parties = model.columns(size, most=classes.count[in_class])
    model.put(model.rows(most=classes.count)[in_class], parties)
    limit_groups(model, problem, groups, offer)
    model.put(model.rows(most=problem.seats)[route[in_bin]], parties, size)
    for weight, most in _packing_rules(problem, route, in_bin, size):
        rows = model.rows(most=np.zeros(len(offer)))
        model.put(rows[in_bin], parties, weight)
        model.put(rows, groups, -most)
    if group_by_group:
        variable = np.full((len(classes.count), len(offer)), -1)
        variable[in_class, in_bin] = parties
        _keep_apart(model, problem, variable[classes.of_party])

    outcome = model.maximise(clock, nodes=_NODES)
    people = int(problem.size.sum())
    most_placed = math.floor(outcome.bound + 1e-3) if 0 <= outcome.bound + 1e-3 < people else people
    least_waiting = max(overflow(problem), people - most_placed)
    if outcome.values is None:
        return Seating(least_waiting, None)
    values = ints(outcome.values.round())
    queues = [np.flatnonzero(classes.of_party == c).tolist() for c in range(len(classes.count))]
    binned: list[list[int]] = [[] for _ in offer]
    for entry in np.flatnonzero(values[parties]):
        binned[in_bin[entry]] += [queues[in_class[entry]].pop() for _ in range(values[parties[entry]])]
    packed = [
        candidate
        for bin_offer, count, members in zip(offer.tolist(), values[groups], binned, strict=True)
        for candidate in _pack(problem, bin_offer, count, members)
    ]
    return Seating(least_waiting, grouping_of(problem, packed))


def _classify(problem: Problem, single_out_rivals: bool) -> _Classes:
    allowed = (problem.points > BARRED).T
    has_rival = (np.diff(problem.apart_start) > 0) & single_out_rivals
    own = np.where(has_rival, np.arange(len(allowed)), -1)
    traits = np.column_stack([problem.size, own, np.packbits(allowed, axis=1)])
    _, sample, of_party, count = np.unique(
        traits, axis=0, return_index=True, return_inverse=True, return_counts=True
    )
    return _Classes(of_party.ravel(), count, problem.size[sample], allowed[sample])


def _packing_rules(problem: Problem, route: Ints, in_bin: Ints, size: Ints) -> list[tuple[Ints, Ints]]:
    """Pairs (a weight for each party, the most weight that one group of the bin holds)."""
    least, most = problem.min_size[route], problem.max_size[route]
    rules = [(size, most), (-size, -least)]
    for unit in np.unique(size[size > 1])[:_MOST_CUTS]:
        rules.append((size // unit, most // unit))
        # A party that leaves no room for `unit` people shares its group with smaller ones only.
        crowding = (size > most[in_bin] - unit) & (2 * unit <= most[in_bin])
        if crowding.any():
            rules.append((np.where(crowding, most[in_bin], size * (size >= unit)), most))
    return rules


def _keep_apart(model: Programme, problem: Problem, variable: Ints) -> None:
    """`variable[party, bin]` is -1 where the party may not go."""
    party, rival = rival_pairs(problem)
    one, other = variable[party[party < rival]], variable[rival[party < rival]]
    both = (one >= 0) & (other >= 0)
    rows = model.rows(most=np.ones(both.sum()))
    model.put(rows, one[both])
    model.put(rows, other[both])


def _pack(problem: Problem, offer: int, count: int, parties: list[int]) -> list[Candidate]:
    """Largest party first, into the emptiest group. Whoever does not fit is left waiting."""
    route = problem.route[offer]
    members: list[set[int]] = [set() for _ in range(count)]
    people = np.zeros(count, dtype=np.int64)
    for party in sorted(parties, key=lambda party: -problem.size[party]):
        rivals = problem.apart[problem.apart_start[party] : problem.apart_start[party + 1]].tolist()
        for group in np.argsort(people, kind="stable"):
            if people[group] + problem.size[party] > problem.max_size[route]:
                break
            if members[group].isdisjoint(rivals):
                members[group].add(party)
                people[group] += problem.size[party]
                break
    running = np.flatnonzero(people >= problem.min_size[route])
    return [Candidate(offer, tuple(sorted(members[group]))) for group in running]
