"""Every solver against a list of all the partitions, and the files that `solve` reads."""

import json
import random
from collections import Counter

import numpy as np
import pytest
from partitioning import programme_of
from peers.programme import with_highs
from running import json_in, run, write

import tourweave
from tourweave.model.run_options import SOLVERS
from tourweave.runtime.clock import Clock
from tourweave.selection import exact
from tourweave.selection.core import Core
from tourweave.selection.incumbent import Incumbent
from tourweave.selection.lp_ant import Preferences, send_lp_ant
from tourweave.selection.pool import pool_of
from tourweave.selection.probing import after_probing
from tourweave.selection.relaxation import Columns
from tourweave.study import sample_instance

PROVERS = ("auto", "exact", "kaca-plus")


def random_instance(seed):
    """Some have no partition, and values are whole or not, of either sign, on any scale."""
    rng = random.Random(seed)
    tourists, scale = list("abcdefgh"[: rng.randint(1, 8)]), rng.choice((1, 1, 1e-4, 1e6))
    value = rng.choice((lambda: rng.randint(-5, 9), lambda: rng.uniform(-50, 100)))
    return {
        "tourists": tourists,
        "routes": [{"route": name, "max_groups": rng.randint(0, 4)} for name in "RS"],
        "groups": [
            {
                "tourists": rng.sample(tourists, rng.randint(1, min(4, len(tourists)))),
                "route": rng.choice("RS"),
                "satisfaction": scale * value(),
            }
            for _ in range(rng.randint(1, 45))
        ],
    }


def partitions(instance):
    """The total of each, by its groups' positions."""
    groups, caps = (
        instance["groups"],
        Counter({r["route"]: r["max_groups"] for r in instance["routes"]}),
    )

    def extend(left, chosen):
        if not left:
            yield tuple(sorted(chosen))
        for index, group in enumerate(groups if left else ()):
            if min(left) in group["tourists"] and left >= set(group["tourists"]):
                yield from extend(left - set(group["tourists"]), [*chosen, index])

    return {
        chosen: sum(groups[index]["satisfaction"] for index in chosen)
        for chosen in extend(set(instance["tourists"]), [])
        if Counter(groups[index]["route"] for index in chosen) <= caps
    }


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_solver_returns_true_partitions_and_claims_only_what_is_so(solver):
    best_found = solvable = 0
    for seed in range(120):
        totals = partitions(instance := random_instance(seed))
        short = {} if solver in PROVERS else {"iterations": 60}
        result = tourweave.solve(
            tourweave.read_candidates(instance), solver=solver, seed=seed, parameters=short
        )
        if not totals:
            assert result.status in (
                ("infeasible",) if solver in PROVERS else ("infeasible", "unknown")
            )
            continue
        best, solvable = pytest.approx(max(totals.values())), solvable + 1
        assert result.status in (("optimal",) if solver in PROVERS else ("feasible", "unknown"))
        if result.groups:
            assert result.objective == pytest.approx(totals[result.groups])
        assert result.bound == (best if solver in PROVERS else None)
        best_found += result.objective == best
    assert solvable >= 40
    assert best_found >= solvable * (1 if solver in PROVERS else 0.6)


@pytest.mark.parametrize("solver", PROVERS)
@pytest.mark.parametrize("huge", [(-1e12,), (1e12, -1e12)])
def test_huge_values_do_not_hide_a_better_partition(solver, huge, monkeypatch):
    if solver == "exact":  # auto tries the tree
        monkeypatch.setattr(exact, "_TREE_WORK", 1)
    solvable = 0
    for seed in range(80):
        rng, instance = random.Random(seed), random_instance(seed)
        for group in instance["groups"]:
            group["satisfaction"] = rng.choice(huge) if rng.random() < 0.4 else rng.uniform(70, 80)
        if totals := partitions(instance):
            result = tourweave.solve(tourweave.read_candidates(instance), solver=solver)
            best, solvable = max(totals.values()), solvable + 1
            assert result.bound >= best - 1e-6 * abs(best)
            assert result.status == "optimal" or len(huge) > 1
            assert result.status != "optimal" or result.objective == pytest.approx(best)
    assert solvable >= 25


@pytest.mark.parametrize("time_limit", [None, 600])
def test_branching_on_pairs_finds_the_best_of_all_partitions(time_limit, monkeypatch):
    monkeypatch.setattr(exact, "_TREE_WORK", 1)
    for seed in range(150):
        totals = partitions(instance := random_instance(seed))
        candidates = tourweave.read_candidates(instance)
        result = tourweave.solve(candidates, solver="exact", time_limit=time_limit)
        best = ("optimal", pytest.approx(max(totals.values()))) if totals else ("infeasible", None)
        assert (result.status, result.objective) == best


def test_thinning_keeps_every_group_of_every_partition():
    dropped = 0
    for seed in range(150):
        candidates = tourweave.read_candidates(instance := random_instance(seed))
        groups = np.arange(len(candidates.value))
        kept = after_probing(pool_of(candidates, groups), groups >= 0)
        assert all(kept[list(partition)].all() for partition in partitions(instance))
        dropped += (~kept).sum()
    assert dropped > 100


def test_a_priced_ant_completes_partitions_that_beat_the_best_so_far():
    improved = 0
    for seed in range(10):
        candidates = tourweave.read_candidates(sample_instance(tourists=25, groups=600, seed=seed))
        core = Core(candidates, np.random.default_rng(seed), Incumbent(Clock()))
        groups, first = np.arange(600), core.incumbent.value
        send_lp_ant(
            Columns(core, groups, core.target), Preferences(groups * 0 + 1, 2, 1), core.generator
        )
        assert core.incumbent.value <= tourweave.solve(candidates).objective + 1e-6
        improved += core.incumbent.value > first
    assert improved >= 5


@pytest.mark.parametrize(
    "limits", [{}, {"_TREE_WORK": 1}, {"_TREE_WORK": 1, "_SOLVES_A_TOURIST": 0.2}], ids=str
)
@pytest.mark.parametrize("seed", range(3))
def test_the_exact_solver_agrees_with_highs_by_each_of_its_methods(seed, limits, monkeypatch):
    for name, value in limits.items():
        monkeypatch.setattr(exact, name, value)
    candidates = tourweave.read_candidates(
        sample_instance(tourists=20, groups=400, max_groups=2, seed=seed)
    )
    result = tourweave.solve(candidates, solver="exact")
    assert (result.status, result.objective) == (
        "optimal",
        pytest.approx(with_highs(programme_of(candidates), 60).objective),
    )


@pytest.mark.parametrize("solver", SOLVERS)
def test_there_is_no_limit_of_64_tourists(solver):
    ids = [f"T{number}" for number in range(130)]
    groups = [
        {"tourists": ids[n : n + size], "route": "R", "satisfaction": size**2}
        for size in (1, 2)
        for n in range(0, 130, size)
    ]
    candidates = tourweave.read_candidates(
        {"tourists": ids, "routes": [{"route": "R", "max_groups": 130}], "groups": groups}
    )
    result = tourweave.solve(
        candidates, solver=solver, parameters={} if solver in PROVERS else {"iterations": 3}
    )
    assert sorted(id for group in result.groups for id in groups[group]["tourists"]) == sorted(ids)


@pytest.mark.parametrize("solver", SOLVERS[1:])
def test_any_solver_can_be_tier_two_of_a_plan(solver):
    roster, settings = tourweave.demo_roster(), tourweave.Settings()
    plan = tourweave.plan(
        roster, settings, solver=solver, parameters={} if solver == "exact" else {"iterations": 5}
    )
    assert (tourweave.check(roster, plan).faults, plan.solver) == ((), solver)
    assert plan.score <= 5042.75 <= plan.bound + 0.1


@pytest.mark.parametrize(
    ("text", "objective", "groups"),
    [
        (" 3 4\r\n5 2 2 1\r\n1 1 3\r\n9 3\n1 2 3 7 2 1 2", 6, [0, 1]),
        ("tourists,route,satisfaction\na;b,R,5\nc,R,1\na;b;c,S,5.5\n", 6, [0, 1]),
    ],
)
def test_solve_reads_or_library_and_tables(here, text, objective, groups):
    assert run("solve", write("groups.txt", text), "--out", "r.json").exit_code == 0
    expected = {"status": "optimal", "objective": objective, "bound": objective, "groups": groups}
    assert json_in("r.json").items() >= expected.items()


def document(*groups):
    entries = [{"tourists": list(group), "route": "R", "satisfaction": 1} for group in groups]
    return json.dumps(
        {"tourists": list("abc"), "routes": [{"route": "R", "max_groups": 3}], "groups": entries}
    )


@pytest.mark.parametrize(
    ("text", "status", "words"),
    [
        (document("ab", "bc", "ac"), 3, "No partition exists"),
        (document("ab"), 3, 'holds "c"'),
        (document("ab", "cx"), 2, 'names "x"'),
        (document("aab", "c"), 2, "more than once"),
        (document("abc")[:-9], 2, "line 1"),
        ("3 2\n5 2 1 2\n1 1", 2, "groups.txt"),
        ("3 1\n5 2 1 4\n", 2, "4"),
    ],
)
def test_a_hopeless_or_malformed_instance_gets_a_clear_answer(here, text, status, words):
    result = run("solve", write("groups.txt", text))
    assert (result.exit_code, words in result.output) == (status, True), result.output
