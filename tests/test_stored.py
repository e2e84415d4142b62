"""What users have stored keeps opening. The files in `stored` are never rewritten."""

import contextlib
import json
import sqlite3
from pathlib import Path

from fastapi.testclient import TestClient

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
    assert "next guide" in board["advice_html"]
    undone = client.post("/api/projects/old/undo", params={"revision": board["revision"]}).json()
    assert undone["undoable"] == "get advice"
