"""The checker's own copy of the score, by which every plan is finally scored.

Each of the four fits runs from 0 to 1, and is 1 where its inputs are not stated.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from tourweave.model.roster import Route, Tourist
from tourweave.model.settings import Settings


def time_fit(tourist: Tourist, route: Route) -> float:
    """max(0, 1 - |route hours - hours| / hours)."""
    if not tourist.hours or route.hours is None:
        return 1.0
    return max(0.0, 1 - abs(route.hours - tourist.hours) / tourist.hours)


def cost_fit(tourist: Tourist, route: Route) -> float:
    """1 up to the budget, then max(0, 2 - price / budget)."""
    if tourist.budget is None or route.price is None or route.price <= tourist.budget:
        return 1.0
    return max(0.0, 2 - route.price / tourist.budget) if tourist.budget else 0.0


def choice_fit(tourist: Tourist, route: Route) -> float:
    """1 / rank for a listed route, 0 for an unlisted one."""
    if not tourist.choices:
        return 1.0
    rank = tourist.rank_of(route.name)
    return 1 / rank if rank else 0.0


def age_fit(age: int | None, anchor: int | None, span: float) -> float:
    """max(0, 1 - |age - anchor| / span)."""
    if age is None or anchor is None:
        return 1.0
    return max(0.0, 1 - abs(age - anchor) / span)


def anchor_age(members: Sequence[Tourist], span: float) -> int | None:
    """The youngest age that maximises the members' age fits, or None if no age is known.

    The sum of fits is piecewise linear and only peaks at a member's age, so no
    other age needs trying.
    """
    return _anchor_of(tuple((m.age, m.count) for m in members if m.age is not None), span)


@lru_cache(maxsize=20_000)  # The board scores the same groups again at every move.
def _anchor_of(ages: tuple[tuple[int, int], ...], span: float) -> int | None:
    people: Counter[int] = Counter()
    for age, count in ages:
        people[age] += count
    sums = {
        anchor: sum(n * age_fit(age, anchor, span) for age, n in people.items())
        for anchor in sorted(people)
    }
    best = max(sums.values(), default=0.0)
    return next((anchor for anchor, total in sums.items() if total >= best - 1e-9), None)


def points(tourist: Tourist, route: Route, anchor: int | None, settings: Settings) -> float:
    """One person's points: 100 x the weighted mean of the four fits."""
    weights = settings.weights
    weighted = (
        weights.time * time_fit(tourist, route)
        + weights.cost * cost_fit(tourist, route)
        + weights.age * age_fit(tourist.age, anchor, settings.age_span)
        + weights.choice * choice_fit(tourist, route)
    )
    return 100 * weighted / weights.total


def group_satisfaction(members: Sequence[Tourist], route: Route, settings: Settings) -> float:
    """The members' points less the route's penalty: the paper's b_i."""
    anchor = anchor_age(members, settings.age_span)
    total = sum(member.count * points(member, route, anchor, settings) for member in members)
    return total - route.group_penalty
