"""All that a project holds at one moment. This is what is stored, as JSON."""

import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from tourweave.advice.effects import Advice
from tourweave.model.plan import DateResult, Plan
from tourweave.model.settings import Settings
from tourweave.model.times import TIME
from tourweave.model.validation import MOST_AMOUNT, MOST_COUNT, OLDEST
from tourweave.web.refusals import MOST_TYPED_ROWS

TableName = Literal["tourists", "routes", "guides", "resources", "stops"]
_Row = Annotated[list[str], Field(max_length=100)]
_Text = Annotated[str, Field(max_length=100_000)]
_People = Annotated[int, Field(ge=0, le=MOST_COUNT)]
_Amount = Annotated[float, Field(ge=0, le=MOST_AMOUNT)]


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True)


class StoredFile(_Stored):
    name: str
    digest: str


class Grid(_Stored):
    """A table typed on the page."""

    headers: _Row
    rows: Annotated[list[_Row], Field(max_length=MOST_TYPED_ROWS)]


class Booking(_Stored):
    """One row of the tourists, as far as it can be edited. `details` are the carried columns."""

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


class BookingEdit(_Stored):
    """`before` is None if the files lacked the booking, and `after` if it was cancelled.

    `besides` are the date, id, name and reference of each row that looked like a booking when it
    was added, and so is not to be taken for it.
    """

    tourist: str
    before: Booking | None
    after: Booking | None
    besides: tuple[tuple[datetime.date | None, str, str | None, str | None], ...] = ()


class Absence(_Stored):
    guide: str
    date: datetime.date | None = None


class Inputs(_Stored):
    """`late` files add to the tourists. `edits` and `absences` are laid over what is read."""

    tables: dict[TableName, StoredFile | Grid] = {}
    settings: Settings = Settings()
    late: tuple[StoredFile, ...] = ()
    edits: tuple[BookingEdit, ...] = ()
    absences: tuple[Absence, ...] = ()


class Planned(_Stored):
    """A plan with the inputs that it was made from, so that later uploads cannot spoil it.

    `proofs` are the bounds that still apply after moves by hand. `earlier` is the plan
    that the list of changes is counted from.
    """

    inputs: Inputs
    plan: Plan
    locks: tuple[str, ...] = ()
    proofs: tuple[DateResult, ...] = ()
    earlier: Plan | None = None
    advice: tuple[Advice, ...] = ()


class Seat(_Stored):
    """What someone needs to know of their group. Its id matters only where it has no guide.

    For a guide it has the number of `people`, and a checksum of who they are.
    """

    date: datetime.date | None
    start: str | None
    route: str
    language: str | None
    guide: str | None = None
    group: str | None = None
    people: int | None = None
    guests: int | None = None


class Untold(_Stored):
    """A tourist or a guide whose day has changed since they were last told.

    `was` and `now` are None for someone who is not booked, and empty for someone who waits.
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


class Work(_Stored):
    """`untold` is None in a project from before it was kept, and `manifest_columns` by default."""

    inputs: Inputs = Inputs()
    planned: Planned | None = None
    untold: tuple[Untold, ...] | None = None
    manifest_columns: tuple[str, ...] | None = None

    def digests(self) -> set[str]:
        versions = (self.inputs, *([self.planned.inputs] if self.planned else ()))
        tables = (table for inputs in versions for table in (*inputs.tables.values(), *inputs.late))
        return {table.digest for table in tables if isinstance(table, StoredFile)}
