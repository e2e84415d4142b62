"""Messages: their English, their wording in another language, and their way through JSON."""

import datetime
import io
import json
import pickle

import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.support import Translations
from marked import MARKED

from tourweave import Unplaced
from tourweave.messages.catalogue import Language, speaking
from tourweave.messages.fields import field_name
from tourweave.messages.message import msg, msgn, tr, word
from tourweave.messages.phrases import counted, day_name, joined, language_name, listed
from tourweave.messages.stored import FOR_THE_PAGE
from tourweave.model.errors import InputProblem


def polish():
    catalog, file = Catalog(locale="pl"), io.BytesIO()
    forms = "{n} osoba czeka na {day}", "{n} osoby czekają na {day}", "{n} osób czeka na {day}"
    catalog.add(("{n} waits for {day}", "{n} wait for {day}"), forms, context="waits")
    write_mo(file, catalog)
    file.seek(0)
    return Language("pl", Translations(file))


@pytest.mark.parametrize(
    ("n", "english", "translated"),
    [
        (1, "1 waits", "1 osoba czeka"),
        (3, "3 wait", "3 osoby czekają"),
        (5, "5 wait", "5 osób czeka"),
    ],
)
def test_plurals_and_dates_follow_the_language_at_the_edge(n, english, translated):
    day = day_name(datetime.date(2027, 6, 1))
    message = msgn("waits", "{n} waits for {day}", "{n} wait for {day}", n, day=day)
    with speaking(polish()):
        assert word(message) == f"{translated} na wt. 1 cze 2027"
        assert message == f"{english} for Tue 1 Jun 2027"
    assert word(message) == message


def test_a_users_text_is_never_a_template_and_keeps_its_first_letter():
    assert tr("{a:capital}.", a=tr("{who} waits", who="de {Vries}")) == "de {Vries} waits."
    assert tr("{a:capital}.", a=joined([tr("{x} wait", x=tr("some")), "b"])) == "Some wait b."
    with speaking(MARKED):
        assert word("{plain}") == "{plain}"


def test_lists():
    assert [listed("abcdefgh"[:n], most=4) for n in (0, 1, 2, 4, 8)] == [
        "", "a", "a and b", "a, b, c and d", "a, b, c and 5 more",
    ]  # fmt: skip


def test_a_problem_keeps_its_code_and_points_to_a_flag_or_a_control():
    fault = msg("no-size", "there is no {field}.", field=field_name("max_size"))
    problem = InputProblem.after("a.csv: ", InputProblem.of(fault, "Give --max-size.", "max_size"))
    problem = pickle.loads(pickle.dumps(problem))
    assert (problem, problem.code) == ("a.csv: there is no max_size. Give --max-size.", "no-size")
    assert word(problem, "page").startswith("a.csv: there is no Most people. Type it in")


def stored(reason):
    return json.loads(Unplaced(tourist="a", reason=reason).model_dump_json())


def test_a_stored_message_keeps_its_english_and_can_be_worded_again():
    reason = listed([counted(2, "seat"), language_name("de"), field_name("min_age")])
    message = joined(["", reason, "!"], "")
    with speaking(MARKED):
        data, marked = stored(message), word(message, "page")
        again = Unplaced.model_validate(data)
        assert again.model_dump(context=FOR_THE_PAGE)["reason"] == marked
    assert data["reason"] == again.reason == "2 seats, German and min_age!"
    assert marked == "⟦⟦2 seats⟧⟦, ⟧German and ⟦Lowest age⟧⟧!"
    assert stored(again.reason) == data


@pytest.mark.parametrize(
    "code", [{"code": "later", "arguments": {}}, {"code": "joined", "arguments": {"parts": 1}}, 7]
)
def test_an_unknown_or_damaged_code_leaves_the_english(code):
    entry = Unplaced.model_validate({"tourist": "a", "reason": "Full.", "codes": {"reason": code}})
    with speaking(MARKED):
        assert word(entry.reason) == "Full."
