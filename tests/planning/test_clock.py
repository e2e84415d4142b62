"""Days with times that can be checked by hand. `test_claims.py` has the random ones."""

import itertools
from collections import Counter
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from claims import random_day
from clocks import departures, keeps_the_clock, with_clock
from day_kinds import day
from exact_model import can_lead
from properties import assume, for_seeds
from rosters import read_rows
from running import json_in, run, write
from small_days import people, planned, route, seated

import tourweave
from tourweave import Guide, InputError, Resource, Roster, Stop

COMPANY = Path(__file__).parent.with_name("cases") / "walking-company"
ANA = (Guide(name="Ana"),)


def booked(*starts, each=2, pin="Walk"):
    return tuple(t for s in starts for t in people(each, f"{pin} {s} ", pin=pin, start=s))


def walk(*starts, groups=1, **more):
    return route("Walk", groups, 2, starts=starts, **{"hours": 2} | more)


@pytest.mark.parametrize(("turnaround", "placed"), [(0, 4), (1, 2)])
def test_one_tour_may_begin_at_the_minute_that_another_ends(turnaround, placed):
    plan = planned(
        booked("09:00", "11:00"), walk("09:00", "11:00", turnaround=turnaround), guides=ANA
    )
    assert (plan.placed, plan.status) == (placed, "optimal")
    assert all("Ana" in entry.reason for entry in plan.unplaced)


def test_tours_a_day_are_counted_for_each_guide_and_not_for_their_team():
    """Two guides of two tours each cannot lead a whole day's tour and three short ones."""
    starts = "09:00", "12:00", "15:00"
    guides = tuple(Guide(name=name, max_tours=2) for name in "AB")
    day = route("Day", 1, 2, starts=("09:00",), hours=9)
    plan = planned(
        (*booked(*starts), *booked("09:00", pin="Day")), walk(*starts), day, guides=guides
    )
    assert (plan.placed, plan.status) == (6, "optimal")


@pytest.mark.parametrize(("latest", "placed"), [("23:59", 0), ("01:00", 2), ("00:45", 0)])
def test_a_tour_may_end_after_midnight(latest, placed):
    guides = (Guide(name="Owl", earliest="18:00", latest=latest),)
    plan = planned(booked("23:00"), walk("23:00"), guides=guides)
    assert plan.placed == placed
    assert all("Owl work until 01:00" in entry.remedy for entry in plan.unplaced)


def with_buses(buses):
    coast = route("Coast", 2, 2, starts=("09:00",), hours=3, turnaround=20, needs=("Minibus",))
    return Roster(
        tourists=(*people(4, pin="Coast"), *booked("10:00", each=1)),
        routes=(coast, walk("10:00", needs=("Minibus",))),
        resources=(Resource(name="Minibus", capacity=buses, per="group"),),
    )


def test_the_reason_names_the_vehicle_and_the_advice_prices_it():
    plan = tourweave.plan(with_buses(2))
    (entry,) = plan.unplaced
    assert "every Minibus is out until 12:20" in entry.reason
    assert entry.remedy == "Raising the capacity of Minibus from 2 to 3 would seat them."
    (advice,) = tourweave.advise(with_buses(2), plan)
    assert (advice.additions[0].what, advice.additions[0].effect.people) == ("One more Minibus", 1)
    assert not tourweave.plan(with_buses(3)).unplaced


def test_one_more_group_gains_nothing_on_a_departure_that_nobody_booked():
    rows = tuple(replace(t, age=age) for t, age in zip(booked("09:00"), (20, 70), strict=True))
    walk = route("Walk", 1, 9, starts=("09:00", "14:00"), hours=2)
    roster = Roster(tourists=rows, routes=(walk,))
    (advice,) = tourweave.advise(roster, tourweave.plan(roster))
    assert [each.one_more.score for each in advice.routes] == pytest.approx([25, 0])


def test_a_site_sends_people_to_another_departure():
    roster = Roster(
        tourists=people(6),
        routes=(route("Walk", 1, 9, starts=("09:00", "09:15", "10:00"), hours=2),),
        resources=(Resource(name="Tower", capacity=3),),
        stops=(Stop(route="Walk", site="Tower", after=30, minutes=30),),
    )
    plan = tourweave.plan(roster)
    assert [len(group.tourists) for group in plan.groups] == [3, 3]
    assert plan.groups[1].start == "10:00"


def test_of_equal_rotas_the_fewest_guides_and_then_even_loads():
    starts = [f"{hour:02}:00" for hour in (8, 10, 12, 14, 16, 18)]
    rows, guides = (
        (*booked(*starts), *people(2, start="08:00")),
        ANA + tuple(Guide(name=n) for n in "BCD"),
    )
    plan = planned(rows, walk(*starts, groups=2), guides=guides)
    assert sorted(Counter(group.guide for group in plan.groups).values()) == [3, 4]


@for_seeds(60, reaching=20)
def test_no_rota_for_the_same_groups_has_fewer_guides_or_evener_loads(seed):
    roster, settings = random_day(seed)
    guides = roster.guides or tuple(Guide(name=name) for name in "abcd")
    roster = with_clock(replace(roster, guides=guides), seed)
    plan = tourweave.plan(roster, settings, threads=1)
    assume(2 <= len(plan.groups) <= 5 and any(route.starts for route in roster.routes))
    routes = {(route.name, route.start): route for route in departures(roster)}
    duties = [(routes[group.route, group.start], group.language) for group in plan.groups]

    def cost(rota):
        return len(set(rota)), sum(load**2 for load in Counter(rota).values())

    able = [[guide for guide in roster.guides if can_lead(guide, *duty)] for duty in duties]
    rotas = [
        rota
        for rota in itertools.product(*able)
        if keeps_the_clock(roster, [(r, g, 0) for (r, _), g in zip(duties, rota, strict=True)])
    ]
    assert cost([group.guide for group in plan.groups]) <= min(map(cost, rotas))


def test_when_a_guide_is_ill_only_her_groups_change_hands():
    roster = tourweave.read_roster(**day("walking", 120, 1))
    roster = replace(roster, guides=(*roster.guides, Guide(name="Relief")))
    plan = tourweave.plan(replace(roster, guides=roster.guides[:-1]), time_limit=2)
    ill = plan.groups[0].guide
    roster = replace(roster, tourists=tuple(t for t in roster.tourists if t.id in seated(plan)))
    fewer = replace(roster, guides=tuple(guide for guide in roster.guides if guide.name != ill))
    hers = {id for group in plan.groups if group.guide == ill for id in group.tourists}
    changes = tourweave.plan(fewer, previous=plan).changes
    assert {c.tourist for c in changes if c.kind in ("new guide", "moved", "lost seat")} == hers


@pytest.mark.parametrize("kind", ["walking", "port", "park"])
@pytest.mark.parametrize("solver", ["auto", "kaca"])
def test_a_larger_day_keeps_the_clock(kind, solver):
    roster = tourweave.read_roster(**day(kind, 500 if solver == "auto" else 60, 2))
    plan = tourweave.plan(roster, solver=solver, time_limit=1.5)
    routes = {(route.name, route.start): route for route in departures(roster)}
    guides = {guide.name: guide for guide in roster.guides or ()}
    groups = [(routes[g.route, g.start], guides.get(g.guide), len(g.tourists)) for g in plan.groups]
    assert groups
    assert keeps_the_clock(roster, groups)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"starts": ("9.30",)}, "time of day"),
        ({"starts": ("09:30", "09:30")}, "listed 2 times"),
        ({"needs": ("Bus",)}, 'no resource "Bus"'),
    ],
)
def test_a_built_roster_is_validated(change, words):
    with pytest.raises(InputError, match=words):
        planned(people(1), replace(walk(), **change))


def test_the_walking_company_from_its_export_to_the_guides_sheets(here):
    export = COMPANY / "tourists.csv"
    tours = sorted({row["Tour"] for row in read_rows(export)})
    write("r.csv", "Tour,Length,Max size,Max groups\n" + "".join(f"{t},2h,12,4\n" for t in tours))
    write("g.csv", "Guide,Shift\n" + "".join(f"Guide {n},9-23\n" for n in range(9)))
    files = export, "r.csv", "--guides", "g.csv"
    outputs = "--out=p.json", "--out=p.xlsx", "--out=p.csv", "--out=p.html"
    assert run("plan", *files, "--strict", "--advise", *outputs).exit_code == 0
    plan, roster = json_in("p.json"), tourweave.read_roster(export, "r.csv", "g.csv")
    seats = {id: [g["route"], g["start"]] for g in plan["groups"] for id in g["tourists"]}
    assert seats == {t.id: [t.cells["Tour"], t.cells["Start Time"]] for t in roster.tourists}
    assert len({group["guide"] for group in plan["groups"]}) < len(plan["groups"])
    for name in ("p.json", "p.xlsx", "p.csv"):
        assert run("check", *files, name).exit_code == 0
    assert "Guides' days" in openpyxl.load_workbook("p.xlsx").sheetnames
    page = (here / "p.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("09:30–11:30", "The day of Guide", "No fewer would do"))
    again = COMPANY / "newer.csv", *files[1:], "--previous=p.xlsx", "--out=q.json"
    assert run("plan", *again).exit_code == 0
    assert {change["kind"] for change in json_in("q.json")["changes"]} == {"added", "removed"}
