"""Prices and a first solution for a large day, in time that grows linearly.

On a large day nearly everyone finds a group of their own age, so what is left is a
transport problem: parties to routes, within the routes' seats. Its prices come from
Sinkhorn's scaling. They are only a start; `pricing` proves what they are worth.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.solver.bound.relaxation import Relaxation, unpriced
from tourweave.solver.lp.flow import DEAREST_PLACE
from tourweave.solver.problem.capacity_table import GUIDES, PER_GROUP, PER_HEAD
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Candidate, Solution, as_many_as_fit
from tourweave.solver.search.construction import Structure, construct
from tourweave.solver.seating.questions import overflow

_TEMPERATURES = (8.0, 3.0, 1.0, 0.4)  # points a head. Cooling saves many scalings.
_SCALINGS = 30  # at each temperature, after which loads are within about a percent
_MOST_LOG_EXCESS = 2.0  # This keeps the price of a route that nobody wants from leaping.
_LOOK_AHEAD = 30  # parties of like age, among which one that fills a group is sought


class Transport(NamedTuple):
    """The waiting list counts as one more route, the last."""

    price: Floats  # [route] a head
    gain: Floats  # [route, party] a head, after paying that price


def transport(problem: Problem, waiting: int) -> Transport:
    first_offers = problem.first_offer[:-1]
    points = np.maximum.reduceat(problem.points, first_offers) + problem.age_points.max(axis=1)
    on_routes = points / problem.size - _penalty_per_place(problem)[:, None]
    value = np.vstack((on_routes, np.where(problem.may_wait & (waiting > 0), 0, BARRED)))
    seats, price = (
        np.append(np.minimum(problem.places, problem.size.sum()), waiting) + 1e-9,
        np.zeros(len(value)),
    )
    is_overbooked = 0 < waiting == overflow(problem)
    for temperature in _TEMPERATURES:
        gain = value - price[:, None]
        liking = np.exp(np.maximum((gain - gain.max(axis=0)) / temperature, -200))
        before = price
        for _ in range(_SCALINGS):
            scale = np.exp((before - price) / temperature)
            # BLAS is avoided, since its sums depend on its number of threads.
            share = problem.size / np.einsum("r,rp->p", scale, liking)
            demand = scale * np.einsum("rp,p->r", liking, share)
            rise = temperature * np.clip(
                np.log(demand / seats + 1e-9), -_MOST_LOG_EXCESS, _MOST_LOG_EXCESS
            )
            price = price + rise
            if is_overbooked:
                # Every place is taken, so only differences count. A waiting list that is
                # too short then raises all the routes, which a slight excess would do slowly.
                price -= price.min()
            price = np.clip(price, 0, DEAREST_PLACE)
    return Transport(price, value - price[:, None])


def _penalty_per_place(problem: Problem) -> Floats:
    """[route]"""
    return np.minimum.reduceat(problem.penalty / problem.max_size, problem.first_offer[:-1])


def priced_by(problem: Problem, flow: Transport, waiting: int) -> Relaxation:
    """A start for the descent, with no bound yet."""
    start, parties, price = unpriced(problem, waiting), len(problem.size), flow.price[:-1]
    start.multipliers[:parties] = flow.gain.max(axis=0) * problem.size
    # Where a row for heads is what limits a route, the route's price is that row's.
    table, place = problem.table, price + _penalty_per_place(problem)
    route, row = table.uses(problem.first_offer[:-1])
    binds = (table.kind[row] == PER_HEAD) & (table.capacity[row] == problem.places[route])
    start.multipliers[parties + row[binds]] = price[route[binds]]
    place[route[binds]] -= price[route[binds]]
    return replace(start, threshold=start.threshold + place[problem.route, None])


def sorted_solution(
    problem: Problem, flow: Transport, prices: Relaxation, generator: np.random.Generator
) -> Solution:
    """Send parties where the flow does, cut them into groups by age, and fit in the rest."""
    route = (flow.gain + _TEMPERATURES[-1] * generator.gumbel(size=flow.gain.shape)).argmax(axis=0)
    # A party's age is the middle of the anchors that are within a point of its best.
    near_best = problem.age_points >= problem.age_points.max(axis=1, keepdims=True) - 1
    age = (near_best * np.arange(near_best.shape[1])).sum(axis=1) / near_best.sum(axis=1)
    groups: list[Candidate] = []
    for index, places in enumerate(problem.places):
        parties = np.flatnonzero(route == index)
        parties = parties[np.cumsum(problem.size[parties]) <= places]
        groups += _route_groups(problem, index, parties[np.argsort(age[parties], kind="stable")])
    groups = [groups[index] for index in generator.permutation(len(groups))]
    begun = as_many_as_fit(problem, groups)
    structure = Structure(begun.offer, begun.anchor, begun.led)
    return construct(problem, structure, prices.multipliers, prices.threshold, begun.group)


def _route_groups(problem: Problem, route: int, parties: Ints) -> list[Candidate]:
    offers = np.flatnonzero(problem.route == route)
    chosen = problem.points[offers[:, None], parties].argmax(axis=0)
    people = ints(np.bincount(chosen, problem.size[parties], len(offers)))
    least, most, cap = problem.min_size[offers], problem.max_size[offers], problem.max_groups[route]
    frugal = problem.table.has(GUIDES, PER_GROUP) or problem.penalty[offers].any()
    useful = np.minimum(people // least, -(-people // most) if frugal else cap)
    counts = np.zeros(len(offers), dtype=np.int64)
    for _ in range(min(cap, useful.sum())):
        # A rare language goes before a full one: those who speak it have fewer other places.
        need = np.where(people > counts * most, 2 * most + 1 / (people + 1), people / (counts + 1))
        counts[np.where(counts < useful, need, -1).argmax()] += 1
    return [
        Candidate(int(offers[index]), tuple(sorted(members)))
        for index, count in enumerate(counts.tolist())
        for members in _cut(problem, offers[index], parties[chosen == index], count)
    ]


def _cut(problem: Problem, offer: int, parties: Ints, count: int) -> list[list[int]]:
    """Even groups from consecutive parties. Where they do not all fit, every age gives up some."""
    least, most = int(problem.min_size[offer]), int(problem.max_size[offer])
    surplus = np.cumsum(problem.size[np.sort(parties)]) > count * most
    queue = parties[~np.isin(parties, np.sort(parties)[surplus])][::-1].tolist()
    size = dict(zip(queue, problem.size[queue].tolist(), strict=True))
    left, groups = sum(size.values()), []
    for to_come in range(count, 0, -1):
        wanted, members, people = min(most, max(least, left / to_come)), list[int](), 0
        for party in queue[: -_LOOK_AHEAD - most : -1]:
            fits = people < wanted and people + size[party] <= most
            if fits and problem.may_add(offer, members, party):
                members.append(party)
                people += size[party]
        if people >= least:
            tail = queue[-_LOOK_AHEAD - most :]
            queue[-len(tail) :] = [party for party in tail if party not in members]
            groups.append(members)
            left -= people
    return groups
