"""One request for each date, each with its part of the earlier plan."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping

from tourweave.messages.message import msg, tr
from tourweave.model.booking_keys import Key
from tourweave.model.derived_ids import renamed
from tourweave.model.errors import InputError, suggestion
from tourweave.model.plan import Plan, ids_in, split_by_date
from tourweave.model.roster import Date, Day, Roster, days_of
from tourweave.model.settings import Settings
from tourweave.planning.day import Request


def requests_for(
    roster: Roster,
    settings: Settings,
    seed: int,
    previous: Plan | None,
    locked: Iterable[str | Key],
) -> list[Request]:
    days, locks = dict(days_of(roster)), frozenset([locked] if isinstance(locked, str) else locked)
    if previous is None:
        if locks:
            raise InputError(
                msg(
                    "lock.no-plan",
                    "Locks keep people where an earlier plan put them. Give that plan.",
                )
            )
        return [Request(day, settings, seed) for day in days.values()]
    parts = _parts(previous, days)
    # A date that has lost all its bookings still has changes to report.
    days |= {date: Day((), (), None, date) for date in parts if date not in days}
    requests, known = [], set[str]()
    for date, day in days.items():
        part = parts.get(date) or Plan(groups=())
        _refuse_repeats(part)
        new_id = renamed(ids_in(part), day.tourist_by_id)
        known |= {*ids_in(part), *new_id.values(), *(group.id for group in part.groups)}
        held = (lock for lock in locks if isinstance(lock, str) or lock[0] == date)
        day_locks = frozenset(new_id.get(id, id) for id in map(_id_in, held))
        requests.append(
            Request(day, settings, seed, previous=_renamed(part, new_id), locks=day_locks)
        )
    if unknown := sorted(set(map(_id_in, locks)) - known):
        raise InputError(*(_unknown_lock(id, known) for id in unknown))
    return requests


def _unknown_lock(id: str, known: Collection[str]) -> str:
    return msg(
        "lock.unknown",
        'Cannot lock "{id}": the earlier plan has no such tourist or group.{nearest}',
        id=id,
        nearest=suggestion(id, known),
    )


def _id_in(lock: str | Key) -> str:
    return lock if isinstance(lock, str) else lock[1]


def earlier_part(previous: Plan, day: Day, *, is_alone: bool) -> Plan:
    """The day's part of the plan, under its tourists' present ids.

    `is_alone` says that the roster has no other day.
    """
    parts = _parts(previous, [day.date] if is_alone else [])
    part = parts.get(day.date) or Plan(groups=())
    return _renamed(part, renamed(ids_in(part), day.tourist_by_id))


def _parts(previous: Plan, dates: Collection[Date]) -> dict[Date, Plan]:
    """One day is the same day whether or not it has gained or lost its date."""
    parts = split_by_date(previous.model_copy(update={"changes": None}))
    if len(parts) == len(dates) == 1 and None in (*parts, *dates):
        return dict(zip(dates, parts.values(), strict=True))
    return parts


def _refuse_repeats(plan: Plan) -> None:
    counts = {tr("tourist"): Counter(ids_in(plan)), tr("group"): Counter(g.id for g in plan.groups)}
    problems = [
        msg(
            "previous.repeat",
            'The earlier plan lists {kind} "{id}" {n} times.',
            kind=kind,
            id=id,
            n=times,
        )
        for kind, count in counts.items()
        for id, times in count.items()
        if times > 1
    ]
    if problems:
        raise InputError(*problems)


def _renamed(part: Plan, new_id: Mapping[str, str]) -> Plan:
    dates = {group.date for group in part.groups} | {entry.date for entry in part.unplaced}
    return with_ids(part, {(date, old): new for date in dates for old, new in new_id.items()})


def with_ids(plan: Plan, new_id: Mapping[Key, str]) -> Plan:
    """Only the plan's groups and waiting list, with these tourists' ids replaced."""
    if not new_id:
        return Plan(groups=plan.groups, unplaced=plan.unplaced)
    groups = tuple(
        g.model_copy(update={"tourists": tuple(new_id.get((g.date, id), id) for id in g.tourists)})
        for g in plan.groups
    )
    unplaced = tuple(
        e.model_copy(update={"tourist": new_id.get((e.date, e.tourist), e.tourist)})
        for e in plan.unplaced
    )
    return Plan(groups=groups, unplaced=unplaced)
