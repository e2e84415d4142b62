"""The API words each sentence as it is sent, and gives its code beside it."""

import re
import sqlite3

import pytest
from fastapi.testclient import TestClient
from marked import MARKED, unmarked
from projects import Project, client_of

from tourweave.messages.catalogue import speaking
from tourweave.web.api import translations
from tourweave.web.app import create_app

TOURISTS = """name,people,date,choices,language
Ana,2,2027-06-01,Walk;Boat,English
Ben,2,2027-06-01,Walk;Boat,English
Cy,3,2027-06-01,Boat,French
Di,9,2027-06-01,Boat,French
Ed,1,2027-06-02,Walk,English
"""
ROUTES = "route,max_size,max_groups,hours,starts\nWalk,4,1,1,09:00\nBoat,5,1,1,10:00\n"
GUIDES = "guide,languages\nGil,English;French\nHal,English;French\n"
DATA = {"Ana", "Ben", "Cy", "Di", "Ed", "Flo", "Gil", "Hal", "Walk", "Boat", "English", "French"}
DATA |= {"Tue", "Wed", "Jun"}  # These and the languages come from Babel's data.
WORDED = {
    "about", "answer", "change", "dates", "dates_named", "fault", "figures", "headline", "joins",
    "message", "note", "problems", "proof", "reason", "redoable", "remarks", "summary", "text",
    "title", "undoable", "verdict", "warning", "warnings", "where",
}  # fmt: skip


def marked_client(folder):
    app = create_app(folder)

    async def in_marked(scope, receive, send):
        with speaking(MARKED):
            await app(scope, receive, send)

    return TestClient(in_marked, base_url="http://127.0.0.1")


def day(client):
    project = Project(client, tourists=TOURISTS, routes=ROUTES, guides=GUIDES)
    project.solve()
    return project


def id_of(project, name):
    return project.get("search", text=name)["first"][0]["tourist"]


def sentences(value, is_worded=False):
    if isinstance(value, dict):
        for key in value.keys() - {"codes"}:
            yield from sentences(value[key], key in WORDED)
    elif isinstance(value, list):
        for each in value:
            yield from sentences(each, is_worded)
    elif is_worded and isinstance(value, str):
        yield value


def test_nothing_but_the_users_data_bypasses_the_catalogue(tmp_path):
    project = day(marked_client(tmp_path))
    ana, ben, cy = (id_of(project, name) for name in ("Ana", "Ben", "Cy"))
    group = project.get("party", tourist=cy)["group"]
    guide = project.get("board")["routes"][1]["groups"][0]["guide"]
    change = {"tourist": ana, "booking": {"pin": "Boat", "party": "Flo"}}
    answers = [
        project.get("group", group=group),
        project.get("swaps", tourist=ana, group=group),
        project.edit("booking-preview", json=change).json(),
        project.edit("moves", json={"tourist": ana, "group": "G99"}).json(),
        project.edit("bookings", json={"adults": 0, "start": "07:00"}).json(),
        project.do("moves", tourist=ben),
        project.do("bookings", name="Flo", date="2027-06-01"),
        project.do("bookings", "PATCH", tourist=cy, booking={"adults": 8, "languages": ["en"]}),
        project.do("absences", guide=guide),
        project.solve("replan", propose=True),
        project.get("proposal"),
        project.do("proposal"),
        project.get("party", tourist=ana),
        project.get("search", choice="waiting"),
        *map(project.get, ("board", "overview", "timeline")),
        project.upload(TOURISTS.replace("Cy,3", "Cy,4"))["conflicts"],
        project.do("undo"),
    ]
    texts = list(sentences(answers))
    assert len(texts) > 100
    assert {word for text in texts for word in re.findall("[A-Za-z]+", unmarked(text))} <= DATA


def test_a_refusal_has_its_code_and_arguments(client):
    answer = day(client).edit("moves", json={"tourist": "Zed"}).json()
    assert answer == {
        "problems": ['There is no tourist "Zed" on this date.'],
        "codes": {"problems": [{"code": "day.no-tourist", "arguments": {"id": "Zed"}}]},
    }


def test_a_step_is_stored_in_english_and_worded_again(tmp_path):
    project = day(marked_client(tmp_path))
    project.do("locks", id=id_of(project, "Ana"))
    project.client = marked_client(tmp_path)
    assert project.get()["undoable"] == "⟦lock Ana⟧"
    project.client = client_of(tmp_path)
    undone = project.do("undo")
    assert (undone["redoable"], undone["codes"]["redoable"]["code"]) == ("lock Ana", "step.lock")


def test_a_deleted_steps_name_is_not_kept(client, tmp_path):
    project = day(client)
    project.do("locks", id=id_of(project, "Ana"))
    project.do("undo")
    project.do("told")
    (file,) = tmp_path.glob("*.tourweave")
    assert b"lock Ana" not in file.read_bytes()


@pytest.mark.parametrize("has_codes", [True, False], ids=["stored now", "by an earlier release"])
def test_a_stored_remedy_names_a_limit_by_its_title(client, tmp_path, has_codes):
    project = day(client)
    (file,) = tmp_path.glob("*.tourweave")
    if not has_codes:
        database = sqlite3.connect(file, isolation_level=None)
        database.execute("""UPDATE step SET work = replace(work, '"codes"', '"unknown"')""")
        database.close()
    project.client = client_of(tmp_path)
    assert "from 1 to 2 and Most people" in project.get("board")["waiting"][0]["reason"]


def test_the_page_gets_its_own_translations(tmp_path, monkeypatch):
    catalogue = tmp_path / "test.pot"
    catalogue.write_text(
        '#: web/static/a.js\nmsgid "Undo"\nmsgstr ""\n\n'
        '#: web/static/a.js\nmsgid "{n} row"\nmsgid_plural "{n} rows"\nmsgstr[0] ""\n\n'
        '#: cli/app.py\nmsgid "Done"\nmsgstr ""\n'
    )
    monkeypatch.setattr(translations, "TEMPLATE_FILE", catalogue)
    assert client_of(tmp_path).get("/api/messages").json() == {"locale": "en", "messages": {}}
    messages = marked_client(tmp_path).get("/api/messages").json()["messages"]
    assert messages == {"Undo": "⟦Undo⟧", "{n} row": ["⟦{n} row⟧", "⟦{n} rows⟧"]}
    assert client_of(tmp_path, token="x" * 16).get("/api/messages").status_code == 401


def test_every_route_has_a_summary(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert all(route["summary"].endswith(".") for path in paths.values() for route in path.values())
