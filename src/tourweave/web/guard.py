"""Middleware that checks who is calling the server, and how much they send.

Another site's page can make a browser call this computer. It cannot fake the Host
and Origin headers, so those are what is checked.
"""

import ipaddress
import secrets
from collections.abc import Collection
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tourweave.messages.message import msg
from tourweave.web.api.requests import MOST_UPLOAD_BYTES
from tourweave.web.api.routing import refusal

_COOKIE = "tourweave_token"
_UNKNOWN_HOST = msg(
    "access.host", "This server is not known by that name. Add it with --allow-host."
)
_OTHER_SITE = msg("access.other-site", "Requests from other sites are refused.")
_NO_TOKEN = msg("access.token", "Open the link with the token that `tourweave serve` printed.")
_TOO_LARGE = msg(
    "upload.too-large",
    "That is more than the limit of {megabytes} MB for one upload.",
    megabytes=MOST_UPLOAD_BYTES // 10**6,
)
_HEADERS = {  # not a message
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    address = _address(host)
    return host == "localhost" or (address is not None and address.is_loopback)


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _name_in(host: str) -> str:
    try:
        return "" if "@" in host else urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


class Guard:
    def __init__(self, app: ASGIApp, token: str | None, names: Collection[str]) -> None:
        self._app, self._token, self._names = app, token, {name.lower() for name in names if name}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        received = 0

        async def limited() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > MOST_UPLOAD_BYTES:
                raise HTTPException(413, _TOO_LARGE)
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app = self._intercept(HTTPConnection(scope)) or self._app
        return await app(scope, limited, with_headers)

    def _intercept(self, request: HTTPConnection) -> Response | None:
        """A refusal, or the redirect that stores the token. None lets the request through."""
        headers, path = request.headers, request.scope["path"]
        host = headers.get("host", "").lower()
        if not self._is_ours(host):
            return refusal(path, 403, [_UNKNOWN_HOST])
        is_visit = headers.get("sec-fetch-mode") == "navigate" and path == "/"
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not is_visit
        origin = headers.get("origin", f"http://{host}").lower()
        if is_foreign or not self._is_own_page(origin, host):
            return refusal(path, 403, [_OTHER_SITE])
        if self._token:
            if path == "/" and self._is_token(request.query_params.get("token")):
                welcome = RedirectResponse("/", 303)
                welcome.set_cookie(_COOKIE, self._token, httponly=True, samesite="lax")
                return welcome
            bearer = headers.get("authorization", "").removeprefix("Bearer ")
            if not (self._is_token(bearer) or self._is_token(request.cookies.get(_COOKIE))):
                return refusal(path, 401, [_NO_TOKEN])
        length = headers.get("content-length", "0")
        is_too_large = length.isdecimal() and int(length) > MOST_UPLOAD_BYTES
        return refusal(path, 413, [_TOO_LARGE]) if is_too_large else None

    def _is_own_page(self, origin: str, host: str) -> bool:
        """A proxy may put its own address for the server in Host, and leaves Origin as it is."""
        scheme, _, page = origin.partition("://")
        is_proxied = _name_in(page) in self._names and _name_in(page) != _name_in(host)
        return scheme in ("http", "https") and (page == host or is_proxied)

    def _is_ours(self, host: str) -> bool:
        name = _name_in(host)
        # With a token any IP address is accepted, since DNS rebinding needs a name.
        return is_loopback(name) or name in self._names or bool(self._token and _address(name))

    def _is_token(self, shown: str | None) -> bool:
        return secrets.compare_digest((shown or "").encode(), (self._token or "").encode())
