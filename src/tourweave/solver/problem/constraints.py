"""The blocks of rows that the LPs and MIPs have in common."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.runtime.mip import LinearModel
from tourweave.solver.problem.capacity_table import PER_HEAD
from tourweave.solver.problem.definition import Problem

_MOST_CUTS = 12  # sizes of party that get packing cuts. Real days have about five sizes.


class Terms(NamedTuple):
    """Variables, each unit of which puts `amount` groups or people on `offer`."""

    variable: Ints
    offer: Ints
    amount: Ints


class CapacityRows(NamedTuple):
    rows: Ints  # [row of the table]
    led: Ints  # [post] variables for the numbers of groups


def add_cover_rows(
    model: LinearModel, problem: Problem, waiting: int, weight: float = 1.0
) -> tuple[Ints, Ints]:
    """Each party is seated once or waits, and at most `waiting` people wait.

    Returns each party's row, and the waiting list's. In a sample, a party stands for `weight`.
    """
    may_wait = np.flatnonzero(problem.may_wait & (problem.size <= waiting))
    waits = model.columns(np.zeros(len(may_wait)), most=np.inf)
    once, limit = model.rows(np.full(len(problem.size), weight), weight), model.rows(most=waiting)
    model.put(once[may_wait], waits)
    model.put(limit, waits, problem.size[may_wait])
    return once, limit


def add_capacity_rows(
    model: LinearModel, problem: Problem, groups: Terms, heads: Terms
) -> CapacityRows:
    table = problem.table
    rows = model.rows(most=table.capacity)
    for terms, is_per_head in ((groups, False), (heads, True)):
        position, row = table.uses(terms.offer)
        kept = (table.kind[row] == PER_HEAD) == is_per_head
        model.put(rows[row[kept]], terms.variable[position[kept]], terms.amount[position[kept]])
    # A matching's LP has whole vertices, so its variables need not be integer.
    posts = len(table.post_offer)
    led = model.columns(np.zeros(posts), most=table.capacity.max(), whole=not table.is_matching)
    if posts:
        post, row = table.uses(table.offers + np.arange(posts))
        model.put(rows[row], led[post])
        staffed = model.rows(most=np.zeros(table.offers))
        model.put(staffed[groups.offer], groups.variable, groups.amount)
        model.put(staffed[table.post_offer], led, -1)
    return CapacityRows(rows, led)


class Bins(NamedTuple):
    """A *bin* pools the places of groups on one offer. An *entry* counts like parties in it."""

    offer: Ints  # [bin]
    groups: Ints  # [bin] variables
    entries: Ints  # [entry] variables
    in_bin: Ints  # [entry]
    size: Ints  # [entry] people in each of its parties
    load: Floats | None = None  # [entry, load]. Without it, the limits on loads are relaxed.


def add_bin_rows(model: LinearModel, problem: Problem, bins: Bins) -> CapacityRows:
    """Each bin's parties fit its groups, and all bins fit the capacities."""
    for weight, most in _packing_cuts(problem, bins):
        rows = model.rows(most=np.zeros(len(bins.offer)))
        model.put(rows[bins.in_bin], bins.entries, weight)
        model.put(rows, bins.groups, -most)
    groups = Terms(bins.groups, bins.offer, np.ones_like(bins.offer))
    heads = Terms(bins.entries, bins.offer[bins.in_bin], bins.size)
    return add_capacity_rows(model, problem, groups, heads)


def _packing_cuts(problem: Problem, bins: Bins) -> Iterator[tuple[Ints | Floats, Ints | Floats]]:
    """Pairs of a weight for each entry and the most weight that one group of each bin holds.

    After the limits themselves come the dual feasible functions of bin packing.
    """
    size, most = bins.size, problem.max_size[bins.offer]
    yield size, most
    yield -size, -problem.min_size[bins.offer]
    if bins.load is not None:
        yield from zip(bins.load.T, problem.max_load[bins.offer].T, strict=True)
        yield from zip(-bins.load.T, -problem.min_load[bins.offer].T, strict=True)
    for unit in np.unique(size[size > 1])[:_MOST_CUTS]:
        yield size // unit, most // unit
        # A party that leaves no room for `unit` people shares its group with smaller ones only.
        crowding = (size > most[bins.in_bin] - unit) & (2 * unit <= most[bins.in_bin])
        if crowding.any():
            yield np.where(crowding, most[bins.in_bin], size * (size >= unit)), most
