"""One edit to a booking, made in the project's inputs and, if it can take it, in the plan.

A plan has inputs of its own, which may be older than the project's. An edit that the plan
cannot take without moving someone is *pending*: it is in the project's inputs alone.
"""

import secrets
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from tourweave.messages.phrases import listed
from tourweave.model.errors import InputError
from tourweave.model.plan import Group
from tourweave.model.recognition import free_label
from tourweave.model.roster import Tourist, plain_name
from tourweave.web import booking_edits, telling
from tourweave.web.api.responses import BookingPreview
from tourweave.web.booking_edits import PLACE, Edits, with_edits
from tourweave.web.bookings import Amended, booking_of
from tourweave.web.carrying import carried_over
from tourweave.web.desk import Desk
from tourweave.web.store import Project
from tourweave.web.vetting import vetted
from tourweave.web.work import BLANK, Booking, Inputs, Part, Planned, differences


class Amendment(NamedTuple):
    label: str
    inputs: Inputs
    carried: Planned | None  # None if the edit is pending
    origin: str  # of the booking


class Amender:
    def __init__(self, desk: Desk, project: Project) -> None:
        self._desk, self._project, self._inputs = desk, project, project.work.inputs
        self._planned, self._versions = desk.planned(project)[1], desk.versions(project)
        self._token = secrets.token_hex(6)

    def add(self, typed: Booking) -> Amendment:
        latest = self._versions.latest
        booking = vetted(latest.roster, typed)
        make = partial(booking_edits.added, booking=booking, token=self._token)
        (origin,) = edits = make(latest)
        made = self._made(edits, make(self._versions.planned))
        return Amendment(f"add {booking.name or booking.party}", *made, origin)

    def edit(self, row: Tourist, typed: Booking) -> Amendment:
        was, booking, parts = self._change(row, typed)
        self._refuse_to_leave_a_lock(row, booking, parts)
        make = partial(booking_edits.edited, to=booking, parts=parts, token=self._token)
        # With an earlier edit pending, the plan does not know where they are meant to go.
        is_sent = not set(PLACE).isdisjoint(parts) and was == booking_of(row)
        made = self._made(*self._in_both(row, make), row.origin if is_sent else None)
        return Amendment(f"edit {row.label}", *made, row.origin)

    def cancel(self, row: Tourist, *, is_whole: bool) -> Amendment:
        def make(day: Amended, row: Tourist) -> Edits:
            rows = booking_edits.rows_of_booking(day, row) if is_whole else [row]
            return booking_edits.cancelled(day, rows)

        edits, own = self._in_both(row, make)
        if all(each.origin in edits for each in self._versions.latest.roster.tourists):
            raise InputError("That is the last booking, and a plan needs at least one.")
        return Amendment(f"cancel {row.label}", *self._made(edits, own), row.origin)

    def preview(self, row: Tourist | None, typed: Booking) -> BookingPreview:
        """Whom an edit would join or move, and what lock it strains. With no `row`, it is new."""
        latest = self._versions.latest
        _, booking, parts = self._change(row, typed)
        joined = booking_edits.holders(latest, booking.party, booking.date) * ("party" in parts)
        own = joined and free_label(booking.party or "", {each.party for each in latest.rows})
        return BookingPreview(
            joins=listed(map(plain_name, joined), most=6) if joined else None,
            own_reference=own or None,
            warning=(row and self._warning(row, typed, parts)) or None,
        )

    def _warning(self, row: Tourist, typed: Booking, parts: Sequence[Part]) -> str:
        group = self._locked_in(row)
        if group is None and set(PLACE).isdisjoint(parts):
            return ""
        if carried := self.edit(row, typed).carried:
            return telling.moves_in_words(self._desk.untold_after(self._project, carried))
        if group is None:
            return ""
        return (
            f"{plain_name(row)} is locked on {group.where}, and that group cannot take this "
            "change as it is. The lock will hold, so others may have to move. You will be "
            "shown who, before they do."
        )

    def _change(self, row: Tourist | None, typed: Booking) -> tuple[Booking, Booking, list[Part]]:
        """The booking as it is, with any pending edits; as it is to be; and what differs."""
        now = row and self._versions.now(row)
        was = booking_of(now or row) if row else None
        day = self._versions.planned if row and not now else self._versions.latest
        booking = vetted(day.roster, typed, was)
        return was or BLANK, booking, differences(was or BLANK, booking)

    def _locked_in(self, row: Tourist) -> Group | None:
        locks, groups = self._planned.locks_on(row.date), self._planned.plan.groups
        homes = (group for group in groups if group.date == row.date and row.id in group.tourists)
        party = booking_edits.rows_of_booking(self._versions.planned, row)
        return next((g for g in homes if locks & {g.id, *(each.id for each in party)}), None)

    def _refuse_to_leave_a_lock(self, row: Tourist, to: Booking, parts: Sequence[Part]) -> None:
        if set(PLACE).isdisjoint(parts) or (group := self._locked_in(row)) is None:
            return
        stays = to.pin in (None, group.route) and to.start in (None, group.start)
        if not stays or to.date != group.date:
            raise InputError(
                f"{plain_name(row)} is locked on {group.where}. To give them another tour, time "
                "or date, unlock them first."
            )

    def _in_both(
        self, row: Tourist, make: Callable[[Amended, Tourist], Edits]
    ) -> tuple[Edits, Edits]:
        """For the latest bookings, and for the plan's. A booking has one identity in the two."""
        versions, own = self._versions, make(self._versions.planned, row)
        if versions.latest is versions.planned or (now := versions.now(row)) is None:
            return own, own
        edits = dict(make(versions.latest, now))
        for origin, edit in edits.items():
            if edit and origin in versions.in_plan:
                identity = versions.in_plan[origin].origin
                edits[origin] = edit.model_copy(update={"identity": identity})
        return edits, own

    def _made(
        self, edits: Edits, own: Edits, sent: str | None = None
    ) -> tuple[Inputs, Planned | None]:
        """The plan takes all pending edits if it now can, and otherwise tries this one alone."""
        planned, before = self._planned, self._versions.planned
        inputs = with_edits(self._inputs, self._versions.latest, edits)
        tries = [with_edits(planned.inputs, before, own)]
        caught_up = planned.inputs.model_copy(update={"edits": inputs.edits})
        if caught_up != tries[0] and caught_up.has_files_of(inputs):
            tries.insert(0, caught_up)
        for each in tries:
            trial = planned.model_copy(update={"inputs": each})
            after = self._desk.amended(self._project.id, trial).roster
            if carried := carried_over(trial, before.roster, after, self._desk.check, sent):
                return inputs, carried
        return inputs, None
