"""The one move of local search: repartition the parties of two slots.

With both slots' offers and anchors fixed, the best split, or *deal*, is a knapsack. That one
move covers moving a party, swapping any number for any number, merging,
splitting and seating from the waiting list, and it never breaks a rule.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints
from tourweave.runtime.jit import inlined
from tourweave.runtime.streams import Stream, uniform
from tourweave.solver.parameters import AnnealingParameters
from tourweave.solver.problem.capacity_table import PER_HEAD
from tourweave.solver.problem.definition import BARRED, Problem, has_conflict_in
from tourweave.solver.problem.floor import TIE, shortfall
from tourweave.solver.problem.knapsack import Knapsack, new_knapsack, pack, table_holds
from tourweave.solver.problem.usage import add_heads, change_offers, uses_row
from tourweave.solver.search.slots import CLOSED, NOBODY, WAITING, Layout

_WAITING_POINTS = -1e6  # for each person. It steers the knapsack. Acceptance counts people exactly.


class Side(NamedTuple):
    """A slot, with the offer and anchor proposed for it."""

    slot: int
    offer: int
    anchor: int


class Deal(NamedTuple):
    """Working space: the parties of both slots, and where each would go."""

    party: Ints
    to_left: Flags
    age_points: Floats  # [side, anchor]
    sack: Knapsack


def new_deal(problem: Problem) -> Deal:
    parties, anchors = problem.age_points.shape
    return Deal(
        party=np.empty(parties, dtype=np.int64),
        to_left=np.empty(parties, dtype=bool),
        age_points=np.empty((2, anchors)),
        sack=new_knapsack(parties),
    )


@inlined
def points_on(problem: Problem, party: int, offer: int, anchor: int) -> float:
    if offer >= 0:
        points = problem.points[offer, party] + problem.age_points[party, anchor]
        return float(points - shortfall(problem, party, offer, anchor))
    waits = offer == WAITING and problem.may_wait[party]
    return float(_WAITING_POINTS * problem.size[party]) if waits else BARRED


@inlined
def _limits(problem: Problem, layout: Layout, side: Side, other: Side) -> tuple[int, int]:
    """The least and most people that a side may end with."""
    everyone = layout.people[side.slot] + layout.people[other.slot]
    if side.offer < 0:
        return 0, everyone if side.offer == WAITING else 0
    table, most = problem.table, problem.max_size[side.offer]
    for use in range(table.row_start[side.offer], table.row_start[side.offer + 1]):
        row = table.row[use]
        if table.kind[row] == PER_HEAD:
            room = table.capacity[row] - layout.usage.used[row]
            for slot in (side.slot, other.slot):
                room += layout.people[slot] * uses_row(table, layout.offer[slot], row)
            if room < everyone and uses_row(table, other.offer, row):
                return 1, 0
            most = min(most, room)
    return problem.min_size[side.offer], most


@inlined
def deal_out(
    problem: Problem,
    layout: Layout,
    left: Side,
    right: Side,
    parameters: AnnealingParameters,
    temperature: float,
    deal: Deal,
    rng: Stream,
) -> int:
    """Fill `deal` with the best deal under noisy points; return its length, or 0 if none fits."""
    sack = deal.sack
    everyone = layout.people[left.slot] + layout.people[right.slot]
    least, most = _limits(problem, layout, left, right)
    right_least, right_most = _limits(problem, layout, right, left)
    least, most = max(least, everyone - right_most), min(most, everyone - right_least)
    if least > most:
        return 0
    # Parties are taken as free at this rate, which keeps the knapsack small in big groups.
    rate = min(1.0, parameters.free_people / max(everyone, 1)) ** 0.5
    noise = parameters.noise * temperature
    # The knapsack knows only sizes. Freeing a random share of the parties that carry other loads
    # keeps it from proposing the same deal, outside their limits, again and again.
    loaded_rate = uniform(rng) if problem.load.shape[1] else 1.0
    count, items, free_people = 0, 0, 0
    for slot in (left.slot, right.slot):
        party = layout.first[slot]
        while party != NOBODY:
            size = problem.size[party]
            on_left = points_on(problem, party, left.offer, left.anchor)
            on_right = points_on(problem, party, right.offer, right.anchor)
            may_left, may_right = on_left > BARRED / 2, on_right > BARRED / 2
            if not (may_left or may_right):
                return 0
            goes_left = may_left and (slot == left.slot or not may_right)
            free = may_left and may_right
            free = free and not has_conflict_in(problem, party, layout.slot, left.slot, right.slot)
            if free and _is_loaded(problem, party):
                free = uniform(rng) < loaded_rate
            if free and rate < 1:
                free = uniform(rng) < rate and table_holds(items + 1, free_people + size)
            deal.party[count], deal.to_left[count] = party, goes_left
            if free:
                sack.party[items], sack.size[items] = count, size
                sack.gain[items] = on_left - on_right + noise * (uniform(rng) - uniform(rng))
                items += 1
                free_people += size
            elif goes_left:
                least -= size
                most -= size
            count += 1
            party = layout.following[party]
    if pack(sack, items, least, min(most, free_people)) == BARRED:
        return 0
    for item in range(items):
        deal.to_left[sack.party[item]] = sack.taken[item]
    return count


@inlined
def _is_loaded(problem: Problem, party: int) -> bool:
    is_loaded = False
    for load in range(problem.load.shape[1]):
        is_loaded |= problem.load[party, load] != 0
    return is_loaded


@inlined
def _keeps_loads(problem: Problem, offer: int, deal: Deal, count: int, is_left: bool) -> bool:
    for load in range(problem.load.shape[1] if offer >= 0 else 0):
        total = 0.0
        for item in range(count):
            if deal.to_left[item] == is_left:
                total += problem.load[deal.party[item], load]
        if not problem.min_load[offer, load] <= total <= problem.max_load[offer, load]:
            return False
    return True


@inlined
def _keeps_apart(problem: Problem, left: Side, right: Side, deal: Deal, count: int) -> bool:
    for item in range(count):
        party, to_left = deal.party[item], deal.to_left[item]
        if (left.offer if to_left else right.offer) == WAITING:
            continue
        for entry in range(problem.conflict_start[party], problem.conflict_start[party + 1]):
            for other in range(item):
                if deal.party[other] == problem.conflicts[entry] and deal.to_left[other] == to_left:
                    return False
    return True


@inlined
def settle(
    problem: Problem, layout: Layout, left: Side, right: Side, deal: Deal, count: int, least: float
) -> tuple[int, float]:
    """Make the deal if it seats more people, or as many and gains over `least` points.

    Returns the people seated and the points gained.
    """
    before = layout.offer[left.slot], layout.offer[right.slot]
    changed = new_offers = left.offer != before[0] or right.offer != before[1]
    for item in range(count):
        changed |= deal.to_left[item] != (layout.slot[deal.party[item]] == left.slot)
    if not changed or not _keeps_apart(problem, left, right, deal, count):
        return 0, 0.0
    for offer, is_left in ((left.offer, True), (right.offer, False)):
        if not _keeps_loads(problem, offer, deal, count, is_left):
            return 0, 0.0

    _move_ages(problem, layout, left.slot, right.slot, deal, count)
    left_people, left_value = _tally(problem, left.offer, deal, count, 0)
    right_people, right_value = _tally(problem, right.offer, deal, count, 1)
    seated = left_people * (left.offer >= 0) + right_people * (right.offer >= 0)
    gain = left_value + right_value
    for slot in (left.slot, right.slot):
        seated -= layout.people[slot] * (layout.offer[slot] >= 0)
        gain -= layout.satisfaction[slot]
    if seated < 0 or (seated == 0 and gain < least):
        return 0, 0.0
    if new_offers and not change_offers(
        problem.table, layout.usage, before, (left.offer, right.offer)
    ):
        return 0, 0.0
    _refill(problem, layout, left, deal, count, 0, left_people, left_value)
    _refill(problem, layout, right, deal, count, 1, right_people, right_value)
    return seated, gain


@inlined
def _move_ages(
    problem: Problem, layout: Layout, left: int, right: int, deal: Deal, count: int
) -> None:
    anchors = deal.age_points.shape[1]
    for anchor in range(anchors):
        deal.age_points[0, anchor] = layout.age_points[left, anchor]
    for item in range(count):
        party = deal.party[item]
        sign = int(deal.to_left[item]) - int(layout.slot[party] == left)
        if sign:
            for anchor in range(anchors):
                deal.age_points[0, anchor] += sign * problem.age_points[party, anchor]
    for anchor in range(anchors):
        both = layout.age_points[left, anchor] + layout.age_points[right, anchor]
        deal.age_points[1, anchor] = both - deal.age_points[0, anchor]


@inlined
def _tally(problem: Problem, offer: int, deal: Deal, count: int, side: int) -> tuple[int, float]:
    """The people and the satisfaction of one side of the deal, at its best anchor."""
    people, points = 0, 0.0
    for item in range(count):
        if deal.to_left[item] == (side == 0):
            people += problem.size[deal.party[item]]
            points += problem.points[max(offer, 0), deal.party[item]]
    if offer < 0:
        return people, 0.0
    ages = deal.age_points[side, 0]
    for anchor in range(deal.age_points.shape[1]):
        ages = max(ages, deal.age_points[side, anchor])
    if len(problem.window):
        anchor = 0
        while deal.age_points[side, anchor] < ages - TIE:
            anchor += 1
        for item in range(count):
            if deal.to_left[item] == (side == 0):
                points -= shortfall(problem, deal.party[item], offer, anchor)
    return people, points + ages - problem.penalty[offer]


@inlined
def _refill(
    problem: Problem,
    layout: Layout,
    to: Side,
    deal: Deal,
    count: int,
    side: int,
    people: int,
    satisfaction: float,
) -> None:
    slot = to.slot
    if layout.offer[slot] >= 0:
        add_heads(problem.table, layout.usage.used, layout.offer[slot], -layout.people[slot])
    if to.offer >= 0:
        add_heads(problem.table, layout.usage.used, to.offer, people)
    layout.offer[slot] = to.offer if people else CLOSED
    layout.people[slot], layout.satisfaction[slot] = people, satisfaction
    best = 0
    for anchor in range(deal.age_points.shape[1]):
        layout.age_points[slot, anchor] = deal.age_points[side, anchor]
        if deal.age_points[side, anchor] > deal.age_points[side, best]:
            best = anchor
    layout.anchor[slot] = best
    layout.first[slot] = NOBODY
    for item in range(count):
        if deal.to_left[item] == (side == 0):
            party = deal.party[item]
            layout.following[party], layout.first[slot] = layout.first[slot], party
            layout.slot[party] = slot
