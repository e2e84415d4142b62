"""Whatever the reader says comes from the catalogue, and nothing that it stores depends on that."""

import re
from pathlib import Path

import pytest
from marked import MARKED, unmarked

from tourweave import Settings
from tourweave.messages.catalogue import speaking
from tourweave.messages.fields import FIELD_TITLES
from tourweave.messages.message import Message, word
from tourweave.reading.columns.columns import ROSTER_ROLES
from tourweave.reading.columns.fields import FIELDS
from tourweave.reading.entry import read_tables
from tourweave.reading.files.sources import Upload
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.numbers import Numbers

CASES = sorted(Path(__file__).parent.with_name("cases").glob("*/tourists.*"))
ROUTES = "route,max_size\nWalk,9"


def findings_of(tourists, routes=ROUTES, **settings):
    files = Upload("t.csv", tourists.encode()), Upload("r.csv", routes.encode())
    return read_tables(files, Settings(**settings)).findings


def sentences_in(findings):
    yield from (*findings.problems, *findings.warnings, *findings.notes)
    for doubt in (*findings.doubts.values(), *findings.answered.values()):
        yield doubt.question
        if not doubt.id.endswith("-letters"):  # Its answers are samples of the file's own text.
            yield from (answer.label for answer in (doubt.assumed, *doubt.others))


@pytest.mark.parametrize("tourists", CASES, ids=lambda path: path.parent.name)
def test_every_sentence_about_a_case_comes_from_the_catalogue(tourists):
    routes = next(tourists.parent.glob("routes.*"), None)
    findings = read_tables((tourists, routes), Settings()).findings
    with speaking(MARKED):
        left = [unmarked(word(sentence)) for sentence in sentences_in(findings)]
        again = read_tables((tourists, routes), Settings()).findings
    assert not re.search(r"\w", "".join(left))
    assert again.doubts == findings.doubts


@pytest.mark.parametrize(
    ("tourists", "routes", "code"),
    [
        ("name,age\nAna,old", ROUTES, "age.invalid"),
        ("name,count\nAna,0", ROUTES, "number.too-small"),
        ("name,date\nAna,03/04/2027", ROUTES, "date.ambiguous"),
        ("name,pin\nAna,Wolk", ROUTES, "name.unknown"),
        ("id,name\n1,Ana\n1,Ben", ROUTES, "id.repeated"),
        ("name\nAna", "route,price\nWalk,9", "column.missing"),
        ("name\nAna", f"{ROUTES}\nWalk,8", "row.repeated"),
        ('name,age\n"Ana,3', ROUTES, "file.open-quote"),
    ],
)
def test_a_problem_keeps_its_code_behind_its_place(tourists, routes, code):
    (problem,) = findings_of(tourists, routes).problems
    assert problem.code == code
    with speaking(MARKED):
        assert not any(unmarked(word(problem, medium)).strip() for medium in ("terminal", "page"))


def test_the_page_calls_a_field_by_its_title():
    (problem,) = findings_of("name\nAna", "route,min_size,max_size\nWalk,9,4").problems
    assert problem == 'r.csv, row 2, column "min_size": "9" is above the max_size of 4.'
    assert word(problem, "page") == problem.replace("the max_size", "the Most people")


def test_a_long_sample_is_shortened_and_keeps_its_label():
    tourists = f"name,status,notes\nAna,confirmed,\nBen,confirmed,\nCai,on hold,{'x ' * 99}"
    (sample,) = findings_of(tourists).doubts["status-on-hold"].samples
    assert (sample[:20], len(sample)) == ("row 4: Cai, on hold,", 121)
    with speaking(MARKED):
        assert word(sample).startswith("⟦row 4: ⟧Cai")


def test_a_fault_is_not_worded_unless_it_is_reported(monkeypatch):
    monkeypatch.setattr(Message, "build", None)
    with pytest.raises(BadValueError):
        Numbers().whole("12", 0, 9)


def test_every_field_of_a_roster_has_a_title():
    assert {field for role in ROSTER_ROLES for field in FIELDS[role]} <= FIELD_TITLES.keys()
