"""Files on which a careless guess loses people or passes over a rule. They are synthetic."""

from pathlib import Path

import pytest
from running import json_in, run, write

import tourweave
from tourweave import InputError, Settings, read_roster

CASES = Path(__file__).parent.with_name("cases")


def read(case, *answers):
    folder = CASES / case
    tourists = folder if folder.is_file() else next(folder.glob("tourists.*"))
    routes = next(tourists.parent.glob("routes.*"), None)
    settings = Settings(answers=dict(answer.split("=") for answer in answers))
    return read_roster(tourists, routes, settings=settings)


def seating(roster):
    plan = tourweave.plan(roster)
    group_of = {(group.date, id): group for group in plan.groups for id in group.tourists}
    return {t.name or t.id: group_of.get((t.date, t.id)) for t in roster.tourists}


def routes_of(roster):
    return {name: group and group.route for name, group in seating(roster).items()}


def doubts(roster):
    return [doubt.id for doubt in roster.doubts]


@pytest.mark.parametrize(
    ("case", "people"),
    [
        ("survey-columns", 6),
        ("named-sum", 3),
        ("namesakes-in-two-classes", 5),
        ("siblings", 4),
        ("own-start-date", 4),
        ("club-roster", 5),
        ("one-bad-birth-date", 3),
    ],
)
def test_everybody_is_planned_once_on_one_day(case, people):
    roster = read(case)
    assert [(t.count, t.date) for t in roster.tourists] == [(1, None)] * people
    assert tourweave.plan(roster).placed == people


@pytest.mark.parametrize(
    ("case", "names"),
    [
        ("first-and-last", ["Mia Holt", "Sam Iver", "Mia Judd", "Tom Kerr"]),
        ("county-is-not-count", ["Mia Holt", "Sam Iver", "Lea Judd"]),
        ("siblings", ["Mia Holt", "Max Holt", "Sam Iver", "Lea Judd"]),
        ("student-and-friend", ["Ann Lee", "Bo Ray"]),
    ],
)
def test_a_plain_file_is_read_with_no_doubt(case, names):
    roster = read(case)
    assert ([tourist.name for tourist in roster.tourists], roster.doubts) == (names, ())


@pytest.mark.parametrize(
    "case", ["start-and-end-no-header", "sheet-per-tour", "periods-on-offer", "routes-in-sections"]
)
def test_confirming_every_assumed_answer_changes_nothing(case):
    roster = read(case)
    confirmed = read(case, *(f"{doubt.id}={doubt.assumed.value}" for doubt in roster.doubts))
    assert (confirmed, confirmed.doubts) == (roster, ())


def test_each_students_own_start_date_adds_no_seats():
    assert list(routes_of(read("own-start-date")).values()).count("Bees") == 1


def test_an_end_time_is_no_second_start():
    groups = tourweave.plan(read("start-and-end-no-header")).groups
    assert [(g.route, g.start, len(g.tourists)) for g in groups] == [
        ("Pottery", "09:00", 2),
        ("Chess", "14:00", 2),
    ]


def test_fractions_are_ratings():
    assert list(routes_of(read("fractions")).values()) == ["Alps", "Beach"]


def test_the_selling_price_is_the_price():
    assert read("cost-and-price").routes[0].price == 300


def test_routes_are_named_by_the_column_that_the_choices_use():
    roster = read("club-roster")
    assert [route.name for route in roster.routes] == ["陶藝社", "籃球社", "棋藝社"]
    assert [tourist.pin for tourist in roster.tourists] == [None, "籃球社", None, None, None]


def test_a_column_of_route_numbers_is_offered_as_pins():
    assert doubts(read("assigned-by-number")) == ["column-attribue"]
    roster = read("assigned-by-number", "column-attribue=pin")
    assert [route.name for route in roster.routes] == ["Poterie", "Echecs", "Aviron"]
    assert [tourist.name for tourist in roster.tourists if tourist.pin] == [
        "Lou Vidal",
        "Eli Faure",
    ]


def test_times_under_an_unknown_header_are_offered_as_starts():
    assert "column-leaves" in doubts(read("unread-times"))
    groups = seating(read("unread-times", "column-leaves=start"))
    assert (groups["Ann"].start, groups["Bo"].start) == ("09:00", "14:00")


def test_a_room_that_a_child_shares_is_offered_as_a_party():
    assert doubts(read("child-alone")) == ["column-room"]
    assert len(tourweave.plan(read("child-alone", "column-room=party")).groups) == 1


def test_friends_go_together():
    assert len(tourweave.plan(read("student-and-friend")).groups) == 1


@pytest.mark.parametrize(
    ("case", "columns"),
    [("grades", ["Min grade", "Max grade", "Grade"]), ("periods-on-offer", ["Early", "Late"])],
)
def test_a_rule_that_the_model_lacks_is_said_to_be_unused(case, columns):
    unused = [doubt.where for doubt in read(case).doubts if "takes no account" in doubt.question]
    assert [where.split('"')[-2] for where in unused] == columns


def test_a_birth_date_that_is_not_needed_only_warns():
    (warning,) = read("one-bad-birth-date").warnings
    assert 'row 3, column "Birthdate": "1/20/0217"' in warning


def test_routes_may_stand_in_sections_with_subtotals():
    roster = read("routes-in-sections")
    assert [route.name for route in roster.routes] == ["Rowing", "Fencing", "Pottery"]
    assert list(routes_of(roster).values()) == [tourist.choices[0] for tourist in roster.tourists]
    assert "DOB" in roster.tourists[0].extra


def test_a_size_may_be_unlimited_and_a_zero_is_asked_about():
    assert doubts(read("zero-capacity")) == ["routes-zero-size"]
    assert "Pottery" not in routes_of(read("zero-capacity")).values()
    for roster in (read("unlimited"), read("zero-capacity", "routes-zero-size=unlimited")):
        assert list(routes_of(roster).values()) == ["Pottery"] * 3


def test_a_book_with_a_sheet_for_each_tour_is_read_by_answering_its_doubts():
    assert {"column-column-a", "column-column-c"} <= set(doubts(read("sheet-per-tour")))
    roster = read("sheet-per-tour", "column-column-a=date", "column-column-c=count")
    assert tourweave.plan(roster).placed == 13
    assert [t.pin for t in roster.tourists] == ["lake-day-trip"] * 5 + ["canyon-two-days"] * 4
    assert [(t.date.month, t.date.day) for t in roster.tourists[:5]] == [(5, 1)] * 3 + [(5, 2)] * 2


def test_mac_and_dos_code_pages_are_offered():
    (doubt,) = read("mac-roman").doubts
    assert {"mac_roman", "cp850"} <= {other.value for other in doubt.others}
    tourists = read("mac-roman", f"{doubt.id}=mac_roman").tourists
    assert [tourist.name for tourist in tourists[:2]] == ["Ana García", "Luis Nuñez"]


@pytest.mark.parametrize(
    ("file", "header", "cells"),
    [
        (
            "conditional-format.xlsx",
            "Phone",
            [*["(212) 555-1234"] * 2, "0912-345-678", "06 12 34 56 78", "(11) 2345-6789"],
        ),
        ("number-in-date-cell.xls", "Phone", ["13800138000"] * 3),
        ("rounded-times.xlsx", "Start time", ["9:30", "9:30", "14:00"]),
        ("strict-struck.xlsx", "Name", ["Ana Silva", "Cy Okafor"]),
        *(
            (f"style-{x}.xlsx", "Budget", ["50"] * 3)
            for x in ("empty-fill", "extension", "font-family")
        ),
    ],
)
def test_a_workbook_is_read_as_a_spreadsheet_shows_it(file, header, cells):
    roster = read(f"workbooks/{file}")
    assert [tourist.cells[header] for tourist in roster.tourists] == cells
    assert doubts(roster) == ["struck-rows"] * ("struck" in file)


def test_a_visible_column_counts_before_a_hidden_one():
    assert [tourist.count for tourist in read("workbooks/hidden-column.xlsx").tourists] == [3] * 3


@pytest.mark.parametrize(("file", "formula"), [("text", "=1+2"), ("zero", "=2026-1971")])
def test_formulas_that_were_never_calculated_are_named(file, formula):
    with pytest.raises(InputError) as refusal:
        read(f"workbooks/uncalculated-{file}.xlsx")
    assert f'"{formula}" is a formula with no result' in refusal.value.problems[0]


@pytest.mark.usefixtures("here")
class TestOneBadCell:
    @pytest.fixture
    def flags(self):
        write("t.csv", "Name,Age\nAna,34\nBen,old\nCy,20\n")
        write("r.csv", "route,max_size\nWalk,9\n")
        refused = run("plan", "t.csv", "r.csv")
        assert refused.exit_code == 2
        return [word for word in refused.output.split() if word.startswith("row-")]

    def test_it_is_corrected_by_a_flag(self, flags):
        (cell,) = [flag.split("=")[0] for flag in flags if "-age=" in flag]
        result = run("plan", "t.csv", "r.csv", "--answer", f"{cell}=71")
        assert (result.exit_code, json_in("plan.json")["placed"]) == (0, 3)
        assert 'row 3, column "Age": "old" is read as "71"' in result.output
        assert run("check", "t.csv", "r.csv", "plan.json").exit_code == 0

    def test_its_row_is_set_aside_and_no_other_in_the_next_export(self, flags):
        (row,) = [flag.rstrip(".,") for flag in flags if "=set-aside" in flag]
        result = run("plan", "t.csv", "r.csv", "--answer", row)
        assert (json_in("plan.json")["placed"], "1 set aside" in result.output) == (2, True)
        write("t.csv", "Name,Age\nAna,34\nDi,50\nCy,20\n")
        run("plan", "t.csv", "r.csv", "--answer", row)
        assert json_in("plan.json")["placed"] == 3
