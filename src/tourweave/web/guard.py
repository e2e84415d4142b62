"""Who may speak to the server, and how much they may send.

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
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tourweave.web.refusals import MOST_UPLOAD_BYTES

_COOKIE = "tourweave_token"
_TOO_LARGE = f"That is more than the limit of {MOST_UPLOAD_BYTES // 10**6} MB for one upload."
_HEADERS = {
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

        app = self._turned_away(HTTPConnection(scope)) or self._app
        return await app(scope, limited, with_headers)

    def _turned_away(self, request: HTTPConnection) -> Response | None:
        headers, host = request.headers, request.headers.get("host", "").lower()
        if not self._is_ours(host):
            return _refusal(403, "This server is not known by that name. Add it with --allow-host.")
        is_visit = headers.get("sec-fetch-mode") == "navigate" and request.scope["path"] == "/"
        is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not is_visit
        origin = headers.get("origin", f"http://{host}").lower()
        if is_foreign or not self._is_own_page(origin, host):
            return _refusal(403, "Requests from other sites are refused.")
        if self._token:
            if request.scope["path"] == "/" and self._is_token(request.query_params.get("token")):
                welcome = RedirectResponse("/", 303)
                welcome.set_cookie(_COOKIE, self._token, httponly=True, samesite="lax")
                return welcome
            bearer = headers.get("authorization", "").removeprefix("Bearer ")
            if not (self._is_token(bearer) or self._is_token(request.cookies.get(_COOKIE))):
                return _refusal(401, "Open the link with the token that `tourweave serve` printed.")
        length = headers.get("content-length", "0")
        return (
            _refusal(413, _TOO_LARGE)
            if length.isdecimal() and int(length) > MOST_UPLOAD_BYTES
            else None
        )

    def _is_own_page(self, origin: str, host: str) -> bool:
        """A proxy may put its own address for the server in Host, and leaves Origin as it is."""
        scheme, _, page = origin.partition("://")
        is_proxied = _name_in(page) in self._names and _name_in(page) != _name_in(host)
        return scheme in ("http", "https") and (page == host or is_proxied)

    def _is_ours(self, host: str) -> bool:
        name = _name_in(host)
        # Behind a token any plain address will do: it is names that others can point here.
        return is_loopback(name) or name in self._names or bool(self._token and _address(name))

    def _is_token(self, shown: str | None) -> bool:
        return secrets.compare_digest((shown or "").encode(), (self._token or "").encode())


def _refusal(status: int, problem: str) -> Response:
    return JSONResponse({"problems": [problem]}, status)
