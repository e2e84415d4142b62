"""Listening, on this computer alone unless there is a token."""

import contextlib
import re
import secrets
import socket
from collections.abc import Collection
from pathlib import Path

import platformdirs
import uvicorn

from tourweave.model.errors import InputError
from tourweave.runtime.atomic_files import try_writing_in
from tourweave.web.app import create_app
from tourweave.web.guard import is_loopback


class Server:
    """The port is taken at once, so that `url` is true before `run` is called."""

    def __init__(
        self, host: str, port: int, folder: Path | None, token: str | None, names: Collection[str]
    ) -> None:
        if token is not None and not re.fullmatch(r"[A-Za-z0-9_.~-]{16,}", token):
            raise InputError(
                "A token needs at least 16 letters, digits, dots or dashes, and nothing else."
            )
        is_private = is_loopback(host) and not names
        token = token or (None if is_private else secrets.token_urlsafe(24))
        self.folder = _writable(folder or platformdirs.user_data_path("tourweave", appauthor=False))
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._socket = socket.create_server((host, port), family=family)
        except OSError as error:
            raise InputError(
                f"Cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
            ) from None
        # Accepted connections inherit this. Without it, small answers wait 40 ms.
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        own = () if is_private else (host, socket.gethostname())
        self._app = create_app(self.folder, token, (*names, *own))
        shown = (
            socket.gethostname()
            if host in ("0.0.0.0", "::")
            else f"[{host}]"
            if ":" in host
            else host
        )
        self.url = f"http://{shown}:{self._socket.getsockname()[1]}/" + (
            f"?token={token}" if token else ""
        )

    @property
    def is_compiling(self) -> bool:
        return bool(self._app.state.warming.is_alive())

    def run(self) -> None:
        # No access log: addresses hold tourists' ids, and the token.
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
        raise InputError(
            f"{folder}: cannot save projects here: {error.strerror}. Choose a --folder."
        ) from None
    return folder.absolute()
