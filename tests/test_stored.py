"""What users have stored keeps opening. The files in `stored` are never rewritten."""

import contextlib
import json
import shutil
import sqlite3
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from running import run

import tourweave
from tourweave.web.app import create_app

STORED = Path(__file__).with_name("stored")


def test_a_plan_of_format_1_opens_whole():
    text = (STORED / "plan-1.json").read_text(encoding="utf-8")
    plan = tourweave.read_plan(STORED / "plan-1.json")
    assert plan.model_dump(mode="json", exclude_unset=True) == json.loads(text)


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


def test_a_verdict_does_not_change_with_the_files(tmp_path):
    folder = shutil.copytree(STORED.with_name("cases") / "survey-columns", tmp_path / "copy")
    roster = tourweave.read_roster(folder / "tourists.csv", folder / "routes.csv")
    (folder / "tourists.csv").write_text("name\nSomeone else\n", encoding="utf-8")
    plan = tourweave.read_plan(STORED / "misread-2" / "survey-columns.json")
    verdict = tourweave.check(roster, plan)
    assert (verdict.faults, verdict.score) == ((), 200)
