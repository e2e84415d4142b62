"""Changes that are made by hand to one date of a plan."""

from tourweave.advice.group_edits import Edit, GroupEditor
from tourweave.advice.hand_moves import Mover
from tourweave.checking.rules import bars
from tourweave.messages.message import Message, msg
from tourweave.messages.phrases import group_name
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan, merge, split_by_date
from tourweave.model.roster import Date, Guide, Route, Tourist
from tourweave.model.settings import Settings
from tourweave.project.day_plans import group_in, tourist_in, with_day
from tourweave.project.errors import NotFoundError
from tourweave.project.project import Project
from tourweave.project.state import Absence, Inputs
from tourweave.reading.values.languages import language_code
from tourweave.reasons.waiting import with_reasons
from tourweave.runtime.clock import Clock


def guide_is_off(name: str | None) -> Message:
    return msg("guide.off", "{guide} is off.", guide=name)


class PlanEditor:
    """Each method saves one step and returns the project after it.

    Tourists and groups are given by their ids. An unknown one raises `NotFoundError`, and an edit
    that would break a rule raises `InputError`.
    """

    def __init__(self, project: Project, date: Date) -> None:
        self._project, self._view = project, project.view(date)
        self._day = self._view.day
        self._locks = project.planned.locks_on(self._day.date)

    def move(self, id: str, group: str | None, route: str | None, start: str | None) -> Project:
        """Moves a party to a group, to a new group on a route, or else to the waiting list."""
        tourist = tourist_in(self._day, id)
        mover = Mover(self._day, self._view.plan, id, self._locks)
        if group is not None:
            move = mover.to_group(group_in(self._view, group))
        elif route is not None:
            move = mover.to_new_group(self._departure(tourist, route, start))
        else:
            move = mover.to_waiting_list()
        if move.fault:
            raise InputError(move.fault)
        if move.group:
            name = group_name(move.group.id)
            step = msg("step.move", "move {who} to {group}", who=tourist.label, group=name)
        else:
            step = msg("step.unseat", "move {who} to the waiting list", who=tourist.label)
        return self._save(step, mover.after(move))

    def swap(self, id: str, other: str) -> Project:
        one, two = (tourist_in(self._day, each).label for each in (id, other))
        step = msg("step.swap", "swap {one} and {other}", one=one, other=two)
        return self._apply(step, self._groups.swapped(id, other))

    def restaff(self, id: str, guide: str | None, language: str | None) -> Project:
        """Gives a group another guide, another language, or both."""
        if guide in self._project.absent_guides(self._day.date):
            raise InputError(guide_is_off(guide))
        group, name = group_in(self._view, id), group_name(id)
        language = language and (language_code(language) or language)
        if guide is not None:
            step = msg("step.guide", "give {group} to {guide}", group=name, guide=guide)
            return self._apply(step, self._groups.with_guide(group, self._guide(guide), language))
        if not language:
            raise InputError(msg("edit.nothing", "Give the group a guide, a language, or both."))
        step = msg("step.language", "change the language of {group}", group=name)
        return self._apply(step, self._groups.with_language(group, language))

    def merge(self, id: str, into: str) -> Project:
        if id == into:
            raise InputError(msg("edit.same-group", "A group cannot be merged with itself."))
        edit = self._groups.merged(group_in(self._view, id), group_in(self._view, into))
        one, two = group_name(id), group_name(into)
        return self._apply(msg("step.merge", "merge {one} into {other}", one=one, other=two), edit)

    def lock(self, id: str, *, is_locked: bool) -> Project:
        """Locks or unlocks a group, or a tourist's whole party."""
        day, plan, planned = self._day, self._view.plan, self._project.planned
        if any(group.id == id for group in plan.groups):
            name: str = group_name(id)
            ids = {id}
        else:
            name, ids = tourist_in(day, id).label, {member.id for member in day.party_of[id]}
        if is_locked:
            locks, step = self._locks | ids, msg("step.lock", "lock {name}", name=name)
        else:
            locks, step = self._locks - ids, msg("step.unlock", "unlock {name}", name=name)
        if plan.unplaced:  # Any lock may change why they wait, and what would seat them.
            part = with_reasons(day, plan, Clock.start(0), frozenset(locks))
            whole = merge(split_by_date(planned.plan) | {day.date: part})
            planned = planned.model_copy(update={"plan": whole})
        return self._project.save(step, planned=planned.with_locks(day.date, locks))

    def mark_guide(self, name: str, *, is_off: bool) -> Project:
        """Marks a guide off, or back on. The plan becomes stale unless they are off and idle."""
        absence = Absence(guide=self._guide(name).name, date=self._day.date)

        def marked(inputs: Inputs) -> Inputs:
            others = [each for each in inputs.absences if each != absence]
            return inputs.model_copy(update={"absences": (*others, *[absence] * is_off)})

        planned = self._project.planned
        if is_off and not self._view.occupancy.led_by[name]:
            planned = planned.model_copy(update={"inputs": marked(planned.inputs), "advice": ()})
        if is_off:
            step = msg("step.guide-off", "mark {guide} off", guide=name)
        else:
            step = msg("step.guide-on", "mark {guide} back on", guide=name)
        return self._project.save(step, inputs=marked(self._project.inputs), planned=planned)

    @property
    def _groups(self) -> GroupEditor:
        return GroupEditor(self._view.occupancy, self._locks)

    def _guide(self, name: str) -> Guide:
        if name not in self._day.guide_by_name:
            problem = msg("day.no-guide", 'There is no guide "{name}" on this date.', name=name)
            raise NotFoundError(problem)
        return self._day.guide_by_name[name]

    def _departure(self, tourist: Tourist, name: str, start: str | None) -> Route:
        """Without a start, the route's first departure that the tourist may take."""
        routes = [each for each in self._day.routes_named(name) if start in (None, each.start)]
        if not routes:
            raise NotFoundError(
                msg("day.no-route", 'There is no "{name}" on this date.', name=name)
            )
        return min(routes, key=lambda route: any(bars(tourist, route, Settings())))

    def _apply(self, step: Message, edit: Edit) -> Project:
        if edit.fault:
            raise InputError(edit.fault)
        return self._save(step, self._groups.after(edit))

    def _save(self, step: Message, part: Plan) -> Project:
        project = self._project
        checked = project.checker.explained(project.roster, self._day, part, self._locks)
        project = project.save(step, planned=with_day(project.planned, self._day, checked))
        project.mark_checked(self._day.date)
        return project
