"""What goes wrong on users' own computers. Windows is simulated."""

import mimetypes
import ntpath
import os
import sqlite3
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
from fastapi.testclient import TestClient
from running import json_in, run, write

import tourweave
from tourweave import InputError, cli
from tourweave.project.store import sqlite_address
from tourweave.reports import sheets
from tourweave.runtime import jit
from tourweave.web.app import create_app

pytestmark = pytest.mark.usefixtures("day")


@pytest.fixture
def day(here, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: here / "home")
    write("t.csv", "id,age\nA,30\nB,40\n")
    write("r.csv", "route,max_groups,max_size\nWalk,1,3\n")


def refuse_replacing(monkeypatch, is_refused):
    replace = Path.replace

    def as_on_windows(draft, target):
        if is_refused(target):
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)


def test_a_plan_that_is_open_in_excel_is_saved_under_a_free_name(monkeypatch):
    write("p.xlsx", "open"), write("p-2.xlsx", "another")
    refuse_replacing(monkeypatch, lambda target: target.name == "p.xlsx")
    result = run("plan", "t.csv", "r.csv", "--out", "p.xlsx")
    assert (result.exit_code, "saved as p-3.xlsx" in result.output) == (2, True)
    assert [Path(name).read_text() for name in ("p.xlsx", "p-2.xlsx")] == ["open", "another"]
    assert tourweave.read_plan("p-3.xlsx").groups[0].tourists == ("A", "B")


def test_a_folder_that_fails_sends_the_plan_home(here, monkeypatch):
    (here / "home").mkdir()
    refuse_replacing(monkeypatch, lambda target: target.parent.name != "home")
    assert "not lost" in run("plan", "t.csv", "r.csv").output
    assert json_in("home/plan-2.json")["placed"] == 2


def test_too_many_rows_for_a_workbook_are_refused_and_the_plan_is_kept(monkeypatch):
    write("t.csv", "id\n" + "".join(f"T{n}\n" for n in range(40)))
    write("r.csv", "route,max_groups,max_size\nWalk,1,40\n")
    monkeypatch.setattr(sheets, "MOST_SHEET_ROWS", 40)
    output = run("plan", "t.csv", "r.csv", "--out", "p.xlsx").output
    assert '"Tourists" needs more than the 40 rows' in output
    assert (Path("p.xlsx").exists(), json_in("p-2.json")["placed"]) == (False, 40)


@pytest.mark.parametrize("letter", ["x", "😀"])
def test_a_long_note_is_read_whole_and_a_workbook_says_where_it_is_cut(letter):
    write("t.csv", f'id,Notes\nA,"{letter * 140_000}"\nB,short\n')
    assert run("plan", "t.csv", "r.csv", "--out", "p.xlsx", "--out", "p.csv").exit_code == 0
    assert letter * 140_000 in Path("p.csv").read_text(encoding="utf-8")
    cells = [c.value for c in openpyxl.load_workbook("p.xlsx")["Tourists"][2]]
    note = max(map(str, cells), key=len)
    assert note.endswith("has all of it.]")
    assert 32_700 < len(note.encode("utf-16-le")) / 2 <= 32_767


def test_an_unexpected_error_gives_one_line_a_log_and_keeps_the_plan(here, monkeypatch, capsys):
    def broken(_):
        raise EOFError("deep down")

    monkeypatch.setattr("tourweave.reports.workbook.as_workbook", broken)
    monkeypatch.setattr("platformdirs.user_log_path", lambda *_, **__: here / "logs")
    monkeypatch.setattr("gc.set_threshold", lambda _: None)
    monkeypatch.setattr(sys, "argv", ["tourweave", "plan", "t.csv", "r.csv", "--out", "p.xlsx"])
    with pytest.raises(SystemExit, match="70"):
        cli.main()
    (log,), error = (here / "logs").iterdir(), capsys.readouterr().err
    assert (str(log) in error.splitlines()[-1], "Traceback" in error) == (True, False)
    assert "deep down" in log.read_text()
    assert json_in("p-2.json")["placed"] == 2


def test_windows_leaves_arguments_as_they_were_typed(here, monkeypatch):
    """As a pattern, the first name would match t1.csv. As a variable, "$$" would be "$"."""
    Path("t.csv").rename("t[1].csv")
    write("t1.csv", "id\nSomeone else\n")
    monkeypatch.setattr("typer.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr("os.path.expandvars", ntpath.expandvars)
    monkeypatch.setattr("gc.set_threshold", lambda _: None)
    for home in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(home, str(here))
    monkeypatch.setattr(
        sys, "argv", ["tourweave", "plan", "t[1].csv", "r.csv", "--out", "~/$$.json"]
    )
    with pytest.raises(SystemExit, match="0"):
        cli.main()
    assert json_in("$$.json")["placed"] == 2


def test_only_kernels_that_are_long_unused_are_cleared(here, monkeypatch):
    monkeypatch.setattr(jit, "_cache_bases", lambda: [here / "cache"])
    days_unused = {"solver-" + "a" * 12: 40, "solver-" + "b" * 12: 20, "solver-notes": 400}
    for name, days in days_unused.items():
        (here / "cache" / name).mkdir(parents=True)
        os.utime(here / "cache" / name, (0, time.time() - days * 86_400))
    ours = jit.cache_folder.__wrapped__(Path(tourweave.__file__).with_name("solver"))
    assert {each.name for each in ours.parent.iterdir()} == {ours.name, *list(days_unused)[1:]}


@pytest.mark.skipif(sys.platform == "win32", reason="takes the first folder for a share's host")
def test_sqlite_opens_a_project_on_a_share(here):
    sqlite3.connect("a #1.tourweave").close()
    on_share = (here / "a #1.tourweave").as_uri().replace("file:///", "file://")
    with pytest.raises(sqlite3.OperationalError, match="authority"):
        sqlite3.connect(on_share, uri=True)
    assert sqlite3.connect(sqlite_address(on_share), uri=True).execute("SELECT 1").fetchone()


def test_the_board_is_styled_whatever_the_registry_says(here):
    mimetypes.add_type("text/plain", ".css")
    client = TestClient(create_app(here), base_url="http://127.0.0.1")
    assert client.get("/app.css").headers["content-type"].startswith("text/css")


@pytest.mark.parametrize(
    ("host", "origin", "status"),
    [
        ("127.0.0.1:8765", "https://tours.example", 200),
        ("tours.example", "https://tours.example", 200),
        ("127.0.0.1:8765", "https://other.example", 403),
        ("127.0.0.1:8765", "null", 403),
        ("tours.example:8765", "http://tours.example:9000", 403),
    ],
)
def test_an_allowed_name_works_behind_a_proxy_that_rewrites_the_host(here, host, origin, status):
    client = TestClient(create_app(here, names=["tours.example"]), base_url=f"http://{host}")
    assert client.get("/api/projects", headers={"Origin": origin}).status_code == status


def test_adults_go_up_to_the_stated_limit():
    write("t.csv", "id,adults,children\nA,1000000,0\n")
    assert tourweave.read_roster("t.csv", "r.csv").tourists[0].count == 1_000_000
    with pytest.raises(InputError, match=r"row 2.*limit of 1,000,000"):
        tourweave.read_roster(write("t.csv", "id,adults,children\nA,1000000,1\n"), "r.csv")


def test_a_nul_and_a_comment_are_called_what_they_are():
    with pytest.raises(InputError, match=r"line 2: .* NUL"):
        tourweave.read_roster(write("t.csv", "id,age\nA\0,30\n"), "r.csv")
    for text in ('// mine\n{"groups": []}', '/* a\nb */ {"groups": []}', '{"groups": [] # x\n}'):
        with pytest.raises(InputError, match="no comments"):
            tourweave.read_plan(write("p.json", text))


def test_a_missing_file_is_a_usage_error():
    result = run("plan")
    assert (result.exit_code, "Missing argument" in result.output) == (2, True)


def test_groups_of_a_million_are_planned():
    rows = [{"id": "all", "count": 10**6}, *({"id": n, "age": 20 + n} for n in range(30))]
    routes = [{"route": name, "max_groups": 10**6, "max_size": 10**6} for name in "rs"]
    assert tourweave.plan(tourweave.read_roster(rows, routes)).placed == 10**6 + 30
