"""The command that starts the planning board."""

import os
from pathlib import Path
from typing import Annotated

from typer import Option

from tourweave.cli.exits import Exit
from tourweave.cli.flags import option, switch


def serve(
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 picks a free one.")] = 8765,
    folder: Annotated[
        Path | None, option("Where projects are saved. [default: your data folder]", "FOLDER")
    ] = None,
    browser: Annotated[
        bool | None, switch("browser", "Open the page. [default: on a terminal]")
    ] = None,
    host: Annotated[
        str, option("Listen on this address. Any but this computer's own needs a token.", "ADDRESS")
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        Option(
            envvar="TOURWEAVE_TOKEN",
            metavar="TEXT",
            help="What visitors must show. One is made up if needed.",
            show_default=False,
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None, option("Another name by which this server is reached.", "NAME")
    ] = None,
) -> Exit:
    """Open the planning board in the browser."""
    import sys
    import webbrowser

    from tourweave.cli.terminal import say
    from tourweave.web.server import Server

    server = Server(host, port, folder, token, allow_host or ())
    say(f"Tourweave is at {server.url}", "bold")
    say(f"Projects are saved in {server.folder}. Press Ctrl-C to stop.")
    if browser or (browser is None and sys.stdout.isatty()):
        import threading

        threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
    server.run()
    if server.is_compiling:  # Python's clean-up under a running compiler can abort the process.
        sys.stdout.flush()
        os._exit(Exit.DONE)
    return Exit.DONE
