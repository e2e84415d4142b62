"""What the API takes and gives for a plan on the board."""

import datetime
from typing import Literal

from pydantic import BaseModel, Field

from tourweave.web.shapes import Request, Saved
from tourweave.web.work import Booking

Choice = Literal["first", "second", "third", "later", "none", "waiting"]
CallKind = Literal[
    "guide", "lost seat", "moved", "seated", "added", "waits", "new guide", "removed"
]


class Party(BaseModel):
    """`id` is its first tourist's. `rank` is that of their route, or 0 if they chose others."""

    id: str
    names: list[str]
    people: int
    ages: str
    points: float | None
    rank: int | None = None
    locked: bool
    search: str
    reason: str | None = None


class GroupCard(BaseModel):
    id: str
    name: str
    language: str
    guide: str | None
    people: int
    points: float
    locked: bool
    parties: list[Party]


class RouteLane(BaseModel):
    """One departure, which runs `running` groups. Those shown begin with number `first`, from 0."""

    route: str
    start: str | None = None
    times: str
    people: int
    capacity: int
    max_groups: int
    max_size: int
    unmet: int
    running: int
    first: int
    groups: list[GroupCard]


class Notice(BaseModel):
    who: str
    kind: str
    note: str


class PendingEdit(BaseModel):
    """An edit that is saved, and not yet in the plan. `party` is the id of its card, if any."""

    tourist: str | None
    party: str | None
    date: datetime.date | None
    name: str
    is_cancelled: bool
    text: str


class Call(BaseModel):
    """A party or a guide to tell. `change` is for the operator, and `message` is to send."""

    id: str
    kind: CallKind
    date: datetime.date | None
    name: str
    tourists: list[str]
    people: int
    phone: str
    change: str
    message: str


class Calls(BaseModel):
    total: int
    calls: list[Call]


class Board(Saved):
    """`changes` are those since the plan before the last replanning; `to_tell` are all untold.

    `choices` counts people by the choice that they got. `off` are the date's absent guides.
    `tourist` is the id of the one whom this answer's request added or edited.
    """

    date: datetime.date | None
    dates: list[tuple[datetime.date | None, str]]
    headline: str
    verdict: str
    figures: str
    proof: str
    remarks: list[str]
    warnings: list[str]
    score: float
    guides: int | None
    off: list[str]
    choices: dict[Choice, int]
    locks: int
    is_folded: bool
    routes: list[RouteLane]
    waiting: list[Party]
    people_waiting: int
    changes: list[Notice] | None
    to_tell: Calls
    pending: list[PendingEdit]
    advice_html: str | None
    tourist: str | None = None


class Proposal(BaseModel):
    """A plan that is not yet the project's, by everyone whom it would affect."""

    id: str
    headline: str
    summary: str
    to_tell: Calls


class Destination(Request):
    """A group; a new group on a `route`, at any `start` given; or with none, the waiting list."""

    group: str | None = None
    route: str | None = None
    start: str | None = None


class Option(Destination):
    """`could_swap` is true of a group that lacks only the room."""

    about: str
    gain: float | None
    fault: str | None
    could_swap: bool


class Member(BaseModel):
    """`booking` includes a `pending` edit. `identity` stays when the date or the id changes."""

    id: str
    identity: str
    label: str
    points: float | None
    fits: dict[str, float]
    remarks: dict[str, str]
    details: dict[str, str]
    booking: Booking
    pending: PendingEdit | None


class PartyDetail(BaseModel):
    people: int
    locked: bool
    group: str | None
    where: str
    members: list[Member]
    answer: str
    can_cost: bool
    options: list[Option]


class Alternative(BaseModel):
    """A guide, a language, a group to merge into or a party to swap with: `id` names it."""

    id: str
    title: str
    about: str = ""
    gain: float | None = None
    fault: str | None


class GroupDetail(BaseModel):
    name: str
    about: str
    locked: bool
    guides: list[Alternative]
    languages: list[Alternative]
    mergers: list[Alternative]


class Dated(Request):
    date: datetime.date | None = None


class MoveRequest(Destination, Dated):
    tourist: str


class LockRequest(Dated):
    """`id` is a group's, or a tourist's, whose whole party is then meant."""

    id: str
    locked: bool = True


class GroupRequest(Dated):
    """A guide who is out at that time hands their own group to this one's guide, if both can."""

    group: str
    guide: str | None = None
    language: str | None = None


class MergeRequest(Dated):
    group: str
    into: str


class SwapRequest(Dated):
    tourist: str
    other: str


class AbsenceRequest(Dated):
    guide: str
    off: bool = True


class ToldRequest(Dated):
    """Without `calls`, everyone has been told."""

    calls: list[str] | None = None


class BookingRequest(Dated):
    """An `identity`, if it is given, finds the booking whatever its id and its date now are."""

    tourist: str
    identity: str | None = None


class EditRequest(BookingRequest):
    """Only the fields given in `booking` change."""

    booking: Booking


class PreviewRequest(Dated):
    tourist: str | None = None
    identity: str | None = None
    booking: Booking


class BookingPreview(BaseModel):
    """`joins` names those who have the reference already, and `own_reference` is a free one."""

    joins: str | None
    own_reference: str | None
    warning: str | None


class CancelRequest(BookingRequest):
    whole_booking: bool = Field(True, description="False takes off only this tourist's row.")


class ConflictRequest(BookingRequest):
    keep: Literal["edit", "file", "both"] = Field(description="`both`: they are different people.")


class BookingForm(BaseModel):
    """What the bookings of this project state, and so what is worth asking of a guest."""

    fields: list[str]
    details: list[str]
    starts: dict[str, list[str]]
    languages: dict[str, str]
    most_choices: int
    suggestions: dict[str, list[str]]


class Found(BaseModel):
    """`place` is that of their group in its lane, from 0."""

    tourist: str
    name: str
    people: int
    date: datetime.date | None
    where: str
    lane: str | None
    place: int


class Finds(BaseModel):
    total: int
    first: list[Found]


class DayResult(BaseModel):
    date: datetime.date | None
    name: str
    people: int
    waiting: int
    groups: int
    guides: int
    verdict: str
    routes: dict[str, int]


class Overview(BaseModel):
    headline: str
    verdict: str
    warnings: list[str]
    days: list[DayResult]


class Bar(BaseModel):
    """`tour` and `held`, which includes the turnaround, are CSS for where it lies."""

    group: str
    title: str
    times: str
    people: int
    tour: str
    held: str


class Track(BaseModel):
    name: str
    about: str
    is_off: bool = False
    bars: list[Bar]


class Timeline(BaseModel):
    marks: list[tuple[float, str]]
    guides: list[Track]
    vehicles: list[Track]
    sites: list[str]


class ManifestColumn(BaseModel):
    header: str
    shown: bool
    is_private: bool
    sample: str


class ManifestColumns(Request):
    """None stands for the usual ones."""

    headers: list[str] | None


class Answer(BaseModel):
    answer: str
