"""Settings as the TOML that `read_settings` takes."""

import tomli_w

from tourweave.model.settings import Settings


def as_toml(settings: Settings) -> str:
    """The settings that differ from the defaults."""
    return tomli_w.dumps(settings.model_dump(exclude_defaults=True))
