"""Prices on tourists and routes, and the loss of each group under them.

A group's *loss* is the price of its tourists and of its route, less its value. No
partition is worth more than the *ceiling* less the losses of its groups. That holds
for any prices, so the proofs do not rest on the LP solver's tolerances.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.jit import kernel
from tourweave.runtime.mip import new_highs, run
from tourweave.selection.candidates import Candidates
from tourweave.selection.pool import gains, members_of

_TOLERANCE = 1e-7
_PRIMAL_SIMPLEX = 4
_ENTERING_FOR_A_TOURIST = 3
# With so many tourists and no more groups for each, one whole solve beats the rounds of sifting.
_MANY_TOURISTS, _ALL_AT_ONCE = 200, 30


class Duals(NamedTuple):
    ceiling: float
    price: Floats  # [tourist]
    loss: Floats  # [group] at least 0
    floor: float  # every partition is worth more
    whole: Ints  # the groups that the LP takes whole
    unit: float  # of value, in which the LP was solved


def shares_of(candidates: Candidates) -> tuple[Floats, Floats]:
    """For each tourist, the least and the most that a group of theirs is worth per member."""
    least, most = (np.full(len(candidates.tourists), far) for far in (1e300, -1e300))
    _find_shares(candidates.start, candidates.members, gains(candidates), least, most)
    return least, most


def plain_prices(candidates: Candidates) -> Duals:
    """Each tourist priced at their best share, which needs no LP."""
    _, most = shares_of(candidates)
    return _proved(candidates, most, np.zeros(len(candidates.routes)), ints([]))


def lp_prices(candidates: Candidates, clock: Clock) -> Duals:
    """The duals of the LP, solved by sifting: a few groups at first, then those that would gain."""
    tourists, value = len(candidates.tourists), gains(candidates)
    least, most = shares_of(candidates)
    unit = _unit_of(candidates, most)
    highs = _empty_lp(candidates, (least - (most - least).sum()) / unit - 1)
    loss = _losses(candidates, most, np.zeros(len(candidates.routes))) / np.diff(candidates.start)
    batch = max(60, _ENTERING_FOR_A_TOURIST * tourists)
    is_narrow = tourists >= _MANY_TOURISTS and len(loss) <= _ALL_AT_ONCE * tourists
    entering = np.arange(len(loss)) if is_narrow else _first_groups(candidates, loss)
    taken = ints([])
    while not clock.expired:
        _add_groups(highs, candidates, entering, value / unit)
        taken = np.concatenate((taken, entering))
        highs.setOptionValue("time_limit", highs.getRunTime() + clock.remaining)
        run(highs)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        solution = highs.getSolution()
        duals = -unit * np.array(solution.row_dual)
        price, fee = duals[:tourists], np.maximum(0, duals[tourists:])
        loss = _losses(candidates, price, fee)
        loss[taken] = 0
        entering = np.flatnonzero(loss < -_TOLERANCE * unit)
        if len(entering) > batch:
            entering = entering[np.argpartition(loss[entering], batch)[:batch]]
        if not len(entering):
            whole = taken[np.array(solution.col_value)[tourists:] > 1 - 1e-6]
            return _proved(candidates, price, fee, whole)
    return plain_prices(candidates)


def _empty_lp(candidates: Candidates, unserved: Floats) -> Any:
    """A tourist may go unserved at this low value, so that the LP is always feasible."""
    highs, tourists = new_highs(), len(unserved)
    highs.setOptionValue("presolve", "off")
    lower = np.concatenate((np.ones(tourists), np.full(len(candidates.routes), -np.inf)))
    upper = np.concatenate((np.ones(tourists), candidates.max_groups))
    none, rows = np.zeros(0, dtype=np.int32), np.arange(tourists, dtype=np.int32)
    highs.addRows(len(lower), lower, upper, 0, none, none, np.zeros(0))
    limits = np.zeros(tourists), np.full(tourists, np.inf)
    highs.addCols(tourists, -unserved, *limits, tourists, rows, rows, np.ones(tourists))
    return highs


def _add_groups(highs: Any, candidates: Candidates, groups: Ints, value: Floats) -> None:
    start, rows = members_of(candidates, groups)
    rows = np.insert(rows, start[1:], len(candidates.tourists) + candidates.route[groups])
    first = (start[:-1] + np.arange(len(groups))).astype(np.int32)
    limits = np.zeros(len(groups)), np.full(len(groups), np.inf)
    entries = len(rows), first, rows.astype(np.int32), np.ones(len(rows))
    highs.addCols(len(groups), -value[groups], *limits, *entries)


def _first_groups(candidates: Candidates, loss: Floats) -> Ints:
    """A few of the best groups of each tourist."""
    chosen = np.zeros(len(loss), dtype=np.int64)
    wanted = np.full(len(candidates.tourists), _ENTERING_FOR_A_TOURIST + 2)
    _cover(candidates.start, candidates.members, np.argsort(loss), wanted, chosen)
    return np.flatnonzero(chosen)


def _unit_of(candidates: Candidates, best_shares: Floats) -> float:
    """A hundredth of a good group's value. Groups forbidden by a huge cost must not set it."""
    typical = np.abs(best_shares).mean() * len(candidates.members) / len(candidates.value)
    return float(typical) / 100 or least_value(candidates)


def least_value(candidates: Candidates) -> float:
    """The smallest size of any value but 0."""
    sizes = np.abs(candidates.value[candidates.value != 0])
    return float(sizes.min()) if len(sizes) else 1.0


def _proved(candidates: Candidates, price: Floats, fee: Floats, whole: Ints) -> Duals:
    loss = _losses(candidates, price, fee)
    gainful = np.sort(loss[loss < 0])[: len(price)]
    ceiling = price.sum() + fee @ np.minimum(candidates.max_groups, len(price)) - gainful.sum()
    rounding = 1e-14 * (np.abs(price).sum() + abs(ceiling))
    least, most = shares_of(candidates)
    unit = _unit_of(candidates, most)
    floor = float(least.sum() - 1e-6 * np.abs(least).sum() - unit)
    return Duals(float(ceiling + rounding), price, np.maximum(loss, 0), floor, whole, unit)


def _losses(candidates: Candidates, price: Floats, fee: Floats) -> Floats:
    loss: Floats = fee[candidates.route] - gains(candidates)
    _add_prices(candidates.start, candidates.members, price, loss)
    return loss


@kernel
def _add_prices(start: Ints, members: Ints, price: Floats, loss: Floats) -> None:
    for group in range(len(loss)):
        paid = 0.0
        for entry in range(start[group], start[group + 1]):
            paid += price[members[entry]]
        loss[group] += paid


@kernel
def _find_shares(start: Ints, members: Ints, value: Floats, least: Floats, most: Floats) -> None:
    for group in range(len(value)):
        share = value[group] / (start[group + 1] - start[group])
        for entry in range(start[group], start[group + 1]):
            least[members[entry]] = min(least[members[entry]], share)
            most[members[entry]] = max(most[members[entry]], share)


@kernel
def _cover(start: Ints, members: Ints, order: Ints, wanted: Ints, chosen: Ints) -> None:
    for group in order:
        for entry in range(start[group], start[group + 1]):
            chosen[group] |= wanted[members[entry]] > 0
        for entry in range(start[group], start[group + 1]):
            wanted[members[entry]] -= chosen[group]
