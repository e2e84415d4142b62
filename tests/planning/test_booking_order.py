"""First come, first seated."""

import datetime
import itertools

import pytest
from day_kinds import day
from rosters import write_rows
from running import json_in, run
from small_days import planned, route, seated

import tourweave
from tourweave import Settings, Tourist

IN_ORDER = Settings(latest_wait_first=True)


def test_the_time_of_booking_comes_before_the_order_of_rows():
    rows = [
        {"id": "No date", "booked": ""},
        {"id": "Noon", "booked": "2027-03-02 12:00"},
        {"id": "Morning", "booked": "2027-03-02 09:00"},
        {"id": "Day before", "booked": "2027-03-01"},
    ]
    for places in (1, 2, 3):
        roster = tourweave.read_roster(rows, [{"route": "Walk", "max_size": places}])
        assert seated(tourweave.plan(roster, IN_ORDER)) == {row["id"] for row in rows[-places:]}


def test_a_party_counts_from_its_first_booking():
    booked = (datetime.datetime(2027, 3, day) for day in (2, 3, 9, 1))
    rows = tuple(
        Tourist(id=id, party=id[0], booked=when)
        for id, when in zip(("A1", "A2", "B1", "B2"), booked, strict=True)
    )
    assert seated(planned(rows, route("Walk", 1, 2), settings=IN_ORDER)) == {"B1", "B2"}


@pytest.mark.parametrize("kind", ["cruise", "guided"])
def test_with_no_time_nobody_waits_for_a_place_that_a_later_party_holds(kind):
    roster = tourweave.read_roster(**day(kind, 600, 1))
    plan = tourweave.plan(roster, IN_ORDER, time_limit=0)
    parties = [[*rows] for _, rows in itertools.groupby(roster.tourists, key=lambda t: t.party)]
    group_of = {id: group for group in plan.groups for id in group.tourists}
    routes = {route.name: route for route in roster.routes}
    for early, late in itertools.combinations(parties, 2):
        if early[0].id not in group_of and late[0].id in group_of and len(early) == len(late):
            group = group_of[late[0].id]
            on = routes[group.route]
            fits = all((on.min_age or 0) <= t.age <= (on.max_age or 120) for t in early)
            fits &= not any(on.name in t.exclude for t in early)
            assert not (fits and group.language in (None, *early[0].languages))
    assert len(plan.unplaced) > 20
    assert plan.status == "feasible"


def test_an_order_that_is_not_proved_is_said_to_be_so(here):
    for name, rows in zip("trg", day("guided", 300, 1).values(), strict=True):
        write_rows(f"{name}.csv", rows)
    flags = "--guides", "g.csv", "--latest-wait-first", "--time-limit", 0
    assert "order of booking is not proved" in run("plan", "t.csv", "r.csv", *flags).output
    assert json_in("plan.json")["unproved"] == ["order of booking"]
