"""Files that are checked against a schema: their text, and their faults in plain words."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel, ValidationError

from tourweave.messages.fields import field_name
from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError, suggestion
from tourweave.reading.files.encodings import decode
from tourweave.reading.files.sources import Upload

_MOST_FAULTS = 50
_LONGEST_COMMENT = 4000
_OBJECT = re.compile(rb"(?>(?://|#)[^\n]*\s+|/\*.*?\*/\s*)*+\{", re.DOTALL)


def is_json(upload: Upload) -> bool:
    """Also with comments before it, so that the error is about those."""
    start = upload.content[:_LONGEST_COMMENT].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
    return start.startswith(b"[") or bool(_OBJECT.match(start))


def json_in(upload: Upload) -> Any:
    try:
        return json.loads(decode(*upload))
    except json.JSONDecodeError as error:
        place = f"{upload.name}, line {error.lineno}, column {error.colno}"
        is_comment = error.doc.startswith(("//", "/*", "#"), error.pos)
        cause = "it may have no comments" if is_comment else error.msg
        raise InputError(f"{place}: this is not valid JSON ({cause}).") from None
    except (RecursionError, ValueError) as error:
        raise (
            error
            if isinstance(error, InputError)
            else InputError(f"{upload.name} is not valid JSON.")
        ) from None


def schema_faults(where: str, error: ValidationError, schema: type[BaseModel]) -> Iterator[str]:
    for fault in error.errors()[:_MOST_FAULTS]:
        key = ".".join(map(str, fault["loc"]))
        if fault["type"] == "missing":
            yield f'{where}: "{key}" is missing.'
        elif fault["type"] == "extra_forbidden":
            yield f'{where}: there is no setting "{key}".{suggestion(key, _keys(schema))}'
        else:
            rule = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
            path = joined((field_name(str(part)) for part in fault["loc"]), ".")
            yield msg(
                "document.invalid",
                "{where}: {key} is {value}, and {rule}.",
                where=where,
                key=path or tr("the content"),
                value=repr(fault["input"])[:60],
                rule=rule,
            )


def _keys(schema: type[BaseModel]) -> Iterator[str]:
    for name, field in schema.model_fields.items():
        yield name
        if isinstance(field.default, BaseModel):
            yield from (f"{name}.{inner}" for inner in _keys(type(field.default)))
