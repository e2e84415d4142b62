"""How much a run may spend.

*Work* is counted in nominal seconds of one core, from the sizes of the jobs and
never from a clock, so that a run which ends on its work is repeatable. A time limit
shortens the `horizon`, and with it the jobs.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import NOMINAL_CORES, usable_cores
from tourweave.solver import tuning


def usual_work(people: int) -> float:
    """The work that suits a day of this size."""
    sizes, work = np.log(list(tuning.USUAL_WORK.items())).T
    return float(np.exp(np.interp(math.log(max(people, 1)), sizes, work)))


@dataclass(frozen=True)
class Effort:
    """`work` sizes the jobs. It also ends the run, unless the clock has a deadline."""

    work: float
    clock: Clock = field(default_factory=Clock)
    threads: int = field(default_factory=usable_cores)

    @property
    def horizon(self) -> float:
        if math.isinf(self.clock.deadline):
            return self.work
        return max(1e-3, min(self.work, NOMINAL_CORES * self.clock.remaining))

    def is_spent(self, work: float) -> bool:
        return self.clock.expired or (math.isinf(self.clock.deadline) and work > self.work)

    def may_stall(self, work: float) -> bool:
        """Whether enough is done to give up early. A time limit asks for all of its time."""
        least, share = tuning.BEFORE_STALLING
        return math.isinf(self.clock.deadline) and work > max(least, share * self.work)

    def share(self, fraction: float) -> "Effort":
        return replace(self, work=fraction * self.work, clock=self.clock.share(fraction))
