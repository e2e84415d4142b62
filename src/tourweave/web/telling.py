"""Whom to tell: everyone whose day differs from what they were last told, with what to say."""

import zlib
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace

from tourweave.checking.checker import members_of
from tourweave.messages.phrases import counted, day_name, group_name, language_name, listed
from tourweave.model.plan import Group, Plan, ids_in
from tourweave.model.recognition import Key, key_of, recognised
from tourweave.model.roster import (
    Date,
    Roster,
    Tourist,
    days_of,
    departure_name,
    head_count,
    plain_name,
)
from tourweave.reports.paper import Paper
from tourweave.web.api.responses import Call, CallKind
from tourweave.web.pending import Versions
from tourweave.web.work import Seat, Untold

Standing = tuple[Roster, Plan]
_Seats = tuple[Seat, ...] | None
_Who = tuple[bool, Date, str, str]  # whether a guide, and the date, id and name

_SAMPLE = 200  # rows in which the column of phone numbers is sought
_TALLIED: dict[CallKind, str] = {
    "guide": "Guides whose day changes",
    "lost seat": "People who lose their place",
    "moved": "People who move",
    "seated": "Seated from the waiting list",
    "added": "New people seated",
    "waits": "New people who wait",
    "new guide": "People with another guide",
    "removed": "People no longer booked",
}
_MOST_PRESSING_FIRST = list(_TALLIED)


def gathered(untold: Iterable[Untold], before: Standing, after: Standing) -> tuple[Untold, ...]:
    """Someone who is back where they were last told to be drops off the list."""
    pending = {_key(each): each for each in untold}
    listed_rows = {(date, id) for is_guide, date, id, _ in pending if not is_guide}
    changes = [*_of_tourists(before, after, listed_rows), *_of_guides(before, after)]
    # All are taken off before any is put back, since one may have taken another's id.
    for earlier, change in [(pending.pop(key, change), change) for key, change in changes]:
        told = list(dict.fromkeys((*earlier.perhaps, earlier.was)))
        if wrong := [seats for seats in told if seats != change.now]:
            told.remove(wrong[0])
            entry = change.model_copy(update={"was": wrong[0], "perhaps": tuple(told)})
            pending[_key(entry)] = entry
    return tuple(pending.values())


def unticked(listed_before: Iterable[Untold], left: Iterable[Untold]) -> tuple[Untold, ...]:
    """A tick can be undone, and a phone call cannot. So they may believe either from now on."""
    never_ticked = set(map(_key, left))
    return tuple(
        each
        if _key(each) in never_ticked
        else each.model_copy(update={"perhaps": (each.now, *each.perhaps)})
        for each in listed_before
    )


def _key(entry: Untold) -> _Who:
    return entry.is_guide, entry.date, entry.id, entry.name


def since(earlier: Plan, now: Standing) -> tuple[Untold, ...]:
    """For a project that kept only the earlier plan, which knows people by their ids alone."""
    roster, known = now[0], {tourist.id: tourist for tourist in now[0].tourists}
    date = next(iter(days_of(roster)))
    were = (known.get(id) or Tourist(id=id, date=date) for id in ids_in(earlier))
    return gathered((), (replace(roster, tourists=tuple(were)), earlier), now)


def _seat(roster: Roster, group: Group) -> Seat:
    day = days_of(roster).get(group.date)
    route = day and day.departures.get(group.departure)
    is_one_of_several = group.guide is None and (not route or route.max_groups > 1)
    own = {name: getattr(group, name) for name in ("date", "start", "route", "language", "guide")}
    return Seat(**own, group=group.id if is_one_of_several else None)


def _seats(
    roster: Roster, groups: Iterable[Group], rows: Iterable[Tourist]
) -> dict[Key, tuple[Seat, ...]]:
    wanted = defaultdict[Date, set[str]](set)
    for row in rows:
        wanted[row.date].add(row.id)
    return {
        (group.date, id): seats
        for group in groups
        if not wanted[group.date].isdisjoint(group.tourists)
        for seats in [(_seat(roster, group),)]
        for id in group.tourists
    }


def _of_tourists(
    before: Standing, after: Standing, listed_rows: Container[Key]
) -> Iterator[tuple[_Who, Untold]]:
    """Those whose seats differ, and those listed already, whose ids or names may have changed."""
    (old_roster, old_plan), (roster, plan) = before, after
    same = set(old_plan.groups) & set(plan.groups)
    kept = defaultdict[Date, set[str]](set)
    for group in same:
        kept[group.date].update(group.tourists)
    # A row that no edit or file has touched is the same object in both.
    untouched = set(map(id, old_roster.tourists)) & set(map(id, roster.tourists))
    olds, news = (
        [row for row in each.tourists if id(row) not in untouched or row.id not in kept[row.date]]
        for each in (old_roster, roster)
    )
    was, now = _seats(old_roster, old_plan.groups, olds), _seats(roster, plan.groups, news)
    later = recognised(olds, news)
    known, paper = set(map(id, later.values())), Paper([*news[:_SAMPLE], *olds[:_SAMPLE]])
    pairs: list[tuple[Tourist | None, Tourist | None]] = [(o, later.get(key_of(o))) for o in olds]
    for old, new in (*pairs, *((None, row) for row in news if id(row) not in known)):
        seats = [by.get(key_of(t), ()) if t else None for t, by in ((old, was), (new, now))]
        if (who := new or old) and (seats[0] != seats[1] or key_of(old or who) in listed_rows):
            yield (
                (False, *key_of(old or who), plain_name(old or who)),
                Untold(
                    id=who.id,
                    date=who.date,
                    name=plain_name(who),
                    party=who.party,
                    phone=paper.phone((who,)),
                    people=who.count,
                    was=seats[0],
                    now=seats[1],
                ),
            )


def _of_guides(before: Standing, after: Standing) -> Iterator[tuple[_Who, Untold]]:
    was, now = _tours(*before), _tours(*after)
    changed = [key for key in was | now if was.get(key) != now.get(key)]
    for date, name in changed:
        old, new = (
            tuple(_guided(*tour) for tour in each.get((date, name), ())) for each in (was, now)
        )
        phone = _guide_phone(after[0], name) or _guide_phone(before[0], name)
        entry = Untold(id=name, name=name, date=date, is_guide=True, phone=phone, was=old, now=new)
        yield _key(entry), entry


def _guide_phone(roster: Roster, name: str) -> str:
    rows = [Tourist(id=name, extra=each.extra) for each in roster.guides or () if each.name == name]
    return Paper(rows).phone(tuple(rows))


def with_latest_phones(entries: Sequence[Untold], versions: Versions) -> list[Untold]:
    """A number may have been corrected since the change, and before the plan is updated."""
    latest, days, rows = versions.latest.roster, days_of(versions.planned.roster), {}
    for each in entries:
        row = days[each.date].tourist_by_id.get(each.id) if each.date in days else None
        if row and each.now is not None and not each.is_guide:
            rows[each] = versions.now(row) or row
    paper = Paper([*rows.values(), *latest.tourists[:_SAMPLE]] if rows else [])
    phones = {each: paper.phone((row,)) for each, row in rows.items()}
    phones |= {e: _guide_phone(latest, e.name) or e.phone for e in entries if e.is_guide}
    return [each.model_copy(update={"phone": phones.get(each, each.phone)}) for each in entries]


def _tours(roster: Roster, plan: Plan) -> dict[Key, list[tuple[Group, list[Tourist]]]]:
    led, days = defaultdict[Key, list[tuple[Group, list[Tourist]]]](list), days_of(roster)
    for group in sorted(plan.groups, key=lambda group: group.start or ""):
        if group.guide and group.date in days:
            led[group.date, group.guide].append((group, members_of(days[group.date], group)))
    return dict(led)


def _guided(group: Group, members: Sequence[Tourist]) -> Seat:
    own = {name: getattr(group, name) for name in ("date", "start", "route", "language")}
    who = "\n".join(sorted(f"{member.name or member.id} {member.count}" for member in members))
    return Seat(**own, people=head_count(members), guests=zlib.crc32(who.encode(errors="replace")))


def call_id(entry: Untold) -> str:
    who = f"guide {entry.id}" if entry.is_guide else f"guest {entry.party or entry.id}"
    return f"{entry.date or ''} {who} {_kind(entry)}".strip()


def by_party(untold: Iterable[Untold]) -> list[list[Untold]]:
    """One call does for a party. The most pressing come first."""
    calls: dict[str, list[Untold]] = {}
    for entry in untold:
        calls.setdefault(call_id(entry), []).append(entry)
    return sorted(calls.values(), key=lambda rows: _MOST_PRESSING_FIRST.index(_kind(rows[0])))


def call(rows: Sequence[Untold]) -> Call:
    first = rows[0]
    change, news = _to_a_guide(first) if first.is_guide else _to_a_guest(first)
    return Call(
        id=call_id(first),
        kind=_kind(first),
        date=first.date,
        name=listed((row.name for row in rows), most=3),
        tourists=[row.id for row in rows if not row.is_guide],
        people=sum(row.people for row in rows),
        phone=next((row.phone for row in rows if row.phone), ""),
        change=change,
        message=f"Hello {first.name}, {news}",
    )


def moves_in_words(untold: Iterable[Untold]) -> str:
    moved = (call(rows) for rows in by_party(untold) if _kind(rows[0]) == "moved")
    return " ".join(f"{each.name}: {each.change}" for each in moved)


def summary(untold: Iterable[Untold]) -> str:
    people = Counter[CallKind]()
    for entry in untold:
        people[_kind(entry)] += entry.people
    lines = [f"{words}: {people[kind]:,}." for kind, words in _TALLIED.items() if people[kind]]
    is_calm = not people["moved"] and not people["lost seat"]
    return " ".join(["Nobody is moved, and nobody loses a place."] * is_calm + lines)


def _kind(entry: Untold) -> CallKind:
    was, now = entry.was, entry.now
    if entry.is_guide:
        return "guide"
    if now is None:
        return "removed"
    if not now:
        return "lost seat" if was else "waits"
    if not was:
        return "added" if was is None else "seated"
    return "new guide" if was[0] == now[0].model_copy(update={"guide": was[0].guide}) else "moved"


def _to_a_guest(entry: Untold) -> tuple[str, str]:
    """What changed, for the operator; and the news, for the guest."""
    on = f" on {day_name(entry.date)}" if entry.date else ""
    old, new = _first(entry.was), _first(entry.now)
    had = f" for {_tour(old)}" if old else ""
    if entry.now is None:
        return f"Booking{had} is cancelled.", f"your booking{had}{on} is cancelled."
    if new is None:
        waits = "You are on the waiting list, and we will be in touch."
        change = f"Loses the place on {_tour(old)}, and waits." if old else "Is new, and waits."
        return change, f"we are sorry: we have no place for you{had}{on} at present. {waits}"
    if old is None:
        return f"Has a place on {_in_full(new)}.", f"you have a place{on}: {_in_full(new)}."
    if _kind(entry) == "new guide" and new.guide:
        instead = f" instead of {old.guide}" if old.guide else ""
        return (
            f"{_tour(new)} is now led by {new.guide}{instead}.",
            f"your guide for {_tour(new)}{on} is now {new.guide}. Nothing else changes.",
        )
    before = _in_full(old) + f" on {day_name(old.date)}" * (old.date != new.date)
    return (
        f"Moves from {before} to {_in_full(new)}{on * (old.date != new.date)}.",
        f"your tour has changed. It is now {_in_full(new)}{on}. It was {before}.",
    )


def _to_a_guide(entry: Untold) -> tuple[str, str]:
    was, now = ({_in_full(seat): seat for seat in each or ()} for each in (entry.was, entry.now))
    parts = {
        "Now also leads" if was else "Now leads": [tour for tour in now if tour not in was],
        "No longer leads": [tour for tour in was if tour not in now],
        "Has a new guest list for": [tour for tour in now if was.get(tour, now[tour]) != now[tour]],
    }
    change = " ".join(f"{verb} {listed(tours, most=20)}." for verb, tours in parts.items() if tours)
    on = f" on {day_name(entry.date)}" if entry.date else ""
    day = "; ".join(f"{tour}, {counted(seat.people or 0, 'person')}" for tour, seat in now.items())
    return change, f"your day{on} has changed. You now lead " + (f"{day}." if now else "no tours.")


def _first(seats: _Seats) -> Seat | None:
    return seats[0] if seats else None


def _tour(seat: Seat) -> str:
    return departure_name(seat.route, seat.start)


def _in_full(seat: Seat) -> str:
    language = f" in {language_name(seat.language)}" if seat.language else ""
    guide = f" with {seat.guide}" if seat.guide else ""
    return f"{_tour(seat)}{language}{guide}" + (
        f" ({group_name(seat.group)})" if seat.group else ""
    )
