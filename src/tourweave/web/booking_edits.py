"""What adding, editing or cancelling a booking does to a project's inputs, and to its plan."""

import secrets
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from tourweave.advice.hand_moves import Mover, with_tourists
from tourweave.model.derived_ids import derived_id
from tourweave.model.errors import InputError, suggestion
from tourweave.model.plan import Plan, Unplaced, split_by_date
from tourweave.model.recognition import key_of, look_alikes
from tourweave.model.roster import Date, Day, Roster, Tourist, days_of
from tourweave.model.words import day_name, listed
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.languages import Languages
from tourweave.web.bookings import Amended, Applied, booking_of
from tourweave.web.edits import Checker, with_day
from tourweave.web.work import Booking, BookingEdit, Inputs, Planned

_SHARED = ("date", "pin", "start")  # A party has one of each, since it is never split.


def added(day: Amended, booking: Booking) -> BookingEdit:
    booking = _vetted(day.roster, booking)
    for tourist in day.roster.tourists:
        if (tourist.name, tourist.party, tourist.date) == _who(booking):
            raise InputError(
                f"{tourist.label} is booked already. Edit that booking, or give this one a "
                "reference of its own."
            )
    id = derived_id(booking.party or booking.name, secrets.token_hex())
    return _unfiled(day.roster, id, booking)


def edited(day: Amended, tourist: Tourist, changes: Booking) -> list[BookingEdit]:
    """Only the fields that `changes` sets. Its tour, time and date go for the whole booking."""
    was = booking_of(tourist)
    given = changes.model_dump(exclude_unset=True) | {"details": was.details | changes.details}
    now = _vetted(day.roster, was.model_copy(update=given), was)
    shared = {f: getattr(now, f) for f in _SHARED if getattr(now, f) != getattr(was, f)}
    others = [each for each in rows_of_booking(day.roster, tourist) if each is not tourist]
    return [
        _edit(day, tourist, now),
        *(_edit(day, t, booking_of(t).model_copy(update=shared)) for t in others if shared),
    ]


def cancelled(day: Amended, tourists: Sequence[Tourist]) -> list[BookingEdit]:
    if len(tourists) == len(day.roster.tourists):
        raise InputError("That is the last booking, and a plan needs at least one.")
    return [_edit(day, tourist, None) for tourist in tourists]


def rows_of_booking(roster: Roster, tourist: Tourist) -> list[Tourist]:
    party = days_of(roster)[tourist.date].party_of[tourist.id]
    return [row for row in party if row is tourist or (row.party and row.party == tourist.party)]


def upheld(applied: Applied) -> BookingEdit:
    """The edit as if it had been made on the files as they are now."""
    before, after = (booking_of(row) if row else None for row in (applied.filed, applied.result))
    return applied.edit.model_copy(update={"before": before, "after": after})


def with_edits(inputs: Inputs, edits: Iterable[BookingEdit], gone: Sequence[BookingEdit]) -> Inputs:
    """An edit that changes nothing is not kept."""
    kept = [edit for edit in inputs.edits if edit not in gone]
    new = [edit for edit in edits if edit.before != edit.after]
    return inputs.model_copy(update={"edits": (*kept, *new)})


def superseded(day: Amended, tourists: Iterable[Tourist]) -> list[BookingEdit]:
    return [each.edit for tourist in tourists if (each := day.behind(key_of(tourist)))]


def carried_over(planned: Planned, before: Roster, after: Roster, check: Checker) -> Planned | None:
    """The plan for the bookings as they now are, with nobody else moved; None if there is none.

    A changed party keeps its seats if it can, or else takes the best free ones. A new one waits.
    """
    earlier, parts = days_of(before), split_by_date(planned.plan)
    seated = {id for group in planned.plan.groups for id in group.tourists}
    for date in {**days_of(after), **earlier}:
        day = days_of(after).get(date) or Day((), (), None, date)
        known = earlier[date].tourist_by_id if date in earlier else {}
        changed = [t.id for t in day.tourists if (k := known.get(t.id)) is not t and k != t]
        if not changed and len(known) == len(day.tourists):
            continue
        part = parts.get(date) or Plan(groups=(), settings=planned.plan.settings)
        for candidate in _seatings(day, part, changed, seated, planned.locks):
            try:
                checked = check(after, day, candidate, planned.locks) if day.tourists else None
            except InputError:
                continue
            proofs = tuple(proof for proof in planned.proofs if proof.date != date)
            planned = with_day(planned.model_copy(update={"proofs": proofs}), day, checked)
            break
        else:
            return None
    return planned


def _seatings(
    day: Day, part: Plan, changed: Sequence[str], seated: Collection[str], locks: Collection[str]
) -> Iterator[Plan]:
    members = {member.id: None for id in changed for member in day.party_of[id]}
    here = day.tourist_by_id
    home = next((g for g in part.groups if not members.keys().isdisjoint(g.tourists)), None)
    for stays in (True, False)[home is None :]:
        groups = []
        for group in part.groups:
            ids = [id for id in group.tourists if id in here and id not in members]
            if stays and group is home:
                ids = [id for id in dict.fromkeys((*group.tourists, *members)) if id in here]
            groups += [group if tuple(ids) == group.tourists else with_tourists(group, ids)]
        waiting = [e for e in part.unplaced if e.tourist in here and e.tourist not in members]
        waiting += [Unplaced(tourist=id, date=day.date) for id in members if not stays]
        running = tuple(group for group in groups if group.tourists)
        plan = Plan(groups=running, unplaced=tuple(waiting), seed=part.seed, settings=part.settings)
        if not stays and any(id in seated for id in members):
            mover = Mover(day, plan, changed[0], set(locks) - members.keys())
            moves = [move for move in mover.options() if not move.fault]
            # The first of equals is a group that runs already.
            if best := max(moves, key=lambda move: round(move.gain or 0.0, 6), default=None):
                yield mover.after(best)
        yield plan


def _edit(day: Amended, tourist: Tourist, after: Booking | None) -> BookingEdit:
    earlier = day.behind(key_of(tourist))
    filed = earlier.filed if earlier else tourist
    if after and not filed:
        return _unfiled(day.roster, tourist.id, after)
    return BookingEdit(tourist=tourist.id, before=booking_of(filed) if filed else None, after=after)


def _unfiled(roster: Roster, id: str, booking: Booking) -> BookingEdit:
    stub = Tourist(id=id, name=booking.name, party=booking.party, date=booking.date)
    alike = look_alikes([stub], roster.tourists)
    besides = tuple((row.date, row.id, row.name, row.party) for row in alike if row.id != id)
    return BookingEdit(tourist=id, before=None, after=booking, besides=besides)


def _who(booking: Booking) -> tuple[str | None, str | None, Date]:
    return booking.name, booking.party, booking.date


def _vetted(roster: Roster, booking: Booking, was: Booking | None = None) -> Booking:
    """With its blanks as None, its languages as codes, and a date if the roster has but one."""
    dates = list(days_of(roster))
    tidied = {f: (getattr(booking, f) or "").strip() or None for f in ("name", "party", "pin")}
    booking = booking.model_copy(
        update=tidied
        | {"details": {h: text.strip() for h, text in booking.details.items() if text.strip()}}
        | {"date": booking.date or (dates[0] if len(dates) == 1 else None)}
        | {"languages": _languages(roster, booking.languages)}
        | {"choices": tuple(dict.fromkeys(filter(None, booking.choices)))}
        | ({} if was or {"adults", "children"} & booking.model_fields_set else {"adults": 1})
    )
    if problems := list(_faults(roster, booking, is_new=was is None)):
        raise InputError(*problems)
    return booking


def _languages(roster: Roster, names: Sequence[str]) -> tuple[str, ...]:
    reader = Languages()
    for rows in (roster.routes, roster.guides or ()):
        reader.parse(";".join({each for row in rows for each in row.languages}), offered=True)
    try:
        return reader.parse(";".join(names), offered=False)
    except BadValueError as error:
        raise InputError(f"Languages: this {error}") from None


def _faults(roster: Roster, booking: Booking, *, is_new: bool) -> Iterator[str]:
    if is_new and not (booking.name or booking.party):
        yield "A booking needs a name or a reference."
    if not booking.adults + booking.children:
        yield "A booking needs at least one person. To take it off the day, cancel it."
    if (booking.date is None) != (None in days_of(roster)) and booking.date not in days_of(roster):
        yield "These bookings have no dates." if booking.date else "A booking needs its date."
    (day,) = days_of(replace(roster, tourists=(Tourist(id="", date=booking.date),))).values()
    names = {route.name for route in roster.routes}
    for name in filter(None, (booking.pin, *booking.choices)):
        if name not in names:
            yield f"There is no route “{name}”.{suggestion(name, names)}"
    starts = sorted({r.start or "" for r in day.routes if booking.pin in (None, r.name)})
    if booking.start and booking.start not in starts:
        times = f" The times are {listed(starts, most=12)}." if any(starts) else ""
        when = f" on {day_name(booking.date)}" if booking.date else ""
        yield f"{booking.pin or 'No route'} {'does not leave' if booking.pin else 'leaves'} " + (
            f"at {booking.start}{when}.{times}"
        )
