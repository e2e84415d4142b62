"""Which of several equally good plans is taken."""

import random
from collections import Counter
from itertools import permutations

import pytest
from small_days import people, planned, route, sizes

from tourweave import Guide, Tourist
from tourweave.encoding.matching import matched
from tourweave.encoding.rota import Duty


def test_guides_keep_as_many_of_their_groups_as_any_matching_allows_and_locked_ones_first():
    routes, solvable = [route(name, 9, 9) for name in "AB"], 0
    for rng in map(random.Random, range(150)):
        guides = [
            Guide(name=name, languages=tuple(rng.sample(("en", "de"), rng.randint(1, 2))),
                  routes=tuple(rng.sample("AB", rng.randint(0, 1))))
            for name in "vwxyz"
        ]  # fmt: skip
        duties = [
            Duty(
                rng.choice(routes),
                rng.choice(("en", "de")),
                rng.choice("vwxyz?"),
                rng.random() < 0.3,
            )
            for _ in range(rng.randint(1, 4))
        ]
        ways = {}
        for way in permutations(guides, len(duties)):
            pairs = list(zip(way, duties, strict=True))
            if all(guide.leads(duty.route, duty.language) for guide, duty in pairs):
                kept = [duty.is_locked for guide, duty in pairs if guide.name == duty.own]
                ways[way] = sum(kept), len(kept)
        if ways:
            solvable += 1
            assert ways[tuple(matched(guides, duties))] == max(ways.values())
    assert solvable > 80


def test_no_row_wins_a_tie_by_coming_first():
    rows, walk = people(4), route("Walk", 1, 3)
    waiting = [planned(rows, walk, seed=seed).unplaced[0].tourist for seed in range(40)]
    assert min(Counter(waiting)[row.id] for row in rows) >= 4
    assert waiting[:9] == [planned(rows[::-1], walk, seed=s).unplaced[0].tourist for s in range(9)]


def test_like_people_make_few_groups_and_then_even_ones():
    assert sizes(planned(people(4, choices=("Caves",)), route("Caves", 4, 20))) == [4]
    assert sizes(planned(people(12, age=40), route("Walk", 5, 10))) == [6, 6]
    assert sizes(planned(people(90), *(route(name, 9, 15) for name in "ABC"))) == [15] * 6


def test_no_point_is_given_up_for_fewer_groups():
    plan = planned((*people(2, age=20), *people(2, "Old", age=21)), route("Walk", 2, 9))
    assert (sizes(plan), plan.score) == ([2, 2], 400)


def together(plan, one, other):
    return any({one, other} <= {*group.tourists} for group in plan.groups)


@pytest.mark.parametrize("seed", range(5))
def test_one_sided_wishes_are_met_where_they_are_free(seed):
    wishers = tuple(Tourist(id=f"W{n}", friends=(f"T{n}",)) for n in range(6))
    plan = planned((*wishers, *people(6)), route("Walk", 3, 4), seed=seed)
    assert all(together(plan, f"W{n}", f"T{n}") for n in range(6))


@pytest.mark.parametrize(("answer", "score"), [((), 200), (("Ana",), 175)])
def test_only_friends_who_name_each_other_give_up_points(answer, score):
    ana = Tourist(id="Ana", choices=("Boat",), friends=("Ben",))
    ben = Tourist(id="Ben", choices=("Walk",), friends=answer)
    plan = planned((ana, ben), route("Boat", 1, 4), route("Walk", 1, 4))
    assert (plan.score, together(plan, "Ana", "Ben")) == (score, bool(answer))
