"""Planning, planning again, improving and advising, as jobs that save or propose their result."""

import datetime
import secrets
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

import tourweave
from tourweave.messages.message import Message, msg, tr
from tourweave.model.booking_keys import Key, key_of
from tourweave.model.derived_ids import name_in
from tourweave.model.errors import InputError
from tourweave.model.linkage.replaced_file import recognised
from tourweave.model.plan import DateResult, Plan, how_read, merge, split_by_date
from tourweave.model.roster import Date, Day, Roster, days_of, head_count
from tourweave.model.run_options import check_run_options
from tourweave.planning.progress import Progress
from tourweave.planning.requests import with_ids
from tourweave.planning.warming import warm_up
from tourweave.project.day_plans import roster_of, with_day
from tourweave.project.errors import StateError
from tourweave.project.jobs import Job, JobState
from tourweave.project.locks import lock_problems
from tourweave.project.project import Project
from tourweave.project.state import Inputs, SavedPlan, keys_in
from tourweave.solver.effort import usual_work

TimeLimit = Annotated[float, Field(ge=0, le=3600)]  # seconds

_LEAST_MOVE_COST = 1e-3  # points, so that nobody is moved for no gain at all
_STEPS = {
    "plan": msg("step.plan", "plan"),
    "replan": msg("step.replan", "plan again"),
    "improve": msg("step.improve", "improve the plan"),
    "advise": msg("step.advise", "get advice"),
}
_PROPOSED_STEPS = _STEPS | {"replan": msg("step.update", "update the plan")}


class JobRequest(BaseModel):
    """`replan` moves few people. `improve` moves anyone who is not locked.

    `replan` leaves alone a date on which nothing has changed, unless it is `date` and people wait.
    With `propose`, the result is not saved until it is accepted. `time_limit` is in seconds.
    """

    model_config = ConfigDict(extra="forbid")

    kind: Literal["plan", "replan", "improve", "advise"] = "plan"
    date: datetime.date | None = None
    time_limit: TimeLimit | None = None
    seed: int = 0
    propose: bool = False


class ProposedPlan(NamedTuple):
    id: str
    revision: int  # It lapses once the project has another.
    planned: SavedPlan
    step: Message


def start_solve(project: Project, request: JobRequest) -> JobState:
    """Raises `InputError` or `ProjectError` if it cannot start. Later problems go to the job."""
    kind, proposals = request.kind, project.service.proposals
    check_run_options(seed=request.seed)
    roster = project.bookings().roster if kind in ("plan", "replan") else project.roster
    before = None if kind == "plan" else project.planned

    def work(job: Job) -> None:
        proposals.pop(project.id, None)
        job.report(tr("Preparing the solver. The first time, this takes up to a minute"))
        warm_up()
        planned = _Solve(project, roster, request, job).run()
        if request.propose:
            id, revision = secrets.token_hex(6), project.record.revision
            proposals[project.id] = ProposedPlan(id, revision, planned, _PROPOSED_STEPS[kind])
        elif planned != before:
            project.save(_STEPS[kind], planned=planned)

    return project.service.jobs.start(project.id, kind, work)


def proposal_for(project: Project) -> ProposedPlan | None:
    proposed = project.service.proposals.get(project.id)
    return proposed if proposed and proposed.revision == project.record.revision else None


def accept(project: Project, id: str | None) -> Project:
    """Saves the proposed plan. Raises `StateError` if there is none, or its id is not `id`."""
    if (proposed := proposal_for(project)) is None:
        raise StateError(msg("proposal.none", "Nothing is proposed for the project as it now is."))
    if id not in (None, proposed.id):
        raise StateError(
            msg("proposal.newer", "Another change has been proposed since, perhaps in another tab.")
        )
    return project.save(proposed.step, planned=proposed.planned)


class _Solve:
    def __init__(self, project: Project, roster: Roster, request: JobRequest, job: Job) -> None:
        self._project, self._roster, self._request, self._job = project, roster, request, job

    def run(self) -> SavedPlan:
        project, kind = self._project, self._request.kind
        if kind == "plan":
            plan = self._plan(self._roster, project.inputs)
            return SavedPlan(inputs=project.inputs, plan=plan, proofs=_proofs(plan))
        if kind != "replan":
            return (self._improve if kind == "improve" else self._advise)(project.planned)
        try:
            return self._replan(project.inputs, project.roster, project.planned)
        except InputError as error:
            raise InputError(*error.problems, *lock_problems(project.versions)) from error

    def _replan(self, inputs: Inputs, earlier: Roster, before: SavedPlan) -> SavedPlan:
        roster, days = self._roster, days_of(self._roster)
        # A single day is the same day even if it has gained or lost its date.
        was = list(days_of(earlier))
        new_date = dict(zip(was, days, strict=True)) if _is_one_day(was, days) else {}
        new_id = _new_ids(earlier, roster, new_date)
        locks = [(new_date.get(on, on), new_id.get((on, id), id)) for on, id in before.locks]
        kept = self._unchanged_plans(inputs, earlier, before)
        rows = tuple(tourist for tourist in roster.tourists if tourist.date not in kept)
        plan = before.plan
        if rows:
            rest = [p for d, p in split_by_date(with_ids(plan, new_id)).items() if d not in kept]
            previous = Plan(
                groups=tuple(group for part in rest for group in part.groups),
                unplaced=tuple(entry for part in rest for entry in part.unplaced),
            )
            held = [lock for lock in locks if lock[0] not in kept]
            plan = self._plan(replace(roster, tourists=rows), inputs, previous, held)
        if kept:
            every = (split_by_date(plan) if rows else {}) | kept
            read = how_read(plan) | {"settings": inputs.settings}
            plan = merge({date: every[date] for date in {**days, **every}}).model_copy(update=read)
        lockable = set(keys_in(plan))
        return SavedPlan(
            inputs=inputs,
            plan=plan,
            locks=tuple(lock for lock in locks if lock in lockable),
            proofs=tuple(proof for proof in before.proofs if proof.date in kept),
            earlier=before.plan,
        )

    def _unchanged_plans(
        self, inputs: Inputs, earlier: Roster, before: SavedPlan
    ) -> dict[Date, Plan]:
        """The plans of the dates that need not be planned again.

        The user may have put someone on the waiting list on purpose. So a waiting list is tried
        again only on the date that was asked for, or on every date if nothing at all has changed.
        """
        if not _has_same_settings(inputs, before):
            return {}
        days, were, asked = days_of(self._roster), days_of(earlier), self._request.date
        retried = [asked] if asked or inputs != before.inputs else list(days)
        return {
            date: part.model_copy(update={"changes": part.changes and ()})
            for date, part in split_by_date(before.plan).items()
            if date in days and _is_unchanged(were.get(date), days[date])
            if not (part.unplaced and date in retried)
        }

    def _improve(self, before: SavedPlan) -> SavedPlan:
        view, settings = self._project.view(self._request.date), before.inputs.settings
        free = before.inputs.model_copy(
            update={"settings": settings.model_copy(update={"move_cost": _LEAST_MOVE_COST})}
        )
        locks = [lock for lock in before.locks if lock[0] == view.day.date]
        part = self._plan(roster_of(self._roster, view.day), free, view.plan, locks)
        return with_day(before, view.day, part.model_copy(update={"settings": settings}))

    def _advise(self, before: SavedPlan) -> SavedPlan:
        view, job = self._project.view(self._request.date), self._job

        def report(done: int, total: int) -> None:
            job.report(tr("Trying other capacities: {done} of {total}", done=done, total=total))

        job.report(tr("Trying other capacities"))
        roster = roster_of(self._roster, view.day)
        advice = tourweave.advise(roster, view.plan, progress=report, stop=job.stop)
        by_date = {each.date: each for each in (*before.advice, *advice)}
        return before.model_copy(update={"advice": tuple(by_date.values())})

    def _plan(
        self,
        roster: Roster,
        inputs: Inputs,
        previous: Plan | None = None,
        locks: Iterable[Key] = (),
    ) -> Plan:
        known = {id for _, id in keys_in(previous)} if previous else set()
        self._job.report(tr("Planning"))
        # Work is counted in nominal seconds. A proof of optimality may end the search sooner.
        self._job.expect(self._request.time_limit or usual_work(head_count(roster.tourists)))
        return tourweave.plan(
            roster,
            inputs.settings,
            seed=self._request.seed,
            time_limit=self._request.time_limit,
            previous=previous,
            locked=[lock for lock in locks if lock[1] in known],
            progress=self._report,
            stop=self._job.stop,
        )

    def _report(self, progress: Progress) -> None:
        if progress.stage != "planning":
            return
        text = tr("{n:,} of {people:,} placed", n=progress.placed, people=progress.people)
        if progress.dates > 1:
            done, dates = progress.dates_done, progress.dates
            text = tr("{placed}, {done} of {dates} dates done", placed=text, done=done, dates=dates)
        self._job.report(text, progress.score, progress.gap)


def _new_ids(earlier: Roster, roster: Roster, new_date: dict[Date, Date]) -> dict[Key, str]:
    """The ids that the earlier roster's tourists have now."""
    later, days, new_id = recognised(earlier.tourists, roster.tourists), days_of(roster), {}
    for date, id in map(key_of, earlier.tourists):
        now, day = later.get((date, id)), days.get(new_date.get(date, date))
        if now and day and now.date == day.date:
            new_id[date, id] = now.id
        elif day and (id in day.tourist_by_id or name_in(id)):
            new_id[date, id] = f"{id} (gone)"  # so that a stranger does not get their seat
    return new_id


def _has_same_settings(inputs: Inputs, before: SavedPlan) -> bool:
    """Settings for reading are left out, since the days that they give are compared instead."""
    now, then = (
        each.model_dump(exclude={"answers", "columns", "sheets"})
        for each in (inputs.settings, before.plan.settings)
    )
    return now == then and before.reader_version.is_current


def _is_one_day(were: Collection[Date], now: Collection[Date]) -> bool:
    return len(were) == len(now) == 1 and None in (*were, *now)


def _is_unchanged(was: Day | None, now: Day) -> bool:
    """A newer export may list the same bookings in another order."""
    return was == now or (
        was is not None
        and was.tourist_by_id == now.tourist_by_id
        and replace(was, tourists=now.tourists) == now
    )


def _proofs(plan: Plan) -> tuple[DateResult, ...]:
    return tuple(
        DateResult(date=date, placed=part.placed, bound=part.bound, placed_bound=part.placed_bound)
        for date, part in split_by_date(plan).items()
        if not part.scope
    )
