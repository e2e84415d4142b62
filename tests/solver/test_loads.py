"""Limits within a group beyond its size, held against brute force in each mode of planning."""

import random
from dataclasses import replace

import numpy as np
import pytest
from brute_force import all_plans, random_roster
from day_kinds import day
from properties import assume, for_seeds

import tourweave
from tourweave.planning.warming import warm_up
from tourweave.rules import loads


def limit(monkeypatch, amount, least, most):
    """Add a limit on the sum of `amount`, by id, and return a test of one group's ids."""
    warm_up()  # Its own tiny day must not get the limit.
    load = loads.Load(
        lambda columns: np.array([amount[row.id] * row.count for row in columns.rows]),
        lambda route: least,
        lambda route: most,
    )
    monkeypatch.setattr("tourweave.encoding.encode.loads_of", lambda *_: [loads.HEADS, load])
    return lambda members: (
        least - 1e-9 <= sum(amount[m.id] * m.count for m in members) <= most + 1e-9
    )


def drawn(seed, monkeypatch):
    roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(5, 7))
    rng = random.Random(seed)
    values, least, most = rng.choice(
        [((0, 0, 1), -np.inf, 1), ((0, 1), 1, np.inf), ((-0.4, 0.6), -0.8, 0.8)]
    )
    keeps = limit(monkeypatch, {t.id: rng.choice(values) for t in roster.tourists}, least, most)
    return roster, settings, keeps


def groups_of(roster, plan):
    by_id = {tourist.id: tourist for tourist in roster.tourists}
    return [[by_id[id] for id in group.tourists] for group in plan.groups]


@for_seeds(60, reaching=20)
def test_the_best_plan_within_the_limits_is_found_and_bounded(seed):
    with pytest.MonkeyPatch.context() as monkeypatch:
        roster, settings, keeps = drawn(seed, monkeypatch)
        plan = tourweave.plan(roster, settings)
    every = list(all_plans(roster, settings))
    best = max((p.placed, p.score) for p in every if all(keeps(group) for group, _ in p.groups))
    assert all(map(keeps, groups_of(roster, plan)))
    assert (plan.placed, plan.score) == (best[0], pytest.approx(best[1]))
    assert plan.bound >= best[1] - 1e-6
    assume(best != max((p.placed, p.score) for p in every))


@pytest.mark.parametrize("aim", ["fair", "fewest_groups", "latest_wait_first", "again"])
def test_every_aim_keeps_the_limits(aim):
    for seed in range(12):
        roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(5, 7))
        previous = tourweave.plan(roster, settings) if aim == "again" else None
        settings = settings if previous else settings.model_copy(update={aim: True})
        with pytest.MonkeyPatch.context() as monkeypatch:
            roster, _, keeps = drawn(seed, monkeypatch)
            plan = tourweave.plan(roster, settings, previous=previous)
        assert all(map(keeps, groups_of(roster, plan)))


def test_a_larger_day_seats_everyone_in_balanced_groups(monkeypatch):
    roster = tourweave.read_roster(**day("usual", 250, 1))
    roster = replace(roster, tourists=tuple(replace(t, apart=()) for t in roster.tourists))
    amount = {t.id: 0.5 - n % 2 for n, t in enumerate(roster.tourists)}
    keeps = limit(monkeypatch, amount, -0.5, 0.5)
    plan = tourweave.plan(roster)
    assert all(map(keeps, groups_of(roster, plan)))
    assert plan.placed == 250
