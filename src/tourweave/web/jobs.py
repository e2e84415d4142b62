"""Solves that run beside the request loop, a few at a time and one to a project."""

import contextlib
import logging
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from tourweave.model.errors import InputError
from tourweave.web.api.responses import JobState
from tourweave.web.refusals import MOST_SOLVES, RefusalError
from tourweave.wording.pointers import for_the_page

_log = logging.getLogger("tourweave")


@dataclass
class ProjectJob:
    kind: str
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)
    started: float = field(default_factory=time.monotonic)
    standing: tuple[str, float | None, float | None] = ("Starting", None, None)
    problems: list[str] = field(default_factory=list)
    due: float | None = None

    def expect(self, seconds: float) -> None:
        self.due = time.monotonic() + seconds

    def tell(self, text: str, score: float | None = None, gap: float | None = None) -> None:
        self.standing = text, score, gap

    @property
    def state(self) -> JobState:
        (text, score, gap), running = self.standing, not self.done.is_set()
        seconds = time.monotonic() - self.started
        return JobState(
            kind=self.kind,
            running=running,
            text=text,
            score=score,
            gap=gap,
            seconds=seconds,
            seconds_left=self.due and max(0.0, self.due - time.monotonic()) * running,
            problems=self.problems,
        )


class Jobs:
    def __init__(self) -> None:
        self._latest: dict[str, ProjectJob] = {}
        self._slots, self._lock = threading.Semaphore(MOST_SOLVES), threading.Lock()

    def state(self, id: str) -> JobState | None:
        return job.state if (job := self._latest.get(id)) else None

    def require_idle(self, id: str) -> None:
        if (job := self._latest.get(id)) and not job.done.is_set():
            raise RefusalError(409, "This project is being planned. Wait for that, or stop it.")

    @contextlib.contextmanager
    def slot(self) -> Iterator[None]:
        self._take_slot()
        try:
            yield
        finally:
            self._slots.release()

    def start(self, id: str, kind: str, work: Callable[[ProjectJob], None]) -> JobState:
        with self._lock:
            self.require_idle(id)
            self._take_slot()
            job = self._latest[id] = ProjectJob(kind)
        threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        return job.state

    def stop(self, id: str, wait: float = 0) -> None:
        if job := self._latest.get(id):
            job.stop.set()
            job.done.wait(wait)

    def forget(self, id: str) -> None:
        self.stop(id)
        self._latest.pop(id, None)

    def stop_all(self) -> None:
        """Each still saves the best plan that it has."""
        for id in list(self._latest):
            self.stop(id, wait=10)

    def _take_slot(self) -> None:
        if not self._slots.acquire(blocking=False):
            raise RefusalError(
                429,
                f"{MOST_SOLVES} plans are being made already, "
                "which is the limit. Try again shortly.",
            )

    def _run(self, job: ProjectJob, work: Callable[[ProjectJob], None]) -> None:
        try:
            work(job)
        except InputError as error:
            job.problems = list(map(for_the_page, error.problems))
        except RefusalError as error:
            job.problems = [error.problem]
        except Exception:
            _log.exception("A solve failed")
            job.problems = ["Planning failed. Your earlier work is unchanged."]
        finally:
            self._slots.release()
            job.done.set()
