"""What is handed out, and taken back after editing."""

import csv
import os
import re
from pathlib import Path

import openpyxl
import pytest
from rosters import read_rows, write_rows
from running import json_in, run, write

import tourweave
from tourweave import InputError

pytestmark = pytest.mark.usefixtures("here")
AWKWARD = [
    "=1+1",
    "{=1+1}",
    "<b>x</b>",
    "[red]x[/]",
    "\x1b[31mx",
    "@SUM(A1)",
    "a_x0041_&b",
    "<r>x</r>",
    "+44 20",
    "王 Zoë",
    "http://a.example",
]


@pytest.fixture
def awkward(here):
    """Every awkward text as a name, an id, a note, a route and a guide; and one who waits."""
    rows = [{"id": t, "name": t, "pin": t, "=2+2": t, "count": 1} for t in AWKWARD]
    write_rows("t.csv", [*rows, rows[0] | {"id": "<b>late", "count": 3}])
    write_rows("r.csv", [{"route": t, "max_groups": 1, "max_size": 2} for t in AWKWARD])
    write_rows("g.csv", [{"guide": t} for t in AWKWARD])
    outputs = [f"--out=p.{ending}" for ending in ("xlsx", "html", "csv", "json")]
    return run("plan", "t.csv", "r.csv", "--guides=g.csv", *outputs)


def test_text_stays_text_in_every_output(awkward):
    assert "\x1b" not in awkward.output
    assert "[red]x[/]" in awkward.output
    cells = [c for sheet in openpyxl.load_workbook("p.xlsx") for row in sheet.rows for c in row]
    assert {"=1+1", "{=1+1}", "+44 20"} <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    page = Path("p.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;x&lt;/b&gt;" in page
    assert not re.search("<b>(x|late)", page)
    text = Path("p.csv").read_bytes().decode()
    assert text.startswith("\ufeff")
    assert "王 Zoë" in text
    assert not [
        c
        for row in csv.reader(text.splitlines())
        for c in row
        if c.startswith(("=", "+", "@", "{="))
    ]


@pytest.mark.parametrize("ending", ["xlsx", "csv", "json"])
def test_awkward_text_is_read_back_unchanged(awkward, ending):
    checked = run("check", "t.csv", "r.csv", f"p.{ending}", "--guides=g.csv")
    assert (checked.exit_code, "Score 1,100.0, with 11 of 14" in checked.output) == (0, True)


@pytest.fixture
def day():
    roster = tourweave.demo_roster()
    return roster, tourweave.plan(roster, time_limit=0)


def test_the_report_needs_nothing_from_outside_and_lists_everyone(day):
    tourweave.write_plan("p.html", *day)
    page = Path("p.html").read_text(encoding="utf-8")
    assert not re.search(r'<script|<link|(?:src|href)="(?!#)|url\(', page)
    assert all(tourist.name in page for tourist in day[0].tourists if "'" not in tourist.name)


def test_manifests_print_one_group_to_a_page(day):
    tourweave.write_plan("p.xlsx", *day)
    book = openpyxl.load_workbook("p.xlsx")
    assert book.sheetnames[:5] == ["Summary", "Tourists", "Manifests", "Route load", "Waiting list"]
    sheet = book["Manifests"]
    titles = [sheet.cell(row + 1, 1).value for row in (0, *(b.id for b in sheet.row_breaks.brk))]
    in_order = sorted(day[1].groups, key=lambda group: group.start)
    assert [(title[:5], title[12:]) for title in titles] == [(g.start, g.route) for g in in_order]
    assert not sheet.sheet_properties.pageSetUpPr.fitToPage  # which drops the breaks in Excel


def test_a_plan_that_breaks_a_rule_is_not_written(day):
    roster, plan = day
    with pytest.raises(InputError, match="in no group"):
        tourweave.write_plan("p.html", roster, plan.model_copy(update={"groups": plan.groups[1:]}))
    assert not Path("p.html").exists()


def test_a_failed_write_leaves_the_earlier_file(day, monkeypatch, here):
    def full(_):
        raise OSError(28, "No space left on device")

    write("p.json", "earlier")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        tourweave.write_plan("p.json", *day)
    assert [(file.name, file.read_text()) for file in here.iterdir()] == [("p.json", "earlier")]


def move_in_workbook(name, moves):
    book = openpyxl.load_workbook(name)
    for id, group, *_ in book["Tourists"].iter_rows(min_row=2):
        group.value = moves.get(id.value, group.value)
    book.save(name)


def move_in_csv(name, moves):
    rows = read_rows(name)
    write_rows(
        name, [r | {"planned_group": moves.get(r["tourist_id"], r["planned_group"])} for r in rows]
    )


@pytest.mark.parametrize(("name", "move"), [("p.xlsx", move_in_workbook), ("p.csv", move_in_csv)])
def test_people_moved_by_hand_are_checked_and_scored(name, move):
    write("t.csv", "id,choices,party\nA,Walk,\nB,Walk,\nC,Boat,x\nD,Boat,x\n")
    write("r.csv", "route,max_groups,max_size\nWalk,1,3\nBoat,1,3\n")
    run("plan", "t.csv", "r.csv", "--out", name)
    move(name, {"A": "g2"})
    valid = run("check", "t.csv", "r.csv", name)
    assert (valid.exit_code, "Score 375.0" in valid.output) == (0, True)
    move(name, {"B": "G2", "C": "waiting", "D": "G2"})
    broken = run("check", "t.csv", "r.csv", name)
    assert (broken.exit_code, "Party x is split" in broken.output) == (1, True)


def test_people_see_only_stated_fits_and_how_many_friends_are_together(here):
    write("t.csv", "id,choices,pin,with\nAna,Boat,Walk,Ben\nBen,Boat;Walk,Walk,Cy\nCy,Boat,,\n")
    write("r.csv", "route,max_groups,max_size\nBoat,1,5\nWalk,1,5\n")
    output = run("plan", "t.csv", "r.csv", "--out=p.csv", "--out=p.json", "--out=p.html").output
    points = {row["id"]: float(row["points"]) for row in read_rows("p.csv")}
    assert points == {"Ana": 0, "Ben": 50, "Cy": 100}
    assert json_in("p.json")["score"] == 75 + 87.5 + 100
    assert "friend met: 1 of 2" in output
    assert "1 of 2</b>wishes for a friend" in (here / "p.html").read_text(encoding="utf-8")
