"""Annealing a whole grouping, or one region of it."""

from typing import NamedTuple

import numpy as np

from tourweave.arrays import Floats, Ints, ints
from tourweave.chance import stream
from tourweave.clock import Clock
from tourweave.forming.annealing import anneal, new_search
from tourweave.forming.grouping import Grouping
from tourweave.forming.layout import grouping_in
from tourweave.forming.problem import BARRED, Problem

_COLDEST = 0.8
_MOVES_AT_A_TEMPERATURE = 200
_AFFINITY_SCALE = 5.0  # points a head
_WAVES = 3


class Heat(NamedTuple):
    """An annealing schedule."""

    hottest: float
    moves: int


def move_work(problem: Problem) -> float:
    """The nominal seconds of one exchange."""
    parties_in_group = min(problem.max_size.mean() / problem.size.mean(), len(problem.size))
    return float(2.5e-7 + 8e-8 * parties_in_group)


def improve(
    problem: Problem,
    start: Grouping,
    threshold: Floats,
    heat: Heat,
    generator: np.random.Generator,
    clock: Clock,
) -> Grouping:
    """The best grouping met while annealing; never worse than `start`."""
    search = new_search(problem, start, threshold, stream(generator))
    steps = max(1, heat.moves // _MOVES_AT_A_TEMPERATURE)
    schedule = np.geomspace(heat.hottest, _COLDEST, steps)
    schedule[-(steps // 20 + 1) :] = _COLDEST / 20
    for chunk in clock.chunks(steps, heat.moves * move_work(problem)):
        anneal(problem, search, schedule[chunk], _MOVES_AT_A_TEMPERATURE)
    return grouping_in(problem, search.best_slot, search.best_offer)


class Region(NamedTuple):
    """Some groups and waiting parties of a grouping, as a problem of their own."""

    parties: Ints
    problem: Problem
    start: Grouping


def related_groups(
    problem: Problem,
    grouping: Grouping,
    threshold: Floats,
    count: int,
    free: Ints,
    generator: np.random.Generator,
) -> Ints:
    """A random one of the `free` groups, and others of them that its members would like."""
    if len(free) <= count:
        return free
    chosen = generator.choice(len(free), 1)
    offer, anchor = grouping.offer[free], grouping.anchor[free]
    for wave in range(1, _WAVES + 1):
        members = np.flatnonzero(np.isin(grouping.group, free[chosen]))
        members = generator.permutation(members)[:64]
        points = problem.points[:, members][offer].T + problem.age_points[members][:, anchor]
        gain = points / problem.size[members, None] - threshold[offer, anchor]
        liking = np.exp((gain - gain.max(axis=1, keepdims=True)) / _AFFINITY_SCALE).sum(axis=0)
        rating = np.log(liking + 1e-9) + generator.gumbel(size=len(free))
        rating[chosen] = -BARRED
        chosen = np.argsort(-rating, kind="stable")[: 1 + (count - 1) * wave // _WAVES]
    return np.sort(free[chosen])


def cut_region(problem: Problem, grouping: Grouping, groups: Ints, waiting: Ints) -> Region:
    """The region has the routes' groups and seats that the rest of the grouping leaves."""
    position = np.full(len(grouping.offer) + 1, -1)
    position[groups] = np.arange(len(groups))
    inside = position[grouping.group] >= 0
    groups_left, seats_left = spare(problem, grouping)
    routes = len(problem.seats)
    groups_left += np.bincount(problem.route[grouping.offer[groups]], minlength=routes)
    seats_left += _people_on(problem, grouping, np.flatnonzero(inside))
    inside[waiting] = True
    parties = np.flatnonzero(inside)

    party = np.repeat(np.arange(len(inside)), np.diff(problem.apart_start))
    kept = inside[party] & inside[problem.apart]
    renumbered = np.cumsum(inside) - 1
    part = problem._replace(
        size=problem.size[parties],
        points=np.ascontiguousarray(problem.points[:, parties]),
        age_points=problem.age_points[parties],
        apart_start=ints(np.searchsorted(renumbered[party[kept]], np.arange(len(parties) + 1))),
        apart=renumbered[problem.apart[kept]],
        max_groups=groups_left,
        seats=seats_left,
    )
    satisfaction = grouping.satisfaction[groups]
    start = Grouping(
        group=position[grouping.group[parties]],
        offer=grouping.offer[groups],
        anchor=grouping.anchor[groups],
        satisfaction=satisfaction,
        waiting=int(problem.size[waiting].sum()),
        score=float(satisfaction.sum()),
    )
    return Region(parties, part, start)


def graft(problem: Problem, grouping: Grouping, parties: Ints, part: Grouping) -> Grouping | None:
    """`grouping` with these parties regrouped as in `part`; None if that no longer fits."""
    before = grouping.group[parties]
    kept = np.ones(len(grouping.offer) + 1, dtype=bool)
    kept[before] = False
    kept[-1] = False
    group = np.where(kept, np.cumsum(kept) - 1, -1)[grouping.group]
    if (group < 0).sum() != (grouping.group < 0).sum() + (before >= 0).sum():
        return None
    kept = kept[:-1]
    group[parties] = np.where(part.group >= 0, part.group + kept.sum(), -1)
    satisfaction = np.concatenate([grouping.satisfaction[kept], part.satisfaction])
    grafted = Grouping(
        group=group,
        offer=np.concatenate([grouping.offer[kept], part.offer]),
        anchor=np.concatenate([grouping.anchor[kept], part.anchor]),
        satisfaction=satisfaction,
        waiting=int(problem.size[group < 0].sum()),
        score=float(satisfaction.sum()),
    )
    return grafted if min(left.min() for left in spare(problem, grafted)) >= 0 else None


def spare(problem: Problem, grouping: Grouping) -> tuple[Ints, Ints]:
    """The groups and the seats that each route has left."""
    groups = np.bincount(problem.route[grouping.offer], minlength=len(problem.seats))
    people = _people_on(problem, grouping, np.flatnonzero(grouping.group >= 0))
    return problem.max_groups - groups, problem.seats - people


def _people_on(problem: Problem, grouping: Grouping, parties: Ints) -> Ints:
    route = problem.route[grouping.offer[grouping.group[parties]]]
    return ints(np.bincount(route, problem.size[parties], len(problem.seats)))
