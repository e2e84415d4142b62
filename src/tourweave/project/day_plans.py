"""Taking one date out of a saved plan, checking it, and putting it back."""

import math
from collections.abc import Collection
from dataclasses import replace

from tourweave.checking.checker import Known, checked_days
from tourweave.messages.message import msg
from tourweave.model.booking_keys import key_of
from tourweave.model.plan import Group, Plan, Unplaced, how_read, merge, split_by_date, with_proof
from tourweave.model.roster import Date, Day, Roster, Tourist, days_of, head_count
from tourweave.planning.changes import changes_between
from tourweave.planning.requests import earlier_part
from tourweave.project.bookings.overlay import Bookings
from tourweave.project.errors import NotFoundError
from tourweave.project.state import SavedPlan, keys_in
from tourweave.reasons.waiting import with_reasons
from tourweave.reports.view import DayView
from tourweave.runtime.clock import Clock


class CachingChecker:
    """Checks one date's plan, and raises `InputError` if it breaks a rule.

    An edit changes few groups, so the verdicts on the others are reused.
    """

    def __init__(self) -> None:
        self._known: Known = {}

    def scored(self, roster: Roster, day: Day, part: Plan) -> Plan:
        known = dict(self._known)  # Another request may be using it.
        _, checked = checked_days(roster_of(roster, day), part, known)[day.date]
        self._known = known
        return checked

    def explained(self, roster: Roster, day: Day, part: Plan, locks: Collection[str]) -> Plan:
        """As `scored`, with reasons for those who wait."""
        return with_reasons(day, self.scored(roster, day, part), Clock.start(0), frozenset(locks))


def day_on(roster: Roster, date: Date) -> Day:
    """With no date, the first day. Raises `NotFoundError`, as do the next two functions."""
    days = days_of(roster)
    if date not in days and date is not None:
        raise NotFoundError(msg("project.no-date", "Nobody is booked for {date}.", date=date))
    return days.get(date) or next(iter(days.values()))


def tourist_in(day: Day, id: str) -> Tourist:
    if id not in day.tourist_by_id:
        raise NotFoundError(
            msg("day.no-tourist", 'There is no tourist "{id}" on this date.', id=id)
        )
    return day.tourist_by_id[id]


def group_in(view: DayView, id: str) -> Group:
    for group in view.plan.groups:
        if group.id == id:
            return group
    raise NotFoundError(msg("day.no-group", 'There is no "{id}" on this date.', id=id))


def day_view(roster: Roster, planned: SavedPlan, date: Date, checker: CachingChecker) -> DayView:
    day = day_on(roster, date)
    checked = checker.scored(roster, day, split_by_date(planned.plan)[day.date])
    advice = next((each for each in planned.advice if each.date == day.date), None)
    return DayView(day, checked, advice)


def roster_of(roster: Roster, day: Day) -> Roster:
    """The roster with only this day's tourists."""
    return roster if len(days_of(roster)) == 1 else replace(roster, tourists=day.tourists)


def with_lost_guests(planned: SavedPlan, bookings: Bookings) -> SavedPlan:
    """In format 2, a booking that moved onto another's id dropped out of the plan. It now waits."""
    rows = [a.result for a in bookings.applied if a.is_booked and a.result.id.endswith("+")]
    known = set(keys_in(planned.plan)) if rows else set()
    lost = [Unplaced(tourist=row.id, date=row.date) for row in rows if key_of(row) not in known]
    if not lost:
        return planned
    plan = planned.plan.model_copy(update={"unplaced": (*planned.plan.unplaced, *lost)})
    return planned.model_copy(update={"plan": plan})


def with_day(planned: SavedPlan, day: Day, part: Plan | None) -> SavedPlan:
    """Replaces one date's plan, or with None drops it, and updates its bound and its changes."""
    parts = split_by_date(planned.plan)
    if part is None:
        parts.pop(day.date, None)
    else:
        earlier = planned.earlier and earlier_part(planned.earlier, day, is_alone=len(parts) == 1)
        changes = earlier and changes_between(day, earlier, part)
        parts[day.date] = _with_bound(planned, day, part).model_copy(update={"changes": changes})
    in_order = sorted(parts, key=lambda date: (date is not None, date))
    plan = merge({date: parts[date] for date in in_order}).model_copy(update=how_read(planned.plan))
    advice = tuple(each for each in planned.advice if each.date != day.date)
    return planned.model_copy(update={"plan": plan, "advice": advice})


def _with_bound(planned: SavedPlan, day: Day, part: Plan) -> Plan:
    unscoped, people = part.model_copy(update={"scope": None}), head_count(day.tourists)
    for proof in planned.proofs:
        if proof.date == day.date and (part.placed or 0) >= (proof.placed or 0):
            # The solver's bound holds for plans that place more people too, unless it is just the
            # trivial bound of 100 points a person.
            is_trivial = (proof.bound or 0.0) >= 100 * (proof.placed or 0) - 1e-6
            bound = math.inf if is_trivial else proof.bound or 0.0
            return with_proof(unscoped, bound, proof.placed_bound or 0)
    is_perfect = (part.score or 0) >= 100 * people - 1e-6 and not part.settings.fewest_groups
    return with_proof(unscoped, math.inf, people) if is_perfect else part
