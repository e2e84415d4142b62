"""What a project stores for each step. The names of the fields are keys of the stored JSON."""

import datetime
import hashlib
from collections.abc import Iterable
from typing import Annotated, Any, Literal, NamedTuple, Self, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_validator,
)

from tourweave.advice.effects import Advice
from tourweave.model.booking_keys import Key
from tourweave.model.late_bookings import HandEdit
from tourweave.model.plan import DateResult, Plan
from tourweave.model.rereading import reader_version_of
from tourweave.model.roster import Date, ReaderVersion
from tourweave.model.settings import Settings
from tourweave.model.times import TIME
from tourweave.model.validation import MOST_AMOUNT, MOST_COUNT, OLDEST
from tourweave.reading.late_files import LateMode

MOST_TYPED_ROWS = 500

TableName = Literal["tourists", "routes", "guides", "resources", "stops"]
TABLES: tuple[TableName, ...] = get_args(TableName)
UploadMode = Literal["replace", "add", "new", "dates"]
_Row = Annotated[list[str], Field(max_length=100)]
_Text = Annotated[str, Field(max_length=100_000)]
_People = Annotated[int, Field(ge=0, le=MOST_COUNT)]
_Amount = Annotated[float, Field(ge=0, le=MOST_AMOUNT)]


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class StoredFile(_Stored):
    name: str
    digest: str

    @property
    def tag(self) -> str:
        """Enough of the digest to tell apart all the files that one operator will ever have."""
        return self.digest[:12]


class LateFile(StoredFile):
    """A file of bookings that adds to the first. `mode` is None if it was added in format 2.

    `edits` are those made before it was added. Its rows are matched against these, so that a later
    edit cannot change which bookings they refer to.
    """

    mode: LateMode | None = None
    edits: tuple[HandEdit, ...] = ()


class Grid(_Stored):
    """A table typed on the page."""

    headers: _Row
    rows: Annotated[list[_Row], Field(max_length=MOST_TYPED_ROWS)]


class Booking(_Stored):
    """One row of the tourists, as far as it can be edited. `details` are its other columns."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: _Text | None = None
    party: _Text | None = None
    date: datetime.date | None = None
    pin: _Text | None = None
    start: Annotated[str, Field(pattern=TIME)] | None = None
    choices: tuple[_Text, ...] = ()
    adults: _People = 0
    children: _People = 0
    languages: tuple[_Text, ...] = ()
    age: Annotated[int, Field(ge=0, le=OLDEST)] | None = None
    budget: _Amount | None = None
    hours: _Amount | None = None
    details: dict[_Text, _Text] = {}


Part = str | tuple[str]  # a booking's field, or (in a tuple) a header among its `details`
FIELDS = [field for field in Booking.model_fields if field != "details"]
BLANK = Booking()


def value_of(booking: Booking, part: Part) -> Any:
    return booking.details.get(part[0], "") if isinstance(part, tuple) else getattr(booking, part)


def differences(one: Booking, other: Booking) -> list[Part]:
    parts: list[Part] = [*FIELDS, *((header,) for header in one.details | other.details)]
    return [part for part in parts if value_of(one, part) != value_of(other, part)]


class LookAlike(NamedTuple):
    """A row that looks like an edited booking, and is known to be another."""

    date: datetime.date | None
    id: str
    name: str | None
    party: str | None
    origin: str = ""
    age: int | None = None
    pin: str | None = None
    details: tuple[tuple[str, str], ...] = ()


class BookingEdit(_Stored):
    """The sum of all the edits to one booking.

    The parts that were `changed` have their values in `after`. `before` is what the files had at
    the time, and `checksum` is of that row. A booking that was typed in has neither.

    `identity` never changes, and is None in format 2. `origin`, `tourist` and `filed` are the
    place, id and content of the row on which the booking was last found. Bookings with the same
    party label are one party only if they also have the same `scope`, which is empty in files.
    """

    identity: str | None = None
    tourist: str
    origin: str | None = None
    filed: Booking | None = None
    besides: tuple[LookAlike, ...] = ()
    before: Booking | None
    after: Booking
    changed: tuple[Part, ...] = ()
    checksum: int | None = None
    is_cancelled: bool = False
    scope: str = ""

    @property
    def was_filed(self) -> bool:
        """Whether some file has had this booking, now or earlier."""
        return bool(self.before or self.filed)

    @model_validator(mode="before")
    @classmethod
    def _from_format_2(cls, stored: Any) -> Any:
        """Format 2 did not list what was changed, and gave a cancellation no `after`."""
        if not isinstance(stored, dict) or "identity" in stored:
            return stored
        after = stored["after"] or stored["before"]
        changed = differences(*(Booking(**each or {}) for each in (stored["before"], after)))
        return stored | {"after": after, "changed": changed, "is_cancelled": not stored["after"]}


class Absence(_Stored):
    guide: str
    date: datetime.date | None = None


class Inputs(_Stored):
    """`late` files add to the tourists. `edits` and `absences` are applied after reading."""

    tables: dict[TableName, StoredFile | Grid] = {}
    settings: Settings = Settings()
    late: tuple[LateFile, ...] = ()
    edits: tuple[BookingEdit, ...] = ()
    absences: tuple[Absence, ...] = ()

    def has_files_of(self, other: "Inputs") -> bool:
        return (self.tables, self.late, self.settings) == (other.tables, other.late, other.settings)


def keys_in(plan: Plan) -> list[Key]:
    """The date and id of each group and each tourist, which are all that can be locked."""
    seated = [(group.date, id) for group in plan.groups for id in (group.id, *group.tourists)]
    return seated + [(entry.date, entry.tourist) for entry in plan.unplaced]


class SavedPlan(_Stored):
    """A plan with the inputs that it was made from, so that later uploads cannot spoil it.

    `proofs` are the bounds that still apply after moves by hand. `earlier` is the plan
    that the list of changes is counted from. Each lock is a date, and a tourist's or group's id.
    """

    inputs: Inputs
    plan: Plan
    locks: tuple[Key, ...] = ()
    proofs: tuple[DateResult, ...] = ()
    earlier: Plan | None = None
    advice: tuple[Advice, ...] = ()

    _reader_version: ReaderVersion = PrivateAttr()

    def model_post_init(self, _: Any, /) -> None:
        self._reader_version = reader_version_of(self.plan)

    @property
    def reader_version(self) -> ReaderVersion:
        """How `inputs` must be read. It is stored in the plan, and edits by hand keep it."""
        return self._reader_version

    def locks_on(self, date: Date) -> set[str]:
        return {id for on, id in self.locks if on == date}

    def with_locks(self, date: Date, ids: Iterable[str]) -> Self:
        """A copy in which these ids replace that date's locks."""
        others = (lock for lock in self.locks if lock[0] != date)
        return self.model_copy(update={"locks": (*others, *((date, id) for id in sorted(ids)))})

    @field_validator("locks", mode="before")
    @classmethod
    def _with_dates(cls, locks: Any, stored: ValidationInfo) -> Any:
        """Up to format 2 a lock was an id alone, and held on every date that had it."""
        if "plan" not in stored.data or not any(isinstance(lock, str) for lock in locks):
            return locks
        return [(date, id) for date, id in keys_in(stored.data["plan"]) if id in locks]


class Seat(_Stored):
    """What someone is told about their group. `group` is set only if nothing else identifies it.

    A guide's seat has the number of `people`, and in `guests` a checksum of their names.
    """

    date: datetime.date | None
    start: str | None
    route: str
    language: str | None
    guide: str | None = None
    group: str | None = None
    people: int | None = None
    guests: int | None = None


class PendingNotice(_Stored):
    """A tourist or a guide whose day has changed since they were last told.

    `was` and `now` are None for someone who is not booked, and empty for someone who waits.
    If ticking off their call was undone, they may believe any of `perhaps` instead of `was`.
    """

    id: str
    date: datetime.date | None
    is_guide: bool = False
    name: str
    party: str | None = None
    phone: str = ""
    people: int = 1
    was: tuple[Seat, ...] | None
    now: tuple[Seat, ...] | None
    perhaps: tuple[tuple[Seat, ...] | None, ...] = ()


class Snapshot(_Stored):
    """The whole state of a project after one step, so that undo needs no inverse of any edit.

    `untold` is None in projects from before it was stored. `manifest_columns` is None by default.
    """

    inputs: Inputs = Inputs()
    planned: SavedPlan | None = None
    untold: tuple[PendingNotice, ...] | None = None
    manifest_columns: tuple[str, ...] | None = None

    def digests(self) -> set[str]:
        versions = (self.inputs, *([self.planned.inputs] if self.planned else ()))
        tables = (table for inputs in versions for table in (*inputs.tables.values(), *inputs.late))
        return {table.digest for table in tables if isinstance(table, StoredFile)}


class Record(NamedTuple):
    """A project as the store has it. `undoable` and `redoable` are the names of steps."""

    id: str
    name: str
    revision: int
    saved: str  # when, in ISO 8601
    undoable: str | None
    redoable: str | None
    snapshot: Snapshot
