"""Validation of a booking that is typed on the page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import day_name, listed
from tourweave.model.errors import InputError, suggestion
from tourweave.model.roster import Roster, Tourist, days_of
from tourweave.model.validation import MOST_COUNT
from tourweave.project.bookings.wording import cell_text, title_of
from tourweave.project.state import BLANK, Booking, differences
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.languages import Languages

# Control characters other than tabs and line breaks. A CSV or a workbook cannot hold them.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def validated(roster: Roster, typed: Booking, was: Booking | None = None) -> Booking:
    """The booking that `was`, or a new one, with the fields that `typed` sets. Raises `InputError`.

    Its blanks become None and its languages become codes. If the roster has only one date, a
    booking without a date gets that one.
    """
    base, dates = was or BLANK, list(days_of(roster))
    given = typed.model_dump(exclude_unset=True) | {"details": base.details | typed.details}
    booking = base.model_copy(update=given)
    tidied = {f: (getattr(booking, f) or "").strip() or None for f in ("name", "party", "pin")}
    booking = booking.model_copy(
        update=tidied
        | {"details": {h: text.strip() for h, text in booking.details.items() if text.strip()}}
        | {"date": booking.date or (dates[0] if len(dates) == 1 else None)}
        | {"hours": booking.hours or None}
        | ({"languages": _languages(roster, booking.languages)} if "languages" in given else {})
        | {"choices": tuple(dict.fromkeys(filter(None, booking.choices)))}
        | ({} if was or {"adults", "children"} & given.keys() else {"adults": 1})
    )
    problems = list(_unprintable(base, booking)) or [
        *(() if was else _name_faults(roster, booking)),
        *_size_faults(booking),
        *_tour_faults(roster, booking),
    ]
    if problems:
        raise InputError(*problems)
    return booking


def _languages(roster: Roster, names: Sequence[str]) -> tuple[str, ...]:
    reader = Languages()
    for rows in (roster.routes, roster.guides or ()):
        reader.parse(";".join({each for row in rows for each in row.languages}), offered=True)
    try:
        return reader.parse(";".join(names), offered=False)
    except BadValueError as error:
        problem = msg("booking.language", "Languages: this {fault}", fault=error.args[0])
        raise InputError(problem) from None


def _unprintable(base: Booking, booking: Booking) -> Iterator[str]:
    for part in differences(base, booking):
        header = part[0] if isinstance(part, tuple) else ""
        if _UNPRINTABLE.search(header + cell_text(booking, part)):
            yield msg(
                "booking.unprintable",
                "{field}: this holds a character that cannot be printed. Type it again.",
                field=_UNPRINTABLE.sub("", header) if header else title_of(part),
            )


def _name_faults(roster: Roster, new: Booking) -> Iterator[str]:
    if not (new.name or new.party):
        yield msg("booking.no-name", "A booking needs a name or a reference.")
    if any((t.name, t.party, t.date) == (new.name, new.party, new.date) for t in roster.tourists):
        yield msg(
            "booking.repeated",
            "{name} is booked already. Edit that booking, or if these are two different people, "
            "give this one a reference of its own.",
            name=new.name or new.party,
        )


def _size_faults(booking: Booking) -> Iterator[str]:
    people = booking.adults + booking.children
    if not people:
        yield msg(
            "booking.nobody",
            "A booking needs at least one person. To take it off the day, cancel it.",
        )
    if people > MOST_COUNT:
        yield msg("booking.too-large", "A booking can have at most {n:,} people.", n=MOST_COUNT)


def _tour_faults(roster: Roster, booking: Booking) -> Iterator[str]:
    date, start, dates = booking.date, booking.start, days_of(roster)
    if date and date not in dates and None in dates:
        yield msg("booking.undated", "These bookings have no dates.")
    if not date and None not in dates:
        yield msg("booking.no-date", "A booking needs its date.")
    names = {route.name for route in roster.routes}
    for name in filter(None, (booking.pin, *booking.choices)):
        if name not in names:
            near = suggestion(name, names)
            yield msg("booking.route", "There is no route “{name}”.{near}", name=name, near=near)
    # Nobody may be booked for this date yet, so its day is built around a stand-in.
    (day,) = days_of(replace(roster, tourists=(Tourist(id="", date=date),))).values()
    starts = sorted({r.start or "" for r in day.routes if booking.pin in (None, r.name)})
    if start and start not in starts:
        when = tr("{time} on {date}", time=start, date=day_name(date)) if date else start
        if pin := booking.pin:
            fault = msg("booking.start", "{route} does not leave at {when}.", route=pin, when=when)
        else:
            fault = msg("booking.no-departure", "No route leaves at {when}.", when=when)
        times = tr("The times are {times}.", times=listed(starts, most=12))
        yield Message.around(fault, after=times) if any(starts) else fault
