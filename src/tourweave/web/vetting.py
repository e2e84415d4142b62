"""What must hold of a booking that is typed on the page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tourweave.messages.phrases import day_name, listed
from tourweave.model.errors import InputError, suggestion
from tourweave.model.roster import Roster, Tourist, days_of
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.languages import Languages
from tourweave.web.bookings import text_of, title_of
from tourweave.web.work import BLANK, Booking, differences

# Control characters but tabs and line breaks. A CSV or a workbook cannot hold them.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def vetted(roster: Roster, typed: Booking, was: Booking | None = None) -> Booking:
    """The booking that `was`, with the fields that `typed` sets. With no `was`, it is new.

    Its blanks become None and its languages codes, and it gets the date if the roster has but one.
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
    problems = [
        f"{_UNPRINTABLE.sub('', title_of(part))}: this holds a character that cannot be printed. "
        "Type it again."
        for part in differences(base, booking)
        if _UNPRINTABLE.search(title_of(part) + text_of(booking, part))
    ]
    if problems := problems or list(_faults(roster, booking, is_new=was is None)):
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
    if is_new and any(
        (row.name, row.party, row.date) == (booking.name, booking.party, booking.date)
        for row in roster.tourists
    ):
        yield (
            f"{booking.name or booking.party} is booked already. Edit that booking, or if these "
            "are two different people, give this one a reference of its own."
        )
    if not booking.adults + booking.children:
        yield "A booking needs at least one person. To take it off the day, cancel it."
    if booking.adults + booking.children > MOST_COUNT:
        yield f"A booking can have at most {MOST_COUNT:,} people."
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
