"""Large neighbourhood search: a few related groups, cut out to be improved on their own."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.solver import tuning
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.lp.flow import Kinds
from tourweave.solver.problem.capacity_table import with_posts
from tourweave.solver.problem.definition import BARRED, Problem, with_parties
from tourweave.solver.problem.solution import Solution
from tourweave.solver.problem.usage import close_all, places_left, usage_of


class Subproblem(NamedTuple):
    """Some groups and waiting parties of a solution, as a problem of their own."""

    parties: Ints
    problem: Problem
    start: Solution
    posts: Ints  # those that it has of the whole problem's
    released: Ints  # [post of the whole] what its groups held


def related_groups(
    problem: Problem,
    solution: Solution,
    threshold: Floats,
    count: int,
    free: Ints,
    generator: np.random.Generator,
) -> Ints:
    """A random one of the `free` groups, and others of them that its members would like."""
    if len(free) <= count:
        return free
    chosen = generator.choice(len(free), 1)
    offer, anchor = solution.offer[free], solution.anchor[free]
    for wave in range(1, tuning.WAVES + 1):
        members = np.flatnonzero(np.isin(solution.group, free[chosen]))
        members = generator.permutation(members)[: tuning.WAVE_MEMBERS]
        points = problem.points[:, members][offer].T + problem.age_points[members][:, anchor]
        gain = points / problem.size[members, None] - threshold[offer, anchor]
        liking = np.exp((gain - gain.max(axis=1, keepdims=True)) / tuning.AFFINITY_SCALE).sum(
            axis=0
        )
        rating = np.log(liking + 1e-9) + generator.gumbel(size=len(free))
        rating[chosen] = -BARRED
        chosen = np.argsort(-rating, kind="stable")[: 1 + (count - 1) * wave // tuning.WAVES]
    return np.sort(free[chosen])


def groups_with_room(problem: Problem, solution: Solution) -> Ints:
    people, table = solution.people(problem), problem.table
    left = places_left(table, solution.usage(problem))[solution.offer]
    return np.flatnonzero((people < problem.max_size[solution.offer]) & (left > 0))


def likely_kinds(
    region: Subproblem, relaxation: Relaxation, place: Floats, generator: np.random.Generator
) -> Kinds:
    """The region's own kinds, and a draw of those of the relaxation that its parties would like."""
    problem, start = region.problem, region.start
    kinds = Kinds(*np.nonzero(relaxation.use > tuning.IN_USE))
    points = problem.points[kinds.offer] + problem.age_points[:, kinds.anchor].T
    gain = points / problem.size - place[kinds][:, None]
    liking = np.exp((gain - gain.max(axis=0, initial=BARRED)) / tuning.AFFINITY_SCALE)
    weight = relaxation.use[kinds] * (liking @ problem.size) * (problem.offer_cap > 0)[kinds.offer]
    wanted = np.zeros_like(place)
    wanted[kinds] = weight * len(start.offer) / max(weight.sum(), 1e-9)
    # Systematic sampling spreads the draw over the offers and anchors.
    marks = np.cumsum(wanted * generator.uniform(*tuning.DIVE_POOL)) + generator.random()
    drawn = np.diff(np.floor(marks), prepend=0).reshape(place.shape) > 0
    drawn[start.offer, start.anchor] = True
    return Kinds(*np.nonzero(drawn))


def cut_subproblem(problem: Problem, solution: Solution, groups: Ints, waiting: Ints) -> Subproblem:
    """The region has the capacities that the rest of the solution leaves."""
    position = np.full(len(solution.offer) + 1, -1)
    position[groups] = np.arange(len(groups))
    inside = position[solution.group] >= 0
    inside[waiting] = True
    parties = np.flatnonzero(inside)
    table, people = problem.table, solution.people(problem)
    usage = solution.usage(problem)
    released, posts = usage.led.copy(), np.arange(len(table.post_offer))
    close_all(table, usage, solution.offer[groups], people[groups])
    released -= usage.led
    table = table._replace(capacity=table.capacity - usage.used)
    if not table.is_matching:  # Most posts are full, and would only slow the search for a guide.
        post, row = table.uses(table.offers + posts)
        posts = np.setdiff1d(posts, post[table.capacity[row] == 0])
        table = with_posts(table, posts)
    part = with_parties(problem, parties)._replace(table=table)
    satisfaction = solution.satisfaction[groups]
    start = Solution(
        group=position[solution.group[parties]],
        offer=solution.offer[groups],
        anchor=solution.anchor[groups],
        satisfaction=satisfaction,
        waiting=int(problem.size[waiting].sum()),
        score=float(satisfaction.sum()),
        led=released[posts],
    )
    return Subproblem(parties, part, start, posts, released)


def merge(
    problem: Problem, solution: Solution, region: Subproblem, part: Solution
) -> Solution | None:
    """`solution` with the region regrouped as in `part`; None if that no longer fits."""
    parties = region.parties
    before = solution.group[parties]
    kept = np.ones(len(solution.offer) + 1, dtype=bool)
    kept[before] = False
    kept[-1] = False
    group = np.where(kept, np.cumsum(kept) - 1, -1)[solution.group]
    if (group < 0).sum() != (solution.group < 0).sum() + (before >= 0).sum():
        return None
    kept = kept[:-1]
    group[parties] = np.where(part.group >= 0, part.group + kept.sum(), -1)
    satisfaction = np.concatenate([solution.satisfaction[kept], part.satisfaction])
    led = np.maximum(solution.usage(problem).led - region.released, 0)
    led[region.posts] += part.led
    merged = Solution(
        group=group,
        offer=np.concatenate([solution.offer[kept], part.offer]),
        anchor=np.concatenate([solution.anchor[kept], part.anchor]),
        satisfaction=satisfaction,
        waiting=int(problem.size[group < 0].sum()),
        score=float(satisfaction.sum()),
        led=led,
    )
    usage, fits = usage_of(problem.table, merged.offer, merged.people(problem), led)
    return merged._replace(led=usage.led) if fits.all() else None
