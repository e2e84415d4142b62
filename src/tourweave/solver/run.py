"""The main loop. `docs/method.md` has the equations."""

from collections.abc import Sequence

from tourweave.runtime.workers import Workers
from tourweave.solver import opening
from tourweave.solver.effort import Effort
from tourweave.solver.operators.annealing import Neighbourhood, Sweep
from tourweave.solver.operators.base import Operator
from tourweave.solver.operators.diving import Dive
from tourweave.solver.operators.exact import ArcFlow, BranchAndPrice, Seating
from tourweave.solver.operators.rounding import Restart
from tourweave.solver.parameters import DEFAULTS, Parameters
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution, solution_of
from tourweave.solver.scheduler import Scheduler
from tourweave.solver.state import Outcome, Report, State

OPERATORS: tuple[Operator, ...] = (
    Seating(),
    ArcFlow(),
    BranchAndPrice(),
    Dive(),
    Restart(),
    Neighbourhood(),
    Sweep(),
)


def optimise(
    problem: Problem,
    seed: int,
    effort: Effort,
    report: Report = lambda outcome: None,
    start: Solution | None = None,
    *,
    least_waiting: int = 0,
    operators: Sequence[Operator] = OPERATORS,
    parameters: Parameters = DEFAULTS,
) -> Outcome:
    """Seat the most people, then raise the score, and prove how far it could still rise.

    Args:
        report: Called often, on this thread, with the outcome so far.
        start: The result is never worse than this. It is needed if some parties may not wait.
        least_waiting: A number of people who are already proved to have to wait.
        operators: Leave one out to switch it off. With none, the run ends after its opening.
    """
    if not len(problem.size):
        return Outcome(solution_of(problem, []), 0.0, 0)
    state = State(problem, parameters, seed, effort, report, start, least_waiting)

    # 1. Rough dual prices on parties and capacities, from an LP or from Sinkhorn scaling.
    prices = opening.rough_prices(state)
    # 2. A first solution: round the groups that those prices favour, fill them, and anneal.
    opening.first_solution(state, prices)
    # 3. If people wait, a small MIP finds how many have to, unless an operator will see to that.
    operators = [operator for operator in operators if operator.suits(state)]
    if not any(isinstance(operator, Seating) for operator in operators):
        state.take_seating(opening.most_seated(state, prices, state.generator)())
    # 4. The Lagrangian bound on the solutions that seat as many.
    opening.bound_the_root(state, prices)
    if not operators:
        return state.outcome()

    # 5. Until the bound meets the score or the work is spent, keep the cores busy with the
    #    operators, and favour those that have lately closed the gap fastest.
    scheduler = Scheduler(state, operators)
    with Workers(effort.threads, state.done) as workers:
        while not state.is_proved():
            while workers.have_room and (job := scheduler.next_job()):
                workers.start(job)
            if not workers.take_next(meanwhile=state.report):
                break
    return state.outcome()._replace(statistics=scheduler.statistics())
