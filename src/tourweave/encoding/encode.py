"""From a day to a `Problem`."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tourweave.encoding.capacity_rows import Team, capacity_table
from tourweave.model.roster import Day, Party
from tourweave.model.settings import Settings
from tourweave.rules.columns import Columns
from tourweave.rules.eligibility import at_odds, conflicts
from tourweave.rules.loads import load_limits, loads_of, party_loads
from tourweave.rules.offers import Offer, offers_on
from tourweave.rules.score import party_age_points, route_points
from tourweave.runtime.arrays import Ints, ints
from tourweave.solver.problem.definition import BARRED, Problem


class IndexMap(NamedTuple):
    """What the positions in a `Problem` stand for."""

    parties: Sequence[Party]
    offers: Sequence[Offer]
    teams: Sequence[Team]
    settings: Settings  # under which they were encoded

    def party_by_id(self) -> dict[str, int]:
        return {member.id: index for index, party in enumerate(self.parties) for member in party}


def encode(
    day: Day, settings: Settings, seed: int, *, every_language: bool = False
) -> tuple[Problem, IndexMap]:
    """The problem of placing those parties that have an offer open to them.

    A language is left out where another serves the same people and guides, unless
    `every_language` is set.
    """
    parties = _shuffled([party for party in day.parties if not at_odds(party)], seed)
    columns = Columns(parties)
    offers, led_by, table = [], [], []
    for route in day.routes:
        on_route = columns.total(route_points(columns, route, settings))
        for each in offers_on(day, route, columns, settings, keep_dominated=every_language):
            offers.append(each.offer)
            led_by.append(each.led_by)
            table.append(np.where(each.open_to, on_route, BARRED))
    points = np.array(table).reshape(len(offers), len(parties))

    placeable = np.asarray((points > BARRED).any(axis=0))
    if not placeable.all():
        parties = [party for party, kept in zip(parties, placeable.tolist(), strict=True) if kept]
        columns = Columns(parties)
    routes, limits = [offer.route for offer in offers], list(loads_of(day, settings))
    position = {each: n for n, each in enumerate(dict.fromkeys(r.departure for r in routes))}
    load = party_loads(limits, columns)
    min_load, max_load = load_limits(limits, routes, load)
    kept_from = conflicts(parties)
    leads = np.array(led_by, dtype=bool)
    capacities, teams = capacity_table(day, settings, offers, leads, columns.size)
    problem = Problem(
        size=columns.size,
        load=load[:, 1:].copy(),
        may_wait=np.ones(len(parties), dtype=bool),
        points=np.ascontiguousarray(points[:, placeable]),
        age_points=party_age_points(columns, settings),
        window=np.zeros((0, 0, 2), dtype=np.int64),
        conflict_start=ints(np.cumsum([0, *map(len, kept_from)])),
        conflicts=ints([other for each in kept_from for other in sorted(each)]),
        route=ints([position[route.departure] for route in routes]),
        min_size=ints(min_load[:, 0].round()),
        max_size=ints(max_load[:, 0].round()),
        min_load=min_load[:, 1:].copy(),
        max_load=max_load[:, 1:].copy(),
        penalty=np.array([route.group_penalty for route in routes], dtype=float),
        table=capacities,
    )
    return problem, IndexMap(parties, offers, teams, settings)


def wishes_of(index_map: IndexMap) -> Ints:
    """[wish, 2] a party, and another that one of its members would like to be with."""
    party_of = index_map.party_by_id()
    members = (member for party in index_map.parties for member in party)
    pairs = ((party_of[m.id], party_of[id]) for m in members for id in m.friends if id in party_of)
    return ints([pair for pair in pairs if pair[0] != pair[1]]).reshape(-1, 2)


def _shuffled(parties: Sequence[Party], seed: int) -> list[Party]:
    """Ties go to the earlier position, so positions must not depend on the order of the rows."""

    def lot(party: Party) -> bytes:
        return hashlib.sha256(f"{seed} {party[0].id}".encode(errors="replace")).digest()

    return sorted((tuple(sorted(party, key=lambda m: m.id)) for party in parties), key=lot)
