"""Days on which the last seats are hard to find: the seating MIP."""

import random

import numpy as np
import pytest
from rosters import synthetic

import tourweave
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import encode
from tourweave.model.roster import days_of
from tourweave.runtime.clock import Clock
from tourweave.solver.bound.relaxation import prices_of
from tourweave.solver.lp.sinkhorn import priced_by, transport
from tourweave.solver.seating.questions import seat_in


def test_given_groups_are_filled_with_as_many_as_the_best_plan_seats():
    roster = tourweave.read_roster(*synthetic(60, 3, 1, load=1.2))
    day, best = days_of(roster)[None], tourweave.plan(roster, time_limit=1)
    problem, index_map = encode(day, tourweave.Settings(), 0)
    position = {(o.route.name, o.language): index for index, o in enumerate(index_map.offers)}
    offer = np.array([position[group.route, group.language] for group in best.groups])
    waiting = int(problem.size.sum()) - best.placed_bound
    groups = decode(day, problem, index_map, seat_in(problem, offer, waiting, Clock()))
    seated = {id for group in groups for id in group.tourists}
    left = [{"tourist": id, "reason": "full"} for id in day.tourist_by_id.keys() - seated]
    verdict = tourweave.check(roster, tourweave.Plan(groups=groups, unplaced=left))
    assert (verdict.faults, verdict.placed) == ((), best.placed_bound)
    assert best.placed_bound < 60
    assert seat_in(problem, offer, waiting - 1, Clock()) is None


@pytest.mark.parametrize("waiting", [1, 8, 200])
def test_the_first_prices_of_an_overbooked_day_leave_out_the_least_happy(waiting):
    """With like routes and no ages, the best plan is simply the happiest 800 people."""
    budgets = random.Random(waiting).choices(range(50, 101), k=800 + waiting)
    tourists = [{"id": f"T{n}", "budget": budget} for n, budget in enumerate(budgets)]
    routes = [{"route": name, "price": 100, "max_groups": 40, "max_size": 10} for name in "AB"]
    day = days_of(tourweave.read_roster(tourists, routes))[None]
    problem, _ = encode(day, tourweave.Settings(), 0)
    best = sum(25 * (3 + 2 - 100 / budget) for budget in sorted(budgets)[waiting:])
    _, bound = prices_of(problem, priced_by(problem, transport(problem, waiting), waiting))
    assert best - 1e-6 <= bound <= 1.0003 * best
