"""What users have stored keeps opening. The files in `stored` are never rewritten."""

import contextlib
import json
import shutil
import sqlite3
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from projects import Project, client_of, people
from running import run

import tourweave
from tourweave.web.app import create_app

STORED = Path(__file__).with_name("stored")


def without_empty_codes(fields):
    """Messages had no codes when the plan was stored."""
    return {name: value for name, value in fields.items() if (name, value) != ("codes", {})}


def test_a_plan_of_format_1_opens_whole():
    text = (STORED / "plan-1.json").read_text(encoding="utf-8")
    plan = tourweave.read_plan(STORED / "plan-1.json")
    dumped = json.loads(plan.model_dump_json(exclude_unset=True), object_hook=without_empty_codes)
    assert dumped == json.loads(text)


def test_settings_open_whole():
    settings = tourweave.read_settings(STORED / "settings.toml")
    assert (settings.weights.choice, settings.fair, settings.columns) == (
        2,
        True,
        {"budget": "Can spend"},
    )


def test_a_project_of_format_1_opens_with_its_plan_locks_and_steps(tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "old.tourweave")) as database:
        database.executescript((STORED / "project-1.sql").read_text(encoding="utf-8"))
    client = TestClient(create_app(tmp_path), base_url="http://127.0.0.1")
    board = client.get("/api/projects/old/board").json()
    (group,) = board["routes"][0]["groups"]
    assert (board["score"], group["locked"], len(board["waiting"])) == (200, True, 1)
    assert "next group would do most on Walk" in board["advice_html"]
    undone = client.post("/api/projects/old/undo", params={"revision": board["revision"]}).json()
    assert undone["undoable"] == "get advice"
    client.post("/api/projects/old/redo", params={"revision": undone["revision"]})
    again = client.get("/api/projects/old/board").json()
    assert again == board | {"revision": board["revision"] + 2}


def of_format_2(folder, name):
    with contextlib.closing(sqlite3.connect(folder / "old.tourweave")) as database:
        database.executescript((STORED / "project-2" / name).read_text(encoding="utf-8"))
    return Project.existing(client_of(folder), "old")


@pytest.fixture
def format_2(tmp_path):
    """Two dates, with edits of every kind, a late file, locks, and a step to redo."""
    return of_format_2(tmp_path, "project.sql")


def seating(project, date):
    def card(party):
        return f"{' & '.join(party['names'])}, {party['people']}" + ", locked" * party["locked"]

    board, groups = project.get("board", date=date), {}
    for lane in board["routes"]:
        for group in lane["groups"]:
            title = f"{group['name']}, {lane['route']}, {group['guide']}"
            groups[title + ", locked" * group["locked"]] = list(map(card, group["parties"]))
    return groups | {"waiting": list(map(card, board["waiting"]))}


def test_every_step_of_a_project_of_format_2_has_the_seating_that_its_release_showed(format_2):
    for step in json.loads((STORED / "project-2" / "seating.json").read_text(encoding="utf-8")):
        state = format_2.get()
        assert (state["undoable"], state["is_stale"]) == (step["step"], step["is_stale"])
        assert {date: seating(format_2, date) for date in step["seating"]} == step["seating"]
        format_2.do("undo")


def test_a_project_of_format_2_keeps_its_edits_when_it_is_worked_on(format_2):
    before = seating(format_2, "2027-06-02")
    assert [each["name"] for each in format_2.get("board")["pending"]] == ["Zed Moor"]
    (eve,) = format_2.get("search", text="Eve Long")["first"]
    change = {"details": {"Phone": "+44 7700 900555"}}
    format_2.do("bookings", "PATCH", tourist=eve["tourist"], date=eve["date"], booking=change)
    assert people(format_2.solve("replan")).keys() == {"Anna Berg", "John Smith", "Ken Sato"}
    assert seating(format_2, "2027-06-02") == before
    assert format_2.get("search", text="900555")["total"] == 1
    assert format_2.get("search", text="John Smith")["total"] == 2


def test_a_guest_whom_format_2_lost_is_on_the_waiting_list(tmp_path):
    """Ana was moved to a date on which Abe had her id."""
    project = of_format_2(tmp_path, "lost-guest.sql")
    assert seating(project, "2027-06-02")["waiting"] == ["Ana, 2"]
    project.solve("replan")
    board = project.get("board", date="2027-06-02")
    assert (people(board), board["waiting"]) == ({"Abe": 4, "Ana": 2}, [])


MISREAD = STORED / "misread-1"
MISREAD_FILES = MISREAD / "tourists.csv", MISREAD / "routes.csv"


@pytest.mark.parametrize("name", ["plan.json", "plan.xlsx"])
def test_a_plan_keeps_its_score_though_its_files_are_now_read_otherwise(name):
    """The first release missed the choices, the tours bought and the companions."""
    roster = tourweave.read_roster(*MISREAD_FILES)
    verdict = tourweave.check(roster, tourweave.read_plan(MISREAD / name))
    assert (verdict.faults, verdict.placed, verdict.score) == ((), 3, 300)
    assert tourweave.plan(roster).placed == 5
    result = run("check", *MISREAD_FILES, MISREAD / name)
    assert (result.exit_code, "Plan again" in result.output) == (0, True)


@pytest.mark.parametrize("name", ["plan.json", "plan.xlsx", "plan.csv"])
def test_a_new_plan_cannot_escape_a_rule_by_the_first_reading(name, here):
    roster = tourweave.read_roster(*MISREAD_FILES)
    tourweave.write_plan(name, roster, tourweave.plan(roster))
    plan = tourweave.read_plan(name)
    moved = [group.model_copy(update={"route": "Walk"}) for group in plan.groups]
    faults = tourweave.check(roster, plan.model_copy(update={"groups": tuple(moved)})).faults
    assert any("pinned" in fault for fault in faults)


def test_a_project_keeps_its_seating_though_its_files_are_now_read_otherwise(tmp_path):
    with contextlib.closing(sqlite3.connect(tmp_path / "old.tourweave")) as database:
        database.executescript((MISREAD / "project.sql").read_text(encoding="utf-8"))
    client = TestClient(create_app(tmp_path), base_url="http://127.0.0.1")
    board = client.get("/api/projects/old/board").json()
    assert (board["score"], board["waiting"]) == (300, [])
    assert client.get("/api/projects/old").json()["is_stale"]
    move = {"tourist": "A", "route": None}
    moved = client.post(
        "/api/projects/old/moves", params={"revision": board["revision"]}, json=move
    )
    assert moved.json()["score"] == client.get("/api/projects/old/board").json()["score"] == 200


@pytest.mark.parametrize("path", sorted((STORED / "misread-2").iterdir()), ids=lambda p: p.name)
def test_a_plan_keeps_its_score_though_the_guess_behind_it_is_gone(path):
    """Each is named after its case, in which the second reader lost people or added seats."""
    folder = STORED.with_name("cases") / path.stem
    roster = tourweave.read_roster(folder / "tourists.csv", folder / "routes.csv")
    stated = json.loads(path.with_suffix(".json").read_text(encoding="utf-8"))
    verdict = tourweave.check(roster, tourweave.read_plan(path))
    assert (verdict.faults, verdict.placed) == ((), stated["placed"])
    assert verdict.score == pytest.approx(stated["score"])


def test_nothing_after_the_reader_opens_the_files(tmp_path):
    tourists, routes = tmp_path / "tourists.csv", tmp_path / "routes.csv"
    tourists.write_text("id,booked\nlate,2027-05-02\nearly,2027-05-01\n", encoding="utf-8")
    routes.write_text("route,max_size,max_groups\nWalk,1,1\n", encoding="utf-8")
    roster = tourweave.read_roster(tourists, routes)
    tourists.write_text("id,booked\nlate,2027-04-01\nearly,2027-05-01\n", encoding="utf-8")
    routes.unlink()

    plan = tourweave.plan(roster, tourweave.Settings(latest_wait_first=True))
    assert [each.tourist for each in plan.unplaced] == ["late"]
    tourists.unlink()
    assert tourweave.check(roster, plan).faults == ()
    assert tourweave.advise(roster, plan)
    for name in ("plan.json", "plan.csv", "plan.xlsx", "plan.html"):
        tourweave.write_plan(tmp_path / name, roster, plan)
    assert tourweave.check(roster, tourweave.read_plan(tmp_path / "plan.xlsx")).placed == 1


@pytest.mark.parametrize("name", ["plan.json", "plan.xlsx"])
def test_a_plan_of_the_first_release_keeps_its_score_once_its_files_are_gone(tmp_path, name):
    folder = shutil.copytree(MISREAD, tmp_path / "copy")
    roster = tourweave.read_roster(folder / "tourists.csv", folder / "routes.csv")
    shutil.rmtree(folder)
    verdict = tourweave.check(roster, tourweave.read_plan(MISREAD / name))
    assert (verdict.faults, verdict.score) == ((), 300)


def test_a_verdict_does_not_change_with_the_files(tmp_path):
    folder = shutil.copytree(STORED.with_name("cases") / "survey-columns", tmp_path / "copy")
    roster = tourweave.read_roster(folder / "tourists.csv", folder / "routes.csv")
    (folder / "tourists.csv").write_text("name\nSomeone else\n", encoding="utf-8")
    plan = tourweave.read_plan(STORED / "misread-2" / "survey-columns.json")
    verdict = tourweave.check(roster, plan)
    assert (verdict.faults, verdict.score) == ((), 200)
