"""Fewer groups, friends together and even sizes, in that order, and never at a cost in points."""

from collections.abc import Callable

import numpy as np

from tourweave.runtime.arrays import Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.solver.polish.draft import TIE, Draft, Pair
from tourweave.solver.polish.friends import bring_friends_together
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution, keeps_loads
from tourweave.solver.problem.usage import usage_of

_PASSES = 20  # Each pass about halves the differences in size.
_PARTNERS = 4  # groups that are tried for one merge or levelling. The first nearly always does.
_MOST_RECEIVERS = 30  # groups that are tried for the members of one that is to be dissolved

_Pass = Callable[[Draft, Clock], bool]  # says whether it changed anything


def balance(problem: Problem, solution: Solution, wishes: Ints, clock: Clock) -> Solution:
    solution = with_fewer_groups(problem, solution, clock)
    for step in (bring_friends_together, _level):
        solution = _repeated(step, problem, solution, wishes, clock)
    return solution


def with_fewer_groups(problem: Problem, solution: Solution, clock: Clock) -> Solution:
    solution = _repeated(_consolidate, problem, solution, ints([]), clock)
    roomier = _repeated(_enlarge, problem, solution, ints([]), clock)
    if roomier is not solution:
        roomier = _repeated(_consolidate, problem, roomier, ints([]), clock)
    return roomier if len(roomier.offer) < len(solution.offer) else solution


def _repeated(
    step: _Pass, problem: Problem, solution: Solution, wishes: Ints, clock: Clock
) -> Solution:
    for _ in range(_PASSES):
        draft = Draft(problem, solution, wishes)
        # New members can shift a group's anchor, and with it someone below a floor.
        if not step(draft, clock):
            break
        after = draft.finished()
        if after.score < solution.score - 1e-6 or after.waiting > solution.waiting:
            break
        solution = after
    return solution


def _consolidate(draft: Draft, clock: Clock) -> bool:
    changed = False
    for group in np.argsort(draft.people, kind="stable").tolist():
        if not clock.expired:
            changed |= _merge(draft, group) or _dissolve(draft, group)
    return changed


def _merge(draft: Draft, group: int) -> bool:
    """Move the whole group into one other, even if some gain what others lose."""
    members = draft.members[group]
    on_offer = draft.problem.points[:, members].sum(axis=1)
    is_as_good = on_offer[draft.offer] >= on_offer[draft.offer[group]] - TIE
    hosts = np.flatnonzero(is_as_good & (draft.room >= draft.people[group]))
    hosts = hosts[hosts != group]
    nearest = np.argsort(np.abs(draft.anchor[hosts] - draft.anchor[group]), kind="stable")
    return any(
        draft.put_if_free({group: ints([]), host: np.union1d(draft.members[host], members)})
        for host in hosts[nearest[:_PARTNERS]].tolist()
    )


def _dissolve(draft: Draft, group: int) -> bool:
    """Spread the group over several others, each taking as many as it can."""
    hosts = np.flatnonzero(draft.room > 0)
    hosts, members = hosts[hosts != group], draft.members[group]
    if not (_ties(draft, members[:1], group, hosts)).any():
        return False
    ties = _ties(draft, members, group, hosts)
    hosts = hosts[ties.any(axis=1)]
    if not ties.any(axis=0).all() or draft.room[hosts].sum() < draft.people[group]:
        return False
    before = {group: members}
    for host in hosts[np.argsort(-draft.room[hosts], kind="stable")[:_MOST_RECEIVERS]].tolist():
        before[host] = draft.members[host]
        draft.put(draft.deal(Pair(group, host), 0, float) or {})
        if not draft.people[group]:
            return True
    draft.put(before)
    return False


def _ties(draft: Draft, parties: Ints, group: int, others: Ints) -> np.ndarray:
    """[other, party] whether the party scores as much there as in this group."""
    loss = draft.points(parties, ints([group])) - draft.points(parties, others)
    return np.asarray(np.abs(loss) <= TIE)


def _enlarge(draft: Draft, clock: Clock) -> bool:
    """Move groups to offers that suit them as well and hold more, so that others can join."""
    problem, changed = draft.problem, False
    route, places = problem.route, problem.max_size
    for group, members in enumerate(draft.members):
        offer, points = draft.offer[group], problem.points[:, members]
        suits = (np.abs(points - points[offer]) <= TIE).all(axis=1) & (places > places[offer])
        suits &= problem.penalty <= problem.penalty[offer]
        suits &= problem.min_size <= draft.people[group]
        suits &= keeps_loads(problem, np.arange(len(route)), problem.load[members].sum(axis=0))
        running = np.bincount(route[draft.offer], minlength=len(problem.max_groups))
        better = np.flatnonzero(suits & (running < problem.max_groups)[route])
        for other in (
            better[np.argsort(-places[better], kind="stable")] if not clock.expired else ()
        ):
            draft.offer[group] = other
            usage, fits = usage_of(problem.table, draft.offer, draft.people, draft.usage.led)
            if fits.all():
                draft.usage, changed = usage, True
                break
            draft.offer[group] = offer
    return changed


def _level(draft: Draft, clock: Clock) -> bool:
    """Even out each group with one of the smallest that would suit some member just as well."""
    changed = False
    for group in np.argsort(-draft.people, kind="stable").tolist():
        smaller = np.flatnonzero(draft.people < draft.people[group] - 1)
        if clock.expired or not len(smaller):
            continue
        partners = smaller[_ties(draft, draft.members[group], group, smaller).any(axis=1)]
        partners = partners[np.argsort(draft.people[partners], kind="stable")[:_PARTNERS]]
        changed |= any(_level_with(draft, Pair(group, partner)) for partner in partners.tolist())
    return changed


def _level_with(draft: Draft, pair: Pair) -> bool:
    many, few = draft.people[list(pair)].tolist()
    least = draft.problem.min_size[draft.offer[pair.left]]
    changes = draft.deal(pair, least, lambda load: abs(2 * load - many - few))
    if changes is None or not few < draft.problem.size[changes[pair.left]].sum() < many:
        return False
    draft.put(changes)
    return True
