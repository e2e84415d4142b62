"""A day's edits through the API."""

import io
import random

import openpyxl
import pytest
from projects import Project, parties, people
from respelling import as_xlsx

HEADER = "Booking Ref,Lead Guest,Adults,Children,Tour,Phone,Status\n"
BOOKINGS = f"""{HEADER}B1,Ana Silva,2,1,Walk,111,Confirmed
B2,Ben Ode,1,0,Walk,222,Confirmed
B3,Cy Young,2,0,Boat,333,Confirmed
"""
ROUTES = "route,max_groups,max_size,min_size\nWalk,2,4,1\nBoat,1,4,2\n"


@pytest.fixture
def project(client):
    project = Project(client, tourists=BOOKINGS, routes=ROUTES)
    project.solve()
    return project


def id_of(project, name):
    return parties(project.get("board"))[name][0]["id"]


def edit(project, name, **booking):
    return project.do("bookings", "PATCH", tourist=id_of(project, name), booking=booking)


def booking(project, name):
    return project.get("party", tourist=id_of(project, name))["members"][0]["booking"]


def test_edits_outlive_a_newer_export_which_may_change_the_rest_of_the_row(project):
    edit(project, "Ana Silva", details={"Phone": "999"})
    project.do("cancellations", tourist=id_of(project, "Ben Ode"))
    project.do("bookings", name="Di Rao", pin="Boat")
    state = project.upload(BOOKINGS.replace("Ana Silva,2,1", "Anna Silva,3,1"))
    assert (state["conflicts"], state["is_stale"]) == ([], True)
    assert people(project.solve("replan")) == {"Anna Silva": 4, "Cy Young": 2, "Di Rao": 1}
    assert booking(project, "Anna Silva")["details"] == {"Phone": "999"}


@pytest.mark.parametrize(("keep", "size"), [("edit", 3), ("file", 4)])
def test_where_both_changed_one_thing_the_operator_chooses(project, keep, size):
    edit(project, "Cy Young", adults=3)
    (conflict,) = project.upload(BOOKINGS.replace("Young,2", "Young,4"))["conflicts"]
    assert conflict["text"] == "Adults: you put “3”, and the file has “4”."
    assert people(project.solve("replan"))["Cy Young"] == 3
    state = project.do("conflicts", tourist=conflict["tourist"], keep=keep)
    assert (state["conflicts"], state["is_stale"]) == ([], keep == "file")
    assert people(project.solve("replan"))["Cy Young"] == size


def test_a_booking_taken_by_phone_is_not_counted_again_when_the_export_has_it(project):
    added = project.do("bookings", name="Di Rao", adults=2, pin="Boat")
    project.do("moves", tourist=added["tourist"], group=parties(added)["Cy Young"][2]["id"])
    project.do("told")
    (conflict,) = project.upload(f"{BOOKINGS}B4,Di Rao,2,0,Boat,444,Confirmed\n")["conflicts"]
    assert not project.do("conflicts", tourist=conflict["tourist"], keep="file")["conflicts"]
    board = project.solve("replan")
    assert (sum(people(board).values()), board["to_tell"]["total"]) == (8, 0)


@pytest.mark.parametrize(
    "new", [{"name": "Ben Ode"}, {"name": "Bo Ode", "party": "B2"}, {"party": "B2"}]
)
def test_a_guest_who_shares_a_name_or_a_reference_is_one_more(project, new):
    project.do("bookings", **new)
    assert "All 7 people" in project.solve("replan")["headline"]
    state = project.upload(BOOKINGS.replace("Ben Ode,1", "Ben Ode,2"))
    assert not state["conflicts"]
    assert "All 8 people" in project.solve("replan")["headline"]


def test_a_late_file_adds_changes_and_cancels_and_is_previewed_as_that(project):
    late = f"{HEADER}B9,Flo New,1,0,Boat,9,Confirmed\nB1,Ana Silva,1,1,Walk,111,Confirmed\n"
    late += "B2,Ben Ode,1,0,Walk,222,Cancelled\n"
    before = project.get("board")
    preview = project.edit("file-preview", files={"files": ("late.csv", late)}).json()
    assert project.get("board") == before
    assert [preview["add"][part]["first"] for part in ("added", "changed", "removed")] == [
        [["Flo New", "1 person, Boat"]],
        [["Ana Silva", "Adults: 2 → 1"]],
        [["Ben Ode", "1 person, Walk"]],
    ]
    assert (preview["replace"]["removed"]["rows"], preview["is_foreign"]) == (2, False)
    project.upload(late, "add")
    assert people(project.solve("replan")) == {"Ana Silva": 2, "Cy Young": 2, "Flo New": 1}


@pytest.mark.parametrize(("answer", "total"), [("others", 7), ("same", 4)])
def test_a_late_row_that_shares_only_a_name_is_asked_about(project, answer, total):
    state = project.upload("Customer,Pax,Tour\nAna Silva,1,Walk\n", "add")
    (doubt,) = state["doubts"]
    project.answer(doubt["id"], answer)
    assert f"All {total} people" in project.solve()["headline"]
    assert project.get("search", text="ana b1 111")["total"] == 1


def test_a_tour_and_a_time_that_the_routes_lack_are_offered(client):
    routes = "Tour,Max size,Start times,Hours\nWalk,4,09:00,2\n"
    rows = (
        "Booking Ref,Name,Tour,Start Time\nB1,Ana,Walk,09:00\nB2,Ben,Walk,16:00\nB3,Cy,Sail,19:00\n"
    )
    project = Project(client, tourists=rows, routes=routes)
    offer = project.get()["offered_routes"]
    assert offer["new"] == ["Sail at 19:00", "Walk at 16:00"]
    offer["grid"]["rows"][1][1] = "6"
    assert project.do("tables/routes", "PUT", **offer["grid"])["offered_routes"] is None
    assert "All 3 people" in project.solve()["headline"]


def test_a_route_that_was_struck_out_stays_closed_when_its_table_is_edited(client):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (("route", "max_size"), ("Walk", 4), ("Boat", 4)):
        book.active.append(row)
    for cell in book.active[3]:
        cell.font = openpyxl.styles.Font(strike=True)
    book.save(content)
    project = Project(client, tourists="name,choices\nAna,Boat\n", routes=content.getvalue())
    project.do("tables/routes", "PUT", **project.get()["tables"]["routes"]["grid"])
    assert parties(project.solve())["Ana"][1]["route"] == "Walk"


def test_a_file_of_invoices_is_not_taken_for_the_day(project):
    files = {"files": ("invoices.csv", "Invoice,Customer,Amount\n1,Acme,10\n2,Bolt,20\n")}
    preview = project.edit("file-preview", files=files).json()
    assert (preview["is_foreign"], preview["replace"]["removes_most"]) == (True, True)


def test_a_late_file_that_numbers_its_rows_from_one_replaces_nobody(client):
    project = Project(client, tourists="id,name\n1,Ana Silva\n2,Ben Ode\n", routes=ROUTES)
    (doubt,) = project.upload("id,name,apart\n1,Flo New,Ana Silva\n2,Benn Ode,\n", "add")["doubts"]
    project.answer(doubt["id"], "same")
    seats = parties(project.solve())
    assert seats.keys() == {"Ana Silva", "Benn Ode", "Flo New"}
    assert seats["Flo New"][2]["id"] != seats["Ana Silva"][2]["id"]


def test_a_cancellation_that_leaves_a_group_too_small_is_kept_and_a_repair_proposed(project):
    added = project.do("bookings", name="Di Rao", pin="Boat")
    project.do("moves", tourist=added["tourist"], group=parties(added)["Cy Young"][2]["id"])
    assert project.do("cancellations", tourist=id_of(project, "Cy Young"))["is_stale"]
    assert "OUT OF DATE" in project.client.get(f"{project.path}/downloads/manifests.html").text
    assert "Cy Young" in people(project.solve("replan", propose=True))
    assert "People who lose their place: 1." in project.get("proposal")["summary"]
    assert not project.do("proposal")["is_stale"]
    assert parties(project.get("board"))["Di Rao"][1] is None


@pytest.mark.parametrize(
    ("new", "words"),
    [
        ({"name": "X", "pin": "Wak"}, 'The nearest is "Walk"'),
        ({"name": "X", "adults": 0}, "at least one person"),
        ({"name": "X", "start": "10:00"}, "No route leaves at 10:00"),
        ({"name": "X", "date": "2027-01-01"}, "have no dates"),
        ({"name": "X", "languages": ["Germn"]}, "not a language"),
        ({"name": "Ben Ode", "party": "B2"}, "booked already"),
        ({"name": " "}, "needs a name"),
    ],
)
def test_a_booking_that_cannot_be_is_refused_and_changes_nothing(project, new, words):
    before = project.get("board")
    assert words in project.edit("bookings", json=new).json()["problems"][0]
    assert project.get("board") == before


def test_a_week_keeps_its_other_dates_when_a_guest_or_a_guide_changes_one(client):
    dated = "name,date\nAna,2027-06-01\nBen,2027-06-02\nCy,2027-06-02\n"
    routes, guides = "route,max_size\nWalk,4\n", "guide\nGil\nHal\n"
    project = Project(client, tourists=dated, routes=routes, guides=guides)
    guide = parties(project.solve())["Ana"][2]["guide"]
    second = project.get("board", date="2027-06-02")
    project.do("absences", guide=guide, date="2027-06-01")
    assert parties(project.solve("replan"))["Ana"][2]["guide"] not in (None, guide)
    after = project.get("board", date="2027-06-02")
    assert (after["routes"], after["verdict"]) == (second["routes"], "No better plan exists")
    project.do("told")
    board = edit(project, "Ana", date="2027-06-03")
    assert ([date for date, _ in board["dates"]], board["people_waiting"]) == (
        ["2027-06-02", "2027-06-03"],
        0,
    )
    (call,) = (call for call in board["to_tell"]["calls"] if call["kind"] != "guide")
    assert "on Tue 1 Jun 2027 to Walk" in call["change"]


def test_a_new_day_takes_a_workbooks_routes_and_guides_but_none_of_its_guests(client, tmp_path):
    sheets = {
        "Tourists": [["name"], ["Ana Silva"]],
        "Routes": [["route", "max_size"], ["Walk", 4]],
        "Guides": [["guide", "date"], ["Gil", "2027-06-01"]],
    }
    project = Project(client, all=as_xlsx(sheets))
    new = client.post("/api/projects", json={"like": project.get()["id"]}).json()["id"]
    assert b"PK\x03\x04" not in (tmp_path / f"{new}.tourweave").read_bytes()
    project.path = f"/api/projects/{new}"
    project.upload("name,date\nBen,2027-06-02\n")
    assert parties(project.solve())["Ben"][2]["guide"] == "Gil"


def test_a_merged_group_changes_language_and_two_busy_guides_trade(client):
    project = Project(
        client,
        tourists="name,pin,languages\nAna,Walk,en;de\nBen,Walk,en;de\nCy,Boat,en\n",
        routes="route,max_groups,max_size\nWalk,2,4\nBoat,1,4\n",
        guides="guide,languages\nGil,en\nHal,en\nIda,en;de\n",
    )
    project.solve()
    seats = parties(project.do("moves", tourist=id_of(project, "Ana"), route="Walk"))
    ana, ben, cy = (seats[name][2] for name in ("Ana", "Ben", "Cy"))
    seats = parties(project.do("mergers", group=ana["id"], into=ben["id"]))
    assert seats["Ana"][2]["id"] == ben["id"]
    seats = parties(project.do("group", "PATCH", group=ben["id"], guide=cy["guide"]))
    assert (seats["Ben"][2]["guide"], seats["Cy"][2]["guide"]) == (cy["guide"], ben["guide"])
    calls = {call["name"]: call["kind"] for call in project.get("board")["to_tell"]["calls"]}
    assert calls[cy["guide"]] == calls[ben["guide"]] == "guide"
    if ben["guide"] == "Ida":
        project.do("group", "PATCH", group=ben["id"], guide="Ida")
    seats = parties(project.do("group", "PATCH", group=ben["id"], language="German"))
    assert (seats["Ana"][2]["language"], seats["Ana"][2]["guide"]) == ("German", "Ida")


def standing(board):
    return {
        name: group and (lane["route"], lane["start"], group["guide"], group["language"])
        for name, (_, lane, group) in parties(board).items()
    }


def test_each_offer_does_what_it_said_and_all_who_are_affected_are_listed(client):
    project, rng, made = Project(client, tourists="id\nA\n"), random.Random(1), set()
    example = client.post("/api/projects", json={"example": True}).json()
    project.path = f"/api/projects/{example['id']}"
    first = board = project.solve()
    for _ in range(40):
        party, _, group = rng.choice([each for each in parties(board).values() if each[2]])
        other = rng.choice([g for lane in board["routes"] for g in lane["groups"]])["id"]
        detail, own = project.get("group", group=group["id"]), {"group": group["id"]}
        swaps = project.get("swaps", tourist=party["id"], group=other)
        part, method, body, key, offers = rng.choice(
            [
                ("group", "PATCH", own, "guide", detail["guides"]),
                ("group", "PATCH", own, "language", detail["languages"]),
                ("mergers", "POST", own, "into", detail["mergers"]),
                ("swaps", "POST", {"tourist": party["id"]}, "other", swaps),
            ]
        )
        for offer in rng.sample(offers, len(offers))[:3]:
            answer = project.edit(part, method, json=body | {key: offer["id"]}).json()
            if not offer["fault"]:
                assert answer["score"] == pytest.approx(board["score"] + (offer["gain"] or 0))
                board, made = answer, made | {key}
                break
            assert answer["problems"] == [offer["fault"]]
    assert made >= {"guide", "other"}
    was, now = standing(first), standing(board)
    calls = [call for call in board["to_tell"]["calls"] if call["kind"] != "guide"]
    assert sum(call["people"] for call in calls) == sum(
        size for name, size in people(board).items() if was[name] != now[name]
    )
    while project.get()["undoable"] != "plan":
        project.do("undo")
    assert standing(project.get("board")) == was
    assert project.do("redo")["redoable"]
    assert not project.do("told")["redoable"]
