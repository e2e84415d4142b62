"""Files that are checked against a schema: their text, and their faults in plain words."""

import json
import re
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tourweave.messages.fields import field_name
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import joined
from tourweave.model.errors import InputError, suggestion
from tourweave.reading.files.encodings import decode
from tourweave.reading.files.sources import Upload
from tourweave.reading.findings import located

_MOST_FAULTS = 50
_LONGEST_COMMENT = 4000
_OBJECT = re.compile(rb"(?>(?://|#)[^\n]*\s+|/\*.*?\*/\s*)*+\{", re.DOTALL)


def is_json(upload: Upload) -> bool:
    """Whether the file looks like JSON. Leading comments pass, so that the error can name them."""
    start = upload.content[:_LONGEST_COMMENT].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")
    return start.startswith(b"[") or bool(_OBJECT.match(start))


def json_in(upload: Upload) -> Any:
    text = decode(*upload)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        is_comment = error.doc.startswith(("//", "/*", "#"), error.pos)
        fault = msg(
            "json.syntax",
            "{file}, line {line}, column {column}: this is not valid JSON ({cause}).",
            file=upload.name,
            line=error.lineno,
            column=error.colno,
            cause=tr("it may have no comments") if is_comment else error.msg,
        )
    except (RecursionError, ValueError):
        fault = msg("json.invalid", "{file} is not valid JSON.", file=upload.name)
    raise InputError(fault)


def schema_faults(where: str, error: ValidationError, schema: type[BaseModel]) -> Iterator[str]:
    for fault in error.errors()[:_MOST_FAULTS]:
        key = ".".join(map(str, fault["loc"]))
        if fault["type"] == "missing":
            remark = msg("document.missing", '"{key}" is missing.', key=key)
        elif fault["type"] == "extra_forbidden":
            hint = suggestion(key, _keys(schema))
            remark = msg(
                "setting.unknown", 'there is no setting "{key}".{hint}', key=key, hint=hint
            )
        else:
            path = joined((field_name(str(part)) for part in fault["loc"]), ".") or tr(
                "the content"
            )
            about = {"key": path, "value": repr(fault["input"])[:60], "rule": _rule_broken(fault)}
            remark = msg("document.invalid", "{key} is {value}, and {rule}.", **about)
        yield located(where, remark)


def _rule_broken(fault: ErrorDetails) -> str:
    """Our validators raise messages. pydantic's own rules are only available in English."""
    if fault["type"] == "value_error" and (given := fault["ctx"]["error"].args):
        return given[0] if isinstance(given[0], Message) else str(given[0])
    return fault["msg"].replace("Input should", "it should")  # not a message


def _keys(schema: type[BaseModel]) -> Iterator[str]:
    for name, field in schema.model_fields.items():
        yield name
        if isinstance(field.default, BaseModel):
            yield from (f"{name}.{inner}" for inner in _keys(type(field.default)))
