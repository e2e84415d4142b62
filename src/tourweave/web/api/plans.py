"""The routes for making plans."""

import tourweave
from tourweave.model.plan import Plan
from tourweave.project.jobs import JobState
from tourweave.project.solves import JobRequest, accept, proposal_for, start_solve
from tourweave.web.api.requests import PlanRequest
from tourweave.web.api.responses import ProjectState, Proposal
from tourweave.web.api.routing import Editable, Opened, Service, new_router
from tourweave.web.views.data import project_state
from tourweave.web.views.previews import plan_preview

router = new_router("/api", "plans")


@router.post("/plans")
def plan_at_once(service: Service, request: PlanRequest) -> Plan:
    """Plan the given rows, and store nothing.

    This is the call for a booking system.
    """
    with service.jobs.slot():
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
def start_job(project: Editable, request: JobRequest) -> JobState:
    """Start a solve.

    Its result is saved or proposed when it ends, even if it is stopped.
    """
    return start_solve(project, request)


@router.get("/projects/{id}/job")
async def get_job(service: Service, id: str) -> JobState | None:
    """Get the latest job since the server started, with its score and gap so far."""
    return service.jobs.state(id)


@router.post("/projects/{id}/job/stop")
async def stop_job(service: Service, id: str) -> JobState | None:
    """Ask the running job to stop."""
    service.jobs.stop(id)
    return service.jobs.state(id)


@router.get("/projects/{id}/proposal")
def get_proposal(project: Opened) -> Proposal | None:
    """Get what the latest job proposed.

    A proposal lapses when the project changes, or the server stops.
    """
    return (proposed := proposal_for(project)) and plan_preview(project, proposed)


@router.post("/projects/{id}/proposal")
def accept_proposal(project: Editable, proposal: str | None = None) -> ProjectState:
    """Save the proposed plan.

    If `proposal` gives the id of the one that was seen, a newer one from another tab is refused.
    """
    return project_state(accept(project, proposal))
