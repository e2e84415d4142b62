"""One day, from its tourists to a checked plan with its proof.

Its aims come in this order: the order of booking if that is asked for, the most people, the
fewest groups and then fairness if they are asked for, the score, and last the ties.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tourweave.checking.checker import check_day
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import IndexMap, encode, wishes_of
from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.plan import (
    FEWEST_GROUPS,
    ORDER_OF_BOOKING,
    Aim,
    Change,
    Fairness,
    Plan,
    Unplaced,
    with_proof,
)
from tourweave.model.roster import Day
from tourweave.model.settings import Settings
from tourweave.planning.booking_order import ORDER_SHARE, Order, booking_order, seat_in_order
from tourweave.planning.changes import changes_between
from tourweave.planning.displacing import displace_later
from tourweave.planning.fairness import SEARCH_SHARE, lift, lowest_points, true_score
from tourweave.planning.fewest_groups import cap_groups
from tourweave.planning.replanning import broken_locks, plain_bound, raise_score, reseat
from tourweave.rules.columns import Columns
from tourweave.runtime.clock import Clock
from tourweave.solver.effort import Effort
from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.polish.balancing import balance
from tourweave.solver.problem.definition import Problem
from tourweave.solver.run import optimise
from tourweave.solver.seating.questions import overflow
from tourweave.solver.state import Outcome, Report

_GRACE_SECONDS = 0.25  # past a time limit for breaking ties, since uneven groups look like a fault


@dataclass(frozen=True)
class Request:
    """All that decides a day's plan, apart from the effort spent on it."""

    day: Day
    settings: Settings
    seed: int = 0
    solver: str = "auto"
    previous: Plan | None = None
    locks: frozenset[str] = frozenset()
    parameters: Mapping[str, float] = field(default_factory=dict)


class Standing(NamedTuple):
    """How a day's search stands. `bound` is infinite until one is proved."""

    score: float
    bound: float
    placed: int


class _Solved(NamedTuple):
    problem: Problem
    index_map: IndexMap
    outcome: Outcome
    scope: tuple[str, ...] = ()  # the bound holds among the plans that do all these
    unproved: tuple[Aim, ...] = ()
    order: Order | None = None
    fairness: Fairness | None = None


def plan_day(
    request: Request, effort: Effort, report: Callable[[Standing], None] = lambda standing: None
) -> Plan:
    """Plan one day. Its waiting list has no reasons yet, since `reasons` adds those."""
    day, settings = _without_locked_waiters(request), request.settings
    problem, index_map = encode(
        day, settings, request.seed, every_language=request.previous is not None
    )
    _require_locked(request, index_map)
    people = int(problem.size.sum())

    def show(outcome: Outcome) -> None:
        report(Standing(outcome.solution.score, outcome.bound, people - outcome.solution.waiting))

    search = effort.share(SEARCH_SHARE) if settings.fair else effort
    if request.solver != "auto":
        # It is imported here, so that other runs do not wait for those kernels to be set up.
        from tourweave.planning.two_steps import select_groups

        selected = select_groups(
            problem, request.solver, request.parameters, request.seed, effort, show
        )
        return _checked(request, _Solved(problem, index_map, selected), effort.clock)
    if request.previous is not None and people:
        solved = _again(replace(request, day=day), problem, index_map, search, show)
    else:
        solved = _afresh(request, problem, index_map, search, show)
        if day is not request.day:
            solved = solved._replace(scope=(*solved.scope, tr("keep the locks")))
    if len(solved.outcome.solution.offer):
        solved = _lifted(request, solved, effort) if settings.fair else solved
        solved = _balanced(solved, effort.clock)
        solved = _in_order(solved, problem, settings, effort)
    return _checked(request, solved, effort.clock)


def _afresh(
    request: Request, problem: Problem, index_map: IndexMap, effort: Effort, show: Report
) -> _Solved:
    settings, seed = request.settings, request.seed
    if not (settings.latest_wait_first or settings.fewest_groups) or not len(problem.size):
        return _Solved(problem, index_map, optimise(problem, seed, effort, show))
    first = optimise(problem, seed, effort.share(ORDER_SHARE), show, operators=())
    if settings.fewest_groups and first.solution.waiting > first.least_waiting:
        # Once the groups are capped, it may be too late to seat the others.
        share, least = effort.share(ORDER_SHARE), first.least_waiting
        first = optimise(problem, seed, share, show, first.solution, least_waiting=least)
    start, least_waiting = first.solution, first.least_waiting
    scope, unproved, order = list[str](), list[Aim](), None
    if settings.latest_wait_first and start.waiting:
        order = Order(booking_order(request.day, index_map), problem.may_wait)
        share = effort.share(ORDER_SHARE)
        start, is_proved = seat_in_order(problem, order.parties, start, least_waiting, share)
        unproved += [] if is_proved else [ORDER_OF_BOOKING]
        if start.waiting:
            problem = problem._replace(may_wait=start.group < 0)
            scope.append(tr("seat the same earlier bookings"))
        least_waiting = start.waiting if is_proved else least_waiting
    if not settings.fewest_groups:
        outcome = optimise(problem, seed, effort, show, start, least_waiting=least_waiting)
        return _Solved(problem, index_map, outcome, tuple(scope), tuple(unproved), order)
    clock = effort.clock.share(DEFAULTS.mip_time)
    problem, start, least = cap_groups(problem, start, clock)
    outcome = optimise(problem, seed, effort, show, start, least_waiting=least_waiting)
    is_fewest = len(start.offer) <= least
    unproved += [] if len(outcome.solution.offer) <= least else [FEWEST_GROUPS]
    scope.append(tr("run the fewest groups") if is_fewest else tr("run no more groups"))
    # More groups might seat more people, so only what was proved before the cap is said of that.
    outcome = outcome._replace(least_waiting=least_waiting)
    return _Solved(problem, index_map, outcome, tuple(scope), tuple(unproved), order)


def _again(
    request: Request, problem: Problem, index_map: IndexMap, effort: Effort, show: Report
) -> _Solved:
    assert request.previous is not None
    day, settings = request.day, request.settings
    order = booking_order(day, index_map) if settings.latest_wait_first else None
    reseated = reseat(day, problem, index_map, request.previous, request.locks, order, effort)
    replanned = raise_score(reseated, problem, settings, request.seed, effort, show)
    scope = [tr("keep the same guests seated")]
    scope += [tr("keep the locks")] if request.locks else []
    if reseated.overlay.is_restaffed.any():
        scope += [tr("keep the guides who can still lead"), tr("give no more people a new guide")]
    elif day.guides:
        scope += [tr("keep the groups' guides")]
    scope += [tr("run no more groups")] if settings.fewest_groups else []
    unproved: tuple[Aim, ...] = () if reseated.is_in_order else (ORDER_OF_BOOKING,)
    return _Solved(*replanned, (*scope, tr("move no more people")), unproved, reseated.order)


def _lifted(request: Request, solved: _Solved, effort: Effort) -> _Solved:
    """The bound stays that of the search for the highest score, so the gap includes the cost."""
    before, index_map, settings = solved.outcome.solution, solved.index_map, request.settings
    start, columns = before.rescored(solved.problem), Columns(index_map.parties)
    problem, after = lift(solved.problem, columns, index_map, start, settings, request.seed, effort)
    fairness = Fairness(
        lowest=lowest_points(columns, index_map, after, settings),
        lowest_otherwise=lowest_points(columns, index_map, before, settings),
        cost=max(
            0.0,
            true_score(columns, index_map, before, settings)
            - true_score(columns, index_map, after, settings),
        ),
    )
    outcome = solved.outcome._replace(solution=after)
    return solved._replace(problem=problem, outcome=outcome, fairness=fairness)


def _with_grace(clock: Clock) -> Clock:
    grace = Clock.start(None if math.isinf(clock.deadline) else _GRACE_SECONDS)
    return Clock(max(grace.deadline, clock.deadline), clock.signals)


def _balanced(solved: _Solved, clock: Clock) -> _Solved:
    problem, solution = solved.problem, solved.outcome.solution
    start = solution.rescored(problem)
    balanced = balance(problem, start, wishes_of(solved.index_map), _with_grace(clock))
    return solved._replace(outcome=solved.outcome._replace(solution=balanced))


def _in_order(solved: _Solved, plain: Problem, settings: Settings, effort: Effort) -> _Solved:
    """Where the order is not proved, the search may have opened a way in for an earlier booking."""
    if solved.order is None or ORDER_OF_BOOKING not in solved.unproved:
        return solved
    before = solved.outcome.solution
    free = solved.problem._replace(may_wait=solved.order.displaceable)
    after = displace_later(free, solved.order.parties, before)
    if (after.group >= 0).tolist() == (before.group >= 0).tolist():
        return solved
    # Other people are seated now, so only a bound on every plan still holds.
    outcome = Outcome(after, plain_bound(plain, after.waiting, effort), overflow(plain))
    fairness = solved.fairness and solved.fairness.model_copy(
        update={
            "lowest": lowest_points(
                Columns(solved.index_map.parties), solved.index_map, after, settings
            )
        }
    )
    return solved._replace(outcome=outcome, fairness=fairness)


def _checked(request: Request, solved: _Solved, clock: Clock) -> Plan:
    day, outcome = request.day, solved.outcome
    found = solved.problem, solved.index_map, outcome.solution
    groups = decode(day, *found, request.previous, request.locks, _with_grace(clock))
    seated = {id for group in groups for id in group.tourists}
    waiting = (tourist.id for tourist in day.tourists if tourist.id not in seated)
    plan = Plan(
        seed=request.seed,
        solver=request.solver,
        unproved=solved.unproved,
        groups=groups,
        unplaced=tuple(Unplaced(tourist=id, date=day.date) for id in waiting),
        fairness=solved.fairness,
        settings=request.settings,
    )
    verdict = check_day(day, plan, request.settings)
    if verdict.faults or verdict.score > outcome.bound + 1e-6 * max(1, abs(verdict.score)):
        raise RuntimeError(f"The plan failed its own check: {verdict.faults or 'bound too low'}")
    changes = None if request.previous is None else changes_between(day, request.previous, plan)
    figures = {"score": verdict.score, "placed": verdict.placed, "changes": changes}
    plan = plan.model_copy(update=figures | {"scope": _in_words(solved.scope, changes or ())})
    most_placed = int(solved.problem.size.sum()) - outcome.least_waiting
    return with_proof(plan, outcome.bound, most_placed)


def _in_words(scope: tuple[str, ...], changes: Sequence[Change]) -> str | None:
    # Those whose whole group changes its start or language are told of a move, but the search
    # counts them as staying. So its bound does not cover plans that send them elsewhere.
    if scope and any(each.kind == "moved" and each.before == each.after for each in changes):
        scope = (*scope, tr("carry the same people over to their group's new start or language"))
    return (
        msg(
            "scope.plans-that", "plans that {conditions}", conditions=listed(scope, most=len(scope))
        )
        if scope
        else None
    )


def _without_locked_waiters(request: Request) -> Day:
    day = request.day
    held = {entry.tourist for entry in request.previous.unplaced} if request.previous else set()
    held &= request.locks & day.tourist_by_id.keys()
    if not held:
        return day
    held = {member.id for id in held for member in day.party_of[id]}
    return replace(day, tourists=tuple(t for t in day.tourists if t.id not in held))


def _require_locked(request: Request, index_map: IndexMap) -> None:
    """Refuse locks on people whom no route takes any more."""
    if not request.locks or request.previous is None:
        return
    placeable = {member.id for party in index_map.parties for member in party}
    stranded = [
        request.day.tourist_by_id[id].label
        for group in request.previous.groups
        for id in group.tourists
        if request.locks & {id, group.id} and id in request.day.tourist_by_id
        if id not in placeable
    ]
    if stranded:
        raise broken_locks(stranded)
