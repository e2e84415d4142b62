"""First come, first served: each party in turn takes the best route that still has room."""

import numpy as np

from peers.bookings import Bookings, Groups


def first_come(bookings: Bookings) -> Groups:
    """Groups that end below their minimum are called off, and their parties join others."""
    on_route: list[Groups] = [[] for _ in bookings.routes]
    size = bookings.size.tolist()

    def people(parties: list[int]) -> int:
        return sum(size[party] for party in parties)

    def seat(party: int, may_open: bool) -> None:
        for index in np.argsort(-bookings.on_route[party], kind="stable").tolist():
            route, groups = bookings.routes[index], on_route[index]
            spoken = [each for each in route.languages or [None] if bookings.follows[each][party]]
            if not (bookings.allowed[party, index] and spoken and size[party] <= route.max_size):
                continue
            for _, language, parties in groups:
                if language in spoken and people(parties) + size[party] <= route.max_size:
                    return parties.append(party)
            if may_open and len(groups) < route.max_groups:
                return groups.append((index, spoken[0], [party]))
        return None

    for party in range(len(size)):
        seat(party, may_open=True)
    for route, groups in zip(bookings.routes, on_route, strict=True):
        for group in list(groups):
            if people(group[2]) < route.min_size:
                groups.remove(group)
                for party in group[2]:
                    seat(party, may_open=False)
    return [group for groups in on_route for group in groups]
