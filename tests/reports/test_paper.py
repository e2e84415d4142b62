"""What manifests show, and what they keep back."""

from pathlib import Path

import openpyxl
import pytest

import tourweave
from tourweave.reading.columns.carried import kind_of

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
        ("身份证号", "00000019650101001X", "private"),
        ("Nr", "110101199003070011", "private"),
        ("Offen", "12,50 €", "private"),
        ("Balance due", "12.5", "private"),
        ("Kontakt", "+49 171 1234567", "phone"),
        ("Hotel phone", "123", "phone"),
        ("Payment notes", "pays on the day", "notes"),
        ("入住酒店", "国贸", "pick-up"),
        ("Booked On", "2027-05-01", "clerical"),
        ("Tutor group", "8E", "other"),
    ],
)
def test_a_carried_column_is_known_by_its_header_or_its_cells(header, value, kind):
    assert kind_of(header, [value]) == kind
