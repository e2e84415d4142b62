"""From the rules' capacities to the solver's table.

Interchangeable guides form a *team*, which shares its rows. If no moment asks more of a team than
it has guides, its groups can be given out in order of start, as in colouring an interval graph.
That fails where `max_tours` binds, so such a guide is a team of one.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tourweave.model.roster import Day, Departure, Guide, Route
from tourweave.model.settings import Settings
from tourweave.rules.capacities import (
    Capacity,
    guide_capacities,
    route_capacities,
    shared_capacities,
)
from tourweave.rules.offers import Offer
from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.solver.problem.capacity_table import (
    GUIDES,
    HOME,
    PER_GROUP,
    PER_HEAD,
    ROUTE_CAP,
    CapacityTable,
    Row,
    table_of,
)

Team = tuple[Guide, ...]


def capacity_table(
    day: Day, settings: Settings, offers: Sequence[Offer], led_by: Flags, size: Ints
) -> tuple[CapacityTable, list[Team]]:
    """The day's capacities for these offers. `led_by` is [offer, guide], and `size` [party]."""
    offers_on, caps, others = offers_by_departure(offers), [], []
    own = (row for route in day.routes for row in route_capacities(route))
    for capacity in (*own, *shared_capacities(day, settings)):
        users = ints(sorted(i for each in capacity.departures for i in offers_on.get(each, ())))
        if capacity.kind == "groups" and len(users):
            # A cap beyond what the day could use would only size arrays, and weaken the bound.
            route = offers[users[0]].route
            usable = min(len(size), min(route.capacity, size.sum()) // route.min_size)
            caps.append(Row(ROUTE_CAP, min(capacity.most, usable), users))
        elif len(users) and capacity.most < size.sum():
            kind = PER_HEAD if capacity.is_per_head else PER_GROUP
            others.append(Row(kind, capacity.most, users))
    continuing: dict[str, list[int]] = {}
    for index, offer in enumerate(offers):
        if offer.home:
            continuing.setdefault(offer.home.id, []).append(index)
    homes = [Row(HOME, 1, ints(each)) for each in continuing.values()]
    teams, guides = _guide_rows(day.guides or (), [offer.route for offer in offers], led_by)
    return table_of([*caps, *others, *homes, *guides], len(offers)), teams


def offers_by_departure(offers: Sequence[Offer]) -> dict[Departure, list[int]]:
    offers_on: dict[Departure, list[int]] = {}
    for index, offer in enumerate(offers):
        offers_on.setdefault(offer.route.departure, []).append(index)
    return offers_on


def _guide_rows(
    guides: Sequence[Guide], routes: Sequence[Route], led_by: Flags
) -> tuple[list[Team], list[Row]]:
    """`routes` is [offer], and `led_by` is [offer, guide]."""
    teams, rows = list[Team](), list[Row]()
    for team, offers, capacities in _teams(guides, routes, led_by):
        for each in capacities:
            users = [offer for offer in offers if routes[offer].departure in each.departures]
            rows.append(Row(GUIDES, each.most * len(team), ints(users), len(teams)))
        teams.append(team)
    return teams, rows


def _teams(
    guides: Sequence[Guide], routes: Sequence[Route], led_by: Flags
) -> Iterator[tuple[Team, Ints, list[Capacity]]]:
    if not led_by.size:
        return
    skills, skill_of = np.unique(led_by, axis=1, return_inverse=True)
    for skill in np.flatnonzero(skills.any(axis=0)):
        offers, alike = np.flatnonzero(skills[:, skill]), list[Guide]()
        rows: dict[int | None, list[Capacity]] = {}
        for guide in (
            guides[index] for index in np.flatnonzero(skill_of.ravel() == skill).tolist()
        ):
            if guide.max_tours not in rows:
                rows[guide.max_tours] = guide_capacities(
                    guide, (routes[o] for o in offers.tolist())
                )
            if rows[guide.max_tours][-1].kind == "tours":
                yield (guide,), offers, rows[guide.max_tours]
            else:
                alike.append(guide)
        if alike:
            yield tuple(alike), offers, rows[alike[0].max_tours]
