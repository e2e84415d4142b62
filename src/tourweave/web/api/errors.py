"""Turning errors into responses, all of one shape."""

from collections.abc import Mapping
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputError
from tourweave.project.errors import BusyError, NotFoundError, StateError, StorageError
from tourweave.web.api.routing import refusal

_STATUSES = {
    InputError: 422,
    NotFoundError: 404,
    StateError: 409,
    BusyError: 429,
    StorageError: 507,
}
HANDLED = (*_STATUSES, RequestValidationError, HTTPException)


async def refuse(request: Request, error: Exception) -> Response:
    """The response to any of the `HANDLED` errors."""
    path = request.url.path
    if isinstance(error, HTTPException):
        return refusal(path, error.status_code, [error.detail])
    if isinstance(error, RequestValidationError):
        return refusal(path, 422, map(_invalid, error.errors()))
    status = next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
    return refusal(path, status, error.args)


def _invalid(fault: Mapping[str, Any]) -> str:
    """`fault` is one of pydantic's. Its words are English, so its type is passed on as `kind`."""
    place = ".".join(map(str, fault["loc"][1:])) or tr("The request")
    if place.isdigit():
        place = tr("The request, at character {number}", number=place)
    rule = fault["msg"]
    if fault["type"] == "value_error" and (reasons := getattr(fault["ctx"]["error"], "args", ())):
        # One of our own validators raised this, and pydantic has turned it into plain text.
        rule = tr("Value error, {reason}", reason=reasons[0])
    return msg("request.invalid", "{place}: {rule}.", place=place, rule=rule, kind=fault["type"])
