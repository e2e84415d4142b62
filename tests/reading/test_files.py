"""Whole files, as operators have them."""

import datetime
import io
import random
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from layouts import TOURS, Layout, meaning_of
from respelling import WORKBOOKS, as_text, as_xls, as_xlsx, respelt
from rosters import synthetic
from running import write

import tourweave
from tourweave import InputError, Settings, read_roster
from tourweave.reading import limits
from tourweave.reading.files.sources import Upload

pytestmark = pytest.mark.usefixtures("here")
ROUTES = [{"route": name, "max_groups": 2, "max_size": 9} for name in ("Walk", "Boat")]


def read(content, **chosen):
    Path("t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_roster("t.csv", ROUTES, settings=Settings(**chosen))


def refusal(content, **chosen):
    with pytest.raises(InputError) as raised:
        read(content, **chosen)
    return str(raised.value)


@pytest.mark.parametrize("seed", range(60))
def test_respelling_the_files_does_not_change_the_plan(seed):
    rng, tables = random.Random(seed), synthetic(12, 3, seed)
    tourists, routes = (respelt(rows, rng) for rows in tables)
    if seed % 2:
        files = {"t.xlsx": as_text(tourists, rng), "r.txt": as_text(routes, rng)}
    else:
        files = {"both.csv": rng.choice(WORKBOOKS)({"Sheet1": routes, "Sheet2": tourists})}
    for name, content in files.items():
        Path(name).write_bytes(content)
    clean, saved = read_roster(*tables), read_roster(*files)
    assert saved == clean
    assert {doubt.id for doubt in saved.doubts} <= {"not-people"}
    assert tourweave.plan(saved).model_copy(update={"doubts": ()}) == tourweave.plan(clean)


def test_any_layout_comes_back_the_same_or_raises_a_doubt():
    routes = [{"route": tour, "max_groups": 3, "max_size": 9} for tour in TOURS]
    outcomes = Counter()
    for seed in range(400):
        layout = Layout(random.Random(seed))
        roster = read_roster(Upload("list", layout.saved()), routes)
        is_same = meaning_of(roster) == layout.meaning
        assert is_same or roster.doubts, f"seed {seed} is misread in silence"
        outcomes[is_same, any(doubt.id != "not-people" for doubt in roster.doubts)] += 1
    # A reader that doubted everything would pass the above.
    assert outcomes[True, False] > 240


def test_a_data_frame_reads_like_its_rows():
    rows = [{"id": 1, "age": 30, "budget": None}, {"id": 2, "age": None, "budget": 12.5}]
    roster = read_roster(pd.DataFrame(rows), pd.DataFrame(ROUTES))
    assert [(t.id, t.age, t.budget) for t in roster.tourists] == [
        ("1", 30, None),
        ("2", None, 12.5),
    ]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Jörg Müller", "cp1252"),
        ("José Peña", "cp1252"),
        ("王小明", "gb18030"),
        ("Иван Петров", "cp1251"),
        ("Zoë", "utf-16-le"),
    ],
)
def test_a_short_file_keeps_its_letters(name, encoding):
    assert read(f"name,age\n{name},30\n".encode(encoding)).tourists[0].name == name


def test_an_export_of_bookings():
    roster = read(
        "Order #,First Name,Last Name,Adults,Children,1st choice,2nd choice,Status,Total "
        "Paid,Date booked\n"
        "A1,Ana,Silva,2,1,Boat,Walk,Confirmed,300,2027-01-05\n"
        "A2,Ben,Ode,1,0,Walk,,CANCELLED,100,2027-01-06\n"
        "A3,Cy,Lee,1,0,Walk,,Confirmed,100,2027-01-07\n"
    )
    assert [(t.party, t.name, t.count, t.choices, t.budget, t.date) for t in roster.tourists] == [
        ("A1", "Ana Silva", 3, ("Boat", "Walk"), None, None),
        ("A3", "Cy Lee", 1, ("Walk",), None, None),
    ]
    assert roster.tourists[0].extra["Total Paid"] == "300"
    assert "left out 1 cancelled row (row 3)" in " ".join(roster.notes)


def test_a_bookings_rows_keep_their_seats_when_another_row_or_a_name_changes():
    header = "Booking Ref,Name,Pax\n"
    before = read(f"{header}B1,Ann,3\nB1,Al,1\nB2,Jon,4\n")
    after = read(f"{header}B1,Ann,3\nB2,John,4\n")
    assert after.tourists[0].id == before.tourists[0].id
    again = tourweave.plan(after, previous=tourweave.plan(before))
    assert [(c.tourist, c.kind) for c in again.changes] == [(before.tourists[1].id, "removed")]


@pytest.mark.parametrize(
    ("text", "count", "youngest"),
    [
        ("Pax,Children\n4,2", 4, 17),
        ("Pax,Children\n4,0", 4, None),
        ("Adults,Students,Child (3-7),Child (8-12),Babies\n2,2,1,3,1", 9, 2),
        ("Adults,Children,Child (price)\n2,1,15", 3, 17),
        ("Nb de personnes,Age\n5,40", 5, None),
    ],
)
def test_everyone_in_a_booking_is_counted(text, count, youngest):
    roster = read(text)
    assert [(t.count, t.youngest) for t in roster.tourists] == [(count, youngest)]
    assert not roster.warnings


def test_a_forms_grid_of_ranks():
    roster = read("Name,Rank them [Walk],Rank them [Boat]\nAna,2nd,1st\nBen,1,\n")
    assert [t.choices for t in roster.tourists] == [("Boat", "Walk"), ("Walk",)]


def test_a_party_size_on_every_members_row_is_not_counted_twice():
    roster = read("Name,Booking Ref,Party size\nAna,B1,2\nRui,B1,2\nBen,B2,1\n")
    assert [t.count for t in roster.tourists] == [1, 1, 1]


def test_a_look_alike_is_taken_only_when_it_is_named():
    text = "Name,Group,Date\nAna,X,soon\n"
    assert read(text, columns={"date": ""}).tourists[0].party is None
    assert read(text, columns={"date": "", "party": "group"}).tourists[0].party == "X"
    assert 'The nearest is "Group"' in refusal(text, columns={"party": "Gruop"})


def test_a_tourist_called_sum_is_kept():
    roster = read("name,age\nAna,30\nSum,41\nBen,35\n")
    assert [t.name for t in roster.tourists] == ["Ana", "Sum", "Ben"]


@pytest.mark.parametrize("first", ["Ana,76 years,3 h", "Ana,Adult,half day"])
def test_the_first_tourist_is_not_taken_for_a_second_header_row(first):
    assert len(read(f"姓名,年龄,时长\n{first}\nBen,30,2\n").tourists) == 2


@pytest.mark.parametrize(
    ("header", "hours"), [("Name,Duration\n,(min)", 1.5), ("姓名,时长\nName,Hours", 90)]
)
def test_a_header_of_two_rows_is_joined_and_announced(header, hours):
    roster = read(f"{header}\nAna,90\n")
    assert [(t.name, t.hours) for t in roster.tourists] == [("Ana", hours)]
    assert "as one header" in " ".join(roster.notes)


def test_derived_ids_survive_added_removed_and_reordered_rows():
    def ids(*rows):
        return {(t.name, t.age): t.id for t in read("\n".join(("name,age", *rows))).tourists}

    before, after = ids("Ana,30", "Kim,20", "Kim,50", "Bo,9"), ids("Cy,7", "Kim,50", "Ana,30")
    assert len(set(before.values())) == 4
    assert [after[key] for key in (("Ana", 30), ("Kim", 50))] == [
        before["Ana", 30],
        before["Kim", 50],
    ]


def test_every_problem_of_every_table_is_listed_at_once():
    write("t.csv", "id,age,pin\nA,old,Walk\nA,30,Wlak\n")
    write("r.csv", "route,max_groups,min_size,max_size\nWalk,-1,5,4\n")
    with pytest.raises(InputError) as raised:
        read_roster("t.csv", "r.csv")
    assert sorted(problem.split(": ")[0] for problem in raised.value.problems) == [
        'r.csv, row 2, column "max_groups"',
        'r.csv, row 2, column "min_size"',
        't.csv, row 2, column "age"',
        't.csv, row 3, column "id"',
        't.csv, row 3, column "pin"',
    ]


def test_repeated_routes_need_a_rule():
    routes = [*ROUTES, ROUTES[0] | {"max_size": 3}]
    with pytest.raises(InputError, match="--repeated-routes"):
        read_roster([{"id": "A"}], routes)
    for rule, sizes in (("first", [9, 9]), ("all", [9, 9, 3])):
        roster = read_roster([{"id": "A"}], routes, settings=Settings(repeated_routes=rule))
        assert [route.max_size for route in roster.routes] == sizes


def test_typed_cells_of_a_workbook():
    row = [12, datetime.time(2, 30), datetime.datetime(2027, 4, 3), 1.234]
    (tourist,) = read(as_xlsx({"x": [["id", "hours", "date", "budget"], row]})).tourists
    assert (tourist.id, tourist.hours, str(tourist.date), tourist.budget) == (
        "12",
        2.5,
        "2027-04-03",
        1.234,
    )


def test_an_error_cell_is_refused_under_its_own_row_number():
    grid = [[], [], ["id", "budget"], ["A", 50], ["B", "#N/A"]]
    assert 'row 5, column "budget": "#N/A" is a spreadsheet error' in refusal(as_xlsx({"x": grid}))


def far_cell():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["A2"], book.active["XFD1048576"] = "id", "A", "x"
    book.save(content)
    return content.getvalue()


def plain_zip():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("notes.txt", "x")
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"id,age\n", "has a header and no tourists"),
        (lambda: b"%PDF-1.7", "is a PDF"),
        (lambda: b'name,age\n"Ana,30\nBen,31\nCy,32\n', "quot"),
        (lambda: b"name,age\nSilva, Ana,30\nBen,31\n", "row 2"),
        (lambda: as_xlsx({"x": [["id"], ["A"]]})[:900], "t.csv"),
        (lambda: as_xls({"x": [["id"], ["A"]]})[:900], "t.csv"),
        (plain_zip, "t.csv"),
        (far_cell, "past the limit"),
        (lambda: b"id" + b",x" * 2000 + b"\nA\n", "1,000 columns"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(content, words):
    assert words in refusal(content())


def test_a_file_past_the_limit_of_bytes_is_not_opened():
    with Path("t.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="limit of 200 MB"):
        read_roster("t.csv", ROUTES)


def test_the_template_is_planned_as_it_comes():
    tourweave.write_template("blank.xlsx")
    plan = tourweave.plan(read_roster("blank.xlsx"))
    assert plan.groups
    assert not plan.unplaced


def test_a_settings_file_names_its_mistakes():
    write("good.toml", 'fair = true\n[weights]\nage = 2\n[columns]\nroutes.price = "Fee"\n')
    chosen = tourweave.read_settings("good.toml")
    assert (chosen.fair, chosen.weights.age, chosen.columns) == (True, 2, {"routes.price": "Fee"})
    with pytest.raises(InputError, match=r'bad\.toml.*The nearest is "age_span"'):
        tourweave.read_settings(write("bad.toml", "agespan = 3"))
