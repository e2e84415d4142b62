"""The steps before the main loop: first prices, a first solution, and the root's bound."""

import logging
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tourweave.solver.bound.relaxation import Relaxation, prices_of, relax
from tourweave.solver.lp.flow_prices import exact_prices, has_few_kinds, sampled_prices
from tourweave.solver.lp.sinkhorn import priced_by, sorted_solution, transport
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.construction import construct, draw_structure
from tourweave.solver.search.cooling import Schedule, move_work
from tourweave.solver.seating.questions import seat_most
from tourweave.solver.state import State

_log = logging.getLogger(__name__)

_CLOCK_SLACK = 6  # On a slow machine, a descent may take this many times its share of the time.


def rough_prices(state: State) -> Relaxation:
    problem, waiting, steps = state.problem, state.least_waiting, state.parameters.subgradient
    start, step = state.tree.root, 2 * steps.cold_step
    if state.uses_sinkhorn:
        flow = transport(problem, waiting)
        start, step = priced_by(problem, flow, waiting), 2 * steps.warm_step
        state.incumbent.offer(sorted_solution(problem, flow, start, state.generator), "Sinkhorn")
        state.report()
    if state.uses_lp:
        clock = state.clock.share(state.parameters.mip_time)
        if priced := sampled_prices(problem, waiting, clock):
            if state.is_large:  # It has too few steps to mend a poor start.
                priced = min(start, priced, key=lambda each: prices_of(problem, each)[1])
            start, step = priced, 2 * steps.warm_step
        if has_few_kinds(problem) and (priced := exact_prices(problem, start, clock)):
            start, step, state.whole_lp_work = priced, steps.refining_step, priced.work
    return start if state.is_large else _descend(state, start, state.parameters.rough_descent, step)


def first_solution(state: State, prices: Relaxation) -> None:
    problem, generator = state.problem, state.generator
    some_wait = state.best.waiting > state.least_waiting
    if len(state.best.offer) and (some_wait or not state.is_large):
        state.incumbent.offer(_annealed(state, state.best, prices, generator), "annealing")
    if not state.is_large:
        structure = draw_structure(problem, prices.use, generator, state.parameters.roundings)
        rounded = construct(problem, structure, prices.multipliers, prices.threshold)
        state.incumbent.offer(_annealed(state, rounded, prices, generator), "rounding")
    state.set_root(prices)
    state.report()


def most_seated(
    state: State, prices: Relaxation, generator: np.random.Generator
) -> Callable[[], tuple[Solution, int]]:
    """A task that returns the solution that seats most, and how many are proved to have to wait."""
    problem, start, proved = state.problem, state.best, state.least_waiting

    def run() -> tuple[Solution, int]:
        best, least_waiting = start, proved
        for group_by_group in (False, True):
            if best.waiting > least_waiting:
                clock = state.clock.share(state.parameters.mip_time)
                seating = seat_most(problem, clock, group_by_group=group_by_group)
                least_waiting = max(least_waiting, seating.least_waiting)
                _log.info("At least %d must wait", least_waiting)
                if seating.solution is not None:
                    found = _annealed(state, seating.solution, prices, generator)
                    best = found if found.beats(best) and found.is_feasible(problem) else best
        return best, least_waiting

    return run


def bound_the_root(state: State, prices: Relaxation) -> None:
    start, steps = state.for_incumbent(prices), state.parameters.subgradient
    if state.is_large:  # The descent is left to a job, which runs beside the search.
        root = relax(state.problem, start, 1, steps.warm_step, state.clock, parameters=steps)
        root = replace(root, steps=0)
    else:
        root = _descend(state, start, state.parameters.root_descent, steps.cold_step / 2)
    state.set_root(root)
    _log.info("The root's bound is %.2f after %d steps", root.bound, root.steps)


def _descend(state: State, start: Relaxation, length: tuple[float, int], step: float) -> Relaxation:
    (share, most_steps), parameters = length, state.parameters.subgradient
    affordable = max(parameters.fewest_steps, share * state.horizon / start.step_work)
    steps, clock = int(min(most_steps, affordable)), state.clock.share(_CLOCK_SLACK * share)
    return relax(state.problem, start, steps, step, clock, parameters=parameters)


def _annealed(
    state: State, start: Solution, prices: Relaxation, generator: np.random.Generator
) -> Solution:
    """A quick annealing, which may cost as much as the rough descent."""
    problem, parameters = state.problem, state.parameters
    affordable = int(parameters.rough_descent[0] * state.horizon / move_work(problem))
    moves = min(parameters.quick_moves * len(problem.size), affordable)
    schedule = Schedule(parameters.quick_temperature[state.is_large], moves)
    return state.anneal(
        problem, start, prices.threshold, schedule, generator, parameters.quick_time
    )
