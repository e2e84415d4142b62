"""The colony's formulas on values worked out on paper, and its choices against their chances."""

from collections import Counter

import numba
import numpy as np
import pytest
from numpy_colony import NumpyColony
from scipy import stats

import tourweave
from tourweave.runtime.streams import stream
from tourweave.selection.candidates import candidates_of
from tourweave.selection.colony import construction, foraging, knowledge, pheromone, steps
from tourweave.selection.colony.state import heuristic_values, kernel_parameters, new_colony
from tourweave.selection.parameters import SOLVER_PARAMETERS, ColonyParameters
from tourweave.selection.pool import groups_in, pool_of
from tourweave.study import sample_instance

# Four tourists in pairs. The partitions are groups 0 and 1, 2 and 3, and 4 and 5.
PAIRS = [
    ((0, 1), 0, 1),
    ((2, 3), 0, 2),
    ((0, 2), 0, 3),
    ((1, 3), 0, 4),
    ((0, 3), 0, 5),
    ((1, 2), 0, 3),
]
DRAWS = 20_000
# A step that calls another can be called from Python only once it is compiled itself.
update_weights = numba.njit(construction.update_weights.py_func)


def colony_of(groups=PAIRS, caps=None, **changes):
    candidates = candidates_of("abcd", caps or {"r": 4}, groups)
    pool, parameters = pool_of(candidates, np.arange(len(groups))), ColonyParameters(**changes)
    return (
        pool,
        kernel_parameters(pool, parameters),
        new_colony(pool, parameters, stream(np.random.default_rng(0))),
    )


def solution(*groups):
    return np.array([len(groups), *groups])


def assert_frequencies(counts, chances):
    assert counts.keys() <= chances.keys()
    observed, expected = [counts[key] for key in chances], DRAWS * np.array([*chances.values()])
    assert stats.chisquare(observed, expected).pvalue > 1e-3


def built(pool, params, colony):
    update_weights(params, colony.trail)
    construction.fill_wheel(colony.trail, pool.usable, colony.opening)
    for _ in range(DRAWS):
        construction.construct(pool, params, colony.trail, colony.opening, colony.ant)
        yield tuple(groups_in(colony.ant.solution).tolist())


def test_the_defaults_are_the_papers():
    p = SOLVER_PARAMETERS["kaca"]
    assert (p.ants, p.iterations, p.gamma, p.delta_c, p.q, p.rho) == (34, 500, 3, 1, 3500, 0.3)


@pytest.mark.parametrize("q0", [0, 0.5])
def test_groups_are_chosen_by_the_transfer_rule(q0):
    """tau x eta^2 / Ti^3 is 8, 4, 9, 2, 25 and 9, which sum to 57."""
    pool, params, colony = colony_of(q0=q0)
    colony.trail.log_tau[0], colony.trail.log_ti[3] = np.log(8), np.log(2)
    chances = {
        group: (1 - q0) * weight / 57 + q0 * (group == 4)
        for group, weight in enumerate((8, 4, 9, 2, 25, 9))
    }
    assert_frequencies(Counter(groups[0] for groups in built(pool, params, colony)), chances)


def test_an_ant_keeps_the_cap_and_restarts_at_a_dead_end():
    groups = [((0, 1), 0, 9), ((2, 3), 0, 9), ((0, 2), 0, 1), ((1, 3), 1, 1)]
    found = Counter(
        map(frozenset, built(*colony_of(groups, {"r": 1, "s": 1}, q0=0, beta=0, restarts=99)))
    )
    assert found == {frozenset((2, 3)): DRAWS}
    assert set(built(*colony_of(groups, {"r": 1, "s": 1}, q0=1))) == {()}


def test_pheromone_evaporates_everywhere_and_is_laid_on_the_best():
    """0.7 x 1, and 0.7 + 0.3 x 3500 / 500 = 2.8. A spread of 0 counts as 1."""
    _, params, colony = colony_of()
    trail, params = colony.trail, params._replace(scale=1.0)
    pheromone.evaporate.py_func(params, trail)
    pheromone.deposit.py_func(params, trail, solution(2, 3), 500.0)
    assert np.exp(trail.log_tau) == pytest.approx([0.7, 0.7, 2.8, 2.8, 0.7, 0.7])
    pheromone.deposit.py_func(params, trail, solution(0), 0.0)
    pheromone.raise_to_floor.py_func(params, trail, solution(0, 1))
    assert np.exp(trail.log_tau) == pytest.approx([1050.7, 105.07, 2.8, 2.8, 0.7, 0.7])


def test_ti_counts_the_times_in_an_iterations_best():
    _, params, colony = colony_of(delta_c=2)
    for best in (solution(0, 1), solution(0, 1), solution(2, 3)):
        knowledge.count_selections.py_func(params, colony.trail, best)
    assert np.exp(colony.trail.log_ti) == pytest.approx([5, 5, 3, 3, 1, 1])


def test_a_tourist_at_their_lowest_average_gets_priority():
    """The averages are 1.5, 2, 1.5, 2, and then 2.5, 1.5, 1.5, 2.5."""
    pool, _, colony = colony_of()
    knowledge.set_priorities.py_func(pool, colony.trail, solution(2, 3))
    assert not colony.trail.has_priority.any()
    knowledge.set_priorities.py_func(pool, colony.trail, solution(4, 5))
    assert colony.trail.has_priority.tolist() == [False, True, True, False]
    assert colony.trail.lowest_average.tolist() == [1.5, 1.5, 1.5, 2]


def test_half_the_ants_start_with_a_tourist_who_has_priority():
    pool, params, colony = colony_of(q0=1)
    colony.trail.has_priority[1] = True
    steps.iterate(pool, params, colony, np.zeros(1))
    assert colony.solutions[:, 1].tolist() == [3] * 17 + [4] * 17


@pytest.mark.parametrize(("p_b", "share"), [(0, 0.9), (1, 0.5), (0.5, 0.7)])
def test_chemotaxis_forbids_what_it_drops_and_rebuilds_in_two_ways(p_b, share):
    """Either half can be kept. The other's replacements weigh 9 and 1, or else the same."""
    halves = [(half, 0, value) for value in (5, 3, 1) for half in ((0, 1), (2, 3))]
    pool, params, colony = colony_of(halves, p_b=p_b)
    update_weights(params, colony.trail)
    counts = Counter()
    for _ in range(DRAWS):
        foraging.chemotaxis(pool, params, colony.trail, solution(0, 1), colony.ant)
        counts[tuple(groups_in(colony.ant.solution).tolist())] += 1
    assert_frequencies(
        counts,
        {(0, 3): share / 2, (1, 2): share / 2, (0, 5): (1 - share) / 2, (1, 4): (1 - share) / 2},
    )


def test_costs_become_positive_heuristic_values_that_keep_the_order_of_partitions():
    pool, *_ = colony_of([(members, 0, -value) for members, _, value in PAIRS])
    eta = heuristic_values(pool)
    assert eta.min() > 0
    assert np.ptp((eta - pool.value).reshape(3, 2).sum(axis=1)) < 1e-9


def test_the_unit_of_satisfaction_does_not_matter():
    instance = sample_instance(seed=1)
    scaled = instance | {
        "groups": [g | {"satisfaction": g["satisfaction"] / 1024} for g in instance["groups"]]
    }
    one, other = (
        tourweave.solve(tourweave.read_candidates(each), solver="kaca")
        for each in (instance, scaled)
    )
    assert [step for step, *_ in one.history] == [step for step, *_ in other.history]
    assert one.groups == other.groups


@pytest.mark.parametrize("solver", ["aco", "bf-aco", "kaca"])
def test_the_colony_does_as_well_as_a_plain_numpy_version(solver):
    candidates = tourweave.read_candidates(sample_instance(seed=2))
    short = {"iterations": 4, "ants": 6}
    parameters = SOLVER_PARAMETERS[solver].model_copy(update=short)
    ours = [
        tourweave.solve(candidates, solver=solver, seed=n, parameters=short).objective or 0
        for n in range(400)
    ]
    plain = [NumpyColony(candidates, parameters, seed).run() for seed in range(60)]
    assert stats.mannwhitneyu(ours, plain).pvalue > 1e-3
