"""The capacities that groups share, as a sparse matrix.

A group uses the rows of its offer. Where there are guides, it also takes a *post*, which is its
offer led by one team, and uses that post's rows.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tourweave.runtime.arrays import Flags, Ints, ints

# The kinds of row. The first rows are the routes' caps, in the routes' order. A HOME row lets a
# group of an earlier plan run once. A PER_HEAD row counts people, and all others count groups.
ROUTE_CAP, PER_GROUP, HOME, GUIDES, PER_HEAD = range(5)


class Row(NamedTuple):
    kind: int
    capacity: int
    offers: Ints  # that use it
    team: int = -1  # A GUIDES row counts only the groups that this team leads.


class CapacityTable(NamedTuple):
    """Offers and then posts are its *users*: post p is user `offers + p`."""

    kind: Ints  # [row]
    capacity: Ints  # [row]
    row_start: Ints  # [user + 1] where each user's part of `row` begins
    row: Ints  # [use]
    first_post: Ints  # [offer + 1]
    post_offer: Ints  # [post]
    post_team: Ints  # [post]
    first_of_team: Ints  # [team + 1] where each team's part of `team_posts` begins
    team_posts: Ints
    is_matching: bool  # Each team has one row, as on a day with no clock.

    @property
    def offers(self) -> int:
        return len(self.first_post) - 1

    def uses(self, users: Ints) -> tuple[Ints, Ints]:
        """Each use by one of these users: its user's position among them, and its row."""
        counts = self.row_start[users + 1] - self.row_start[users]
        position = np.repeat(np.arange(len(users)), counts)
        within = np.arange(len(position)) - np.repeat(np.cumsum(counts) - counts, counts)
        return position, self.row[self.row_start[users][position] + within]

    def has(self, *kinds: int) -> bool:
        return bool(np.isin(self.kind, kinds).any())

    def least_over_rows(self, values: Ints, counted: Flags) -> Ints:
        """[offer] the least value among its rows that are counted."""
        offer, row = self.uses(np.arange(self.offers))
        least = np.full(self.offers, np.iinfo(np.int64).max)
        np.minimum.at(least, offer[counted[row]], values[row[counted[row]]])
        return least

    def signature(self, offer: int) -> tuple[object, ...]:
        """Offers with equal signatures use the same of everything."""
        users = offer, *(self.offers + np.arange(*self.first_post[offer : offer + 2]))
        return tuple(self.row[self.row_start[u] : self.row_start[u + 1]].tobytes() for u in users)


def table_of(rows: Sequence[Row], offers: int) -> CapacityTable:
    row = np.repeat(np.arange(len(rows)), [len(each.offers) for each in rows])
    user = np.concatenate([ints([]), *(each.offers for each in rows)])
    team = ints([each.team for each in rows])[row]
    teams = 1 + int(team.max(initial=-1))
    posts, post = np.unique(user[team >= 0] * teams + team[team >= 0], return_inverse=True)
    user[team >= 0] = offers + post
    order = np.argsort(user, kind="stable")
    post_offer, post_team = np.divmod(posts, max(teams, 1))
    team_posts = np.argsort(post_team, kind="stable")
    return CapacityTable(
        kind=ints([each.kind for each in rows]),
        capacity=ints([each.capacity for each in rows]),
        row_start=ints(np.searchsorted(user[order], np.arange(offers + len(posts) + 1))),
        row=ints(row[order]),
        first_post=ints(np.searchsorted(post_offer, np.arange(offers + 1))),
        post_offer=ints(post_offer),
        post_team=ints(post_team),
        first_of_team=ints(np.searchsorted(post_team[team_posts], np.arange(teams + 1))),
        team_posts=ints(team_posts),
        is_matching=sum(each.kind == GUIDES for each in rows) == teams,
    )


def with_most_groups(table: CapacityTable, most: int) -> CapacityTable:
    """With one more row, which every group uses."""
    ends = table.row_start[1 : table.offers + 1]
    return table._replace(
        kind=np.append(table.kind, PER_GROUP),
        capacity=np.append(table.capacity, most),
        row_start=table.row_start + np.minimum(np.arange(len(table.row_start)), table.offers),
        row=np.insert(table.row, ends, len(table.capacity)),
    )


def with_posts(table: CapacityTable, posts: Ints) -> CapacityTable:
    """With only these posts, which are in ascending order."""
    users = np.append(np.arange(table.offers), table.offers + posts)
    user, row = table.uses(users)
    post_offer, post_team = table.post_offer[posts], table.post_team[posts]
    team_posts, teams = np.argsort(post_team, kind="stable"), np.arange(len(table.first_of_team))
    return table._replace(
        row_start=ints(np.searchsorted(user, np.arange(len(users) + 1))),
        row=row,
        first_post=ints(np.searchsorted(post_offer, np.arange(table.offers + 1))),
        post_offer=post_offer,
        post_team=post_team,
        first_of_team=ints(np.searchsorted(post_team[team_posts], teams)),
        team_posts=ints(team_posts),
    )
