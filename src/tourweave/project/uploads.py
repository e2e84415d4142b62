"""Changing a project's tables and settings, while keeping the edits to its bookings."""

from collections.abc import Sequence
from functools import partial
from itertools import count
from pathlib import PurePosixPath
from typing import NamedTuple

from tourweave.messages.fields import TABLE_NAMES
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError
from tourweave.model.late_bookings import HandEdit
from tourweave.model.roster import Date
from tourweave.project.bookings.matching import stub_of
from tourweave.project.bookings.overlay import Bookings, apply_edits
from tourweave.project.bookings.recording import rebased, with_edits
from tourweave.project.project import Project
from tourweave.project.state import (
    TABLES,
    Grid,
    Inputs,
    LateFile,
    StoredFile,
    TableName,
    UploadMode,
    digest_of,
)
from tourweave.reading.columns.columns import ROSTER_ROLES
from tourweave.reading.columns.headers import header_score
from tourweave.reading.files.sources import Upload, sheets_of
from tourweave.reading.late_files import held_by
from tourweave.reading.reader import Reading
from tourweave.reading.tables.sheet_choice import likely_role, resource_role


class Outcome(NamedTuple):
    """Some inputs, with what they give before and after the edits."""

    inputs: Inputs
    reading: Reading
    bookings: Bookings


class Intake:
    """Files on their way into a project. Without `table`, each is taken for what it looks like."""

    def __init__(
        self, project: Project, uploads: Sequence[Upload], table: TableName | None
    ) -> None:
        self._project, self._uploads, self._table = project, uploads, table
        inputs, reading = project.inputs, project.read()
        bookings = project.bookings() if reading.roster else apply_edits(reading, inputs)
        self.before = Outcome(inputs, reading, bookings)
        self._edits = tuple(rebased(bookings).values()) if reading.roster else inputs.edits

    def after(self, mode: UploadMode) -> Outcome:
        """What the project would have. Raises `InputError` if a file cannot be taken in."""
        inputs = with_uploads(self.before.inputs, self._uploads, self._table, mode)
        inputs = _with_edits_noted(self.before, inputs).model_copy(update={"edits": self._edits})
        reading = self._project.read(inputs, uploads=self._uploads)
        bookings = apply_edits(reading, inputs)
        # The edits and absences of a date are dropped when the files no longer have that date.
        gone = _dates(self.before.reading) - _dates(reading) if reading.tourists else set()
        # Edits are not tied to the new rows yet, since the user may correct how those are read.
        edits = tuple(
            edit
            for edit, match, *_ in bookings.applied
            if match.filed or not {stub_of(edit).date, edit.after.date} <= gone
        )
        absences = tuple(absence for absence in inputs.absences if absence.date not in gone)
        kept = inputs.model_copy(update={"edits": edits, "absences": absences})
        return Outcome(kept, reading, bookings if kept == inputs else apply_edits(reading, kept))

    def save(self, mode: UploadMode) -> Project:
        names = joined((upload.name for upload in self._uploads), tr(", "))
        files = [upload.content for upload in self._uploads]
        step = msg("step.add-files", "add {files}", files=names)
        return self._project.save(step, files, inputs=self.after(mode).inputs)


def save_inputs(project: Project, step: Message, **changes: object) -> Project:
    """Changes these fields of the inputs.

    The bookings may be read differently afterwards, so each edit is first tied to its row.
    """
    inputs = project.inputs.model_copy(update=changes)
    if inputs.edits and project.read().roster:
        inputs = with_edits(inputs, project.bookings(), {})
    return project.save(step, inputs=inputs)


def with_uploads(
    inputs: Inputs, uploads: Sequence[Upload], table: TableName | None, mode: UploadMode = "replace"
) -> Inputs:
    """The inputs with these files. Raises `InputError` for an empty file, or two of one table."""
    tables: dict[TableName, StoredFile | Grid] = {}
    other_sheets: dict[TableName, StoredFile | Grid] = {}
    columns, late = inputs.settings.columns, inputs.late
    for upload in uploads:
        sheets = sheets_of(upload, "", _best_score, encoding=inputs.settings.encoding)
        if not any(any(row) for sheet in sheets for row in sheet.rows):
            raise InputError(msg("upload.empty", "{file} is empty.", file=upload.name))
        roles = [
            resource_role(s) or likely_role(s, dict.fromkeys(ROSTER_ROLES, frozenset()))
            for s in sheets
        ]
        guesses = (name for name in TABLES if name in roles or name[:-1] in upload.name.lower())
        name = table or next((n for n in TABLES if n in roles), None) or next(guesses, "tourists")
        stored = StoredFile(name=upload.name, digest=digest_of(upload.content))
        if name == "tourists" and mode != "replace" and name in inputs.tables | tables:
            late = tuple(file for file in late if file.digest != stored.digest)
            own = _free_name(stored.name, (*late, (inputs.tables | tables)[name]))
            late = (*late, LateFile(name=own, digest=stored.digest, mode=mode))
            continue
        if name in tables:
            problem = msg(
                "upload.same-table",
                "{file} and another file both look like the {table}. Add them one at a time.",
                file=upload.name,
                table=TABLE_NAMES[name],
            )
            raise InputError(problem)
        tables[name], late = stored, () if name == "tourists" else late
        # A workbook's other tables are recorded too, so that they stay if only one is replaced.
        held = {
            role for role, sheet in zip(roles, sheets, strict=True) if sum(map(any, sheet.rows)) > 1
        }
        for other in TABLES[TABLES.index(name) + 1 :]:
            if len(sheets) > 1 and other in held and not isinstance(inputs.tables.get(other), Grid):
                other_sheets[other] = stored
        kept = held_by(columns, sheets)
        columns = {k: h for k, h in columns.items() if _table_of(k) != name or k in kept}
    settings = inputs.settings.model_copy(update={"columns": columns})
    every = inputs.tables | other_sheets | tables
    return inputs.model_copy(update={"tables": every, "settings": settings, "late": late})


def _free_name(name: str, files: Sequence[StoredFile | Grid]) -> str:
    """Names must be unique, since notes and doubts refer to a file by its name alone."""
    taken, path = {file.name for file in files if isinstance(file, StoredFile)}, PurePosixPath(name)
    numbered = (f"{path.stem} ({number}){path.suffix}" for number in count(2))
    return next(each for each in numbered if each not in taken) if name in taken else name


def _with_edits_noted(before: Outcome, new: Inputs) -> Inputs:
    """Each added file keeps the edits so far, so that its rows can match edited bookings too."""
    old = before.inputs
    if not old.edits or new.tables.get("tourists") != old.tables.get("tourists"):
        return new
    edits = tuple(
        HandEdit(
            row.origin, now.date, now.name, tuple(sorted(now.cells.items() - row.cells.items()))
        )
        for edit, match, now, *_ in before.bookings.applied
        if edit.changed and (row := match.filed)
    )
    late = (f if f in old.late else f.model_copy(update={"edits": edits}) for f in new.late)
    return new.model_copy(update={"late": tuple(late)})


def holds_bookings(inputs: Inputs, uploads: Sequence[Upload], table: TableName | None) -> bool:
    bare = inputs.model_copy(update={"tables": {}})
    return "tourists" in with_uploads(bare, uploads, table).tables


def _dates(reading: Reading) -> set[Date]:
    return {tourist.date for tourist in reading.tourists}


def _table_of(key: str) -> str:
    return key.partition(".")[0] if "." in key else "tourists"


def _best_score(row: Sequence[str]) -> float:
    return max(map(partial(header_score, row=row), ROSTER_ROLES))
