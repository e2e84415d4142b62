"""A roster as the peers see it: parties, and their points on each route and at each anchor age."""

from typing import NamedTuple

import numpy as np

from tourweave import Roster, Route
from tourweave.model.satisfaction import choice_fit, cost_fit, time_fit

Groups = list[tuple[int, str | None, list[int]]]  # route, language and parties


class Bookings(NamedTuple):
    routes: tuple[Route, ...]
    ids: list[list[str]]  # [party]
    size: np.ndarray  # [party]
    on_route: np.ndarray  # [party, route] points from time, cost and choice
    at_anchor: np.ndarray  # [party, age] points from age
    allowed: np.ndarray  # [party, route]
    follows: dict[str | None, np.ndarray]  # [language][party]


def bookings_of(roster: Roster) -> Bookings:
    """For the default settings, and the columns that the generated rosters have."""
    together: dict[str, list] = {}
    for tourist in roster.tourists:
        together.setdefault(tourist.party or tourist.id, []).append(tourist)
    parties, routes, ages = list(together.values()), roster.routes, np.arange(121)

    def points(party: list, route: Route) -> float:
        return sum(25 * fit(t, route) for t in party for fit in (time_fit, cost_fit, choice_fit))

    def follows(language: str | None) -> np.ndarray:
        return np.array(
            [all(language in (None, *(t.languages or [language])) for t in p) for p in parties]
        )

    youngest = np.array([min(t.age for t in party) for party in parties])
    return Bookings(
        routes=routes,
        ids=[[t.id for t in party] for party in parties],
        size=np.array([len(party) for party in parties]),
        on_route=np.array([[points(party, route) for route in routes] for party in parties]),
        at_anchor=np.array(
            [sum(25 * np.maximum(0, 1 - abs(ages - t.age) / 20) for t in p) for p in parties]
        ),
        allowed=youngest[:, None] >= np.array([route.min_age or 0 for route in routes]),
        follows={each: follows(each) for route in routes for each in route.languages or [None]},
    )
