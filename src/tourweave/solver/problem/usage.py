"""How much of each capacity is in use, as groups open and close.

Groups are matched to teams of guides. To open a group whose teams are all busy, other groups
change guides along an augmenting path. If guides lead once a day, this is bipartite matching and
finds a path whenever there is one. With a clock it is a heuristic, so a solution keeps the posts
that it was found with.
"""

from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.runtime.jit import inlined, kernel, subroutine
from tourweave.solver.problem.capacity_table import PER_HEAD, CapacityTable

NO_LIMIT = 1 << 40
NO_POSTS = ints([])
_UNSEEN, _START = -2, -1
_MOST_POSTS_TRIED = 150  # On a large day with a clock, a search that fails would take very long.


class Usage(NamedTuple):
    used: Ints  # [row]
    led: Ints  # [post] groups
    queue: Ints  # offers with a group that needs another guide
    vacated: Ints  # [offer] the post that it would give up on the path, _START or _UNSEEN
    in_favour_of: Ints  # [offer] the post that its team would take instead
    is_asked: Flags  # [team]
    journal: Ints  # its length, and then each change to `led`: a post, or ~post for one fewer


def usage_of(
    table: CapacityTable, offers: Ints, people: Ints | None = None, led: Ints = NO_POSTS
) -> tuple[Usage, Flags]:
    """Open groups of so many people on these offers in turn. Also says which of them fitted.

    Those for which `led` has a post go first, and take it.
    """
    usage = Usage(
        used=np.zeros_like(table.capacity),
        led=np.zeros_like(table.post_offer),
        queue=np.zeros(table.offers, dtype=np.int64),
        vacated=np.zeros(table.offers, dtype=np.int64),
        in_favour_of=np.zeros(table.offers, dtype=np.int64),
        is_asked=np.zeros(len(table.first_of_team) - 1, dtype=bool),
        journal=np.zeros(4 * table.offers + 3, dtype=np.int64),  # two closed, and two paths
    )
    opened = np.zeros(len(offers), dtype=bool)
    people = np.zeros_like(offers) if people is None else people
    open_all(table, usage, offers, people, NO_POSTS if table.is_matching else led.copy(), opened)
    return usage, opened


def places_left(table: CapacityTable, usage: Usage) -> Ints:
    """[offer] how many more people its rows for heads allow."""
    return table.least_over_rows(table.capacity - usage.used, table.kind == PER_HEAD)


@kernel
def open_all(
    table: CapacityTable, usage: Usage, offers: Ints, people: Ints, led: Ints, opened: Flags
) -> None:
    for by_search in range(len(led) == 0, 2):
        for group, offer in enumerate(offers):
            if opened[group] or people[group] > head_room(table, usage.used, offer):
                continue
            usage.journal[0] = 0
            if by_search:
                opened[group] = _open_group(table, usage, offer)
            else:
                opened[group] = _open_as_led(table, usage, offer, led)
            if opened[group]:
                add_heads(table, usage.used, offer, people[group])


@kernel
def close_all(table: CapacityTable, usage: Usage, offers: Ints, people: Ints) -> None:
    for group in range(len(offers)):
        usage.journal[0] = 0
        _close_group(table, usage, offers[group])
        add_heads(table, usage.used, offers[group], -people[group])


@inlined
def head_room(table: CapacityTable, used: Ints, offer: int) -> int:
    room = NO_LIMIT
    for use in range(table.row_start[offer], table.row_start[offer + 1]):
        if table.kind[table.row[use]] == PER_HEAD:
            room = min(room, table.capacity[table.row[use]] - used[table.row[use]])
    return room


@inlined
def add_heads(table: CapacityTable, used: Ints, offer: int, people: int) -> None:
    for use in range(table.row_start[offer], table.row_start[offer + 1]):
        if table.kind[table.row[use]] == PER_HEAD:
            used[table.row[use]] += people


@inlined
def uses_row(table: CapacityTable, user: int, row: int) -> bool:
    """A negative user stands for none."""
    if user >= 0:
        for use in range(table.row_start[user], table.row_start[user + 1]):
            if table.row[use] == row:
                return True
    return False


@subroutine
def change_offers(
    table: CapacityTable, usage: Usage, before: tuple[int, int], after: tuple[int, int]
) -> bool:
    """Replace two groups by two others, or leave things as they were and return False.

    A negative offer stands for no group.
    """
    usage.journal[0] = 0
    for offer in before:
        _close_group(table, usage, offer)
    if _open_group(table, usage, after[0]):
        if _open_group(table, usage, after[1]):
            return True
        _count_groups(table, usage, after[0], -1)
    _undo(table, usage, 0)
    for offer in before:
        _count_groups(table, usage, offer, 1)
    return False


@subroutine
def _open_group(table: CapacityTable, usage: Usage, offer: int) -> bool:
    """Count a new group in, if its rows have room and a guide can be had."""
    if offer < 0:
        return True
    if not _has_room(table, usage, offer, -1):
        return False
    if len(table.post_offer) > 0 and not _augment(table, usage, _free_post(table, usage, offer)):
        return False
    _count_groups(table, usage, offer, 1)
    return True


@inlined
def _open_as_led(table: CapacityTable, usage: Usage, offer: int, led: Ints) -> bool:
    if _has_room(table, usage, offer, -1):
        for post in range(table.first_post[offer], table.first_post[offer + 1]):
            if led[post] > 0 and _has_room(table, usage, _user(table, post), -1):
                led[post] -= 1
                _lead(table, usage, post, 1)
                _count_groups(table, usage, offer, 1)
                return True
    return False


@inlined
def _close_group(table: CapacityTable, usage: Usage, offer: int) -> None:
    if offer < 0:
        return
    _count_groups(table, usage, offer, -1)
    for post in range(table.first_post[offer], table.first_post[offer + 1]):
        if usage.led[post] > 0:
            _lead(table, usage, post, -1)
            return


@inlined
def _free_post(table: CapacityTable, usage: Usage, offer: int) -> int:
    """Search breadth first for a post with room; -1 if there is none within reach."""
    for each in range(len(usage.vacated)):
        usage.vacated[each] = _UNSEEN
    for team in range(len(usage.is_asked)):
        usage.is_asked[team] = False
    usage.queue[0], usage.vacated[offer] = offer, _START
    turn, end, tried = 0, 1, 0
    while turn < end and (table.is_matching or tried < _MOST_POSTS_TRIED):
        for post in range(
            table.first_post[usage.queue[turn]], table.first_post[usage.queue[turn] + 1]
        ):
            tried += 1
            if not usage.is_asked[table.post_team[post]]:
                if _has_room(table, usage, _user(table, post), -1):
                    return post
                # With a clock, a team that is busy for one offer may be free for another.
                usage.is_asked[table.post_team[post]] = table.is_matching
                end = _queue_blockers(table, usage, post, end)
        turn += 1
    return -1


@inlined
def _queue_blockers(table: CapacityTable, usage: Usage, post: int, end: int) -> int:
    """Queue the offers that the team could give up for this post. Returns the queue's new end."""
    team = table.post_team[post]
    for entry in range(table.first_of_team[team], table.first_of_team[team + 1]):
        held = table.team_posts[entry]
        offer = table.post_offer[held]
        if (
            usage.led[held] > 0
            and usage.vacated[offer] == _UNSEEN
            and _has_room(table, usage, _user(table, post), _user(table, held))
        ):
            usage.vacated[offer], usage.in_favour_of[offer] = held, post
            usage.queue[end] = offer
            end += 1
    return end


@inlined
def _augment(table: CapacityTable, usage: Usage, post: int) -> bool:
    """Augment along the path, from its free post. That can fail if it uses one team twice."""
    length = usage.journal[0]
    while post >= 0 and _has_room(table, usage, _user(table, post), -1):
        _lead(table, usage, post, 1)
        offer = table.post_offer[post]
        if usage.vacated[offer] == _START:
            return True
        _lead(table, usage, usage.vacated[offer], -1)
        post = usage.in_favour_of[offer]
    _undo(table, usage, length)
    return False


@inlined
def _user(table: CapacityTable, post: int) -> int:
    return len(table.first_post) - 1 + post


@inlined
def _has_room(table: CapacityTable, usage: Usage, user: int, leaving: int) -> bool:
    """Whether one more group of `user` fits, once a group of `leaving` has gone."""
    for use in range(table.row_start[user], table.row_start[user + 1]):
        row = table.row[use]
        is_full = table.kind[row] != PER_HEAD and usage.used[row] >= table.capacity[row]
        if is_full and not uses_row(table, leaving, row):
            return False
    return True


@inlined
def _count_groups(table: CapacityTable, usage: Usage, user: int, groups: int) -> None:
    if user >= 0:
        for use in range(table.row_start[user], table.row_start[user + 1]):
            if table.kind[table.row[use]] != PER_HEAD:
                usage.used[table.row[use]] += groups


@inlined
def _lead(table: CapacityTable, usage: Usage, post: int, groups: int) -> None:
    usage.led[post] += groups
    _count_groups(table, usage, _user(table, post), groups)
    usage.journal[0] += 1
    usage.journal[usage.journal[0]] = post if groups > 0 else ~post


@inlined
def _undo(table: CapacityTable, usage: Usage, length: int) -> None:
    """Take back the changes to `led` until the journal is this long."""
    while usage.journal[0] > length:
        entry = usage.journal[usage.journal[0]]
        post, groups = (entry, -1) if entry >= 0 else (~entry, 1)
        usage.led[post] += groups
        _count_groups(table, usage, _user(table, post), groups)
        usage.journal[0] -= 1
