"""Showing things on a terminal. Users' text is never taken for markup or for an escape code."""

import contextlib
import logging
import signal
import sys
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rich import box
from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner
from rich.table import Table
from rich.text import Text

from tourweave.cli.text import shown
from tourweave.messages.catalogue import Language, current_language, speaking
from tourweave.messages.message import tr

GOOD, DOUBTFUL, BAD = "bold green", "bold yellow", "bold red"  # not a message

_PIPED_WIDTH = 160
_UNBROKEN = 11  # A column of at most this many characters, such as 09:30-12:00, is not wrapped.
_STOPPING = tr("Stopping with the best plan so far. Press Ctrl-C again to give it up.")
_COMPILING = tr(
    "Compiling the solver for this machine. This happens once, and takes up to a minute."
)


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


def say(
    text: str = "", style: str | None = None, *, before: str = "", errors: bool = False
) -> None:
    """Print a line. `before` is layout, such as an indent. `errors` sends the line to stderr."""
    _console(errors=errors).print(before + shown(text), style=style, soft_wrap=True)


def warn(text: str) -> None:
    say(tr("Warning: {text}", text=text), "yellow", errors=True)


class Right(NamedTuple):
    """The header of a column that is aligned to the right."""

    header: str


def table(headers: Sequence[str | Right], rows: Iterable[Sequence[object]]) -> None:
    """Print a table, without the columns that are empty."""
    texts = [list(map(_cell, row)) for row in rows]
    filled = [column for column in range(len(headers)) if any(row[column] for row in texts)]
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in filled:
        header = headers[column]
        grid.add_column(
            shown(header.header if isinstance(header, Right) else header),
            justify="right" if isinstance(header, Right) else "left",
            overflow="fold",
            no_wrap=all(len(row[column]) <= _UNBROKEN for row in texts),
        )
    for row in texts:
        grid.add_row(*(Text(row[column]) for column in filled))
    say()
    _console().print(grid)


def _cell(value: object) -> str:
    return "" if value is None else shown(value if isinstance(value, str) else str(value))


@contextlib.contextmanager
def log_shown(is_wanted: bool) -> Iterator[None]:
    """Within this block, print Tourweave's log if it is wanted."""

    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            say(f"{time.monotonic() - started:7.2f} s  {record.getMessage()}", "dim", errors=True)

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


def _status(text: str, language: Language, seconds: float | None = None) -> Text:
    """The live line is made on other threads, which do not inherit the language."""
    if seconds is not None:
        text = tr("{seconds:.0f} s  {text}", seconds=seconds, text=text)
    with speaking(language):
        return Text(shown(text))


class _Compiling:
    """The share that is compiled, which is estimated each time that the line is drawn."""

    def __init__(self, language: Language) -> None:
        self._language, self._started = language, time.monotonic()
        self._share = self._pace = self._shown = 0.0

    def __rich__(self) -> Text:
        from tourweave.planning.warming import share_compiled

        seconds = time.monotonic() - self._started
        if (share := share_compiled()) != self._share:
            self._share, self._pace = share, share / max(seconds, 1e-3)
        # The last function takes long, so the share is extrapolated from the pace so far.
        self._shown = max(self._shown, min(0.99, self._pace * seconds, 2 * share))
        return _status(tr("Compiling: {share:.0%}", share=self._shown), self._language, seconds)


class Activity:
    """A live line while work goes on. The first Ctrl-C sets `stop`; a second gives up."""

    def __init__(self) -> None:
        self.stop, self._language = threading.Event(), current_language()
        self._spinner = Spinner("dots", _status(tr("Starting"), self._language))
        self._started = time.monotonic()
        self._is_compiling = self._has_result = False

    def compiling(self) -> None:
        if self.stop.is_set() and not self._has_result:  # There is no plan to wait for yet.
            raise KeyboardInterrupt
        if not self._is_compiling:
            say(_COMPILING, errors=True)
        self._spinner.update(text=_Compiling(self._language))
        self._is_compiling = True

    def show(self, text: str) -> None:
        if self._is_compiling:
            self._started = time.monotonic()
        self._is_compiling, self._has_result = False, True
        text = _STOPPING if self.stop.is_set() else text
        self._spinner.update(text=_status(text, self._language, time.monotonic() - self._started))

    def _interrupt(self, *_: object) -> None:
        if self.stop.is_set() or (self._is_compiling and not self._has_result):
            raise KeyboardInterrupt
        self.stop.set()
        self._spinner.update(text=_status(_STOPPING, self._language))

    @contextlib.contextmanager
    def running(self) -> Iterator["Activity"]:
        console = _console(errors=True)
        with contextlib.ExitStack() as stack:
            if threading.current_thread() is threading.main_thread():
                earlier = signal.signal(signal.SIGINT, self._interrupt)
                stack.callback(signal.signal, signal.SIGINT, earlier)
            if console.is_terminal:
                live = Live(self._spinner, console=console, transient=True, refresh_per_second=8)
                stack.enter_context(live)
            yield self
