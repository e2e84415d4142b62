"""Every word of a report comes from the catalogue, apart from users' data and what is read back."""

import html
import re

import openpyxl
import pytest
from marked import MARKED, unmarked

import tourweave
from tourweave.messages.catalogue import speaking
from tourweave.messages.phrases import labelled
from tourweave.reports.page import templates
from tourweave.reports.template import blank_workbook

# Users' data is in Cyrillic, so that any Latin word that is left must be ours.
TOURISTS = [
    {"id": "т1", "name": "Анна <б>", "age": 30, "choices": "Лес;Море", "with": "т2", "budget": 5},
    {"id": "т2", "name": "Борис {б}", "age": 60, "choices": "Лес;Море", "notes": "Ау я@я.рф"},
    {"id": "т3", "name": "=Вера", "adults": 1, "children": 1, "choices": "Море", "hours": 1},
    {"id": "т4", "name": "Глеб", "adults": 9, "pin": "Лес"},
]
ROUTES = [
    {"route": "Лес", "max_groups": 1, "max_size": 2, "starts": "09:00", "hours": 2, "price": 9},
    {"route": "Море", "max_groups": 1, "max_size": 2, "starts": "14:00", "hours": 2},
]
GUIDES = [{"guide": "Даша", "earliest": "08:00"}]
STOPS = [{"route": "Лес", "site": "Изба", "after": 10, "minutes": 20}]


def words_in(text):
    return set(re.findall("[A-Za-z]{2,}", unmarked(text)))


def text_of(page):
    labels = re.findall(r'(?:aria-label|data-label|alt|title)="([^"]*)"', page)
    return html.unescape(" ".join([re.sub(r"(?s)<style>.*</style>|<[^>]*>", " ", page), *labels]))


@pytest.fixture(scope="module")
def planned():
    roster = tourweave.read_roster(TOURISTS, ROUTES, GUIDES, stops=STOPS)
    earlier = tourweave.plan(tourweave.read_roster(TOURISTS[1:], ROUTES, GUIDES, stops=STOPS))
    plan = tourweave.plan(roster, previous=earlier)
    return roster, plan, tourweave.advise(roster, plan)


@pytest.fixture
def written(here, planned):
    roster, plan, advice = planned
    with speaking(MARKED):
        for ending in ("html", "xlsx"):
            tourweave.write_plan(f"plan.{ending}", roster, plan, advice=advice)
            tourweave.write_manifests(f"guides.{ending}", roster, plan)
    return here


@pytest.mark.parametrize("name", ["plan.html", "guides.html"])
def test_a_page_is_worded(written, name):
    text = text_of((written / name).read_text(encoding="utf-8"))
    assert words_in(text) <= {"notes"}
    assert all(each in text for each in ("Анна <б>", "Борис {б}", "⟦[withheld]⟧"))


@pytest.mark.parametrize("name", ["plan.xlsx", "guides.xlsx"])
def test_a_workbook_is_worded(written, name):
    for sheet in openpyxl.load_workbook(name):
        if sheet.title not in ("Tourists", "Tourweave settings"):
            cells = (str(cell) for row in sheet.values for cell in row if cell)
            assert words_in(" ".join([sheet.title, *cells])) <= {"notes"}, sheet.title


def test_a_translated_workbook_reads_back(written, planned):
    roster, plan, _ = planned
    assert set(tourweave.read_plan("plan.xlsx", roster).groups) == set(plan.groups)


def test_the_template_is_worded_and_reads_back(here):
    with speaking(MARKED):
        (here / "t.xlsx").write_bytes(blank_workbook())
    *tables, guide = openpyxl.load_workbook("t.xlsx")
    headers = {cell.value for sheet in tables for cell in sheet[1]}
    assert not words_in(" ".join(c for row in guide.values for c in row if c and c not in headers))
    tips = [tip.prompt for sheet in tables for tip in sheet.data_validations.dataValidation]
    assert tips
    assert not words_in(" ".join(tips))
    assert len(tourweave.read_roster("t.xlsx").tourists) == 5


def test_a_message_is_worded_before_it_is_escaped():
    with speaking(MARKED):
        page = templates().from_string("{{ text }}").render(text=labelled("<a>", "{b}"))
    assert page == "⟦&lt;a&gt;: {b}⟧"
