"""The application: the API, the page, and one shape for every error."""

import contextlib
import mimetypes
import threading
from collections.abc import AsyncIterator, Collection, Iterable
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from tourweave.model.errors import InputError
from tourweave.planning.warming import warm_up
from tourweave.web import board_routes, booking_routes, paper_routes, plan_routes, project_routes
from tourweave.web.api import translations
from tourweave.web.api.responses import Problems
from tourweave.web.desk import Desk
from tourweave.web.guard import Guard
from tourweave.web.refusals import RefusalError
from tourweave.web.store import Store
from tourweave.web.tables import Readings
from tourweave.wording.pointers import for_the_page

_MOST_PROBLEMS = 200
# The Windows registry may give them other types, for which a browser refuses them.
_FILE_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def create_app(folder: Path, token: str | None = None, names: Collection[str] = ()) -> FastAPI:
    """`names` are those by which the server may be called, besides this computer's own."""
    store = Store(folder)
    desk = Desk(store, Readings(store))
    warming = threading.Thread(target=warm_up, daemon=True)

    @contextlib.asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        if warming.ident is None:
            warming.start()
        yield
        desk.jobs.stop_all()

    app = FastAPI(
        title="Tourweave",
        version=version("tourweave"),
        lifespan=lifespan,
        docs_url=None,  # Those pages load their scripts from the internet.
        redoc_url=None,
        responses={"4XX": {"model": Problems, "description": "Why the request was refused."}},
    )
    app.state.desk, app.state.warming = desk, warming
    for routes in (project_routes, plan_routes, board_routes, booking_routes, paper_routes):
        app.include_router(routes.router)
    app.include_router(translations.router)
    for kind in (InputError, RefusalError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _refuse)
    for ending, kind_of_file in _FILE_TYPES.items():
        mimetypes.add_type(kind_of_file, ending)
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True))
    app.add_middleware(Guard, token=token, names=names)
    return app


async def _refuse(request: Request, error: Exception) -> JSONResponse:
    is_project = request.url.path.startswith("/api/projects")
    status, problems = 422, list[str]()
    if isinstance(error, InputError):
        problems += map(for_the_page, error.problems) if is_project else error.problems
    elif isinstance(error, RefusalError):
        status, problems = error.status, [error.problem]
    elif isinstance(error, HTTPException):
        status, problems = error.status_code, [error.detail]
    elif isinstance(error, RequestValidationError):
        problems += (f"{_dotted(fault['loc'][1:])}: {fault['msg']}." for fault in error.errors())
    return JSONResponse(Problems(problems=problems[:_MOST_PROBLEMS]).model_dump(), status)


def _dotted(parts: Iterable[object]) -> str:
    path = ".".join(map(str, parts))
    return f"The request, at character {path}" if path.isdigit() else path or "The request"
