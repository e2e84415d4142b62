"""The command that starts the planning board."""

import os
from pathlib import Path
from typing import Annotated

from tourweave.cli.exits import Exit
from tourweave.cli.flags import option, switch, with_help
from tourweave.messages.message import tr


@with_help(tr("Open the planning board in the browser."))
def serve(
    port: Annotated[
        int, option(tr("0 picks a free one."), "N", min=0, max=65535, show_default=True)
    ] = 8765,
    folder: Annotated[
        Path | None, option(tr("Where projects are saved. [default: your data folder]"), "FOLDER")
    ] = None,
    browser: Annotated[
        bool | None, switch("browser", tr("Open the page. [default: on a terminal]"))
    ] = None,
    host: Annotated[
        str,
        option(tr("Listen on this address. Any but this computer's own needs a token."), "ADDRESS"),
    ] = "127.0.0.1",
    token: Annotated[
        str | None,
        option(
            tr("What visitors must show. One is made up if needed."),
            "TEXT",
            envvar="TOURWEAVE_TOKEN",
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None, option(tr("Another name by which this server is reached."), "NAME")
    ] = None,
) -> Exit:
    import sys
    import threading
    import webbrowser

    from tourweave.cli.terminal import say
    from tourweave.web.server import Server

    server = Server(host, port, folder, token, allow_host or ())
    say(tr("Tourweave is at {url}", url=server.url), "bold")
    say(tr("Projects are saved in {folder}. Press Ctrl-C to stop.", folder=server.folder))
    if browser or (browser is None and sys.stdout.isatty()):
        threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
    server.run()
    if server.is_compiling:  # Python's clean-up under a running compiler can abort the process.
        sys.stdout.flush()
        os._exit(Exit.DONE)
    return Exit.DONE
