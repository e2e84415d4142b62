"""Writing a file so that a failure leaves the earlier one whole."""

import errno
import os
import secrets
import shutil
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    path = path.resolve()
    if path.exists() and not path.is_file():
        path.write_bytes(content)  # A pipe or a device cannot be replaced; a folder raises.
        return
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    draft = _draft_in(path.parent)
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def try_writing_in(folder: Path) -> None:
    """Raises OSError if that fails. `tempfile` would hang on Windows before Python 3.13."""
    probe = _draft_in(folder)
    probe.touch(mode=0o600, exist_ok=False)
    probe.unlink()


def _draft_in(folder: Path) -> Path:
    return folder / f".tourweave-{secrets.token_hex(6)}.tmp"
