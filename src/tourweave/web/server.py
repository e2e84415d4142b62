"""Listening, on this computer alone unless there is a token."""

import contextlib
import re
import secrets
import socket
from collections.abc import Collection
from pathlib import Path

import platformdirs
import uvicorn

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.runtime.atomic_files import try_writing_in
from tourweave.web.app import create_app
from tourweave.web.guard import is_loopback


class Server:
    """The port is bound at once, so that `url` is right before `run` is called.

    `folder` holds the projects, and `names` are other host names to answer to. A token is made up
    if one is needed and none is given. Raises `InputError` for a bad token, folder or address.
    """

    def __init__(
        self, host: str, port: int, folder: Path | None, token: str | None, names: Collection[str]
    ) -> None:
        if token is not None and not re.fullmatch(r"[A-Za-z0-9_.~-]{16,}", token):
            problem = msg(
                "serve.token",
                "A token needs at least 16 letters, digits, dots or dashes, and nothing else.",
            )
            raise InputError(problem)
        is_private = is_loopback(host) and not names
        token = token or (None if is_private else secrets.token_urlsafe(24))
        self.folder = _writable(folder or platformdirs.user_data_path("tourweave", appauthor=False))
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._socket = socket.create_server((host, port), family=family)
        except OSError as error:
            problem = msg(
                "serve.port",
                "Cannot listen on {host}, port {port}: {cause}. Try another --port.",
                host=host,
                port=port,
                cause=error.strerror,
            )
            raise InputError(problem) from None
        # Accepted connections inherit this. Without it, small answers wait 40 ms.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        own = () if is_private else (host, socket.gethostname())
        self._app = create_app(self.folder, token, (*names, *own))
        shown = f"[{host}]" if ":" in host else host
        if host in ("0.0.0.0", "::"):
            shown = socket.gethostname()
        query = f"?token={token}" if token else ""
        self.url = f"http://{shown}:{self._socket.getsockname()[1]}/{query}"

    @property
    def is_compiling(self) -> bool:
        return bool(self._app.state.warming.is_alive())

    def run(self) -> None:
        # There is no access log, because URLs hold tourists' ids and the token.
        config = uvicorn.Config(
            self._app, log_level="warning", access_log=False, timeout_graceful_shutdown=3
        )
        with contextlib.suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([self._socket])


def _writable(folder: Path) -> Path:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        try_writing_in(folder)
    except OSError as error:
        problem = msg(
            "serve.folder",
            "{folder}: cannot save projects here: {cause}. Choose a --folder.",
            folder=folder,
            cause=error.strerror,
        )
        raise InputError(problem) from None
    return folder.absolute()
