"""The routes for looking at a plan, and for changing its groups by hand."""

import tourweave
from tourweave.model.roster import Date
from tourweave.project.day_plans import roster_of
from tourweave.project.plan_edits import PlanEditor
from tourweave.web.api import requests, responses
from tourweave.web.api.responses import Board
from tourweave.web.api.routing import Editable, Opened, Options, new_router
from tourweave.web.views import overviews, panels
from tourweave.web.views.board import board

router = new_router("/api/projects/{id}", "the board")  # not a message


@router.get("/board")
def get_board(project: Opened, options: Options, date: Date = None) -> Board:
    """Get the plan of one date, by default the first."""
    return board(project, date, options)


@router.get("/overview")
def get_overview(project: Opened) -> responses.Overview:
    """Get every date's figures."""
    return overviews.overview(project.roster, project.planned.plan)


@router.get("/timeline")
def get_timeline(project: Opened, date: Date = None) -> responses.Timeline:
    """Get the guides' and the vehicles' tours through the day."""
    view = project.view(date)
    return overviews.timeline(view, project.absent_guides(view.day.date))


@router.get("/search")
def search(
    project: Opened, text: str = "", choice: responses.Choice | None = None, date: Date = None
) -> responses.SearchResults:
    """Find tourists by every word of `text`, and by the `choice` that they got.

    By default all dates are searched.
    """
    return overviews.search(project.roster, project.planned.plan, text, choice, date)


@router.get("/party")
def get_party(project: Opened, tourist: str, date: Date = None) -> responses.PartyDetail:
    """Get a party's details, and what each possible move would gain or break."""
    return panels.party_detail(project, date, tourist)


@router.get("/explanation")
def get_explanation(project: Opened, tourist: str, date: Date = None) -> responses.Explanation:
    """Find what a tourist's first choice would cost, by solving again."""
    view = project.view(date)
    with project.service.jobs.slot():
        found = tourweave.explain(roster_of(project.roster, view.day), view.plan, tourist)
    return responses.Explanation(answer=found.answer)


@router.post("/moves")
def move_party(project: Editable, options: Options, move: requests.MoveRequest) -> Board:
    """Move a party.

    As with every edit, a move that would break a rule is refused with 422 and that rule.
    """
    edited = PlanEditor(project, move.date).move(move.tourist, move.group, move.route, move.start)
    return board(edited, move.date, options)


@router.get("/swaps")
def get_swaps(
    project: Opened, tourist: str, group: str, date: Date = None
) -> list[responses.Alternative]:
    """List a group's parties, each as a swap for this tourist's party."""
    return panels.swaps(project, date, tourist, group)


@router.post("/swaps")
def swap_parties(project: Editable, options: Options, swap: requests.SwapRequest) -> Board:
    """Swap two parties."""
    return board(PlanEditor(project, swap.date).swap(swap.tourist, swap.other), swap.date, options)


@router.get("/group")
def get_group(project: Opened, group: str, date: Date = None) -> responses.GroupDetail:
    """Get the guides and languages that a group could have, and the groups that it could join."""
    return panels.group_detail(project, date, group)


@router.patch("/group")
def change_group(project: Editable, options: Options, change: requests.GroupRequest) -> Board:
    """Give a group another guide or language."""
    edited = PlanEditor(project, change.date).restaff(change.group, change.guide, change.language)
    return board(edited, change.date, options)


@router.post("/mergers")
def merge_groups(project: Editable, options: Options, merger: requests.MergeRequest) -> Board:
    """Merge one group into another."""
    edited = PlanEditor(project, merger.date).merge(merger.group, merger.into)
    return board(edited, merger.date, options)


@router.post("/locks")
def set_lock(project: Editable, options: Options, lock: requests.LockRequest) -> Board:
    """Lock or unlock a group or a party."""
    edited = PlanEditor(project, lock.date).lock(lock.id, is_locked=lock.locked)
    return board(edited, lock.date, options)


@router.post("/told")
def tick_off(project: Editable, options: Options, told: requests.ToldRequest) -> Board:
    """Take calls off the list of whom to tell."""
    date = project.view(told.date).day.date  # A wrong date is refused before anything is saved.
    return board(project.tick_off(told.calls), date, options)
