"""An error that Tourweave did not expect: one line for the user, and the rest in a log."""

import contextlib
import datetime
import platform
import sys
import tempfile
import traceback
from importlib.metadata import version
from pathlib import Path

import platformdirs


def report_failure(error: Exception) -> None:
    log = _logged(error)
    details = f"The details are in {log}" if log else "No log could be written"
    print(
        f"Error: Tourweave stopped on a fault of its own ({type(error).__name__}). {details}.",
        file=sys.stderr,
    )


def _logged(error: Exception) -> Path | None:
    """Only its owner may read the log, since a message can quote a tourist."""
    now = datetime.datetime.now()
    heading = f"tourweave {version('tourweave')}, Python {sys.version}, {platform.platform()}\n"
    text = heading + "".join(traceback.format_exception(error))
    for folder in (platformdirs.user_log_path("tourweave", appauthor=False), None):
        with contextlib.suppress(OSError):
            log = (folder or Path(tempfile.gettempdir())) / f"tourweave-{now:%Y%m%d-%H%M%S-%f}.log"
            log.parent.mkdir(parents=True, exist_ok=True)
            log.touch(mode=0o600, exist_ok=False)
            log.write_text(text, encoding="utf-8", errors="replace")
            return log
    return None
