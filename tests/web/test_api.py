"""The board's JSON API: its guard, its limits and its store."""

import json
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

import pytest
from projects import Project, client_of
from respelling import as_xlsx
from rosters import synthetic, write_rows

from tourweave.web import guard
from tourweave.web.server import Server

TOKEN = "a-token-of-sixteen"


def small(client):
    return Project(
        client,
        tourists="id,choices\nA,Walk\nB,Boat\n",
        routes="route,max_groups,max_size\nWalk,1,2\nBoat,1,1\n",
    )


def test_a_booking_system_gets_a_plan_in_one_described_call(client):
    rows = {
        "tourists": [{"id": 1, "Pax": 2}],
        "routes": [{"route": "Walk", "max_groups": 1, "max_size": 4}],
    }
    assert client.post("/api/plans", json=rows).json()["score"] == 200
    refused = client.post("/api/plans", json=rows | {"tourists": [{"age": "old"}]})
    assert (refused.status_code, '"old"' in refused.json()["problems"][0]) == (422, True)
    assert client.post("/api/plans", json=rows | {"guide": []}).status_code == 422
    torn = json.dumps(rows | {"tourists": [{"id": "\ud83d"}]})
    assert (
        client.post(
            "/api/plans", content=torn, headers={"Content-Type": "application/json"}
        ).status_code
        == 422
    )
    assert "post" in client.get("/openapi.json").json()["paths"]["/api/plans"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_refused(client, headers):
    assert client.post("/api/projects", json={}, headers=headers).status_code == 403
    assert client.get("/api/projects").json()["projects"] == []


def test_a_token_is_needed_for_everything_once_there_is_one(tmp_path):
    client = client_of(tmp_path, token=TOKEN)
    assert {
        client.get(path).status_code
        for path in ("/", "/?token=x", "/api/projects", "/openapi.json")
    } == {401}
    assert (
        client.get("/api/projects", headers={"Authorization": f"Bearer {TOKEN}"}).status_code == 200
    )
    client.get(f"/?token={TOKEN}")
    assert client.get("/api/projects").status_code == 200


@pytest.mark.parametrize(("host", "has_token"), [("127.0.0.1", False), ("0.0.0.0", True)])
def test_any_address_but_loopback_gets_a_token(tmp_path, monkeypatch, host, has_token):
    import socket

    listen = socket.create_server
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: listen(("127.0.0.1", 0)))
    assert ("?token=" in Server(host, 0, tmp_path, None, ()).url) == has_token


def test_an_upload_past_the_limit_is_refused_and_changes_nothing(client, monkeypatch):
    project = small(client)
    before = project.get()
    monkeypatch.setattr(guard, "MOST_UPLOAD_BYTES", 1000)
    assert project.edit("files", files={"files": ("t.csv", "id\n" + "x" * 2000)}).status_code == 413
    assert project.get() == before


def test_a_third_solve_is_refused_and_a_stop_keeps_the_plan(client, tmp_path):
    tourists, routes = (
        write_rows(tmp_path / "rows", rows).read_text() for rows in synthetic(600, 8, 1)
    )
    projects = [Project(client, tourists=tourists, routes=routes) for _ in range(3)]
    assert [p.edit("job", json={"time_limit": 600}).status_code for p in projects] == [
        202,
        202,
        429,
    ]
    assert projects[0].edit("undo").status_code == 409
    client.delete(projects[1].path)
    client.post(f"{projects[0].path}/job/stop")
    while projects[0].get("job")["running"]:
        time.sleep(0.01)
    assert projects[0].get()["has_plan"]


def test_a_move_by_hand_is_no_longer_called_optimal(client):
    project = small(client)
    assert "optimal" in project.solve()["figures"]
    moved = project.edit("moves", json={"tourist": "B", "group": "G1"}).json()
    assert (moved["score"], "optimal" in moved["figures"]) == (175, False)
    assert project.get("downloads/plan.json")["bound"] == 200


def test_every_offered_move_gains_what_it_said_or_is_refused_for_its_rule(client):
    project = small(client)
    project.path = (
        f"/api/projects/{client.post('/api/projects', json={'example': True}).json()['id']}"
    )
    score = project.solve()["score"]
    for tourist in ("T01", "T15", "T40"):
        for option in project.get("party", tourist=tourist)["options"]:
            answer = project.edit(
                "moves",
                json={
                    "tourist": tourist,
                    "group": option["group"],
                    "route": option["route"],
                    "start": option["start"],
                },
            ).json()
            if option["fault"]:
                assert answer["problems"] == [option["fault"]]
            else:
                assert answer["score"] == pytest.approx(score + option["gain"])
                project.edit("undo")


def test_a_workbooks_other_tables_stay_when_one_is_replaced(client):
    routes = [["route", "max_groups", "max_size"], ["Walk", 2, 1]]
    sheets = {"Tourists": [["id"], ["A"]], "Routes": routes, "Guides": [["guide"], ["Gil"]]}
    project = Project(client, all=as_xlsx(sheets))
    project.edit("files", files={"files": ("newer.csv", "id\nA\nB\n")})
    assert len(project.solve()["waiting"]) == 1
    grid = {"headers": routes[0], "rows": [["Boat", "2", "1"]]}
    client.put(f"{project.path}/tables/routes?revision={project.get()['revision']}", json=grid)
    assert [group["guide"] for group in project.solve()["routes"][0]["groups"]] == ["Gil"]


def test_reasons_follow_moves_and_locks(client):
    project = small(client)
    project.solve()
    (waiting,) = project.edit("moves", json={"tourist": "A"}).json()["waiting"]
    assert waiting["reason"] == "There is room on Walk. Planning again may seat them."
    assert "Locked" in project.edit("locks", json={"id": "A"}).json()["waiting"][0]["reason"]
    assert project.edit("locks", json={"id": "A", "locked": False}).json()["waiting"] == [waiting]


def test_a_kill_in_mid_write_loses_no_confirmed_edit(client, tmp_path):
    project = small(client)
    board, (file,) = project.solve(), tmp_path.glob("*.tourweave")
    half_written = (
        "import os, sqlite3, sys; db = sqlite3.connect(sys.argv[1]); db.execute('PRAGMA "
        "cache_size = 1');"
        "db.execute('UPDATE step SET work = zeroblob(1e6)'); os._exit(1)"
    )
    subprocess.run([sys.executable, "-c", half_written, file], check=False)
    assert file.with_name(f"{file.name}-journal").exists()
    assert project.get("board") == board


def test_a_newer_or_damaged_project_is_listed_with_its_problem(client, tmp_path):
    small(client)
    (file,) = tmp_path.glob("*.tourweave")
    sqlite3.connect(file).execute("PRAGMA user_version = 99").connection.close()
    (tmp_path / "torn.tourweave").write_text("not a database")
    problems = " ".join(each["problem"] for each in client.get("/api/projects").json()["projects"])
    assert "needs a newer Tourweave" in problems
    assert "torn.tourweave could not be read" in problems


@pytest.mark.parametrize("name", ["day (Ana's conflicted copy, 2027.06.01)", "星期一 #2 100%"])
def test_a_synced_copy_opens_under_any_name(client, tmp_path, name):
    id = Project(client, tourists="name\nAna\n", routes="route,max_size\nWalk,4\n").get()["id"]
    (tmp_path / f"{id}.tourweave").rename(tmp_path / f"{name}.tourweave")
    (listed,) = client.get("/api/projects").json()["projects"]
    copy = Project.existing(client, listed["id"])
    assert copy.solve()["people_waiting"] == 0
    assert client.delete(copy.path).status_code == 204


def test_a_project_that_the_system_will_not_delete_is_kept_and_explained(client, monkeypatch):
    def refuse(path, **_):
        raise PermissionError(13, "The file is being used by another process")

    project = Project(client, tourists="name\nAna\n")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse)
        answer = client.delete(project.path)
    assert (answer.status_code, "close that" in answer.json()["problems"][0]) == (409, True)
    assert project.get()["tables"]["tourists"]["rows"] == 1
