"""The API for what changes by phone: one booking, or a guide who cannot come."""

import datetime
from collections.abc import Sequence

from fastapi import APIRouter

from tourweave.model.roster import Date, Tourist, days_of
from tourweave.web import booking_edits
from tourweave.web.board_page import Sight
from tourweave.web.board_shapes import (
    AbsenceRequest,
    Board,
    BookingForm,
    CancelRequest,
    ConflictRequest,
    EditRequest,
)
from tourweave.web.booking_form import booking_form
from tourweave.web.bookings import Amended
from tourweave.web.desk import AtDesk, Desk, InSight, Revision
from tourweave.web.edits import tourist_in
from tourweave.web.refusals import RefusalError
from tourweave.web.shapes import ProjectState
from tourweave.web.store import Project
from tourweave.web.work import Absence, Booking, BookingEdit, Inputs

router = APIRouter(prefix="/api/projects/{id}", tags=["bookings and guides"])


@router.get("/booking-form")
def get_booking_form(desk: AtDesk, id: str, date: datetime.date | None = None) -> BookingForm:
    view = desk.view(project := desk.store.load(id), date)
    return booking_form(desk.planned(project)[0], view.day)


@router.post("/bookings")
def add_booking(desk: AtDesk, id: str, revision: Revision, sight: InSight, new: Booking) -> Board:
    """They wait until they are moved, unless they join a booking that has seats."""
    project = desk.for_editing(id, revision)
    edit = booking_edits.added(_bookings(desk, project), new)
    return _edited(desk, project, sight, f"add {new.name or new.party}", [edit], [])


@router.patch("/bookings")
def edit_booking(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: EditRequest
) -> Board:
    """They keep their seats if the rules allow. Otherwise they go where they fit best, or wait."""
    project = desk.for_editing(id, revision)
    day, tourist = _bookings(desk, project), _tourist(desk, project, request.tourist, request.date)
    edits = booking_edits.edited(day, tourist, request.booking)
    rows = [days_of(day.roster)[tourist.date].tourist_by_id[edit.tourist] for edit in edits]
    gone = booking_edits.superseded(day, rows)
    return _edited(desk, project, sight, f"edit {tourist.label}", edits, gone, tourist.date)


@router.post("/cancellations")
def cancel_booking(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: CancelRequest
) -> Board:
    """If that leaves a group too small, the plan stays as it was and is stale."""
    project = desk.for_editing(id, revision)
    day, tourist = _bookings(desk, project), _tourist(desk, project, request.tourist, request.date)
    rows = booking_edits.rows_of_booking(day.roster, tourist)
    rows = rows if request.whole_booking else [tourist]
    edits, gone = booking_edits.cancelled(day, rows), booking_edits.superseded(day, rows)
    return _edited(desk, project, sight, f"cancel {tourist.label}", edits, gone, tourist.date)


@router.post("/conflicts")
def settle_conflict(
    desk: AtDesk, id: str, revision: Revision, request: ConflictRequest
) -> ProjectState:
    """Until it is settled, the edit holds."""
    project = desk.for_editing(id, revision)
    inputs, planned = project.work.inputs, project.work.planned
    for each in desk.readings.amended(id, inputs).applied:
        booking = each.edit.before or each.edit.after
        if booking and (each.edit.tourist, booking.date) == (request.tourist, request.date):
            upheld = [booking_edits.upheld(each)] * (request.keep == "edit")
            settled = booking_edits.with_edits(inputs, upheld, [each.edit])
            if planned and upheld and planned.inputs == inputs:
                planned = planned.model_copy(update={"inputs": settled})
            label = f"keep the {request.keep} for {booking.name or booking.party}"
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


def _bookings(desk: Desk, project: Project) -> Amended:
    return desk.amended(project.id, desk.planned(project)[1])


def _tourist(desk: Desk, project: Project, id: str, date: Date) -> Tourist:
    days = days_of(desk.planned(project)[0])
    return tourist_in(days.get(date) or desk.view(project, date).day, id)


def _edited(
    desk: Desk,
    project: Project,
    sight: Sight,
    label: str,
    edits: Sequence[BookingEdit],
    gone: Sequence[BookingEdit],
    date: Date = None,
) -> Board:
    """The plan has inputs of its own, which may be older than the project's. Both are edited."""
    before, planned = desk.planned(project)
    # An edit that the plan could not take is in the project's inputs alone.
    again = {edit.tourist for edit in edits}
    pending = [e for e in project.work.inputs.edits if e not in planned.inputs.edits]
    replaced = [*gone, *(edit for edit in pending if edit.tourist in again)]
    inputs = booking_edits.with_edits(project.work.inputs, edits, replaced)
    own = planned.model_copy(
        update={"inputs": booking_edits.with_edits(planned.inputs, edits, gone)}
    )
    after = desk.amended(project.id, own).roster
    carried = booking_edits.carried_over(own, before, after, desk.check)
    project = desk.save(project, label, inputs=inputs, planned=carried or planned)
    booking, days = edits[0].after, days_of(after if carried else before)
    date = booking.date if booking and carried else date
    if carried and carried.plan is not planned.plan and date in days:
        desk.keep_checked(project, date)
    board = desk.board(project, date if date in days else None, sight)
    return board.model_copy(update={"tourist": edits[0].tourist if booking and carried else None})
