"""What manifests show, and what they keep back."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from projects import BOARD_CASES, Project, client_of
from running import run

import tourweave
from tourweave.reports.column_kinds import kind_of

TABLES = ("tourists", "routes", "guides")

ROWS = """Booking Ref,Guest,Adults,Kids,Contact,Mobile,Meeting point,Passport no,Paid,Allergies
B1,Ana,2,1,ana@example.com,0171 111,Zoo gate,X1234567,50,
B2,Ben,1,0,ben@example.com,0171 222,,Y7654321,20,nuts
B3,Cy,2,0,cy@example.com,0171 333,Abbey,Z1111111,40,
"""


def manifest(**options):
    Path("t.csv").write_text(ROWS)
    roster = tourweave.read_roster("t.csv", [{"route": "Walk", "max_size": 9}])
    tourweave.write_plan("p.xlsx", roster, tourweave.plan(roster), **options)
    rows = list(openpyxl.load_workbook("p.xlsx")["Manifests"].values)
    return [(row[1].split("\n")[0], *row[2:]) for row in rows if row[1]]


def test_a_guide_gets_people_phones_and_needs_in_order_of_pick_up(here):
    assert manifest() == [
        ("Name", "Adults", "Children", "Mobile", "Meeting point", "Allergies"),
        ("Cy", 2, None, "0171 333", "Abbey", None),
        ("Ana", 2, 1, "0171 111", "Zoo gate", None),
        ("Ben", 1, None, "0171 222", None, "nuts"),
    ]


def test_the_operator_may_choose_other_columns(here):
    assert manifest(manifest_columns=["passport no"])[1] == ("Ana", 2, 1, "X1234567")
    with pytest.raises(tourweave.InputError, match='The nearest is "Mobile"'):
        manifest(manifest_columns=["Mobil"])


@pytest.mark.parametrize(
    ("header", "value", "kind"),
    [
        ("Nr", "110101199003070011", "private"),
        ("Offen", "12,50 €", "private"),
        ("Contact", "ana@example.com", "private"),
        ("Kontakt", "+49 171 1234567", "phone"),
        ("Mobile", "0171 111", "phone"),
        ("Any allergies that we should know of?", "nuts", "notes"),
        ("Special requests", "a window seat", "notes"),
        ("入住酒店", "国贸", "pick-up"),
        ("Hotel name", "Ibis", "pick-up"),
        ("Hotel cost", "high", "other"),
        ("Payment notes", "owes us for May", "other"),
        ("Pass-Nr.", "C01X00T47", "other"),
        ("Doc No", "12 345 678", "other"),
        ("Útlevél", "AB 12-34", "other"),
        ("Tutor group", "8E", "other"),
    ],
)
def test_a_column_is_for_guides_only_if_its_header_and_cells_say_so(header, value, kind):
    assert kind_of(header, [value]) == kind


def all_text(content):
    """Every part of a workbook, hidden or not, or a page's whole source."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        return "".join(parts.read(name).decode() for name in parts.namelist())


def files_of(case):
    tourists, routes, guides = (BOARD_CASES / case / f"{table}.csv" for table in TABLES)
    return tourists, routes, "--guides", guides


def test_a_file_for_guides_holds_no_other_column_and_the_offices_holds_them_all(here):
    outputs = "--out", "office.xlsx", "--manifests", "g.xlsx", "--manifests", "g.html"
    said = run("plan", *files_of("guides"), *outputs).output
    assert '"Passport number"' in " ".join(said.split()).partition("They leave off")[2]
    for name in ("g.xlsx", "g.html"):
        text = all_text(Path(name).read_bytes())
        assert all(wanted in text for wanted in ("王小明", "0049170123400", "halal", "Clock Tower"))
        assert not [private for private in ("PX73", "@example.org") if private in text]
    header, *rows = openpyxl.load_workbook("office.xlsx")["Tourists"].values
    assert sum(row[header.index("Passport number")].startswith("PX73") for row in rows) == 36


def test_check_writes_guides_files_with_the_columns_that_are_named(here):
    tourists, routes, *guides = files_of("coach")
    run("plan", tourists, routes, *guides, "--out", "p.json")
    chosen = "--manifest-column", "PP No", "--manifest-column", "routes.Guide fee"
    run("check", tourists, routes, "p.json", *guides, "--manifests", "g.html", *chosen)
    text = all_text(Path("g.html").read_bytes())
    shown = [each for each in ("PX8810000", "€180", "42%", "+971", "Ibis") if each in text]
    assert shown == ["PX8810000", "€180"]


@pytest.mark.parametrize("names", [("g.csv",), ("g.json",), ("g.xlsx", "--out", "g.xlsx")])
def test_the_whole_plan_is_never_written_as_a_file_for_guides(here, names):
    assert run("plan", *files_of("coach"), "--manifests", *names).exit_code == 2
    assert not list(here.iterdir())


def test_the_board_prints_what_is_known_to_be_for_guides_or_ticked(tmp_path):
    marks = ("+971", "Ibis", "PX88", "PX9999999", "@example", "1950-03", "€180", "42%")
    with client_of(tmp_path) as client:
        tables = {table: (BOARD_CASES / "coach" / f"{table}.csv").read_bytes() for table in TABLES}
        project = Project(client, **tables)
        project.solve()

        def printed():
            paths = (f"{project.path}/downloads/manifests.{end}" for end in ("html", "xlsx"))
            texts = [all_text(client.get(path).content) for path in paths]
            page, workbook = ([mark for mark in marks if mark in text] for text in texts)
            assert page == workbook
            return page

        def tick(table, *headers):
            project.edit("manifest-columns", "PUT", {"table": table}, json={"headers": headers})

        assert printed() == ["+971", "Ibis"]
        ticks = {each["header"]: each["shown"] for each in project.get("manifest-columns")}
        assert (ticks["PP No"], ticks["Date of birth"], ticks["Age"]) == (False, False, False)
        tick("routes", "Guide fee")
        assert printed() == ["+971", "Ibis", "€180"]
        tick("tourists", "Date of birth")
        assert printed() == ["1950-03", "€180"]
        tick("tourists")
        tick("routes")
        assert printed() == []


@pytest.mark.parametrize("header", ["id", "Booking"])
def test_an_email_address_that_serves_as_a_reference_is_not_printed(here, header):
    rows = [{header: f"{name}@example.org", "name": name} for name in ("Ana", "Ben")]
    roster = tourweave.read_roster(rows, [{"route": "Walk", "max_size": 9, "min_age": 8}])
    tourweave.write_manifests("g.html", roster, tourweave.plan(roster))
    text = all_text(Path("g.html").read_bytes())
    assert ("Ana" in text, "example.org" in text) == (True, False)


def test_sums_and_numbers_among_notes_are_not_for_guides(here):
    cells = {"Phone": "+44 7700 900111 / tom@example.org", "Medical no.": "NHS 943 476 5919"}
    cells |= {"Notes": "passport C01X00T47"}
    routes = [{"route": "Boat", "max_size": 4, "Notes": "our margin 38%", "Meeting point": "Pier"}]
    roster = tourweave.read_roster([{"name": "Tom", **cells}], routes)
    tourweave.write_manifests("guides.html", roster, tourweave.plan(roster))
    page = Path("guides.html").read_text(encoding="utf-8")
    shown = [
        text for text in ("900111", "Pier", "tom@", "NHS", "C01X", "margin 38") if text in page
    ]
    assert shown == ["900111", "Pier"]
