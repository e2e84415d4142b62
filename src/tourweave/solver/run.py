"""The planner's main loop. `docs/method.md` has the equations."""

from tourweave.runtime.workers import Workers
from tourweave.solver.effort import Effort
from tourweave.solver.phases import Optimisation, Outcome, Report
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Solution, solution_of


def optimise(
    problem: Problem,
    seed: int,
    effort: Effort,
    report: Report = lambda outcome: None,
    start: Solution | None = None,
    *,
    least_waiting: int = 0,
    opening_only: bool = False,
) -> Outcome:
    """Seat the most people, then raise the score, and prove how far it could yet rise.

    The result is never worse than `start`, which is needed if some parties may not wait.
    `least_waiting` is what has been proved already.
    """
    if not len(problem.size):
        return Outcome(solution_of(problem, []), 0.0, 0)
    run = Optimisation(problem, seed, effort, report, start, least_waiting)

    # 1. Rough prices on parties and capacities: Sinkhorn scaling, then a few subgradient steps.
    prices = run.rough_prices()
    # 2. A first solution: round the groups that those prices favour, fill them, and anneal.
    run.first_solution(prices)
    # 3. If people wait, a small integer programme finds how many have to, now or after a try.
    run.seat_the_most(prices, may_defer=not opening_only)
    # 4. The Lagrangian bound for plans that seat as many.
    run.bound_the_root(prices)
    if opening_only:
        return run.outcome()

    # 5. Until the bound meets the score or the work is spent, keep the cores busy with what
    #    has lately closed the gap fastest: branch and price, or one of the searches.
    with Workers(effort.threads, run.done) as workers:
        while not run.is_proved():
            while workers.have_room and not run.is_spent():
                workers.start(run.next_job())
            if not workers.take_next(meanwhile=run.report):
                break
            run.seat_if_it_is_time()
    return run.finish()
