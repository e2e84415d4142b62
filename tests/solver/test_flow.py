"""The flow, dives, sweeps and redraws, which only larger days use, each forced on its own."""

import random
from collections import Counter

import numpy as np
import pytest
from claims import audit
from day_kinds import day

import tourweave
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import encode
from tourweave.model.roster import days_of
from tourweave.runtime.clock import Clock
from tourweave.solver import tuning
from tourweave.solver.bound.arc_flow import solve_arc_flow, suits_arc_flow
from tourweave.solver.effort import Effort
from tourweave.solver.lp.flow import Kinds
from tourweave.solver.phases import Optimisation
from tourweave.solver.problem.incumbent import Incumbent
from tourweave.solver.run import optimise
from tourweave.solver.search.diving import Brief, dive
from tourweave.solver.search.jobs import Search
from tourweave.solver.seating.questions import overflow
from tourweave.solver.shares import TASKS, Shares


def judged(roster, problem, index_map, solution):
    groups = decode(days_of(roster)[None], problem, index_map, solution)
    seated = {id for group in groups for id in group.tourists}
    waiting = [tourweave.Unplaced(tourist=t.id) for t in roster.tourists if t.id not in seated]
    verdict = tourweave.check(roster, tourweave.Plan(groups=groups, unplaced=waiting))
    assert not verdict.faults
    return verdict


def test_no_claim_is_false_with_the_flow_and_a_deferred_programme(monkeypatch):
    monkeypatch.setattr(tuning, "FEWEST_FOR_A_FLOW", 1)
    monkeypatch.setattr(tuning, "QUICK_ENTRIES", 0)
    monkeypatch.setattr(tuning, "FEW_TO_SEAT", 1)
    monkeypatch.setattr(tuning, "MANY_GROUPS", 1)
    assert sum(map(audit, range(100, 116)), Counter())["optimal"] >= 6


@pytest.mark.parametrize("kind", ["school", "guided", "port", "park"])
def test_a_dive_alone_keeps_every_rule_and_seats_most(kind):
    roster = tourweave.read_roster(**day(kind, 120, 7, has_ages=False))
    today = days_of(roster)[None]
    problem, index_map = encode(today, tourweave.Settings(), 0)
    place = np.zeros((len(problem.route), 1))
    brief = Brief(Kinds(*np.nonzero(place + 1)), place, waiting=0, most_work=np.inf)
    solution, _ = dive(problem, brief, np.random.default_rng(0), Clock())
    verdict = judged(roster, problem, index_map, solution)
    assert verdict.score == pytest.approx(solution.score)
    assert verdict.placed >= 90


@pytest.mark.parametrize("kind", ["usual", "guided", "park"])
@pytest.mark.parametrize("job", ["sweep", "redraw"])
def test_sweeps_and_redraws_each_improve_a_first_plan_within_the_rules(kind, job):
    roster = tourweave.read_roster(**day(kind, 900, 7))
    today = days_of(roster)[None]
    problem, index_map = encode(today, tourweave.Settings(), 0)
    first = optimise(problem, 0, Effort(1.0), opening_only=True)
    best, prices = Incumbent(problem, first.solution), first.relaxation
    search = Search(best, np.random.default_rng(0), Clock())
    for _ in range(4):
        each = search.sweep(prices) if job == "sweep" else search.redraw([prices], 0.1)
        each.take(each.run())
    assert best.solution.beats(first.solution)
    assert judged(roster, problem, index_map, best.solution).score == pytest.approx(
        best.solution.score
    )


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
    run = Optimisation(problem, 0, Effort(5.0), lambda outcome: None, None, 0)
    assert run.rough_prices().waiting > overflow(problem) + 100


def test_work_goes_to_the_task_that_gains_and_none_starves():
    shares = Shares(1.0, tuning.LEAST_SHARES)
    for _ in range(1000):
        task = shares.by_need()[0]
        shares.book(task, 0.01, gain=float(task == "dives"))
    assert shares.spent["dives"] > 1.5
    assert all(shares.spent[task] > 8 * tuning.LEAST_SHARES[task] for task in TASKS)


def test_long_jobs_under_way_are_no_stall():
    shares = Shares(1.0, tuning.LEAST_SHARES)
    shares.book("regions", 0.01)
    shares.book("bound", 5.0)
    assert shares.work_in_turn < 1 < shares.work
