"""The flow's prices and dives, which only larger days use, forced on days small enough to solve."""

from collections import Counter

import numpy as np
import pytest
from claims import audit
from day_kinds import day

import tourweave
from tourweave.model.roster import days_of
from tourweave.runtime.clock import Clock
from tourweave.solver import tuning
from tourweave.solver.bound.flow import Kinds
from tourweave.solver.effort import Effort
from tourweave.solver.phases import Optimisation
from tourweave.solver.problem.decoding import decode
from tourweave.solver.problem.encoding import encode
from tourweave.solver.search.diving import Brief, dive
from tourweave.solver.seating.questions import overflow
from tourweave.solver.shares import TASKS, Shares


def test_no_claim_is_false_with_the_flow_and_a_deferred_programme(monkeypatch):
    monkeypatch.setattr(tuning, "FEWEST_FOR_A_FLOW", 1)
    monkeypatch.setattr(tuning, "QUICK_ENTRIES", 0)
    monkeypatch.setattr(tuning, "FEW_TO_SEAT", 1)
    assert sum(map(audit, range(100, 116)), Counter())["optimal"] >= 6


@pytest.mark.parametrize("kind", ["school", "guided", "port", "park"])
def test_a_dive_alone_keeps_every_rule_and_seats_most(kind):
    roster = tourweave.read_roster(**day(kind, 120, 7, has_ages=False))
    today = days_of(roster)[None]
    problem, legend = encode(today, tourweave.Settings(), 0)
    place = np.zeros((len(problem.route), 1))
    brief = Brief(Kinds(*np.nonzero(place + 1)), place, waiting=0, most_work=np.inf)
    grouping, _ = dive(problem, brief, np.random.default_rng(0), Clock())
    groups = decode(today, problem, legend, grouping)
    seated = {id for group in groups for id in group.tourists}
    waiting = [tourweave.Unplaced(tourist=t.id) for t in roster.tourists if t.id not in seated]
    verdict = tourweave.check(roster, tourweave.Plan(groups=groups, unplaced=waiting))
    assert not verdict.faults
    assert verdict.score == pytest.approx(grouping.score)
    assert verdict.placed >= 90


def test_the_opening_bound_allows_for_those_whom_the_sites_turn_away():
    roster = tourweave.read_roster(**day("park", 1000, 5, has_ages=False))
    problem, _ = encode(days_of(roster)[None], tourweave.Settings(), 0)
    run = Optimisation(problem, 0, Effort(5.0), lambda outcome: None, None, 0)
    assert run.rough_prices().waiting > overflow(problem) + 100


def test_work_goes_to_the_task_that_gains_and_none_starves():
    shares = Shares(opening=1.0)
    for _ in range(1000):
        task = shares.by_need()[0]
        shares.book(task, 0.01, gain=float(task == "dives"))
    assert shares.spent["dives"] > 2
    assert all(shares.spent[task] > 8 * tuning.LEAST_SHARES[task] for task in TASKS)


def test_long_jobs_under_way_are_no_stall():
    shares = Shares(opening=1.0)
    shares.book("regions", 0.01)
    shares.book("bound", 5.0)
    assert shares.work_in_turn < 1 < shares.work
