"""Adaptive operator selection: each has a least share of the work, and earns more by its gains.

Problems differ widely in what pays: the bound where wishes are strong, dives where groups share
vehicles, and sweeps on a large day. Only counted work is used, so a run stays repeatable.
"""

import bisect
import copy
import logging
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from tourweave.runtime.workers import Job
from tourweave.solver.operators.base import Operator
from tourweave.solver.state import State, Statistics

_log = logging.getLogger(__name__)

_OPENING_SHARE = 0.15  # of the work, which is about what the opening takes with one core idle
_POINTS_FOR_A_SEAT = 100.0  # Seating one more person counts as all that a person can score.


@dataclass
class _Account:
    operator: Operator
    least_share: float
    total: Statistics = field(default_factory=Statistics)
    recent_work: float = 0.0  # This and the gain are weighted towards the latest jobs.
    recent_gain: float = 0.0

    @property
    def rate(self) -> float:
        return self.recent_gain / self.recent_work if self.recent_work and self.least_share else 0.0


class Scheduler:
    def __init__(self, state: State, operators: Sequence[Operator]) -> None:
        self._state = state
        # An operator may remember things during a run, so each run has copies of its own.
        self._accounts = [_Account(copy.copy(op), op.share[state.is_large]) for op in operators]
        self._work = _OPENING_SHARE * state.horizon  # with the jobs that are still under way
        self._closed_at, self._closed = [0.0], [0.0]  # the sum of the gains, against the work

    def next_job(self) -> Job[Any] | None:
        """From the operator furthest behind its share. None if it is time to end the run."""
        if self._state.effort.is_spent(self._work) or self._has_stalled():
            return None
        for account in self._by_need():
            if job := account.operator.job(self._state):
                self._book(account, job.work)
                return replace(job, take=partial(self._take, account, job))
        return None

    def statistics(self) -> dict[str, Statistics]:
        totals = {account.operator.name: account.total for account in self._accounts}
        for name, total in totals.items():
            _log.info("%s: %s", name, total)
        return totals

    def _by_need(self) -> list[_Account]:
        adaptive = self._state.parameters.adaptive_share[self._state.is_large]
        per_rate = adaptive / (sum(account.rate for account in self._accounts) or 1)

        def lead(account: _Account) -> float:
            share = account.least_share + per_rate * account.rate
            return account.recent_work / share if share else -1

        return sorted(self._accounts, key=lead)

    def _take(self, account: _Account, job: Job[Any], result: Any) -> None:
        state, before = self._state, self._state.outcome()
        true_work = job.take(result) or job.work
        after = state.outcome()
        seated = before.solution.waiting - after.solution.waiting
        # Scores of solutions that seat different numbers cannot be compared.
        gain = before.bound - after.bound + after.solution.score - before.solution.score
        gain = 0.0 if seated or not gain > 0 else gain
        state.finished_work += true_work
        account.total.jobs += 1
        account.total.seated += seated
        account.total.gain += gain
        self._book(account, true_work - job.work, gain + seated * _POINTS_FOR_A_SEAT)

    def _book(self, account: _Account, work: float, gain: float = 0.0) -> None:
        """`work` is negative if a job took less than was booked at its start."""
        self._work += work
        account.total.work += work
        # Gains thin out with about the square of the work, so this keeps early ones from ruling.
        weight = self._work**2
        account.recent_work = max(0.0, account.recent_work + weight * work)
        if gain > 0:
            account.recent_gain += weight * gain
            self._closed_at.append(max(self._work, self._closed_at[-1]))
            self._closed.append(self._closed[-1] + gain)

    def _has_stalled(self) -> bool:
        state = self._state
        if not state.effort.may_stall(state.finished_work):
            return False
        halfway = bisect.bisect(self._closed_at, self._work / 2)
        closed_lately = self._closed[-1] - self._closed[max(0, halfway - 1)]
        score, (of_gap, of_score) = state.best.score, state.parameters.stall
        enough = min(of_gap * (state.outcome().bound - score), of_score * abs(score))
        return closed_lately < enough and state.best.waiting == state.least_waiting
