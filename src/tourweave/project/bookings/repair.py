"""Fitting a plan to edited bookings without the solver, and without moving anyone else."""

from collections.abc import Collection, Mapping

from tourweave.advice.hand_moves import Mover, with_tourists
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan, Unplaced, split_by_date
from tourweave.model.roster import Date, Day, Roster, Tourist, days_of
from tourweave.project.day_plans import CachingChecker, with_day
from tourweave.project.state import SavedPlan, keys_in


def repaired(
    planned: SavedPlan,
    before: Roster,
    after: Roster,
    checker: CachingChecker,
    to_reseat: str | None = None,
) -> SavedPlan | None:
    """The plan of the roster `before`, fitted to `after`. None if someone would have to move.

    A new booking waits, unless it joins a party that has seats. `to_reseat` is the origin of a
    booking that has been given another tour, time or date. Its party takes the best free seats.
    """
    if not after.tourists:
        return None
    earlier, days, parts = days_of(before), days_of(after), split_by_date(planned.plan)
    routes = {None, *(route.name for route in after.routes)}
    for date in {**days, **earlier}:
        day = days.get(date) or Day((), (), None, date)
        known = {row.origin: row for row in earlier[date].tourists} if date in earlier else {}
        changed = [t for t in day.tourists if (k := known.get(t.origin)) is not t and k != t]
        if not changed and len(known) == len(day.tourists):
            continue
        if not all(routes.issuperset((row.pin, *row.choices)) for row in changed):
            return None
        new_id = {known[t.origin].id: t.id for t in day.tourists if t.origin in known}
        part = parts.get(date) or Plan(groups=(), settings=planned.plan.settings)
        own = planned.locks_on(date)
        locks = {new_id[id] for id in own if id in new_id} | own & {g.id for g in part.groups}
        party = next((day.party_of[t.id] for t in changed if t.origin == to_reseat), ())
        arrived = _had_seats([t for t in changed if t.origin not in known], before, parts)
        if any(row not in party for row in arrived):
            return None
        checked = None
        if day.tourists:
            if not arrived:
                unmoved = _in_place(day, part, new_id, changed)
                checked = _checked(checker, after, day, unmoved, locks)
            if checked is None and _had_seats(party, before, parts):
                staying = {old: new for old, new in new_id.items() if day.party_of[new] != party}
                moved = _moved(day, _in_place(day, part, staying, changed), party[0], locks)
                checked = moved and _checked(checker, after, day, moved, locks)
            if checked is None:
                return None
        lockable = set(keys_in(checked) if checked and locks else ())
        planned = planned.with_locks(date, (id for id in locks if (date, id) in lockable))
        proofs = tuple(proof for proof in planned.proofs if proof.date != date)
        planned = with_day(planned.model_copy(update={"proofs": proofs}), day, checked)
    return planned


def _had_seats(
    rows: Collection[Tourist], before: Roster, parts: Mapping[Date, Plan]
) -> list[Tourist]:
    """Those of the rows that were in a group, on whichever date they were."""
    origins = {row.origin for row in rows}
    earlier = [row for row in before.tourists if row.origin in origins] if rows else []
    seated = {
        row.origin
        for row in earlier
        if row.date in parts and any(row.id in group.tourists for group in parts[row.date].groups)
    }
    return [row for row in rows if row.origin in seated]


def _checked(
    checker: CachingChecker, roster: Roster, day: Day, part: Plan, locks: Collection[str]
) -> Plan | None:
    try:
        return checker.explained(roster, day, part, locks)
    except InputError:
        return None


def _in_place(
    day: Day, part: Plan, new_id: Mapping[str, str], changed: Collection[Tourist]
) -> Plan:
    """Those in `new_id` stay where they are. Any other sits with their party, or waits."""
    groups = {g.id: [new_id[id] for id in g.tourists if id in new_id] for g in part.groups}
    home = {id: ids for ids in groups.values() for id in ids}
    waiting = {
        new_id[entry.tourist]: entry
        for entry in part.unplaced
        if new_id.get(entry.tourist) == entry.tourist
    }
    for party in day.parties_among(row.id for row in changed):
        seats = next((home[row.id] for row in party if row.id in home), None)
        for id in (row.id for row in party if row.id not in home):
            if seats is None:
                waiting[id] = Unplaced(tourist=id, date=day.date)
            else:
                seats.append(id)
                waiting.pop(id, None)
    running = (
        group if ids == group.tourists else with_tourists(group, ids)
        for group in part.groups
        if (ids := tuple(groups[group.id]))
    )
    unplaced = tuple(waiting.values())
    return Plan(groups=tuple(running), unplaced=unplaced, seed=part.seed, settings=part.settings)


def _moved(day: Day, part: Plan, tourist: Tourist, locks: Collection[str]) -> Plan | None:
    """Moves the party to the best free seats, on a tour that they booked or chose if any."""
    mover, wanted = Mover(day, part, tourist.id, locks), tourist.choices if not tourist.pin else ()
    moves = [
        move
        for move in mover.options()
        if move.group and not move.fault and (not wanted or move.group.route in wanted)
    ]
    # Groups that run already are listed first, so they win a tie.
    best = max(moves, key=lambda move: round(move.gain or 0.0, 6), default=None)
    return best and mover.after(best)
