"""Wording the notices of whom to tell: what changed, for the operator, and a message to send."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import counted, day_name, group_name, joined, language_name, listed
from tourweave.model.roster import Date, departure_name
from tourweave.project.notices import KINDS, NoticeKind, by_party, call_id, kind_of
from tourweave.project.state import PendingNotice, Seat
from tourweave.web.api.responses import Call

_MOST_TOURS_NAMED = 20
_TALLIES: dict[NoticeKind, Callable[[int], Message]] = {  # not a message
    "guide": lambda n: msg("tally.guides", "Guides whose day changes: {n:,}.", n=n),
    "lost seat": lambda n: msg("tally.unseated", "People who lose their place: {n:,}.", n=n),
    "moved": lambda n: msg("tally.moved", "People who move: {n:,}.", n=n),
    "seated": lambda n: msg("tally.seated", "Seated from the waiting list: {n:,}.", n=n),
    "added": lambda n: msg("tally.added", "New people seated: {n:,}.", n=n),
    "waits": lambda n: msg("tally.waiting", "New people who wait: {n:,}.", n=n),
    "new guide": lambda n: msg("tally.new-guide", "People with another guide: {n:,}.", n=n),
    "removed": lambda n: msg("tally.removed", "People no longer booked: {n:,}.", n=n),
}


def calls(notices: Iterable[PendingNotice]) -> list[Call]:
    return list(map(call, by_party(notices)))


def summary(notices: Iterable[PendingNotice]) -> str:
    """How many people each kind of change affects."""
    people = Counter[NoticeKind]()
    for notice in notices:
        people[kind_of(notice)] += notice.people
    lines = [_TALLIES[kind](people[kind]) for kind in KINDS if people[kind]]
    if not people["moved"] and not people["lost seat"]:  # not a message
        lines.insert(0, msg("tally.nobody", "Nobody is moved, and nobody loses a place."))
    return joined(lines)


def call(party: Sequence[PendingNotice]) -> Call:
    first = party[0]
    change, news = _to_a_guide(first) if first.is_guide else _to_a_guest(first)
    return Call(
        id=call_id(first),
        kind=kind_of(first),
        date=first.date,
        name=listed((row.name for row in party), most=3),
        tourists=[row.id for row in party if not row.is_guide],
        people=sum(row.people for row in party),
        phone=next((row.phone for row in party if row.phone), ""),
        change=change,
        message=Message.around(news, before=tr("Hello {name}, ", name=first.name)),
    )


def _to_a_guest(notice: PendingNotice) -> tuple[str, str]:
    """What changed, for the operator; and the news, which follows a greeting to the guest."""
    old, date = notice.was[0] if notice.was else None, notice.date
    if not notice.now:
        return _cancelled(old, date) if notice.now is None else _waiting(old, date)
    new = notice.now[0]
    if old is None:
        return _seated(new, date)
    if kind_of(notice) == "new guide" and new.guide:  # not a message
        return _new_guide(old, new, date)
    before, after = _in_full(old), _in_full(new)
    dated = _on(after, date)
    if old.date != new.date:
        before, after = tr("{tour} on {date}", tour=before, date=day_name(old.date)), dated
    change = msg("call.moved", "Moves from {old} to {new}.", old=before, new=after)
    return change, msg(
        "news.moved", "your tour has changed. It is now {new}. It was {old}.", old=before, new=dated
    )


def _cancelled(old: Seat | None, date: Date) -> tuple[str, str]:
    if old:
        tour = _tour(old)
        return (
            msg("call.tour-cancelled", "Booking for {tour} is cancelled.", tour=tour),
            msg(
                "news.tour-cancelled", "your booking for {tour} is cancelled.", tour=_on(tour, date)
            ),
        )
    change = msg("call.cancelled", "Booking is cancelled.")
    if not date:
        return change, msg("news.cancelled", "your booking is cancelled.")
    day = day_name(date)
    return change, msg("news.date-cancelled", "your booking on {date} is cancelled.", date=day)


def _waiting(old: Seat | None, date: Date) -> tuple[str, str]:
    change = msg("call.waits", "Is new, and waits.")
    if old:
        change = msg("call.unseated", "Loses the place on {tour}, and waits.", tour=_tour(old))
        news = msg(
            "news.unseated",
            "we are sorry: we have no place for you for {tour} at present.",
            tour=_on(_tour(old), date),
        )
    elif date:
        news = msg(
            "news.waits-on-date",
            "we are sorry: we have no place for you on {date} at present.",
            date=day_name(date),
        )
    else:
        news = msg("news.waits", "we are sorry: we have no place for you at present.")
    promise = tr("You are on the waiting list, and we will be in touch.")
    return change, Message.around(news, after=promise)


def _seated(new: Seat, date: Date) -> tuple[str, str]:
    tour = _in_full(new)
    change = msg("call.seated", "Has a place on {tour}.", tour=tour)
    if not date:
        return change, msg("news.seated", "you have a place: {tour}.", tour=tour)
    return change, msg(
        "news.seated-on-date", "you have a place on {date}: {tour}.", date=day_name(date), tour=tour
    )


def _new_guide(old: Seat, new: Seat, date: Date) -> tuple[str, str]:
    tour, guide = _tour(new), new.guide
    news = msg(
        "news.new-guide",
        "your guide for {tour} is now {guide}. Nothing else changes.",
        tour=_on(tour, date),
        guide=guide,
    )
    if not old.guide:
        return msg("call.guided", "{tour} is now led by {guide}.", tour=tour, guide=guide), news
    change = msg(
        "call.new-guide",
        "{tour} is now led by {guide} instead of {earlier}.",
        tour=tour,
        guide=guide,
        earlier=old.guide,
    )
    return change, news


def _to_a_guide(notice: PendingNotice) -> tuple[str, str]:
    was, now = ({_in_full(seat): seat for seat in each or ()} for each in (notice.was, notice.now))
    gained = listed((tour for tour in now if tour not in was), most=_MOST_TOURS_NAMED)
    lost = listed((tour for tour in was if tour not in now), most=_MOST_TOURS_NAMED)
    other = listed((t for t in now if t in was and was[t] != now[t]), most=_MOST_TOURS_NAMED)
    changes = (
        msg("call.also-leads", "Now also leads {tours}.", tours=gained) if gained and was else "",
        msg("call.leads", "Now leads {tours}.", tours=gained) if gained and not was else "",
        lost and msg("call.no-longer-leads", "No longer leads {tours}.", tours=lost),
        other and msg("call.guest-list", "Has a new guest list for {tours}.", tours=other),
    )
    tours = joined(
        (joined((t, counted(seat.people or 0, "person")), tr(", ")) for t, seat in now.items()),
        tr("; "),
    )
    leads = tr("You now lead {tours}.", tours=tours) if now else tr("You now lead no tours.")
    if notice.date:
        news = msg(
            "news.date-changed", "your day on {date} has changed.", date=day_name(notice.date)
        )
    else:
        news = msg("news.day-changed", "your day has changed.")
    return joined(changes), Message.around(news, after=leads)


def _tour(seat: Seat) -> str:
    return departure_name(seat.route, seat.start)


def _on(tour: str, date: Date) -> str:
    return tr("{tour} on {date}", tour=tour, date=day_name(date)) if date else tour


def _in_full(seat: Seat) -> str:
    """Such as "Walk at 09:30 in French with Gil"."""
    tour = _tour(seat)
    if seat.language:
        tour = tr("{tour} in {language}", tour=tour, language=language_name(seat.language))
    if seat.guide:
        tour = tr("{tour} with {guide}", tour=tour, guide=seat.guide)
    return tr("{tour} ({group})", tour=tour, group=group_name(seat.group)) if seat.group else tour
