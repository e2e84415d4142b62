"""Planning again after changes. In order: keep seats, seat people, disturb few, score high."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from tourweave.encoding.encode import IndexMap
from tourweave.encoding.overlay import Overlay, Staffing, overlay, those_who_can_stay
from tourweave.messages.message import msg
from tourweave.messages.phrases import listed
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import Day
from tourweave.model.settings import Settings
from tourweave.planning.booking_order import ORDER_SHARE, Order, seat_in_order
from tourweave.runtime.arrays import Ints
from tourweave.runtime.clock import Clock
from tourweave.solver.bound.relaxation import relax, unpriced
from tourweave.solver.effort import Effort
from tourweave.solver.lp.flow_prices import sampled_prices
from tourweave.solver.parameters import DEFAULTS
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.run import optimise
from tourweave.solver.search.cooling import Schedule, improve, move_work
from tourweave.solver.seating.model import NEW_GUIDE_AS_A_MOVE
from tourweave.solver.seating.questions import overflow, seat_most
from tourweave.solver.state import Outcome, Report

# Points for each person moved, and for each who stays with a new guide. The first pair gives the
# tighter bound, if it is enough to forbid changes.
_PENALTIES = (200.0, 50.0), (20_000.0, 20_000.0 * NEW_GUIDE_AS_A_MOVE)
_GROUP_PENALTY = 1000.0  # With the fewest groups as an aim, this is more than a new one would gain.
_MOST_GUIDE_PAIRINGS = 2500  # groups x guides. Each is a variable if any group may change guide.
_WORK_SHARE = 0.06  # of the usual work, since so little is open to choice
_BOUND_SHARE = 0.2  # of that, for a second bound, which is the tighter one where moves are dear
_REPAIR, _REPAIR_WORK = Schedule(2.0, 2000), 2.0  # It is cool, so that nobody moves needlessly.


class Replanned(NamedTuple):
    problem: Problem  # with the moves charged, and no more of them allowed
    index_map: IndexMap
    outcome: Outcome  # without that charge


class Reseated(NamedTuple):
    overlay: Overlay
    solution: Solution
    order: Order | None = None
    is_in_order: bool = True  # proved
    is_exact: bool = False  # whether no solution of this overlay has a lower loss

    @property
    def loss(self) -> tuple[int, ...]:
        waits, homes = self.solution.group < 0, self.overlay.homes
        wronged, lost_seats = (
            (waits & ~self.overlay.problem.may_wait).sum(),
            homes.had_seats[waits].sum(),
        )
        return (
            int(wronged),
            int(lost_seats),
            self.solution.waiting,
            *self.overlay.disturbance(self.solution),
        )

    @property
    def is_ideal(self) -> bool:
        """Nobody waits, and only those are disturbed whose home or guide is closed to them."""
        laid = self.overlay
        usable = np.where(laid.problem.points > BARRED, laid.staying, 0)
        had_seats, at_home = laid.homes.had_seats.sum(), usable.max(axis=0).sum()
        undisturbed = usable[~laid.is_restaffed].max(axis=0, initial=0).sum()
        return self.loss == (0, 0, 0, had_seats - undisturbed, had_seats - at_home)


def reseat(
    day: Day,
    problem: Problem,
    index_map: IndexMap,
    previous: Plan,
    locks: Collection[str],
    order: Ints | None,
    effort: Effort,
) -> Reseated:
    """Settle who is seated and how many are disturbed. Guides change only if that does better.

    With an `order` of booking, the later bookings are the ones to wait.
    """
    clock = effort.clock

    def staffed(staffing: Staffing) -> Reseated:
        return _reseat(overlay(day, problem, index_map, previous, locks, staffing), clock)

    tries = [staffed("keep")]
    if day.guides and not tries[0].is_ideal:
        is_small = len(previous.groups) * len(day.guides) <= _MOST_GUIDE_PAIRINGS
        tries += [staffed("either")] if is_small else []
        # This counts everyone as disturbed, so it is chosen only where it seats more.
        tries += [] if is_small and tries[-1].is_exact else [staffed("any")]
    best = min(tries, key=lambda reseated: reseated.loss)
    stuck = np.flatnonzero(best.overlay.locked & (best.solution.group < 0))
    if len(stuck):
        raise broken_locks([index_map.parties[party][0].label for party in stuck.tolist()])
    if order is None or not best.solution.waiting:
        return best
    laid = best.overlay
    order = order[np.argsort(laid.homes.had_seats[order] == 0, kind="stable")]
    share = effort.share(ORDER_SHARE)
    start, is_proved = seat_in_order(laid.problem, order, best.solution, overflow(problem), share)
    displaceable = laid.problem.may_wait & (laid.homes.had_seats == 0)
    laid = laid._replace(problem=laid.problem._replace(may_wait=start.group < 0))
    return _reseat(laid, clock, start)._replace(
        order=Order(order, displaceable), is_in_order=is_proved
    )


def broken_locks(labels: list[str]) -> InputError:
    return InputError(
        msg(
            "lock.cannot-keep",
            "No plan was found that keeps {who} where they are locked: their group would break a "
            "rule, or find no guide or vehicle free. Unlock them, or change the limits.",
            who=listed(labels),
        )
    )


def _reseat(overlay: Overlay, clock: Clock, start: Solution | None = None) -> Reseated:
    best = Reseated(overlay, _settle_in(overlay, start or those_who_can_stay(overlay), clock))
    for group_by_group in (False, True):
        if best.is_ideal:
            break
        found = seat_most(
            overlay.problem,
            clock.share(DEFAULTS.mip_time),
            group_by_group=group_by_group,
            homes=overlay.homes,
        )
        if found.solution is not None:
            other = Reseated(overlay, _settle_in(overlay, found.solution, clock))
            best = min(best, other, key=lambda reseated: reseated.loss)
        if found.is_exact:
            return best._replace(is_exact=True)
        if found.is_packed:  # Then a bin for each group would only ask the same, more slowly.
            break
    return best


def _settle_in(overlay: Overlay, start: Solution, clock: Clock) -> Solution:
    """Seat whoever fits by simple exchanges: those who had a seat first, and then the new."""
    problem, had_seats = overlay.charging(*_PENALTIES[-1]), overlay.homes.had_seats
    moves = DEFAULTS.quick_moves * len(had_seats) + _REPAIR.moves
    schedule = Schedule(_REPAIR.hottest, min(moves, int(_REPAIR_WORK / move_work(problem))))
    threshold = np.zeros((len(problem.route), problem.age_points.shape[1]))
    generator = np.random.default_rng(0)
    for wanted in (had_seats > 0, had_seats >= 0):
        if (wanted & (start.group < 0)).any():
            stage = problem._replace(
                may_wait=((had_seats == 0) & problem.may_wait) | (start.group < 0),
                points=np.where(wanted | (start.group >= 0), problem.points, BARRED),
            )
            start = start.rescored(stage)
            start = improve(
                stage, start, threshold, schedule, generator, clock.share(2 * DEFAULTS.quick_time)
            )
    return start


def raise_score(
    reseated: Reseated,
    plain: Problem,
    settings: Settings,
    seed: int,
    effort: Effort,
    report: Report,
) -> Replanned:
    """Improve the score with the same people seated, and with changes forbidden or charged.

    If the best score less the moves' cost is at most B, then no plan with at most m
    moves scores over B + m x cost. New guides are charged likewise, and so are groups where
    their number is to be held down.
    """
    laid, start, move_cost = reseated.overlay, reseated.solution, settings.move_cost
    fee = _GROUP_PENALTY * settings.fewest_groups
    if move_cost is None:
        effort = replace(effort, work=_WORK_SHARE * effort.work)
    loose = plain_bound(plain, start.waiting, effort)
    may_wait = (laid.homes.had_seats == 0) | (start.group < 0)

    def uncharged(costs: tuple[float, float], outcome: Outcome) -> Outcome:
        solution = outcome.solution
        disturbed, moved = laid.disturbance(solution)
        charge = costs[0] * (moved - laid.homes.had_seats[solution.group < 0].sum())
        charge += costs[1] * (disturbed - moved) + fee * len(solution.offer)
        return outcome._replace(
            solution=solution._replace(score=solution.score + charge),
            bound=min(loose, outcome.bound + charge),
        )

    def show(costs: tuple[float, float], outcome: Outcome) -> None:
        report(uncharged(costs, outcome))

    for costs in _PENALTIES if move_cost is None else [(move_cost, 0.0)]:
        problem = laid.charging(*costs)._replace(may_wait=may_wait & laid.problem.may_wait)
        problem = problem._replace(penalty=problem.penalty + fee)
        start = start.rescored(problem)
        outcome = optimise(problem, seed, effort, partial(show, costs), start)
        if move_cost is not None or Reseated(laid, outcome.solution).loss <= reseated.loss:
            break
    else:
        outcome = outcome._replace(solution=start)
    held = laid.holding(problem, outcome.solution)
    return Replanned(held, laid.index_map, uncharged(costs, outcome))


def plain_bound(problem: Problem, waiting: int, effort: Effort) -> float:
    """A quick bound on every plan that leaves at most so many waiting."""
    share = effort.share(_BOUND_SHARE)
    start, step = unpriced(problem, waiting), DEFAULTS.subgradient.cold_step
    is_large = len(problem.size) >= DEFAULTS.lp_from
    if is_large and (priced := sampled_prices(problem, waiting, share.clock)):
        start, step = priced, 2 * DEFAULTS.subgradient.warm_step
    affordable = _BOUND_SHARE * effort.horizon / start.step_work
    steps = int(min(DEFAULTS.tree.node_steps, max(DEFAULTS.subgradient.fewest_steps, affordable)))
    return relax(problem, start, steps, step, share.clock).bound
