"""Projects on disk: one SQLite file each, in which every edit is one transaction."""

import contextlib
import datetime
import re
import secrets
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path

from pydantic import ValidationError

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.stored import Text, WithCodes
from tourweave.project.errors import NotFoundError, StateError, StorageError
from tourweave.project.state import Record, Snapshot, digest_of

FORMAT = 3
_ENDING = ".tourweave"
_UNDO_STEPS = 50
_OUT_OF_DATE = msg(
    "project.changed",
    "This project was changed elsewhere, perhaps in another tab, so this change was not made.",
)


class _StepName(WithCodes):
    label: Text


def sqlite_address(uri: str) -> str:
    """SQLite refuses a host in a file's URI, so a Windows share goes into the path instead."""
    return f"{re.sub('^file://(?!/)', 'file:////', uri)}?mode=rw"


class Store:
    """Any method may raise `NotFoundError` or `StorageError`.

    Those that take a revision or a record raise `StateError` if the project has changed since.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._latest = "", Snapshot()  # as text and as parsed, since a large day parses slowly

    def ids(self) -> list[str]:
        return [path.stem for path in self.folder.glob(f"*{_ENDING}")]

    def create(self, name: str, snapshot: Snapshot, files: Sequence[bytes]) -> str:
        """Returns the id. The file is built under another name, so none is ever half written."""
        id = secrets.token_hex(6)
        draft = self.folder / f".{id}.tmp"
        try:
            draft.touch(mode=0o600)
            with contextlib.closing(sqlite3.connect(draft, isolation_level=None)) as database:
                _create_tables(database)
                database.execute("INSERT INTO project VALUES (?, 1, ?)", (name, _now()))
                _upgrade(database)
                _add_step(database, "", snapshot, files)
                database.execute("COMMIT")
            draft.replace(self.folder / f"{id}{_ENDING}")
        except (OSError, sqlite3.Error) as error:
            problem = msg("store.unsaved", "The project could not be saved: {cause}.", cause=error)
            raise StorageError(problem) from None
        finally:
            draft.unlink(missing_ok=True)
        return id

    def summary(self, id: str) -> tuple[str, str]:
        """Its name, and when it was saved."""
        with self._opened(id) as database:
            name, saved = database.execute("SELECT name, saved FROM project").fetchone()
        return name, saved

    def load(self, id: str, revision: int | None = None) -> Record:
        with self._opened(id) as database:
            name, stored, saved = database.execute("SELECT * FROM project").fetchone()
            label, text = database.execute(
                "SELECT label, work FROM step ORDER BY number DESC"
            ).fetchone()
            (steps,) = database.execute("SELECT count(*) FROM step").fetchone()
            undoable, redoable = _with_code(database, label) if steps > 1 else None, None
            if _format(database) > 1:
                undone = database.execute("SELECT label FROM undone ORDER BY number").fetchone()
                redoable = undone and _with_code(database, undone[0])
            if (latest := self._latest)[0] != text:
                latest = self._latest = text, Snapshot.model_validate_json(text)
        if revision not in (None, stored):
            raise StateError(_OUT_OF_DATE)
        return Record(id, name, stored, saved, undoable, redoable, latest[1])

    def file(self, id: str, digest: str) -> bytes:
        with self._opened(id) as database:
            found = database.execute("SELECT content FROM file WHERE digest = ?", (digest,))
            return bytes(found.fetchone()[0])

    def save(
        self, record: Record, step: Message, snapshot: Snapshot, files: Sequence[bytes]
    ) -> Record:
        """Adds a step, with the `files` that are new in it. The steps that were undone go."""
        with self._editing(record.id, record.revision) as database:
            self._latest = _add_step(database, step, snapshot, files), snapshot
        return Record(record.id, record.name, record.revision + 1, _now(), step, None, snapshot)

    def rename(self, id: str, revision: int, name: str) -> None:
        with self._editing(id, revision) as database:
            database.execute("UPDATE project SET name = ?", (name,))

    def neighbour(self, record: Record, *, is_undo: bool) -> Snapshot:
        """The snapshot that an undo or a redo would bring back."""
        if is_undo and record.undoable is None:
            raise StateError(msg("project.no-undo", "There is nothing to undo."))
        if not is_undo and record.redoable is None:
            raise StateError(msg("project.no-redo", "There is nothing to redo."))
        with self._opened(record.id) as database:
            found = database.execute(
                "SELECT work FROM step ORDER BY number DESC LIMIT 1, 1"
                if is_undo
                else "SELECT work FROM undone ORDER BY number"
            ).fetchone()
            if found is None:
                raise StateError(_OUT_OF_DATE)
            return Snapshot.model_validate_json(found[0])

    def undo_or_redo(self, record: Record, snapshot: Snapshot, *, is_undo: bool) -> None:
        """`snapshot` replaces that of the step which is then the last."""
        source, target, end = ("step", "undone", "max") if is_undo else ("undone", "step", "min")
        with self._editing(record.id, record.revision) as database:
            (n,) = database.execute(f"SELECT {end}(number) FROM {source}").fetchone()
            database.execute(f"INSERT INTO {target} SELECT * FROM {source} WHERE number = ?", (n,))
            database.execute(f"DELETE FROM {source} WHERE number = ?", (n,))
            database.execute(
                "UPDATE step SET work = ? WHERE number = (SELECT max(number) FROM step)",
                (text := snapshot.model_dump_json(),),
            )
        self._latest = text, snapshot

    def delete(self, id: str) -> None:
        path = self._path(id)
        try:
            path.unlink()
            path.with_name(f"{path.name}-journal").unlink(missing_ok=True)
        except OSError as error:  # Windows deletes no file that is open.
            problem = msg(
                "store.undeleted",
                "{file} could not be deleted: {cause}. "
                "If another program has it open, close that and try again.",
                file=path.name,
                cause=error.strerror,
            )
            raise StateError(problem) from None
        self._latest = "", Snapshot()

    def _path(self, id: str) -> Path:
        """Synced copies get names of every kind, so any file in the folder itself will do."""
        path = self.folder / (name := f"{id}{_ENDING}")
        with contextlib.suppress(OSError):  # A name may be too long for the system.
            if path.name == name and path.is_file():
                return path
        raise NotFoundError(
            msg("project.unknown", "There is no such project. It may have been deleted.")
        )

    @contextlib.contextmanager
    def _opened(self, id: str, lock: str = "DEFERRED") -> Iterator[sqlite3.Connection]:
        path = self._path(id)
        try:
            address = sqlite_address(path.absolute().as_uri())
            connection = sqlite3.connect(address, uri=True, isolation_level=None)
            with contextlib.closing(connection) as database:
                database.execute("PRAGMA secure_delete = ON")  # What is dropped is personal data.
                database.execute(f"BEGIN {lock}")
                if (found := _format(database)) > FORMAT:
                    problem = msg(
                        "store.newer",
                        "{file} has format {number}, and needs a newer Tourweave.",
                        file=path.name,
                        number=found,
                    )
                    raise StateError(problem)
                yield database
                database.execute("COMMIT")
        except (sqlite3.Error, ValidationError) as error:
            problem = msg(
                "store.unreadable",
                "{file} could not be read or saved: {cause}.",
                file=path.name,
                cause=error if isinstance(error, sqlite3.Error) else tr("it is damaged"),
            )
            raise StorageError(problem) from None

    @contextlib.contextmanager
    def _editing(self, id: str, revision: int) -> Iterator[sqlite3.Connection]:
        with self._opened(id, "IMMEDIATE") as database:
            updated = database.execute(
                "UPDATE project SET revision = revision + 1, saved = ? WHERE revision = ?",
                (_now(), revision),
            )
            if not updated.rowcount:
                raise StateError(_OUT_OF_DATE)
            _upgrade(database)
            yield database


def _format(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _create_tables(database: sqlite3.Connection) -> None:
    """Begins a transaction, and creates the tables of format 1."""
    database.execute("BEGIN")
    database.execute(
        "CREATE TABLE project (name TEXT NOT NULL, revision INTEGER NOT NULL, saved TEXT NOT NULL)"
    )
    database.execute(
        "CREATE TABLE step "
        "(number INTEGER PRIMARY KEY, label TEXT NOT NULL, files TEXT NOT NULL, work TEXT NOT NULL)"
    )
    database.execute("CREATE TABLE file (digest TEXT PRIMARY KEY, content BLOB NOT NULL)")


def _upgrade(database: sqlite3.Connection) -> None:
    """Format 2 added redo. Format 3 changed only the JSON, whose older forms `state.py` reads."""
    if (found := _format(database)) < 2:
        database.execute(
            "CREATE TABLE undone (number INTEGER PRIMARY KEY, label TEXT, files TEXT, work TEXT)"
        )
    if found < FORMAT:
        database.execute(f"PRAGMA user_version = {FORMAT}")
    # This table is optional, so releases that do not know it can still open and edit the file.
    database.execute("CREATE TABLE IF NOT EXISTS coded_label (label TEXT PRIMARY KEY, coded TEXT)")


def _with_code(database: sqlite3.Connection, label: str) -> str:
    """A step's name as a message, or as plain English if no code was stored for it."""
    if not database.execute("PRAGMA table_info(coded_label)").fetchall():
        return label
    found = database.execute("SELECT coded FROM coded_label WHERE label = ?", (label,)).fetchone()
    return _StepName.model_validate_json(found[0]).label if found else label


def _add_step(
    database: sqlite3.Connection, label: str, snapshot: Snapshot, files: Sequence[bytes]
) -> str:
    """Returns the snapshot as it was stored."""
    database.execute("DELETE FROM undone")
    for content in files:
        database.execute("INSERT OR IGNORE INTO file VALUES (?, ?)", (digest_of(content), content))
    step = label, " ".join(snapshot.digests()), snapshot.model_dump_json()
    number = database.execute("INSERT INTO step VALUES (NULL, ?, ?, ?)", step).lastrowid or 0
    database.execute("DELETE FROM step WHERE number < ?", (number - _UNDO_STEPS,))
    database.execute(
        "DELETE FROM file WHERE NOT EXISTS (SELECT 1 FROM step WHERE instr(files, digest))"
    )
    coded = _StepName(label=label).model_dump_json()
    database.execute("INSERT OR REPLACE INTO coded_label VALUES (?, ?)", (label, coded))
    database.execute("DELETE FROM coded_label WHERE label NOT IN (SELECT label FROM step)")
    return step[2]


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
