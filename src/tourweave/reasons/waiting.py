"""The reason and the remedy for each tourist on the waiting list."""

from collections import Counter
from collections.abc import Hashable, Iterable
from functools import cached_property

from tourweave.checking.breaches import Rule
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import counted, followed_by, joined, languages_in_words
from tourweave.model.plan import Plan
from tourweave.model.roster import Day, Party, Route, head_count, party_name
from tourweave.reasons.obstacles import closed_because, full_because, shared_languages
from tourweave.reasons.occupancy import Occupancy
from tourweave.reasons.remedies import Remedies
from tourweave.rules.eligibility import at_odds
from tourweave.runtime.clock import Clock

_MOST_CLOSED_ROUTES = 3  # A reason names so many, and counts the rest.
_LOCKED = msg("waiting.locked", "Locked on the waiting list.")
_FRIENDS = msg("party.friends", "Friends who name each other travel as one party. ")


def with_reasons(day: Day, plan: Plan, clock: Clock, locks: frozenset[str] = frozenset()) -> Plan:
    """The plan of one day, with a reason for everyone who waits and a remedy where one is found.

    `clock` limits the search for remedies. `locks` are the ids of locked tourists and groups.
    """
    if not plan.unplaced:
        return plan
    explainer = _Explainer(Occupancy(day, plan, locks), clock)
    answers: dict[str, dict[str, str | None]] = {}
    for party in day.parties_among(entry.tourist for entry in plan.unplaced):
        reason, remedy = explainer.answer(party)
        answers |= {member.id: {"reason": reason, "remedy": remedy} for member in party}
    unplaced = tuple(entry.model_copy(update=answers[entry.tourist]) for entry in plan.unplaced)
    return plan.model_copy(update={"unplaced": unplaced})


class _Explainer:
    """Parties that the rules cannot tell apart have one likeness, and share their answers."""

    def __init__(self, occupancy: Occupancy, clock: Clock) -> None:
        self._occupancy, self._day, self._plan = occupancy, occupancy.day, occupancy.plan
        self._remedies = Remedies(occupancy, self._plan.settings, clock)
        self._known: dict[Hashable, tuple[list[Route], str | None]] = {}
        self._reasons: dict[Hashable, str] = {}
        self._messages: dict[str, str] = {}

    def answer(self, party: Party) -> tuple[str, str | None]:
        """The party's reason and its remedy."""
        if any(member.id in self._occupancy.locks for member in party):
            return _LOCKED, None
        day, settings, likeness = self._day, self._plan.settings, self._remedies.likeness(party)
        if likeness not in self._known:
            routes = [each for each in day.routes if not closed_because(day, party, each, settings)]
            found = self._remedies.smallest(party, likeness, routes)
            self._known[likeness] = routes, self._shared(found.sentence) if found else None
        routes, remedy = self._known[likeness]
        if not routes or at_odds(party):
            reason = self._shut_out(party)
        else:
            if (key := (likeness, party[0].choices[:1])) not in self._reasons:
                self._reasons[key] = self._crowded_out(party, routes)
            reason = self._reasons[key]
        if len({member.party or member.id for member in party}) > 1:
            reason = Message.around(reason, before=_FRIENDS)
        return self._shared(reason), remedy

    def _shared(self, message: str) -> str:
        return self._messages.setdefault(message, message)

    def _shut_out(self, party: Party) -> str:
        """For a party that could take no route, even on an empty day."""
        if at_odds(party):
            return msg(
                "waiting.at-odds",
                "Party {party} must stay together, but some of it must be kept apart.",
                party=party_name(party),
            )
        day, settings, pin = self._day, self._plan.settings, _pin(party)
        if not day.routes:
            return msg("waiting.no-routes", "No route runs on this date.")
        closed = [each for r in day.routes if (each := closed_because(day, party, r, settings))]
        closed = [breach for breach in closed if breach.route.name == pin] or closed
        closed = [breach for breach in closed if breach.rule is not Rule.OTHER_START] or closed
        causes = list(dict.fromkeys(breach.words() for breach in closed))
        if (more := len(causes) - _MOST_CLOSED_ROUTES) > 1:
            causes[-more:] = [msg("route.likewise", "likewise on {n} more routes", n=more)]
        return msg("waiting.closed", "No route is open to them: {why}.", why=_clauses(causes))

    def _crowded_out(self, party: Party, routes: list[Route]) -> str:
        """For a party to which these `routes` are open."""
        occupancy, plan, pin = self._occupancy, self._plan, _pin(party)
        if pin and self._pinned[pin] > routes[0].capacity and not routes[0].starts:
            return msg(
                "waiting.too-many-pinned",
                "{people} are pinned to {route}, which has {places}.",
                people=counted(self._pinned[pin], "person"),
                route=pin,
                places=counted(routes[0].capacity, "place"),
            )
        wished = {name: rank for rank, name in enumerate(party[0].choices)}
        routes = sorted(routes, key=lambda route: wished.get(route.name, len(self._day.routes)))
        if occupancy.locks:  # A long reason names only its first route, which should have the lock.
            routes.sort(key=lambda route: not occupancy.locked_against(party, route))
        causes = []
        for route in routes:
            if not (cause := full_because(occupancy, party, route)):
                return _despite_room(plan, route)
            causes.append(cause)
        others = None
        if len(causes) > 2:
            causes, others = causes[:1], _nor_the_others(self._day, len(causes) - 1)
        return followed_by(
            self._opening(party, routes[0], _clauses(causes)), others, *self._caveats
        )

    def _opening(self, party: Party, route: Route, why: str) -> Message:
        pin, spoken = _pin(party), shared_languages(party)
        if self._occupancy.locked_against(party, route):
            return msg("waiting.lock", "A lock keeps them out: {why}.", why=why)
        if pin and party[0].start and route.starts:
            return msg("waiting.booked", "They booked {route}: {why}.", route=route.label, why=why)
        if pin:
            return msg("waiting.pinned", "They are pinned to {route}: {why}.", route=pin, why=why)
        if spoken and self._languages - {None, *spoken}:
            return msg(
                "waiting.language",
                "They follow only {languages}: {why}.",
                languages=languages_in_words(spoken, "and"),
                why=why,
            )
        return msg("waiting.full", "There is no room: {why}.", why=why)

    @cached_property
    def _pinned(self) -> Counter[str | None]:
        people = Counter[str | None]()
        for party in self._day.parties:
            people[_pin(party)] += head_count(party)
        return people

    @cached_property
    def _languages(self) -> set[str | None]:
        return {each for route in self._day.routes for each in self._day.languages_on(route)}

    @cached_property
    def _caveats(self) -> tuple[str | None, ...]:
        plan = self._plan
        longer = msg("search.unfinished", "A longer search might seat more people.")
        return _order_note(plan), longer if (plan.placed or 0) < (plan.placed_bound or 0) else None


def _pin(party: Party) -> str | None:
    return next((member.pin for member in party if member.pin), None)


def _clauses(causes: Iterable[str]) -> str:
    first, *others = dict.fromkeys(causes)
    return joined((first, *others), tr("; ")) if others else first


def _despite_room(plan: Plan, route: Route) -> Message:
    if plan.solver in (None, "auto"):
        return msg(
            "waiting.has-room",
            "There is room on {route}. Planning again may seat them.",
            route=route.label,
        )
    return msg(
        "waiting.no-partition",
        "There is room, but {solver} found no partition with them in the time given.",
        solver=plan.solver,
    )


def _nor_the_others(day: Day, n: int) -> Message:
    if day.is_timed:
        return msg(
            "full.departures", "The {n} other departures open to them cannot take them either.", n=n
        )
    return msg("full.routes", "The {n} other routes open to them cannot take them either.", n=n)


def _order_note(plan: Plan) -> Message | None:
    if "order of booking" in plan.unproved:  # not a message
        return msg(
            "order.unproved",
            "It is not proved that no later booking has a seat that could be theirs.",
        )
    if not plan.settings.latest_wait_first:
        return None
    if plan.changes is not None:
        return msg("order.seated", "Those who had a seat came first, and then earlier bookings.")
    return msg("order.booked", "Earlier bookings were seated first.")
