"""One revision of a project: what follows from its stored state, and how the next is saved."""

import datetime
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

from tourweave.messages.message import Message, msg
from tourweave.model.errors import InputError
from tourweave.model.plan import split_by_date
from tourweave.model.roster import Date, ReaderVersion, Roster, days_of
from tourweave.project import notices
from tourweave.project.bookings.overlay import Bookings, apply_edits
from tourweave.project.bookings.versions import BookingVersions
from tourweave.project.cache import Value
from tourweave.project.day_plans import CachingChecker, day_on, day_view, with_lost_guests
from tourweave.project.errors import StateError
from tourweave.project.locks import locked_rows
from tourweave.project.readings import read_inputs
from tourweave.project.state import Inputs, PendingNotice, Record, SavedPlan, digest_of
from tourweave.reading.files.sources import Upload
from tourweave.reading.reader import Reading
from tourweave.reports.view import DayView

if TYPE_CHECKING:
    from tourweave.project.service import ProjectService

_Key = TypeVar("_Key", bound=Hashable)

# Undo recognises this step by its stored English name, since older projects have no codes.
_TICK_OFF = msg("step.tick-off", "tick off")


class Project:
    """It never changes: whatever saves a step returns the next revision.

    Whatever needs a plan raises `StateError` if there is none.
    """

    def __init__(self, service: "ProjectService", record: Record) -> None:
        self.service, self.record, self.id = service, record, record.id
        self.snapshot, self.inputs = record.snapshot, record.snapshot.inputs
        self._planned: tuple[Roster, SavedPlan] | None = None

    def cached(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """A value that is shared by all revisions of this project."""
        return self.service.cache.get(self.id, key, make)

    def reusing(
        self, name: str, inputs: Mapping[_Key, object], make: Callable[[_Key], Value]
    ) -> list[Value]:
        """`make(key)` for each key, unless the last call with this name had equal inputs for it."""
        last: list[dict[_Key, tuple[object, Value]]] = self.cached(name, lambda: [{}])
        known, entries = last[0], {}
        for key, given in inputs.items():
            is_same = key in known and known[key][0] == given
            entries[key] = known[key] if is_same else (given, make(key))
        last[0] = entries
        return [value for _, value in entries.values()]

    def read(
        self,
        inputs: Inputs | None = None,
        version: ReaderVersion | None = None,
        uploads: Sequence[Upload] = (),
    ) -> Reading:
        """The tables without the edits. By default the project's own, by the current reader.

        `uploads` are files that `inputs` name, and that are not stored yet.
        """
        inputs, version = inputs or self.inputs, _dated(version)

        def content_of(digest: str) -> bytes:
            unsaved = (each.content for each in uploads if digest_of(each.content) == digest)
            return next(unsaved, None) or self.service.store.file(self.id, digest)

        key = "reading", inputs.model_dump_json(exclude={"edits", "absences"}), version
        return self.cached(key, lambda: read_inputs(inputs, version, content_of))

    def bookings(
        self, inputs: Inputs | None = None, version: ReaderVersion | None = None
    ) -> Bookings:
        """As `read`, with the edits. Raises `InputError` if the tables have problems."""
        inputs = inputs or self.inputs

        def make() -> Bookings:
            reading = self.read(inputs, version)
            if reading.roster is None:
                raise InputError(*reading.findings.problems)
            return apply_edits(reading, inputs)

        return self.cached(("bookings", inputs.model_dump_json(), _dated(version)), make)

    def bookings_of(self, planned: SavedPlan) -> Bookings:
        """The bookings that a plan was made from, as they were read then."""
        return self.bookings(planned.inputs, planned.reader_version)

    @property
    def roster(self) -> Roster:
        """The plan's roster, which may be older than the project's inputs."""
        return self._roster_and_plan()[0]

    @property
    def planned(self) -> SavedPlan:
        return self._roster_and_plan()[1]

    def _roster_and_plan(self) -> tuple[Roster, SavedPlan]:
        if (planned := self.snapshot.planned) is None:
            raise StateError(msg("project.no-plan", "This project has no plan yet."))
        if self._planned is None:
            bookings = self.bookings_of(planned)
            self._planned = bookings.roster, with_lost_guests(planned, bookings)
        return self._planned

    @property
    def is_stale(self) -> bool:
        """Whether the inputs have changed since the plan was made, or are now read differently."""
        planned = self.snapshot.planned
        if planned is None or planned.inputs != self.inputs:
            return planned is not None
        version = planned.reader_version
        return not version.is_current and self.read(version=version).roster != self.read().roster

    @property
    def versions(self) -> BookingVersions:
        planned = self.planned
        own = self.bookings_of(planned)
        if planned.inputs == self.inputs:
            return BookingVersions(own, own)
        if self.read().roster:
            latest = self.bookings()
        else:  # Until the newer files can be read, edits apply to the files that the plan has.
            older = planned.inputs.model_copy(update={"edits": self.inputs.edits})
            latest = self.bookings(older, planned.reader_version)
        key = "versions", self.record.revision
        return self.cached(
            key, lambda: BookingVersions(own, latest, locked_rows(own.roster, planned))
        )

    @property
    def checker(self) -> CachingChecker:
        return self.cached("checker", CachingChecker)

    def view(self, date: Date) -> DayView:
        """The checked plan of a date, or with None of the first. Raises `NotFoundError`."""
        date = day_on(self.roster, date).date
        return self._kept_view(
            date, lambda: day_view(self.roster, self.planned, date, self.checker)
        )

    def mark_checked(self, date: Date) -> None:
        """Spares `view` a second check of a date whose plan has just passed the checker."""
        view = DayView(days_of(self.roster)[date], split_by_date(self.planned.plan)[date])
        self._kept_view(date, lambda: view)

    def _kept_view(self, date: Date, make: Callable[[], DayView]) -> DayView:
        """The latest view is kept, since a party's panel, its move and a lock all need the same."""
        sources = self.planned.plan, self.roster, self.planned.advice
        # Comparing these would be slow, so their ids are compared. Keeping them keeps their ids.
        return self.reusing("view", {(date, *map(id, sources)): sources}, lambda _: make())[0]

    def absent_guides(self, date: Date) -> list[str]:
        return [each.guide for each in self.inputs.absences if each.date == date]

    @property
    def notices(self) -> tuple[PendingNotice, ...]:
        """Everyone who has yet to be told of a change."""
        untold, planned = self.snapshot.untold, self.snapshot.planned
        if untold is None and planned and planned.earlier:
            return notices.since(planned.earlier, (self.roster, planned.plan))
        return untold or ()

    def notices_after(
        self, planned: SavedPlan, so_far: Sequence[PendingNotice] = ()
    ) -> tuple[PendingNotice, ...]:
        """The notices `so_far`, with those that would follow if `planned` replaced the plan."""
        if self.snapshot.planned is None or self.snapshot.planned.plan is planned.plan:
            return tuple(so_far)
        bookings = self.bookings_of(planned)
        after = bookings.roster, with_lost_guests(planned, bookings).plan
        return notices.updated(so_far, (self.roster, self.planned.plan), after)

    def save(self, step: Message, files: Sequence[bytes] = (), **changes: object) -> "Project":
        """Stores a step that changes these fields of the snapshot, and adds these `files`.

        Every new plan comes through here, so that nobody whom it affects is forgotten. Raises
        `StateError` if another step was saved first.
        """
        if isinstance(planned := changes.get("planned"), SavedPlan):
            changes["untold"] = self.notices_after(planned, self.notices)
        snapshot = self.snapshot.model_copy(update=changes)
        return Project(self.service, self.service.store.save(self.record, step, snapshot, files))

    def tick_off(self, call_ids: Collection[str] | None) -> "Project":
        """Drops the notices of these calls, or with None of all."""
        if call_ids is None:
            return self.save(_TICK_OFF, untold=())
        left = (each for each in self.notices if notices.call_id(each) not in call_ids)
        return self.save(_TICK_OFF, untold=tuple(left))

    def undo_or_redo(self, *, is_undo: bool) -> "Project":
        """What people have been told stays told, so the notices are updated and not restored."""
        store, record, untold = self.service.store, self.record, self.notices
        snapshot = store.neighbour(record, is_undo=is_undo)
        if (record.undoable if is_undo else record.redoable) == _TICK_OFF:
            listed = Project(self.service, record._replace(snapshot=snapshot)).notices
            untold = notices.unticked(listed, untold) if is_undo else listed
            snapshot = snapshot.model_copy(update={"untold": untold})
        elif snapshot.planned and self.snapshot.planned and snapshot.untold is not None:
            untold = self.notices_after(snapshot.planned, untold)
            snapshot = snapshot.model_copy(update={"untold": untold})
        store.undo_or_redo(record, snapshot, is_undo=is_undo)
        return self.service.open(self.id)


def _dated(version: ReaderVersion | None) -> ReaderVersion:
    """Ages and dates may depend on today's date, so it is part of each key of the cache."""
    version = version or ReaderVersion()
    return version._replace(today=version.today or datetime.date.today())
