"""The long calls behind the board's buttons. Each turns a project's work into new work."""

from collections.abc import Iterable
from dataclasses import replace

import tourweave
from tourweave.model.plan import DateResult, Plan, how_read, ids_in, merge, split_by_date
from tourweave.model.recognition import recognised
from tourweave.model.rereading import basis_of
from tourweave.model.roster import Date, Roster, days_of, head_count
from tourweave.planning.progress import Progress
from tourweave.planning.requests import with_ids
from tourweave.solver.effort import usual_work
from tourweave.web.edits import day_view, only, with_day
from tourweave.web.jobs import ProjectJob
from tourweave.web.shapes import JobRequest
from tourweave.web.work import Inputs, Planned

_IDLE_MOVE = 1e-3  # points, so that nobody is moved for no gain at all


class Solve:
    def __init__(self, request: JobRequest, job: ProjectJob) -> None:
        self._request, self._job, self._tell, self._stop = request, job, job.tell, job.stop

    def plan(self, roster: Roster, inputs: Inputs) -> Planned:
        plan = self._plan(roster, inputs)
        return Planned(inputs=inputs, plan=plan, proofs=_proofs(plan))

    def replan(self, roster: Roster, inputs: Inputs, earlier: Roster, before: Planned) -> Planned:
        """Dates on which nothing has changed keep their plans, and their proofs."""
        later = recognised(earlier.tourists, roster.tourists)
        new_id = {key: new.id for key, new in later.items() if new.date == key[0]}
        locked = set(before.locks)
        locks = locked | {new for (_, old), new in new_id.items() if old in locked}
        parts, days = split_by_date(with_ids(before.plan, new_id)), days_of(roster)
        settled = _settled(roster, earlier, before) if _is_same_aim(inputs, before) else {}
        rows = tuple(tourist for tourist in roster.tourists if tourist.date not in settled)
        if not rows:
            settled, rows = {}, roster.tourists
        rest = [part for date, part in parts.items() if date not in settled]
        previous = Plan(
            groups=tuple(group for part in rest for group in part.groups),
            unplaced=tuple(entry for part in rest for entry in part.unplaced),
        )
        plan = self._plan(replace(roster, tourists=rows), inputs, previous, locks)
        if settled:
            every = split_by_date(plan) | settled
            read = how_read(plan) | {"settings": plan.settings}
            plan = merge({date: every[date] for date in {**days, **every}}).model_copy(update=read)
        return Planned(
            inputs=inputs,
            plan=plan,
            locks=_standing(plan, sorted(locks)),
            proofs=tuple(proof for proof in before.proofs if proof.date in settled),
            earlier=before.plan,
        )

    def improve(self, roster: Roster, before: Planned) -> Planned:
        view = day_view(roster, before, self._request.date)
        settings = before.inputs.settings
        free = before.inputs.model_copy(
            update={"settings": settings.model_copy(update={"move_cost": _IDLE_MOVE})}
        )
        part = self._plan(only(roster, view.day), free, view.plan, before.locks)
        part = part.model_copy(update={"settings": settings})
        return with_day(before, view.day, part)

    def advise(self, roster: Roster, before: Planned) -> Planned:
        view = day_view(roster, before, self._request.date)
        self._tell("Trying other capacities", None, None)
        advice = tourweave.advise(
            only(roster, view.day),
            view.plan,
            progress=lambda done, of: self._tell(
                f"Trying other capacities: {done} of {of}", None, None
            ),
            stop=self._stop,
        )
        by_date = {each.date: each for each in (*before.advice, *advice)}
        return before.model_copy(update={"advice": tuple(by_date.values())})

    def _plan(
        self,
        roster: Roster,
        inputs: Inputs,
        previous: Plan | None = None,
        locks: Iterable[str] = (),
    ) -> Plan:
        self._tell("Planning", None, None)
        # Work is counted in nominal seconds. A proof may end the search sooner.
        self._job.expect(self._request.time_limit or usual_work(head_count(roster.tourists)))
        return tourweave.plan(
            roster,
            inputs.settings,
            seed=self._request.seed,
            time_limit=self._request.time_limit,
            previous=previous,
            locked=_standing(previous, locks) if previous else (),
            progress=self._show,
            stop=self._stop,
        )

    def _show(self, progress: Progress) -> None:
        dates = f", {progress.dates_done} of {progress.dates} dates done" * (progress.dates > 1)
        if progress.stage == "planning":
            self._tell(
                f"{progress.placed:,} of {progress.people:,} placed{dates}",
                progress.score,
                progress.gap,
            )


def _is_same_aim(inputs: Inputs, before: Planned) -> bool:
    return inputs.settings == before.plan.settings and basis_of(before.plan).is_current


def _settled(roster: Roster, earlier: Roster, before: Planned) -> dict[Date, Plan]:
    days, were = days_of(roster), days_of(earlier)
    return {
        date: part.model_copy(update={"changes": part.changes and ()})
        for date, part in split_by_date(before.plan).items()
        if date in days and days[date] == were.get(date) and not part.unplaced
    }


def _standing(plan: Plan, locks: Iterable[str]) -> tuple[str, ...]:
    known = {*ids_in(plan), *(group.id for group in plan.groups)}
    return tuple(id for id in locks if id in known)


def _proofs(plan: Plan) -> tuple[DateResult, ...]:
    return tuple(
        DateResult(date=date, placed=part.placed, bound=part.bound, placed_bound=part.placed_bound)
        for date, part in split_by_date(plan).items()
        if not part.scope
    )
