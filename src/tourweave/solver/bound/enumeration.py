"""Every group that could be part of a better plan: enumeration by reduced cost.

Under any prices, a plan scores at most the bound less the *losses* of its
groups, where a group's loss is how far it gains below its route's best. So a
plan within `gap` of the bound holds only groups whose loss is within `gap`.
"""

from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.solver.bound.pricing import Pricer, Prices, new_pricer
from tourweave.solver.bound.subgradient import price_once
from tourweave.solver.problem.definition import BARRED, Problem, has_conflict_in
from tourweave.solver.problem.solution import Candidate, keeps_loads, satisfactions

_MOST_CELLS = 1 << 16  # parties x sizes. On larger days the list is always too long.
_VISITS_A_GROUP = 20  # Most of the sets that are met are listed under another anchor.
_ROUNDING = 1e-6


class _Listing(NamedTuple):
    gain: Floats  # [party] in the kind being listed
    reach: Floats  # [party + 1, load] the most that this and later parties can add
    taken: Ints  # [party] 1 for the set being built
    ages: Floats  # [anchor]
    offer: Ints  # [group]
    members: Flags  # [group, party]
    left: Ints  # [2] room for groups, and visits allowed


def enumerate_groups(
    problem: Problem, prices: Prices, waiting: int, gap: float, limit: int
) -> list[Candidate] | None:
    """The groups whose loss is within `gap`, or None if there are too many to list."""
    if (len(problem.size) + 1) * (int(problem.max_size.max()) + 1) > _MOST_CELLS:
        return None
    pricer = new_pricer(problem)
    price_once(problem, prices, waiting, max(0.0, gap + _ROUNDING), pricer)
    return groups_within(problem, prices, pricer, gap, limit)


def groups_within(
    problem: Problem, prices: Prices, pricer: Pricer, gap: float, limit: int
) -> list[Candidate] | None:
    """As `enumerate_groups`, with a pricer that has been run at these prices."""
    (parties, anchors), found = problem.age_points.shape, pricer.found
    loads = int(problem.max_size.max()) + 1
    listing = _Listing(
        gain=np.empty(parties),
        reach=np.empty((parties + 1, loads)),
        taken=np.zeros(parties, dtype=np.int64),
        ages=np.empty(anchors),
        offer=np.empty(limit, dtype=np.int64),
        members=np.empty((limit, parties), dtype=bool),
        left=np.array([limit, limit * _VISITS_A_GROUP]),
    )
    least_gain = found.best_gain - gap - _ROUNDING
    if not _list_all(problem, prices, pricer.ceiling, least_gain, listing):
        return None
    rows = range(limit - 1, listing.left[0] - 1, -1)
    members = (tuple(np.flatnonzero(listing.members[row]).tolist()) for row in rows)
    feasible = keeps_loads(problem, listing.offer[rows], listing.members[rows] @ problem.load)
    groups = compress(map(Candidate, listing.offer[rows].tolist(), members), feasible)
    return _undominated(problem, list(groups))


def _undominated(problem: Problem, groups: list[Candidate]) -> list[Candidate]:
    """Of those with the same parties and the same use of every capacity, the best will do."""
    signature = cache(problem.table.signature)
    best: dict[tuple[object, ...], tuple[float, Candidate]] = {}
    for value, group in zip(satisfactions(problem, groups) if groups else (), groups, strict=True):
        key = signature(group.offer), group.parties
        if key not in best or value > best[key][0]:
            best[key] = value, group
    return [group for _, group in best.values()]


@kernel
def _list_all(
    problem: Problem, prices: Prices, ceiling: Floats, least_gain: Floats, listing: _Listing
) -> bool:
    for offer in range(len(problem.route)):
        route = problem.route[offer]
        for anchor in range(problem.age_points.shape[1]):
            if ceiling[offer, anchor] < least_gain[route]:
                continue
            for party in range(len(problem.size)):
                points = problem.points[offer, party] + problem.age_points[party, anchor]
                cost = prices.party[party] + prices.head[offer] * problem.size[party]
                listing.gain[party] = points - cost
            _fill_reach(problem, offer, listing)
            fee = problem.penalty[offer] + prices.charge[offer, anchor]
            if not _list_kind(problem, offer, anchor, least_gain[route] + fee, listing):
                return False
    return True


@inlined
def _fill_reach(problem: Problem, offer: int, listing: _Listing) -> None:
    reach, most = listing.reach, problem.max_size[offer]
    for load in range(most + 1):
        reach[len(problem.size), load] = 0.0 if load >= problem.min_size[offer] else BARRED
    for party in range(len(problem.size) - 1, -1, -1):
        size = problem.size[party]
        for load in range(most + 1):
            reach[party, load] = reach[party + 1, load]
            if load + size <= most:
                joined = listing.gain[party] + reach[party + 1, load + size]
                reach[party, load] = max(reach[party, load], joined)


@inlined
def _list_kind(problem: Problem, offer: int, anchor: int, needed: float, listing: _Listing) -> bool:
    """Depth first over the parties, taking before leaving. `reach` rules out every dead end."""
    most, parties = problem.max_size[offer], len(problem.size)
    party, load, gain = 0, 0, 0.0
    while True:
        if gain + listing.reach[party, load] >= needed:
            if party < parties:
                size = problem.size[party]
                take = load + size <= most and listing.gain[party] > BARRED / 2
                listing.taken[party] = take
                if take:
                    load += size
                    gain += listing.gain[party]
                party += 1
                continue
            if not _record(problem, offer, anchor, listing):
                return False
        party -= 1
        while party >= 0 and not listing.taken[party]:
            party -= 1
        if party < 0:
            return True
        listing.taken[party] = 0
        load -= problem.size[party]
        gain -= listing.gain[party]
        party += 1


@inlined
def _record(problem: Problem, offer: int, anchor: int, listing: _Listing) -> bool:
    """Keep the set if it has no conflict and this is its own anchor. False if out of room."""
    listing.left[1] -= 1
    if listing.left[1] < 0:
        return False
    ages = listing.ages
    for other in range(len(ages)):
        ages[other] = 0.0
    for party in range(len(problem.size)):
        if listing.taken[party]:
            if has_conflict_in(problem, party, listing.taken, 1, 1):
                return True
            for other in range(len(ages)):
                ages[other] += problem.age_points[party, other]
    for other in range(len(ages)):
        if ages[other] > ages[anchor] or (other < anchor and ages[other] == ages[anchor]):
            return True
    if listing.left[0] == 0:
        return False
    listing.left[0] -= 1
    listing.offer[listing.left[0]] = offer
    for party in range(len(problem.size)):
        listing.members[listing.left[0], party] = listing.taken[party]
    return True
