"""The API for looking at a plan, and for changing its groups by hand."""

import datetime

from fastapi import APIRouter

import tourweave
from tourweave.model.errors import InputError
from tourweave.reports.view import DayView
from tourweave.web import edits, overviews, panels, telling
from tourweave.web.api.requests import (
    GroupRequest,
    LockRequest,
    MergeRequest,
    MoveRequest,
    SwapRequest,
    ToldRequest,
)
from tourweave.web.api.responses import (
    Alternative,
    Board,
    Choice,
    Explanation,
    GroupDetail,
    Overview,
    PartyDetail,
    SearchResults,
    Timeline,
)
from tourweave.web.desk import TICK, AtDesk, Desk, InSight, Revision
from tourweave.web.store import Project

router = APIRouter(prefix="/api/projects/{id}", tags=["the board"])

_Date = datetime.date | None


def _day(desk: Desk, project: Project, date: _Date) -> tuple[DayView, set[str]]:
    """With the locks."""
    view = desk.view(project, date)
    return view, desk.planned(project)[1].locks_on(view.day.date)


@router.get("/board")
def get_board(desk: AtDesk, id: str, sight: InSight, date: _Date = None) -> Board:
    return desk.board(desk.store.load(id), date, sight)


@router.get("/overview")
def get_overview(desk: AtDesk, id: str) -> Overview:
    """Every date's figures."""
    roster, planned = desk.planned(desk.store.load(id))
    return overviews.overview(roster, planned.plan)


@router.get("/timeline")
def get_timeline(desk: AtDesk, id: str, date: _Date = None) -> Timeline:
    """Guides and vehicles through the day."""
    view = desk.view(project := desk.store.load(id), date)
    return overviews.timeline(view, desk.off(project, view))


@router.get("/search")
def search(
    desk: AtDesk, id: str, text: str = "", choice: Choice | None = None, date: _Date = None
) -> SearchResults:
    """Tourists who have every word of `text`, or who got that `choice`. By default on all dates."""
    roster, planned = desk.planned(desk.store.load(id))
    return overviews.search(roster, planned.plan, text, choice, date)


@router.get("/party")
def get_party(desk: AtDesk, id: str, tourist: str, date: _Date = None) -> PartyDetail:
    """A party's reasons, and what each possible move would gain or break."""
    view, locks = _day(desk, project := desk.store.load(id), date)
    edits.tourist_in(view.day, tourist)
    return panels.party_detail(view, tourist, locks, desk.versions(project))


@router.get("/explanation")
def get_explanation(desk: AtDesk, id: str, tourist: str, date: _Date = None) -> Explanation:
    """What their first choice would cost, found by solving again."""
    view = desk.view(project := desk.store.load(id), date)
    roster = edits.only(desk.planned(project)[0], view.day)
    with desk.jobs.slot():
        return Explanation(answer=tourweave.explain(roster, view.plan, tourist).answer)


@router.post("/moves")
def move_party(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: MoveRequest
) -> Board:
    """Like every edit, a move that would break a rule is refused with 422, and the rule."""
    view, locks = _day(desk, project := desk.for_editing(id, revision), request.date)
    project = desk.save_day(project, view, *edits.moved(view, locks, request))
    return desk.board(project, view.day.date, sight)


@router.get("/swaps")
def get_swaps(
    desk: AtDesk, id: str, tourist: str, group: str, date: _Date = None
) -> list[Alternative]:
    """The parties of a group, each as a swap for this tourist's."""
    view, locks = _day(desk, desk.store.load(id), date)
    edits.tourist_in(view.day, tourist)
    return panels.swaps(view, tourist, edits.group_in(view, group), locks)


@router.post("/swaps")
def swap_parties(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: SwapRequest
) -> Board:
    view, locks = _day(desk, project := desk.for_editing(id, revision), request.date)
    step = edits.swapped(view, locks, request.tourist, request.other)
    return desk.board(desk.save_day(project, view, *step), view.day.date, sight)


@router.get("/group")
def get_group(desk: AtDesk, id: str, group: str, date: _Date = None) -> GroupDetail:
    """The guides and languages that it could have, and the groups that it could merge into."""
    view, locks = _day(desk, project := desk.store.load(id), date)
    return panels.group_detail(view, edits.group_in(view, group), locks, desk.off(project, view))


@router.patch("/group")
def change_group(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: GroupRequest
) -> Board:
    view, locks = _day(desk, project := desk.for_editing(id, revision), request.date)
    if request.guide in desk.off(project, view):
        raise InputError(f"{request.guide} is off.")
    project = desk.save_day(project, view, *edits.restaffed(view, locks, request))
    return desk.board(project, view.day.date, sight)


@router.post("/mergers")
def merge_groups(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: MergeRequest
) -> Board:
    view, locks = _day(desk, project := desk.for_editing(id, revision), request.date)
    step = edits.merged(view, locks, request.group, request.into)
    return desk.board(desk.save_day(project, view, *step), view.day.date, sight)


@router.post("/locks")
def set_lock(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: LockRequest
) -> Board:
    view = desk.view(project := desk.for_editing(id, revision), request.date)
    planned, label = edits.locked(desk.planned(project)[1], view, request)
    return desk.board(desk.save(project, label, planned=planned), view.day.date, sight)


@router.post("/told")
def tick_off(
    desk: AtDesk, id: str, revision: Revision, sight: InSight, request: ToldRequest
) -> Board:
    """Takes these calls off the list of whom to tell."""
    view = desk.view(project := desk.for_editing(id, revision), request.date)
    told = request.calls
    left = (e for e in desk.untold(project) if told is not None and telling.call_id(e) not in told)
    return desk.board(desk.save(project, TICK, untold=tuple(left)), view.day.date, sight)
