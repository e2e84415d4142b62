"""Keeping a result whose file cannot be written, as when the last one is still open in Excel."""

from collections.abc import Callable
from pathlib import Path
from tempfile import gettempdir

from tourweave.runtime.atomic_files import write_whole


def saved_elsewhere(path: Path, content: bytes) -> Path | None:
    """Under a name that is free, in the first folder that takes it. None if none does."""
    folders: tuple[Callable[[], Path | str], ...] = lambda: path.parent, Path.home, gettempdir
    for folder in folders:
        try:
            other = _free_name(Path(folder()), path)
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
