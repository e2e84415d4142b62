"""No edit, late file or new plan loses a guest or an earlier edit, or moves anyone unannounced."""

import pytest
from projects import Project, case, parties, people
from respelling import as_xlsx

MONDAY, TUESDAY, WEDNESDAY = "2027-06-01", "2027-06-02", "2027-06-03"


def planned(client, folder, routes="routes"):
    project = Project(client, tourists=case(folder, "tourists"), routes=case(folder, routes))
    project.solve()
    return project


def whose(project, name):
    """The keys by which a request names this guest's booking."""
    (found,) = project.get("search", text=name)["first"]
    return {"tourist": found["tourist"], "date": found["date"]}


def edit(project, name, **booking):
    return project.do("bookings", "PATCH", **whose(project, name), booking=booking)


def booking(project, name):
    keys = {key: value for key, value in whose(project, name).items() if value}
    members = project.get("party", **keys)["members"]
    return next(each["booking"] for each in members if each["id"] == keys["tourist"])


def tours(board):
    return {name: lane and lane["route"] for name, (_, lane, _) in parties(board).items()}


def names(board):
    """Of each party."""
    groups = (group for lane in board["routes"] for group in lane["groups"])
    every = (*(party for group in groups for party in group["parties"]), *board["waiting"])
    return sorted(party["names"] for party in every)


def swap(project):
    other = whose(project, "Brandt")["tourist"]
    return project.do("swaps", **whose(project, "Silva"), other=other)


def to_tell(listing):
    return {call["name"]: call for call in listing["to_tell"]["calls"]}


def test_a_guest_who_moves_to_a_date_where_her_id_is_taken_is_kept(client):
    project = planned(client, "two-dates")
    assert edit(project, "Ana", date=TUESDAY)["pending"]  # Ben alone is too few for a group.
    project.solve("replan")
    assert people(project.get("board", date=TUESDAY)) == {"Abe": 4, "Ana": 2}
    assert people(project.get("board", date=MONDAY)) == {"Ben": 2}
    edit(project, "Ana", adults=3)
    project.solve()
    assert people(project.get("board", date=TUESDAY)) == {"Abe": 4, "Ana": 3}


def test_a_guest_who_takes_free_seats_on_another_date_keeps_her_identity(client):
    routes = "route,max_size\nWalk,9\n"
    project = Project(client, tourists=case("two-dates", "tourists"), routes=routes)
    project.solve()
    identity = project.get("party", **whose(project, "Ana"))["members"][0]["identity"]
    ana = whose(project, "Ana") | {"identity": identity}
    warning = project.do("booking-preview", **ana, booking={"date": TUESDAY})["warning"]
    assert warning.startswith("Ana: Moves from Walk on Tue 1 Jun 2027")
    project.do("bookings", "PATCH", **ana, booking={"date": TUESDAY})
    board = project.do("bookings", "PATCH", **ana, booking={"adults": 3})
    assert (people(board), board["waiting"]) == ({"Abe": 4, "Ana": 3}, [])


def test_a_cancellation_outlives_an_edit_of_the_same_id_on_another_date(client):
    project = planned(client, "two-dates")
    project.do("cancellations", **whose(project, "Ana"))
    edit(project, "Abe", adults=5)
    assert people(project.solve("replan")) == {"Ben": 2}
    assert people(project.get("board", date=TUESDAY)) == {"Abe": 5}


def test_a_lock_holds_on_its_own_date_alone(client):
    project = planned(client, "two-dates")
    project.do("locks", id="1", date=MONDAY, locked=True)
    assert parties(project.get("board", date=MONDAY))["Ana"][0]["locked"]
    assert not parties(project.get("board", date=TUESDAY))["Abe"][0]["locked"]


def test_a_pending_cancellation_is_shown_and_outlives_an_edit_of_the_phone(client):
    project = planned(client, "swap", "routes-least-4")
    project.do("cancellations", **whose(project, "Evans"))
    board = edit(project, "Evans", details={"Phone": "+44 7700 900999"})
    (pending,) = board["pending"]
    assert (pending["party"], pending["text"]) == (parties(board)["Evans"][0]["id"], "Cancelled")
    board = project.solve("replan")
    assert ("Evans" in people(board), board["pending"]) == (False, [])
    assert to_tell(board)["Evans"]["phone"] == "+44 7700 900999"


def test_a_pending_count_is_shown_and_outlives_an_edit_of_the_phone(client):
    project = planned(client, "swap", "routes-least-4")
    edit(project, "Evans", adults=6)
    board = edit(project, "Evans", details={"Phone": "+44 7700 900999"})
    assert [each["text"] for each in board["pending"]] == ["Adults: 2 → 6"]
    assert (people(board)["Evans"], booking(project, "Evans")["adults"]) == (2, 6)
    assert people(project.solve("replan"))["Evans"] == 6
    assert booking(project, "Evans")["details"] == {"Phone": "+44 7700 900999"}


def test_a_pending_edit_that_is_taken_back_leaves_the_plan_up_to_date(client):
    project = planned(client, "swap")
    assert edit(project, "Silva", adults=3)["is_stale"]
    board = edit(project, "Silva", adults=2)
    assert (board["is_stale"], board["pending"]) == (False, [])


def test_an_edit_changes_only_the_fields_that_it_names(client):
    project = planned(client, "swap")
    edit(project, "Gray", adults=2, details={"Note": "Vegan"})
    edit(project, "Gray", details={"Hotel": "Lux"})
    now = booking(project, "Gray")
    assert (now["adults"], now["details"]["Note"], now["details"]["Hotel"]) == (2, "Vegan", "Lux")


@pytest.mark.parametrize(("answer", "size"), [(None, 3), ("others", 3), ("same", 5)])
def test_a_late_family_with_a_used_label_joins_only_if_the_user_says_so(client, answer, size):
    project = planned(client, "families")
    doubts = project.upload(case("families", "late"), "add")["doubts"]
    (doubt,) = (each for each in doubts if "travel with" in each["question"])
    if answer:
        project.answer(doubt["id"], answer)
    board = project.solve("replan")
    assert people(board)["Anna Berg"] == size
    assert sum(map(len, names(board))) == 15


def test_a_typed_reference_that_is_in_use_is_previewed_with_a_free_one(client):
    project, new = planned(client, "families"), {"name": "Raj Patel", "party": "Family 1"}
    preview = project.do("booking-preview", booking=new)
    assert preview["joins"] == "Anna Berg, Tom Berg and Lia Berg"
    board = project.do("bookings", **new | {"party": preview["own_reference"]})
    assert (people(board)["Anna Berg"], people(board)["Raj Patel"]) == (3, 1)


def test_a_late_namesake_is_somebody_else_until_the_user_says_otherwise(client):
    project = planned(client, "families")
    doubts = project.upload(case("families", "late-namesake"), "add")["doubts"]
    assert "No: two different people" in [doubt["assumed"]["label"] for doubt in doubts]
    every = names(project.solve("replan"))
    assert ["Anna Berg", "Nils Berg"] in every
    assert ["Anna Berg", "Tom Berg", "Lia Berg"] in every


@pytest.mark.parametrize("mode", ["add", "replace"])
@pytest.mark.parametrize(("keep", "ages"), [("both", [20, 67]), ("edit", [20]), ("file", [67])])
def test_a_namesake_of_a_typed_booking_is_asked_about(client, mode, keep, ages):
    project = planned(client, "families")
    project.do("bookings", name="Di Rao", age=20)
    header, *rows = case("families", "tourists").splitlines(keepends=True)
    text = "".join([header, *rows * (mode == "replace"), "Di Rao,,67,+34 600 111 222,Walk,Boat\n"])
    (conflict,) = project.upload(text, mode)["conflicts"]
    assert conflict["kind"] == "namesake"
    assert names(project.solve("replan")).count(["Di Rao"]) == 2
    settle = {key: conflict[key] for key in ("identity", "tourist")}
    assert not project.do("conflicts", **settle, keep=keep)["conflicts"]
    assert not project.upload(text + "\n", mode)["conflicts"]
    project.solve("replan")
    found = project.get("search", text="Di Rao")["first"]
    details = (project.get("party", tourist=each["tourist"]) for each in found)
    assert sorted(each["members"][0]["booking"]["age"] for each in details) == ages


def test_a_late_file_that_is_numbered_from_one_again_adds_its_people(client):
    project = planned(client, "numbered")
    before = people(project.get("board"))
    project.upload(case("numbered", "late"), "add")
    assert people(project.solve("replan")) == before | {"Marta Garrido": 1, "Joan Smythe": 2}


def test_a_cancellation_holds_when_a_namesake_is_typed_after_a_newer_export(client):
    project = planned(client, "numbered")
    project.do("cancellations", **whose(project, "Eve Long"))
    project.upload(case("numbered", "tourists") + "\n")
    project.do("bookings", name="Eve Long", adults=2)
    assert names(board := project.solve("replan")).count(["Eve Long"]) == 1
    assert people(board)["Eve Long"] == 2


def test_an_edit_follows_a_late_booking_into_an_export_that_numbers_it_afresh(client):
    project = planned(client, "numbered")
    project.upload(case("numbered", "late"), "add")
    project.solve("replan")
    edit(project, "Marta Garrido", adults=2)
    export = case("numbered", "tourists") + "6,Marta Garrido,1,+34 600 000 001,Bike\n"
    assert not project.upload(export)["conflicts"]
    assert names(board := project.solve("replan")).count(["Marta Garrido"]) == 1
    assert people(board)["Marta Garrido"] == 2


def test_a_late_cancellation_with_a_strangers_number_cancels_nobody(client):
    project = planned(client, "numbered")
    late = "ID,Name,People,Phone,Status\n1,Marta Garrido,1,+34 600 000 001,Cancelled\n"
    project.upload(f"{late}9,Flo New,1,+34 600 000 009,Confirmed\n", "add")
    assert people(project.solve("replan")).keys() >= {"Maria Garcia", "Flo New"}


@pytest.mark.parametrize("change", [{"date_order": "mdy"}, {"columns": {"date": ""}}])
def test_a_cancellation_outlives_another_reading_of_the_dates(client, change):
    rows = "Name,Date\nAna,01/06/2027\nBen,01/06/2027\nCy,02/06/2027\n"
    project = Project(client, tourists=rows, routes="route,max_size\nWalk,9\n")
    project.do("settings", "PUT", **project.get()["settings"] | {"date_order": "dmy"})
    project.solve()
    project.do("cancellations", **whose(project, "Ana"))
    state = project.do("settings", "PUT", **project.get()["settings"] | change)
    assert (state["is_stale"], state["conflicts"]) == (True, [])
    project.solve("replan")
    assert [project.get("search", text=n)["total"] for n in ("Ana", "Ben", "Cy")] == [0, 1, 1]


def test_edits_outlive_a_corrected_cell_and_a_row_that_is_set_aside(client):
    rows = "Name,Age\nAna,30\nBen,31\nCy,32\nDi,33\n"
    project = Project(client, tourists=rows, routes="route,max_size\nWalk,9\n")
    project.solve()
    project.do("cancellations", **whose(project, "Cy"))
    edit(project, "Di", adults=2)
    project.upload(rows.replace("Ana,30", "Ana,3o").replace("Di,33", "Di,3e"))
    ana, di = project.get()["problems"]
    project.answer(ana["row_id"], "set-aside")
    project.answer(di["cell_id"], "34")
    assert people(project.solve("replan")) == {"Ben": 1, "Di": 2}
    project.answer(di["cell_id"], "70")
    assert people(project.solve("replan")) == {"Ben": 1, "Di": 2}
    assert (booking(project, "Di")["age"], project.get()["conflicts"]) == (70, [])


def test_a_cancellation_does_not_fall_on_the_same_row_of_another_sheet(client):
    sheets = {"North": [["Name"], ["Ana"], ["Ben"]], "South": [["Name"], ["Cy"], ["Di"]]}
    project = Project(client, tourists=as_xlsx(sheets), routes="route,max_size\nWalk,9\n")

    def plan_from(sheet):
        project.do("settings", "PUT", **project.get()["settings"] | {"sheets": {"tourists": sheet}})
        return people(project.solve()).keys()

    assert plan_from("North") == {"Ana", "Ben"}
    project.do("cancellations", **whose(project, "Ana"))
    assert plan_from("South") == {"Cy", "Di"}
    assert plan_from("North") == {"Ben"}


WEEK = f"""Name,Date,Phone,First choice
Ana,{MONDAY},+44 7700 900001,Walk
Ben,{MONDAY},+44 7700 900002,Walk
Cy,{MONDAY},+44 7700 900003,Boat
Di,{TUESDAY},+44 7700 900004,Walk
Ed,{TUESDAY},+44 7700 900005,Boat
"""
WEEK_HEADER = WEEK.splitlines(keepends=True)[0]


@pytest.fixture
def week(client):
    """On Monday, Ana was moved by hand, and Ben put on the waiting list."""
    project = Project(client, tourists=WEEK, routes="route,max_size\nWalk,4\nBoat,4\n")
    boat = parties(project.solve())["Cy"][2]["id"]
    project.do("moves", **whose(project, "Ana"), group=boat)
    project.do("moves", **whose(project, "Ben"))
    return project


def test_another_dates_bookings_leave_monday_as_it_was_arranged(week):
    late = f"{WEEK_HEADER}Flo,{WEDNESDAY},+44 7700 900006,Walk\n"
    week.upload(late, "add")
    assert tours(week.solve("replan")) == {"Ana": "Boat", "Ben": None, "Cy": "Boat"}
    assert tours(week.get("board", date=WEDNESDAY)) == {"Flo": "Walk"}


def test_one_date_is_replaced_alone(week):
    newer = f"{WEEK_HEADER}Flo,{TUESDAY},+44 7700 900006,Walk\n{WEEK.splitlines()[-1]}\n"
    preview = week.edit("file-preview", files={"files": ("new.csv", newer)}).json()
    assert preview["dates_named"] == "Wed 2 Jun 2027"
    assert [name for name, _ in preview["dates"]["removed"]["first"]] == ["Di"]
    week.upload(newer, "dates")
    assert tours(week.solve("replan")) == {"Ana": "Boat", "Ben": None, "Cy": "Boat"}
    assert tours(week.get("board", date=TUESDAY)) == {"Ed": "Boat", "Flo": "Walk"}


@pytest.mark.parametrize("table", [None, "routes"])
def test_a_table_that_a_file_would_replace_is_previewed(client, table):
    project = planned(client, "swap")
    grid = project.get()["tables"]["routes"]["grid"]
    project.do("tables/routes", "PUT", **grid)

    def preview(text):
        query, files = {"table": table} if table else {}, {"files": ("routes.csv", text)}
        return project.edit("table-preview", query=query, files=files).json()

    (replaced,) = preview("Route,Max size\nSail,8\n")
    assert [replaced[key] for key in ("table", "is_typed", "rows", "rows_after")] == [
        "routes",
        True,
        3,
        1,
    ]
    assert preview(case("swap", "routes")) == []


def test_an_improvement_is_proposed_by_whom_it_moves(client):
    project = planned(client, "swap")
    swapped = tours(swap(project))
    assert tours(project.solve("improve", propose=True)) == swapped
    proposal = project.get("proposal")
    assert to_tell(proposal).keys() == {"Silva", "Brandt"}
    project.solve("plan", propose=True)  # as from another tab
    assert project.edit("proposal", query={"proposal": proposal["id"]}).status_code == 409
    project.edit("proposal", query={"proposal": project.get("proposal")["id"]})
    assert tours(project.get("board"))["Silva"] == "Boat"


def test_a_locked_party_that_grows_is_warned_of_and_stays(client):
    project = planned(client, "swap")
    silva = whose(project, "Silva")
    project.do("locks", id=silva["tourist"], locked=True)
    warning = project.do("booking-preview", **silva, booking={"adults": 3})["warning"]
    assert warning.startswith("Silva is locked on Boat")
    assert tours(edit(project, "Silva", adults=3))["Silva"] == "Boat"
    party, lane, _ = parties(project.solve("replan"))["Silva"]
    assert (party["people"], party["locked"], lane["route"]) == (3, True, "Boat")
    refusal = project.edit("bookings", "PATCH", json=silva | {"booking": {"pin": "Bike"}})
    assert "unlock them first" in refusal.json()["problems"][0]


def test_those_who_were_told_of_an_undone_change_are_to_be_told_again(client):
    project = planned(client, "swap")
    swap(project)
    project.do("told")
    project.do("undo")
    project.do("undo")
    calls = to_tell(project.get("board"))
    assert calls.keys() == {"Silva", "Brandt"}
    assert calls["Silva"]["change"] == "Moves from Walk at 09:30 to Boat at 10:00."


@pytest.mark.parametrize(
    ("new", "words"),
    [
        ({"name": "X", "adults": 1_000_000, "children": 1}, "at most 1,000,000 people"),
        ({"name": "A\x00B"}, "Name: this holds a character"),
        ({"name": "X", "details": {"Phone": "1\x0b2"}}, "Phone: this holds a character"),
    ],
)
def test_a_booking_that_no_file_could_hold_is_refused(client, new, words):
    project = planned(client, "swap")
    before, change = project.get("board"), whose(project, "Gray") | {"booking": new}
    for method, body in (("POST", new), ("PATCH", change)):
        answer = project.edit("bookings", method, json=body)
        assert (answer.status_code, words in answer.json()["problems"][0]) == (422, True)
    assert project.get("board") == before


def test_a_plan_is_not_called_better_than_a_move_that_gains(client):
    project = planned(client, "swap")
    boat = parties(project.get("board"))["Silva"][2]["id"]
    bike = parties(project.get("board"))["Evans"][2]["id"]
    project.do("moves", **whose(project, "Silva"), group=bike)
    detail = project.get("party", tourist=whose(project, "Silva")["tourist"])
    assert next(each["gain"] for each in detail["options"] if each["group"] == boat) == 50
    assert detail["answer"] == "Their first choice, Boat, has room."
    assert "better with them" not in client.get(f"{project.path}/downloads/plan.html").text


def test_whom_to_tell_has_a_phone_number_as_it_was_corrected(client):
    project = planned(client, "swap")
    swap(project)
    board = edit(project, "Silva", details={"Phone": "+44 7700 900999"})
    assert to_tell(board)["Silva"]["phone"] == "+44 7700 900999"
