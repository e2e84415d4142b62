"""The planner's kernels against naive versions."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from brute_force import all_plans, best_plan, random_roster
from properties import assume, for_seeds
from rosters import synthetic
from solver_settings import plan_with

import tourweave
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import encode
from tourweave.model.roster import days_of
from tourweave.runtime.clock import Clock
from tourweave.runtime.jit import kernel
from tourweave.solver.bound.best_group import best_group, new_workspace
from tourweave.solver.bound.enumeration import enumerate_groups
from tourweave.solver.bound.pricing import Prices, new_pricer
from tourweave.solver.bound.shortlist import new_shortlist
from tourweave.solver.bound.subgradient import price_once
from tourweave.solver.effort import Effort
from tourweave.solver.problem.cliques import cliques_of
from tourweave.solver.problem.definition import BARRED
from tourweave.solver.problem.solution import solution_of
from tourweave.solver.run import optimise
from tourweave.solver.search import construction
from tourweave.solver.search.cooling import Schedule, improve


def subsets(count):
    return (list(c) for n in range(count + 1) for c in itertools.combinations(range(count), n))


def splits_cliques(cliques):
    return np.bincount(cliques[cliques >= 0]).max(initial=0) <= 1


def priced(seed):
    """A tiny problem, and prices drawn at random."""
    roster, settings = random_roster(seed, rows=(4, 7))
    problem, _ = encode(days_of(roster)[None], settings, 0)
    rng, kinds = np.random.default_rng(seed), (len(problem.route), problem.age_points.shape[1])
    party = rng.uniform(20, 100, len(problem.size)) * problem.size
    assume(len(party))
    seat = rng.uniform(0, 5, len(problem.max_groups))
    return roster, settings, problem, Prices(party, seat[problem.route], np.zeros(kinds))


def naive_gains(problem, prices):
    """Of every group within its route's sizes, by offer and parties."""
    gains = {}
    for offer, parties in itertools.product(range(len(problem.route)), subsets(len(problem.size))):
        people, points = problem.size[parties].sum(), problem.points[offer, parties].sum()
        if problem.min_size[offer] <= people <= problem.max_size[offer] and points > BARRED / 2:
            points += problem.age_points[parties].sum(axis=0).max() - problem.penalty[offer]
            gains[offer, tuple(parties)] = (
                points - prices.party[parties].sum() - people * prices.head[offer]
            )
    return gains


def best_gains(problem, gains):
    return np.array(
        [
            max([0, *(g for (o, _), g in gains.items() if problem.route[o] == route)])
            for route in range(len(problem.max_groups))
        ]
    )


def test_the_best_group_is_the_best_subset():
    rng, best_of = np.random.default_rng(0), kernel(best_group.py_func)
    for _ in range(300):
        size, least = rng.integers(1, 5, 8), int(rng.integers(0, 9))
        most, ages = least + int(rng.integers(1, 6)), rng.uniform(0, 20, 8)
        clique = np.where(rng.random(8) < 0.3, size, -1)
        work = new_workspace(new_shortlist(size, ages + rng.uniform(0, 5, 8), clique))
        work.parties.base[:] = np.where(rng.random(8) < 0.2, BARRED, rng.normal(0, 20, 8) * size)
        gains = work.parties.base + ages
        apart = (s for s in subsets(8) if splits_cliques(clique[s]))
        best = max([BARRED, *(gains[s].sum() for s in apart if least <= size[s].sum() <= most)])
        limit, gain, length, _ = best_of(work, ages, least, most, rng.normal(0, 20), BARRED / 4)
        assert gain == pytest.approx(best)
        if best > BARRED:
            assert (limit, gains[work.members[:length]].sum()) == pytest.approx((best, best))


@for_seeds(150, reaching=10)
def test_the_parties_of_a_clique_are_all_kept_from_each_other(seed):
    _, _, problem, _ = priced(seed)
    clique = cliques_of(problem)
    assume((clique >= 0).any())
    for one, other in itertools.permutations(np.flatnonzero(clique >= 0), 2):
        if clique[one] == clique[other]:
            assert other in problem.conflicts_of(one)
            assert problem.size[one] == problem.size[other]


@for_seeds(150, reaching=25)
def test_any_prices_give_the_naive_bound_and_no_plan_beats_it(seed):
    roster, settings, problem, prices = priced(seed)
    naive = prices.party.sum()
    gains, clique = naive_gains(problem, prices), cliques_of(problem)
    gains = {key: gain for key, gain in gains.items() if splits_cliques(clique[list(key[1])])}
    naive += problem.max_groups @ best_gains(problem, gains)
    assert price_once(problem, prices, 0, 0.0, new_pricer(problem)) == pytest.approx(naive)
    whole = [p.score for p in all_plans(roster, settings) if p.placed == problem.size.sum()]
    assume(whole)
    assert max(whole) <= naive + problem.places @ prices.head[problem.first_offer[:-1]] + 1e-6


@for_seeds(100, reaching=50)
def test_enumeration_misses_no_group_within_the_gap(seed):
    _, _, problem, prices = priced(seed)
    gains = naive_gains(problem, prices)
    best = best_gains(problem, gains)

    def has_rivals(parties):
        return any(
            {*problem.conflicts[slice(*problem.conflict_start[p : p + 2])]} & {*parties}
            for p in parties
        )

    near = {
        key
        for key, gain in gains.items()
        if gain >= best[problem.route[key[0]]] - 30 and not has_rivals(key[1])
    }
    assume(near)
    listed = set(enumerate_groups(problem, prices, 0, 30.0, 10_000))
    assert listed <= gains.keys()
    assert {(problem.route[o], p) for o, p in near} <= {(problem.route[o], p) for o, p in listed}


@pytest.mark.parametrize("seed", range(25))
def test_a_large_days_first_grouping_keeps_every_rule(seed, monkeypatch):
    """Every day counts as large here. `plan` raises if its own check finds a fault."""
    plan_with(monkeypatch, sinkhorn_from=1, slow_step=(0, 0))
    roster, settings = random_roster(seed, guides=seed % 3 == 0)
    best, plan = best_plan(roster, settings), tourweave.plan(roster, settings)
    assert (plan.placed, plan.score) == (best.placed, pytest.approx(best.score))
    roster, settings = random_roster(seed, guides=seed % 3 == 0, rows=(60, 90))
    routes = tuple(
        replace(r, max_groups=9 * r.max_groups, seats=r.seats and 9 * r.seats)
        for r in roster.routes
    )
    roster = replace(roster, routes=routes)
    assert not tourweave.check(roster, tourweave.plan(roster, settings, time_limit=0)).faults


@pytest.mark.parametrize("seed", range(4))
def test_annealing_keeps_the_rules_and_its_score_is_the_checkers(seed):
    roster = tourweave.read_roster(*synthetic(150, 5, seed))
    day = days_of(roster)[None]
    problem, index_map = encode(day, tourweave.Settings(), seed)
    first = optimise(problem, seed, Effort(0.2), operators=())
    start = solution_of(problem, first.solution.candidates()[1:])
    end = improve(
        problem,
        start,
        first.relaxation.threshold,
        Schedule(20, 20_000),
        np.random.default_rng(seed),
        Clock(),
    )
    groups = decode(day, problem, index_map, end)
    left = day.tourist_by_id.keys() - {id for group in groups for id in group.tourists}
    plan = tourweave.Plan(groups=groups, unplaced=[tourweave.Unplaced(tourist=id) for id in left])
    verdict = tourweave.check(roster, plan)
    assert (verdict.faults, verdict.score) == ((), pytest.approx(end.score))
    assert end.beats(start)


def test_drawn_groups_round_each_count_and_keep_its_mean():
    roster = tourweave.read_roster(*synthetic(200, 6, 1))
    problem, _ = encode(days_of(roster)[None], tourweave.Settings(), 0)
    generator = np.random.default_rng(0)
    use = generator.random((len(problem.route), 3)) * (generator.random(3) < 0.5)
    wanted = problem.max_groups * [1, 0, 0.5, 0.93, 1, 0.01]
    use *= (wanted / np.bincount(problem.route, use.sum(axis=1)))[problem.route, None]
    drawn = np.zeros((2000, *use.shape))
    for counts in drawn:
        np.add.at(counts, construction._rounded(problem, use, generator)[:2], 1)
        assert (abs(np.bincount(problem.route, counts.sum(axis=1)) - wanted) < 1).all()
    assert (abs(drawn - use) < 1).all()
    assert abs(drawn.mean(axis=0) - use).max() < 0.05
