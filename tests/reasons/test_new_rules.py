"""A rule that is added in one place reaches the reasons and the objections to moves."""

import pytest
from small_days import people, route

from tourweave import Group, Plan, Roster, Unplaced, check
from tourweave.advice import hand_moves
from tourweave.advice.hand_moves import Mover
from tourweave.checking import rules
from tourweave.checking.breaches import Breach, Rule
from tourweave.model.roster import days_of
from tourweave.reasons import obstacles, occupancy
from tourweave.reasons.waiting import with_reasons
from tourweave.rules.capacities import Capacity
from tourweave.runtime.clock import Clock

WALK = route("Walk", 1, 5)


@pytest.fixture
def limits(monkeypatch):
    """A group may have one child at most, and must have an adult."""
    usual = rules.limit_faults

    def limit_faults(members, route, settings):
        yield from usual(members, route, settings)
        children = sum(member.id.startswith("Child") for member in members)
        if children > 1:
            yield Breach.msg("test.children", "{route} takes {most} child", route, most=1)
        if children == len(members):
            yield Breach.msg("test.adult", "it needs an adult", route, rule=Rule.MENDABLE)

    for module in (rules, obstacles, hand_moves):
        monkeypatch.setattr(module, "limit_faults", limit_faults)


def day_with(seated, waiting, walk=WALK):
    roster = Roster(tourists=(*seated, *waiting), routes=(walk,))
    groups = [Group(id="G1", route="Walk", tourists=[each.id for each in seated])]
    plan = Plan(groups=groups, unplaced=[Unplaced(tourist=each.id) for each in waiting])
    return days_of(roster)[None], plan


def reason_in(day, plan):
    return with_reasons(day, plan, Clock.start(0)).unplaced[0].reason


def test_a_limit_within_a_group_is_named_by_the_checker_the_reason_and_the_move(limits):
    adult, first, second = *people(1), *people(2, "Child")
    day, plan = day_with((adult, first), (second,), route("Walk", 2, 5))
    assert reason_in(day, plan) == (
        "There is no room: the groups with room on Walk cannot take them (Walk takes 1 child), "
        "and they cannot start a group (it needs an adult)."
    )
    faults = [move.fault for move in Mover(day, plan, second.id, ()).options()]
    assert faults == ["Walk takes 1 child.", "It needs an adult."]
    leaving = Mover(day, plan, adult.id, ()).to_waiting_list()
    assert leaving.fault == "Group 1 needs them: it needs an adult."
    day, plan = day_with((adult, first, second), ())
    verdict = check(Roster(tourists=day.tourists, routes=day.routes), plan)
    assert verdict.faults == ("Group G1: Walk takes 1 child.",)


def test_a_party_that_breaks_an_upper_limit_alone_is_barred_from_the_route(limits):
    day, plan = day_with(people(1), people(2, "Child", party="x"))
    assert reason_in(day, plan) == "No route is open to them: Walk takes 1 child."


@pytest.mark.parametrize(
    ("is_per_head", "words"),
    [(True, "Harbour has none of its 1 place left"), (False, "Harbour is full with 1 group")],
)
def test_a_new_kind_of_shared_limit_is_named(monkeypatch, is_per_head, words):
    walk = route("Walk", 2, 1)
    row = Capacity("permit", "Harbour", 1, frozenset([walk.departure]), is_per_head)
    monkeypatch.setattr(occupancy, "shared_capacities", lambda day, settings: [row])
    day, plan = day_with(people(1), people(1, "Late"), walk)
    assert words in reason_in(day, plan)
    assert Mover(day, plan, "Late0", ()).to_new_group(walk).fault == f"There is no room: {words}."
