"""The rule checker, which every plan passes before it is shown. The search does not use it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from tourweave.checking.overlaps import overlap_faults
from tourweave.checking.rules import group_faults
from tourweave.checking.score import group_satisfaction
from tourweave.checking.warnings import warnings_on
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import counted, listed
from tourweave.model.errors import InputError, ProblemHeading, suggestion
from tourweave.model.plan import Group, Plan, split_by_date
from tourweave.model.rereading import as_planned
from tourweave.model.roster import (
    Date,
    Day,
    Departure,
    Roster,
    Tourist,
    days_of,
    head_count,
    party_name,
)
from tourweave.model.settings import Settings


@dataclass(frozen=True)
class Verdict:
    """What the checker finds of a plan. The plan is valid if `faults` is empty.

    Attributes:
        score: The points of everyone placed, at most 100 each, less the groups' penalties.
        placed: The number of people in groups. A row counts as its `count`.
        faults: A sentence for each broken rule or false claim, with a stable `code`.
        warnings: Likewise, for what breaks no rule but should be looked at.
    """

    score: float
    placed: int
    faults: tuple[str, ...]
    warnings: tuple[str, ...] = ()


Known = dict[Group, tuple[object, Verdict]]
"""A cache of each group's verdict, beside the inputs from which it was worked out."""


def check(roster: Roster, plan: Plan, settings: Settings | None = None) -> Verdict:
    """Check a plan against every rule, and score it, independently of the solver.

    Args:
        roster: The tourists, routes, guides and resources, of one date or of many.
        plan: The plan, from `plan`, from a file or made by hand.
        settings: The weights and hard limits to judge by. They default to the plan's own. The
            plan's stated score and bound are checked only if these score as its own do.

    Returns:
        The true score, the people placed, and any faults and warnings. A plan that breaks
        rules, or that belongs to another roster, gives faults and raises nothing.
    """
    roster = roster_behind(plan, roster)
    verdict = _verdict(roster, plan, settings or plan.settings)
    return replace(verdict, warnings=warnings_on(days_of(roster), plan.groups))


def roster_behind(plan: Plan, roster: Roster) -> Roster:
    """The roster as it was read when the plan was made, which a newer reader may not repeat."""
    return as_planned(roster, plan, lambda each: len(_verdict(each, plan, plan.settings).faults))


def _verdict(roster: Roster, plan: Plan, settings: Settings) -> Verdict:
    days, parts = days_of(roster), split_by_date(plan.model_copy(update={"changes": None}))
    score, placed, faults = 0.0, 0, list[str]()
    for date in {**days, **parts}:
        if date not in days:
            faults.append(nobody_booked(date))
            continue
        verdict = check_day(days[date], parts.get(date) or Plan(groups=()), settings)
        score, placed = score + verdict.score, placed + verdict.placed
        place = tr("{date}: ", date=date) if date else ""
        faults += [Message.around(fault, before=place) for fault in verdict.faults]
    if settings.scores_like(plan.settings):
        faults += _false_claims(plan, score)
    return Verdict(score, placed, tuple(faults))


def nobody_booked(date: Date) -> Message:
    if date is None:
        return msg("date.none-undated", "Nobody is booked for a day with no date.")
    return msg("date.no-bookings", "Nobody is booked for {date}.", date=date)


def check_day(day: Day, plan: Plan, settings: Settings, known: Known | None = None) -> Verdict:
    """Check one date's plan. The cache `known` spares unchanged groups, and is updated."""
    earlier, verdicts = dict(known or {}), []
    if known is not None:
        known.clear()
    for group in plan.groups:
        route, guide = day.departures.get(group.departure), day.guide_by_name.get(group.guide or "")
        terms = members_of(day, group), route, guide, day.guides is None, settings
        checked, verdict = earlier.get(group, (None, None))
        if verdict is None or verdict.faults or checked != terms:
            verdict = _group_verdict(day, group, settings)
        if known is not None:
            known[group] = terms, verdict
        verdicts.append(verdict)
    faults = [fault for each in verdicts for fault in each.faults]
    sizes = [each.placed for each in verdicts]
    return Verdict(
        sum((each.score for each in verdicts), 0.0),
        sum(sizes),
        (*faults, *_listing_faults(day, plan), *capacity_faults(day, plan, sizes, settings)),
    )


def _group_verdict(day: Day, group: Group, settings: Settings) -> Verdict:
    members, route = members_of(day, group), day.departures.get(group.departure)
    return Verdict(
        group_satisfaction(members, route, settings) if route else 0.0,
        head_count(members),
        tuple(_faults_of(day, group, settings)),
    )


def members_of(day: Day, group: Group) -> list[Tourist]:
    """The group's rows, leaving out any id that the day does not have."""
    return list(filter(None, map(day.tourist_by_id.get, group.tourists)))


def _faults_of(day: Day, group: Group, settings: Settings) -> Iterator[str]:
    route, guide = day.departures.get(group.departure), day.guide_by_name.get(group.guide or "")
    if route is None:
        yield _no_such_departure(day, group)
        return
    if day.guides is not None and group.guide is None:
        yield msg("group.no-guide", "Group {group}: it has no guide.", group=group.id)
    elif day.guides is not None and group.guide and guide is None:
        yield msg(
            "group.unknown-guide",
            'Group {group}: there is no guide "{name}".{nearest}',
            group=group.id,
            name=group.guide,
            nearest=suggestion(group.guide, day.guide_by_name),
        )
    for breach in group_faults(members_of(day, group), route, group.language, guide, settings):
        yield msg("group.breach", "Group {group}: {breach}.", group=group.id, breach=breach.words())


def _no_such_departure(day: Day, group: Group) -> Message:
    route = group.route
    if not (routes := day.routes_named(route)):
        return msg(
            "group.unknown-route",
            'Group {group}: there is no route "{name}".{nearest}',
            group=group.id,
            name=route,
            nearest=suggestion(route, {each.name for each in day.routes}),
        )
    given = tr("it starts at {start}", start=group.start) if group.start else tr("it has no start")
    if starts := listed((each.start for each in routes if each.start), "or", most=12):
        offered = tr("{route} leaves at {starts}", route=route, starts=starts)
    else:
        offered = tr("{route} has no starts", route=route)
    return msg(
        "group.unknown-start",
        "Group {group}: {given}, and {offered}.",
        group=group.id,
        given=given,
        offered=offered,
    )


def _listing_faults(day: Day, plan: Plan) -> Iterator[str]:
    """Everyone must be listed once, with the rest of their party."""
    lists: list[tuple[str | None, Sequence[str]]] = [(g.id, g.tourists) for g in plan.groups]
    lists.append((None, [entry.tourist for entry in plan.unplaced]))
    listed_ids = [id for _, ids in lists for id in ids]
    place = {id: group for group, ids in reversed(lists) for id in ids}
    if len(listed_ids) != len(place) or place.keys() != day.tourist_by_id.keys():
        for id, times in Counter(listed_ids).items():
            if id not in day.tourist_by_id:
                yield msg(
                    "plan.unknown-tourist",
                    '"{id}", in {place}, is not among the tourists.',
                    id=id,
                    place=_place_name(place[id]),
                )
            elif times > 1:
                found = (group for group, ids in lists for _ in range(ids.count(id)))
                yield msg(
                    "plan.repeated-tourist",
                    "{who} is listed more than once: {places}.",
                    who=day.tourist_by_id[id].label,
                    places=listed(map(_place_name, found)),
                )
        for who in (tourist.label for tourist in day.tourists if tourist.id not in place):
            yield msg(
                "plan.missing-tourist", "{who} is in no group and not on the waiting list.", who=who
            )
    for party in (party for party in day.parties if len(party) > 1):
        if len(places := {place[member.id] for member in party if member.id in place}) > 1:
            in_order = sorted(places, key=lambda group: (group is None, group))
            yield msg(
                "party.split",
                "Party {party} is split between {places}.",
                party=party_name(party),
                places=listed(map(_place_name, in_order)),
            )
    for id, times in Counter(group.id for group in plan.groups).items():
        if times > 1:
            yield msg("plan.repeated-group", "{n} groups have the id {id}.", n=times, id=id)


def _place_name(group: str | None) -> str:
    return tr("the waiting list") if group is None else tr("group {id}", id=group)


def capacity_faults(
    day: Day, plan: Plan, sizes: Iterable[int], settings: Settings
) -> Iterator[str]:
    """Breaches of the limits that groups share. `sizes` are the head counts of `plan.groups`."""
    groups, people, running = Counter[Departure](), Counter[Departure](), []
    for group, size in zip(plan.groups, sizes, strict=True):
        groups[group.departure] += 1
        people[group.departure] += size
        if route := day.departures.get(group.departure):
            running.append((group, route, size))
    for departure, route in day.departures.items():
        if groups[departure] > route.max_groups:
            yield msg(
                "route.too-many-groups",
                "{route} runs {groups}, and at most {most} may.",
                route=route.label,
                groups=counted(groups[departure], "group"),
                most=route.max_groups,
            )
        if route.seats is not None and people[departure] > route.seats:
            yield msg(
                "route.overbooked",
                "{route} has {people} for {seats}.",
                route=route.label,
                people=counted(people[departure], "person"),
                seats=counted(route.seats, "seat"),
            )
    yield from overlap_faults(day, running)


def _false_claims(plan: Plan, score: float) -> Iterator[str]:
    slack = 1e-6 * max(1.0, abs(score))
    if plan.score is not None and abs(plan.score - score) > slack:
        yield msg(
            "plan.false-score",
            "The plan says that it scores {claimed:,.2f}, but it scores {score:,.2f}.",
            claimed=plan.score,
            score=score,
        )
    if plan.bound is not None and plan.bound < score - slack:
        yield msg(
            "plan.false-bound",
            "The plan's bound, {bound:,.2f}, is below its score.",
            bound=plan.bound,
        )


def checked_days(
    roster: Roster, plan: Plan, known: Known | None = None
) -> dict[Date, tuple[Day, Plan]]:
    """Each date's day with its scored part of the plan. Raises `InputError` if it has faults."""
    days, parts = days_of(roster), split_by_date(plan)
    faults: list[str] = [
        nobody_booked(date)
        for date, part in parts.items()
        if date not in days and (part.groups or part.unplaced)
    ]
    checked = {}
    for date, day in days.items():
        part = parts.get(date) or Plan(groups=(), settings=plan.settings)
        verdict = check_day(day, part, plan.settings, known)
        faults += verdict.faults
        checked[date] = (
            day,
            part.model_copy(update={"score": verdict.score, "placed": verdict.placed}),
        )
    faults += _false_claims(plan, sum(part.score or 0 for _, part in checked.values()))
    if faults:
        heading = msg("plan.misfit", "The plan does not fit these tourists and routes:")
        raise InputError(ProblemHeading.around(heading), *faults)
    return checked
