"""Dual values for tourists and routes, and the reduced cost of each group.

A group's reduced cost is the duals of its tourists and its route, less its value. No partition is
worth more than the dual bound less the reduced costs of its groups. That holds for any duals, so
the proofs do not depend on the LP solver's tolerances.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.jit import kernel
from tourweave.runtime.mip import new_highs, run
from tourweave.selection.candidates import Candidates
from tourweave.selection.pool import members_of, profits

_TOLERANCE = 1e-7
_PRIMAL_SIMPLEX = 4
_ENTERING_FOR_A_TOURIST = 3
# With at least 200 tourists and at most 30 groups for each, one full solve is faster than sifting.
_MANY_TOURISTS, _ALL_AT_ONCE = 200, 30


class Duals(NamedTuple):
    bound: float
    of_tourist: Floats  # [tourist]
    reduced_cost: Floats  # [group] at least 0
    floor: float  # Every partition is worth more than this.
    integral: Ints  # the groups at 1 in the LP solution
    scale: float  # The values were divided by this for the LP solver.


def shares_of(candidates: Candidates) -> tuple[Floats, Floats]:
    """For each tourist, the least and the most that a group of theirs is worth per member."""
    least, most = (np.full(len(candidates.tourists), far) for far in (1e300, -1e300))
    _find_shares(candidates.start, candidates.members, profits(candidates), least, most)
    return least, most


def heuristic_duals(candidates: Candidates) -> Duals:
    """Feasible duals without an LP: each tourist's is their groups' highest value per member."""
    _, most = shares_of(candidates)
    return _with_bound(candidates, most, np.zeros(len(candidates.routes)), ints([]))


def lp_duals(candidates: Candidates, clock: Clock) -> Duals:
    """Solve the LP by sifting: start with a few groups, and add those of negative reduced cost."""
    tourists, value = len(candidates.tourists), profits(candidates)
    least, most = shares_of(candidates)
    scale = _scale_of(candidates, most)
    highs = _empty_lp(candidates, (least - (most - least).sum()) / scale - 1)
    no_duals = np.zeros(len(candidates.routes))
    per_member = _reduced_costs(candidates, most, no_duals) / np.diff(candidates.start)
    batch = max(60, _ENTERING_FOR_A_TOURIST * tourists)
    is_narrow = tourists >= _MANY_TOURISTS and len(value) <= _ALL_AT_ONCE * tourists
    entering = np.arange(len(value)) if is_narrow else _first_groups(candidates, per_member)
    taken = ints([])
    while not clock.expired:
        _add_groups(highs, candidates, entering, value / scale)
        taken = np.concatenate((taken, entering))
        highs.setOptionValue("time_limit", highs.getRunTime() + clock.remaining)
        run(highs)
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            break
        highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
        solution = highs.getSolution()
        duals = -scale * np.array(solution.row_dual)
        dual, route_dual = duals[:tourists], np.maximum(0, duals[tourists:])
        reduced_cost = _reduced_costs(candidates, dual, route_dual)
        reduced_cost[taken] = 0
        entering = np.flatnonzero(reduced_cost < -_TOLERANCE * scale)
        if len(entering) > batch:
            entering = entering[np.argpartition(reduced_cost[entering], batch)[:batch]]
        if not len(entering):
            integral = taken[np.array(solution.col_value)[tourists:] > 1 - 1e-6]
            return _with_bound(candidates, dual, route_dual, integral)
    return heuristic_duals(candidates)


def _empty_lp(candidates: Candidates, unserved: Floats) -> Any:
    """The rows, with an artificial column for each tourist that keeps the LP feasible."""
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


def _first_groups(candidates: Candidates, reduced_cost: Floats) -> Ints:
    """A few of the best groups of each tourist."""
    chosen = np.zeros(len(reduced_cost), dtype=np.int64)
    wanted = np.full(len(candidates.tourists), _ENTERING_FOR_A_TOURIST + 2)
    _cover(candidates.start, candidates.members, np.argsort(reduced_cost), wanted, chosen)
    return np.flatnonzero(chosen)


def _scale_of(candidates: Candidates, best_shares: Floats) -> float:
    """A hundredth of a good group's value. Groups forbidden by a huge cost must not set it."""
    typical = np.abs(best_shares).mean() * len(candidates.members) / len(candidates.value)
    return float(typical) / 100 or least_value(candidates)


def least_value(candidates: Candidates) -> float:
    """The smallest absolute value that is not zero."""
    sizes = np.abs(candidates.value[candidates.value != 0])
    return float(sizes.min()) if len(sizes) else 1.0


def _with_bound(candidates: Candidates, dual: Floats, route_dual: Floats, integral: Ints) -> Duals:
    """The Lagrangian bound at these duals, with a margin for rounding errors."""
    reduced_cost = _reduced_costs(candidates, dual, route_dual)
    negative = np.sort(reduced_cost[reduced_cost < 0])[: len(dual)]
    bound = dual.sum() + route_dual @ np.minimum(candidates.max_groups, len(dual)) - negative.sum()
    rounding = 1e-14 * (np.abs(dual).sum() + abs(bound))
    least, most = shares_of(candidates)
    scale = _scale_of(candidates, most)
    floor = float(least.sum() - 1e-6 * np.abs(least).sum() - scale)
    return Duals(float(bound + rounding), dual, np.maximum(reduced_cost, 0), floor, integral, scale)


def _reduced_costs(candidates: Candidates, dual: Floats, route_dual: Floats) -> Floats:
    reduced_cost: Floats = route_dual[candidates.route] - profits(candidates)
    _add_duals(candidates.start, candidates.members, dual, reduced_cost)
    return reduced_cost


@kernel
def _add_duals(start: Ints, members: Ints, dual: Floats, reduced_cost: Floats) -> None:
    for group in range(len(reduced_cost)):
        paid = 0.0
        for entry in range(start[group], start[group + 1]):
            paid += dual[members[entry]]
        reduced_cost[group] += paid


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
