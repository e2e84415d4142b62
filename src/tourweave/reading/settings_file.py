"""Settings from a TOML file, and changes to them."""

import os
import tomllib
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.model.settings import Settings
from tourweave.reading.files.documents import schema_faults
from tourweave.reading.files.encodings import decode
from tourweave.reading.files.sources import upload_of


def read_settings(path: str | os.PathLike[str]) -> Settings:
    """Read settings from the TOML file at `path`.

    Raises:
        InputError: If the file cannot be read, or has an unknown key or an invalid value.
    """
    upload = upload_of(path)
    try:
        values = tomllib.loads(decode(*upload))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        about = {"file": upload.name, "cause": error}
        raise InputError(
            msg("toml.invalid", "{file} is not valid TOML: {cause}.", **about)
        ) from None
    return changed(Settings(), values, upload.name)


def changed(settings: Settings, changes: Mapping[str, Any], where: str) -> Settings:
    """The settings with `changes`, merged key by key. An InputError names `where` as the source."""
    values = settings.model_dump()
    for key, value in changes.items():
        is_table = isinstance(values.get(key), dict) and isinstance(value, dict)
        values[key] = values[key] | value if is_table else value
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        raise InputError(*schema_faults(where, error, Settings)) from None
