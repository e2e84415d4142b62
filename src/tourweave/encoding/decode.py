"""From a solution back to groups with ids, languages and guides."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from tourweave.encoding.encode import IndexMap
from tourweave.encoding.matching import matched
from tourweave.encoding.rota import Duty, Rota
from tourweave.model.plan import Group, Plan, fresh_ids
from tourweave.model.roster import Day, Guide
from tourweave.runtime.clock import Clock
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution


def decode(
    day: Day,
    problem: Problem,
    index_map: IndexMap,
    solution: Solution,
    previous: Plan | None = None,
    locks: Collection[str] = (),
    rota_clock: Clock | None = None,
) -> tuple[Group, ...]:
    """Groups in the order of the routes, youngest first; members by party, in the rows' order.

    With `rota_clock`, a day with times gets the best rota that is found, and not just any.
    """
    row = {tourist.id: index for index, tourist in enumerate(day.tourists)}
    route_row = {route.departure: index for index, route in enumerate(day.routes)}
    drafts = []
    for anchor, (position, parties) in zip(solution.anchor, solution.candidates(), strict=True):
        offer = index_map.offers[position]
        rows = sorted(sorted(row[m.id] for m in index_map.parties[party]) for party in parties)
        group = Group(
            id=offer.home.id if offer.home else "",
            route=offer.route.name,
            language=offer.language,
            date=day.date,
            start=offer.route.start,
            tourists=tuple(day.tourists[index].id for party in rows for index in party),
        )
        drafts.append(
            ((route_row[group.departure], group.language or "", anchor, parties), group, position)
        )
    drafts.sort(key=lambda draft: draft[0])
    previous = previous or Plan(groups=())
    groups = _with_ids(day, [group for _, group, _ in drafts], previous)
    if not (day.guides and groups):
        return tuple(groups)
    earlier = {group.id: group for group in previous.groups}
    duties = [_duty(day, group, earlier.get(group.id), locks) for group in groups]
    if not day.is_timed:
        return tuple(map(_led_by, groups, duties, matched(day.guides, duties)))
    rota = Rota(day.guides, duties)
    for team, led in _by_team(problem, solution, [offer for *_, offer in drafts]).items():
        rota.deal(index_map.teams[team], led)
    if rota_clock is not None:
        rota.improve(rota_clock)
    return tuple(map(_led_by, groups, duties, (rota.guide[n] for n in range(len(groups)))))


def _duty(day: Day, group: Group, earlier: Group | None, locks: Collection[str]) -> Duty:
    route = day.departures[group.departure]
    if earlier is None:
        return Duty(route, group.language, stayers=0)
    stayers = sum(day.tourist_by_id[id].count for id in {*group.tourists} & {*earlier.tourists})
    return Duty(route, group.language, earlier.guide, group.id in locks, stayers)


def _by_team(problem: Problem, solution: Solution, offers: Sequence[int]) -> dict[int, list[int]]:
    """Which of the groups on these offers each team leads."""
    table, left, groups = problem.table, solution.usage(problem).led, defaultdict(list)
    for group, offer in enumerate(offers):
        post = next(post for post in range(*table.first_post[offer : offer + 2]) if left[post])
        left[post] -= 1
        groups[int(table.post_team[post])].append(group)
    return groups


def _led_by(group: Group, duty: Duty, guide: Guide) -> Group:
    language = group.language if guide.languages or duty.route.languages else None
    return group.model_copy(update={"guide": guide.name, "language": language})


def _with_ids(day: Day, groups: Sequence[Group], previous: Plan) -> list[Group]:
    """A group takes the id of a vanished one on its route that had its people, or a new one."""
    taken = {group.id for group in groups}
    earlier = {id: group for group in previous.groups for id in group.tourists}
    fresh = fresh_ids(day.date, previous.groups)
    named = []
    for group in groups:
        if not group.id:
            origins = (earlier[id] for id in group.tourists if id in earlier)
            shared = Counter(
                o.id for o in origins if o.departure == group.departure and o.id not in taken
            )
            id = shared.most_common(1)[0][0] if shared else next(fresh)
            taken.add(id)
            group = group.model_copy(update={"id": id})
        named.append(group)
    return named
