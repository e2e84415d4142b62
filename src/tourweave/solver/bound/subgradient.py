"""Prices that make the bound low, by a smoothed subgradient method.

A party that the routes' best groups want more than once gets dearer, and one
that none wants gets cheaper. Each route spreads its groups over its near-best
kinds by a softmax, which steadies the direction, and the mean of that
spread estimates how many groups of each kind the linear relaxation runs.
"""

import math
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.jit import inlined, kernel
from tourweave.solver.bound.pricing import Pricer, Prices, price
from tourweave.solver.parameters import DEFAULTS, SubgradientParameters
from tourweave.solver.problem.capacity_table import GUIDES, PER_HEAD, ROUTE_CAP, CapacityTable
from tourweave.solver.problem.definition import BARRED, Problem

_SOFTMAX_WINDOW = 5.0  # temperatures below the best kind, beyond which a share is under 1%
_DRIFT_STEPS = 100.0  # the length of the slow average, which is long beside the zigzags
_GROUP_ROW_SCALE = 0.5  # of a group's places, since its price moves all of them at once


class Constraints(NamedTuple):
    """Branching constraints: sign x (the groups in a block of kinds - groups) <= 0."""

    block: Ints  # [constraint, 4] first offer, end offer, first anchor, end anchor
    sign: Ints  # [constraint] 1 for "at most", -1 for "at least"
    groups: Ints  # [constraint]


class Descent(NamedTuple):
    """`multipliers` holds the prices of parties, then of capacities, then of constraints."""

    multipliers: Floats
    velocity: Floats  # the excess, averaged over a few steps
    drift: Floats  # and over very many
    excess: Floats  # demand less supply, for each multiplier
    best: Floats  # the multipliers that proved `bound`
    bound: Floats  # [1]
    prices: Prices  # its party prices are a view of `multipliers`
    row_price: Floats  # [row] also a view
    post_price: Floats  # [post] the sum of its rows' prices
    heads: Floats  # [offer] people, in the latest step
    spread: Floats  # [offer, anchor] groups of each kind, in the latest step
    use: Floats  # [offer, anchor] the sum of the spreads
    pricer: Pricer
    parameters: SubgradientParameters = DEFAULTS.subgradient


def new_descent(problem: Problem, multipliers: Floats, pricer: Pricer) -> Descent:
    multipliers, parties = multipliers.copy(), len(problem.size)
    charge, heads = np.zeros_like(pricer.threshold), np.zeros(len(problem.route))
    return Descent(
        multipliers=multipliers,
        velocity=np.zeros_like(multipliers),
        drift=np.zeros_like(multipliers),
        excess=np.zeros_like(multipliers),
        best=multipliers.copy(),
        bound=np.array([np.inf]),
        prices=Prices(multipliers[:parties], heads.copy(), charge),
        row_price=multipliers[parties:][: len(problem.table.capacity)],
        post_price=np.zeros(len(problem.table.post_offer)),
        heads=heads,
        spread=np.zeros_like(charge),
        use=np.zeros_like(charge),
        pricer=pricer,
    )


def descend(
    problem: Problem,
    waiting: int,
    constraints: Constraints,
    steps: Floats,
    target: float,
    descent: Descent,
) -> int:
    """Take one step of each length (points a head), or until the bound is down to `target`.

    Returns the steps taken. `descent.prices` are those of the last pricing.
    """
    return _descend_or_price(problem, waiting, constraints, steps, target, descent, -1.0)


def price_once(
    problem: Problem, prices: Prices, waiting: int, window: float, pricer: Pricer
) -> float:
    """Call `price` from Python."""
    multipliers = np.zeros(len(problem.size) + len(problem.table.capacity))
    descent = new_descent(problem, multipliers, pricer)._replace(prices=prices)
    constraints = Constraints(ints([]).reshape(-1, 4), ints([]), ints([]))
    _descend_or_price(problem, waiting, constraints, np.zeros(0), 0.0, descent, window)
    return float(descent.bound[0])


@kernel
def _descend_or_price(
    problem: Problem,
    waiting: int,
    constraints: Constraints,
    steps: Floats,
    target: float,
    descent: Descent,
    window: float,
) -> int:
    """This is one kernel and not two, since each would compile `price`, which takes longest."""
    if window < 0:
        return _descend(problem, waiting, constraints, steps, target, descent)
    descent.bound[0] = price(problem, descent.prices, waiting, window, descent.pricer)
    return 0


@inlined
def _descend(
    problem: Problem,
    waiting: int,
    constraints: Constraints,
    steps: Floats,
    target: float,
    descent: Descent,
) -> int:
    multipliers, velocity, drift = descent.multipliers, descent.velocity, descent.drift
    for taken, step in enumerate(steps):
        temperature = descent.parameters.smoothing * step
        for entry in range(len(multipliers)):
            multipliers[entry] += step * (velocity[entry] + descent.parameters.drift * drift[entry])
            if entry >= len(problem.size):
                multipliers[entry] = max(0.0, multipliers[entry])
        bound = _charge_capacities(problem.table, descent) + _charge_constraints(
            constraints, descent
        )
        bound += price(
            problem,
            descent.prices,
            waiting,
            _SOFTMAX_WINDOW * temperature,
            descent.pricer,
        )
        if bound < descent.bound[0]:
            descent.bound[0] = bound
            for entry in range(len(multipliers)):
                descent.best[entry] = multipliers[entry]
        _measure_excess(problem, constraints, temperature, descent)
        for entry in range(len(multipliers)):
            excess = descent.excess[entry]
            if entry >= len(problem.size) and multipliers[entry] == 0:
                excess = max(excess, 0.0)
            velocity[entry] += (excess - velocity[entry]) / descent.parameters.momentum
            drift[entry] += (excess - drift[entry]) / _DRIFT_STEPS
        if bound <= target:
            return taken + 1
    return len(steps)


@inlined
def _charge_capacities(table: CapacityTable, descent: Descent) -> float:
    """Charge each kind for its rows and its cheapest guide; return their term of the bound."""
    prices, offers = descent.prices, len(descent.heads)
    for post in range(len(descent.post_price)):
        descent.post_price[post] = _price_of(table, offers + post, descent, False)
    for offer in range(offers):
        prices.head[offer] = _price_of(table, offer, descent, True)
        charge = _price_of(table, offer, descent, False) + _cheapest_post(table, offer, descent)
        for anchor in range(prices.charge.shape[1]):
            prices.charge[offer, anchor] = charge
    term = 0.0
    for row in range(len(table.capacity)):
        term += table.capacity[row] * descent.row_price[row]
    return term


@inlined
def _price_of(table: CapacityTable, user: int, descent: Descent, per_head: bool) -> float:
    total = 0.0
    for use in range(table.row_start[user], table.row_start[user + 1]):
        if (table.kind[table.row[use]] == PER_HEAD) == per_head:
            total += descent.row_price[table.row[use]]
    return total


@inlined
def _cheapest_post(table: CapacityTable, offer: int, descent: Descent) -> float:
    least = -BARRED if len(descent.post_price) else 0.0
    for post in range(table.first_post[offer], table.first_post[offer + 1]):
        least = min(least, descent.post_price[post])
    return least


@inlined
def _charge_constraints(constraints: Constraints, descent: Descent) -> float:
    """Charge each kind for the constraints that count it, and return their term of the bound."""
    charge = descent.prices.charge
    term = 0.0
    for constraint in range(len(constraints.sign)):
        fee = constraints.sign[constraint] * descent.multipliers[constraint - len(constraints.sign)]
        term += fee * constraints.groups[constraint]
        for offer in range(constraints.block[constraint, 0], constraints.block[constraint, 1]):
            for anchor in range(constraints.block[constraint, 2], constraints.block[constraint, 3]):
                charge[offer, anchor] += fee
    return term


@inlined
def _measure_excess(
    problem: Problem, constraints: Constraints, temperature: float, descent: Descent
) -> None:
    """The subgradient, scaled so that one step length suits every kind of multiplier."""
    excess, found, parties = descent.excess, descent.pricer.found, len(problem.size)
    largest = descent.parameters.largest_excess
    for party in range(parties):
        excess[party] = -1.0
    for member in range(found.start[found.first[-1]], found.start[found.first[-1] + 1]):
        excess[found.members[member]] = 0.0
    for offer in range(descent.spread.shape[0]):
        descent.heads[offer] = 0.0
        for anchor in range(descent.spread.shape[1]):
            descent.spread[offer, anchor] = 0.0
    for route in range(len(found.best_gain)):
        _spread_route(problem, route, temperature, descent)
    for party in range(parties):
        excess[party] = min(excess[party], largest) * math.sqrt(problem.size[party])
    _measure_demand(problem.table, temperature, descent, excess[parties:])
    _scale_demand(problem, descent, excess[parties:])
    for constraint in range(len(constraints.sign)):
        groups = 0.0
        for offer in range(constraints.block[constraint, 0], constraints.block[constraint, 1]):
            for anchor in range(constraints.block[constraint, 2], constraints.block[constraint, 3]):
                groups += descent.spread[offer, anchor]
        over = min(
            constraints.sign[constraint] * (groups - constraints.groups[constraint]),
            largest,
        )
        places = problem.max_size[constraints.block[constraint, 0]]
        excess[constraint - len(constraints.sign)] = max(over, -largest) * places * _GROUP_ROW_SCALE


@inlined
def _measure_demand(
    table: CapacityTable, temperature: float, descent: Descent, demand: Floats
) -> None:
    """The demand on each row. A softmax shares an offer's groups among its cheapest posts."""
    offers = len(descent.heads)
    for row in range(len(table.capacity)):
        demand[row] = 0.0
    for offer in range(offers):
        groups, total, least = 0.0, 0.0, _cheapest_post(table, offer, descent)
        for anchor in range(descent.spread.shape[1]):
            groups += descent.spread[offer, anchor]
        for use in range(table.row_start[offer], table.row_start[offer + 1]):
            row = table.row[use]
            demand[row] += descent.heads[offer] if table.kind[row] == PER_HEAD else groups
        for sharing in (False, True):
            for post in range(table.first_post[offer], table.first_post[offer + 1]):
                first, end = table.row_start[offers + post], table.row_start[offers + post + 1]
                saving = (least - descent.post_price[post]) / temperature
                weight = table.capacity[table.row[first]] * math.exp(saving)
                total += 0.0 if sharing else weight
                for use in range(first, end if sharing else first):
                    demand[table.row[use]] += groups * weight / total


@inlined
def _scale_demand(problem: Problem, descent: Descent, demand: Floats) -> None:
    """Turn each row's demand into its excess. Pricing keeps routes' caps, which have none."""
    table, places, largest = problem.table, 1.0, descent.parameters.largest_excess
    for offer in range(len(problem.route)):
        places += problem.max_size[offer] / len(problem.route)
    wanted, paid = 0.0, 0
    for row in range(len(table.capacity)):
        if table.kind[row] == GUIDES and descent.row_price[row] > 0:
            wanted += demand[row]
            paid += table.capacity[row]
    for row in range(len(table.capacity)):
        own = min((demand[row] - table.capacity[row]) / max(table.capacity[row], 1), largest)
        if table.kind[row] == GUIDES:
            shared = min(wanted / paid - 1, largest) if descent.row_price[row] > 0 else 0.0
            demand[row] = places * (own + shared)
        elif table.kind[row] == PER_HEAD:
            demand[row] = own
        else:
            demand[row] = 0.0 if table.kind[row] == ROUTE_CAP else places * _GROUP_ROW_SCALE * own


@inlined
def _spread_route(problem: Problem, route: int, temperature: float, descent: Descent) -> None:
    """Share the route's groups among its kinds, and the choice of not running them."""
    found = descent.pricer.found
    best = 0.0
    for group in range(found.first[route], found.first[route + 1]):
        best = max(best, found.gain[group])
    total = math.exp(-best / temperature)
    for group in range(found.first[route], found.first[route + 1]):
        total += math.exp((found.gain[group] - best) / temperature)
    for group in range(found.first[route], found.first[route + 1]):
        share = math.exp((found.gain[group] - best) / temperature) / total
        copies = share * problem.table.capacity[route]
        descent.spread[found.offer[group], found.anchor[group]] = copies
        descent.use[found.offer[group], found.anchor[group]] += copies
        for member in range(found.start[group], found.start[group + 1]):
            descent.excess[found.members[member]] += copies
            descent.heads[found.offer[group]] += copies * problem.size[found.members[member]]
