"""Planning again from an earlier plan."""

import random
from dataclasses import replace
from pathlib import Path

import pytest
from brute_force import random_roster
from claims import with_guide_off
from clocks import with_clock
from exact_model import Exact
from properties import assume, for_seeds
from rosters import synthetic
from small_days import people, planned, route, seated

import tourweave
from tourweave import Guide, Settings

CASES = Path(__file__).parent.with_name("cases")


def test_one_cancellation_moves_nobody():
    roster = tourweave.read_roster(*synthetic(120, 5, 1, load=0.6))
    plan = tourweave.plan(roster)
    least = {each.name: each.min_size for each in roster.routes}
    # A group that fell below its least size would need someone moved into it.
    gone = next(g for g in plan.groups if len(g.tourists) > least[g.route]).tourists[0]
    fewer = replace(roster, tourists=tuple(t for t in roster.tourists if t.id != gone))
    again = tourweave.plan(fewer, previous=plan)
    assert [(c.tourist, c.kind) for c in again.changes] == [(gone, "removed")]
    assert [(g.id, g.guide, {*g.tourists}) for g in again.groups] == [
        (g.id, g.guide, {*g.tourists} - {gone}) for g in plan.groups
    ]
    assert "move no more people" in again.scope


@pytest.mark.parametrize(("move_cost", "moved"), [(None, 0), (26.0, 0), (24.0, 1)])
def test_a_move_is_bought_only_for_more_than_its_cost(move_cost, moved):
    """When the other cancels, the first choice is free, and worth 25 points."""
    rows, routes = people(2, choices=("Boat",)), (route("Boat", 1, 1), route("Walk", 1, 1))
    plan = planned(rows, *routes)
    walker = tuple(t for t in rows if t.id in plan.groups[1].tourists)
    again = planned(walker, *routes, previous=plan, settings=Settings(move_cost=move_cost))
    assert sum(change.kind == "moved" for change in again.changes) == moved


def test_a_lock_on_the_waiting_list_narrows_what_is_proved():
    waiting = planned(people(1), route("Walk", 0, 4))
    again = planned(people(1), route("Walk", 1, 4), previous=waiting, locked=["T0"])
    assert (again.placed, again.scope) == (0, "plans that keep the locks")


@pytest.mark.parametrize("seed", [0, 3])
def test_offers_that_carry_on_different_groups_are_not_merged(seed):
    """Seed 3 once called 3,520.7 optimal."""
    case = CASES / "false-optimum"
    roster = tourweave.read_roster(case / "tourists.csv", case / "routes.csv")
    previous = tourweave.read_plan(case / "monday.json")
    plan = tourweave.plan(roster, Settings(move_cost=2), previous=previous, seed=seed)
    assert plan.score == pytest.approx(3532.1, abs=0.05)
    assert plan.bound >= plan.score


@for_seeds(30, reaching=8)
def test_the_fewest_people_are_moved_or_given_a_new_guide(seed):
    rng = random.Random(seed)
    roster, settings = random_roster(seed, guides=True, rows=(6, 8))
    # With languages, a group could stay together and still be told of a change.
    roster = replace(
        roster,
        routes=tuple(replace(r, languages=(), max_groups=2) for r in roster.routes),
        guides=tuple(
            Guide(name=f"g{n}", routes=tuple(r.name for r in roster.routes if rng.random() < 0.6))
            for n in range(4)
        ),
    )
    roster = with_clock(roster, seed) if seed % 2 else roster
    previous = tourweave.plan(roster, settings, threads=1)
    assume(len(previous.groups) > 1)
    roster = with_guide_off(roster, rng.choice(previous.groups).guide)
    plan = tourweave.plan(roster, previous=previous, threads=1)
    # The search counts a group that is carried over to a new start as staying. The oracle does not.
    assume(plan.groups and "carry the same people over" not in plan.scope)

    exact, counts = (
        Exact(roster, settings, previous, any_guide=True),
        {t.id: t.count for t in roster.tourists},
    )
    stayed = set(seated(previous)) - {c.tourist for c in plan.changes if c.kind != "new guide"}
    undisturbed = seated(previous) - {change.tourist for change in plan.changes}

    def merit(kept, placed, calm, staying):
        return ((kept * 30 + placed) * 30 + calm) * 30 + staying

    def merit_of(column):
        members = (member for party in column.parties for member in exact.parties[party])
        kept = sum(member.count for member in members if member.id in seated(previous))
        return merit(kept, column.people, column.staying - column.restaffed, column.staying)

    figures = seated(plan) & seated(previous), seated(plan), undisturbed, stayed
    reached = merit(*(sum(map(counts.get, ids)) for ids in figures))
    assert reached == pytest.approx(exact.most(merit_of), abs=0.01)


def test_the_proof_does_not_cover_sending_a_retimed_group_elsewhere():
    """The boat would move no more people than the later walk does, and would score higher."""
    rows, boat = people(2, choices=("Boat",)), route("Boat", 1, 2, starts=("09:00",), hours=1)
    walk = replace(boat, name="Walk")
    previous = planned(rows, walk, replace(boat, max_groups=0))
    plan = planned(rows, replace(walk, starts=("10:00",)), boat, previous=previous)
    assert [group.where for group in plan.groups] == ["Walk at 10:00"]
    assert "carry the same people over to their group's new start" in plan.scope
