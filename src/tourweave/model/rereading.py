"""A stored plan is judged by its files as they were read when it was made."""

from collections.abc import Callable
from dataclasses import replace

from tourweave.model.plan import Plan, ids_in
from tourweave.model.roster import ReaderVersion, Roster


def basis_of(plan: Plan) -> ReaderVersion:
    version = plan.reader or (1 if plan.doubts is None else 2)
    basis = ReaderVersion(version, plan.read_on)
    # An earlier reader's guesses need not be kept in the code, since its plans record them.
    assumed = tuple((doubt.id, doubt.assumed.value) for doubt in plan.doubts or ())
    return basis if basis.is_current else basis._replace(assumed=assumed)


def stamped(plan: Plan, roster: Roster) -> Plan:
    """The plan, with how its roster was read."""
    basis = roster.basis
    doubts = None if basis.is_first_reader else roster.doubts
    update = {"doubts": doubts, "read_on": basis.today, "reader": basis.version}
    return plan.model_copy(update=update)


def possible_bases(plan: Plan) -> list[ReaderVersion]:
    """A CSV plan does not say which reader it came from, so it may be either earlier one."""
    is_unmarked = plan.score is None and plan.doubts is None and not plan._is_workbook
    return [ReaderVersion(2)] * is_unmarked + [basis_of(plan)]


def as_planned(roster: Roster, plan: Plan, faults: Callable[[Roster], int]) -> Roster:
    """`roster`, or its files read on the plan's basis if the plan then has fewer `faults`."""
    basis = basis_of(plan)
    if roster.reread is None or basis in (roster.basis, ReaderVersion()):
        return roster

    if plan._is_workbook and not basis.is_current:
        earlier = roster.reread(basis)
        return earlier if earlier and earlier != roster else roster

    def misfit(candidate: Roster) -> int:
        # A plan edited by hand has no score to keep. It must not escape a rule that is read now.
        if plan.score is None:
            return len({tourist.id for tourist in candidate.tourists} ^ set(ids_in(plan)))
        return faults(candidate)

    if not misfit(roster):
        return roster
    return min([roster, *filter(None, map(roster.reread, possible_bases(plan)))], key=misfit)


def with_booking_times(roster: Roster) -> Roster:
    """For planning in order of booking, if the roster was read without that in mind."""
    if roster.read_in_order is None:
        return roster
    booked = {(row.date, row.id): row.booked for row in roster.read_in_order().tourists}
    timed = (replace(row, booked=booked.get((row.date, row.id))) for row in roster.tourists)
    return replace(roster, tourists=tuple(timed))
