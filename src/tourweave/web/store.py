"""Projects on disk: one SQLite file each, in which every edit is one transaction."""

import contextlib
import datetime
import hashlib
import re
import secrets
import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from tourweave.web.refusals import RefusalError
from tourweave.web.work import Work

FORMAT = 3
_ENDING = ".tourweave"
_UNDO_STEPS = 50
_SCHEMA = """
    BEGIN;
    CREATE TABLE project (name TEXT NOT NULL, revision INTEGER NOT NULL, saved TEXT NOT NULL);
    CREATE TABLE step (
        number INTEGER PRIMARY KEY, label TEXT NOT NULL, files TEXT NOT NULL, work TEXT NOT NULL
    );
    CREATE TABLE file (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
"""
# Format 2 added the steps that can be redone. Format 3 differs only in each step's work, whose
# older forms `work.py` still reads.
_UNDONE = "CREATE TABLE undone (number INTEGER PRIMARY KEY, label TEXT, files TEXT, work TEXT)"
_OUT_OF_DATE = (
    "This project was changed elsewhere, perhaps in another tab, so this change was not made."
)


class Project(NamedTuple):
    id: str
    name: str
    revision: int
    saved: str
    undoable: str | None  # what the last step did
    redoable: str | None
    work: Work


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def sqlite_address(uri: str) -> str:
    """SQLite refuses a host in a file's URI, so a Windows share goes into the path instead."""
    return f"{re.sub('^file://(?!/)', 'file:////', uri)}?mode=rw"


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._latest = "", Work()  # as text and as parsed, which on a large day takes a while

    def ids(self) -> list[str]:
        return [path.stem for path in self.folder.glob(f"*{_ENDING}")]

    def create(self, name: str, work: Work, files: Sequence[bytes] = ()) -> Project:
        """Built under another name, so that a project is either whole or not there."""
        id = secrets.token_hex(6)
        draft = self.folder / f".{id}.tmp"
        try:
            draft.touch(mode=0o600)
            with contextlib.closing(sqlite3.connect(draft, isolation_level=None)) as database:
                database.executescript(_SCHEMA)
                database.execute("INSERT INTO project VALUES (?, 1, ?)", (name, _now()))
                _upgrade(database)
                _add_step(database, "", work, files)
                database.execute("COMMIT")
            draft.replace(self.folder / f"{id}{_ENDING}")
        except (OSError, sqlite3.Error) as error:
            raise RefusalError(507, f"The project could not be saved: {error}.") from None
        finally:
            draft.unlink(missing_ok=True)
        return self.load(id)

    def heading(self, id: str) -> tuple[str, int, str]:
        """Its name, its revision and when it was saved."""
        with self._opened(id) as database:
            name, revision, saved = database.execute("SELECT * FROM project").fetchone()
        return name, revision, saved

    def load(self, id: str) -> Project:
        with self._opened(id) as database:
            name, revision, saved = database.execute("SELECT * FROM project").fetchone()
            label, work = database.execute(
                "SELECT label, work FROM step ORDER BY number DESC"
            ).fetchone()
            (steps,) = database.execute("SELECT count(*) FROM step").fetchone()
            next_step = "SELECT label FROM undone ORDER BY number"
            undone = database.execute(next_step).fetchone() if _format(database) > 1 else None
            if (latest := self._latest)[0] != work:
                latest = self._latest = work, Work.model_validate_json(work)
        undoable = label if steps > 1 else None
        return Project(id, name, revision, saved, undoable, undone and undone[0], latest[1])

    def current(self, id: str, revision: int) -> Project:
        """The project, if this is still its revision."""
        project = self.load(id)
        if project.revision != revision:
            raise RefusalError(409, _OUT_OF_DATE)
        return project

    def file(self, id: str, digest: str) -> bytes:
        with self._opened(id) as database:
            query = "SELECT content FROM file WHERE digest = ?"
            return bytes(database.execute(query, (digest,)).fetchone()[0])

    def save(
        self, project: Project, label: str, work: Work, files: Sequence[bytes] = ()
    ) -> Project:
        with self._editing(project.id, project.revision) as database:
            self._latest = _add_step(database, label, work, files), work
        return project._replace(
            revision=project.revision + 1, saved=_now(), undoable=label, redoable=None, work=work
        )

    def rename(self, id: str, revision: int, name: str) -> Project:
        with self._editing(id, revision) as database:
            database.execute("UPDATE project SET name = ?", (name,))
        return self.load(id)

    def next_to(self, project: Project, *, is_back: bool) -> Work:
        """The work that an undo or a redo would bring back."""
        if (project.undoable if is_back else project.redoable) is None:
            raise RefusalError(409, f"There is nothing to {'undo' if is_back else 'redo'}.")
        steps = "step ORDER BY number DESC LIMIT 1, 1" if is_back else "undone ORDER BY number"
        with self._opened(project.id) as database:
            if (found := database.execute(f"SELECT work FROM {steps}").fetchone()) is None:
                raise RefusalError(409, _OUT_OF_DATE)
            return Work.model_validate_json(found[0])

    def step(self, project: Project, work: Work, *, is_back: bool) -> Project:
        """Undo or redo, and keep `work` as the step that is then the last."""
        source, target, end = ("step", "undone", "max") if is_back else ("undone", "step", "min")
        with self._editing(project.id, project.revision) as database:
            one = f"FROM {source} WHERE number = (SELECT {end}(number) FROM {source})"
            database.execute(f"INSERT INTO {target} SELECT * {one}")
            database.execute(f"DELETE {one}")
            last = "UPDATE step SET work = ? WHERE number = (SELECT max(number) FROM step)"
            database.execute(last, (text := work.model_dump_json(),))
        self._latest = text, work
        return self.load(project.id)

    def delete(self, id: str) -> None:
        path = self._path(id)
        try:
            path.unlink()
            path.with_name(f"{path.name}-journal").unlink(missing_ok=True)
        except OSError as error:  # Windows deletes no file that is open.
            raise RefusalError(
                409,
                f"{path.name} could not be deleted: {error.strerror}. "
                "If another program has it open, close that and try again.",
            ) from None
        self._latest = "", Work()

    def _path(self, id: str) -> Path:
        """Synced copies get names of every kind, so any file in the folder itself will do."""
        path = self.folder / (name := f"{id}{_ENDING}")
        with contextlib.suppress(OSError):  # A name may be too long for the system.
            if path.name == name and path.is_file():
                return path
        raise RefusalError(404, "There is no such project. It may have been deleted.")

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
                    raise RefusalError(
                        409, f"{path.name} has format {found}, and needs a newer Tourweave."
                    )
                yield database
                database.execute("COMMIT")
        except (sqlite3.Error, ValidationError) as error:
            cause = error if isinstance(error, sqlite3.Error) else "it is damaged"
            raise RefusalError(507, f"{path.name} could not be read or saved: {cause}.") from None

    @contextlib.contextmanager
    def _editing(self, id: str, revision: int) -> Iterator[sqlite3.Connection]:
        with self._opened(id, "IMMEDIATE") as database:
            update = "UPDATE project SET revision = revision + 1, saved = ? WHERE revision = ?"
            if not database.execute(update, (_now(), revision)).rowcount:
                raise RefusalError(409, _OUT_OF_DATE)
            _upgrade(database)
            yield database


def _format(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _upgrade(database: sqlite3.Connection) -> None:
    if (found := _format(database)) < 2:
        database.execute(_UNDONE)
    if found < FORMAT:
        database.execute(f"PRAGMA user_version = {FORMAT}")


def _add_step(database: sqlite3.Connection, label: str, work: Work, files: Sequence[bytes]) -> str:
    """Returns the work as it was stored."""
    database.execute("DELETE FROM undone")
    database.executemany(
        "INSERT OR IGNORE INTO file VALUES (?, ?)", ((digest_of(f), f) for f in files)
    )
    step = label, " ".join(work.digests()), work.model_dump_json()
    number = database.execute("INSERT INTO step VALUES (NULL, ?, ?, ?)", step).lastrowid or 0
    database.execute("DELETE FROM step WHERE number < ?", (number - _UNDO_STEPS,))
    database.execute(
        "DELETE FROM file WHERE NOT EXISTS (SELECT 1 FROM step WHERE instr(files, digest))"
    )
    return step[2]


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
