"""What all routes share: their dependencies, and the one place where responses are worded."""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.routing import APIRoute
from pydantic_core import to_json

from tourweave.messages.stored import FOR_THE_PAGE
from tourweave.project.project import Project
from tourweave.project.service import ProjectService
from tourweave.web.api.responses import Problems
from tourweave.web.views.board import ViewOptions

_MOST_PROBLEMS = 200


def new_router(prefix: str, tag: str) -> APIRouter:
    return APIRouter(prefix=prefix, tags=[tag], route_class=_WordedRoute)


def refusal(path: str, status: int, problems: Iterable[str]) -> Response:
    return _worded(path, status, Problems(problems=list(problems)[:_MOST_PROBLEMS]))


def _worded(path: str, status: int | None, content: object) -> Response:
    if isinstance(content, Response):
        return content
    # A booking system has no page, and may store the plan, so it gets what the library gives.
    context = None if path == "/api/plans" else FOR_THE_PAGE
    body = to_json(content, context=context, inf_nan_mode="null")
    return Response(body, status or 200, media_type="application/json")


class _WordedRoute(APIRoute):
    """Dumps what its endpoint returns, because FastAPI cannot pass a context to pydantic.

    The first line of the endpoint's docstring is the route's summary.
    """

    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        respond = functools.partial(_worded, path, options["status_code"])

        def on_a_thread(**arguments: Any) -> Response:
            return respond(endpoint(**arguments))

        async def on_the_loop(**arguments: Any) -> Response:
            return respond(await endpoint(**arguments))

        wrapper = on_the_loop if inspect.iscoroutinefunction(endpoint) else on_a_thread
        options["summary"] = (inspect.getdoc(endpoint) or "").partition("\n")[0]
        super().__init__(path, functools.wraps(endpoint)(wrapper), **options)


async def _service(request: Request) -> ProjectService:
    service: ProjectService = request.app.state.service
    return service


Service = Annotated[ProjectService, Depends(_service)]
Revision = Annotated[
    int,
    Query(  # not a message
        ge=0,
        lt=2**62,
        description="The revision last seen. If the project has moved on, the answer is 409.",
    ),
]
_Brief = Annotated[  # not a message
    bool, Query(description="Fold a large day, and leave out `changes`.")
]
_Unfold = Annotated[  # not a message
    list[str] | None,
    Query(description="The place of a group to show, and its lane's key: `0:Walk at 09:30`."),
]


def _opened(service: Service, id: str) -> Project:
    return service.open(id)


def _editable(service: Service, id: str, revision: Revision) -> Project:
    return service.open_for_editing(id, revision)


async def _options(brief: _Brief = False, unfold: _Unfold = None) -> ViewOptions:
    pairs = (each.partition(":") for each in unfold or ())
    return ViewOptions(brief, {lane: int(at[:9]) if at.isdecimal() else 0 for at, _, lane in pairs})


Opened = Annotated[Project, Depends(_opened)]
Editable = Annotated[Project, Depends(_editable)]
Options = Annotated[ViewOptions, Depends(_options)]
