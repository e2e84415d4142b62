"""The clock's columns and tables, as people type them."""

import datetime

import openpyxl
import pytest
from running import write

import tourweave
from tourweave import InputError, Resource, Settings, Stop, read_roster

WALK = {"route": "Walk", "max_size": 9, "hours": 2}
ANA = [{"name": "Ana"}]


def ids(roster):
    return [doubt.id for doubt in roster.doubts]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *[(each, "09:30") for each in ("9:30", "9.30", "09:30:00", "9h30", "930", "9:30 am")],
        *[(each, "09:30") for each in (9.3, datetime.time(9, 30), 9.5 / 24, "2027-06-30 09:30")],
        *[(each, "14:00") for each in ("2pm", "14h", "下午2点", "14 Uhr", "14", "14:00-16:00")],
        ("noon", "12:00"),
    ],
)
def test_a_time_is_read_alike_in_every_table(typed, meant):
    roster = read_roster([{"name": "Ana", "start": typed}], [WALK | {"starts": typed}])
    assert (roster.tourists[0].start, roster.routes[0].starts) == (meant, (meant,))


@pytest.mark.parametrize("header", ["starts", "Start times", "Departures", "Abfahrt"])
@pytest.mark.parametrize("typed", ["09:30;14:00", "9:30, 2pm", "9.30 / 14.00", "9:30 and 14:00"])
def test_a_list_of_starts(header, typed):
    roster = read_roster(ANA, [WALK | {header: typed}])
    assert (roster.routes[0].starts, ids(roster)) == (("09:30", "14:00"), [])


def test_two_oclock_is_asked_about():
    roster = read_roster(ANA, [WALK | {"starts": "9:30; 2:00"}])
    assert (roster.routes[0].starts, ids(roster)) == (("09:30", "14:00"), ["routes-small-hours"])
    assert read_roster(ANA, [WALK | {"starts": "04:30"}]).routes[0].starts == ("04:30",)


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        ({"earliest": "9:00", "latest": "17:00"}, ("09:00", "17:00")),
        ({"Shift": "9-17"}, ("09:00", "17:00")),
        ({"Hours": "9am to 5pm"}, ("09:00", "17:00")),
        ({"From": 9, "Until": 5}, ("09:00", "17:00")),
        ({"Start": "09:00", "End": "17:00"}, ("09:00", "17:00")),
        ({"Available": "18:00–01:00"}, ("18:00", "01:00")),
        ({"Shift": "2-6pm"}, ("14:00", "18:00")),
    ],
)
def test_a_guides_shift(cells, hours):
    roster = read_roster(ANA, [WALK], [{"Guide": "Gil", "Tours per day": 2, **cells}])
    (guide,) = roster.guides
    assert ((guide.earliest, guide.latest), guide.max_tours, ids(roster)) == (hours, 2, [])


@pytest.mark.parametrize(
    "cells", [{"Ashore": "8-17"}, {"Ship arrives": "08:00", "All aboard": "5pm"}]
)
def test_a_guests_hours_ashore(cells):
    (ana,) = read_roster([{"name": "Ana", **cells}], [WALK]).tourists
    assert (ana.earliest, ana.latest, ana.start) == ("08:00", "17:00", None)


@pytest.mark.parametrize(
    ("table", "cells", "doubt"),
    [
        ("guides", {"Shift": "AM"}, "guides-column-shift"),
        ("guides", {"Lunch": "12:00-13:00"}, "guides-column-lunch"),
        ("guides", {"Shift": "9-12, 14-18"}, "guides-column-shift"),
        (
            "routes",
            {"Departures": "every 30 min 9:00-11:00", "starts": ""},
            "routes-column-departures",
        ),
        ("routes", {"hours": 90}, "routes-long-tours"),
        ("tourists", {"Arrival": "08:00", "Departure": "14:00"}, "column-departure"),
        ("tourists", {"From": 12, "Until": 17}, "column-until"),
        ("tourists", {"场次": "下午两点"}, "column-场次"),
    ],
)
def test_times_that_are_not_understood_are_a_doubt(table, cells, doubt):
    rows = {"tourists": ANA[0], "routes": WALK | {"starts": "09:00"}, "guides": {"guide": "Gil"}}
    tables = {name: [row | cells if name == table else row] for name, row in rows.items()}
    assert doubt in ids(read_roster(**tables))


def test_departures_in_columns_a_return_time_and_a_guide_who_is_off():
    routes = [
        {"Tour": "Walk", "Max size": 8, "Hours": 2, "Departure 1": "9:00", "Departure 2": "2pm"}
    ]
    guides = [{"Guide": "Al", "Shift": "9-17"}, {"Guide": "Bo", "Shift": "off"}]
    roster = read_roster(ANA, routes, guides)
    assert (roster.routes[0].starts, len(roster.guides)) == (("09:00", "14:00"), 1)
    night = [{"Tour": "Night", "Abfahrt": "22:00", "Rückkehr": "01:30", "Max size": 8}]
    assert read_roster(ANA, night).routes[0].hours == 3.5


def test_a_pick_up_time_is_no_start():
    rows = [{"name": "Ana", "Pickup time": "08:15"}, {"name": "Ben", "Pickup time": "08:40"}]
    assert read_roster(rows, [WALK]).routes[0].starts == ()


def test_a_route_on_a_row_for_each_departure():
    rows = [
        {"Tour": "Walk", "Start": "9:30", "End": "12:00", "Max size": 9},
        {"Tour": "Walk", "Start": "14:00", "End": "16:00", "Max size": 4},
    ]
    found = [(r.name, r.starts, r.hours, r.max_size) for r in read_roster(ANA, rows).routes]
    assert found == [("Walk", ("09:30",), 2.5, 9), ("Walk", ("14:00",), 2, 4)]
    with pytest.raises(InputError, match="is also in row"):
        read_roster(ANA, [rows[0], rows[0]])


def test_booked_times_become_starts_date_by_date():
    rows = [
        {"name": "Ana", "pin": "Walk", "date": "2027-06-01 09:00"},
        {"name": "Ben", "pin": "Walk", "date": "2027-06-02 15:00"},
    ]
    roster = read_roster(rows, [WALK])
    assert any("09:00 and 15:00" in note for note in roster.notes)
    assert [group.start for group in tourweave.plan(roster).groups] == ["09:00", "15:00"]


def test_a_departure_with_no_length_is_a_doubt():
    routes = [{"route": "Walk", "max_size": 9, "starts": "09:00"}]
    assert ids(read_roster(ANA, routes)) == ["routes-lengths"]
    answered = read_roster(
        ANA, routes, settings=tourweave.Settings(answers={"routes-lengths": "2"})
    )
    assert (answered.routes[0].hours, ids(answered)) == (2, [])


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        (
            "t",
            "name,pin,start\nAna,Walk,09:30\nBen,Walk,10:00",
            '3, column "start": "10:00".*09:30',
        ),
        ("t", "name,earliest,latest\nAna,14:00,11:00", '2, column "latest": "11:00" is before'),
        ("r", "route,max_size,hours,needs\nWalk,9,2,Buss", '2, column "needs": "Buss" .*Bus'),
        ("r", "route,max_size,hours,starts\nWalk,9,2,25:00", '2, column "starts": "25:00"'),
        ("r", "route,max_size,hours,Vehicle\nWalk,9,2,Minibus", '2, column "Vehicle": "Minibus"'),
        ("r", "route,max_size,hours,Start,End\nWalk,9,2,9:00,13:00", '2, column "hours": "2"'),
        ("s", "route,site,after,minutes\nWalk,Fort,10:15,30", '2, column "after": "10:15"'),
        ("x", "resource,capacity,per\nBus,2,wheel", '2, column "per": "wheel"'),
        ("x", "resource,capacity\nBus,", '2, column "capacity": the blank'),
        ("s", "route,site,after,minutes\nWlak,Fort,0,30", '2, column "route": "Wlak"'),
        ("s", "route,site,after,minutes\nWalk,Fort,soon,30", '2, column "after": "soon"'),
    ],
)
def test_a_fault_names_its_row(here, table, text, words):
    tables = {
        "t": "name\nAna",
        "r": "route,max_size,hours,starts\nWalk,9,2,09:30",
        "x": "resource,capacity,per\nBus,2,group",
        "s": "route,site,after,minutes\nWalk,Fort,0,30",
    }
    t, r, x, s = (write(f"{name}.csv", each) for name, each in (tables | {table: text}).items())
    with pytest.raises(InputError, match=f"{table}.csv, row {words}"):
        read_roster(t, r, resources=x, stops=s)


def test_all_five_tables_in_one_workbook(here):
    sheets = {
        "Stops": [["Tour", "Site", "Minutes after start", "Stay"], ["walk", "fort", 30, "1h"]],
        "Vehicles": [["Vehicle", "How many", "Per"], ["Bus", 2, "group"]],
        "Sites": [["Site", "Capacity"], ["Fort", 40]],
        "Guests": [["Name", "Start time"], ["Ana", datetime.time(9, 30)]],
        "Tours": [
            ["Tour", "Max size", "Hours", "Vehicle", "Buffer"],
            ["Walk", 9, 2, "bus", "20 min"],
        ],
        "Guides": [["Guide"], ["Gil"]],
    }
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("day.xlsx")
    roster = read_roster("day.xlsx")
    assert roster.resources == (
        Resource(name="Bus", capacity=2, per="group"),
        Resource(name="Fort", capacity=40),
    )
    assert roster.stops == (Stop(route="Walk", site="Fort", after=30, minutes=60),)
    (walk,) = roster.routes
    assert (walk.starts, walk.needs, walk.turnaround, ids(roster)) == (("09:30",), ("Bus",), 20, [])


TIMED_WALK = [WALK | {"starts": "15:00"}]


@pytest.mark.parametrize(
    ("cells", "hours", "is_asked"),
    [
        ({"Shift": "1-6"}, ("13:00", "18:00"), True),
        ({"Shift": "1:00-5:30"}, ("13:00", "17:30"), True),
        ({"Shift": "2-18"}, ("14:00", "18:00"), True),
        ({"From": "2:00", "Until": "6:00"}, ("14:00", "18:00"), True),
        ({"Until": "6:30"}, (None, "18:30"), True),
        ({"Shift": "01:00-06:00"}, ("01:00", "06:00"), False),
        ({"Shift": "4-9am"}, ("04:00", "09:00"), False),
        ({"Shift": "5-13"}, ("05:00", "13:00"), False),
        ({"Shift": "9-5"}, ("09:00", "17:00"), False),
    ],
)
def test_hours_in_small_figures(cells, hours, is_asked):
    roster = read_roster(ANA, TIMED_WALK, [{"Guide": "Gil", **cells}])
    assert (roster.guides[0].earliest, roster.guides[0].latest) == hours
    assert ids(roster) == ["guides-small-hours"] * is_asked


@pytest.mark.parametrize(
    ("arrives", "sails", "hours"),
    [
        ("2027-06-14 08:00", "2027-06-14 17:00", ("08:00", "17:00")),
        ("2027-06-14 18:00", "2027-06-15 01:00", ("18:00", "01:00")),
        ("2027-06-13 08:00", "2027-06-15 17:00", (None, None)),
    ],
)
def test_hours_beside_a_date_hold_on_that_date(arrives, sails, hours):
    guest = {"Name": "Ana", "Date": "2027-06-14", "Ship arrives": arrives, "All aboard": sails}
    guide = {"Guide": "Gil", "Date": "2027-06-14", "From": arrives, "Until": sails}
    roster = read_roster([guest], TIMED_WALK, [guide])
    assert [(each.earliest, each.latest) for each in roster.tourists + roster.guides] == [hours] * 2


def test_all_aboard_is_no_booked_start_and_a_wrong_date_is_pointed_out():
    guest = {"Name": "Ana", "All aboard": "2027-06-14 17:00"}
    (ana,) = read_roster([guest], TIMED_WALK).tourists
    assert (ana.start, ana.latest) == (None, "17:00")
    (warning,) = read_roster([guest | {"Date": "2027-06-15"}], TIMED_WALK).warnings
    assert "is not on their date, 2027-06-15" in warning


def test_one_odd_shift_is_asked_about_and_then_named():
    guides = [
        {"Guide": n, "Shift": s} for n, s in zip("ABC", ("9-12", "9-13", "mornings"), strict=True)
    ]
    assert ids(read_roster(ANA, TIMED_WALK, guides)) == ["guides-column-shift"]
    with pytest.raises(InputError, match='row 3, column "Shift": "mornings"'):
        read_roster(ANA, TIMED_WALK, guides, Settings(answers={"guides-column-shift": "window"}))
    assert len(read_roster(ANA, [WALK], guides).guides) == 3


@pytest.mark.parametrize(("answer", "working"), [("all-day", ["A", "C"]), ("off", ["A"])])
def test_guides_who_are_off_are_named_and_a_dash_is_asked_about(answer, working):
    guides = [{"Guide": n, "Shift": s} for n, s in zip("ABC", ("9-17", "sick", "-"), strict=True)]
    assert ids(read_roster(ANA, TIMED_WALK, guides)) == ["guides-dashes"]
    roster = read_roster(ANA, TIMED_WALK, guides, Settings(answers={"guides-dashes": answer}))
    assert [guide.name for guide in roster.guides] == working
    assert any("off duty: B" in note for note in roster.notes)


def test_a_turnaround_of_one_and_a_start_after_midnight_are_asked_about():
    routes = [WALK | {"starts": "00:30", "turnaround": 1}]
    assert sorted(ids(read_roster(ANA, routes))) == [
        "routes-night-starts",
        "routes-turnaround-unit",
    ]
    roster = read_roster(
        ANA, routes, settings=Settings(answers={"routes-turnaround-unit": "hours"})
    )
    assert roster.routes[0].turnaround == 60


def test_a_site_keeps_its_cap_whatever_its_spaces():
    stops = [{"route": "Walk", "site": "Belltower", "after": 0, "minutes": 30}]
    sites = [{"Site": "Bell Tower", "Max visitors": 5}]
    assert read_roster(ANA, TIMED_WALK, resources=sites, stops=stops).stops[0].site == "Bell Tower"
