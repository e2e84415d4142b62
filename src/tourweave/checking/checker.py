"""The rule checker, which every plan passes before it is shown. The search does not use it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from tourweave.checking.overlaps import overlap_faults
from tourweave.checking.rules import group_faults
from tourweave.checking.score import group_satisfaction
from tourweave.checking.warnings import warnings_on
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
from tourweave.wording.sentences import clause


@dataclass(frozen=True)
class Verdict:
    """A plan's true score and people placed, the rules that it breaks, and what is unsure."""

    score: float
    placed: int
    faults: tuple[str, ...]
    warnings: tuple[str, ...] = ()


Known = dict[Group, tuple[object, Verdict]]  # with all that the verdict rests on


def check(roster: Roster, plan: Plan, settings: Settings | None = None) -> Verdict:
    """Check a plan against every rule, and score it. Settings default to the plan's own."""
    roster = roster_behind(plan, roster)
    verdict = _verdict(roster, plan, settings or plan.settings)
    return replace(verdict, warnings=warnings_on(days_of(roster), plan.groups))


def roster_behind(plan: Plan, roster: Roster) -> Roster:
    """`roster`, or for a stored plan whose files now read differently, what they read as then."""
    return as_planned(roster, plan, lambda each: len(_verdict(each, plan, plan.settings).faults))


def _verdict(roster: Roster, plan: Plan, settings: Settings) -> Verdict:
    days, parts = days_of(roster), split_by_date(plan.model_copy(update={"changes": None}))
    score, placed, faults = 0.0, 0, []
    for date in {**days, **parts}:
        if date not in days:
            faults.append(f"Nobody is booked for {date or 'a day with no date'}.")
            continue
        verdict = check_day(days[date], parts.get(date) or Plan(groups=()), settings)
        score, placed = score + verdict.score, placed + verdict.placed
        faults += [f"{date}: {fault}" if date else fault for fault in verdict.faults]
    if settings.scores_like(plan.settings):
        faults += _false_claims(plan, score)
    return Verdict(score, placed, tuple(faults))


def check_day(day: Day, plan: Plan, settings: Settings, known: Known | None = None) -> Verdict:
    """`known` is brought up to date, and spares the next call the groups that have not changed."""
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
        (*faults, *_listing_faults(day, plan), *capacity_faults(day, plan, sizes)),
    )


def _group_verdict(day: Day, group: Group, settings: Settings) -> Verdict:
    members, route = members_of(day, group), day.departures.get(group.departure)
    return Verdict(
        group_satisfaction(members, route, settings) if route else 0.0,
        head_count(members),
        tuple(f"Group {group.id}: {fault}" for fault in _faults_of(day, group, settings)),
    )


def members_of(day: Day, group: Group) -> list[Tourist]:
    return list(filter(None, map(day.tourist_by_id.get, group.tourists)))


def _faults_of(day: Day, group: Group, settings: Settings) -> Iterator[str]:
    route, guide = day.departures.get(group.departure), day.guide_by_name.get(group.guide or "")
    if route is None:
        yield _no_such_departure(day, group)
        return
    if day.guides is not None and group.guide is None:
        yield "it has no guide."
    elif day.guides is not None and group.guide and guide is None:
        yield f'there is no guide "{group.guide}".{suggestion(group.guide, day.guide_by_name)}'
    for breach in group_faults(members_of(day, group), route, group.language, guide, settings):
        yield f"{clause(breach)}."


def _no_such_departure(day: Day, group: Group) -> str:
    if not (routes := day.routes_named(group.route)):
        names = {route.name for route in day.routes}
        return f'there is no route "{group.route}".{suggestion(group.route, names)}'
    starts = listed((route.start for route in routes if route.start), "or", most=12)
    given = f"starts at {group.start}" if group.start else "has no start"
    return f"it {given}, and {group.route} {f'leaves at {starts}' if starts else 'has no starts'}."


def _listing_faults(day: Day, plan: Plan) -> Iterator[str]:
    lists = [(f"group {group.id}", group.tourists) for group in plan.groups]
    lists.append(("the waiting list", tuple(entry.tourist for entry in plan.unplaced)))
    listed_ids = [id for _, ids in lists for id in ids]
    place = {id: name for name, ids in reversed(lists) for id in ids}
    if len(listed_ids) != len(place) or place.keys() != day.tourist_by_id.keys():
        for id, times in Counter(listed_ids).items():
            if id not in day.tourist_by_id:
                yield f'"{id}", in {place[id]}, is not among the tourists.'
            elif times > 1:
                found = listed(name for name, ids in lists for _ in range(ids.count(id)))
                yield f"{day.tourist_by_id[id].label} is listed more than once: {found}."
        for tourist in day.tourists:
            if tourist.id not in place:
                yield f"{tourist.label} is in no group and not on the waiting list."
    for party in (party for party in day.parties if len(party) > 1):
        if len(places := {place[member.id] for member in party if member.id in place}) > 1:
            yield f"Party {party_name(party)} is split between {listed(sorted(places))}."
    for id, times in Counter(group.id for group in plan.groups).items():
        if times > 1:
            yield f"{times} groups have the id {id}."


def capacity_faults(day: Day, plan: Plan, sizes: Iterable[int]) -> Iterator[str]:
    """`sizes` are its groups' numbers of people."""
    groups, people, running = Counter[Departure](), Counter[Departure](), []
    for group, size in zip(plan.groups, sizes, strict=True):
        groups[group.departure] += 1
        people[group.departure] += size
        if route := day.departures.get(group.departure):
            running.append((group, route, size))
    for departure, route in day.departures.items():
        if groups[departure] > route.max_groups:
            many = counted(groups[departure], "group")
            yield f"{route.label} runs {many}, and at most {route.max_groups} may."
        if route.seats is not None and people[departure] > route.seats:
            taken = counted(people[departure], "person")
            yield f"{route.label} has {taken} for {counted(route.seats, 'seat')}."
    yield from overlap_faults(day, running)


def _false_claims(plan: Plan, score: float) -> Iterator[str]:
    slack = 1e-6 * max(1.0, abs(score))
    if plan.score is not None and abs(plan.score - score) > slack:
        yield f"The plan says that it scores {plan.score:,.2f}, but it scores {score:,.2f}."
    if plan.bound is not None and plan.bound < score - slack:
        yield f"The plan's bound, {plan.bound:,.2f}, is below its score."


def checked_days(
    roster: Roster, plan: Plan, known: Known | None = None
) -> dict[Date, tuple[Day, Plan]]:
    """Each date with its scored part of the plan, for whatever is about to show that plan."""
    days, parts = days_of(roster), split_by_date(plan)
    faults = [
        f"Nobody is booked for {date or 'a day with no date'}."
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
        raise InputError(
            ProblemHeading.around("The plan does not fit these tourists and routes:"), *faults
        )
    return checked
