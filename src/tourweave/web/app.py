"""The application: the API and the page, behind the guard."""

import contextlib
import mimetypes
import threading
from collections.abc import AsyncIterator, Collection
from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from tourweave.planning.warming import warm_up
from tourweave.project.service import ProjectService
from tourweave.project.store import Store
from tourweave.web.api import board, bookings, downloads, errors, plans, projects, translations
from tourweave.web.api.responses import Problems
from tourweave.web.guard import Guard

# The Windows registry may give these files other types, which a browser would refuse.
_FILE_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def create_app(folder: Path, token: str | None = None, names: Collection[str] = ()) -> FastAPI:
    """The application for the projects in `folder`. With a `token`, every request needs it.

    `names` are the host names that it answers to, besides this computer's own.
    """
    service = ProjectService(Store(folder))
    warming = threading.Thread(target=warm_up, daemon=True)

    @contextlib.asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        if warming.ident is None:
            warming.start()
        yield
        service.jobs.stop_all()

    app = FastAPI(
        title="Tourweave",
        version=version("tourweave"),
        lifespan=lifespan,
        docs_url=None,  # Those pages load their scripts from the internet.
        redoc_url=None,
        responses={"4XX": {"model": Problems, "description": "Refused"}},
    )
    app.state.service, app.state.warming = service, warming
    for routes in (projects, plans, board, bookings, downloads, translations):
        app.include_router(routes.router)
    for kind in errors.HANDLED:
        app.add_exception_handler(kind, errors.refuse)
    for ending, kind_of_file in _FILE_TYPES.items():
        mimetypes.add_type(kind_of_file, ending)
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True))
    app.add_middleware(Guard, token=token, names=names)
    return app
