"""Large neighbourhood search by simulated annealing."""

from dataclasses import dataclass

import numpy as np

from tourweave.runtime.arrays import Ints, ints
from tourweave.runtime.workers import Job
from tourweave.solver.lp.flow_prices import place_prices
from tourweave.solver.operators.base import MANY_GROUPS, SubproblemOperator
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.cooling import Schedule, annealing_work
from tourweave.solver.search.subproblem import Subproblem
from tourweave.solver.state import State


@dataclass
class Neighbourhood(SubproblemOperator):
    """Anneals a few related groups thoroughly."""

    share: tuple[float, float] = (0.27, 0.1)
    groups: tuple[int, int] = (6, 24)  # few enough to converge in its moves
    moves: int = 200  # for each party. Many short runs beat a few long ones.
    temperature: tuple[float, float] = (8, 40)  # drawn at random, since the best differs by day

    def job(self, state: State) -> Job[Solution]:
        generator = state.generator.spawn(1)[0]
        part = self.take_related(state, self.groups, generator)
        schedule = Schedule(generator.uniform(*self.temperature), self.moves * len(part.parties))
        return _job(self, state, part, schedule, generator, schedule.moves)


@dataclass
class Sweep(SubproblemOperator):
    """Anneals hundreds of groups of like age briefly and coolly, from the worst placed parties.

    On a large day a few parties in a hundred account for most of the gap, and the group that
    would suit one is seldom in a small neighbourhood.
    """

    share: tuple[float, float] = (0.02, 0.1)
    groups: int = 600  # Their parties' points stay in the processor's cache.
    moves: int = 40_000  # Most of the gain comes in the first few for each party.
    temperature: tuple[float, float] = (1, 4)  # The cooler gains most at first, the warmer later.
    even_focus: float = 0.3  # of the mean loss, added to each, since chains need content parties

    def job(self, state: State) -> Job[Solution] | None:
        if len(state.best.offer) < MANY_GROUPS:
            return None
        generator, free = state.generator.spawn(1)[0], self.free_groups(state, MANY_GROUPS)
        # The noise makes the edges of the band differ from sweep to sweep.
        anchor = state.best.anchor[free] + generator.normal(0, 2, len(free))
        nearest = np.argsort(np.abs(anchor - generator.choice(anchor)), kind="stable")
        count = min(self.groups, max(MANY_GROUPS, len(state.best.offer) // 2))
        part = self.take(state, np.sort(free[nearest[:count]]), generator)
        focus = self._worst_placed(state, part)
        schedule = Schedule(generator.uniform(*self.temperature), self.moves, focus)
        # With so many groups to choose a partner from, a move costs twice as much.
        return _job(self, state, part, schedule, generator, 2 * self.moves)

    def _worst_placed(self, state: State, part: Subproblem) -> Ints:
        """The parties, each repeated in proportion to its reduced cost where it now sits."""
        problem, start, root = part.problem, part.start, state.tree.root
        seated = np.flatnonzero(start.group >= 0)
        offer, anchor = start.offer[start.group[seated]], start.anchor[start.group[seated]]
        gain = problem.points[offer, seated] + problem.age_points[seated, anchor]
        gain -= place_prices(state.problem, root)[offer, anchor] * problem.size[seated]
        loss = np.maximum(root.multipliers[part.parties[seated]] - gain, 0) + 1e-9
        weight = np.full(len(problem.size), (1 + self.even_focus) * loss.mean())
        weight[seated] = loss + self.even_focus * loss.mean()
        # Four copies of a party of mean weight give about one of the lightest.
        marks = np.floor(np.cumsum(weight) * 4 / weight.mean())
        return np.repeat(np.arange(len(weight)), ints(np.diff(marks, prepend=0)))


def _job(
    operator: SubproblemOperator,
    state: State,
    part: Subproblem,
    schedule: Schedule,
    generator: np.random.Generator,
    charged_moves: int,
) -> Job[Solution]:
    threshold = state.tree.root.threshold
    return Job(
        lambda: state.anneal(part.problem, part.start, threshold, schedule, generator),
        lambda found: operator.give_back(state, part, found),
        annealing_work(state.problem, charged_moves),
    )
