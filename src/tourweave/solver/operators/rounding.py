"""Randomised rounding of a node's relaxation, followed by annealing."""

from dataclasses import dataclass

import numpy as np

from tourweave.runtime.workers import Job
from tourweave.solver.bound.relaxation import Relaxation
from tourweave.solver.operators.base import MANY_GROUPS, Operator
from tourweave.solver.problem.capacity_table import HOME
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.construction import Structure, construct, draw_structure, staffed
from tourweave.solver.search.cooling import Schedule, annealing_work, move_work
from tourweave.solver.seating.questions import SMALL_MIP_WORK, seat_in
from tourweave.solver.state import State


@dataclass
class Restart(Operator):
    """Rounds the numbers of groups afresh, fills the groups, and anneals the whole problem."""

    share: tuple[float, float] = (0.16, 0.03)
    moves: int = 1500  # for each party
    longest: float = 0.025  # of the work, so that many restarts fit in a run
    temperature: tuple[float, float] = (8, 30)  # drawn at random, since the best differs by day
    fills_by_mip: bool = True  # on a tight day, since annealing seldom finds the last seats

    def job(self, state: State) -> Job[Solution] | None:
        if not self._is_ready(state):
            return None
        problem, waiting = state.problem, state.best.waiting
        generator, prices, schedule = self._draw(state)
        by_mip = generator.random() < state.tightness and self.fills_by_mip

        def run() -> Solution:
            structure = draw_structure(problem, prices.use, generator, state.parameters.roundings)
            start = seat_in(problem, structure.offer, waiting, state.clock) if by_mip else None
            start = start or construct(problem, structure, prices.multipliers, prices.threshold)
            return state.anneal(problem, start, prices.threshold, schedule, generator)

        def take(found: Solution) -> None:
            if not by_mip:
                state.restarts += 1
                state.short_restarts += found.waiting > state.best.waiting
            state.incumbent.offer(found, self.name)

        return Job(run, take, annealing_work(problem, schedule.moves) + SMALL_MIP_WORK * by_mip)

    def _is_ready(self, state: State) -> bool:
        """A large problem's relaxation is not worth rounding until its root has been solved."""
        return not state.is_large or state.tree.root.steps >= state.parameters.tree.useful_steps

    def _draw(self, state: State) -> tuple[np.random.Generator, Relaxation, Schedule]:
        generator, nodes = state.generator.spawn(1)[0], state.tree.open_relaxations()
        prices = nodes[int(len(nodes) * generator.random())]
        affordable = int(self.longest * state.horizon / move_work(state.problem))
        moves = min(self.moves * len(state.problem.size), affordable)
        return generator, prices, Schedule(generator.uniform(*self.temperature), moves)


@dataclass
class Redraw(Restart):
    """A restart on a few routes, which keeps the incumbent's other groups.

    With many routes, a rounding is seldom lucky on all of them at once. This keeps its luck.
    """

    share: tuple[float, float] = (0.2, 0.03)
    moves: int = 900  # It is shorter and cooler than a restart, so that the rest survives.
    longest: float = 0.015
    temperature: tuple[float, float] = (5, 16)
    routes: tuple[float, float] = (0.12, 0.4)  # as a share. With fewer, annealing undoes it.
    focus: int = 5  # The parties that lost their group start this many times as many moves.

    def suits(self, state: State) -> bool:
        return not state.problem.table.has(HOME)

    def job(self, state: State) -> Job[Solution] | None:
        problem, best = state.problem, state.best
        if not self._is_ready(state) or len(best.offer) < MANY_GROUPS:
            return None
        generator, prices, schedule = self._draw(state)

        def run() -> Solution:
            routes = len(problem.max_groups)
            count = max(1, round(routes * generator.uniform(*self.routes)))
            is_redrawn = (generator.permutation(routes) < count)[problem.route]  # [offer]
            drawn = draw_structure(problem, prices.use, generator, state.parameters.roundings)
            kept, new = np.flatnonzero(~is_redrawn[best.offer]), is_redrawn[drawn.offer]
            position = np.full(len(best.offer) + 1, -1)
            position[kept] = np.arange(len(kept))
            mixed = Structure(
                np.append(best.offer[kept], drawn.offer[new]),
                np.append(best.anchor[kept], drawn.anchor[new]),
            )
            structure, begun = staffed(problem, mixed, position[best.group])
            start = construct(problem, structure, prices.multipliers, prices.threshold, begun)
            focus = np.repeat(np.arange(len(begun)), np.where(begun < 0, self.focus, 1))
            focused = schedule._replace(focus=focus)
            return state.anneal(problem, start, prices.threshold, focused, generator)

        work = annealing_work(problem, schedule.moves)
        return Job(run, lambda found: state.incumbent.offer(found, self.name), work)
