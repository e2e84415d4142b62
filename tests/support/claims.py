"""Holds every claim of a plan against the exact model, on random days in every mode.

`make audit` runs it on many seeds. Its arguments are those of `range`.
"""

import math
import random
import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from brute_force import LANGUAGES, random_roster
from clocks import departures, with_clock
from exact_model import Exact

import tourweave
from tourweave import Guide

MODES = ("plain", "fair", "order", "fewest", "again", "move cost", "locks", "no time")
SPOKEN = dict(zip(("English", "French", "German"), LANGUAGES, strict=True))


def random_day(seed):
    """Of 8 to about 45 people, with routes that are often too few for them."""
    rng = random.Random(seed)
    roster, settings = random_roster(seed, guides=rng.random() < 0.4, rows=(7, 16))
    ids, grown = [tourist.id for tourist in roster.tourists], rng.choice((0, 0, 1, 2, 3))
    tourists = [
        replace(
            tourist,
            count=tourist.count + rng.randint(0, grown),
            party=tourist.party and f"{tourist.party}{rng.randrange(4)}",
            friends=tuple({rng.choice(ids[:5])} - {tourist.id}) * (rng.random() < 0.3),
        )
        for tourist in roster.tourists
    ]
    people, routes = sum(tourist.count for tourist in tourists), []
    for route in roster.routes:
        size = route.max_size + grown + rng.randint(0, 1)
        groups = max(1, round(people * rng.uniform(0.7, 1.8) / len(roster.routes) / size))
        seats = route.seats and rng.randint(size, size * groups)
        routes.append(replace(route, max_size=size, max_groups=groups, seats=seats))
    guides = roster.guides and tuple(
        replace(rng.choice(roster.guides), name=f"g{number}") for number in range(rng.randint(2, 8))
    )
    settings = settings.model_copy(update={"only_chosen": rng.random() < 0.15})
    return replace(roster, tourists=tuple(tourists), routes=tuple(routes), guides=guides), settings


def with_guide_off(roster, name):
    guides = (replace(g, max_tours=0) if g.name == name else g for g in roster.guides)
    return replace(roster, guides=tuple(guides))


def audit(seed):
    """Raises AssertionError on a false claim. Returns what was checked."""
    rng, mode = random.Random(-seed), MODES[seed % len(MODES)]
    roster, settings = random_day(seed)
    has_clock = seed // len(MODES) % 2
    roster = with_clock(roster, seed) if has_clock else roster
    previous, locked, asked = None, [], {}
    if mode in ("again", "move cost", "locks"):
        before = replace(roster, tourists=tuple(t for t in roster.tourists if rng.random() < 0.8))
        previous = tourweave.plan(before, settings, threads=1, time_limit=0)
        roster = replace(roster, tourists=tuple(t for t in roster.tourists if rng.random() < 0.9))
        asked = {} if mode == "again" else {"move_cost": rng.choice((0.0, 2.0, 10.0))}
        present = [
            t.id for t in roster.tourists if any(t.id in g.tourists for g in previous.groups)
        ]
        locked = present[:1] * (mode == "locks")
        if mode == "locks" and previous.groups and rng.random() < 0.5:
            locked = [rng.choice(previous.groups).id]
        if roster.guides and previous.groups and rng.random() < 0.5:
            roster = with_guide_off(roster, rng.choice(previous.groups).guide)
    elif mode != "plain":
        flags = {"fair": "fair", "order": "latest_wait_first", "fewest": "fewest_groups"}
        others = [name for name in flags.values() if rng.random() < 0.2]
        asked = dict.fromkeys(filter(None, (flags.get(mode), *others)), True)
    settings = settings.model_copy(update=asked)
    limit = 0 if mode == "no time" else None
    try:
        plan = tourweave.plan(
            roster,
            settings,
            seed=seed,
            previous=previous,
            locked=locked,
            threads=1,
            time_limit=limit,
        )
    except tourweave.InputError:
        assert locked
        return Counter({"locks refused": 1})
    exact = Exact(roster, settings, previous)
    checked = Counter({mode: 1, plan.status: 1, f"{sum(exact.sizes) // 10 * 10} people up": 1})
    checked["with a clock"] += has_clock
    _audit_bounds(exact, plan, locked)
    if settings.latest_wait_first:
        checked["orders proved" if not plan.unproved else "orders not proved"] += 1
        _audit_order(exact, plan)
    for entry in (entry for entry in plan.unplaced if entry.remedy):
        checked["remedies"] += 1
        audit_remedy(exact, plan, entry, locked)
    return checked


def _seated(exact, plan):
    return {exact.party_of[id] for group in plan.groups for id in group.tourists}


def keeping(exact, plan, locked):
    """Whether a column keeps the locks on this plan's tourists and groups."""
    held = {
        exact.party_of[id]: group.id
        for group in plan.groups
        for id in group.tourists
        if id in exact.party_of and {id, group.id} & {*locked}
    }

    def is_usable(column):
        home = column.home and column.home.id
        is_shut = home in locked
        return all(held[p] == home if p in held else not is_shut for p in column.parties)

    return is_usable


def _carrying(exact, plan):
    """Whether a column leaves those whose group has a new start or language in that group."""
    ids = {c.tourist for c in plan.changes if c.kind == "moved" and c.before == c.after}
    carried = {g: {exact.party_of[id] for id in ids.intersection(g.tourists)} for g in plan.groups}

    def is_usable(column):
        where = column.route.departure, column.language, column.home
        return all(
            parties <= {*column.parties} and where == (group.departure, group.language, None)
            for group, parties in carried.items()
            if parties.intersection(column.parties)
        )

    return is_usable


def _audit_bounds(exact, plan, locked):
    seated, settings, scope = _seated(exact, plan), exact.settings, {}
    if settings.latest_wait_first:
        scope["seated"] = seated
    if exact.previous:
        homes = {id: g for g in exact.previous.groups for id in g.tourists if id in exact.party_of}
        earlier = {exact.party_of[id] for id in homes}
        scope |= {"seated": earlier & seated, "waiting": earlier - seated}
        scope["usable"] = keeping(exact, exact.previous, locked)
    more = exact.most(lambda column: column.people, above=plan.placed_bound + 0.5, **scope)
    assert more is None, f"{more} can be placed, and the bound is {plan.placed_bound}"
    scope["people"] = plan.placed, plan.placed
    if settings.fewest_groups:
        fewer = exact.most(lambda column: -1, above=0.5 - len(plan.groups), **scope)
        assert fewer is None or "fewest groups" in plan.unproved, f"{-fewer} groups would do"
        scope["groups"] = 0, len(plan.groups)
    if exact.previous:
        counts = {tourist.id: tourist.count for tourist in exact.roster.tourists}
        moved = sum(counts[c.tourist] for c in plan.changes if c.kind in ("moved", "lost seat"))
        scope["staying"] = sum(counts[id] for id in homes) - moved, math.inf
        if "new guide" in (plan.scope or ""):
            told = sum(counts[c.tourist] for c in plan.changes if c.kind == "new guide")
            scope["restaffed"] = 0, told
        if "carry the same people over" in (plan.scope or ""):
            keeps_locks, carries = scope["usable"], _carrying(exact, plan)
            scope["usable"] = lambda column: keeps_locks(column) and carries(column)
    slack = 2e-6 * max(1, abs(plan.score))
    higher = exact.most(lambda column: column.score, above=plan.bound + slack, **scope)
    assert higher is None, f"a plan scores {higher}, and the bound is {plan.bound}"
    assert plan.bound <= 100 * plan.placed + 1e-9
    if plan.status == "optimal":
        assert (plan.placed, plan.unproved) == (plan.placed_bound, ())
        assert plan.bound <= plan.score + slack


def _audit_order(exact, plan):
    seated, admitted = _seated(exact, plan), []
    rows = [tourist.id for tourist in exact.roster.tourists]
    for party in dict.fromkeys(map(exact.party_of.get, rows)):
        if party in seated:
            admitted.append(party)
        elif "order of booking" not in plan.unproved:
            assert not exact.can_seat([*admitted, party]), f"party {party} could be seated"
        else:
            # Not proved, but no later parties of one group can simply give way to it.
            for group in plan.groups:
                members = {exact.party_of[id] for id in group.tourists}
                assert not any(
                    (column.route.departure, column.language) == (group.departure, group.language)
                    and members.intersection(admitted) <= {*column.parties} <= members | {party}
                    and party in column.parties
                    and column.route.seats is None
                    and not exact.roster.resources
                    for column in exact.columns
                ), f"party {party} could take a place in {group.id}"


def audit_remedy(exact, plan, entry, locked):
    """The remedy is applied as it is worded. Returns the roster and the locks that it leaves."""
    roster, text, party = exact.roster, entry.remedy, exact.party_of[entry.tourist]
    routes, guides, own = {r.label: r for r in departures(roster)}, roster.guides, lambda t: t
    if found := re.search(r"[Cc]hanging (.*?) on (\w(?: at [\d:]+)?)", text):
        limits = {name: int(to) for name, to in re.findall(r"(\w+) from \w+ to (\d+)", found[1])}
        routes[found[2]] = replace(routes[found[2]], **limits)
    if found := re.search(r"[Oo]ffering (\w) in (\w+)", text):
        routes |= {
            label: replace(route, languages=(*route.languages, SPOKEN[found[2]]))
            for label, route in routes.items()
            if route.name == found[1]
        }
    raised = dict(re.findall(r"the capacity of (\w+) from \d+ to (\d+)", text))
    resources = tuple(
        replace(each, capacity=int(raised.get(each.name, each.capacity)))
        for each in roster.resources
    )
    if found := re.match(r"Having (\w+) ", text):
        words = {"earliest": "start at", "latest": "work until", "max_tours": "lead"}
        said = {field: re.search(rf"{verb} ([\d:]+)", text) for field, verb in words.items()}
        longer = {
            f: each[1] if ":" in each[1] else int(each[1]) for f, each in said.items() if each
        }
        guides = tuple(replace(g, **longer) if g.name == found[1] else g for g in guides)
    if found := re.search(r"[Oo]ne more guide(?: who speaks (\w+))? for (\w)", text):
        spoken = (SPOKEN[found[1]],) if found[1] else ()
        guides = *guides, Guide(name="new", languages=spoken, routes=(found[2],), max_tours=1)
    if found := re.search(r"(?:Their accepting (?:the (\w+) of )?|can take )(\w)\b", text):
        name = found[2]

        def own(tourist):
            if text.startswith("Unpinning"):
                return replace(tourist, pin=None)
            if found[1]:
                return replace(tourist, **{"budget" if found[1] == "price" else "hours": None})
            exclude = tuple(each for each in tourist.exclude if each != name)
            return replace(
                tourist, exclude=exclude, choices=tourist.choices and (*tourist.choices, name)
            )

    elif re.match("Their (taking|being|staying)", text):
        words = {"start": r"taking \w at", "earliest": "free from", "latest": "staying until"}
        times = {field: re.search(rf"{verb} ([\d:]+)", text) for field, verb in words.items()}

        def own(tourist):
            return replace(tourist, **{field: each[1] for field, each in times.items() if each})

    elif text.startswith("Dropping"):

        def own(tourist):
            return replace(tourist, apart=())

    tourists = tuple(own(t) if exact.party_of[t.id] == party else t for t in roster.tourists)
    changed = replace(
        roster, tourists=tourists, routes=tuple(routes.values()), guides=guides, resources=resources
    )
    unlocked = [f"G{number}" for number in re.findall(r"Unlocking Group (\d+)", text)]
    assert unlocked or changed != replace(roster, routes=tuple(departures(roster))), text
    locked = [id for id in locked if id not in unlocked]
    after = Exact(changed, exact.settings, plan if locked else None, any_guide=True)
    seated, usable = {party, *_seated(exact, plan)}, keeping(after, plan, locked)
    assert after.most(lambda column: 0, seated=seated, usable=usable) is not None, text
    return changed, locked


def _tried(seed):
    try:
        return audit(seed)
    except (AssertionError, RuntimeError) as error:
        print(f"Seed {seed}, {MODES[seed % len(MODES)]}: {error!r}", flush=True)
        return Counter({"FALSE": 1})


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        tally = sum(pool.map(_tried, range(*map(int, sys.argv[1:])), chunksize=4), Counter())
    print(dict(sorted(tally.items())))
    sys.exit(bool(tally["FALSE"]))
