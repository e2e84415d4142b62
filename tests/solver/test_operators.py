"""The operators, each on its own, and how the work is shared among them."""

import random
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pytest
from claims import audit
from day_kinds import day
from solver_settings import plan_with

import tourweave
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import encode
from tourweave.model.roster import days_of
from tourweave.runtime.clock import Clock
from tourweave.runtime.workers import Job
from tourweave.solver.bound.arc_flow import solve_arc_flow, suits_arc_flow
from tourweave.solver.effort import Effort
from tourweave.solver.lp.diving import dive
from tourweave.solver.lp.flow import Kinds
from tourweave.solver.opening import rough_prices
from tourweave.solver.operators.annealing import Neighbourhood, Sweep
from tourweave.solver.operators.base import Operator
from tourweave.solver.operators.exact import Seating
from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.run import OPERATORS, optimise
from tourweave.solver.scheduler import Scheduler
from tourweave.solver.seating.questions import overflow
from tourweave.solver.state import State


def judged(roster, problem, index_map, solution):
    groups = decode(days_of(roster)[None], problem, index_map, solution)
    seated = {id for group in groups for id in group.tourists}
    waiting = [tourweave.Unplaced(tourist=t.id) for t in roster.tourists if t.id not in seated]
    verdict = tourweave.check(roster, tourweave.Plan(groups=groups, unplaced=waiting))
    assert not verdict.faults
    return verdict


def test_no_claim_is_false_with_the_flow_and_a_deferred_programme(monkeypatch):
    monkeypatch.setattr("tourweave.solver.operators.exact.QUICK_ENTRIES", 0)
    plan_with(monkeypatch, (Seating(few=1), Sweep(groups=(1, 600)), *OPERATORS), lp_from=1)
    assert sum(map(audit, range(100, 116)), Counter())["optimal"] >= 6


@pytest.mark.parametrize("kind", ["school", "guided", "port", "park"])
def test_a_dive_alone_keeps_every_rule_and_seats_most(kind):
    roster = tourweave.read_roster(**day(kind, 120, 7, has_ages=False))
    today = days_of(roster)[None]
    problem, index_map = encode(today, tourweave.Settings(), 0)
    place = np.zeros((len(problem.route), 1))
    kinds, generator = Kinds(*np.nonzero(place + 1)), np.random.default_rng(0)
    solution, _ = dive(problem, kinds, place, 0, np.inf, generator, Clock())
    verdict = judged(roster, problem, index_map, solution)
    assert verdict.score == pytest.approx(solution.score)
    assert verdict.placed >= 90


@pytest.mark.parametrize("kind", ["usual", "guided", "park"])
@pytest.mark.parametrize("operator", [Sweep(), Neighbourhood()], ids=lambda op: op.name)
def test_each_search_alone_improves_a_first_plan_within_the_rules(kind, operator):
    roster = tourweave.read_roster(**day(kind, 900, 7))
    problem, index_map = encode(days_of(roster)[None], tourweave.Settings(), 0)
    first = optimise(problem, 0, Effort(0.4), operators=()).solution
    outcome = optimise(problem, 0, Effort(0.4), operators=[operator])
    best, (statistics,) = outcome.solution, outcome.statistics.values()
    assert best.beats(first)
    assert judged(roster, problem, index_map, best).score == pytest.approx(best.score)
    assert statistics.seated == first.waiting - best.waiting
    assert statistics.seated or statistics.gain == pytest.approx(best.score - first.score)


def test_the_whole_days_programme_finds_the_best_packing_and_bounds_by_it():
    for rng in map(random.Random, range(60)):
        rows = [
            tourweave.Tourist(
                id=str(n), count=rng.randint(1, 4), choices=tuple(rng.sample("AB", 2))
            )
            for n in range(6)
        ]
        routes = [
            tourweave.Route(name=name, max_groups=2, min_size=rng.randint(1, 5), max_size=5,
                            group_penalty=rng.choice((0, 30)))
            for name in "AB"
        ]  # fmt: skip
        roster = tourweave.Roster(tourists=tuple(rows), routes=tuple(routes))
        problem, index_map = encode(days_of(roster)[None], tourweave.Settings(), 0)
        best = tourweave.plan(roster)  # So small a day is held against brute force elsewhere.
        if best.placed and suits_arc_flow(problem):
            found = solve_arc_flow(problem, problem.size.sum() - best.placed, 0.0, Clock())
            verdict = judged(roster, problem, index_map, found.solution)
            assert (verdict.placed, verdict.score) == (best.placed, pytest.approx(best.score))
            assert found.bound == pytest.approx(best.score)
    assert suits_arc_flow(problem)


def test_a_day_of_tight_sizes_without_ages_is_proved():
    roster = tourweave.read_roster(**day("jeeps", 200, 3, has_ages=False))
    assert tourweave.plan(roster).status == "optimal"


def test_the_opening_bound_allows_for_those_whom_the_sites_turn_away():
    roster = tourweave.read_roster(**day("park", 1000, 5, has_ages=False))
    problem, _ = encode(days_of(roster)[None], tourweave.Settings(), 0)
    state = State(problem, DEFAULTS, 0, Effort(5.0), lambda outcome: None, None, 0)
    assert rough_prices(state).waiting > overflow(problem) + 100


@dataclass
class Steady(Operator):
    """Each of its jobs adds `gain` to the score."""

    gain: float = 0.0
    work: float = 0.01

    @property
    def name(self):
        return f"{self.gain} for {self.work}"

    def job(self, state):
        def take(_):
            state.incumbent.solution = state.best._replace(score=state.best.score + self.gain)

        return Job(lambda: None, take, self.work)


def scheduler_of(*operators, work):
    problem, _ = encode(days_of(tourweave.demo_roster())[None], tourweave.Settings(), 0)
    start = optimise(problem, 0, Effort(0.1), operators=()).solution
    state = State(problem, DEFAULTS, 0, Effort(work), lambda outcome: None, start, 0)
    return Scheduler(state, operators)


def test_work_goes_to_the_operator_that_gains_and_none_starves():
    scheduler = scheduler_of(Steady((0.04, 0), gain=0.01), Steady((0.83, 0)), work=10.0)
    while job := scheduler.next_job():
        job.take(None)
    gaining, idle = (each.work for each in scheduler.statistics().values())
    assert gaining / (gaining + idle) == pytest.approx(0.04 + DEFAULTS.adaptive_share[0], abs=0.01)


def test_a_run_stalls_on_finished_jobs_and_not_on_those_under_way():
    scheduler = scheduler_of(Steady((1, 0), work=5.0), work=12.0)
    first = scheduler.next_job()
    first.take(None)
    assert scheduler.next_job() is None
    scheduler = scheduler_of(Steady((1, 0), work=5.0), work=12.0)
    assert scheduler.next_job()
    assert scheduler.next_job()
