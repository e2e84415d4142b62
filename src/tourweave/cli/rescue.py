"""Keeping a result whose file cannot be written, as when the last one is still open in Excel."""

import tempfile
from pathlib import Path

from tourweave.runtime.atomic_files import write_whole


def saved_elsewhere(path: Path, content: bytes) -> Path | None:
    """Under a name that is free, in the first folder that takes it. None if none does."""
    for folder in (lambda: path.parent, Path.home, lambda: Path(tempfile.gettempdir())):
        try:
            other = _free_name(folder(), path)
            write_whole(other, content)
        except (OSError, RuntimeError):  # The second is for a user with no home.
            continue
        return other
    return None


def _free_name(folder: Path, like: Path) -> Path:
    number = 2
    while (path := folder / f"{like.stem}-{number}{like.suffix}").exists():
        number += 1
    return path
