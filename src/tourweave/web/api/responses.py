"""The bodies of the API's responses.

A `Text` field is worded as the response is sent. A model with findings also has `codes`.
"""

import datetime
from typing import Literal

from pydantic import BaseModel, ConfigDict

from tourweave.messages.stored import Text, WithCodes
from tourweave.model.doubts import Doubt
from tourweave.model.settings import Settings
from tourweave.project.bookings.versions import PendingEdit
from tourweave.project.jobs import JobState
from tourweave.project.notices import NoticeKind
from tourweave.project.state import Booking, Grid, TableName

Choice = Literal["first", "second", "third", "later", "none", "waiting"]


class _Response(BaseModel):
    # Fields with defaults are always sent too, so the schema must not call them optional.
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)


class Problems(_Response, WithCodes):
    problems: list[Text]


class Translations(_Response):
    """`messages` maps each English template of the page to its translation or its plural forms."""

    locale: str
    messages: dict[str, str | list[str]]


class ProjectSummary(_Response, WithCodes):
    """A project that cannot be opened has a `problem`, and no time at which it was `saved`."""

    id: str
    name: str
    saved: str | None = None
    problem: Text | None = None


class ProjectList(_Response):
    folder: str
    most_upload_bytes: int
    field_titles: dict[str, Text]
    projects: list[ProjectSummary]


class ReadingProblem(_Response, WithCodes):
    """A problem in the files, with what a page needs in order to offer a correction."""

    text: Text
    table: str | None = None
    row: int | None = None
    column: str | None = None
    field: str | None = None  # what that column is read as
    setting: str | None = None  # the one that would solve it
    row_id: str | None = None  # The answer "set-aside" to this id leaves the row out.
    cell_id: str | None = None  # An answer to this id is the cell's corrected text.


class OpenDoubt(Doubt):
    """With `is_tour_offered`, adding the `offered_routes` is likelier than the assumed answer."""

    is_tour_offered: bool


class Column(_Response):
    header: str
    field: str | None
    rank: int | None  # of the choice that its header names
    samples: list[str]


class TableReading(_Response):
    """`grid` is the table for editing, if it is small enough. `numbers` are its rows' numbers."""

    source: Text
    is_typed: bool
    rows: int
    set_aside: int  # rows that are people, not cancelled, and still not planned
    columns: list[Column]
    fields: list[str]
    grid: Grid | None = None
    numbers: list[int] = []


class Conflict(_Response, WithCodes):
    """A booking that was changed by hand, and that a newer file has `changed` or `dropped`.

    A `namesake` is a row of the file that may be the same booking, or somebody else's.
    """

    kind: Literal["changed", "dropped", "namesake"]
    identity: str
    tourist: str
    date: datetime.date | None
    name: str
    text: Text


class ProjectHeader(_Response, WithCodes):
    """Every change must quote the `revision` that it is based on."""

    id: str
    name: str
    revision: int
    undoable: Text | None
    redoable: Text | None
    is_stale: bool
    conflicts: list[Conflict]


class RouteOffer(_Response):
    """The table of routes as it would be with the `new` tours and times that the bookings name."""

    new: list[Text]
    grid: Grid


class ProjectState(ProjectHeader):
    """A doubt is settled by putting one of its answers' values in `settings.answers`."""

    tables: dict[TableName, TableReading]
    problems: list[ReadingProblem]
    warnings: list[Text]
    notes: list[Text]
    doubts: list[OpenDoubt]
    answered: list[Doubt]
    settings: Settings
    is_ready: bool
    has_plan: bool
    job: JobState | None
    late_files: list[str]
    offered_routes: RouteOffer | None


class Difference(_Response):
    """The number of `rows` that differ, and a name and a description for the `first` few."""

    rows: int
    first: list[tuple[str, Text]]


class FileEffect(_Response, WithCodes):
    people_before: int
    people_after: int
    added: Difference
    changed: Difference
    removed: Difference
    removes_most: bool
    conflicts: int
    edits_dropped: int
    questions: list[Text]
    problems: list[Text]


class FilePreview(_Response):
    """`new` and `dates` are null where they would do the same as `add` or `replace`.

    `is_foreign` is true of a file with few of the present bookings' columns.
    """

    add: FileEffect
    replace: FileEffect
    new: FileEffect | None
    dates: FileEffect | None
    dates_named: Text
    is_foreign: bool


class ReplacedTable(_Response, WithCodes):
    """A table other than the bookings, with its `rows` now and `rows_after` an upload."""

    table: TableName
    is_typed: bool
    rows: int
    rows_after: int
    problems: list[Text]


class Party(_Response):
    """`id` is its first tourist's. `rank` is that of their route, or 0 if they chose others."""

    id: str
    names: list[str]
    people: int
    ages: str
    points: float | None = None
    rank: int | None = None
    locked: bool
    search: str
    reason: str | None = None


class WaitingParty(Party, WithCodes):
    """Only these have `codes`, which would slow down a board of thousands of seated parties."""

    reason: Text


class GroupCard(_Response):
    id: str
    name: Text
    language: Text
    guide: str | None
    people: int
    points: float
    locked: bool
    parties: list[Party]


class RouteLane(_Response):
    """One departure, which runs `running` groups. Those shown begin with number `first`, from 0.

    `key` names it in the query `unfold` and in a search's `lane`, in any language.
    """

    key: str
    route: str
    start: str | None
    times: Text
    people: int
    capacity: int
    max_groups: int
    max_size: int
    unmet: int
    running: int
    first: int
    groups: list[GroupCard]


class PlanChange(_Response, WithCodes):
    who: Text
    kind: str
    note: Text


class Call(_Response, WithCodes):
    """A party or a guide to tell. `change` is for the operator, and `message` is to send."""

    id: str
    kind: NoticeKind
    date: datetime.date | None
    name: Text
    tourists: list[str]
    people: int
    phone: str
    change: Text
    message: Text


class Calls(_Response):
    total: int
    calls: list[Call]


class Board(ProjectHeader):
    """One date of the plan.

    `dates` has a summary of every date, and `date_names` their names alone. `changes` are those
    since the plan before the last replanning, and `to_tell` is everyone who has yet to be told.
    `choices` counts people by the choice that they got. `off` are the date's absent guides.
    `tourist` is the id of the tourist whom this request added or edited.
    """

    date: datetime.date | None
    dates: list[tuple[datetime.date | None, Text]]
    date_names: list[tuple[datetime.date | None, Text]]
    headline: Text
    verdict: Text
    figures: Text
    proof: Text
    remarks: list[Text]
    warnings: list[Text]
    score: float
    guides: int | None
    off: list[str]
    choices: dict[Choice, int]
    locks: int
    is_folded: bool
    routes: list[RouteLane]
    waiting: list[WaitingParty]
    people_waiting: int
    changes: list[PlanChange] | None
    to_tell: Calls
    pending: list[PendingEdit]
    advice_html: str | None
    tourist: str | None = None


class Proposal(_Response, WithCodes):
    """A plan that is not yet saved, with everyone whom it would affect."""

    id: str
    headline: Text
    summary: Text
    to_tell: Calls


class Option(_Response, WithCodes):
    """A move to a `group`, to a new group on a `route`, or with neither to the waiting list.

    `gain` is in points. `could_swap` is true of a group that suits the party but is too full.
    """

    group: str | None = None
    route: str | None = None
    start: str | None = None
    about: Text = ""
    gain: float | None
    fault: Text | None
    could_swap: bool = False


class Member(_Response):
    """`booking` includes a `pending` edit. `identity` stays when the date or the id changes."""

    id: str
    identity: str
    label: Text
    points: float | None
    fits: dict[str, float]
    remarks: dict[str, Text]
    details: dict[str, str]
    booking: Booking
    pending: PendingEdit | None


class PartyDetail(_Response, WithCodes):
    """`answer` says why they are here. With `can_cost`, an explanation would say more."""

    people: int
    locked: bool
    group: str | None
    where: Text
    members: list[Member]
    answer: Text
    can_cost: bool
    options: list[Option]


class Alternative(_Response, WithCodes):
    """A guide, a language, a group to merge into or a party to swap with. `id` names it."""

    id: str
    title: Text
    about: Text
    gain: float | None = None
    fault: Text | None


class GroupDetail(_Response):
    name: Text
    about: Text
    locked: bool
    guides: list[Alternative]
    languages: list[Alternative]
    mergers: list[Alternative]


class BookingPreview(_Response, WithCodes):
    """`joins` names those who have the reference already, and `own_reference` is a free one."""

    joins: Text | None
    own_reference: str | None
    warning: Text | None


class BookingForm(_Response):
    """What the bookings of this project state, and so what is worth asking of a guest."""

    fields: list[str]
    details: list[str]
    starts: dict[str, list[str]]
    languages: dict[str, Text]
    most_choices: int
    suggestions: dict[str, list[str]]


class SearchResult(_Response):
    """`lane` is the key of their departure, and `place` that of their group in it, from 0."""

    tourist: str
    name: str
    people: int
    date: datetime.date | None
    where: Text
    lane: str | None
    place: int


class SearchResults(_Response):
    total: int
    first: list[SearchResult]


class DayResult(_Response):
    date: datetime.date | None
    name: Text
    people: int
    waiting: int
    groups: int
    guides: int
    verdict: Text
    routes: dict[str, int]


class Overview(_Response, WithCodes):
    headline: Text
    verdict: Text
    warnings: list[Text]
    days: list[DayResult]


class Bar(_Response):
    """`tour` is the CSS that places it on its track. `held` includes the turnaround."""

    group: str
    title: Text
    times: Text
    people: int
    tour: str
    held: str


class Track(_Response):
    name: Text
    about: Text
    is_off: bool = False
    bars: list[Bar]


class Timeline(_Response):
    marks: list[tuple[float, str]]
    guides: list[Track]
    vehicles: list[Track]
    sites: list[Text]


class ManifestColumn(_Response):
    header: str
    shown: bool
    is_private: bool
    sample: str


class Explanation(_Response, WithCodes):
    answer: Text
