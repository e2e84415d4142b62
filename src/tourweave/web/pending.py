"""The bookings as the plan has them, beside the latest, which may have edits that it lacks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from tourweave.model.recognition import Key, key_of, recognised
from tourweave.model.roster import Tourist, days_of, plain_name
from tourweave.model.words import counted
from tourweave.web.board_shapes import PendingEdit
from tourweave.web.bookings import Amended, booking_of, changes_in_words


@dataclass(frozen=True)
class Versions:
    planned: Amended
    latest: Amended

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
        for edit, _, now, is_booked, _ in self.latest.applied:
            if (row := self.in_plan.get(now.origin)) is None:
                is_new = is_booked and not edit.before
                text = f"New booking, {counted(now.count, 'person')}" if is_new else ""
            elif edit.is_cancelled:
                text = "Cancelled"
            else:
                text = changes_in_words(booking_of(row), booking_of(now))
            if text:
                party = row and days_of(self.planned.roster)[row.date].party_of[row.id]
                yield PendingEdit(
                    tourist=row.id if row else None,
                    party=party[0].id if party else None,
                    date=(row or now).date,
                    name=plain_name(row or now),
                    is_cancelled=edit.is_cancelled,
                    text=text,
                )
