"""From a day to a `Problem`."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tourweave.model.plan import Group
from tourweave.model.roster import Day, Departure, Party, Route
from tourweave.model.settings import Settings
from tourweave.rules.capacities import resource_capacities, route_capacities
from tourweave.rules.eligibility import at_odds
from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.solver.problem.capacity_table import (
    HOME,
    PER_GROUP,
    PER_HEAD,
    ROUTE_CAP,
    CapacityTable,
    Row,
    table_of,
)
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.grouping import Candidate, Grouping, as_many_as_fit, may_run
from tourweave.solver.problem.party_columns import PartyColumns
from tourweave.solver.problem.teams import Team, teams_of


class Offer(NamedTuple):
    route: Route
    language: str | None
    home: Group | None = None  # the earlier group that it continues
    is_restaffed: bool = False  # whether any guide may lead that group, and not only its own


class Legend(NamedTuple):
    """What the positions in a `Problem` stand for."""

    parties: Sequence[Party]
    offers: Sequence[Offer]
    teams: Sequence[Team]


class _Option(NamedTuple):
    offer: Offer
    open_to: Flags  # [party]
    led_by: Flags  # [guide]

    def covers(self, other: "_Option") -> bool:
        return not ((other.open_to & ~self.open_to).any() or (other.led_by & ~self.led_by).any())


def encode(
    day: Day, settings: Settings, seed: int, *, every_language: bool = False
) -> tuple[Problem, Legend]:
    """The problem of placing those parties that have an offer open to them.

    A language is left out where another serves the same people and guides, unless
    `every_language` is set.
    """
    parties = _drawn_by_lot([party for party in day.parties if not at_odds(party)], seed)
    columns = PartyColumns(parties)
    options, points = [], []
    for route in day.routes:
        route_points = columns.route_points(route, settings)
        for option in _options(day, route, columns, settings, every_language):
            options.append(option)
            points.append(np.where(option.open_to, route_points, BARRED))

    table = np.array(points).reshape(len(options), len(parties))
    placeable = np.asarray((table > BARRED).any(axis=0))
    parties = [party for party, kept in zip(parties, placeable.tolist(), strict=True) if kept]
    if not placeable.all():
        columns = PartyColumns(parties)
    size = columns.size
    routes = list({option.offer.route.departure: option.offer.route for option in options}.values())
    position = {route.departure: index for index, route in enumerate(routes)}
    route_of = ints([position[option.offer.route.departure] for option in options])
    offers = [option.offer for option in options]
    apart_start, apart = _apart_lists(parties)
    led_by = np.array([option.led_by for option in options], dtype=bool)
    capacities, teams = table_for(day, offers, led_by, size)
    problem = Problem(
        size=size,
        may_wait=np.ones(len(size), dtype=bool),
        points=np.ascontiguousarray(table[:, placeable]),
        age_points=columns.age_points(settings),
        window=np.zeros((0, 0, 2), dtype=np.int64),
        apart_start=apart_start,
        apart=apart,
        route=route_of,
        min_size=ints([route.min_size for route in routes]),
        max_size=ints([min(route.max_size, route.capacity, size.sum()) for route in routes]),
        penalty=np.array([route.group_penalty for route in routes], dtype=float),
        table=capacities,
    )
    return problem, Legend(parties, offers, teams)


def table_for(
    day: Day, offers: Sequence[Offer], led_by: Flags, size: Ints
) -> tuple[CapacityTable, list[Team]]:
    """The day's capacities for these offers. `led_by` is [offer, guide], and `size` [party]."""
    offers_on, caps, others = _by_departure(offers), [], []
    own = (row for route in day.routes for row in route_capacities(route))
    for capacity in (*own, *resource_capacities(day)):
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
    teams, guides = teams_of(day.guides or (), [offer.route for offer in offers], led_by)
    return table_of([*caps, *others, *homes, *guides], len(offers)), teams


def _by_departure(offers: Sequence[Offer]) -> dict[Departure, list[int]]:
    offers_on: dict[Departure, list[int]] = {}
    for index, offer in enumerate(offers):
        offers_on.setdefault(offer.route.departure, []).append(index)
    return offers_on


def posts_of(problem: Problem, legend: Legend, led: Iterable[tuple[int, str | None]]) -> Ints:
    """[post] the groups on each, from the offer and the guide of each group."""
    team_of = {guide.name: index for index, team in enumerate(legend.teams) for guide in team}
    groups, table = Counter((o, team_of.get(guide or "")) for o, guide in led), problem.table
    posts = zip(table.post_offer.tolist(), table.post_team.tolist(), strict=True)
    return ints([groups[post] for post in posts])


def what_still_fits(problem: Problem, legend: Legend, groups: Sequence[Group]) -> Grouping:
    """The largest groups first, for as long as the capacities last."""
    party_of = {member.id: index for index, party in enumerate(legend.parties) for member in party}
    offers_on, led = _by_departure(legend.offers), []
    kept = []
    for group in sorted(groups, key=lambda group: -len(group.tourists)):
        parties = ints(sorted({party_of[id] for id in group.tourists if id in party_of}))
        offers = [
            each for each in offers_on.get(group.departure, ()) if may_run(problem, each, parties)
        ]
        if offers:
            best = max(offers, key=lambda each: legend.offers[each].language == group.language)
            kept.append(Candidate(best, tuple(parties.tolist())))
            led.append((best, group.guide))
    return as_many_as_fit(problem, kept, posts_of(problem, legend, led))


def wishes_of(legend: Legend) -> Ints:
    """[wish, 2] a party, and another that one of its members would like to be with."""
    party_of = {member.id: index for index, party in enumerate(legend.parties) for member in party}
    members = (member for party in legend.parties for member in party)
    pairs = ((party_of[m.id], party_of[id]) for m in members for id in m.friends if id in party_of)
    return ints([pair for pair in pairs if pair[0] != pair[1]]).reshape(-1, 2)


def _drawn_by_lot(parties: Sequence[Party], seed: int) -> list[Party]:
    """Ties fall to the earlier position, so positions must owe nothing to the order of rows."""
    ordered = [tuple(sorted(party, key=lambda member: member.id)) for party in parties]
    return sorted(ordered, key=lambda p: _lot(seed, p[0].id))


def _lot(seed: int, id: str) -> bytes:
    return hashlib.sha256(f"{seed} {id}".encode(errors="replace")).digest()


def _options(
    day: Day, route: Route, columns: PartyColumns, settings: Settings, every_language: bool
) -> list[_Option]:
    if route.capacity < route.min_size:
        return []
    admitted = columns.admitted(route, settings)
    options = [
        _Option(
            Offer(route, language),
            admitted & columns.speak(language),
            np.array([guide.leads(route, language) for guide in day.guides or ()], dtype=bool),
        )
        for language in day.languages_on(route)
    ]
    options.sort(key=lambda option: (-option.open_to.sum(), -option.led_by.sum()))
    useful: list[_Option] = []
    for option in options:
        fills_a_group = columns.size[option.open_to].sum() >= route.min_size
        if fills_a_group and (every_language or not any(o.covers(option) for o in useful)):
            useful.append(option)
    return useful


def _apart_lists(parties: Sequence[Party]) -> tuple[Ints, Ints]:
    party_of = {member.id: index for index, party in enumerate(parties) for member in party}
    others: list[set[int]] = [set() for _ in parties]
    for index, party in enumerate(parties):
        for other in (party_of[i] for member in party for i in member.apart if i in party_of):
            others[index].add(other)
            others[other].add(index)
    start = np.cumsum([0, *map(len, others)])
    return ints(start), ints([other for each in others for other in sorted(each)])
