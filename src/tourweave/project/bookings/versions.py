"""Comparing the bookings that the plan was made from with the latest ones."""

import datetime
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from tourweave.messages.message import msg
from tourweave.messages.phrases import counted
from tourweave.messages.stored import Text, WithCodes
from tourweave.model.booking_keys import Key, key_of
from tourweave.model.linkage.replaced_file import recognised
from tourweave.model.roster import Tourist, days_of, plain_name
from tourweave.project.bookings.overlay import Bookings, booking_of
from tourweave.project.bookings.wording import changes_in_words


class PendingEdit(WithCodes):
    """An edit that is saved, and not yet in the plan. `party` is the id of its card, if any."""

    tourist: str | None
    party: str | None
    date: datetime.date | None
    name: str
    is_cancelled: bool
    text: Text


@dataclass(frozen=True)
class BookingVersions:
    planned: Bookings
    latest: Bookings
    locked: Collection[Key] = ()  # the plan's rows that may not move

    def now(self, row: Tourist) -> Tourist | None:
        """A row of the plan as it now is, even if cancelled. None if a newer file lacks it."""
        return row if self.latest is self.planned else self._later.get(key_of(row))

    @cached_property
    def in_plan(self) -> dict[str, Tourist]:
        """The plan's row for the origin of each latest one."""
        rows = self.planned.roster.tourists if self.latest is not self.planned else ()
        return {now.origin: row for row in rows if (now := self.now(row))}

    @cached_property
    def pending(self) -> list[PendingEdit]:
        return [] if self.latest is self.planned else list(self._pending())

    @cached_property
    def _later(self) -> dict[Key, Tourist]:
        return recognised(self.planned.roster.tourists, self.latest.rows)

    def _pending(self) -> Iterator[PendingEdit]:
        """A file's changes to locked rows are listed too, since they may prevent an update."""
        for edit, _, now, is_booked, _ in self.latest.applied:
            if (row := self.in_plan.get(now.origin)) is None:
                new = msg(
                    "pending.new", "New booking, {people}", people=counted(now.count, "person")
                )
                text = new if is_booked and not edit.before else ""
            elif edit.is_cancelled:
                text = msg("pending.cancelled", "Cancelled")
            else:
                text = changes_in_words(booking_of(row), booking_of(now))
            if text:
                yield self._entry(row, now, text, is_cancelled=edit.is_cancelled)
        edited = {each.result.origin for each in self.latest.applied}
        for row in self.planned.roster.tourists if self.locked else ():
            later = self.now(row) if key_of(row) in self.locked else None
            if later and later.origin not in edited:
                was, to = booking_of(row), booking_of(later)
                # Details play no part in planning, so they cannot conflict with a lock.
                if text := changes_in_words(was, to.model_copy(update={"details": was.details})):
                    yield self._entry(row, later, text, is_cancelled=False)

    def _entry(
        self, row: Tourist | None, now: Tourist, text: str, *, is_cancelled: bool
    ) -> PendingEdit:
        party = row and days_of(self.planned.roster)[row.date].party_of[row.id]
        return PendingEdit(
            tourist=row.id if row else None,
            party=party[0].id if party else None,
            date=(row or now).date,
            name=plain_name(row or now),
            is_cancelled=is_cancelled,
            text=text,
        )
