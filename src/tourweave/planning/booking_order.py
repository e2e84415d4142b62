"""First come, first seated: nobody waits so that a later booking can have a seat.

Each party in turn is admitted if it can be seated with all those admitted before it. Later
parties may always be called on to bring a group to its least size.
"""

import datetime
import logging
from typing import NamedTuple

from tourweave.encoding.encode import IndexMap
from tourweave.model.roster import Day
from tourweave.planning.displacing import displace_later
from tourweave.runtime.arrays import Flags, Ints, ints
from tourweave.solver.effort import Effort
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Solution
from tourweave.solver.seating.questions import Finding, seat_required

_log = logging.getLogger(__name__)

ORDER_SHARE = 0.5  # of the work and the time, for settling who is seated
_GALLOP = 4  # Runs of bookings that all fit are long, so the stride grows fast.


class Order(NamedTuple):
    parties: Ints  # earliest first
    displaceable: Flags  # [party] those who may lose their seat to an earlier booking


class Admission(NamedTuple):
    solution: Solution
    is_proved: bool  # that each party which waits could not be seated with those before it


def booking_order(day: Day, index_map: IndexMap) -> Ints:
    """The parties by the time of their first booking, or else by their first row."""
    rank = {
        tourist.id: (tourist.booked or datetime.datetime.max, row)
        for row, tourist in enumerate(day.tourists)
    }
    firsts = [min(rank[member.id] for member in party) for party in index_map.parties]
    return ints(sorted(range(len(firsts)), key=firsts.__getitem__))


def seat_in_order(
    problem: Problem, order: Ints, start: Solution, least_waiting: int, effort: Effort
) -> Admission:
    return _Queue(problem, order, start, least_waiting, effort).admit()


class _Queue:
    def __init__(
        self, problem: Problem, order: Ints, start: Solution, least_waiting: int, effort: Effort
    ) -> None:
        self._problem, self._order, self._effort = problem, order, effort
        self._most_placed = int(problem.size.sum()) - least_waiting
        self._solution = displace_later(problem, order, start)
        self._admitted: Flags = ~problem.may_wait
        self._work = 0.0

    def admit(self) -> Admission:
        problem, allowed = self._problem, self._problem.points > BARRED
        queue, is_proved = self._order[problem.may_wait[self._order]], True
        while len(queue := queue[problem.size[queue] <= self._places_left(self._admitted)]):
            seated, is_impossible = self._longest_run(queue)
            self._admitted[queue[:seated]] = True
            if seated == len(queue):
                break
            is_proved &= is_impossible
            party, queue = queue[seated], queue[seated + 1 :]
            # Whoever is at least as hard to seat as this party would fare no better.
            is_harder = ~(allowed[:, queue] & ~allowed[:, [party]]).any(axis=0)
            is_harder &= (problem.size[queue] == problem.size[party]) & (
                not problem.conflicts_of(party)
            )
            is_harder &= (problem.load[queue] == problem.load[party]).all(axis=1)
            queue = queue[~is_harder | (self._solution.group[queue] >= 0)]
        _log.info("The order of booking is %s", "proved" if is_proved else "not proved")
        return Admission(self._solution, is_proved)

    def _places_left(self, required: Flags) -> int:
        return self._most_placed - int(self._problem.size[required].sum())

    def _longest_run(self, queue: Ints) -> tuple[int, bool]:
        """How many at the head of the queue were seated, by galloping and then bisection; and
        whether it is proved that the next cannot be."""
        seated, refused, stride, is_impossible = 0, len(queue) + 1, 1, True
        while True:
            while seated < len(queue) and self._solution.group[queue[seated]] >= 0:
                seated += 1
            if seated >= refused:  # It was only not found before, and has now been.
                refused = len(queue) + 1
            if seated + 1 == refused:
                return seated, is_impossible
            trial = min(seated + stride, (seated + refused) // 2)
            finding = self._ask(queue[:trial])
            if finding.solution is None:
                refused, is_impossible = trial, finding.is_impossible
            else:
                self._solution = displace_later(self._problem, self._order, finding.solution)
                stride *= _GALLOP

    def _ask(self, parties: Ints) -> Finding:
        required = self._admitted.copy()
        required[parties] = True
        if self._places_left(required) < 0:
            return Finding(None, is_impossible=True)
        if self._effort.is_spent(self._work):
            return Finding(None, is_impossible=False)
        finding = seat_required(self._problem._replace(may_wait=~required), self._effort.clock)
        self._work += finding.work
        return finding
