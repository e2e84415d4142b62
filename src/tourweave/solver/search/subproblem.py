"""The subproblems of large neighbourhood search: some groups, cut out to be improved alone."""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Floats, Ints
from tourweave.solver.lp.flow import Kinds
from tourweave.solver.problem.capacity_table import with_posts
from tourweave.solver.problem.definition import BARRED, Problem, with_parties
from tourweave.solver.problem.solution import Solution
from tourweave.solver.problem.usage import close_all, usage_of

_ACCEPTABLE_LOSS = 5.0  # points a head, which annealing still accepts
_MEMBERS_ASKED = 64  # More would cost time, and hardly change the draw.


class Subproblem(NamedTuple):
    """Some groups and waiting parties of a solution, as a problem of their own."""

    parties: Ints
    problem: Problem
    start: Solution
    posts: Ints  # [post] its position in the whole problem
    released: Ints  # [post of the whole] what its groups held


def liking(problem: Problem, parties: Ints, kinds: Kinds, place: Floats) -> Floats:
    """[party, kind] 1 where the party gains most after paying for its places, and else less."""
    points = (
        problem.points[:, parties][kinds.offer].T + problem.age_points[parties][:, kinds.anchor]
    )
    gain = points / problem.size[parties, None] - place[kinds]
    loss = gain.max(axis=1, keepdims=True, initial=BARRED) - gain
    return np.asarray(np.exp(-loss / _ACCEPTABLE_LOSS))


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
    first, kinds = generator.integers(len(free)), Kinds(solution.offer[free], solution.anchor[free])
    members = np.flatnonzero(solution.group == free[first])[:_MEMBERS_ASKED]
    weight = liking(problem, members, kinds, threshold).sum(axis=0)
    # With Gumbel noise, the top few are a weighted sample without replacement.
    rating = np.log(weight + 1e-9) + generator.gumbel(size=len(free))
    rating[first] = np.inf
    return np.sort(free[np.argsort(-rating, kind="stable")[:count]])


def cut_subproblem(problem: Problem, solution: Solution, groups: Ints, waiting: Ints) -> Subproblem:
    """The subproblem has the capacities that the rest of the solution leaves."""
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
    problem: Problem, solution: Solution, part: Subproblem, found: Solution
) -> Solution | None:
    """`solution` with the subproblem regrouped as in `found`; None if that no longer fits."""
    parties = part.parties
    before = solution.group[parties]
    kept = np.ones(len(solution.offer) + 1, dtype=bool)
    kept[before] = False
    kept[-1] = False
    group = np.where(kept, np.cumsum(kept) - 1, -1)[solution.group]
    if (group < 0).sum() != (solution.group < 0).sum() + (before >= 0).sum():
        return None
    kept = kept[:-1]
    group[parties] = np.where(found.group >= 0, found.group + kept.sum(), -1)
    satisfaction = np.concatenate([solution.satisfaction[kept], found.satisfaction])
    led = np.maximum(solution.usage(problem).led - part.released, 0)
    led[part.posts] += found.led
    merged = Solution(
        group=group,
        offer=np.concatenate([solution.offer[kept], found.offer]),
        anchor=np.concatenate([solution.anchor[kept], found.anchor]),
        satisfaction=satisfaction,
        waiting=int(problem.size[group < 0].sum()),
        score=float(satisfaction.sum()),
        led=led,
    )
    usage, fits = usage_of(problem.table, merged.offer, merged.people(problem), led)
    return merged._replace(led=usage.led) if fits.all() else None
