"""Finished dates on disk, each under a digest of its rows, settings and seed."""

import contextlib
import dataclasses
import hashlib
from pathlib import Path

from pydantic import ValidationError

from tourweave.checking.checker import check_day
from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.planning.day import Request
from tourweave.runtime.atomic_files import write_whole

_PATTERN = "date-*.json"


@dataclasses.dataclass(frozen=True)
class Checkpoints:
    folder: Path

    def load(self, request: Request) -> Plan | None:
        try:
            plan = Plan.model_validate_json(self._path(request).read_bytes())
        except (OSError, ValidationError):
            return None
        return None if check_day(request.day, plan, request.settings).faults else plan

    def save(self, request: Request, plan: Plan) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            write_whole(self._path(request), plan.model_dump_json().encode())
        except OSError as error:
            raise InputError(
                msg(
                    "checkpoints.unwritable",
                    "{folder}: cannot keep finished dates: {cause}.",
                    folder=self.folder,
                    cause=error.strerror,
                )
            ) from None

    def _path(self, request: Request) -> Path:
        deciding = dataclasses.replace(request, locks=frozenset()), sorted(request.locks)
        digest = hashlib.sha256(ascii(deciding).encode()).hexdigest()
        return self.folder / _PATTERN.replace("*", f"{request.day.date}-{digest[:20]}")


def discard(folder: Path) -> None:
    """Remove the checkpoints, and the folder if nothing else is in it."""
    with contextlib.suppress(OSError):
        for path in folder.glob(_PATTERN):
            path.unlink()
        folder.rmdir()
