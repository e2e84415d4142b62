"""Why someone waits, and what would seat them."""

from collections import Counter
from collections.abc import Hashable

from tourweave.messages.phrases import counted
from tourweave.model.breaches import Breach, Rule
from tourweave.model.plan import Plan
from tourweave.model.roster import Day, Party, Route, head_count, party_name
from tourweave.reasons.obstacles import closed_because, full_because, shared_languages
from tourweave.reasons.occupancy import Occupancy
from tourweave.reasons.remedies import Remedies
from tourweave.rules.eligibility import at_odds
from tourweave.runtime.clock import Clock
from tourweave.wording.sentences import clause, languages_in_words

_MOST_ROUTES = 3


def with_reasons(day: Day, plan: Plan, clock: Clock, locks: frozenset[str] = frozenset()) -> Plan:
    """The plan of one day, with a reason for everyone who waits and a remedy where one is found."""
    if not plan.unplaced:
        return plan
    settings, occupancy = plan.settings, Occupancy(day, plan, locks)
    remedies = Remedies(occupancy, settings, clock)
    pinned = Counter[str | None]()
    is_any_pinned = any(day.tourist_by_id[entry.tourist].pin for entry in plan.unplaced)
    for party in day.parties if is_any_pinned else ():
        pinned[_pin(party)] += head_count(party)
    reasons: dict[Hashable, str] = {}
    open_to: dict[Hashable, list[Route]] = {}
    answers: dict[str, dict[str, str | None]] = {}
    for entry in plan.unplaced:
        if entry.tourist in answers:
            continue
        party = day.party_of[entry.tourist]
        if any(member.id in locks for member in party):
            reason, remedy = "Locked on the waiting list.", None
        else:
            likeness = remedies.likeness(party)
            if likeness not in open_to:
                open_to[likeness] = [
                    route for route in day.routes if not closed_because(day, party, route, settings)
                ]
            if not (routes := open_to[likeness]) or at_odds(party):
                closed = (closed_because(day, party, route, settings) for route in day.routes)
                reason = _shut_out(party, list(filter(None, closed)))
            elif (reason := reasons.get(wish := (likeness, party[0].choices[:1]), "")) == "":
                reason = reasons[wish] = _crowded_out(occupancy, party, routes, pinned)
            remedy = remedies.smallest(party, likeness, routes)
            if len({member.party or member.id for member in party}) > 1:
                reason = f"Friends who name each other travel as one party. {reason}"
        answer = {"reason": reason, "remedy": remedy and remedy.sentence}
        answers |= dict.fromkeys((member.id for member in party), answer)
    unplaced = tuple(entry.model_copy(update=answers[entry.tourist]) for entry in plan.unplaced)
    return plan.model_copy(update={"unplaced": unplaced})


def _pin(party: Party) -> str | None:
    return next((member.pin for member in party if member.pin), None)


def _shut_out(party: Party, closed: list[Breach]) -> str:
    if at_odds(party):
        return f"Party {party_name(party)} must stay together, but some of it must be kept apart."
    if not closed:
        return "No route runs on this date."
    pin = _pin(party)
    closed = [breach for breach in closed if breach.route.name == pin] or closed
    closed = [breach for breach in closed if breach.rule != Rule.OTHER_START] or closed
    causes = dict.fromkeys(map(clause, closed))
    return f"No route is open to them: {_some(list(causes))}."


def _crowded_out(
    occupancy: Occupancy, party: Party, routes: list[Route], pinned: Counter[str | None]
) -> str:
    plan, day, pin = occupancy.plan, occupancy.day, _pin(party)
    if pin and pinned[pin] > routes[0].capacity and not routes[0].starts:
        places = counted(routes[0].capacity, "place")
        return f"{counted(pinned[pin], 'person')} are pinned to {pin}, which has {places}."
    wished = {name: rank for rank, name in enumerate(party[0].choices)}
    routes = sorted(routes, key=lambda route: wished.get(route.name, len(day.routes)))
    if occupancy.locks:  # A long reason names only its first route, which should have the lock.
        routes.sort(key=lambda route: not occupancy.locked_against(party, route))
    causes = [full_because(occupancy, party, route) for route in routes]
    if None in causes:
        if plan.solver not in (None, "auto"):
            return (
                f"There is room, but {plan.solver} found no partition with them in the time given."
            )
        return f"There is room on {routes[causes.index(None)].label}. Planning again may seat them."
    opening, spoken = "There is no room", shared_languages(party)
    if occupancy.locked_against(party, routes[0]):
        opening = "A lock keeps them out"
    elif pin and party[0].start and routes[0].starts:
        opening = f"They booked {routes[0].label}"
    elif pin:
        opening = f"They are pinned to {pin}"
    elif spoken and {each for route in day.routes for each in day.languages_on(route)} - {
        None,
        *spoken,
    }:
        opening = f"They follow only {languages_in_words(spoken, 'and')}"
    unproved = (plan.placed or 0) < (plan.placed_bound or 0)
    return (
        f"{opening}: {_first_of(list(filter(None, causes)), day)}."
        + _order_note(plan)
        + (" A longer search might seat more people." if unproved else "")
    )


def _order_note(plan: Plan) -> str:
    if "order of booking" in plan.unproved:
        return " It is not proved that no later booking has a seat that could be theirs."
    if not plan.settings.latest_wait_first:
        return ""
    if plan.changes is not None:
        return " Those who had a seat came first, and then earlier bookings."
    return " Earlier bookings were seated first."


def _first_of(causes: list[str], day: Day) -> str:
    if len(causes) <= 2:
        return "; ".join(dict.fromkeys(causes))
    others = "departures" if day.is_timed else "routes"
    return f"{causes[0]}. The {len(causes) - 1} other {others} open to them cannot take them either"


def _some(causes: list[str]) -> str:
    if len(causes) <= _MOST_ROUTES + 1:
        return "; ".join(causes)
    return (
        f"{'; '.join(causes[:_MOST_ROUTES])}; likewise on {len(causes) - _MOST_ROUTES} more routes"
    )
