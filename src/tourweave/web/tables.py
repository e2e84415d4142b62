"""Reading a project's tables through the library."""

import datetime
import threading
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

from tourweave.model.errors import InputError
from tourweave.model.recognition import with_origins
from tourweave.model.roster import ReaderVersion, Roster
from tourweave.reading.columns.columns import ROSTER_ROLES
from tourweave.reading.entry import read_tables
from tourweave.reading.files.sources import Source, Upload
from tourweave.reading.late_files import LateUpload
from tourweave.reading.reader import Reading
from tourweave.web.bookings import Amended, amended
from tourweave.web.store import Store, digest_of
from tourweave.web.work import Inputs, StoredFile

_Kept = TypeVar("_Kept")

# The latest inputs and the plan's, as read, as amended and side by side, before and after an edit.
_KEPT = 14


class Readings:
    """The last few readings are kept, since every look at the board needs its roster."""

    def __init__(self, store: Store) -> None:
        self._store, self._lock = store, threading.Lock()
        self._kept: dict[tuple[str, Hashable], Any] = {}

    def of(
        self, id: str, inputs: Inputs, basis: ReaderVersion | None = None, *new: Upload
    ) -> Reading:
        """Without the edits by hand; by default as read today. `new` files are not yet stored."""
        on = _dated(basis)
        key = inputs.model_dump_json(exclude={"edits", "absences"}), on
        return self.kept(id, key, lambda: self._read(id, inputs, on, new))

    def amended(self, id: str, inputs: Inputs, basis: ReaderVersion | None = None) -> Amended:
        def make() -> Amended:
            reading = self.of(id, inputs, basis)
            if reading.roster is None:
                raise InputError(*reading.findings.problems)
            return with_hand_edits(reading, inputs)

        return self.kept(id, ("amended", inputs.model_dump_json(), _dated(basis)), make)

    def roster(self, id: str, inputs: Inputs, basis: ReaderVersion | None = None) -> Roster:
        return self.amended(id, inputs, basis).roster

    def kept(self, id: str, key: Hashable, make: Callable[[], _Kept]) -> _Kept:
        with self._lock:
            found: _Kept | None = self._kept.get((id, key))
        found = make() if found is None else found
        with self._lock:
            self._kept.pop((id, key), None)
            self._kept = dict([*self._kept.items(), ((id, key), found)][-_KEPT:])
        return found

    def forget(self, id: str) -> None:
        with self._lock:
            self._kept = {key: each for key, each in self._kept.items() if key[0] != id}

    def _read(
        self, id: str, inputs: Inputs, basis: ReaderVersion, new: tuple[Upload, ...]
    ) -> Reading:
        unsaved = {digest_of(upload.content): upload.content for upload in new}

        def upload(file: StoredFile) -> Upload:
            return Upload(file.name, unsaved.get(file.digest) or self._store.file(id, file.digest))

        sources: dict[str, Source] = {}
        settings = inputs.settings
        for name, table in inputs.tables.items():
            if isinstance(table, StoredFile):
                sources[name] = upload(table)
            elif any(map(any, table.rows)):
                sources[name] = [dict(zip(table.headers, row, strict=False)) for row in table.rows]
            else:  # Emptied on the page, so a workbook's sheet must not stand in for it.
                settings = settings.model_copy(update={"sheets": settings.sheets | {name: ""}})
        late = [LateUpload(*upload(file)) for file in inputs.late]
        first = inputs.tables.get("tourists")
        tag = first.tag if isinstance(first, StoredFile) else "-"
        for each, file in zip(late, inputs.late, strict=True):
            each.tag, each.mode = file.tag, file.mode
            # The first file's rows get their tag only once they are read.
            each.edits = [e._replace(origin=e.origin.removeprefix(f"@{tag} ")) for e in file.edits]
        reading = read_tables(list(map(sources.get, ROSTER_ROLES)), settings, basis, late)
        rows = (reading.roster or reading).tourists
        reading.tourists = with_origins(rows, tag)
        reading.roster = reading.roster and replace(reading.roster, tourists=(*reading.tourists,))
        return reading


def with_hand_edits(reading: Reading, inputs: Inputs) -> Amended:
    """Files that have problems give a roster of no more than the tourists that were read."""
    roster, headers = reading.roster or Roster(tourists=tuple(reading.tourists), routes=()), {}
    if columns := reading.columns.get("tourists"):
        names = columns.table.headers
        headers = {field: [names[c] for c in each] for field, each in columns.of.items() if each}
    return amended(roster, headers, inputs)


def _dated(basis: ReaderVersion | None) -> ReaderVersion:
    basis = basis or ReaderVersion()
    return basis._replace(today=basis.today or datetime.date.today())
