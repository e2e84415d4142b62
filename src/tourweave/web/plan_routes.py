"""The API for making plans."""

import secrets

from fastapi import APIRouter

import tourweave
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.run_options import check_run_options
from tourweave.planning.warming import warm_up
from tourweave.web import telling
from tourweave.web.api.requests import JobRequest, PlanRequest
from tourweave.web.api.responses import Calls, JobState, ProjectState, Proposal
from tourweave.web.desk import AtDesk, Proposed, Revision
from tourweave.web.jobs import ProjectJob
from tourweave.web.locks import lost_locks, strained_locks
from tourweave.web.overviews import headline
from tourweave.web.refusals import RefusalError
from tourweave.web.solves import Solve

router = APIRouter(prefix="/api", tags=["plans"])

_STEPS = {
    "plan": "plan",
    "replan": "plan again",
    "improve": "improve the plan",
    "advise": "get advice",
}


@router.post("/plans")
def plan_at_once(desk: AtDesk, request: PlanRequest) -> Plan:
    """Rows in, a plan out, and nothing stored. This is the call for a booking system."""
    with desk.jobs.slot():
        roster = tourweave.read_roster(
            request.tourists,
            request.routes,
            request.guides,
            request.settings,
            resources=request.resources,
            stops=request.stops,
        )
        options = request.model_dump(include={"seed", "time_limit", "locked"})
        return tourweave.plan(roster, request.settings, previous=request.previous, **options)


@router.post("/projects/{id}/job", status_code=202)
def start_job(desk: AtDesk, id: str, revision: Revision, request: JobRequest) -> JobState:
    """The result is saved in the project when the job ends, also if it is stopped."""
    check_run_options(seed=request.seed)
    project = desk.for_editing(id, revision)
    inputs, kind = project.work.inputs, request.kind
    latest = desk.readings.roster(id, inputs) if kind in ("plan", "replan") else None
    roster, before = (None, None) if kind == "plan" else desk.planned(project)

    def work(job: ProjectJob) -> None:
        desk.proposals.pop(id, None)
        job.tell("Preparing the solver. The first time, this takes up to a minute")
        warm_up()
        solve = Solve(request, job)
        if latest and roster and before:
            try:
                planned = solve.replan(latest, inputs, roster, before)
            except InputError as error:
                strained = strained_locks(desk.versions(project).against_locks)
                raise InputError(*error.problems, *strained) from error
        elif latest:
            planned = solve.plan(latest, inputs)
        elif roster and before:
            planned = (solve.improve if kind == "improve" else solve.advise)(roster, before)
        if request.propose:
            label = "update the plan" if kind == "replan" else _STEPS[kind]
            desk.proposals[id] = Proposed(secrets.token_hex(6), revision, planned, label)
        elif planned != before:
            desk.save(project, _STEPS[kind], planned=planned)

    return desk.jobs.start(id, kind, work)


@router.get("/projects/{id}/job")
async def get_job(desk: AtDesk, id: str) -> JobState | None:
    """The latest job since the server started, with its score and gap so far."""
    return desk.jobs.state(id)


@router.post("/projects/{id}/job/stop")
async def stop_job(desk: AtDesk, id: str) -> JobState | None:
    desk.jobs.stop(id)
    return desk.jobs.state(id)


@router.get("/projects/{id}/proposal")
def get_proposal(desk: AtDesk, id: str) -> Proposal | None:
    """What the latest job proposed. It lapses when the project changes, or the server stops."""
    project, proposed = desk.store.load(id), desk.proposals.get(id)
    if proposed is None or proposed.revision != project.revision:
        return None
    planned = proposed.planned
    untold, roster = desk.untold_after(project, planned), desk.amended(id, planned).roster
    calls = list(map(telling.call, telling.by_party(untold)))
    unlocked = lost_locks(desk.planned(project), (roster, planned)) if project.work.planned else ""
    return Proposal(
        id=proposed.id,
        headline=headline(roster, planned.plan),
        summary=" ".join(filter(None, (telling.summary(untold), unlocked))),
        to_tell=Calls(total=len(calls), calls=calls),
    )


@router.post("/projects/{id}/proposal")
def accept_proposal(
    desk: AtDesk, id: str, revision: Revision, proposal: str | None = None
) -> ProjectState:
    """With the `id` of the `proposal` that was seen, one made in another tab since is refused."""
    project, proposed = desk.for_editing(id, revision), desk.proposals.get(id)
    if proposed is None or proposed.revision != revision:
        raise RefusalError(409, "Nothing is proposed for the project as it now is.")
    if proposal not in (None, proposed.id):
        raise RefusalError(409, "Another change has been proposed since, perhaps in another tab.")
    return desk.state(desk.save(project, proposed.label, planned=proposed.planned))
