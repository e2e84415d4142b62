"""A newer or a late file touches a booking only if its row is plainly that one."""

import pytest
from projects import Project, parties

FIRST, SECOND = "2027-06-01", "2027-06-02"
ROUTES = "route,max_size\nWalk,9\nBoat,9\n"
HEADER = "ID,Name,Age,Date,Tour,Phone,Passport,Hotel"
JOHN = f"John Smith,50,{FIRST},Walk,+44 7700 900001,PA1111111,Ritz"
OTHER_JOHN = f"John Smith,50,{FIRST},Walk,+44 7700 900002,PA2222222,Savoy"
KARL = f"Karl Weber,33,{FIRST},Boat,+49 151 900105,C01X00T47,Ibis"
LI = f"Li Wei,35,{FIRST},Boat,+44 7700 900107,E12345677,Ritz"
EVA = f"Eva Brandt,27,{SECOND},Boat,+49 151 900110,C01X00T50,Ibis"
PIA, LEO = f"Pia Rossi,38,{FIRST},Walk,,,Lux", f"Leo Rossi,7,{FIRST},Walk,,,Lux"


def numbered(*rows, without=()):
    lines = [HEADER, *(f"{number},{row}" for number, row in enumerate(rows, 1))]
    kept = [n for n, header in enumerate(HEADER.split(",")) if header not in without]
    return "\n".join(",".join(line.split(",")[n] for n in kept) for line in lines)


def planned(client, tourists):
    project = Project(client, tourists=tourists, routes=ROUTES)
    project.solve()
    return project


def whose(project, name):
    found = project.get("search", text=name)["first"][0]
    return {"tourist": found["tourist"], "date": found["date"]}


def edit(project, name, **booking):
    return project.do("bookings", "PATCH", **whose(project, name), booking=booking)


def booked(project, name, *fields):
    """These fields or cells of everyone with that name, once the plan is updated."""
    project.solve("replan")
    rows = []
    for each in project.get("search", text=name)["first"]:
        (member,) = project.get("party", tourist=each["tourist"], date=each["date"])["members"]
        values = member["booking"] | member["booking"]["details"]
        rows.append(tuple(values.get(field) for field in fields))
    return sorted(rows)


def doubt(state, kind):
    (found,) = (each for each in state["doubts"] if each["id"].startswith(f"{kind}-"))
    return found


@pytest.mark.parametrize(
    "number", ["ID", "No"]
)  # The first is read as an id, and the other is not.
@pytest.mark.parametrize("without", [(), ("Phone", "Passport")])
def test_a_cancellation_does_not_fall_on_a_namesake_who_takes_the_number(client, without, number):
    project = planned(client, numbered(JOHN, OTHER_JOHN, LI, without=without).replace("ID", number))
    project.do("cancellations", **whose(project, "John"))
    newer = numbered(OTHER_JOHN, LI, without=without).replace("ID", number)
    assert not project.upload(newer)["conflicts"]
    assert booked(project, "John", "Hotel") == [("Savoy",)]


def test_an_edit_does_not_fall_on_a_namesake_with_another_passport(client):
    project = planned(client, numbered(JOHN, OTHER_JOHN, without=["Phone"]))
    project.do("bookings", "PATCH", tourist="1", date=FIRST, booking={"age": 51})
    (conflict,) = project.upload(numbered(OTHER_JOHN, without=["Phone"]))["conflicts"]
    assert conflict["kind"] == "dropped"
    assert booked(project, "John", "Hotel", "age") == [("Ritz", 51), ("Savoy", 50)]


@pytest.mark.parametrize("without", [(), ("Phone", "Passport")])
def test_a_row_whose_number_alone_has_changed_is_no_change(client, without):
    project = Project(client, tourists=numbered(JOHN, OTHER_JOHN, LI, without=without))
    files = {"files": ("newer.csv", numbered(OTHER_JOHN, LI, without=without))}
    effect = project.edit("file-preview", files=files).json()["replace"]
    assert [effect[kind]["rows"] for kind in ("added", "changed", "removed")] == [0, 0, 1]


@pytest.mark.parametrize(("before", "passport"), [((LI, KARL), "US7654323"), ((PIA, LEO), "")])
def test_a_late_namesake_with_the_same_number_is_asked_about(client, before, passport):
    project = planned(client, numbered(LI, KARL, JOHN))
    late = f"John Smith,,{FIRST},Walk,,{passport},Hilton"
    state = project.upload(numbered(*before, late), "add")
    assert "John Smith" in doubt(state, "same")["question"]
    assert booked(project, "John", "Hotel") == [("Hilton",), ("Ritz",)]


@pytest.mark.parametrize(
    ("change", "without"), [(("Weber", "Webber"), ["ID"]), ((FIRST, SECOND), [])]
)
def test_a_redated_guest_is_known_when_respelt_or_redated_in_the_file(client, change, without):
    project = planned(client, numbered(KARL, LI, EVA, without=without))
    edit(project, "Karl", date=SECOND)
    state = project.upload(numbered(KARL.replace(*change), LI, EVA, without=without))
    assert (state["conflicts"], booked(project, "Karl", "date")) == ([], [(SECOND,)])


def test_an_edit_stays_with_a_guest_whose_phone_is_corrected(client):
    project = planned(client, numbered(KARL, LI, without=["ID"]))
    edit(project, "Karl", adults=2)
    project.upload(numbered(KARL.replace("900105", "900999"), LI, without=["ID"]))
    assert booked(project, "Karl", "adults", "Phone") == [(2, "+49 151 900999")]


def test_a_near_name_with_the_same_phone_is_a_question(client):
    without = ("ID", "Passport")
    project = planned(client, numbered(KARL, LI, EVA, without=without))
    edit(project, "Karl", date=SECOND)
    state = project.upload(numbered(KARL.replace("Weber", "Webber"), LI, EVA, without=without))
    assert [conflict["kind"] for conflict in state["conflicts"]] == ["namesake"]
    state = project.upload(numbered(EVA.replace("Eva", "Eve"), without=without), "add")
    assert "Eve Brandt" in doubt(state, "same")["question"]


def test_a_late_file_without_dates_asks_for_the_day_and_about_who_is_booked(client):
    project = planned(client, numbered(KARL, LI, EVA))
    late = "Name,Tour,Phone\nFlo New,Boat,+44 7700 900401\nLi Wei,Boat,+44 7700 900107\n"
    state = project.upload(late, "add")
    project.answer(doubt(state, "day")["id"], SECOND)
    assert not project.answer(doubt(state, "same")["id"], "same")["doubts"]
    assert booked(project, "Flo", "date") == [(SECOND,)]
    assert booked(project, "Li Wei", "date", "Hotel") == [(FIRST, "Ritz")]


def test_rows_that_are_all_new_leave_a_typed_booking_alone(client):
    project = planned(client, numbered(LI))
    phone = {"Phone": "+49 151 900105"}
    project.do("bookings", name="Karl Weber", date=FIRST, details=phone | {"Hotel": "Lux"})
    assert not project.upload(numbered(KARL), "new")["conflicts"]
    assert booked(project, "Karl", "Hotel") == [("Ibis",), ("Lux",)]
    assert not project.upload(numbered(LI, KARL))["conflicts"]
    assert booked(project, "Karl", "Hotel") == [("Ibis",), ("Lux",)]


@pytest.mark.parametrize("phone", ["+49 151 900105", "+49 151 900999"])
def test_a_late_cancellation_is_compared_with_the_booking_as_it_was_edited(client, phone):
    header, row = "Booking Ref,Guest,Date,Phone,Status\n", "BK-{},{},{},{},{}\n".format
    rows = row(1001, "Li Wei", FIRST, "", "Confirmed") + row(1002, "Eva", SECOND, "", "Confirmed")
    project = planned(
        client, header + rows + row(1003, "Karl", FIRST, "+49 151 900105", "Confirmed")
    )
    edit(project, "Karl", date=SECOND)
    state = project.upload(header + row(1003, "Karl", SECOND, phone, "Cancelled"), "add")
    if phone.endswith("999"):
        assert SECOND in doubt(state, "cancels")["samples"][1]
        state = project.answer(doubt(state, "cancels")["id"], "same")
    (conflict,) = state["conflicts"]
    assert (state["doubts"], conflict["kind"]) == ([], "dropped")
    project.do("conflicts", identity=conflict["identity"], tourist="", keep="file")
    assert booked(project, "Karl") == []


def test_a_proposal_names_a_lock_that_it_cannot_keep(client):
    project = planned(client, numbered(KARL, LI, EVA))
    project.do("locks", id="2", date=FIRST, locked=True)
    project.do("settings", "PUT", **project.get()["settings"] | {"columns": {"date": ""}})
    project.solve("replan", propose=True)
    proposal = project.get("proposal")
    assert proposal["summary"].endswith("No longer locked: Li Wei.")
    assert "dates" not in proposal["headline"]


def test_a_files_change_to_a_locked_guest_is_pending_and_named_when_no_plan_is_found(client):
    project = planned(client, numbered(LI, KARL))
    project.do("locks", id="1", date=FIRST, locked=True)
    project.upload(numbered(LI.replace("Boat", "Walk")), "add")
    board = project.get("board")
    (pending,) = board["pending"]
    assert pending["party"] == parties(board)["Li Wei"][0]["id"]
    project.edit("job", json={"kind": "replan"})
    problem = project.finished()["problems"][-1]
    assert f"Li Wei is locked, and their booking has changed ({pending['text']})" in problem


def test_a_late_files_blank_column_stays_on_the_manifests(client):
    header = "Name,Family,Tour\n"
    rows = "Ana Silva,Family 1,Walk\nRui Silva,Family 1,Walk\nLi Wei,Family 2,Boat\n"
    project = planned(client, header + rows)
    before = project.get("manifest-columns")
    project.upload(f"{header}Pia,,Walk\n", "add")
    project.solve("replan")
    assert project.get("manifest-columns") == before
    assert [each["header"] for each in before if each["shown"]] == ["Family"]


def test_two_late_files_of_one_name_are_both_accounted_for(client):
    project = Project(client, tourists=numbered(LI), routes=ROUTES)
    project.upload(numbered(KARL), "add")
    state = project.upload(numbered(JOHN), "add")
    assert state["late_files"] == ["more.csv", "more (2).csv"]
    assert sum("That makes 1 person" in note for note in state["notes"]) == 3
