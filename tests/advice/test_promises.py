"""Advice and remedies, applied exactly as they are worded, give what they promised."""

import random
import re
from dataclasses import replace
from itertools import combinations

import pytest
from brute_force import random_roster
from claims import SPOKEN, audit_remedy, with_guide_off
from clocks import departures, with_clock
from exact_model import Exact
from projects import BOARD_CASES, Project, client_of
from properties import assume, for_seeds
from small_days import people, planned, route, seated

import tourweave
from tourweave import Guide, Roster, Settings
from tourweave.model.roster import days_of
from tourweave.planning.day import Request, plan_day
from tourweave.runtime.clock import Clock
from tourweave.solver.effort import Effort, usual_work

CASE = BOARD_CASES / "guides"


def disrupted_day(seed, *, locks_a_group=False):
    """A roster, its plan and its locks, after late bookings and with perhaps a guide off."""
    rng = random.Random(f"disruption {seed}")
    roster, settings = random_roster(seed, guides=seed % 4 > 0, rows=(5, 8))
    roster = with_clock(roster, seed) if seed % 3 else roster
    settings = settings.model_copy(update={"fewest_groups": rng.random() < 0.3})
    earlier = tourweave.plan(replace(roster, tourists=roster.tourists[:-2]), settings, threads=1)
    assume(earlier.groups)
    if roster.guides and len(roster.guides) > 1 and rng.random() < 0.5:
        roster = with_guide_off(roster, rng.choice(roster.guides).name)
    group = rng.choice(earlier.groups)
    locked = [group.id] if locks_a_group else rng.choice(([], [group.id], [group.tourists[0]]))
    try:
        return roster, tourweave.plan(roster, previous=earlier, locked=locked, threads=1), locked
    except tourweave.InputError:  # The guide who is off has left a locked group with none.
        assume(False)


def with_more_groups(roster, label, step):
    routes = (
        replace(r, max_groups=r.max_groups + step * (r.label == label)) for r in roster.routes
    )
    return replace(roster, routes=tuple(routes))


def as_worded(roster, words):
    """The roster of an operator who has only these words to go by, with a row for each start."""

    def with_changed(table, name, change):
        rows = (replace(r, **change(r)) if r.name == name else r for r in getattr(roster, table))
        return replace(roster, **{table: tuple(rows)})

    if found := re.fullmatch(r"One more group on (.*) with (one more .*guide.*)", words):
        return as_worded(with_more_groups(roster, found[1], 1), "O" + found[2][1:])
    if found := re.fullmatch(r"One more (?:all-day )?guide(?: who speaks (\w+))?", words):
        guide = Guide(name="new", languages=(SPOKEN[found[1]],) if found[1] else ())
        return replace(roster, guides=(*roster.guides, guide))
    if found := re.fullmatch(r"(?:One more|Room for (\d+) more people in) (\w+)", words):
        more = int(found[1] or 1)
        return with_changed("resources", found[2], lambda r: {"capacity": r.capacity + more})
    if found := re.fullmatch(r"(\w+) (starting at|working until) ([\d:]+)", words):
        field = "earliest" if found[2] == "starting at" else "latest"
        return with_changed("guides", found[1], lambda _: {field: found[3]})
    if found := re.fullmatch(r"(\w+) leading (\d+) tours", words):
        return with_changed("guides", found[1], lambda _: {"max_tours": int(found[2])})
    name, start = re.fullmatch(r"A departure of (\w) at ([\d:]+)", words).groups()
    added = replace(next(r for r in roster.routes if r.name == name), starts=(start,))
    return replace(roster, routes=(*roster.routes, added))


@for_seeds(10, reaching=6)
def test_each_piece_of_advice_gives_what_it_promised(seed):
    roster, plan, _ = disrupted_day(seed)
    (advice,) = tourweave.advise(roster, plan, threads=1)
    assert ("the fewest groups" in advice.summary) == plan.settings.fewest_groups
    settings = plan.settings.model_copy(update={"fewest_groups": False})
    roster = replace(roster, routes=tuple(departures(roster)))

    def afresh(changed):
        """Without reasons for those who wait, which would take most of the time."""
        (day,) = days_of(changed).values()
        made = plan_day(Request(day, settings), Effort(usual_work(20), Clock.start(None), 1))
        return made.placed, made.score

    placed, score = plan.placed + advice.afresh.people, plan.score + advice.afresh.score
    assert afresh(roster) == pytest.approx((placed, score))
    assert ("That alone" in advice.summary) == (
        afresh(roster) != pytest.approx((plan.placed, plan.score))
    )
    promises = [(as_worded(roster, each.what), each.effect) for each in advice.additions]
    for each in advice.routes:
        for step, effect in ((1, each.one_more), (-1, each.one_fewer)):
            promises += [(with_more_groups(roster, each.load.label, step), effect)] * bool(effect)
    for changed, effect in promises:
        assert afresh(changed) == pytest.approx((placed + effect.people, score + effect.score))
    off = [guide.name for guide in roster.guides or () if guide.max_tours == 0]
    said = " ".join((advice.summary, *(each.what for each in advice.additions)))
    assert not [name for name in off if name in said]
    if fewest := advice.fewest_guides:
        named = tuple(guide for guide in roster.guides if guide.name in fewest.guides)
        assert afresh(replace(roster, guides=named))[0] >= plan.placed
        for fewer in combinations(roster.guides, fewest.least - 1) if fewest.least > 1 else ():
            assert afresh(replace(roster, guides=fewer))[0] < plan.placed


@for_seeds(15, reaching=3)
def test_a_remedy_seats_them_with_the_locks_that_it_leaves(seed):
    roster, plan, locked = disrupted_day(seed, locks_a_group=True)
    assume(any(entry.remedy for entry in plan.unplaced))
    assert not [entry for entry in plan.unplaced if "There is room" in entry.reason]
    exact = Exact(roster, plan.settings)
    for entry in (entry for entry in plan.unplaced if entry.remedy):
        changed, locks = audit_remedy(exact, plan, entry, locked)
        again = tourweave.plan(changed, previous=plan, locked=locks, threads=1)
        assert seated(again) > seated(plan), entry.remedy


def test_a_lock_that_keeps_someone_out_is_named_and_lifting_it_seats_them():
    routes = route("Walk", 1, 4), *(route(name, 1, 1) for name in "ABC")
    early = *people(2, pin="Walk"), *(people(1, name, pin=name)[0] for name in "ABC")
    rows, earlier = (*early, *people(1, "Late", choices=("B",))), planned(early, *routes)
    plan = planned(rows, *routes, previous=earlier, locked=["G1"])
    (entry,) = plan.unplaced
    assert "Group 1 on Walk has room but is locked" in entry.reason
    assert entry.remedy == "Unlocking Group 1 would seat them."
    assert not planned(rows, *routes, previous=plan).unplaced


@pytest.fixture(scope="module")
def day():
    roster = tourweave.read_roster(*(CASE / f"{n}.csv" for n in ("tourists", "routes", "guides")))
    return roster, tourweave.plan(roster, Settings(fewest_groups=True))


def test_a_group_that_needs_a_guide_is_not_promised_without_one(day):
    """Only Li Wei speaks Chinese."""
    roster = with_guide_off(day[0], "Li Wei 李伟")
    (advice,) = tourweave.advise(roster, tourweave.plan(roster))
    assert [each.one_more.people for each in advice.routes] == [0] * 5
    best = advice.additions[0]
    assert ("guide who speaks Chinese" in best.what, best.effect.people) == (True, 8)


def test_advice_says_how_to_do_with_fewer_guides_than_the_fewest_groups_have(day):
    roster, plan = day
    (advice,) = tourweave.advise(roster, plan)
    alone = {f"One more group on {r.load.label} with": r.one_more.score for r in advice.routes}
    for each in advice.additions:
        assert all(each.effect.score > alone[words] for words in alone if words in each.what)
    assert "take the other guides off the day and plan afresh" in advice.summary
    for guide in roster.guides:
        roster = roster if guide.name in advice.summary else with_guide_off(roster, guide.name)
    again = tourweave.plan(roster, plan.settings)
    assert (again.placed, len({group.guide for group in again.groups})) == (plan.placed, 4)


def test_a_guide_who_is_off_disturbs_only_his_own_guests(day):
    roster, plan = day
    his = {id for group in plan.groups if group.guide == "Li Wei 李伟" for id in group.tourists}
    again = tourweave.plan(with_guide_off(roster, "Li Wei 李伟"), previous=plan)
    assert {change.tourist for change in again.changes} == his


def test_a_bound_from_before_the_tables_changed_is_not_used():
    rows = people(2, choices=("Boat",))
    plan = planned(rows, route("Walk", 1, 2), route("Boat", 0, 2))
    wider = Roster(tourists=rows, routes=(route("Walk", 1, 2), route("Boat", 1, 2)))
    (advice,) = tourweave.advise(wider, plan)
    assert "That alone would give +50.0 points" in advice.summary
    assert advice.curve[-1].bound == pytest.approx(200)


def test_the_board_withholds_advice_once_the_plan_is_out_of_date(tmp_path):
    with client_of(tmp_path) as client:
        routes = "route,max_groups,max_size\nWalk,1,1\n"
        project = Project(client, tourists="id\nA\nB\n", routes=routes, guides="guide\nLi\nJo\n")
        project.solve()
        board, promise = project.solve("advise"), "The next group would do most on Walk"
        assert promise in board["advice_html"]
        project.do("absences", guide=board["routes"][0]["groups"][0]["guide"], off=True)
        report = client.get(f"{project.path}/downloads/plan.html").text
        for shown in (project.get("board")["advice_html"], report):
            assert ("advice on it would not hold" in shown, promise in shown) == (True, False)


def test_a_lock_on_the_board_is_named_as_soon_as_it_is_set(tmp_path):
    with client_of(tmp_path) as client:
        routes = "route,max_groups,max_size\nWalk,1,2\n"
        project = Project(client, tourists="id\nA\nB\n", routes=routes)
        project.solve()
        project.do("moves", tourist="B")
        (waiting,) = project.do("locks", id="G1", locked=True)["waiting"]
        assert "Group 1 on Walk has room but is locked" in waiting["reason"]
