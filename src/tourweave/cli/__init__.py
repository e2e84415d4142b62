"""The command line: parse, call the library, show.

Commands import what they need when they run, so that `--help` stays quick.
"""

import atexit
import gc
import io
import os
import sys
import time

STARTED = time.monotonic()


def main() -> None:
    """Run the command in `sys.argv`, and exit with one of the statuses in `Exit`."""
    gc.set_threshold(100_000)  # Starting up makes many objects, and little garbage.
    atexit.register(gc.freeze)  # This skips the last collection, which would only delay the exit.
    from tourweave.cli.commands import app

    # Idle BLAS threads would spin on the cores that the kernels need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # On Windows, Typer would expand patterns and variables in arguments that it fetched itself,
    # and so rewrite "bookings[1].csv" and "$$". We expand only the home folder.
    arguments = [
        os.path.expanduser(each) if each.startswith(("~/", "~\\")) else each  # noqa: PTH111
        for each in sys.argv[1:]
    ]
    try:
        app(arguments, prog_name="tourweave")
    except Exception as error:
        from tourweave.cli.exits import Exit
        from tourweave.cli.failures import report_failure

        report_failure(error)
        sys.exit(Exit.OWN_FAULT)
