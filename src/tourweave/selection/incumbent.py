"""The incumbent of a run: the best solution so far, with its history and the best proved bound."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from tourweave.runtime.arrays import Floats, Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.selection.pool import NEG_INF

_CHUNK_SECONDS, _LONGEST_CHUNK = 0.002, 4096


@dataclass
class Incumbent:
    """`bound` is infinite until one is proved, and NEG_INF once infeasibility is proved."""

    clock: Clock
    report: Callable[["Incumbent"], None] = lambda incumbent: None
    groups: Ints = field(default_factory=lambda: ints([]))
    value: float = NEG_INF
    bound: float = math.inf
    tolerance: float = 0.0  # The true bound may be higher by this much.
    history: list[tuple[int, float, float]] = field(default_factory=list)
    started: float = field(default_factory=time.perf_counter)

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def is_proved(self) -> bool:
        return self.bound <= self.value + 1e-9 * abs(self.value) * (self.value > NEG_INF)

    def offer(self, groups: Ints, value: float, iteration: int = 0) -> bool:
        if is_better := len(groups) > 0 and value > self.value:
            self.groups, self.value = groups.copy(), value
            self.history.append((iteration, self.seconds, value))
            self.report(self)
        return is_better

    def iterate(self, run: Callable[[Floats], Ints], iterations: float) -> None:
        """Call a kernel for a few iterations at a time, until they or the time run out.

        `run` writes the best value after each iteration, and returns the best groups.
        """
        done, length = 0, 1
        while done < iterations and not (done and self.clock.expired):
            trace, before = np.empty(int(min(length, iterations - done))), self.seconds
            groups = run(trace)
            took = self.seconds - before
            if trace[-1] > self.value:
                for step in np.flatnonzero(np.diff(trace, prepend=self.value) > 0).tolist():
                    moment = before + took * (step + 1) / len(trace)
                    self.history.append((done + step + 1, moment, float(trace[step])))
                self.groups, self.value = groups.copy(), float(trace[-1])
                self.report(self)
            done += len(trace)
            length = min(2 * length, _LONGEST_CHUNK) if took < _CHUNK_SECONDS / 2 else length
