"""The API for what changes by phone: one booking, or a guide who cannot come."""

import datetime

from fastapi import APIRouter

from tourweave.model.roster import Date, Tourist, days_of, plain_name
from tourweave.web import booking_edits
from tourweave.web.amendments import Amender, Amendment
from tourweave.web.anchors import stub_of
from tourweave.web.api.requests import (
    AbsenceRequest,
    CancelRequest,
    ConflictRequest,
    EditRequest,
    PreviewRequest,
)
from tourweave.web.api.responses import Board, BookingForm, BookingPreview, ProjectState
from tourweave.web.board_page import Sight
from tourweave.web.booking_form import booking_form
from tourweave.web.desk import AtDesk, Desk, InSight, Revision
from tourweave.web.edits import tourist_in
from tourweave.web.refusals import RefusalError
from tourweave.web.store import Project
from tourweave.web.work import Absence, Booking, Inputs

router = APIRouter(prefix="/api/projects/{id}", tags=["bookings and guides"])


@router.get("/booking-form")
def get_booking_form(desk: AtDesk, id: str, date: datetime.date | None = None) -> BookingForm:
    view = desk.view(project := desk.store.load(id), date)
    return booking_form(desk.planned(project)[0], view.day)


@router.post("/bookings")
def add_booking(desk: AtDesk, id: str, revision: Revision, sight: InSight, new: Booking) -> Board:
    """They wait until they are moved. With the reference of another booking, they join it."""
    project = desk.for_editing(id, revision)
    return _saved(desk, project, sight, Amender(desk, project).add(new), new.date)


@router.patch("/bookings")
def edit_booking(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: EditRequest
) -> Board:
    """They keep their group, or take free seats on the tour, time or date that the edit names.

    If the rules allow neither, the edit is `pending`, and a job of kind `replan` takes it in.
    """
    row = _booking(desk, project := desk.for_editing(id, revision), request)
    amendment = Amender(desk, project).edit(row, request.booking)
    return _saved(desk, project, sight, amendment, row.date)


@router.post("/booking-preview")
def preview_booking(desk: AtDesk, id: str, request: PreviewRequest) -> BookingPreview:
    """What to ask before a booking is edited or, with no `tourist`, added. Nothing is saved."""
    project, row = desk.store.load(id), None
    if request.tourist is not None:
        row = _booking(desk, project, CancelRequest(**request.model_dump(exclude={"booking"})))
    return Amender(desk, project).preview(row, request.booking)


@router.post("/cancellations")
def cancel_booking(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: CancelRequest
) -> Board:
    """If that leaves a group too small, the cancellation is `pending`."""
    row = _booking(desk, project := desk.for_editing(id, revision), request)
    amendment = Amender(desk, project).cancel(row, is_whole=request.whole_booking)
    return _saved(desk, project, sight, amendment, row.date)


@router.post("/conflicts")
def settle_conflict(
    desk: AtDesk, id: str, revision: Revision, request: ConflictRequest
) -> ProjectState:
    """Until it is settled the edit holds, and a namesake in the file is somebody else."""
    project = desk.for_editing(id, revision)
    inputs, planned = project.work.inputs, project.work.planned
    day = desk.readings.amended(id, inputs)
    for each in sorted(day.applied, key=lambda each: not each.conflict):
        stub = stub_of(each.edit)
        is_meant = (stub.id, stub.date) == (request.tourist, request.date)
        if each.result.origin == request.identity if request.identity else is_meant:
            edits = booking_edits.settled(day, each, request.keep)
            settled = booking_edits.with_edits(inputs, day, edits)
            if planned and planned.inputs == inputs:
                trial = planned.model_copy(update={"inputs": settled})
                is_same = desk.amended(id, trial).roster == desk.amended(id, planned).roster
                planned = trial if is_same else planned
            kept = "both bookings" if request.keep == "both" else f"the {request.keep}"
            label = f"keep {kept} for {plain_name(stub)}"
            return desk.state(desk.save(project, label, inputs=settled, planned=planned))
    raise RefusalError(404, "That booking has not been edited.")


@router.post("/absences")
def set_absence(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: AbsenceRequest
) -> Board:
    """If the guide had groups, the plan is stale. A job of kind `replan` repairs it."""
    view = desk.view(project := desk.for_editing(id, revision), request.date)
    if request.guide not in view.day.guide_by_name:
        raise RefusalError(404, f'There is no guide "{request.guide}" on this date.')
    absence = Absence(guide=request.guide, date=view.day.date)

    def marked(inputs: Inputs) -> Inputs:
        others = [each for each in inputs.absences if each != absence]
        return inputs.model_copy(update={"absences": (*others, *[absence] * request.off)})

    planned = desk.planned(project)[1]
    if request.off and not view.occupancy.led_by[request.guide]:
        planned = planned.model_copy(update={"inputs": marked(planned.inputs), "advice": ()})
    label = f"mark {request.guide} {'off' if request.off else 'back on'}"
    project = desk.save(project, label, inputs=marked(project.work.inputs), planned=planned)
    return desk.board(project, view.day.date, sight)


def _booking(desk: Desk, project: Project, request: EditRequest | CancelRequest) -> Tourist:
    roster = desk.planned(project)[0]
    if request.identity is None:
        day = days_of(roster).get(request.date) or desk.view(project, request.date).day
        return tourist_in(day, request.tourist)
    for row in roster.tourists:
        if row.origin == request.identity:
            return row
    raise RefusalError(404, "That booking has been cancelled, or replaced by a newer file.")


def _saved(desk: Desk, project: Project, sight: Sight, made: Amendment, date: Date) -> Board:
    """The board of the date that the booking now has, or failing that of `date`."""
    before = desk.planned(project)[1]
    project = desk.save(project, made.label, inputs=made.inputs, planned=made.carried or before)
    roster = desk.planned(project)[0]
    rows = reversed(roster.tourists) if made.carried else ()
    row = next((each for each in rows if each.origin == made.origin), None)
    date = row.date if row else date
    if made.carried and made.carried.plan is not before.plan and date in days_of(roster):
        desk.keep_checked(project, date)
    board = desk.board(project, date if date in days_of(roster) else None, sight)
    return board.model_copy(update={"tourist": row and row.id})
