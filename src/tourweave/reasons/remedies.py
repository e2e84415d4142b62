"""The smallest change to a day that seats a waiting party, unseats nobody and keeps the locks."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from tourweave.checking.checker import check_day, members_of
from tourweave.checking.rules import bars, group_faults
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import IndexMap, encode
from tourweave.encoding.overlay import overlay
from tourweave.encoding.warm_start import what_still_fits
from tourweave.model.plan import Plan, Unplaced
from tourweave.model.roster import Day, Party, Route, head_count
from tourweave.model.settings import Settings
from tourweave.reasons.changes_to_try import Changes, Remedy
from tourweave.reasons.obstacles import closed_because, full_because, shared_languages
from tourweave.reasons.occupancy import Occupancy
from tourweave.rules.columns import Columns
from tourweave.rules.eligibility import at_odds
from tourweave.rules.loads import loads_of, party_loads
from tourweave.runtime.clock import Clock
from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.search.cooling import Schedule, improve
from tourweave.solver.seating.questions import QUICK_ENTRIES, seat_required

_MOST_SOLVES, _MOST_ROWS = 300, 6_000  # for a day, in solves and in their rows: under a second
_TRIES = 3  # One party may use a third of the solves that are left, and at least three.
_MIP_WORK, _MIP_NODES = 0.5, 10  # Only small days have MIPs that are this cheap.
_GRACE_SECONDS = 0.1  # past the time limit, for the remedies that need no solve


class Remedies:
    def __init__(self, occupancy: Occupancy, settings: Settings, clock: Clock) -> None:
        self._occupancy, self._day = occupancy, occupancy.day
        self._settings, self._clock = settings, clock
        self._last_call = Clock(clock.deadline + _GRACE_SECONDS)
        self._changes = Changes(occupancy, settings)
        self._solves = min(_MOST_SOLVES, _MOST_ROWS // len(self._day.tourists))
        self._work, self._loads = 0.0, list(loads_of(self._day, settings))[1:]
        self._named = {id for tourist in self._day.tourists for id in tourist.apart}
        self._found: dict[Hashable, Remedy | None] = {}

    def likeness(self, party: Party) -> Hashable:
        """All that the rules ask of a party. A remedy holds for all parties that are alike."""
        if any(member.apart or member.id in self._named for member in party):
            return party[0].id
        broken = frozenset(
            (route.departure, bar.rule, member.age if bar.rule.is_of_age else None, member.youngest)
            for route in self._day.routes
            for member in party
            for bar in bars(member, route, self._settings)
        )
        pins = frozenset(member.pin for member in party) - {None}
        loads = party_loads(self._loads, Columns([party])).tobytes() if self._loads else None
        return loads, head_count(party), shared_languages(party), pins, broken

    def smallest(self, party: Party, likeness: Hashable, open_to: Sequence[Route]) -> Remedy | None:
        """The first change, from small to large, under which a valid plan seats the party."""
        if likeness not in self._found and not self._last_call.expired:
            has_room = any(not full_because(self._occupancy, party, route) for route in open_to)
            self._found[likeness] = None if has_room or at_odds(party) else self._search(party)
        return self._found.get(likeness)

    def _search(self, party: Party) -> Remedy | None:
        options = [
            each for route in self._day.routes for each in self._changes.options(party, route)
        ]
        allowance = max(_TRIES, self._solves // _TRIES)
        for remedy in sorted(options, key=lambda remedy: remedy.size):
            members = remedy.members(party)
            alone = Day(members, (remedy.route,), remedy.guides(self._day))
            if closed_because(alone, members, remedy.route, self._settings):
                continue
            if self._simply_joins(members, remedy, alone):
                return remedy
            if allowance and self._solves and not self._clock.expired:
                allowance, self._solves = allowance - 1, self._solves - 1
                if self._solves_with(party, remedy):
                    return remedy
        return None

    def _simply_joins(self, members: Party, remedy: Remedy, alone: Day) -> bool:
        """Whether the party fits a running group, or a new one, with nobody else moved."""
        day, route, settings = self._day, remedy.route, self._settings
        groups = self._occupancy.groups_on[route.departure]
        size, occupancy = head_count(members), self._occupancy
        if occupancy.short_of(route, people=size, more=remedy.more):
            return False
        for group in groups:
            is_open = group.id not in occupancy.locks or group.id in remedy.unlocked
            if is_open and occupancy.people[group.id] + size <= route.max_size:
                guide, together = (
                    day.guide_by_name.get(group.guide or ""),
                    [*members_of(day, group), *members],
                )
                if not any(group_faults(together, route, group.language, guide, settings)):
                    return True
        if occupancy.short_of(route, groups=1, more=remedy.more):
            return False
        idle = (guide for guide in alone.guides or () if occupancy.is_free(guide, route))
        return any(
            not any(group_faults(members, route, language, guide, settings))
            for guide in ([None] if day.guides is None else idle)
            for language in alone.languages_on(route)
        )

    def _solves_with(self, party: Party, remedy: Remedy) -> bool:
        """Whether a valid plan keeps the locks, and seats these and all who have a seat."""
        day, earlier = remedy.applied_to(self._day, party), self._occupancy.plan
        locks = self._occupancy.locks - remedy.unlocked
        required = {id for group in earlier.groups for id in group.tourists}
        if held := locks.intersection(entry.tourist for entry in earlier.unplaced):
            out = {member.id for id in held for member in day.party_of[id]}
            day = replace(day, tourists=tuple(t for t in day.tourists if t.id not in out))
        required |= {member.id for member in party}
        problem, index_map = encode(day, self._settings, 0, every_language=bool(locks))
        optional = np.array([each[0].id not in required for each in index_map.parties], dtype=bool)
        if optional.all():
            return False
        if locks:
            problem, index_map, *_ = overlay(day, problem, index_map, earlier, locks, "any")
        problem = problem._replace(may_wait=optional)
        needs_others = head_count(party) < remedy.route.min_size
        solution = self._annealed(problem, index_map, needs_others)
        if solution is None and self._work < _MIP_WORK:
            solution, _, work = seat_required(problem, self._clock, _MIP_NODES, QUICK_ENTRIES)
            self._work += work
        if solution is None:
            return False
        groups = decode(day, problem, index_map, solution, earlier, locks)
        seated = {id for group in groups for id in group.tourists}
        waiting = tuple(Unplaced(tourist=id) for id in day.tourist_by_id.keys() - seated)
        plan = Plan(groups=groups, unplaced=waiting)
        return required <= seated and not check_day(day, plan, self._settings).faults

    def _annealed(
        self, problem: Problem, index_map: IndexMap, needs_others: bool
    ) -> Solution | None:
        """Anneal from the plan as it is. Others who wait are kept out, unless they could help."""
        start = what_still_fits(problem, index_map, self._occupancy.plan.groups)
        threshold = np.zeros((len(problem.route), 1))
        schedule = Schedule(DEFAULTS.quick_temperature[0], DEFAULTS.quick_moves * len(problem.size))
        for is_barred in (problem.may_wait, np.zeros_like(problem.may_wait))[: 1 + needs_others]:
            blind = problem.without_points()._replace(may_wait=start.group < 0)
            blind.points[:, is_barred] = BARRED
            begun = start.rescored(blind)
            found = improve(
                blind, begun, threshold, schedule, np.random.default_rng(0), self._clock
            )
            if found.is_feasible(problem):
                return found.rescored(problem)
        return None
