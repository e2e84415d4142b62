"""Simulated annealing over exchanges between two slots."""

import math
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.runtime.streams import Stream, below, uniform
from tourweave.solver.parameters import AnnealingParameters
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.exchange import Deal, Side, deal_out, new_deal, points_on, settle
from tourweave.solver.search.slots import CLOSED, WAITING, Layout, new_layout

_OFFER_DRAWS = 8  # If so many find no offer with room, nearly all routes are full.


class Annealer(NamedTuple):
    layout: Layout
    deal: Deal
    rng: Stream
    threshold: Floats  # [offer, anchor] what a place is worth in a group of each kind
    lead: Floats  # [2] people seated and points gained since the best layout
    best_slot: Ints
    best_offer: Ints
    best_led: Ints
    parameters: AnnealingParameters


def new_annealer(
    problem: Problem,
    start: Solution,
    threshold: Floats,
    rng: Stream,
    parameters: AnnealingParameters,
) -> Annealer:
    layout = new_layout(problem, start)
    best = layout.slot.copy(), layout.offer.copy(), layout.usage.led.copy()
    return Annealer(layout, new_deal(problem), rng, threshold, np.zeros(2), *best, parameters)


@kernel
def anneal(problem: Problem, search: Annealer, temperatures: Floats, moves: int) -> None:
    """Try `moves` exchanges at each temperature, and remember the best layout met."""
    layout, rng, lead = search.layout, search.rng, search.lead
    for temperature in temperatures:
        for _ in range(moves):
            left, right = _propose(problem, search)
            if left.slot == right.slot:
                continue
            count = deal_out(
                problem, layout, left, right, search.parameters, temperature, search.deal, rng
            )
            if count:
                least = temperature * math.log(1 - uniform(rng))
                seated, gain = settle(problem, layout, left, right, search.deal, count, least)
                lead[0] += seated
                lead[1] += gain
                if lead[0] > 0 or lead[1] > 1e-9:
                    _keep_best(search)


@inlined
def _keep_best(search: Annealer) -> None:
    search.lead[0] = search.lead[1] = 0.0
    for party in range(len(search.best_slot)):
        search.best_slot[party] = search.layout.slot[party]
    for slot in range(len(search.best_offer)):
        search.best_offer[slot] = search.layout.offer[slot]
    for post in range(len(search.best_led)):
        search.best_led[post] = search.layout.usage.led[post]


@inlined
def _propose(problem: Problem, search: Annealer) -> tuple[Side, Side]:
    """Pair a random party's slot with one that it might like, at times with a change of kind."""
    layout, rng = search.layout, search.rng
    party = below(rng, len(problem.size))
    home, other = layout.slot[party], _partner(problem, search, party)
    home_offer, offer, anchor = layout.offer[home], layout.offer[other], layout.anchor[other]
    # One throw picks a change of kind. If it is beyond all their chances, both kinds stay.
    dice, chance = uniform(rng), search.parameters
    if offer == CLOSED:
        offer, anchor = _other_offer(problem, layout, offer, rng), _own_anchor(problem, party)
        if offer == CLOSED and home_offer == WAITING:
            offer = WAITING
    elif (dice := dice - chance.shift_anchor) < 0:
        anchor += below(rng, 2 * chance.longest_shift + 1) - chance.longest_shift
        anchor = min(max(anchor, 0), problem.age_points.shape[1] - 1)
    elif (dice := dice - chance.jump_anchor) < 0:
        anchor = _own_anchor(problem, party)
    elif (dice := dice - chance.swap_offers) < 0:
        home_offer, offer = offer, home_offer
    elif dice < chance.change_offer and offer >= 0:
        offer = _other_offer(problem, layout, offer, rng)
    return Side(home, home_offer, layout.anchor[home]), Side(other, offer, anchor)


@inlined
def _partner(problem: Problem, search: Annealer, party: int) -> int:
    """The slot, of a few drawn, in which the party would gain most after paying for its places."""
    layout, slots = search.layout, len(search.layout.offer)
    best, best_gain = layout.slot[party], BARRED / 2
    for draw in range(1 + below(search.rng, min(2 + slots // 2, search.parameters.partner_draws))):
        slot = below(search.rng, slots)
        offer, anchor = layout.offer[slot], layout.anchor[slot]
        if offer < 0:
            if draw == 0:
                return slot
        elif slot != layout.slot[party]:
            gain = points_on(problem, party, offer, anchor)
            gain -= search.threshold[offer, anchor] * problem.size[party]
            if gain > best_gain:
                best, best_gain = slot, gain
    return int(best)


@inlined
def _other_offer(problem: Problem, layout: Layout, current: int, rng: Stream) -> int:
    """A random offer that a slot now on `current` may change to, or CLOSED if none turns up."""
    for _ in range(_OFFER_DRAWS):
        offer = below(rng, len(problem.route))
        route = problem.route[offer]
        same_route = current >= 0 and route == problem.route[current]
        if offer != current and (
            same_route or layout.usage.used[route] < problem.table.capacity[route]
        ):
            return offer
    return CLOSED


@inlined
def _own_anchor(problem: Problem, party: int) -> int:
    best = 0
    for anchor in range(problem.age_points.shape[1]):
        if problem.age_points[party, anchor] > problem.age_points[party, best]:
            best = anchor
    return best
