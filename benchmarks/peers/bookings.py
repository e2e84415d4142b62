"""A roster as the peers see it: parties, and their points on each route and at each anchor age."""

from typing import NamedTuple

import numpy as np

from tourweave import Roster, Route, Settings
from tourweave.checking.rules import bars
from tourweave.checking.score import choice_fit, cost_fit, time_fit
from tourweave.model.roster import Day, Party, days_of, head_count

Groups = list[tuple[int, str | None, list[int]]]  # route, language and parties


class Bookings(NamedTuple):
    day: Day
    ids: list[list[str]]  # [party]
    size: np.ndarray  # [party]
    on_route: np.ndarray  # [party, route] points from time, cost and choice
    at_anchor: np.ndarray  # [party, age] points from age
    allowed: np.ndarray  # [party, route]
    follows: dict[str | None, np.ndarray]  # [language][party]

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.day.routes


def bookings_of(roster: Roster) -> Bookings:
    """For the default settings, and the columns that the generated rosters have."""
    day, settings, ages = days_of(roster)[None], Settings(), np.arange(121)
    parties, routes, fits = day.parties, day.routes, (time_fit, cost_fit, choice_fit)

    def points(party: Party, route: Route) -> float:
        return sum(25 * t.count * fit(t, route) for t in party for fit in fits)

    def age_points(party: Party) -> np.ndarray:
        distances = (0 * ages if t.age is None else abs(ages - t.age) for t in party)
        pairs = zip(party, distances, strict=True)
        return sum(25 * t.count * np.maximum(0, 1 - years / 20) for t, years in pairs)

    def is_allowed(party: Party, route: Route) -> bool:
        return not any(any(bars(t, route, settings)) for t in party)

    def follows(language: str | None) -> np.ndarray:
        return np.array(
            [all(language in (None, *(t.languages or [language])) for t in p) for p in parties]
        )

    return Bookings(
        day=day,
        ids=[[t.id for t in party] for party in parties],
        size=np.array([head_count(party) for party in parties]),
        on_route=np.array([[points(party, route) for route in routes] for party in parties]),
        at_anchor=np.array([age_points(party) for party in parties]),
        allowed=np.array([[is_allowed(party, route) for route in routes] for party in parties]),
        follows={each: follows(each) for each in set().union(*map(day.languages_on, routes))},
    )
