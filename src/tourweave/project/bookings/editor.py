"""Adding, editing and cancelling a booking, in the project's inputs and if possible in the plan.

A plan has inputs of its own, which may be older than the project's. An edit that the plan cannot
take without moving someone is *pending*: it is in the project's inputs alone.
"""

import secrets
from collections.abc import Callable
from functools import partial
from typing import Literal, NamedTuple

from tourweave.messages.message import Message, msg
from tourweave.model.booking_keys import key_of
from tourweave.model.errors import InputError
from tourweave.model.plan import Group
from tourweave.model.roster import Date, Tourist, days_of, plain_name
from tourweave.project.bookings import recording
from tourweave.project.bookings.matching import stub_of
from tourweave.project.bookings.overlay import Bookings, booking_of
from tourweave.project.bookings.recording import PLACE, Edits, with_edits
from tourweave.project.bookings.repair import repaired
from tourweave.project.bookings.validation import validated
from tourweave.project.day_plans import day_on, tourist_in
from tourweave.project.errors import NotFoundError
from tourweave.project.locks import locked_rows
from tourweave.project.project import Project
from tourweave.project.state import BLANK, Booking, Inputs, Part, SavedPlan, differences


class Draft(NamedTuple):
    """An edit that has been worked out, and not yet saved."""

    step: Message
    identity: str  # of the booking
    inputs: Inputs
    planned: SavedPlan | None  # None if the edit is pending


class BookingEditor:
    """`add`, `edit` and `cancel` take rows of the plan's roster, and raise `InputError`."""

    def __init__(self, project: Project) -> None:
        self.project, self._versions = project, project.versions
        self._token = secrets.token_hex(6)

    def find(self, tourist: str, date: Date, identity: str | None) -> Tourist:
        """A row by its identity, or without one by its id and date. Raises `NotFoundError`."""
        roster = self.project.roster
        if identity is None:
            return tourist_in(day_on(roster, date), tourist)
        for row in roster.tourists:
            if row.origin == identity:
                return row
        raise NotFoundError(
            msg("booking.gone", "That booking has been cancelled, or replaced by a newer file.")
        )

    def add(self, typed: Booking) -> Draft:
        booking = validated(self._versions.latest.roster, typed)
        edits = recording.added(self._versions.latest, booking, self._token)
        own = recording.added(self._versions.planned, booking, self._token)
        step = msg("step.add-booking", "add {name}", name=booking.name or booking.party)
        return Draft(step, next(iter(edits)), *self._applied(edits, own))

    def edit(self, row: Tourist, typed: Booking) -> Draft:
        was, booking, parts = self.compare(row, typed)
        is_moved = not set(PLACE).isdisjoint(parts)
        if is_moved:
            self._refuse_to_leave_a_lock(row, booking)
        make = partial(recording.edited, to=booking, parts=parts, token=self._token)
        # If an earlier edit is pending, the plan does not know where they are meant to go.
        to_reseat = row.origin if is_moved and was == booking_of(row) else None
        step = msg("step.edit-booking", "edit {name}", name=row.label)
        return Draft(step, row.origin, *self._applied(*self._in_both(row, make), to_reseat))

    def cancel(self, row: Tourist, *, is_whole: bool) -> Draft:
        """Cancels the row, or with `is_whole` every row of its booking."""

        def make(bookings: Bookings, row: Tourist) -> Edits:
            rows = recording.rows_of_booking(bookings, row) if is_whole else [row]
            return recording.cancelled(bookings, rows)

        edits, own = self._in_both(row, make)
        if all(each.origin in edits for each in self._versions.latest.roster.tourists):
            raise InputError(
                msg("booking.last", "That is the last booking, and a plan needs at least one.")
            )
        step = msg("step.cancel-booking", "cancel {name}", name=row.label)
        return Draft(step, row.origin, *self._applied(edits, own))

    def save(self, draft: Draft, date: Date) -> tuple[Project, Date, Tourist | None]:
        """Returns the project, the date to show, and the booking's row if the plan took the edit.

        That date is the row's. Without a row it is `date`, or None if nobody is booked for it.
        """
        before = self.project.planned
        planned = draft.planned or before
        project = self.project.save(draft.step, inputs=draft.inputs, planned=planned)
        rows = reversed(project.roster.tourists) if draft.planned else ()
        row = next((each for each in rows if each.origin == draft.identity), None)
        date = row.date if row else date
        if date not in days_of(project.roster):
            return project, None, row
        if planned.plan is not before.plan:
            project.mark_checked(date)
        return project, date, row

    def compare(self, row: Tourist | None, typed: Booking) -> tuple[Booking, Booking, list[Part]]:
        """The booking as it is, with any pending edits; as it is to be; and what differs."""
        now = row and self._versions.now(row)
        was = booking_of(now or row) if row else None
        bookings = self._versions.planned if row and not now else self._versions.latest
        booking = validated(bookings.roster, typed, was)
        return was or BLANK, booking, differences(was or BLANK, booking)

    def locked_group(self, row: Tourist) -> Group | None:
        """The row's group, if a lock keeps it there."""
        planned = self.project.planned
        if key_of(row) not in locked_rows(self.project.roster, planned):
            return None
        homes = (g for g in planned.plan.groups if g.date == row.date and row.id in g.tourists)
        return next(homes, None)

    def _refuse_to_leave_a_lock(self, row: Tourist, to: Booking) -> None:
        if (group := self.locked_group(row)) is None:
            return
        stays = to.pin in (None, group.route) and to.start in (None, group.start)
        if not stays or to.date != group.date:
            problem = msg(
                "lock.cannot-leave",
                "{name} is locked on {tour}. To give them another tour, time or date, "
                "unlock them first.",
                name=plain_name(row),
                tour=group.where,
            )
            raise InputError(problem)

    def _in_both(
        self, row: Tourist, make: Callable[[Bookings, Tourist], Edits]
    ) -> tuple[Edits, Edits]:
        """The edits to the latest bookings and to the plan's, with the same identity in both."""
        versions, own = self._versions, make(self._versions.planned, row)
        if versions.latest is versions.planned or (now := versions.now(row)) is None:
            return own, own
        edits = dict(make(versions.latest, now))
        for origin, edit in edits.items():
            if edit and origin in versions.in_plan:
                identity = versions.in_plan[origin].origin
                edits[origin] = edit.model_copy(update={"identity": identity})
        return edits, own

    def _applied(
        self, edits: Edits, own: Edits, to_reseat: str | None = None
    ) -> tuple[Inputs, SavedPlan | None]:
        """The plan takes all pending edits if it now can, and otherwise tries this one alone."""
        project, planned, before = self.project, self.project.planned, self._versions.planned
        inputs = with_edits(project.inputs, self._versions.latest, edits)
        tries = [with_edits(planned.inputs, before, own)]
        caught_up = planned.inputs.model_copy(update={"edits": inputs.edits})
        if caught_up != tries[0] and caught_up.has_files_of(inputs):
            tries.insert(0, caught_up)
        for each in tries:
            trial = planned.model_copy(update={"inputs": each})
            after = project.bookings_of(trial).roster
            if fitted := repaired(trial, before.roster, after, project.checker, to_reseat):
                return inputs, fitted
        return inputs, None


def settle(
    project: Project,
    tourist: str,
    date: Date,
    identity: str | None,
    keep: Literal["edit", "file", "both"],
) -> Project:
    """Settles a conflict between an edit and a newer file. Raises `NotFoundError`."""
    bookings, planned = project.bookings(), project.snapshot.planned
    for each in sorted(bookings.applied, key=lambda each: not each.conflict):
        stub = stub_of(each.edit)
        if each.result.origin == identity if identity else key_of(stub) == (date, tourist):
            break
    else:
        raise NotFoundError(msg("booking.not-edited", "That booking has not been edited."))
    inputs = with_edits(project.inputs, bookings, recording.settled(bookings, each, keep))
    if planned and planned.inputs == project.inputs:
        # If the bookings come out the same, the plan need not become stale.
        trial = planned.model_copy(update={"inputs": inputs})
        if project.bookings_of(trial).roster == project.bookings_of(planned).roster:
            planned = trial
    steps = {
        "edit": msg("step.keep-edit", "keep the edit for {name}", name=plain_name(stub)),
        "file": msg("step.keep-file", "keep the file for {name}", name=plain_name(stub)),
        "both": msg("step.keep-both", "keep both bookings for {name}", name=plain_name(stub)),
    }
    return project.save(steps[keep], inputs=inputs, planned=planned)
