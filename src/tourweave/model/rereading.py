"""Choosing the reading by which a stored plan is checked, so that it keeps its score.

No file is opened here. Other readings come from the tables that a roster keeps in memory.
"""

from collections.abc import Callable
from dataclasses import replace

from tourweave.model.plan import Plan, ids_in
from tourweave.model.roster import ReaderVersion, Roster


def reader_version_of(plan: Plan) -> ReaderVersion:
    """The reader version that made the plan. Versions 1 and 2 did not record their number."""
    version = plan.reader or (1 if plan.doubts is None else 2)
    reader = ReaderVersion(version, plan.read_on)
    # An earlier reader's guesses need not be kept in the code, since its plans record them.
    assumed = tuple((doubt.id, doubt.assumed.value) for doubt in plan.doubts or ())
    return reader if reader.is_current else reader._replace(assumed=assumed)


def stamped(plan: Plan, roster: Roster) -> Plan:
    """The plan with the reader version and the doubts of its roster, for storing."""
    reader = roster.basis
    doubts = None if reader.version == 1 else roster.doubts  # The first release recorded none.
    update = {"doubts": doubts, "read_on": reader.today, "reader": reader.version}
    return plan.model_copy(update=update)


def possible_versions(plan: Plan) -> list[ReaderVersion]:
    """The versions that may have made the plan. A CSV plan does not say, so it may be 1 or 2."""
    is_unmarked = plan.score is None and plan.doubts is None and not plan._is_workbook
    return [ReaderVersion(2)] * is_unmarked + [reader_version_of(plan)]


def as_planned(roster: Roster, plan: Plan, faults: Callable[[Roster], int]) -> Roster:
    """`roster`, or its tables as the plan's own version reads them if that has fewer faults."""
    reader, tables = reader_version_of(plan), roster.kept_tables
    if tables is None or reader in (roster.basis, ReaderVersion()):
        return roster

    if plan._is_workbook and not reader.is_current:
        earlier = tables.as_read_by(reader)
        return earlier if earlier and earlier != roster else roster

    def misfit(candidate: Roster) -> int:
        # A plan edited by hand has no score to keep. It must not escape a rule that is read now.
        if plan.score is None:
            return len({tourist.id for tourist in candidate.tourists} ^ set(ids_in(plan)))
        return faults(candidate)

    if not misfit(roster):
        return roster
    return min([roster, *filter(None, map(tables.as_read_by, possible_versions(plan)))], key=misfit)


def with_booking_times(roster: Roster) -> Roster:
    """The roster with `booked` filled in. Raises InputError if a booking time cannot be parsed."""
    if not (read := roster.kept_tables and roster.kept_tables.with_booking_times()):
        return roster
    booked = {(row.date, row.id): row.booked for row in read.tourists}
    timed = (replace(row, booked=booked.get((row.date, row.id))) for row in roster.tourists)
    return replace(roster, tourists=tuple(timed))
