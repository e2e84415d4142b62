"""Sharing the time or the work between dates, and planning each wherever there is room."""

import logging
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from tourweave.messages.message import msg
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan, Unplaced, with_proof
from tourweave.model.roster import Date, head_count
from tourweave.planning.checkpoints import Checkpoints
from tourweave.planning.day import Request, Standing, plan_day
from tourweave.planning.progress import Tally
from tourweave.planning.warming import warm_up
from tourweave.reasons.waiting import with_reasons
from tourweave.runtime.clock import Clock
from tourweave.runtime.executors import Executor
from tourweave.solver.effort import Effort, usual_work

_log = logging.getLogger("tourweave")

_SECONDS_TO_FINISH_A_ROW = 4e-5  # kept back from a time limit, for decoding and checking
_SECONDS_FOR_REASONS = 0.3  # allowed past it, since a waiting list with no remedies helps little


@dataclass(frozen=True)
class Task:
    request: Request
    work: float
    seconds: float | None = None
    threads: int = 1
    stop: threading.Event | None = None
    report: Callable[[Standing], None] | None = None


def plan_date(task: Task) -> Plan:
    request, seconds = task.request, task.seconds
    warm_up(request.solver)
    reserve = _SECONDS_TO_FINISH_A_ROW * len(request.day.tourists)
    clock = Clock.start(None if seconds is None else seconds - reserve, task.stop)
    effort = Effort(task.work, clock, task.threads)
    plan = plan_day(request, effort, task.report or (lambda standing: None))
    if seconds is not None:
        clock = Clock.start(max(clock.remaining, min(seconds / 4, _SECONDS_FOR_REASONS)), task.stop)
    return with_reasons(request.day, plan, clock, request.locks)


@dataclass(frozen=True)
class Season:
    requests: Sequence[Request]
    clock: Clock
    stop: threading.Event
    tally: Tally
    checkpoints: Checkpoints | None

    def plans(self, executor: Executor) -> dict[Date, Plan]:
        """A plan for every date, whatever happens to the others."""
        plans: dict[Date, Plan] = {}

        def keep(request: Request, plan: Plan) -> None:
            plans[request.day.date] = plan
            self.tally.finish(request.day.date, plan)

        def left() -> list[Request]:
            return [request for request in self.requests if request.day.date not in plans]

        for request in self.requests:
            if self.checkpoints and (saved := self.checkpoints.load(request)):
                keep(request, saved)
        for task, result in executor.run(plan_date, self._tasks(left(), executor), self.stop):
            if isinstance(result, Plan):
                if self.checkpoints and not self.stop.is_set():
                    self.checkpoints.save(task.request, result)
            elif isinstance(result, InputError) or len(self.requests) == 1:
                raise result
            else:
                _log.debug("Planning %s failed", task.request.day.date, exc_info=result)
                result = _failed(task.request, result)
            keep(task.request, result)
        # After an interruption, the dates not yet started get the first plan that is found.
        for request in left():
            keep(request, plan_date(Task(request, work=0, seconds=0, stop=self.stop)))
        return {request.day.date: plans[request.day.date] for request in self.requests}

    def _tasks(self, requests: Sequence[Request], executor: Executor) -> Iterator[Task]:
        """The largest dates go first. Time that a date does not use goes to those after it."""
        everyone = sum(map(_people, self.requests))
        to_come = sum(map(_people, requests))
        threads = max(1, executor.slots // max(1, len(requests))) if executor.is_local else 1
        for request in sorted(requests, key=_people, reverse=True):
            people = _people(request)
            work = usual_work(everyone) * people / everyone
            task = Task(request, work, threads=threads, stop=executor.signal_for(self.stop))
            if not math.isinf(self.clock.deadline):
                seconds = self.clock.remaining * min(1, executor.slots * people / to_come)
                task = replace(task, seconds=seconds, work=max(usual_work(people), task.work))
            if executor.is_local:
                task = replace(task, report=partial(self.tally.update, request.day.date))
            to_come -= people
            yield task


def _people(request: Request) -> int:
    return max(1, head_count(request.day.tourists))


def _failed(request: Request, error: Exception) -> Plan:
    day = request.day
    reason = msg(
        "waiting.date-failed",
        "Planning this date failed ({kind}: {error}). Plan again to retry it.",
        kind=type(error).__name__,
        error=error,
    )
    plan = Plan(
        score=0.0,
        placed=0,
        seed=request.seed,
        solver=request.solver,
        groups=(),
        unplaced=tuple(Unplaced(tourist=t.id, reason=reason, date=day.date) for t in day.tourists),
        failed_dates=(day.date,),
        settings=request.settings,
    )
    return with_proof(plan, 100.0 * _people(request), _people(request))
