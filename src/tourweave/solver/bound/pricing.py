"""The pricing problem: the best groups under dual prices, and the Lagrangian bound.

Pay each party its price, and let every route run as many copies of its most
gainful group as it may. No plan scores more than

    the parties' prices + each capacity x its price
        + sum over routes of (max_groups x best gain) + the best gain of a waiting list,

whatever the prices are. The bound therefore rests on this file alone, and not on
the tolerances of whatever proposed the prices. Conflicts are kept only within cliques, and
loads other than size are relaxed.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined, subroutine
from tourweave.solver.bound.best_group import FIRST_MARGIN, Workspace, best_group, new_workspace
from tourweave.solver.bound.shortlist import SCREENED, list_hopeful, new_shortlist
from tourweave.solver.problem.cliques import cliques_of
from tourweave.solver.problem.definition import BARRED, Problem

_MOST_MEMBERS = 1 << 21  # of the groups that one pricing keeps, to limit its memory


class Prices(NamedTuple):
    party: Floats  # [party] any sign
    head: Floats  # [offer] what the capacities cost for each person
    charge: Floats  # [offer, anchor] and for each group, on top of the route's penalty


class Found(NamedTuple):
    """The groups of the latest pricing, route after route, and then the waiting list."""

    first: Ints  # [route + 1] the route's first group; the last entry is the waiting list
    offer: Ints  # [group]
    anchor: Ints  # [group]
    gain: Floats  # [group]
    start: Ints  # [group + 1] into members
    members: Ints
    best_gain: Floats  # [route] proved; at least 0, since a route may stay unused


class Pricer(NamedTuple):
    found: Found
    threshold: Floats  # [offer, anchor] kept from one pricing to the next
    waiting_threshold: Floats  # [1]
    ceiling: Floats  # [offer, anchor]
    age_points: Floats  # [anchor, party]
    no_points: Floats  # [party] zeros, for the waiting list
    work: Workspace
    waiting_work: Workspace  # with no cliques, since those kept apart may all wait


def new_pricer(problem: Problem) -> Pricer:
    parties, anchors = problem.age_points.shape
    offers, routes = len(problem.route), len(problem.max_groups)
    groups = offers * anchors + 1
    members = min(groups * min(parties, int(problem.max_size.max())), _MOST_MEMBERS)
    found = Found(
        first=np.zeros(routes + 1, dtype=np.int64),
        offer=np.zeros(groups, dtype=np.int64),
        anchor=np.zeros(groups, dtype=np.int64),
        gain=np.zeros(groups),
        start=np.zeros(groups + 1, dtype=np.int64),
        members=np.zeros(members + (routes + 1) * parties, dtype=np.int64),
        best_gain=np.zeros(routes),
    )
    shortlist = new_shortlist(problem.size, problem.age_points.max(axis=1), cliques_of(problem))
    work = new_workspace(shortlist)
    return Pricer(
        found=found,
        threshold=np.zeros((offers, anchors)),
        waiting_threshold=np.zeros(1),
        ceiling=np.zeros((offers, anchors)),
        age_points=np.ascontiguousarray(problem.age_points.T),
        no_points=np.zeros(parties),
        work=work,
        waiting_work=work._replace(parties=shortlist._replace(clique=shortlist.clique[:0])),
    )


@subroutine
def price(problem: Problem, prices: Prices, waiting: int, window: float, pricer: Pricer) -> float:
    """Bound the plans in which at most `waiting` people wait, apart from the capacities' term.

    Leaves in `pricer.found` the best group of each kind that comes within
    `window` of its route's best.
    """
    found = pricer.found
    bound = 0.0
    for party in range(len(problem.size)):
        bound += prices.party[party]
    end = 0
    for route in range(len(found.best_gain)):
        begin = end
        while end < len(problem.route) and problem.route[end] == route:
            end += 1
        _price_route(problem, prices, begin, end, window, pricer)
        bound += problem.table.capacity[route] * found.best_gain[route]
    return bound + _price_waiting(problem, prices, waiting, pricer)


@inlined
def _screen(problem: Problem, prices: Prices, offer: int, pricer: Pricer) -> None:
    """Shortlist an offer's parties, and put a ceiling on its gain at each anchor."""
    parties = pricer.work.parties
    threshold, ceiling = pricer.threshold[offer], pricer.ceiling[offer]
    lowest = threshold[0]
    for anchor in range(len(ceiling)):
        places = problem.max_size[offer] if threshold[anchor] > 0 else problem.min_size[offer]
        fee = problem.penalty[offer] + prices.charge[offer, anchor]
        ceiling[anchor] = threshold[anchor] * places - fee
        lowest = min(lowest, threshold[anchor])
    points, head = problem.points[offer], prices.head[offer]
    for party in range(len(points)):
        parties.base[party] = points[party] - prices.party[party] - head * parties.size[party]
    for entry in range(list_hopeful(parties, lowest - FIRST_MARGIN)):
        party = parties.hopeful[entry]
        base, size, age_points = parties.base[party], parties.size[party], problem.age_points[party]
        if base + parties.most_age_points[party] > lowest * size:
            parties.tally[SCREENED] += len(ceiling)
            for anchor in range(len(ceiling)):
                ceiling[anchor] += max(0.0, base + age_points[anchor] - threshold[anchor] * size)


@inlined
def _price_route(
    problem: Problem, prices: Prices, begin: int, end: int, window: float, pricer: Pricer
) -> None:
    """Solve the kinds of offers `begin` to `end` whose ceilings leave them a chance."""
    found, work, route = pricer.found, pricer.work, problem.route[begin]
    group = found.first[route]
    spare = (len(found.best_gain) - route + 1) * len(problem.size)
    best, proved = 0.0, 0.0
    for offer in range(begin, end):
        _screen(problem, prices, offer, pricer)
        least, most = problem.min_size[offer], problem.max_size[offer]
        anchors = len(pricer.age_points)
        # The likeliest anchor goes first, to give the others a high cutoff.
        likeliest = 0
        for anchor in range(anchors):
            if pricer.ceiling[offer, anchor] > pricer.ceiling[offer, likeliest]:
                likeliest = anchor
        for turn in range(anchors):
            anchor = (likeliest + turn) % anchors
            if pricer.ceiling[offer, anchor] <= best - window:
                continue
            fee = problem.penalty[offer] + prices.charge[offer, anchor]
            threshold = pricer.threshold[offer, anchor]
            limit, gain, length, pricer.threshold[offer, anchor] = best_group(
                work, pricer.age_points[anchor], least, most, threshold, best - window + fee
            )
            proved = max(proved, limit - fee)
            if gain == BARRED or gain - fee <= best - window:
                continue
            if found.start[group] + spare > len(found.members) and group > found.first[route]:
                if gain - fee <= best:
                    continue
                group -= 1  # Out of room: only a new best is kept, in place of the latest.
            best = max(best, gain - fee)
            found.offer[group], found.anchor[group], found.gain[group] = offer, anchor, gain - fee
            _keep_members(found, group, work, length)
            group += 1
    found.first[route + 1] = group
    found.best_gain[route] = proved


@inlined
def _price_waiting(problem: Problem, prices: Prices, waiting: int, pricer: Pricer) -> float:
    found, work = pricer.found, pricer.waiting_work
    limit, length = 0.0, 0
    if waiting > 0:
        for party in range(len(problem.size)):
            may_wait = problem.may_wait[party] and problem.size[party] <= waiting
            work.parties.base[party] = -prices.party[party] if may_wait else BARRED
        list_hopeful(work.parties, pricer.waiting_threshold[0] - FIRST_MARGIN)
        limit, _, length, pricer.waiting_threshold[0] = best_group(
            work, pricer.no_points, 0, waiting, pricer.waiting_threshold[0], -1.0
        )
    _keep_members(found, found.first[-1], work, length)
    return limit


@inlined
def _keep_members(found: Found, group: int, work: Workspace, length: int) -> None:
    for member in range(length):
        found.members[found.start[group] + member] = work.members[member]
    found.start[group + 1] = found.start[group] + length
