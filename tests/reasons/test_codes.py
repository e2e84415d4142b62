"""Faults, reasons, remedies and advice have codes, and can be worded in another language."""

from dataclasses import replace

import pytest
from brute_force import random_roster
from clocks import with_clock
from marked import MARKED, unmarked
from pydantic import TypeAdapter
from small_days import people, planned, route

import tourweave
from tourweave import Advice, Guide, Plan, Roster
from tourweave.advice.hand_moves import Mover
from tourweave.messages.catalogue import speaking
from tourweave.messages.message import word
from tourweave.model.roster import days_of
from tourweave.reports import results


def marked(texts):
    with speaking(MARKED):
        return [word(text, "page") for text in texts]


def answers(plan):
    return [text for entry in plan.unplaced for text in (entry.reason, entry.remedy) if text]


@pytest.mark.parametrize("seed", range(12))
def test_every_finding_has_a_code_and_comes_from_the_catalogue(seed):
    roster, settings = random_roster(seed, guides=seed % 2, rows=(6, 9))
    roster = with_clock(roster, seed) if seed % 3 else roster
    plan = tourweave.plan(roster, settings, threads=1)
    (day,) = days_of(roster).values()
    everyone = tuple(day.tourist_by_id)
    crowded = Plan(groups=[g.model_copy(update={"tourists": everyone}) for g in plan.groups])
    told = tourweave.explain(roster, plan, everyone[0])
    moves = (move for id in everyone for move in Mover(day, plan, id, ()).options())
    findings = [
        *answers(plan),
        *tourweave.check(roster, crowded).faults,
        *(move.fault for move in moves if move.fault),
        told.answer,
        results.headline(plan, len(everyone)),
        results.proof(plan),
    ]
    assert all("." in finding.code for finding in findings)
    labels = [*told.remarks.values(), results.verdict(plan), results.figures(plan)]
    assert not [text for text in marked(findings + labels) if unmarked(text).strip()]
    assert marked(answers(Plan.model_validate_json(plan.model_dump_json()))) == marked(
        answers(plan)
    )


def test_those_who_wait_alike_share_a_message_that_a_page_words_its_own_way():
    plan = planned(people(4), route("Walk", 1, 2))
    first, second = plan.unplaced
    assert (first.reason is second.reason, first.remedy is second.remedy) == (True, True)
    stored = Plan.model_validate_json(plan.model_dump_json()).unplaced[0]
    assert (stored.reason.code, stored.remedy.code) == ("waiting.full", "remedy.limit")
    assert stored.remedy == "Changing max_size from 2 to 3 on Walk would seat them."
    assert word(stored.remedy, "page") == stored.remedy.replace("max_size", "Most people")


def test_stored_advice_can_be_worded_again():
    roster = Roster(tourists=people(3), routes=(route("Walk", 2, 2),), guides=(Guide(name="Li"),))
    (advice,) = tourweave.advise(roster, tourweave.plan(roster), threads=1)
    advice, adapter = replace(advice, aims_set_aside=("fairness",)), TypeAdapter(Advice)
    stored = adapter.validate_json(adapter.dump_json(advice))
    assert (stored, stored.additions[0].what.code) == (advice, "add.guide")
    (summary,) = marked([stored.summary])
    assert ("⟦one more guide⟧" in summary, "⟦fairness⟧" in summary) == (True, True)
    assert not unmarked(summary).strip()


def test_a_page_shows_the_titles_of_the_fields_in_a_bad_roster():
    with pytest.raises(tourweave.InputError) as raised:
        planned(people(1), route("max_size", 1, 2, min_size=3))
    (problem,) = raised.value.problems
    assert word(problem, "page") == 'Route "max_size": Fewest people 3 is above Most people 2.'
