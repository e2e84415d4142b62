"""The operator's questions, on days that can be checked by hand and against brute force."""

from dataclasses import replace

import pytest
from brute_force import all_plans, best_plan, random_roster
from properties import assume, for_seeds
from running import json_in, run, write

import tourweave


@for_seeds(40, reaching=25)
def test_advice_gives_the_true_effect_of_one_group_more_or_fewer(seed):
    roster, settings = random_roster(seed, rows=(3, 6))
    base = best_plan(roster, settings)
    assume(base.groups)
    (advice,) = tourweave.advise(roster, tourweave.plan(roster, settings))
    for each in advice.routes:
        for step, effect in ((1, each.one_more), (-1, each.one_fewer)):
            if effect is not None:
                routes = tuple(
                    replace(r, max_groups=r.max_groups + step * (r.name == each.load.route))
                    for r in roster.routes
                )
                best = best_plan(replace(roster, routes=routes), settings)
                tolerance = 1e-4 if effect.solved else 1
                assert (effect.people, effect.score) == (
                    best.placed - base.placed,
                    pytest.approx(best.score - base.score, abs=tolerance),
                )
    for point in advice.curve:
        allowed = (p for p in all_plans(roster, settings) if len(p.groups) <= point.groups)
        assert (point.placed, point.score) == pytest.approx(
            max((p.placed, p.score) for p in allowed)
        )


@for_seeds(150, reaching=30)
def test_an_explanation_gives_the_true_cost_of_a_first_choice(seed):
    roster, settings = random_roster(seed, rows=(4, 7))
    plan = tourweave.plan(roster, settings)
    routes = {id: group.route for group in plan.groups for id in group.tourists}
    denied = [t for t in roster.tourists if t.choices and t.id in routes]
    denied = [t for t in denied if routes[t.id] != t.choices[0]]
    assume(denied)
    for tourist in denied:
        granting = [
            each.score
            for each in all_plans(roster, settings)
            if each.seated >= routes.keys()
            and any(
                tourist in members and on.name == tourist.choices[0] for members, on in each.groups
            )
        ]
        cost = tourweave.explain(roster, plan, tourist.id).cost
        assert cost == (pytest.approx(plan.score - max(granting), abs=1e-2) if granting else None)


def test_the_questions_on_the_command_line(here):
    write("t.csv", "name,choices,budget\nAna,Boat,50\nBen,Boat,100\n")
    write("r.csv", "route,price,max_groups,max_size\nBoat,60,1,1\nWalk,0,1,5\n")
    run("plan", "t.csv", "r.csv", "--out", "p.json")
    assert (
        "lower the total score by 5.0 points"
        in run("explain", "t.csv", "r.csv", "p.json", "ana").output
    )
    assert "most on Boat: +20.0 points" in run("advise", "t.csv", "r.csv", "p.json").output
    write("t.csv", "name,choices,budget\nCy,Walk,50\nAna,Boat,50\n")
    run("plan", "t.csv", "r.csv", "--previous", "p.json", "--lock", "Ana", "--move-cost", 0)
    assert sorted(change["kind"] for change in json_in("plan.json")["changes"]) == [
        "added",
        "removed",
    ]
