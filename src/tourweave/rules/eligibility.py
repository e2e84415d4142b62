"""Who may take which departure, whoever else goes, and who must not share a group."""

from collections.abc import Iterator, Sequence

import numpy as np

from tourweave.model.roster import Party, Route
from tourweave.model.settings import Settings
from tourweave.rules.columns import Columns
from tourweave.runtime.arrays import Flags


def _barred_rows(columns: Columns, route: Route, settings: Settings) -> Iterator[Flags]:
    """[row] whom each rule keeps off the route. A comparison with NaN bars nobody."""
    is_pinned = columns.pin != ""
    yield is_pinned & (columns.pin != route.name)
    yield np.isin(np.arange(len(columns.rows)), columns.excluding.get(route.name, ()))
    if settings.only_chosen:
        yield columns.has_choices & np.isinf(columns.rank_of(route.name)) & ~is_pinned
    if route.min_age is not None:
        yield (columns["age"] < route.min_age) | (columns["youngest"] < route.min_age)
    if route.max_age is not None:
        yield columns["age"] > route.max_age
    if settings.hard_budget and route.price is not None:
        yield columns["budget"] < route.price
    if settings.hard_hours and route.hours is not None:
        yield (columns["hours"] > 0) & (columns["hours"] < route.hours)
    if route.starts:
        (begin, end), (free_from, free_until) = route.tour, columns.free_hours
        yield (free_from > begin) | (free_until < end)
        yield (columns.booked_start >= 0) & (columns.booked_start != begin)


def eligible(columns: Columns, route: Route, settings: Settings) -> Flags:
    """[party] whether it fits one group, and no rule bars any of its members."""
    barred = np.any(list(_barred_rows(columns, route, settings)), axis=0)
    fits: Flags = columns.size <= min(route.max_size, route.capacity)
    fits &= columns.total(barred) == 0
    return fits


def conflicts(parties: Sequence[Party]) -> list[set[int]]:
    """For each party, the positions of those that it must be kept apart from."""
    party_of = {member.id: index for index, party in enumerate(parties) for member in party}
    others: list[set[int]] = [set() for _ in parties]
    for index, party in enumerate(parties):
        for other in (party_of[i] for member in party for i in member.apart if i in party_of):
            others[index].add(other)
            others[other].add(index)
    return others


def at_odds(party: Party) -> bool:
    """Whether the party must both stay together and be kept apart."""
    ids = {member.id for member in party}
    return any(other in ids for member in party for other in member.apart)
