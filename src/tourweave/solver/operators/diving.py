"""Large neighbourhood search by diving in the flow LP."""

import math
from dataclasses import dataclass, field

import numpy as np

from tourweave.runtime.arrays import Floats
from tourweave.runtime.workers import Job
from tourweave.solver.lp.diving import dive
from tourweave.solver.lp.flow import Kinds
from tourweave.solver.lp.flow_prices import place_prices
from tourweave.solver.operators.base import SubproblemOperator
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.cooling import Schedule, move_work
from tourweave.solver.search.subproblem import Subproblem, cut_subproblem, liking
from tourweave.solver.state import State


@dataclass
class Dive(SubproblemOperator):
    """Chooses afresh which groups run: in the whole problem if its LP is quick, or else in a part.

    Annealing changes two groups at a time. Where groups share guides, vehicles or sites, a better
    choice often needs many to change at once.
    """

    share: tuple[float, float] = (0.04, 0.03)
    groups: tuple[int, int] = (20, 36)  # enough to span several departures, in about 0.1 s
    more_kinds: tuple[float, float] = (1, 3)  # that may run, for each of those groups
    longest: float = 0.25  # of the work. A dive that is cut short gives nothing.
    temperature: float = 3.0  # The annealing after it is cool, to mend only the packing.
    _work_per_party: float = field(default=1e-3, init=False)  # as the latest dive took
    _longest_taken: float = field(default=0.0, init=False)

    def suits(self, state: State) -> bool:
        return state.uses_lp

    def takes_whole_problem(self, state: State) -> bool:
        """A dive costs at least two and a half times the first solve of its LP."""
        return max(2.5 * state.whole_lp_work, self._longest_taken) < self.longest * state.horizon

    def job(self, state: State) -> Job[tuple[Solution, float]] | None:
        problem, best, root = state.problem, state.best, state.tree.root
        if not (root.steps or self.takes_whole_problem(state)):
            return None
        generator, place = state.generator.spawn(1)[0], place_prices(problem, root)
        if self.takes_whole_problem(state):
            groups, waiting = np.arange(len(best.offer)), np.flatnonzero(best.group < 0)
            part = cut_subproblem(problem, best, groups, waiting)
            kinds = Kinds(*np.nonzero(np.ones_like(place)))
        else:
            part = self.take_related(state, self.groups, generator)
            kinds = self._likely_kinds(part, root.use, place, generator)
        schedule = Schedule(self.temperature, state.parameters.quick_moves * len(part.parties))
        most_work, waiting_people = self.longest * state.horizon, part.start.waiting

        def run() -> tuple[Solution, float]:
            found, work = dive(
                part.problem, kinds, place, waiting_people, most_work, generator, state.clock
            )
            if found is None:
                return part.start, work
            found = state.anneal(part.problem, found, root.threshold, schedule, generator)
            return found, work + schedule.moves * move_work(problem)

        def take(result: tuple[Solution, float]) -> float:
            found, work = result
            self._longest_taken = max(self._longest_taken, work)
            self._work_per_party = work / len(part.parties)
            self.give_back(state, part, found)
            return work

        return Job(run, take, min(most_work, self._work_per_party * len(part.parties)))

    def _likely_kinds(
        self, part: Subproblem, use: Floats, place: Floats, generator: np.random.Generator
    ) -> Kinds:
        """The part's own kinds, and a sample of the relaxation's that its parties would like."""
        problem, start = part.problem, part.start
        kinds = Kinds(*np.nonzero(use > 0.01))  # Rarer kinds would hardly ever be drawn.
        demand = problem.size @ liking(problem, np.arange(len(problem.size)), kinds, place)
        weight = use[kinds] * demand * (problem.offer_cap > 0)[kinds.offer]
        wanted = np.zeros_like(place)
        wanted[kinds] = weight * len(start.offer) / max(weight.sum(), math.ulp(1))
        # Systematic sampling spreads the draw over the offers and anchors.
        marks = np.cumsum(wanted * generator.uniform(*self.more_kinds)) + generator.random()
        drawn = np.diff(np.floor(marks), prepend=0).reshape(place.shape) > 0
        drawn[start.offer, start.anchor] = True
        return Kinds(*np.nonzero(drawn))
