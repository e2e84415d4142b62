"""How full each route is, and how many wanted it and did not get it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from tourweave.checking.checker import members_of
from tourweave.model.roster import Departure, Tourist, departure_name
from tourweave.model.times import hours_between
from tourweave.reasons.occupancy import Occupancy


@dataclass(frozen=True)
class Load:
    """The use of one departure, and the demand for it.

    `wanted` people have it as their pin or first choice, and `unmet` of them are not on it. Someone
    who booked no time counts at the departure that they are on, or else at the first that lies
    within their hours.
    """

    route: str
    groups: int
    max_groups: int
    people: int
    capacity: int
    wanted: int
    unmet: int
    start: str | None = None

    @property
    def label(self) -> str:
        return departure_name(self.route, self.start)


def by_departure(occupancy: Occupancy) -> Iterator[tuple[Departure, list[Tourist]]]:
    """Each group's departure and members, and last those who wait, under a blank route name."""
    day, plan = occupancy.day, occupancy.plan
    yield from ((group.departure, members_of(day, group)) for group in plan.groups)
    yield ("", None), [day.tourist_by_id[entry.tourist] for entry in plan.unplaced]


def loads(occupancy: Occupancy) -> list[Load]:
    wanted, unmet = Counter[Departure](), Counter[Departure]()

    @cache
    def sought(name: str, start: str | None, earliest: str | None, latest: str | None) -> Departure:
        routes, hours = occupancy.day.routes_named(name), hours_between(earliest, latest)
        best = max(routes, key=lambda r: (r.start == start, r.lies_within(hours)), default=None)
        return best.departure if best else (name, None)

    for departure, tourists in by_departure(occupancy):
        route, content = departure[0], 0
        for tourist in tourists:
            first = tourist.pin or (tourist.choices[0] if tourist.choices else None)
            is_equal = tourist.ranks and not tourist.pin and tourist.rank_of(route) == 1
            if first == route or is_equal:
                content += tourist.count
            elif first is not None:
                unmet[sought(first, tourist.start, tourist.earliest, tourist.latest)] += (
                    tourist.count
                )
        wanted[departure] += content
    wanted += unmet
    return [
        Load(
            route=route.name,
            groups=len(occupancy.groups_on[route.departure]),
            max_groups=route.max_groups,
            people=occupancy.people_on[route.departure],
            capacity=route.capacity,
            wanted=wanted[route.departure],
            unmet=unmet[route.departure],
            start=route.start,
        )
        for route in occupancy.day.routes
    ]
