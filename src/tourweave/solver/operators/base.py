"""What an operator is, and the steps that the large neighbourhood operators share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.runtime.workers import Job
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.subproblem import (
    Subproblem,
    cut_subproblem,
    merge,
    related_groups,
)
from tourweave.solver.state import State


@dataclass
class Operator(ABC):
    """A way to raise the score or lower the bound. Its fields are its parameters.

    `share` is its least weight in sharing out the work, on an ordinary problem and on a large
    one. An operator with no share is asked first whenever a job is wanted, so it must give few.
    """

    share: tuple[float, float] = (0, 0)

    @property
    def name(self) -> str:
        return type(self).__name__

    def suits(self, state: State) -> bool:
        """Whether it can help with this problem. It is asked once, after the first solution."""
        return True

    @abstractmethod
    def job(self, state: State) -> Job[Any] | None:
        """Its next job, or None if it has none at the moment."""


@dataclass
class SubproblemOperator(Operator):
    """Frees some groups of the incumbent, improves them as a smaller problem, and merges that."""

    waiting_parties: int = 40  # More would outnumber the seated ones.

    def free_groups(self, state: State, least: int) -> Ints:
        """Those that no job under way has taken. If they are too few, all groups."""
        every = np.arange(len(state.best.offer))
        free = np.setdiff1d(every, state.best.group[state.is_taken])
        return free if len(free) >= least else every

    def take_related(
        self, state: State, counts: tuple[int, int], generator: np.random.Generator
    ) -> Subproblem:
        """A number of groups in this range whose members would like each other's places."""
        problem, best, count = state.problem, state.best, int(generator.integers(*counts))
        free, threshold = self.free_groups(state, count), state.tree.root.threshold
        groups = related_groups(problem, best, threshold, count, free, generator)
        return self.take(state, groups, generator)

    def take(self, state: State, groups: Ints, generator: np.random.Generator) -> Subproblem:
        waiting = generator.permutation(np.flatnonzero(state.best.group < 0))
        part = cut_subproblem(state.problem, state.best, groups, waiting[: self.waiting_parties])
        state.is_taken[part.parties] = True
        return part

    def give_back(self, state: State, part: Subproblem, found: Solution) -> None:
        state.is_taken[part.parties] = False
        if found.beats(part.start):
            state.incumbent.offer(merge(state.problem, state.best, part, found), self.name)
