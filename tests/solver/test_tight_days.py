"""Days on which the last seats are hard to find: the seating programme in search and proof."""

import random
from dataclasses import replace

import numpy as np
import pytest
from brute_force import all_plans, random_roster
from rosters import synthetic

import tourweave
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import encode
from tourweave.model.roster import days_of
from tourweave.runtime.clock import Clock
from tourweave.solver.bound import tree as proof
from tourweave.solver.bound.relaxation import Block, GroupCount, prices_of, unpriced
from tourweave.solver.bound.seat_screen import SeatScreen
from tourweave.solver.effort import Effort
from tourweave.solver.lp.sinkhorn import priced_by, transport
from tourweave.solver.parameters import DEFAULTS, TreeParameters
from tourweave.solver.problem.solution import Candidate, Incumbent, solution_of
from tourweave.solver.run import optimise
from tourweave.solver.search.subproblem import groups_with_room
from tourweave.solver.seating.questions import seat_in, seat_most, try_constraints
from tourweave.solver.state import State


def route_quota(problem, offer, sign, groups):
    offers = np.flatnonzero(problem.route == problem.route[offer]).tolist()
    return GroupCount(
        Block(offers[0], offers[-1] + 1, 0, problem.age_points.shape[1]), sign, groups
    )


def test_quotas_are_called_impossible_only_if_no_plan_keeps_them():
    refuted = 0
    for seed in range(120):
        roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(4, 7))
        problem, index_map = encode(days_of(roster)[None], settings, 0)
        if not len(problem.size):
            continue
        rng = random.Random(seed)
        offer = rng.randrange(len(problem.route))
        sign, count = rng.choice((1, -1)), rng.randint(0, 2)
        name = index_map.offers[offer].route.name
        kept = [
            plan.placed
            for plan in all_plans(roster, settings)
            if sign * (sum(route.name == name for _, route in plan.groups) - count) <= 0
        ]
        constraints, people = [route_quota(problem, offer, sign, count)], int(problem.size.sum())
        waiting = people - max(kept, default=0)
        if kept:
            assert not try_constraints(problem, constraints, waiting, Clock()).impossible
        refuted += try_constraints(problem, constraints, waiting - 1, Clock()).impossible
    assert refuted > 80


def test_running_out_of_time_refutes_nothing():
    problem, _ = encode(days_of(tourweave.demo_roster())[None], tourweave.Settings(), 0)
    closed = [route_quota(problem, offer, 1, 0) for offer in range(len(problem.route))]
    assert try_constraints(problem, closed, 0, Clock()).impossible
    assert not try_constraints(problem, closed, 0, Clock(deadline=0)).impossible


def test_the_screen_rules_out_a_leaf_and_its_children_but_not_its_sibling():
    tourists = [{"id": f"T{n}", "party": f"P{n // 3}", "age": 20 + n} for n in range(9)]
    routes = [{"route": "Walk", "max_groups": 3, "max_size": 5}]
    roster = tourweave.read_roster(tourists, routes)
    problem, _ = encode(days_of(roster)[None], tourweave.Settings(), 0)
    seating = seat_most(problem, Clock(), group_by_group=True)
    screen = SeatScreen(Incumbent(problem, seating.solution), 0, Clock())
    root, young = unpriced(problem, 0), GroupCount(Block(0, 1, 0, 2), 1, 0)
    two = root.under(route_quota(problem, 0, 1, 2))  # ten places, but no two parties share a group
    three = root.under(route_quota(problem, 0, -1, 3))
    assert screen.question(three.under(young)) is None
    job = screen.question(two)
    job.take(job.run())
    ruled_out = [screen.rules_out(node) for node in (two, two.under(young), three, root)]
    assert ruled_out == [True, True, False, False]


@pytest.mark.parametrize("seed", range(8))
def test_the_screen_never_cuts_off_a_plan_found_without_it(seed, monkeypatch):
    """Listing the groups would close these days before any branching, so it is made to fail."""
    roster = tourweave.read_roster(*synthetic(60, 4, seed, load=1.05))
    problem, _ = encode(days_of(roster)[None], tourweave.Settings(), 0)
    never, always = (replace(DEFAULTS, tree=TreeParameters(tight=tight)) for tight in (1, -1))
    known = optimise(problem, seed, Effort(0.5), parameters=never).solution
    proofs = set()
    monkeypatch.setattr(proof, "partition_within_gap", lambda *_: None)
    monkeypatch.setattr(State, "report", lambda state: proofs.add(state.tree))
    optimise(problem, seed, Effort(1.5), parameters=always)
    bounds = [each.bound for each in proofs if each.root.waiting >= known.waiting]
    assert min(bounds) >= known.score - 1e-6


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


def test_a_group_has_room_only_if_its_route_has_a_seat_too():
    routes = [
        {"route": "Boat", "max_groups": 1, "max_size": 2, "seats": 1},
        {"route": "Walk", "max_groups": 2, "max_size": 2},
    ]
    roster = tourweave.read_roster([{"id": f"T{n}"} for n in range(5)], routes)
    problem, index_map = encode(days_of(roster)[None], tourweave.Settings(), 0)
    offer = {each.route.name: index for index, each in enumerate(index_map.offers)}
    members = [("Boat", (0,)), ("Walk", (1, 2)), ("Walk", (3,))]
    solution = solution_of(problem, [Candidate(offer[name], some) for name, some in members])
    assert groups_with_room(problem, solution).tolist() == [solution.group[3]]
