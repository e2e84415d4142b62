"""A guide who is still out when a later date's tour leaves."""

import datetime
from pathlib import Path

import pytest
from projects import Project, client_of
from running import run
from small_days import route

import tourweave
from tourweave import Guide, Roster, Tourist

TREK = Path(__file__).parent.with_name("cases") / "trek"
TWICE = "Liv is booked twice: Alps leaves on Tue 1 Jun 2027"


def test_a_trek_that_outlasts_its_date_is_warned_of_in_the_terminal_and_the_report(here):
    tables = TREK / "tourists.csv", TREK / "routes.csv"
    guides = "--guides", TREK / "guides.csv"
    planning = run("plan", *tables, *guides, "--out", "p.json", "--out", "p.html")
    checking = run("check", *tables, "p.json", *guides)
    for result in (planning, checking):
        assert (result.exit_code, TWICE in " ".join(result.output.split())) == (0, True)
    assert TWICE in Path("p.html").read_text(encoding="utf-8")


def test_the_board_warns_on_both_dates_and_on_no_other(tmp_path):
    tables = {path.stem: path.read_text(encoding="utf-8") for path in TREK.iterdir()}
    tables["tourists"] += "Cy,Alps,2027-06-05\n"
    with client_of(tmp_path) as client:
        project = Project(client, **tables)
        answers = {doubt["id"]: doubt["assumed"]["value"] for doubt in project.get()["doubts"]}
        project.do("settings", "PUT", answers=answers)
        project.solve()
        boards = [project.get("board", date=f"2027-06-0{day}") for day in (1, 2, 5)]
        assert project.get("overview")["warnings"] == boards[0]["warnings"]
    assert [[TWICE in text for text in b["warnings"]] for b in boards] == [[True], [True], []]


@pytest.mark.parametrize(
    ("first", "until"),
    [
        ({"hours": 24}, None),
        ({"hours": 25}, None),
        ({"hours": 33}, "09:00 on Wed 2 Jun"),
        ({"hours": 48}, "the end of Wed 2 Jun"),
        ({"starts": ("22:00",)}, None),
        ({"starts": ("22:00",), "hours": 10}, None),
        ({"starts": ("22:00",), "hours": 10, "turnaround": 15}, "08:15 on Wed 2 Jun"),
    ],
)
def test_a_guide_is_booked_twice_only_if_not_free_when_the_next_tour_leaves(first, until):
    tourists = tuple(
        Tourist(id=name, pin=name, date=datetime.date(2027, 6, day))
        for day, name in enumerate(("Long", "Early"), 1)
    )
    routes = route("Long", 1, 2, **first), route("Early", 1, 2, starts=("08:00",), hours=1)
    roster = Roster(tourists=tourists, routes=routes, guides=(Guide(name="Liv"),))
    verdict = tourweave.check(roster, tourweave.plan(roster))
    assert (verdict.placed, verdict.faults) == (2, ())
    assert [f"until {until}" in text for text in verdict.warnings] == [True] * bool(until)
