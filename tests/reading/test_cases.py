"""Small files in the layouts and habits of real ones, read with no flags. They are synthetic."""

import datetime
from pathlib import Path

import pytest
from running import json_in, run

import tourweave
from tourweave import InputError, Settings, read_roster
from tourweave.model.roster import days_of

CASES = Path(__file__).parent.with_name("cases")
ALL_THREE = ("Caves", "Castle", "Harbour")
JUNE = [datetime.date(2027, 6, day) for day in range(1, 31)]


def files_of(case):
    """From "ratings", "ratings/zero.csv" or "start-times/cart.csv/three.csv"."""
    folder, *names = case.split("/")
    tourists = CASES / folder / names[0] if names else next((CASES / folder).glob("tourists.*"))
    return tourists, CASES / folder / (names[1] if len(names) > 1 else "routes.csv")


def read(case, **chosen):
    return read_roster(*files_of(case), settings=Settings(**chosen))


def parties(roster):
    days = days_of(roster).values()
    return [[member.name for member in party] for day in days for party in day.parties]


# What each field must be, row by row, and the doubts that the file must raise and no others.
TOURISTS = {
    "worded-choices": {"choices": [ALL_THREE[:2], ALL_THREE[::2], ALL_THREE[:2]]},
    "note-in-header": {"choices": [ALL_THREE, ("Caves", "Harbour", "Castle"), ALL_THREE]},
    "ranking-question": {
        "name": ["Ana", "Ben", "Cai"],
        "choices": [ALL_THREE, ("Caves", "Harbour", "Castle"), ALL_THREE],
    },
    "booked-product": {"pin": ["Caves", "Caves"], "count": [3, 2]},
    "order-code": {"name": ["Ana Reis", "Lia Reis"], "party": ["K7QXA", "K7QXA"]},
    "traditional-chinese": {
        "name": ["Yi Chen", "Er Chen"],
        "party": ["K1", "K1"],
        "pin": ["溶洞", "溶洞"],
        "date": JUNE[-1:] * 2,
    },
    "rule-columns": {
        "pin": ["Castle", None, None, None, None],
        "exclude": [(), ("Harbour",), (), (), ()],
    },
    "choices-by-number": {"choices": [("Castle", "Harbour"), ("Caves", "Castle")]},
    "day-column": {"name": ["Ana", "Ben"], "doubts": ["column-day"]},
    "two-row-choices": {"choices": [("Boat", "Walk"), ("Walk",)], "count": [3, 1]},
    "ratings": {
        "choices": [ALL_THREE[::-1], ("Castle", "Caves", "Harbour"), ("Caves", "Harbour", "Castle")]
    },
    "ratings/zero.csv": {
        "choices": [
            ("Harbour", "Castle"),
            ("Castle", "Caves", "Harbour"),
            ("Caves", "Harbour", "Castle"),
        ]
    },
    "ties-and-ticks": {"ranks": [(1, 1, 1), (), ()]},
    "ties-and-ticks/ticks.csv": {
        "choices": [("Harbour",), ("Harbour", "Caves"), ("Harbour",)],
        "ranks": [(), (1, 1), ()],
    },
    "ticket-kinds": {"name": ["Ana Reis", "Ben Roth", "Cai Lund"], "count": [4, 4, 2]},
    "companions": {"count": [3, 2]},
    "companions/one.csv": {"count": [2, 1, 2]},
    "companions/zero.csv": {"count": [3, 1]},
    "sent-twice": {"choices": [("Castle", "Caves"), ALL_THREE[:2]], "doubts": ["repeats"]},
    "sent-twice/identical.csv": {"name": ["Ana Reis", "Ben Roth"], "doubts": ["repeats"]},
    "child-columns": {"count": [3, 3], "youngest": [17, 2]},
    "pax-on-first-row": {"count": [1] * 5, "party": ["B1"] * 3 + ["B2"] * 2},
    "merged-pax": {"count": [1, 1, 4], "party": ["B1", "B1", "B2"]},
    "numbers-in-words": {"count": [2, 2, 3]},
    "child-abbreviated": {"count": [3] * 3, "youngest": [17] * 3},
    "typed-forms": {
        "count": [3] * 3,
        "age": [1, 2, 0],
        "choices": [("Boat", "Walk"), ("Old Town",), ("Boat",)],
    },
    "reference-on-first-row": {"party": ["B1"] * 3 + ["B2"] * 2, "doubts": ["blank-references"]},
    "cancelled-on-first-row": {"party": ["B2", "B2"]},
    "ditto-marks": {"party": [f"B{number}" for number in (1, 1, 2, 2, 3, 3, 4, 4)]},
    "merged-cells-ods": {"party": ["B1", "B1", "B1", "B2"]},
    "rounded-references": {
        "party": [None, None, None, "2.02707E+17"],
        "doubts": ["rounded-references"],
    },
    "numbered-empty-rows": {"name": ["Ana", "Ben"], "doubts": ["numbered-rows"]},
    "section-rows": {
        "name": ["Ana", "Ben", "Di", "Ed"],
        "doubts": ["not-people", "column-heading"],
    },
    "footnotes": {"name": ["Ana", "Ben", "Cy", "Di"], "doubts": ["not-people"]},
    "total-row": {"count": [2, 3], "doubts": ["not-people"]},
    "struck-through": {"name": ["Ana", "Cy"], "doubts": ["struck-rows"]},
    "hidden-rows": {"name": ["Ana", "Ben", "Cy"], "doubts": ["hidden-rows"]},
    "two-ages": {"age": [34, 8], "count": [1, 1]},
    "several-ages": {"age": [34, 36, 8], "count": [1, 1, 1]},
    "clock-times": {"hours": [None, None], "start": ["09:30", "14:00"]},
    "unit-in-header": {"age": [1, 2]},
    "languages": {"languages": [("de",), ("de",), ("en",), (), ()], "doubts": ["language-no"]},
    "unit-in-format": {"hours": [1.5, 48]},
    "band-turned-date": {"age": [8, 34], "doubts": ["dates-among-ages"]},
    "half-converted-dates": {"date": JUNE[11:14], "doubts": ["swapped-dates"]},
    "multiline-cell": {"name": ["Ana", "Ben"]},
    "web-page-as-xls": {"name": ["Ana"], "age": [34]},
    "xlsx-other-folder": {"name": ["Ana"], "age": [34]},
    "xlsx-zip-times": {"name": ["Ana"], "age": [34]},
    "csv-in-one-column": {"name": ["Ana", "Ben"], "budget": [50, 60]},
    "start-times": {"pin": ["Caves", "Caves"], "start": ["09:00", "15:00"]},
    "start-times/cart.csv/three.csv": {"pin": ["Caves", "Castle"]},
}
ROUTES = {
    "rule-columns": {"min_size": [1, 1, 2]},
    "capacity-only": {"name": ["Pottery"], "max_groups": [1], "max_size": [6]},
    "min-and-max": {"min_size": [2], "max_size": [8], "seats": [None]},
    "min-and-max/tourists.csv/german.csv": {"min_size": [2], "max_size": [8], "seats": [None]},
    "two-row-sizes": {"min_size": [4, 2], "max_size": [12, 8], "min_age": [6, None]},
    "from-to-hours": {"hours": [8, 2], "doubts": ["routes-from-to"]},
    "catalogue-values": {"price": [1100, 400, 300], "hours": [2, 3, 6]},
}


@pytest.mark.parametrize(
    ("table", "case", "expected"),
    [("tourists", *each) for each in TOURISTS.items()]
    + [("routes", *each) for each in ROUTES.items()],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_case_is_read_rightly(table, case, expected):
    roster = read(case)
    found = {
        f: [getattr(row, f) for row in getattr(roster, table)] for f in expected if f != "doubts"
    }
    assert found | {"doubts": [doubt.id for doubt in roster.doubts]} == {"doubts": []} | expected


@pytest.mark.parametrize(
    "case", [case for case in TOURISTS | ROUTES if "doubts" in (TOURISTS | ROUTES)[case]]
)
def test_every_answer_to_a_cases_doubt_settles_it(case):
    doubt = read(case).doubts[-1]
    for answer in (doubt.assumed, *(other for other in doubt.others if other.likely)):
        roster = read(case, answers={doubt.id: answer.value})
        assert doubt.id not in [each.id for each in roster.doubts]
        assert answer is not doubt.assumed or roster == read(case)


@pytest.mark.parametrize(
    ("case", "routes"),
    [
        ("worded-choices", ["Caves"] * 3),
        ("note-in-header", ["Caves"] * 3),
        ("ranking-question", ["Caves"] * 3),
        ("booked-product", ["Caves"] * 2),
        ("choices-by-number", ["Castle", "Caves"]),
        ("ratings", ["Harbour", "Castle", "Caves"]),
        ("min-and-max", ["Caves"] * 5),
        ("child-abbreviated", [None] * 3),
        ("two-ages", [None] * 2),
        ("start-times/cart.csv/three.csv", ["Caves", "Castle"]),
    ],
)
def test_a_case_is_planned_rightly(case, routes):
    roster = read(case)
    route_of = {id: g.route for g in tourweave.plan(roster).groups for id in g.tourists}
    assert [route_of.get(tourist.id) for tourist in roster.tourists] == routes


def test_equal_ranks_score_alike():
    assert tourweave.plan(read("ties-and-ticks")).score == 300


def test_one_booking_waits_when_more_bought_a_tour_than_it_holds():
    plan = tourweave.plan(read("ticket-kinds"))
    assert (plan.placed, len(plan.unplaced)) == (6, 1)


def test_both_columns_of_rivals_are_read():
    _, _, cai, dee, eve = read("rule-columns").tourists
    assert cai.apart == (dee.id, eve.id)


def test_spellings_of_one_party_are_joined():
    assert parties(read("party-spellings")) == [["Ana", "Ben"], ["Cy", "Di"], ["Ed", "Fa"]]


@pytest.mark.parametrize("case", ["day-column", "sheet-per-date", "section-rows"])
def test_days_that_are_named_are_planned_apart(case):
    first, second = (each.date for each in tourweave.plan(read(case)).dates)
    assert (second - first).days == 1


def test_ages_come_from_identity_numbers():
    today = datetime.date.today()
    births = [(1990, 3, 7), (2019, 6, 1)]
    ages = [today.year - y - ((today.month, today.day) < (m, d)) for y, m, d in births]
    assert [tourist.age for tourist in read("id-card-ages").tourists] == ages


def test_a_question_about_a_repeat_names_both_rows():
    (doubt,) = read("sent-twice").doubts
    assert (doubt.samples, doubt.assumed.value) == (
        ("Ana Reis: rows 2 and 4 (Harbour → Caves)",),
        "latest",
    )


def test_footnotes_are_named_as_skipped():
    assert "skipped rows 7 and 8" in read("footnotes").warnings[0]


def test_currencies_in_number_formats_need_a_rate():
    with pytest.raises(InputError, match=r'(?s)"¥15000".*--rate.*"£80"'):
        read("currency-in-format")


def test_leading_zeros_in_number_formats_are_kept():
    tourist = read("zeros-in-format").tourists[0]
    assert (tourist.id, *tourist.extra.values()) == ("0007", "07700900123", "10%")


def test_the_school_form_is_planned_by_the_command(here):
    result = run("plan", *files_of("school-form"))
    plan = json_in("plan.json")
    assert (result.exit_code, plan["placed"], len(plan["groups"])) == (0, 180, 9)
    assert [doubt["id"] for doubt in plan["doubts"]] == ["repeats"]
    assert "182 rows: 180 bookings, 2 repeats. That makes 180 people." in result.output
    assert "Choices met: first choice" in result.output
    tourists = read("school-form").tourists
    assert tourists[0].choices == ("Science Museum", "Theme Park", "Zoo")
    assert tourists[0].friends[0].startswith("Dieter Brandt")


def test_the_agencys_week_is_planned_by_the_command(here):
    week = CASES / "agency-week" / "week.xlsx"
    assert run("plan", week, "--strict", "--answer", "not-people=skip").exit_code == 0
    plan, roster = json_in("plan.json"), read_roster(week)
    assert (plan["placed"], len(plan["dates"]), plan["unplaced"]) == (282, 7, [])
    assert [(r.hours, r.max_size) for r in roster.routes] == [(4, 20), (24, 15), (5, 15), (4, 10)]


def test_the_walking_companys_guests_are_on_what_they_bought():
    tours = ("Old Town Walk", "Street Art Walk", "Food & Wine Tour", "Ghost Tour")
    routes = [{"route": name, "max_groups": 9, "max_size": 12} for name in tours]
    roster = read_roster(CASES / "walking-company" / "tourists.csv", routes)
    assert sum(tourist.count for tourist in roster.tourists) == 86
    assert all(tourist.pin == tourist.cells["Tour"] for tourist in roster.tourists)
    assert (
        roster.doubts,
        {t.start for t in roster.tourists} - {t.cells["Start Time"] for t in roster.tourists},
    ) == ((), set())
