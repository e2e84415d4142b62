"""Running jobs on several threads with a result that does not depend on their number.

A fixed number of jobs are under way at a time, and their results are taken in the
order in which two nominal cores would finish them. So what each job is told depends
on earlier results alone, never on which thread was quicker.
"""

import heapq
import itertools
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, Generic, Self, TypeVar

_Result = TypeVar("_Result")

NOMINAL_CORES = 2
_UNDER_WAY = 5  # enough that no core idles while the job that is due first runs late
_TICK = 0.1  # seconds between reports of progress


@dataclass(frozen=True)
class Job(Generic[_Result]):
    """`run` happens on any thread and changes nothing shared; `take` happens on the caller's.

    `take` may return the work that the job really took, where `work` is only an estimate.
    """

    run: Callable[[], _Result]
    take: Callable[[_Result], float | None]
    work: float  # nominal seconds


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Workers:
    """Jobs should end early once `done` is set, which leaving the block does."""

    def __init__(self, threads: int, done: threading.Event) -> None:
        self._pool, self._done = ThreadPoolExecutor(threads), done
        self._under_way: list[tuple[float, int, Job[Any], Future[Any]]] = []
        self._free_at, self._numbers = [0.0] * NOMINAL_CORES, itertools.count()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._pool.shutdown(cancel_futures=True)

    @property
    def have_room(self) -> bool:
        return len(self._under_way) < _UNDER_WAY

    def start(self, job: Job[Any]) -> None:
        end = self._free_at[0] + job.work
        heapq.heapreplace(self._free_at, end)
        heapq.heappush(self._under_way, (end, next(self._numbers), job, self._pool.submit(job.run)))

    def take_next(self, meanwhile: Callable[[], None]) -> bool:
        """Wait for the job that is due first, and take its result. False if there is none."""
        if not self._under_way:
            return False
        _, _, job, future = heapq.heappop(self._under_way)
        while not wait([future], _TICK).done:
            meanwhile()
        job.take(future.result())
        meanwhile()
        return True
