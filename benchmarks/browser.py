"""A served board and a Chromium to look at it, for the benchmark and the tests."""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any


class Served:
    def __init__(self, folder: Path, port: int = 0) -> None:
        command = [
            sys.executable,
            "-m",
            "tourweave",
            "serve",
            "--folder",
            str(folder),
            "--port",
            str(port),
        ]
        self.folder, self._process = (
            folder,
            subprocess.Popen(command, stdout=subprocess.PIPE, text=True),
        )
        assert self._process.stdout
        found = re.search(r"http://\S+:(\d+)/", self._process.stdout.readline())
        assert found, "The server did not start."
        self.url, self.port = found[0], int(found[1])

    def kill(self) -> None:
        self._process.kill()
        self._process.communicate()


def launch_chromium(playwright: Any) -> Any:
    """The system's if there is one, and otherwise Playwright's own."""
    path = shutil.which("chromium") or shutil.which("google-chrome")
    return playwright.chromium.launch(executable_path=path)
