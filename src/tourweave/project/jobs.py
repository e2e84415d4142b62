"""Running solves on background threads: a few at a time, and one for each project."""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from tourweave.messages.message import msg, tr
from tourweave.messages.stored import Text, WithCodes
from tourweave.model.errors import InputError
from tourweave.project.errors import BusyError, ProjectError, StateError

_MOST_SOLVES = 2
_log = logging.getLogger("tourweave")


class JobState(WithCodes):
    """`seconds_left` is an estimate, unless the job has a time limit."""

    kind: str
    running: bool
    text: Text
    score: float | None
    gap: float | None
    seconds: float
    seconds_left: float | None
    problems: list[Text]


@dataclass
class Job:
    """What a solve's thread shares with those who watch it or stop it."""

    kind: str
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)
    started: float = field(default_factory=time.monotonic)
    progress: tuple[str, float | None, float | None] = (tr("Starting"), None, None)
    problems: tuple[str, ...] = ()
    due: float | None = None

    def expect(self, seconds: float) -> None:
        self.due = time.monotonic() + seconds

    def report(self, text: str, score: float | None = None, gap: float | None = None) -> None:
        self.progress = text, score, gap

    @property
    def state(self) -> JobState:
        (text, score, gap), running = self.progress, not self.done.is_set()
        return JobState(
            kind=self.kind,
            running=running,
            text=text,
            score=score,
            gap=gap,
            seconds=time.monotonic() - self.started,
            seconds_left=self.due and max(0.0, self.due - time.monotonic()) * running,
            problems=list(self.problems),
        )


class Jobs:
    """The latest job of each project, by the project's id."""

    def __init__(self) -> None:
        self._latest: dict[str, Job] = {}
        self._slots, self._lock = threading.Semaphore(_MOST_SOLVES), threading.Lock()

    def state(self, id: str) -> JobState | None:
        return job.state if (job := self._latest.get(id)) else None

    def require_idle(self, id: str) -> None:
        if (job := self._latest.get(id)) and not job.done.is_set():
            raise StateError(
                msg("job.running", "This project is being planned. Wait for that, or stop it.")
            )

    @contextlib.contextmanager
    def slot(self) -> Iterator[None]:
        """Counts a solve on the caller's own thread against the limit. Raises `BusyError`."""
        self._take_slot()
        try:
            yield
        finally:
            self._slots.release()

    def start(self, id: str, kind: str, work: Callable[[Job], None]) -> JobState:
        """Raises `StateError` if the project has a job running, and `BusyError` at the limit."""
        with self._lock:
            self.require_idle(id)
            self._take_slot()
            job = self._latest[id] = Job(kind)
        threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        return job.state

    def stop(self, id: str, wait: float = 0) -> None:
        """The job still saves the best plan that it has. `wait` is in seconds."""
        if job := self._latest.get(id):
            job.stop.set()
            job.done.wait(wait)

    def forget(self, id: str) -> None:
        self.stop(id)
        self._latest.pop(id, None)

    def stop_all(self) -> None:
        for id in list(self._latest):
            self.stop(id, wait=10)

    def _take_slot(self) -> None:
        if not self._slots.acquire(blocking=False):
            problem = msg(
                "job.too-many",
                "{most} plans are being made already, which is the limit. Try again shortly.",
                most=_MOST_SOLVES,
            )
            raise BusyError(problem)

    def _run(self, job: Job, work: Callable[[Job], None]) -> None:
        try:
            work(job)
        except (InputError, ProjectError) as error:
            job.problems = error.problems
        except Exception:
            _log.exception("A solve failed")  # not a message
            job.problems = (msg("job.failed", "Planning failed. Your earlier work is unchanged."),)
        finally:
            self._slots.release()
            job.done.set()
