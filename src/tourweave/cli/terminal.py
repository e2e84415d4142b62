"""Showing things on a terminal. Users' text is never taken for markup or for an escape code."""

import contextlib
import logging
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from tourweave.messages.phrases import printable

_PIPED_WIDTH = 160
_STOPPING = "Stopping with the best plan so far. Press Ctrl-C again to give it up."
_UNBROKEN = 11  # characters, as in 09:30-12:00. A column of no more is not wrapped.
_COMPILING = "Compiling the solver for this machine. This happens once, and takes up to a minute."


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """`| head` must not stop a plan from being written."""
        self.quiet = True
        with contextlib.suppress(OSError):
            self.file.close()


def _console(*, errors: bool = False) -> Console:
    stream = sys.stderr if errors else sys.stdout
    is_open = stream is not None and not stream.closed
    width = None if is_open and stream.isatty() else _PIPED_WIDTH
    return _Console(
        stderr=errors, markup=False, emoji=False, highlight=False, width=width, quiet=not is_open
    )


def say(text: str = "", style: str | None = None) -> None:
    _console().print(printable(text), style=style, soft_wrap=True)


def warn(text: str) -> None:
    _console(errors=True).print(f"Warning: {printable(text)}", style="yellow", soft_wrap=True)


def table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A header that starts with ">" is set to the right. Empty columns are left out."""
    texts = [["" if cell is None else printable(str(cell)) for cell in row] for row in rows]
    shown = [column for column in range(len(headers)) if any(row[column] for row in texts)]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in shown:
        header, is_short = headers[column], all(len(row[column]) <= _UNBROKEN for row in texts)
        grid.add_column(
            header.lstrip(">"),
            justify="right" if header[0] == ">" else "left",
            overflow="fold",
            no_wrap=is_short,
        )
    for row in texts:
        grid.add_row(*(Text(row[column]) for column in shown))
    say()
    _console().print(grid)


@contextlib.contextmanager
def log_shown(is_wanted: bool) -> Iterator[None]:
    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            line = f"{time.monotonic() - started:7.2f} s  {record.getMessage()}"
            _console(errors=True).print(printable(line), style="dim", soft_wrap=True)

    logger, handler, started = logging.getLogger("tourweave"), Handler(), time.monotonic()
    level = logger.level
    if is_wanted:
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


class _Compiling:
    """Worked out each time that the line is drawn."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._share = self._pace = self._shown = 0.0

    def __rich__(self) -> Text:
        from tourweave.planning.warming import share_compiled

        seconds = time.monotonic() - self._started
        if (share := share_compiled()) != self._share:
            self._share, self._pace = share, share / max(seconds, 1e-3)
        # The last function takes long, so the pace so far carries the figure on.
        self._shown = max(self._shown, min(0.99, self._pace * seconds, 2 * share))
        return Text(f"{seconds:.0f} s  Compiling: {self._shown:.0%}")


class Activity:
    """A live line while work goes on. The first Ctrl-C sets `stop`; a second gives up."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self._spinner, self._started = Spinner("dots", "Starting"), time.monotonic()
        self._has_result = False

    def compiling(self) -> None:
        if self.stop.is_set() and not self._has_result:  # No plan is worth a compile's wait.
            raise KeyboardInterrupt
        if self._started >= 0:
            _console(errors=True).print(_COMPILING, soft_wrap=True)
        self._spinner.update(text=_Compiling())
        self._started = -1

    def show(self, text: str) -> None:
        if self._started < 0:
            self._started = time.monotonic()
        self._has_result = True
        text = _STOPPING if self.stop.is_set() else text
        self._spinner.update(text=Text(f"{time.monotonic() - self._started:.0f} s  {text}"))

    def _interrupt(self, *_: object) -> None:
        if self.stop.is_set() or (self._started < 0 and not self._has_result):
            raise KeyboardInterrupt
        self.stop.set()
        self._spinner.update(text=_STOPPING)

    @contextlib.contextmanager
    def running(self) -> Iterator["Activity"]:
        console = _console(errors=True)
        with contextlib.ExitStack() as stack:
            if threading.current_thread() is threading.main_thread():
                stack.callback(
                    signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, self._interrupt)
                )
            if console.is_terminal:
                stack.enter_context(
                    Live(self._spinner, console=console, transient=True, refresh_per_second=8)
                )
            yield self
