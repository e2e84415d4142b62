"""Meeting one-sided wishes to be with a friend, where that costs no points and no other wish."""

from itertools import pairwise

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.solver.polish.draft import TIE, Draft, Pair

_CHAIN_LENGTH = 4  # groups in an ejection chain. Longer chains are seldom free.
_CHAIN_CELLS = 3e7  # parties x groups x wishes that a day may spend on chains, which is about 1 s


def bring_friends_together(draft: Draft, clock: Clock) -> bool:
    changed, cells = False, _CHAIN_CELLS
    for party, friends in draft.friends.items():
        for friend in friends:
            pair = Pair(*draft.group[[party, friend]].tolist())
            if pair.left == pair.right or min(pair) < 0 or clock.expired:
                continue
            if _by_a_deal(draft, pair, (party, friend)):
                changed = True
            elif (cells := cells - len(draft.group) * len(draft.offer)) >= 0:
                changed |= _by_a_chain(draft, ints(draft.circle(party)), pair)
    return changed


def _by_a_deal(draft: Draft, pair: Pair, friends: tuple[int, int]) -> bool:
    now = draft.people[pair.left]
    least = draft.problem.min_size[draft.offer[pair.left]]
    changes = draft.deal(pair, least, lambda load: abs(load - now), friends)
    return changes is not None and draft.put_if_free(changes)


def _by_a_chain(draft: Draft, movers: Ints, pair: Pair) -> bool:
    """An ejection chain. The movers go to the right group, a party of their size goes on from
    there, and so on, until a group has room or the left one is reached."""
    size = int(draft.problem.size[movers].sum())
    loss, leaver = _cheapest_moves(draft, size)
    here, there = draft.points(movers, ints(pair)).sum(axis=1)
    cost = np.full(len(draft.offer), np.inf)
    cost[pair.right] = here - there
    paths = {pair.right: [pair.left, pair.right]}
    can_end = (draft.room >= size) | (np.arange(len(cost)) == pair.left)
    for _ in range(_CHAIN_LENGTH):
        for end in np.flatnonzero(can_end & (cost <= TIE)).tolist():
            if _follow(draft, paths[end], movers, leaver):
                return True
        cost[pair.left] = np.inf
        for group, path in paths.items():
            loss[group, path[1:]] = np.inf
        onward = cost[:, None] + loss
        cost, before = onward.min(axis=0), onward.argmin(axis=0).tolist()
        paths = {g: [*paths[before[g]], g] for g in np.flatnonzero(cost < np.inf).tolist()}
    return False


def _cheapest_moves(draft: Draft, size: int) -> tuple[Floats, Ints]:
    """[from, to] the least that a party of this size loses by that move, and which party it is."""
    groups = np.arange(len(draft.offer))
    loss = np.full((len(groups), len(groups)), np.inf)
    leaver = np.zeros(loss.shape, dtype=np.int64)
    for group, members in enumerate(draft.members):
        fitting = members[draft.problem.size[members] == size].tolist()
        if alone := [party for party in fitting if len(draft.circle(party)) == 1]:
            points = draft.points(ints(alone), groups)
            loss[group] = (points[group] - points).min(axis=1)
            leaver[group] = ints(alone)[(points[group] - points).argmin(axis=1)]
    return loss, leaver


def _follow(draft: Draft, path: list[int], movers: Ints, leaver: Ints) -> bool:
    changes = {group: draft.members[group] for group in path}
    friends = {friend for mover in movers.tolist() for friend in draft.friends.get(mover, ())}
    for step, (giver, taker) in enumerate(pairwise(path)):
        moving = leaver[giver, taker : taker + 1] if step else movers
        if step == 1 and moving[0] in friends:
            return False
        changes[giver] = np.setdiff1d(changes[giver], moving)
        changes[taker] = np.union1d(changes[taker], moving)
    return draft.put_if_free(changes)
