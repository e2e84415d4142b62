"""The bodies of the API's requests."""

import datetime
import json
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from tourweave.messages.message import tr, word
from tourweave.model.plan import Plan
from tourweave.model.settings import Settings
from tourweave.project.solves import TimeLimit
from tourweave.project.state import Booking

MOST_UPLOAD_BYTES = 50_000_000

_Name = Annotated[str, Field(min_length=1, max_length=100)]


class _Request(BaseModel):
    """Unknown keys are refused. If `guide` were ignored, a day would be planned with no guides."""

    model_config = ConfigDict(extra="forbid")


class NewProject(_Request):
    """An empty project, the `example` day, or one that starts `like` an earlier project.

    `like` is that project's id. Its routes, guides and settings are copied, and its bookings not.
    """

    name: _Name = Field(default_factory=lambda: word(tr("Untitled plan"), "page"))
    example: bool = False
    like: str | None = None


class Renaming(_Request):
    name: _Name


class PlanRequest(_Request):
    """Rows have the same headers as in a file. `time_limit` is in seconds."""

    tourists: list[dict[str, Any]]
    routes: list[dict[str, Any]]
    guides: list[dict[str, Any]] | None = None
    resources: list[dict[str, Any]] | None = None
    stops: list[dict[str, Any]] | None = None
    settings: Settings | None = None
    previous: Plan | None = None
    locked: list[str] = []
    time_limit: TimeLimit | None = None
    seed: int = 0

    @field_validator("tourists", "routes", "guides", "resources", "stops")
    @classmethod
    def _refuse_lone_surrogates(cls, rows: Any) -> Any:
        for number, row in enumerate(rows or (), 1):
            try:
                json.dumps(row, ensure_ascii=False).encode()
            except UnicodeEncodeError:
                raise ValueError(tr("row {row} holds half of a character", row=number)) from None
        return rows


class _OnDate(_Request):
    date: datetime.date | None = None


class MoveRequest(_OnDate):
    """The tourist's party goes to a `group`, or to a new one on a `route` at any `start` given.

    With neither, it goes to the waiting list.
    """

    tourist: str
    group: str | None = None
    route: str | None = None
    start: str | None = None


class LockRequest(_OnDate):
    """`id` is a group's, or a tourist's, whose whole party is then meant."""

    id: str
    locked: bool = True


class GroupRequest(_OnDate):
    """If the new guide leads another group at that time, the two guides exchange groups."""

    group: str
    guide: str | None = None
    language: str | None = None


class MergeRequest(_OnDate):
    group: str
    into: str


class SwapRequest(_OnDate):
    tourist: str
    other: str


class AbsenceRequest(_OnDate):
    guide: str
    off: bool = True


class ToldRequest(_OnDate):
    """`calls` are the ids of the calls that were made. Without them, everyone has been told."""

    calls: list[str] | None = None


class _AboutBooking(_OnDate):
    """An `identity`, if it is given, finds the booking whatever its id and its date now are."""

    tourist: str
    identity: str | None = None


class EditRequest(_AboutBooking):
    """Only the fields given in `booking` change."""

    booking: Booking


class PreviewRequest(_OnDate):
    """An edit that is being considered. With no `tourist`, the booking is new."""

    tourist: str | None = None
    identity: str | None = None
    booking: Booking


class CancelRequest(_AboutBooking):
    """Without `whole_booking`, only this tourist's row is cancelled."""

    whole_booking: bool = True


class ConflictRequest(_AboutBooking):
    """Whose values to keep. `both` says that the edit and the file are about different people."""

    keep: Literal["edit", "file", "both"]


class ManifestColumns(_Request):
    """The headers of the columns to print. Null restores the default ones."""

    headers: list[str] | None
