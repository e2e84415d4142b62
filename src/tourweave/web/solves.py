"""The long calls behind the board's buttons. Each turns a project's work into new work."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import tourweave
from tourweave.model.derived_ids import name_in
from tourweave.model.plan import DateResult, Plan, how_read, merge, split_by_date
from tourweave.model.recognition import Key, key_of, recognised
from tourweave.model.rereading import basis_of
from tourweave.model.roster import Date, Day, Roster, days_of, head_count
from tourweave.planning.progress import Progress
from tourweave.planning.requests import with_ids
from tourweave.solver.effort import usual_work
from tourweave.web.api.requests import JobRequest
from tourweave.web.edits import day_view, only, with_day
from tourweave.web.jobs import ProjectJob
from tourweave.web.work import Inputs, Planned, keys_in

_IDLE_MOVE = 1e-3  # points, so that nobody is moved for no gain at all


class Solve:
    def __init__(self, request: JobRequest, job: ProjectJob) -> None:
        self._request, self._job, self._tell, self._stop = request, job, job.tell, job.stop

    def plan(self, roster: Roster, inputs: Inputs) -> Planned:
        plan = self._plan(roster, inputs)
        return Planned(inputs=inputs, plan=plan, proofs=_proofs(plan))

    def replan(self, roster: Roster, inputs: Inputs, earlier: Roster, before: Planned) -> Planned:
        """Dates on which nothing has changed keep their plans, and their proofs."""
        later, days = recognised(earlier.tourists, roster.tourists), days_of(roster)
        # One day is the same day whether or not it has gained or lost its date.
        was = list(days_of(earlier))
        moved = dict(zip(was, days, strict=True)) if _is_one_day(was, days) else {}
        new_id = {}
        for date, id in map(key_of, earlier.tourists):
            now, day = later.get((date, id)), days.get(moved.get(date, date))
            if now and day and now.date == day.date:
                new_id[date, id] = now.id
            elif day and (id in day.tourist_by_id or name_in(id)):
                new_id[date, id] = f"{id} (gone)"  # so that a stranger does not get their seat
        locks = [(moved.get(date, date), new_id.get((date, id), id)) for date, id in before.locks]
        settled = self._settled(roster, inputs, earlier, before)
        rows = tuple(tourist for tourist in roster.tourists if tourist.date not in settled)
        plan = before.plan
        if rows:
            rest = [p for d, p in split_by_date(with_ids(plan, new_id)).items() if d not in settled]
            previous = Plan(
                groups=tuple(group for part in rest for group in part.groups),
                unplaced=tuple(entry for part in rest for entry in part.unplaced),
            )
            held = [lock for lock in locks if lock[0] not in settled]
            plan = self._plan(replace(roster, tourists=rows), inputs, previous, held)
        if settled:
            every = (split_by_date(plan) if rows else {}) | settled
            read = how_read(plan) | {"settings": inputs.settings}
            plan = merge({date: every[date] for date in {**days, **every}}).model_copy(update=read)
        standing = set(keys_in(plan))
        return Planned(
            inputs=inputs,
            plan=plan,
            locks=tuple(lock for lock in locks if lock in standing),
            proofs=tuple(proof for proof in before.proofs if proof.date in settled),
            earlier=before.plan,
        )

    def _settled(
        self, roster: Roster, inputs: Inputs, earlier: Roster, before: Planned
    ) -> dict[Date, Plan]:
        """Someone may wait because the user put them there, so that alone reopens no date.

        It does on the date that was asked for, or on every date if nothing at all has changed.
        """
        if not _is_same_aim(inputs, before):
            return {}
        days, were, asked = days_of(roster), days_of(earlier), self._request.date
        retried = [asked] if asked or inputs != before.inputs else list(days)
        return {
            date: part.model_copy(update={"changes": part.changes and ()})
            for date, part in split_by_date(before.plan).items()
            if date in days and _is_unchanged(were.get(date), days[date])
            if not (part.unplaced and date in retried)
        }

    def improve(self, roster: Roster, before: Planned) -> Planned:
        view = day_view(roster, before, self._request.date)
        settings = before.inputs.settings
        free = before.inputs.model_copy(
            update={"settings": settings.model_copy(update={"move_cost": _IDLE_MOVE})}
        )
        locks = [lock for lock in before.locks if lock[0] == view.day.date]
        part = self._plan(only(roster, view.day), free, view.plan, locks)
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
        locks: Iterable[Key] = (),
    ) -> Plan:
        known = {id for _, id in keys_in(previous)} if previous else set()
        self._tell("Planning", None, None)
        # Work is counted in nominal seconds. A proof may end the search sooner.
        self._job.expect(self._request.time_limit or usual_work(head_count(roster.tourists)))
        return tourweave.plan(
            roster,
            inputs.settings,
            seed=self._request.seed,
            time_limit=self._request.time_limit,
            previous=previous,
            locked=[lock for lock in locks if lock[1] in known],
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
    """An answer or a column's name matters only through what is read, which is compared apart."""
    now, then = (
        each.model_dump(exclude={"answers", "columns", "sheets"})
        for each in (inputs.settings, before.plan.settings)
    )
    return now == then and basis_of(before.plan).is_current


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
