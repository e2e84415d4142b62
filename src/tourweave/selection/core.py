"""The core problem, which `exact` and `kaca-plus` share: the groups of least reduced cost."""

import math

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.selection.candidates import Candidates, is_partition
from tourweave.selection.duals import lp_duals
from tourweave.selection.incumbent import Incumbent
from tourweave.selection.pool import NEG_INF, groups_in, profits
from tourweave.selection.tree import INTEGER_MARGIN, Tree, lowest_reduced_costs, margin_of, new_tree


class Core:
    """Solves the root LP, and then hands out cores and takes in solutions and bounds."""

    def __init__(
        self, candidates: Candidates, generator: np.random.Generator, incumbent: Incumbent
    ) -> None:
        self.candidates, self.incumbent, self.generator = candidates, incumbent, generator
        self.duals = lp_duals(candidates, incumbent.clock.share(0.7))
        self.margin = margin_of(candidates, self.duals)
        # Unless the values are integers, the tree search or HiGHS can miss a gain this small.
        is_integer = self.margin == INTEGER_MARGIN
        incumbent.tolerance = 0.0 if is_integer else max(self.margin, 1e-6 * self.duals.scale)
        self.offer_if_partition(self.duals.integral)
        self.tighten_bound(self.duals.bound)

    @property
    def target(self) -> float:
        """The objective that a new solution must beat."""
        return max(self.incumbent.value, self.duals.floor)

    def groups(self, most: int) -> tuple[Ints, float]:
        """A core of at most `most` groups, and a bound on the solutions that use any other."""
        slack = self.duals.bound - self.target - self.margin
        groups, beyond = lowest_reduced_costs(self.duals, most, slack)
        return groups, max(NEG_INF, self.duals.bound - beyond)

    def tree(self, groups: Ints) -> Tree:
        return new_tree(self.candidates, self.duals, groups, self.margin, self.generator)

    def offer(self, groups: Ints, iteration: int = 0) -> bool:
        value = math.fsum(profits(self.candidates)[groups])
        is_better = self.incumbent.offer(groups, value, iteration)
        self.tighten_bound(self.incumbent.bound)
        return is_better

    def offer_if_partition(self, groups: Ints, iteration: int = 0) -> bool:
        return is_partition(self.candidates, groups.tolist()) and self.offer(groups, iteration)

    def offer_found(self, groups: Ints, solution: Ints, iteration: int = 0) -> bool:
        return solution[0] > 0 and self.offer(groups[groups_in(solution)], iteration)

    def tighten_bound(self, bound: float) -> None:
        """Record a bound that holds for every solution that beats the incumbent."""
        if bound < self.target + self.margin:
            bound = self.incumbent.value
        self.incumbent.bound = min(self.incumbent.bound, bound)
