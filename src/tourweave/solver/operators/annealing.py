"""Large neighbourhood search by simulated annealing."""

from dataclasses import dataclass

import numpy as np

from tourweave.runtime.workers import Job
from tourweave.solver.operators.base import SubproblemOperator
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
    """Anneals hundreds of groups of like age briefly and coolly.

    On a large day, the group that would suit a party is seldom in a small neighbourhood.
    """

    share: tuple[float, float] = (0.02, 0.1)
    groups: tuple[int, int] = (50, 600)  # Fewer are a neighbourhood, and more overflow the cache.
    moves: int = 40_000  # Most of the gain comes in the first few for each party.
    temperature: tuple[float, float] = (1, 4)  # The cooler gains most at first, the warmer later.

    def job(self, state: State) -> Job[Solution] | None:
        if len(state.best.offer) < self.groups[0]:
            return None
        generator, free = state.generator.spawn(1)[0], self.free_groups(state, self.groups[0])
        # The noise makes the edges of the band differ from sweep to sweep.
        anchor = state.best.anchor[free] + generator.normal(0, 2, len(free))
        nearest = np.argsort(np.abs(anchor - generator.choice(anchor)), kind="stable")
        count = min(self.groups[1], max(self.groups[0], len(state.best.offer) // 2))
        part = self.take(state, np.sort(free[nearest[:count]]), generator)
        schedule = Schedule(generator.uniform(*self.temperature), self.moves)
        # With so many groups to choose a partner from, a move costs twice as much.
        return _job(self, state, part, schedule, generator, 2 * self.moves)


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
