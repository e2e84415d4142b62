"""Sharing a run's work between its tasks, by how fast each has lately been closing the gap.

Days differ widely in what pays: the bound where wishes are strong, dives where groups share
vehicles, sweeps on a large day. Only counted work is used, so a run stays repeatable.
"""

import bisect
import math
from collections.abc import Mapping
from typing import Literal, get_args

from tourweave.runtime.clock import Clock
from tourweave.solver import tuning

Task = Literal["bound", "dives", "restarts", "redraws", "regions", "sweeps"]
TASKS: tuple[Task, ...] = get_args(Task)


class Shares:
    """`opening` is the work done before the tasks began, and `least` their sure shares."""

    def __init__(self, opening: float, least: Mapping[str, float]) -> None:
        self.work, self._least = opening, least
        self.spent = dict.fromkeys(TASKS, 0.0)
        self._recent_work, self._recent_gain = dict(self.spent), dict(self.spent)
        self._closed_at, self._closed = [0.0], [0.0]  # how much of the gap, by how much work

    def book(self, task: Task, work: float, gain: float = 0.0) -> None:
        """`work` is negative if a job took less than was booked at its start."""
        self.work += work
        self.spent[task] += work
        # Gains thin out with about the square of the work, so this keeps early ones from ruling.
        weight = self.work**2
        self._recent_work[task] = max(0.0, self._recent_work[task] + weight * work)
        if gain > 0:
            self._recent_gain[task] += weight * gain
            self._closed_at.append(max(self.work, self._closed_at[-1]))
            self._closed.append(self._closed[-1] + gain)

    def by_need(self) -> list[Task]:
        """The task that is furthest behind its share comes first."""
        work = self._recent_work
        rate = {task: self._recent_gain[task] / work[task] if work[task] else 0.0 for task in TASKS}
        to_earn = (1 - sum(self._least.values())) / (sum(rate.values()) or 1)
        share = {task: self._least[task] + to_earn * rate[task] for task in TASKS}
        return sorted(TASKS, key=lambda task: work[task] / share[task])

    @property
    def work_in_turn(self) -> float:
        """Leaves out the lead that long jobs take, by going by regions, whose jobs are short."""
        return min(self.work, self.spent["regions"] / self._least["regions"])

    @property
    def closed_lately(self) -> float:
        """Points of the gap, in the second half of the work."""
        halfway = bisect.bisect(self._closed_at, self.work / 2)
        return self._closed[-1] - self._closed[max(0, halfway - 1)]


class SeatingTurn:
    """The seating programme's turn comes when the search stops seating people, or is slow to."""

    def __init__(self, shares: Shares, horizon: float, clock: Clock) -> None:
        self._shares, self._horizon = shares, horizon
        self._latest = clock.share(tuning.SEAT_BY)
        self._waiting, self._since = math.inf, 0.0

    def has_come(self, waiting: int) -> bool:
        tried = self._shares.spent["regions"]
        if waiting < self._waiting:
            self._waiting, self._since = waiting, tried
        is_stuck = tried - self._since > tuning.SEATING_PATIENCE * self._horizon
        is_late = self._shares.work > (tuning.OPENING_SHARE + tuning.SEAT_BY) * self._horizon
        return is_stuck or is_late or self._latest.expired
