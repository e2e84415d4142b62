"""Changes to a plan that are made by hand. Each gives the plan after it, and the step's name."""

import math
from collections.abc import Collection
from dataclasses import replace

from tourweave.advice.group_edits import Edit, GroupEditor
from tourweave.advice.hand_moves import Mover
from tourweave.checking.checker import Known, checked_days
from tourweave.checking.rules import bars
from tourweave.messages.phrases import group_name
from tourweave.model.errors import InputError
from tourweave.model.plan import Group, Plan, Unplaced, how_read, merge, split_by_date, with_proof
from tourweave.model.recognition import key_of
from tourweave.model.roster import Date, Day, Roster, Route, Tourist, days_of, head_count
from tourweave.model.settings import Settings
from tourweave.planning.changes import changes_between
from tourweave.planning.requests import earlier_part
from tourweave.reading.values.languages import language_code
from tourweave.reasons.waiting import with_reasons
from tourweave.reports.view import DayView
from tourweave.runtime.clock import Clock
from tourweave.web.api.requests import GroupRequest, LockRequest, MoveRequest
from tourweave.web.bookings import Amended
from tourweave.web.refusals import RefusalError
from tourweave.web.work import Planned, keys_in


class Checker:
    """Checks one date's plan. An edit changes few groups, so the others' verdicts are kept."""

    def __init__(self) -> None:
        self._known: Known = {}

    def scored(self, roster: Roster, day: Day, part: Plan) -> Plan:
        known = dict(self._known)  # Another request may be using it.
        _, checked = checked_days(only(roster, day), part, known)[day.date]
        self._known = known
        return checked

    def __call__(self, roster: Roster, day: Day, part: Plan, locks: Collection[str]) -> Plan:
        """With its figures, and with reasons for those who wait."""
        return with_reasons(day, self.scored(roster, day, part), Clock.start(0), frozenset(locks))


def day_view(roster: Roster, planned: Planned, date: Date, check: Checker | None = None) -> DayView:
    """The date's part of the plan, checked. With no date, the first."""
    days = days_of(roster)
    if date not in days and date is not None:
        raise RefusalError(404, f"Nobody is booked for {date}.")
    day = days.get(date) or next(iter(days.values()))
    checked = (check or Checker()).scored(roster, day, split_by_date(planned.plan)[day.date])
    advice = next((each for each in planned.advice if each.date == day.date), None)
    return DayView(day, checked, advice)


def with_everyone(planned: Planned, day: Amended) -> Planned:
    """Format 2 let a booking move onto another's id, and so drop out of the plan. It waits."""
    rows = [each.result for each in day.applied if each.is_booked and each.result.id.endswith("+")]
    known = set(keys_in(planned.plan)) if rows else set()
    lost = [Unplaced(tourist=row.id, date=row.date) for row in rows if key_of(row) not in known]
    if not lost:
        return planned
    plan = planned.plan.model_copy(update={"unplaced": (*planned.plan.unplaced, *lost)})
    return planned.model_copy(update={"plan": plan})


def only(roster: Roster, day: Day) -> Roster:
    return roster if len(days_of(roster)) == 1 else replace(roster, tourists=day.tourists)


def with_day(planned: Planned, day: Day, part: Plan | None) -> Planned:
    """With one date's plan replaced or dropped, and its bound and changes brought up to date."""
    parts = split_by_date(planned.plan)
    if part is None:
        parts.pop(day.date, None)
    else:
        earlier = planned.earlier and earlier_part(planned.earlier, day, is_alone=len(parts) == 1)
        changes = earlier and changes_between(day, earlier, part)
        parts[day.date] = _proved(planned, day, part).model_copy(update={"changes": changes})
    in_order = sorted(parts, key=lambda date: (date is not None, date))
    read = how_read(planned.plan)
    plan = merge({date: parts[date] for date in in_order}).model_copy(update=read)
    advice = tuple(each for each in planned.advice if each.date != day.date)
    return planned.model_copy(update={"plan": plan, "advice": advice})


def _proved(planned: Planned, day: Day, part: Plan) -> Plan:
    unscoped, people = part.model_copy(update={"scope": None}), head_count(day.tourists)
    for proof in planned.proofs:
        if proof.date == day.date and (part.placed or 0) >= (proof.placed or 0):
            # It also holds for plans that place more, unless it is only 100 points a head.
            is_trivial = (proof.bound or 0.0) >= 100 * (proof.placed or 0) - 1e-6
            bound = math.inf if is_trivial else proof.bound or 0.0
            return with_proof(unscoped, bound, proof.placed_bound or 0)
    is_perfect = (part.score or 0) >= 100 * people - 1e-6 and not part.settings.fewest_groups
    return with_proof(unscoped, math.inf, people) if is_perfect else part


def tourist_in(day: Day, id: str) -> Tourist:
    if id not in day.tourist_by_id:
        raise RefusalError(404, f'There is no tourist "{id}" on this date.')
    return day.tourist_by_id[id]


def group_in(view: DayView, id: str) -> Group:
    for group in view.plan.groups:
        if group.id == id:
            return group
    raise RefusalError(404, f'There is no "{id}" on this date.')


def moved(view: DayView, locks: Collection[str], request: MoveRequest) -> tuple[Plan, str]:
    tourist = tourist_in(view.day, request.tourist)
    mover = Mover(view.day, view.plan, tourist.id, locks)
    if request.group is not None:
        move = mover.to_group(group_in(view, request.group))
    elif request.route is None:
        move = mover.to_waiting_list()
    elif route := _departure_meant(view.day, request):
        move = mover.to_new_group(route)
    else:
        raise RefusalError(404, f'There is no "{request.route}" on this date.')
    if move.fault:
        raise InputError(move.fault)
    where = group_name(move.group.id) if move.group else "the waiting list"
    return mover.after(move), f"move {tourist.label} to {where}"


def _departure_meant(day: Day, request: MoveRequest) -> Route | None:
    """Without a start, the first that the tourist may take."""
    routes = [r for r in day.routes_named(request.route) if request.start in (None, r.start)]
    tourist = day.tourist_by_id[request.tourist]
    return min(routes, key=lambda route: any(bars(tourist, route, Settings())), default=None)


def restaffed(view: DayView, locks: Collection[str], request: GroupRequest) -> tuple[Plan, str]:
    editor, group = GroupEditor(view.occupancy, locks), group_in(view, request.group)
    language = request.language and (language_code(request.language) or request.language)
    name = group_name(group.id)
    if request.guide is not None:
        if request.guide not in view.day.guide_by_name:
            raise RefusalError(404, f'There is no guide "{request.guide}" on this date.')
        edit = editor.with_guide(group, view.day.guide_by_name[request.guide], language)
        return _made(editor, edit), f"give {name} to {request.guide}"
    if not language:
        raise InputError("Give the group a guide, a language, or both.")
    return _made(editor, editor.with_language(group, language)), f"change the language of {name}"


def merged(view: DayView, locks: Collection[str], id: str, into: str) -> tuple[Plan, str]:
    if id == into:
        raise InputError("A group cannot be merged with itself.")
    editor = GroupEditor(view.occupancy, locks)
    edit = editor.merged(group_in(view, id), group_in(view, into))
    return _made(editor, edit), f"merge {group_name(id)} into {group_name(into)}"


def swapped(view: DayView, locks: Collection[str], id: str, other: str) -> tuple[Plan, str]:
    names = " and ".join(tourist_in(view.day, each).label for each in (id, other))
    editor = GroupEditor(view.occupancy, locks)
    return _made(editor, editor.swapped(id, other)), f"swap {names}"


def _made(editor: GroupEditor, edit: Edit) -> Plan:
    if edit.fault:
        raise InputError(edit.fault)
    return editor.after(edit)


def locked(planned: Planned, view: DayView, request: LockRequest) -> tuple[Planned, str]:
    if any(group.id == request.id for group in view.plan.groups):
        ids, label = {request.id}, group_name(request.id)
    else:
        label = tourist_in(view.day, request.id).label
        ids = {member.id for member in view.day.party_of[request.id]}
    date, own = view.day.date, planned.locks_on(view.day.date)
    locks = own | ids if request.locked else own - ids
    step = f"{'lock' if request.locked else 'unlock'} {label}"
    if view.plan.unplaced:  # Any lock may change why they wait, and what would seat them.
        part = with_reasons(view.day, view.plan, Clock.start(0), frozenset(locks))
        planned = planned.model_copy(
            update={"plan": merge(split_by_date(planned.plan) | {view.day.date: part})}
        )
    return planned.with_locks(date, locks), step
