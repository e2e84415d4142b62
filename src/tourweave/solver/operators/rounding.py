"""Randomised rounding of a node's relaxation, followed by annealing."""

from dataclasses import dataclass, field

from tourweave.runtime.workers import Job
from tourweave.solver.operators.base import Operator
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.construction import construct, draw_structure
from tourweave.solver.search.cooling import Schedule, annealing_work, move_work
from tourweave.solver.seating.questions import SMALL_MIP_WORK, seat_in
from tourweave.solver.state import State


@dataclass
class Restart(Operator):
    """Rounds the numbers of groups afresh, fills the groups, and anneals the whole problem.

    Annealing seldom finds the last seats of a tight day. So the groups are filled by the seating
    MIP about as often as other restarts have seated fewer people than the incumbent.
    """

    share: tuple[float, float] = (0.16, 0.03)
    moves: int = 1500  # for each party
    longest: float = 0.025  # of the work, so that many restarts fit in a run
    temperature: tuple[float, float] = (8, 30)  # drawn at random, since the best differs by day
    fills_by_mip: bool = True
    _tried: int = field(default=0, init=False)  # without the MIP
    _fell_short: int = field(default=0, init=False)

    def job(self, state: State) -> Job[Solution] | None:
        if state.is_large and state.tree.root.steps < state.parameters.tree.useful_steps:
            return None  # Its relaxation is not yet worth rounding.
        problem, waiting = state.problem, state.best.waiting
        generator, nodes = state.generator.spawn(1)[0], state.tree.open_relaxations()
        prices = nodes[int(len(nodes) * generator.random())]
        affordable = int(self.longest * state.horizon / move_work(problem))
        moves = min(self.moves * len(problem.size), affordable)
        schedule = Schedule(generator.uniform(*self.temperature), moves)
        by_mip = generator.random() < self._fell_short / (self._tried + 1) and self.fills_by_mip

        def run() -> Solution:
            structure = draw_structure(problem, prices.use, generator, state.parameters.roundings)
            start = seat_in(problem, structure.offer, waiting, state.clock) if by_mip else None
            start = start or construct(problem, structure, prices.multipliers, prices.threshold)
            return state.anneal(problem, start, prices.threshold, schedule, generator)

        def take(found: Solution) -> None:
            if not by_mip:
                self._tried += 1
                self._fell_short += found.waiting > state.best.waiting
            state.incumbent.offer(found, self.name)

        return Job(run, take, annealing_work(problem, moves) + SMALL_MIP_WORK * by_mip)
