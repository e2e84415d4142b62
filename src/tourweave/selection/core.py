"""What `exact` and `kaca-plus` share: prices, and a growing core of groups that lose little."""

import math

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.selection.candidates import Candidates, is_partition
from tourweave.selection.pool import NOTHING, gains, groups_in
from tourweave.selection.prices import lp_prices
from tourweave.selection.record import Record
from tourweave.selection.tree import WHOLE_MARGIN, Tree, least_losing, margin_of, new_tree


class Core:
    def __init__(
        self, candidates: Candidates, generator: np.random.Generator, record: Record
    ) -> None:
        self.candidates, self.record, self.generator = candidates, record, generator
        self.prices = lp_prices(candidates, record.clock.share(0.7))
        self.margin = margin_of(candidates, self.prices)
        # Unless values are whole, gains this small can be missed, by the tree or by HiGHS.
        is_whole = self.margin == WHOLE_MARGIN
        record.tolerance = 0.0 if is_whole else max(self.margin, 1e-6 * self.prices.unit)
        self.offer_if_partition(self.prices.whole)
        self.prove(self.prices.ceiling)

    @property
    def target(self) -> float:
        """What a solution must beat."""
        return max(self.record.value, self.prices.floor)

    def groups(self, most: int) -> tuple[Ints, float]:
        """The core, and the most that a solution with a group from outside it could be worth."""
        slack = self.prices.ceiling - self.target - self.margin
        groups, beyond = least_losing(self.prices, most, slack)
        return groups, max(NOTHING, self.prices.ceiling - beyond)

    def tree(self, groups: Ints) -> Tree:
        return new_tree(self.candidates, self.prices, groups, self.margin, self.generator)

    def offer(self, groups: Ints, iteration: int = 0) -> bool:
        value = math.fsum(gains(self.candidates)[groups])
        is_better = self.record.offer(groups, value, iteration)
        self.prove(self.record.bound)
        return is_better

    def offer_if_partition(self, groups: Ints, iteration: int = 0) -> bool:
        return is_partition(self.candidates, groups.tolist()) and self.offer(groups, iteration)

    def offer_found(self, groups: Ints, solution: Ints, iteration: int = 0) -> bool:
        return solution[0] > 0 and self.offer(groups[groups_in(solution)], iteration)

    def prove(self, bound: float) -> None:
        """No solution that beats the best one so far is worth more than this."""
        if bound < self.target + self.margin:
            bound = self.record.value
        self.record.bound = min(self.record.bound, bound)
