"""The tourists and routes of one day."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property


@dataclass(frozen=True, slots=True, kw_only=True)
class Tourist:
    """One row of the tourists' table: `count` people who travel together.

    `None` or an empty tuple means "not stated". `extra` holds the row's other
    cells as they were typed.
    """

    id: str
    name: str | None = None
    age: int | None = None
    budget: float | None = None
    hours: float | None = None
    party: str | None = None
    count: int = 1
    languages: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    pin: str | None = None
    exclude: tuple[str, ...] = ()
    apart: tuple[str, ...] = ()
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def label(self) -> str:
        """What messages call this tourist."""
        return f"{self.name} ({self.id})" if self.name and self.name != self.id else self.id


@dataclass(frozen=True, slots=True, kw_only=True)
class Route:
    """One row of the routes' table. `None` or an empty tuple means "not stated"."""

    name: str
    max_groups: int
    max_size: int
    min_size: int = 1
    price: float | None = None
    hours: float | None = None
    seats: int | None = None
    min_age: int | None = None
    max_age: int | None = None
    languages: tuple[str, ...] = ()
    group_penalty: float = 0.0
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def capacity(self) -> int:
        """The most people that the route can take over all its groups."""
        places = self.max_groups * self.max_size
        return places if self.seats is None else min(places, self.seats)


Party = tuple[Tourist, ...]


def head_count(tourists: Party) -> int:
    """The number of people behind these rows."""
    return sum(tourist.count for tourist in tourists)


@dataclass(frozen=True, kw_only=True)
class Roster:
    """A day's tourists and routes, as `read_roster` returns them.

    `warnings` are what the reader noticed that did not stop it.
    """

    tourists: tuple[Tourist, ...]
    routes: tuple[Route, ...]
    warnings: tuple[str, ...] = ()

    @cached_property
    def tourist_by_id(self) -> Mapping[str, Tourist]:
        return {tourist.id: tourist for tourist in self.tourists}

    @cached_property
    def route_by_name(self) -> Mapping[str, Route]:
        return {route.name: route for route in self.routes}

    @cached_property
    def parties(self) -> tuple[Party, ...]:
        """The sets of rows that are never split; a row with no `party` is one by itself."""
        together: dict[str | int, list[Tourist]] = {}
        for position, tourist in enumerate(self.tourists):
            together.setdefault(tourist.party or position, []).append(tourist)
        return tuple(tuple(members) for members in together.values())
