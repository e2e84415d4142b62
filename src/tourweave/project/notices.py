"""Whom to tell: the tourists and guides whose day differs from what they were last told."""

import zlib
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Literal, cast

from tourweave.checking.checker import members_of
from tourweave.model.booking_keys import Key, key_of
from tourweave.model.linkage.replaced_file import recognised
from tourweave.model.plan import Group, Plan, ids_in
from tourweave.model.roster import (
    Date,
    Roster,
    Tourist,
    days_of,
    head_count,
    plain_name,
)
from tourweave.planning.changes import MOST_PRESSING_FIRST
from tourweave.project.bookings.versions import BookingVersions
from tourweave.project.state import PendingNotice, Seat
from tourweave.reports.paper import Paper

NoticeKind = Literal[  # not a message
    "guide", "lost seat", "moved", "seated", "added", "waits", "new guide", "removed"
]
KINDS = cast(tuple[NoticeKind, ...], ("guide", *MOST_PRESSING_FIRST))

_Seating = tuple[Roster, Plan]
_Who = tuple[bool, Date, str, str]  # whether a guide, and the date, id and name

_SAMPLE = 200  # rows in which the column of phone numbers is sought


def updated(
    untold: Iterable[PendingNotice], before: _Seating, after: _Seating
) -> tuple[PendingNotice, ...]:
    """The notices after a change of plan. Whoever is back where they were told needs none."""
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


def unticked(
    listed_before: Iterable[PendingNotice], left: Iterable[PendingNotice]
) -> tuple[PendingNotice, ...]:
    """The notices after undoing a tick. The call may have been made, so they may believe it."""
    never_ticked = set(map(_key, left))
    return tuple(
        each
        if _key(each) in never_ticked
        else each.model_copy(update={"perhaps": (each.now, *each.perhaps)})
        for each in listed_before
    )


def _key(entry: PendingNotice) -> _Who:
    return entry.is_guide, entry.date, entry.id, entry.name


def since(earlier: Plan, now: _Seating) -> tuple[PendingNotice, ...]:
    """The notices of an older project, which stored only the earlier plan and its ids."""
    roster, known = now[0], {tourist.id: tourist for tourist in now[0].tourists}
    date = next(iter(days_of(roster)))
    were = (known.get(id) or Tourist(id=id, date=date) for id in ids_in(earlier))
    return updated((), (replace(roster, tourists=tuple(were)), earlier), now)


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
    before: _Seating, after: _Seating, listed_rows: Container[Key]
) -> Iterator[tuple[_Who, PendingNotice]]:
    """Those whose seats differ. Those listed already come too, as their ids may have changed."""
    (old_roster, old_plan), (roster, plan) = before, after
    same = set(old_plan.groups) & set(plan.groups)
    kept = defaultdict[Date, set[str]](set)
    for group in same:
        kept[group.date].update(group.tourists)
    if roster is old_roster:
        olds = news = [row for row in roster.tourists if row.id not in kept[row.date]]
    else:
        # A row that no edit or file has touched is the same object in both.
        shared = set(map(id, old_roster.tourists)) & set(map(id, roster.tourists))
        olds, news = (
            [row for row in each.tourists if id(row) not in shared or row.id not in kept[row.date]]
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
                PendingNotice(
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


def _of_guides(before: _Seating, after: _Seating) -> Iterator[tuple[_Who, PendingNotice]]:
    was, now = _tours(*before), _tours(*after)
    changed = [key for key in was | now if was.get(key) != now.get(key)]
    for date, name in changed:
        old, new = (
            tuple(_guide_seat(*tour) for tour in each.get((date, name), ())) for each in (was, now)
        )
        phone = _guide_phone(after[0], name) or _guide_phone(before[0], name)
        entry = PendingNotice(
            id=name, name=name, date=date, is_guide=True, phone=phone, was=old, now=new
        )
        yield _key(entry), entry


def _guide_phone(roster: Roster, name: str) -> str:
    rows = [Tourist(id=name, extra=each.extra) for each in roster.guides or () if each.name == name]
    return Paper(rows).phone(tuple(rows))


def with_latest_phones(
    entries: Sequence[PendingNotice], versions: BookingVersions
) -> list[PendingNotice]:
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


def _guide_seat(group: Group, members: Sequence[Tourist]) -> Seat:
    own = {name: getattr(group, name) for name in ("date", "start", "route", "language")}
    who = "\n".join(sorted(f"{member.name or member.id} {member.count}" for member in members))
    return Seat(**own, people=head_count(members), guests=zlib.crc32(who.encode(errors="replace")))


def call_id(entry: PendingNotice) -> str:
    who = f"guide {entry.id}" if entry.is_guide else f"guest {entry.party or entry.id}"
    return f"{entry.date or ''} {who} {kind_of(entry)}".strip()


def by_party(untold: Iterable[PendingNotice]) -> list[list[PendingNotice]]:
    """The notices of each call, the most pressing first. One call does for a whole party."""
    calls: dict[str, list[PendingNotice]] = {}
    for entry in untold:
        calls.setdefault(call_id(entry), []).append(entry)
    return sorted(calls.values(), key=lambda rows: KINDS.index(kind_of(rows[0])))


def kind_of(entry: PendingNotice) -> NoticeKind:  # not a message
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
