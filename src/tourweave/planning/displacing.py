"""Letting each waiting party take a free place, or the places of later bookings in one group."""

import numpy as np

from tourweave.runtime.arrays import Ints, ints
from tourweave.solver.problem.capacity_table import PER_HEAD
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Solution, evaluate, may_run
from tourweave.solver.problem.usage import places_left, usage_of
from tourweave.solver.seating.packing import reachable_loads, subset_of


def displace_later(problem: Problem, order: Ints, solution: Solution) -> Solution:
    """Afterwards no waiting party can. Those who may not wait are never displaced."""
    rank = np.where(problem.may_wait, np.argsort(order), -1)
    while len(solution.offer):
        group = _one_round(problem, order, rank, solution)
        if (group == solution.group).all():
            break
        solution = evaluate(problem, group, solution.offer, solution.led)
    return solution


def _one_round(problem: Problem, order: Ints, rank: Ints, solution: Solution) -> Ints:
    table, size, offer = problem.table, problem.size, solution.offer
    group, people = solution.group.copy(), solution.people(problem)
    least, most = problem.min_size[offer], problem.max_size[offer]
    later = np.bincount(
        group[(group >= 0) & (rank >= 0)], size[(group >= 0) & (rank >= 0)], len(offer)
    )
    counts_heads, room = table.has(PER_HEAD), None
    for party in order.tolist():
        if group[party] >= 0:
            later[group[party]] -= size[party] * (rank[party] >= 0)
            continue
        if room is None:
            heads = (
                places_left(table, usage_of(table, offer, people, solution.led)[0])[offer]
                if counts_heads
                else most
            )
            room = np.minimum(most - people, heads)
        hosts = np.flatnonzero(
            (room + later >= size[party]) & (problem.points[offer, party] > BARRED)
        )
        for host in hosts[np.argsort(-room[hosts], kind="stable")].tolist():
            members = np.flatnonzero(group == host)
            freed = range(
                max(0, size[party] - room[host]), people[host] + size[party] - least[host] + 1
            )
            leaving = _leaving(problem, party, members, rank, freed)
            if leaving is not None and may_run(
                problem, offer[host], np.append(np.setdiff1d(members, leaving), party)
            ):
                group[leaving], group[party], room = -1, host, None
                later[host] -= size[leaving].sum()
                people[host] += size[party] - size[leaving].sum()
                break
    return group


def _leaving(problem: Problem, party: int, members: Ints, rank: Ints, freed: range) -> Ints | None:
    """As few of the latest members as free a number of places in this range."""
    later = members[rank[members] > max(rank[party], -1)]
    clashing = np.intersect1d(members, ints(problem.conflicts_of(party)))
    if not np.isin(clashing, later).all():
        return None
    others = np.setdiff1d(later, clashing)
    others = others[np.argsort(-rank[others])]
    sizes, base = problem.size[others].tolist(), int(problem.size[clashing].sum())
    reachable = reachable_loads(sizes)[0] << base
    load = next((load for load in freed if reachable >> load & 1), None)
    return None if load is None else np.append(clashing, others[subset_of(sizes, load - base)])
