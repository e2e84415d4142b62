"""How much a run may spend.

*Work* is counted in nominal seconds of one core. It is worked out from the sizes of the jobs and
never read from a clock, so a run that ends on its work is repeatable. Each job's cost is fitted
to timings, and only has to be right in proportion to the others.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import NOMINAL_CORES, usable_cores

# By number of people. Two cores then take about 2, 7 and 15 s at 300, 1,200 and 3,000, which is
# as long as an operator likes to wait. Small days end on a proof long before.
_USUAL_WORK = {300: 2.6, 1200: 10.0, 3000: 21.0, 100_000: 300.0}
_BEFORE_STALLING = (1.5, 0.3)  # work, and share of the budget. Until then gains are too sparse.


def usual_work(people: int) -> float:
    """The work that suits a day of this size, interpolated on a log-log scale."""
    sizes, work = np.log(list(_USUAL_WORK.items())).T
    return float(np.exp(np.interp(math.log(max(people, 1)), sizes, work)))


@dataclass(frozen=True)
class Effort:
    """`work` sizes the jobs. It also ends the run, unless the clock has a deadline."""

    work: float
    clock: Clock = field(default_factory=Clock)
    threads: int = field(default_factory=usable_cores)

    @property
    def horizon(self) -> float:
        """The work to plan for, which a near deadline shortens."""
        if math.isinf(self.clock.deadline):
            return self.work
        return max(1e-3, min(self.work, NOMINAL_CORES * self.clock.remaining))

    def is_spent(self, work: float) -> bool:
        return self.clock.expired or (math.isinf(self.clock.deadline) and work > self.work)

    def may_stall(self, work: float) -> bool:
        """Whether enough is done to give up early. A run with a time limit uses all of it."""
        least, share = _BEFORE_STALLING
        return math.isinf(self.clock.deadline) and work > max(least, share * self.work)

    def share(self, fraction: float) -> "Effort":
        return replace(self, work=fraction * self.work, clock=self.clock.share(fraction))
