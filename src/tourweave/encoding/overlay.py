"""An earlier plan laid over today's problem.

Each earlier group becomes an offer of its own, its *home*, which runs at most
once. Someone *moves* if they had a seat and are anywhere but at home: in another
group, on another departure, in another language, or waiting. A home that may be
led by another guide is *restaffed*. Those who move and those who stay in a
restaffed home are *disturbed*.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from tourweave.checking.checker import members_of
from tourweave.checking.rules import follows
from tourweave.encoding.capacity_rows import capacity_table
from tourweave.encoding.encode import IndexMap
from tourweave.encoding.warm_start import posts_of
from tourweave.model.plan import Group, Plan
from tourweave.model.roster import Day, Guide, Tourist
from tourweave.model.times import minute_of
from tourweave.rules.offers import Offer
from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.solver.problem.capacity_table import PER_HEAD
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Candidate, Solution, as_many_as_fit
from tourweave.solver.seating.model import Homes

# Each group keeps its guide if that guide can still lead it; or any guide leads any group; or
# each group has both offers, which is exact and makes the largest problem.
Staffing = Literal["keep", "any", "either"]


class Overlay(NamedTuple):
    problem: Problem
    index_map: IndexMap
    staying: Ints  # [offer, party] the party's people for whom this offer is home
    homes: Homes
    locked: Flags  # [party]
    is_restaffed: Flags  # [offer]

    def disturbance(self, solution: Solution) -> tuple[int, int]:
        """The people who are disturbed, and those of them who move."""
        placed = np.flatnonzero(solution.group >= 0)
        offer = solution.offer[solution.group[placed]]
        stayed, had_seats = self.staying[offer, placed], self.homes.had_seats.sum()
        undisturbed = stayed[~self.is_restaffed[offer]]
        return int(had_seats - undisturbed.sum()), int(had_seats - stayed.sum())

    def charging(self, move_cost: float, guide_cost: float) -> Problem:
        """The problem with a cost for each person placed away from home, or in a restaffed one."""
        points = self.problem.points
        charged = points - move_cost * (self.homes.had_seats - self.staying)
        charged[self.is_restaffed] -= guide_cost * self.staying[self.is_restaffed]
        return self.problem._replace(points=np.where(points > BARRED, charged, BARRED))

    def holding(self, problem: Problem, solution: Solution) -> Problem:
        """The problem in which those at home in this solution can go nowhere else."""
        placed = np.flatnonzero(solution.group >= 0)
        offer = solution.offer[solution.group[placed]]
        at_home = self.staying[offer, placed] > 0
        barred = np.zeros(problem.points.shape, dtype=bool)
        barred[:, placed[at_home]] = True
        barred[offer[at_home], placed[at_home]] = False
        return problem._replace(points=np.where(barred, BARRED, problem.points))


def overlay(
    day: Day,
    problem: Problem,
    index_map: IndexMap,
    previous: Plan,
    locks: Collection[str],
    staffing: Staffing,
) -> Overlay:
    """`locks` holds ids of groups, which stay as they are, and of tourists, who stay put."""
    sources, offers, led_by = list[int](), list[Offer](), list[list[bool]]()
    for index, group in _sources(day, index_map, previous):
        plain = index_map.offers[index]._replace(home=group)
        for offer, leaders in _staffed(plain, day.guides or (), locks, staffing):
            sources.append(index)
            offers.append(offer)
            led_by.append(leaders)
    source, homes = ints(sources), [offer.home for offer in offers]

    staying, had_seats, locked = _earlier_seats(index_map, previous, homes, locks)
    points = problem.points[source]
    shut = np.array([group is not None and group.id in locks for group in homes], dtype=bool)
    points[(staying == 0) & (locked | shut[:, None])] = BARRED
    leads = np.array(led_by, dtype=bool).reshape(len(offers), -1)
    table, teams = capacity_table(day, index_map.settings, offers, leads, problem.size)
    widened = problem._replace(
        may_wait=~locked,
        points=points,
        route=problem.route[source],
        min_size=problem.min_size[source],
        max_size=problem.max_size[source],
        min_load=problem.min_load[source],
        max_load=problem.max_load[source],
        penalty=problem.penalty[source],
        table=table,
    )
    usable = np.where(points > BARRED, staying, 0)
    is_home = (usable == usable.max(axis=0, initial=0)) & (usable > 0)
    is_restaffed = np.array([offer.is_restaffed for offer in offers], dtype=bool)
    kept, restaffed = (
        np.where(each.any(axis=0), each.argmax(axis=0), -1)
        for each in (is_home & ~is_restaffed[:, None], is_home & is_restaffed[:, None])
    )
    index_map = index_map._replace(offers=offers, teams=teams)
    return Overlay(
        widened, index_map, staying, Homes(kept, restaffed, had_seats), locked, is_restaffed
    )


def _staffed(
    offer: Offer, guides: Sequence[Guide], locks: Collection[str], staffing: Staffing
) -> Iterator[tuple[Offer, list[bool]]]:
    """The offer once for each way of staffing it, with which of the guides may then lead it."""
    able = [guide.leads(offer.route, offer.language) for guide in guides]
    if offer.home is None or not guides:
        yield offer, able
        return
    own = [can and guide.name == offer.home.guide for can, guide in zip(able, guides, strict=True)]
    must_keep = any(own) and (staffing == "keep" or offer.home.id in locks)
    if must_keep or (any(own) and staffing == "either"):
        yield offer, own
    if not must_keep:
        yield offer._replace(is_restaffed=True), able


def _sources(day: Day, index_map: IndexMap, previous: Plan) -> list[tuple[int, Group | None]]:
    """Each offer, and again for each earlier group on it.

    A group whose language or start is no longer offered takes the one that suits most of it.
    """
    sources: list[tuple[int, Group | None]] = []
    on_route: dict[str, list[int]] = {}
    for index, offer in enumerate(index_map.offers):
        sources.append((index, None))
        on_route.setdefault(offer.route.name, []).append(index)
    for group in previous.groups:
        if offers := on_route.get(group.route):
            members = members_of(day, group)
            likeness = [_likeness(index_map.offers[each], group, members) for each in offers]
            sources.append((offers[likeness.index(max(likeness))], group))
    return sorted(sources, key=lambda entry: entry[0])


def _likeness(offer: Offer, group: Group, members: Sequence[Tourist]) -> tuple[int, ...]:
    on_time = sum(member.start in (None, offer.route.start) for member in members)
    shift = abs(offer.route.tour.begin - minute_of(group.start or "00:00"))
    following = sum(follows(member, offer.language) for member in members)
    same = offer.route.start == group.start, offer.language == group.language
    return same[0], on_time, -int(shift), same[1], following


def _earlier_seats(
    index_map: IndexMap, previous: Plan, homes: Sequence[Group | None], locks: Collection[str]
) -> tuple[Ints, Ints, Flags]:
    group_of = {id: group.id for group in previous.groups for id in group.tourists}
    offers_of: dict[str, list[int]] = {}
    for offer, home in enumerate(homes):
        if home is not None:
            offers_of.setdefault(home.id, []).append(offer)
    staying = np.zeros((len(homes), len(index_map.parties)), dtype=np.int64)
    had_seats = np.zeros(len(index_map.parties), dtype=np.int64)
    locked = np.zeros(len(index_map.parties), dtype=bool)
    for index, party in enumerate(index_map.parties):
        for member in party:
            if (group := group_of.get(member.id)) is not None:
                had_seats[index] += member.count
                locked[index] |= member.id in locks or group in locks
                for offer in offers_of.get(group, ()):
                    staying[offer, index] += member.count
    return staying, had_seats, locked


def those_who_can_stay(overlay: Overlay) -> Solution:
    """The earlier groups, less whatever now breaks a rule."""
    problem = overlay.problem
    home = np.where(overlay.homes.kept >= 0, overlay.homes.kept, overlay.homes.restaffed)
    at_home: dict[int, list[int]] = {}
    for party in np.lexsort((-problem.size, ~overlay.locked)).tolist():
        if home[party] >= 0:
            at_home.setdefault(int(home[party]), []).append(party)
    table, kept = problem.table, []
    used = np.zeros_like(table.capacity)
    for offer, parties in at_home.items():
        _, rows = table.uses(ints([offer]))
        rows = rows[table.kind[rows] == PER_HEAD]
        room = (table.capacity - used)[rows].min(initial=problem.max_size[offer])
        members, people = set[int](), 0
        for party in parties:
            if people + problem.size[party] <= room and problem.may_add(offer, members, party):
                members.add(party)
                people += problem.size[party]
        if people >= problem.min_size[offer]:
            used[rows] += people
            kept.append(Candidate(offer, tuple(sorted(members))))
    homes = ((index, offer.home) for index, offer in enumerate(overlay.index_map.offers))
    led = posts_of(
        problem, overlay.index_map, ((index, home.guide) for index, home in homes if home)
    )
    return as_many_as_fit(problem, kept, led)
