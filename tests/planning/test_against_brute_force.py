"""Plans of tiny rosters, with every rule in play, against a list of all their plans."""

import random
from dataclasses import replace

import pytest
from brute_force import all_plans, best_plan, points_of, random_roster
from properties import assume, for_seeds
from small_days import seated

import tourweave
from tourweave import InputError


def shape(groups):
    return {(frozenset(member.id for member in members), route.name) for members, route in groups}


def assert_possible(roster, settings, plan):
    """The plan is one of those that brute force lists, with the same score."""
    groups = {(frozenset(group.tourists), group.route) for group in plan.groups}
    (same,) = [each for each in all_plans(roster, settings) if shape(each.groups) == groups]
    assert (plan.placed, plan.score) == (same.placed, pytest.approx(same.score))


@for_seeds(200, reaching=125)
def test_the_plan_is_the_best_and_is_proved_so(seed):
    roster, settings = random_roster(seed, guides=seed % 2)
    best = best_plan(roster, settings)
    plan = tourweave.plan(roster, settings, seed=seed)
    assert_possible(roster, settings, plan)
    assert (plan.placed, plan.score) == (best.placed, pytest.approx(best.score))
    assert plan.status == "optimal"
    assert all(entry.reason for entry in plan.unplaced)
    assume(plan.groups)


@for_seeds(75, reaching=45)
def test_the_bounds_hold_when_there_is_no_time(seed):
    roster, settings = random_roster(seed, guides=seed % 2)
    plan = tourweave.plan(roster, settings, time_limit=0)
    assert_possible(roster, settings, plan)
    rivals = [each for each in all_plans(roster, settings) if each.placed >= plan.placed]
    assert plan.bound >= max(each.score for each in rivals if each.placed == plan.placed) - 1e-6
    assert plan.placed_bound >= max(each.placed for each in rivals)
    assume(any(each.placed for each in rivals))


@for_seeds(50, reaching=27)
def test_fairness_lifts_the_lowest_points_and_then_the_score(seed):
    roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(3, 6))
    plan = tourweave.plan(roster, settings.model_copy(update={"fair": True}))
    possible = list(all_plans(roster, settings))
    fairest = max(possible, key=lambda each: (each.placed, round(each.lowest, 6), each.score))
    assert plan.placed == fairest.placed
    assume(plan.groups)
    rows = {tourist.id: tourist for tourist in roster.tourists}
    routes = {route.name: route for route in roster.routes}
    lowest = min(
        min(points_of([rows[id] for id in group.tourists], routes[group.route], settings))
        for group in plan.groups
    )
    best = best_plan(roster, settings)
    assert lowest == pytest.approx(fairest.lowest) == plan.fairness.lowest
    assert plan.score == pytest.approx(fairest.score)
    assert plan.fairness.cost == pytest.approx(best.score - plan.score, abs=1e-6)
    assert plan.bound >= best.score - 1e-6


@for_seeds(100, reaching=40)
def test_later_bookings_wait_first(seed):
    roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(3, 7))
    plan = tourweave.plan(roster, settings.model_copy(update={"latest_wait_first": True}))

    def in_row_order(ids):
        return [tourist.id in ids for tourist in roster.tourists]

    best = max(all_plans(roster, settings), key=lambda p: (in_row_order(p.seated), p.score))
    assert seated(plan) == best.seated
    assert plan.score == pytest.approx(best.score)
    assume(plan.groups and plan.unplaced)


def after_changes(seed):
    """A plan, and its roster after some have cancelled and some have booked."""
    rng = random.Random(seed)
    roster, settings = random_roster(seed, rows=(4, 7))
    # With languages, a change of language would count as a move too.
    roster = replace(roster, routes=tuple(replace(r, languages=()) for r in roster.routes))
    before, after = (
        replace(roster, tourists=tuple(t for t in roster.tourists if rng.random() < 0.8))
        for _ in range(2)
    )
    return tourweave.plan(before, settings), after, settings


def fewest_moves(previous, possible, counts):
    """Those who had a seat and are not in the group that carries on their earlier one."""

    def most_staying(earlier, groups):
        if not earlier:
            return 0
        first, *rest = earlier
        options = [most_staying(rest, groups)]
        for group in groups:
            if group[1] == first.route:
                staying = sum(counts[id] for id in group[0] & set(first.tourists))
                options.append(staying + most_staying(rest, groups - {group}))
        return max(options)

    had_seats = sum(counts.get(id, 0) for id in seated(previous))
    return had_seats - most_staying(list(previous.groups), shape(possible.groups))


@for_seeds(70, reaching=25)
def test_planning_again_keeps_seats_then_seats_most_then_moves_fewest(seed):
    previous, roster, settings = after_changes(seed)
    counts = {tourist.id: tourist.count for tourist in roster.tourists}

    def merit(possible):
        kept = sum(counts[id] for id in possible.seated & seated(previous))
        return kept, possible.placed, -fewest_moves(previous, possible, counts)

    plan = tourweave.plan(roster, settings, previous=previous)
    assert_possible(roster, settings, plan)
    best = max(all_plans(roster, settings), key=lambda each: (merit(each), each.score))
    moves = sum(counts[c.tourist] for c in plan.changes if c.kind in ("moved", "lost seat"))
    kept = sum(counts[id] for id in seated(plan) & seated(previous))
    assert (kept, plan.placed, -moves) == merit(best)
    alike = [
        each.score
        for each in all_plans(roster, settings)
        if merit(each) == merit(best) and each.seated >= seated(plan) & seated(previous)
    ]
    assert plan.score == pytest.approx(max(alike))
    assert plan.bound >= max(alike) - 1e-6
    assume(kept and plan.changes)


@for_seeds(70, reaching=40)
def test_locked_people_stay_in_their_groups(seed):
    previous, roster, settings = after_changes(seed)
    present = {tourist.id for tourist in roster.tourists}
    homes = {id: group for group in previous.groups for id in group.tourists if id in present}
    locked = sorted(homes)[:1]
    assume(locked)
    free_to_move = settings.model_copy(update={"move_cost": 0.0})
    can_stay = any(
        all(
            any(id in ids and on == homes[id].route for ids, on in shape(p.groups)) for id in locked
        )
        for p in all_plans(roster, settings)
    )
    if not can_stay:
        with pytest.raises(InputError, match="locked"):
            tourweave.plan(roster, free_to_move, previous=previous, locked=locked)
        return
    plan = tourweave.plan(roster, free_to_move, previous=previous, locked=locked)
    assert_possible(roster, settings, plan)
    now = {id: (group.id, group.route) for group in plan.groups for id in group.tourists}
    assert [now[id] for id in locked] == [(homes[id].id, homes[id].route) for id in locked]


@for_seeds(100, reaching=12)
def test_the_fewest_groups_come_between_the_people_and_the_score(seed):
    roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(4, 7))
    plan = tourweave.plan(roster, settings.model_copy(update={"fewest_groups": True}))
    best = max(all_plans(roster, settings), key=lambda p: (p.placed, -len(p.groups), p.score))
    assert (plan.placed, len(plan.groups)) == (best.placed, len(best.groups))
    assert (plan.score, plan.status) == (pytest.approx(best.score), "optimal")
    assume(len(best.groups) < len(best_plan(roster, settings).groups))
