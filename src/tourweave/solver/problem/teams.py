"""Guides who are interchangeable, and their rows of the table of capacities.

If no moment asks more of a team than it has guides, its groups can be dealt out in order of
start. That fails where `max_tours` binds, so such a guide is a team of one.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tourweave.model.roster import Guide, Route
from tourweave.rules.capacities import Capacity, guide_capacities
from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.solver.problem.capacity_table import GUIDES, Row

Team = tuple[Guide, ...]


def teams_of(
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
