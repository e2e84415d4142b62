"""The routes for what changes by phone: one booking, or a guide who cannot come."""

from tourweave.model.roster import Date
from tourweave.project.bookings.editor import BookingEditor, Draft, settle
from tourweave.project.plan_edits import PlanEditor
from tourweave.project.state import Booking
from tourweave.web.api import requests
from tourweave.web.api.responses import Board, BookingForm, BookingPreview, ProjectState
from tourweave.web.api.routing import Editable, Opened, Options, new_router
from tourweave.web.views.board import ViewOptions, board
from tourweave.web.views.booking_form import booking_form
from tourweave.web.views.data import project_state
from tourweave.web.views.previews import booking_preview

router = new_router("/api/projects/{id}", "bookings and guides")  # not a message


@router.get("/booking-form")
def get_booking_form(project: Opened, date: Date = None) -> BookingForm:
    """Get the fields and choices to offer when a booking is typed."""
    return booking_form(project.roster, project.view(date).day)


@router.post("/bookings")
def add_booking(project: Editable, options: Options, new: Booking) -> Board:
    """Add a booking.

    It waits until it is moved. If it has the reference of another booking, it joins that party.
    """
    editor = BookingEditor(project)
    return _saved(editor, editor.add(new), new.date, options)


@router.patch("/bookings")
def edit_booking(project: Editable, options: Options, request: requests.EditRequest) -> Board:
    """Edit a booking.

    It keeps its group, or takes free seats on the tour, time or date that the edit names. If the
    rules allow neither, the edit is `pending` until a job of kind `replan` takes it in.
    """
    editor = BookingEditor(project)
    row = editor.find(request.tourist, request.date, request.identity)
    return _saved(editor, editor.edit(row, request.booking), row.date, options)


@router.post("/booking-preview")
def preview_booking(project: Opened, request: requests.PreviewRequest) -> BookingPreview:
    """See whom a booking would join or move, before it is added or edited."""
    editor, row = BookingEditor(project), None
    if request.tourist is not None:
        row = editor.find(request.tourist, request.date, request.identity)
    return booking_preview(editor, row, request.booking)


@router.post("/cancellations")
def cancel_booking(project: Editable, options: Options, request: requests.CancelRequest) -> Board:
    """Cancel a booking.

    If that leaves a group too small, the cancellation is `pending`.
    """
    editor = BookingEditor(project)
    row = editor.find(request.tourist, request.date, request.identity)
    return _saved(editor, editor.cancel(row, is_whole=request.whole_booking), row.date, options)


@router.post("/conflicts")
def settle_conflict(project: Editable, choice: requests.ConflictRequest) -> ProjectState:
    """Settle a conflict between an edit and a newer file.

    Until it is settled the edit holds, and a namesake in the file counts as somebody else.
    """
    return project_state(settle(project, choice.tourist, choice.date, choice.identity, choice.keep))


@router.post("/absences")
def set_absence(project: Editable, options: Options, absence: requests.AbsenceRequest) -> Board:
    """Mark a guide off, or back on.

    If the guide had groups, the plan is stale until a job of kind `replan` repairs it.
    """
    edited = PlanEditor(project, absence.date).mark_guide(absence.guide, is_off=absence.off)
    return board(edited, absence.date, options)


def _saved(editor: BookingEditor, draft: Draft, date: Date, options: ViewOptions) -> Board:
    project, date, row = editor.save(draft, date)
    return board(project, date, options).model_copy(update={"tourist": row and row.id})
