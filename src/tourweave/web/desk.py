"""What every route of the API works with."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, NamedTuple

from fastapi import Depends, Query, Request

from tourweave.model.plan import Plan, split_by_date
from tourweave.model.rereading import basis_of
from tourweave.model.roster import Date, Roster, days_of
from tourweave.reports.view import DayView
from tourweave.web import telling
from tourweave.web.api.responses import Board, Calls, ProjectState
from tourweave.web.board_page import Cards, Sight, board_fields
from tourweave.web.bookings import Amended, conflicts_in
from tourweave.web.data_page import reading_fields
from tourweave.web.edits import Checker, day_view, with_day, with_everyone
from tourweave.web.jobs import Jobs
from tourweave.web.locks import locked_rows
from tourweave.web.offers import offered_routes
from tourweave.web.pending import Versions
from tourweave.web.refusals import RefusalError
from tourweave.web.store import Project, Store
from tourweave.web.tables import Readings
from tourweave.web.work import Planned, Untold
from tourweave.wording.results import ADVICE_OUTDATED

_MOST_CALLS = 100  # with a board; the others come up as these are ticked off
TICK = "tick off"


class Proposed(NamedTuple):
    id: str
    revision: int
    planned: Planned
    label: str


@dataclass
class Desk:
    store: Store
    readings: Readings
    jobs: Jobs = field(default_factory=Jobs)
    cards: Cards = field(default_factory=Cards)
    check: Checker = field(default_factory=Checker)
    proposals: dict[str, Proposed] = field(default_factory=dict)
    _latest_view: tuple[object, DayView | None] = (None, None)

    def for_editing(self, id: str, revision: int) -> Project:
        self.jobs.require_idle(id)
        return self.store.current(id, revision)

    def state(self, project: Project) -> ProjectState:
        id, inputs = project.id, project.work.inputs
        reading = self.readings.of(id, inputs)
        fields = {
            "offered_routes": offered_routes(inputs, reading, lambda i: self.readings.of(id, i)),
            "has_plan": project.work.planned is not None,
            "job": self.jobs.state(id),
        }
        is_offered = bool(fields["offered_routes"]) and "routes" in reading.columns
        return ProjectState.model_validate(
            self._saved(project) | reading_fields(inputs, reading, is_offered) | fields
        )

    def board(self, project: Project, date: Date, sight: Sight) -> Board:
        (roster, planned), view = self.planned(project), self.view(project, date)
        fields = board_fields(planned, roster, view, self.cards, sight)
        versions, parties = self.versions(project), telling.by_party(self.untold(project))
        shown = [entry for rows in parties[:_MOST_CALLS] for entry in rows]
        calls = map(telling.call, telling.by_party(telling.with_latest_phones(shown, versions)))
        fields |= {"off": self.off(project, view), "pending": versions.pending}
        fields |= {"to_tell": Calls(total=len(parties), calls=list(calls))}
        if view.advice and self.is_stale(project):
            fields["advice_html"] = f"<p>{ADVICE_OUTDATED}</p>"
        return Board.model_validate(self._saved(project) | fields)

    def _saved(self, project: Project) -> dict[str, object]:
        inputs = project.work.inputs
        is_read = inputs.edits and self.readings.of(project.id, inputs).roster
        names = ("id", "name", "revision", "undoable", "redoable")
        return {name: getattr(project, name) for name in names} | {
            "is_stale": self.is_stale(project),
            "conflicts": conflicts_in(self.readings.amended(project.id, inputs)) if is_read else [],
        }

    def is_stale(self, project: Project) -> bool:
        inputs, planned = project.work.inputs, project.work.planned
        if planned is None or planned.inputs != inputs:
            return planned is not None
        return not basis_of(planned.plan).is_current and (
            self.readings.of(project.id, inputs, basis_of(planned.plan)).roster
            != self.readings.of(project.id, inputs).roster
        )

    def off(self, project: Project, view: DayView) -> list[str]:
        return [each.guide for each in project.work.inputs.absences if each.date == view.day.date]

    def amended(self, id: str, planned: Planned) -> Amended:
        return self.readings.amended(id, planned.inputs, basis_of(planned.plan))

    def planned(self, project: Project) -> tuple[Roster, Planned]:
        if (planned := project.work.planned) is None:
            raise RefusalError(409, "This project has no plan yet.")
        day = self.amended(project.id, planned)
        return day.roster, with_everyone(planned, day)

    def versions(self, project: Project) -> Versions:
        id, inputs, planned = project.id, project.work.inputs, self.planned(project)[1]
        own = self.amended(id, planned)
        if planned.inputs == inputs:
            return Versions(own, own)
        if self.readings.of(id, inputs).roster:
            latest = self.readings.amended(id, inputs)
        else:  # Until the newer files can be read, edits go on over those that the plan has.
            older = planned.inputs.model_copy(update={"edits": inputs.edits})
            latest = self.amended(id, planned.model_copy(update={"inputs": older}))
        key = "versions", project.revision
        return self.readings.kept(
            id, key, lambda: Versions(own, latest, locked_rows(own.roster, planned))
        )

    def view(self, project: Project, date: Date) -> DayView:
        """The latest is kept, since a look at a party and its move both need it."""
        key, view = self._latest_view
        if view is None or key != (project.id, project.revision, date):
            view = day_view(*self.planned(project), date, self.check)
            self._latest_view = (project.id, project.revision, view.day.date), view
        return view

    def forget(self, id: str) -> None:
        self.readings.forget(id)
        self.proposals.pop(id, None)
        self._latest_view, self.cards, self.check = (None, None), Cards(), Checker()

    def untold(self, project: Project) -> tuple[Untold, ...]:
        work = project.work
        if work.untold is None and work.planned and work.planned.earlier:
            now = self.planned(project)[0], work.planned.plan
            return telling.since(work.planned.earlier, now)
        return work.untold or ()

    def untold_after(
        self, project: Project, planned: Planned, so_far: Sequence[Untold] = ()
    ) -> tuple[Untold, ...]:
        if project.work.planned is None or project.work.planned.plan is planned.plan:
            return tuple(so_far)
        (roster, before), day = self.planned(project), self.amended(project.id, planned)
        after = day.roster, with_everyone(planned, day).plan
        return telling.gathered(so_far, (roster, before.plan), after)

    def save(self, project: Project, label: str, **changes: object) -> Project:
        """Every new plan comes through here, so that nobody whom it affects is forgotten."""
        if isinstance(planned := changes.get("planned"), Planned):
            changes["untold"] = self.untold_after(project, planned, self.untold(project))
        return self.store.save(project, label, project.work.model_copy(update=changes))

    def step(self, id: str, revision: int, *, is_back: bool) -> Project:
        """Undo or redo. What people have been told stays told, so the list is carried along."""
        project = self.for_editing(id, revision)
        work, untold = self.store.next_to(project, is_back=is_back), self.untold(project)
        if (project.undoable if is_back else project.redoable) == TICK:
            listed = self.untold(project._replace(work=work))
            untold = telling.unticked(listed, untold) if is_back else listed
            work = work.model_copy(update={"untold": untold})
        elif work.planned and project.work.planned and work.untold is not None:
            untold = self.untold_after(project, work.planned, untold)
            work = work.model_copy(update={"untold": untold})
        return self.store.step(project, work, is_back=is_back)

    def save_day(self, project: Project, view: DayView, part: Plan, label: str) -> Project:
        """`part` is the view's date as edited by hand, and not yet checked."""
        roster, planned = self.planned(project)
        checked = self.check(roster, view.day, part, planned.locks_on(view.day.date))
        planned = with_day(planned, view.day, checked)
        project = self.save(project, label, planned=planned)
        self.keep_checked(project, view.day.date)
        return project

    def keep_checked(self, project: Project, date: Date) -> None:
        """For a date whose plan has just passed the checker."""
        roster, planned = self.planned(project)
        view = DayView(days_of(roster)[date], split_by_date(planned.plan)[date])
        self._latest_view = (project.id, project.revision, date), view


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


async def _sight(
    brief: Annotated[bool, Query(description="Fold a large day, and leave out `changes`.")] = False,
    unfold: Annotated[
        list[str] | None,
        Query(description="A departure, after the place of a group to show: `0:Walk at 09:30`."),
    ] = None,
) -> Sight:
    pairs = (each.partition(":") for each in unfold or ())
    return Sight(brief, {lane: int(at[:9]) if at.isdecimal() else 0 for at, _, lane in pairs})


AtDesk = Annotated[Desk, Depends(_desk)]
InSight = Annotated[Sight, Depends(_sight)]
Revision = Annotated[
    int,
    Query(
        ge=0,
        lt=2**62,
        description="The revision last seen. If the project has moved on, the answer is 409.",
    ),
]
