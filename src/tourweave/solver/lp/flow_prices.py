"""First prices for the Lagrangian bound, from the flow LP, which knows every capacity."""

from dataclasses import replace

import numpy as np

from tourweave.runtime.arrays import Floats
from tourweave.runtime.clock import Clock
from tourweave.runtime.simplex import LpSolution
from tourweave.solver.bound.relaxation import Relaxation, unpriced
from tourweave.solver.lp.flow import FlowLp, Kinds, flow_among
from tourweave.solver.problem.capacity_table import PER_HEAD, ROUTE_CAP
from tourweave.solver.problem.definition import BARRED, Problem, with_parties

_SAMPLED_COLUMNS = 4_000  # These take about 0.05 s, and more give no better prices.
_FEW_KINDS, _MOST_CELLS = 100, 1_000_000  # Up to here the whole LP takes 1 to 10 s at most.


def sampled_prices(problem: Problem, waiting: int, clock: Clock) -> Relaxation | None:
    """A start for the descent, with no bound yet; None if time ran out.

    Each offer is one bin, and every party is taken to be at its own best anchor.
    """
    size, allowed = problem.size, problem.points > BARRED
    points = problem.points + problem.age_points.max(axis=1)
    # Parties are in a random order, so the first few are a fair sample.
    count = max(1, int(np.searchsorted(np.cumsum(allowed.sum(axis=0)), _SAMPLED_COLUMNS)))
    # One of every size joins them, so that each has a price.
    sample = np.union1d(np.arange(count), np.unique(size, return_index=True)[1])
    offers, weight = np.arange(len(problem.route)), size.sum() / size[sample].sum()
    flow = FlowLp(with_parties(problem, sample), offers, points[:, sample], waiting, weight)
    flow.add_columns(allowed[:, sample])
    if (lp := flow.solve(clock, rounds=0)) is None:
        return None
    by_size = np.argsort(size[sample], kind="stable")
    fees = flow.fees(lp)[:, by_size[np.searchsorted(size[sample][by_size], size)]]
    waiting_gain = np.where(problem.may_wait & (size <= waiting), 0, BARRED)
    waiting_gain -= lp.duals[flow.waiting_list] * size
    party_price = np.maximum((points - fees).max(axis=0), waiting_gain)
    start = _priced_as(problem, flow, lp, waiting, party_price)
    place = fees.sum(axis=1) / size.sum() - _head_prices(problem, start)
    return replace(start, threshold=start.threshold + place[:, None], work=flow.work)


def has_few_kinds(problem: Problem) -> bool:
    """Whether one flow can hold every kind of group and every party."""
    (parties, anchors), offers = problem.age_points.shape, len(problem.route)
    is_few = anchors == 1 or offers * anchors <= _FEW_KINDS
    return bool(is_few and parties * offers * anchors <= _MOST_CELLS)


def exact_prices(problem: Problem, start: Relaxation, clock: Clock) -> Relaxation | None:
    """The duals of the whole LP. Their Lagrangian bound is at most its objective."""
    kinds = Kinds(*np.nonzero(np.ones_like(start.threshold)))
    flow = flow_among(problem, kinds, place_prices(problem, start), start.waiting)
    if (lp := flow.solve(clock)) is None:
        return None
    priced = _priced_as(problem, flow, lp, start.waiting, lp.duals[flow.once])
    return replace(priced, threshold=start.threshold, work=flow.work)


def place_prices(problem: Problem, relaxation: Relaxation) -> Floats:
    """[offer, anchor] what a place costs, in its group and in the rows for heads."""
    return relaxation.threshold + _head_prices(problem, relaxation)[:, None]


def _priced_as(
    problem: Problem, flow: FlowLp, lp: LpSolution, waiting: int, party_price: Floats
) -> Relaxation:
    """With the flow's prices of the capacities. Routes' caps are left to pricing."""
    row_price = np.maximum(lp.duals[flow.capacities.rows], 0) * (problem.table.kind != ROUTE_CAP)
    return replace(unpriced(problem, waiting), multipliers=np.append(party_price, row_price))


def _head_prices(problem: Problem, relaxation: Relaxation) -> Floats:
    """[offer] what the capacities cost for each person."""
    table = problem.table
    row_price = relaxation.multipliers[len(problem.size) :][: len(table.capacity)]
    offer, row = table.uses(np.arange(table.offers))
    per_head = row_price * (table.kind == PER_HEAD)
    return np.bincount(offer, per_head[row], table.offers).astype(float)
