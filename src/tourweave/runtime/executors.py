"""Where independent tasks run: on this machine's threads, or on a Dask cluster."""

import logging
import math
import queue
import secrets
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeVar

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.runtime.workers import usable_cores

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_CONNECT_SECONDS = 5
_WORKER_SECONDS = 30
_STOPPING_SECONDS = 15  # Workers get this long to return what they have, as one may be compiling.
_TICK = 0.1


class _Signal(threading.Event):
    """An event that is pickled by name, so that all the tasks on a worker share one instance."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return _signal_named, (self.name,)


_SIGNALS: dict[str, _Signal] = {}


def _signal_named(name: str) -> _Signal:
    return _SIGNALS.setdefault(name, _Signal(name))


def _set_signal(name: str) -> None:
    _signal_named(name).set()


class _Cluster(NamedTuple):
    signal: _Signal
    stop_workers: Callable[[], None]


@dataclass(frozen=True)
class Executor:
    """Runs tasks through a thread pool's or a Dask client's `submit`.

    `count_slots` raises InputError if the cluster is lost, and then so do `run` and `map`.
    """

    submit: Callable[..., Any]
    count_slots: Callable[[], int]
    cluster: _Cluster | None = None

    @property
    def slots(self) -> int:
        """How many tasks can run at once. This changes as workers join and leave."""
        return max(1, self.count_slots())

    @property
    def is_local(self) -> bool:
        return self.cluster is None

    def signal_for(self, stop: threading.Event | None) -> threading.Event | None:
        """The event that is set for a task, wherever it runs, when `stop` is set for `run`."""
        return self.cluster.signal if self.cluster else stop

    def run(
        self,
        function: Callable[[_Task], _Result],
        tasks: Iterable[_Task],
        stop: threading.Event | None = None,
    ) -> Iterator[tuple[_Task, _Result | Exception]]:
        """Yield each task with its result, or with what it raised, as they finish.

        A task is taken from `tasks` only when there is room for it. Once `stop` is set, no more
        are taken, and those on other machines have a few seconds to end.
        """
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        under_way: dict[Any, _Task] = {}
        tasks, last_call = iter(tasks), math.inf
        while True:
            stopped = stop is not None and stop.is_set()
            if stopped and self.cluster and math.isinf(last_call):
                last_call = time.monotonic() + _STOPPING_SECONDS
                self.cluster.stop_workers()
            slots = 0 if stopped else self.slots
            while len(under_way) < slots:
                if (task := next(tasks, None)) is None:
                    break
                future = self.submit(function, task)
                under_way[future] = task
                future.add_done_callback(finished.put)
            if not under_way or time.monotonic() > last_call:
                return
            try:
                future = finished.get(timeout=_TICK)
            except queue.Empty:
                continue
            try:
                result = future.result()
            except Exception as error:
                self.count_slots()  # This raises if the real cause is a lost cluster.
                result = error
            yield under_way.pop(future), result

    def map(
        self,
        function: Callable[[_Task], _Result],
        tasks: Iterable[_Task],
        stop: threading.Event | None = None,
    ) -> Iterator[tuple[_Task, _Result]]:
        """Like `run`, but a task that fails ends them all."""
        for task, result in self.run(function, tasks, stop):
            if isinstance(result, Exception):
                raise result
            yield task, result


@contextmanager
def executor(scheduler: str | None = None, threads: int | None = None) -> Iterator[Executor]:
    """An executor on the Dask scheduler at this address, or else on `threads` local threads.

    By default there is a thread for each core. Raises InputError if Dask is not installed, or
    the scheduler does not answer or has no workers.
    """
    if scheduler is not None:
        with _cluster(scheduler) as cluster:
            yield cluster
        return
    slots = threads or usable_cores()
    pool = ThreadPoolExecutor(slots)
    try:
        yield Executor(pool.submit, lambda: slots)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client
    except ImportError:
        problem = msg(
            "cluster.no-dask",
            'A scheduler needs Dask. Install Tourweave with its extra: "tourweave[cluster]".',
        )
        raise InputError(problem) from None
    # Dask logs a traceback for each lost connection; the errors below say it in words.
    for talker in ("distributed", "tornado.application"):
        logging.getLogger(talker).setLevel(logging.CRITICAL)
    connect: Any = Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TimeoutError):
        problem = msg(
            "cluster.unreachable",
            'No Dask scheduler answers at "{address}". Start one with `dask scheduler`, '
            "and give the address that it prints, such as tcp://HOST:8786.",
            address=address,
        )
        raise InputError(problem) from None
    last_seen = time.monotonic()

    def slots() -> int:
        nonlocal last_seen
        try:
            count = sum(client.nthreads().values()) if client.status == "running" else None
        except (OSError, AttributeError):
            count = None
        if count is None:
            raise InputError(
                msg(
                    "cluster.lost",
                    'The Dask scheduler at "{address}" no longer answers.',
                    address=address,
                )
            )
        if count:
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > _WORKER_SECONDS:
            problem = msg(
                "cluster.no-workers",
                'The Dask scheduler at "{address}" has had no worker for {seconds} s. '
                "Start one with `dask worker {address}`.",
                address=address,
                seconds=_WORKER_SECONDS,
            )
            raise InputError(problem)
        return int(count)

    signal = _Signal(secrets.token_hex(8))

    def stop_workers() -> None:
        if client.status == "running":
            with suppress(OSError, AttributeError):
                client.run(_set_signal, signal.name, on_error="ignore")

    def submit(function: Callable[[Any], Any], task: Any) -> Any:
        # Dask would otherwise walk through the task, and rebuild the dataclasses in it.
        return client.submit(partial(function, task), pure=False)

    with client:
        while not slots():
            time.sleep(_TICK)
        try:
            yield Executor(submit, slots, _Cluster(signal, stop_workers))
        finally:
            stop_workers()  # Dask cannot end a task that has begun.
