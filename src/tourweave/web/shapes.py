"""What the API takes and gives for projects and solves. These make the OpenAPI description."""

import datetime
import json
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from tourweave.model.doubts import Doubt
from tourweave.model.plan import Plan
from tourweave.model.settings import Settings
from tourweave.web.refusals import MOST_SECONDS
from tourweave.web.work import Grid, TableName

_Seconds = Annotated[float, Field(ge=0, le=MOST_SECONDS)]
_Name = Annotated[str, Field(min_length=1, max_length=100)]
UploadMode = Literal["replace", "add", "new", "dates"]


class Request(BaseModel):
    """A misspelt key is refused: ignoring `guide` would plan a day without its guides."""

    model_config = ConfigDict(extra="forbid")


class Problems(BaseModel):
    problems: list[str]


class NewProject(Request):
    name: _Name = "Untitled plan"
    example: bool = False
    like: str | None = Field(
        None, description="A project whose routes, guides and answers to take."
    )


class Renaming(Request):
    name: _Name


class Heading(BaseModel):
    id: str
    name: str
    saved: str | None = None
    problem: str | None = None


class Shelf(BaseModel):
    folder: str
    most_upload_bytes: int
    field_titles: dict[str, str]
    projects: list[Heading]


class Remark(BaseModel):
    text: str
    table: str | None = None
    row: int | None = None
    column: str | None = None
    field: str | None = None  # what that column is read as
    setting: str | None = None  # one that would put it right
    row_id: str | None = None  # The answer "set-aside" to this id leaves the row out.
    cell_id: str | None = None  # An answer to this id is the cell's corrected text.


class Column(BaseModel):
    header: str
    field: str | None
    rank: int | None  # of the choice that its header names
    samples: list[str]


class TableReading(BaseModel):
    """`grid` is the table for editing, where it is small enough; `numbers` are its rows'."""

    source: str
    rows: int
    set_aside: int  # rows that are people, not cancelled, and still not planned
    columns: list[Column]
    fields: list[str]
    grid: Grid | None = None
    numbers: list[int] = []


class JobRequest(Request):
    """`replan` moves few people. `improve` moves anyone who is not locked.

    `replan` leaves alone a date on which nothing has changed, unless it is `date` and people wait.
    With `propose`, the result is not saved until it is accepted.
    """

    kind: Literal["plan", "replan", "improve", "advise"] = "plan"
    date: datetime.date | None = None
    time_limit: _Seconds | None = None
    seed: int = 0
    propose: bool = False


class JobState(BaseModel):
    kind: str
    running: bool
    text: str
    score: float | None = None
    gap: float | None = None
    seconds: float
    seconds_left: float | None = None  # a guess, unless there is a time limit
    problems: list[str] = []


class Conflict(BaseModel):
    """A booking that was changed by hand, and that a newer file has `changed` or `dropped`.

    A `namesake` is a row of the file that may be the same booking, or somebody else's.
    """

    kind: Literal["changed", "dropped", "namesake"]
    identity: str
    tourist: str
    date: datetime.date | None
    name: str
    text: str


class Saved(BaseModel):
    """Every change must quote the `revision` that it is based on."""

    id: str
    name: str
    revision: int
    undoable: str | None
    redoable: str | None
    is_stale: bool
    conflicts: list[Conflict]


class Offer(BaseModel):
    """The routes, with the `new` tours and times that the bookings name."""

    new: list[str]
    grid: Grid


class ProjectState(Saved):
    """A doubt is settled by putting one of its answers' values in `settings.answers`."""

    tables: dict[TableName, TableReading]
    problems: list[Remark]
    warnings: list[str]
    notes: list[str]
    doubts: list[Doubt]
    answered: list[Doubt]
    settings: Settings
    is_ready: bool
    has_plan: bool
    job: JobState | None
    late_files: list[str]
    offered_routes: Offer | None


class Difference(BaseModel):
    """Of so many `rows`, the `first` few: each a name, and some words."""

    rows: int
    first: list[tuple[str, str]]


class FileEffect(BaseModel):
    people_before: int
    people_after: int
    added: Difference
    changed: Difference
    removed: Difference
    removes_most: bool
    conflicts: int
    edits_dropped: int
    questions: list[str]
    problems: list[str]


class FilePreview(BaseModel):
    """`new` and `dates` are null where they would do the same as `add` or `replace`.

    `is_foreign` is true of a file with few of the present bookings' columns.
    """

    add: FileEffect
    replace: FileEffect
    new: FileEffect | None
    dates: FileEffect | None
    dates_named: str
    is_foreign: bool


class ReplacedTable(BaseModel):
    """A table other than the bookings, with its `rows` now and `rows_after` an upload."""

    table: TableName
    is_typed: bool
    rows: int
    rows_after: int
    problems: list[str]


class PlanRequest(Request):
    """Rows have the same headers as in a file."""

    tourists: list[dict[str, Any]]
    routes: list[dict[str, Any]]
    guides: list[dict[str, Any]] | None = None
    resources: list[dict[str, Any]] | None = None
    stops: list[dict[str, Any]] | None = None
    settings: Settings | None = None
    previous: Plan | None = None
    locked: list[str] = []
    time_limit: _Seconds | None = None
    seed: int = 0

    @field_validator("tourists", "routes", "guides", "resources", "stops")
    @classmethod
    def _is_whole_text(cls, rows: Any) -> Any:
        for number, row in enumerate(rows or (), 1):
            try:
                json.dumps(row, ensure_ascii=False).encode()
            except UnicodeEncodeError:
                raise ValueError(f"row {number} holds half of a character") from None
        return rows
