"""The day as a flow of parties to offers, with a count of the groups on each.

Every party is taken to be at its best anchor, and an offer's groups pool their places. Unlike
Sinkhorn's scaling, the flow knows every row of the table, and how parties pack.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import Programme
from tourweave.solver import tuning
from tourweave.solver.bound.relaxation import Relaxation, unpriced
from tourweave.solver.problem.capacity_table import PER_HEAD, ROUTE_CAP, Counted, hold_to
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.seating.bins import packing_rules


class Classes(NamedTuple):
    """Parties that the flow does not tell apart."""

    sample: Ints  # [class] one of its parties
    parties: Floats  # [class] how many


def best_points(problem: Problem, parties: Ints) -> Floats:
    """[offer, party] at each one's own best anchor."""
    points: Floats = problem.points[:, parties] + problem.age_points[parties].max(axis=1)
    return points


class Flow:
    """An *entry* is the number of parties of one class on one offer. `used` is [offer, class]."""

    def __init__(
        self, problem: Problem, classes: Classes, used: Flags, waiting: int, *, whole: bool
    ) -> None:
        self._problem, self.offer, self.kin = problem, *np.nonzero(used)
        size, offers = problem.size[classes.sample][self.kin], np.arange(len(problem.route))
        model = self.model = Programme()
        value = best_points(problem, classes.sample)[used]
        self.entries = model.columns(value, most=classes.parties[self.kin] + 1, whole=whole)
        self.groups = model.columns(-problem.penalty[problem.route], most=problem.offer_cap + 1)
        needed = classes.parties * (whole & ~problem.may_wait[classes.sample])
        model.put(model.rows(needed, classes.parties)[self.kin], self.entries)
        self.seated = model.rows(least=problem.size.sum() - waiting)
        model.put(self.seated, self.entries, size)

        self._sizes, self._rules = np.unique(problem.size), list[tuple[Ints, Ints]]()
        pairs = np.repeat(offers, len(self._sizes)), np.tile(self._sizes, len(offers))
        for weights, most in packing_rules(problem, problem.route, *pairs):
            weight, rows = weights.reshape(len(offers), -1), model.rows(most=np.zeros(len(offers)))
            model.put(rows[self.offer], self.entries, weight[self.offer, self._column_of(size)])
            model.put(rows, self.groups, -most)
            self._rules.append((rows, weight))
        groups = Counted(self.groups, offers, np.ones_like(offers))
        self.held = hold_to(problem.table, model, groups, Counted(self.entries, self.offer, size))

    def keep_apart(self, clique: Ints) -> None:
        """An offer takes no more of a clique than it runs groups. `clique` is [class]."""
        entry, offers = np.flatnonzero(clique[self.kin] >= 0), len(self.groups)
        pair = clique[self.kin[entry]] * offers + self.offer[entry]
        pairs, row = np.unique(pair, return_inverse=True)
        rows = self.model.rows(most=np.zeros(len(pairs)))
        self.model.put(rows[row], self.entries[entry])
        self.model.put(rows, self.groups[pairs % offers], -1)

    def packing_fees(self, price: Floats) -> Floats:
        """[offer, party] what the room that it takes costs, at these prices of the rows."""
        fees: Floats = np.sum([price[rows, None] * weight for rows, weight in self._rules], axis=0)
        return fees[:, self._column_of(self._problem.size)]

    def _column_of(self, size: Ints) -> Ints:
        return ints(np.searchsorted(self._sizes, size))


def flow_prices(problem: Problem, waiting: int, entries: int, clock: Clock) -> Relaxation | None:
    """A start for the descent, with no bound yet; None if time ran out."""
    table, size, offers = problem.table, problem.size, np.arange(len(problem.route))
    allowed = problem.points > BARRED
    # Parties are in an order drawn by lot, so the first few are a fair sample.
    sample = np.arange(max(1, int(np.searchsorted(np.cumsum(allowed.sum(axis=0)), entries))))
    classes = Classes(sample, np.full(len(sample), size.sum() / size[sample].sum()))
    flow = Flow(problem, classes, allowed[:, sample], waiting, whole=False)
    flow.model.put(flow.seated, flow.model.columns(-tuning.DEAREST_PLACE, most=np.inf))
    if (price := flow.model.prices(clock)) is None:
        return None
    row_price = np.where(table.kind == ROUTE_CAP, 0, np.maximum(price[flow.held.rows], 0))
    user, row = table.uses(offers)
    head = np.bincount(user, (row_price * (table.kind == PER_HEAD))[row], len(offers))
    fees = flow.packing_fees(price)
    gain = (best_points(problem, np.arange(len(size))) - head[:, None] * size - fees).max(axis=0)
    may_wait = problem.may_wait & (waiting > 0)
    gain = np.where(may_wait, np.maximum(gain, price[flow.seated] * size), gain)
    start = unpriced(problem, waiting)
    threshold = start.threshold + fees.sum(axis=1, keepdims=True) / size.sum()
    return replace(start, multipliers=np.append(gain, row_price), threshold=threshold)
