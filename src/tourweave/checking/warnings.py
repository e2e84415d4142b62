"""What breaks no rule that can be checked, and should still be looked at."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tourweave.checking.rules import unknown_ages
from tourweave.messages.phrases import day_name, group_name
from tourweave.model.plan import Group
from tourweave.model.roster import Date, Day, Route
from tourweave.model.times import DAY, Span, clock_text


class _Outing(NamedTuple):
    span: Span  # in minutes since the calendar's first day
    group: Group


def warnings_on(
    days: Mapping[Date, Day], groups: Sequence[Group], dates: Collection[Date] | None = None
) -> tuple[str, ...]:
    """The gravest first. With `dates`, only those that concern one of them."""
    wanted = days.keys() if dates is None else dates
    found = [
        _booked_twice(first, second)
        for first, second in _clashes(days, groups)
        if first.group.date in wanted or second.group.date in wanted
    ]
    for group, day, route in _running(days, [group for group in groups if group.date in wanted]):
        members = filter(None, map(day.tourist_by_id.get, group.tourists))
        if warning := unknown_ages(members, route):
            on = f" on {day_name(group.date)}" if group.date and len(wanted) > 1 else ""
            found.append(f"{group_name(group.id)}{on}: {warning}.")
    return tuple(found)


def _running(
    days: Mapping[Date, Day], groups: Sequence[Group]
) -> Iterator[tuple[Group, Day, Route]]:
    """A group on a date or a departure that does not exist is a fault, and is reported as one."""
    for group in groups:
        if (day := days.get(group.date)) and (route := day.departures.get(group.departure)):
            yield group, day, route


def _clashes(
    days: Mapping[Date, Day], groups: Sequence[Group]
) -> Iterator[tuple[_Outing, _Outing]]:
    """Dates are planned apart, so a guide may still be out when a later date's tour leaves."""
    led = defaultdict(list)
    for group, _, route in _running(days, groups):
        if group.guide and group.date:
            led[group.guide].append(_Outing(_span(group.date, route), group))
    for outings in led.values():
        last_back, *later = sorted(outings, key=lambda outing: outing.span)
        for outing in later:
            if outing.span.overlaps(last_back.span) and outing.group.date != last_back.group.date:
                yield last_back, outing
            last_back = max(last_back, outing, key=lambda each: each.span.end)


def _span(date: datetime.date, route: Route) -> Span:
    """A tour with no start or no length holds its guide for the whole date, or for longer."""
    begin, end = route.tour
    midnight = DAY * date.toordinal()
    if route.starts and end > begin:
        return Span(midnight + begin, midnight + end + route.turnaround)
    return Span(midnight, midnight + max(DAY, end))


def _booked_twice(first: _Outing, second: _Outing) -> str:
    out, leaving = first.group, second.group
    last_day = min(int(first.span.end - 1) // DAY, datetime.date.max.toordinal())
    until = f"{clock_text(first.span.end)} on" if first.span.end % DAY else "the end of"
    return (
        f"{out.guide} is booked twice: {out.where} leaves on {day_name(out.date)} and keeps them "
        f"until {until} {day_name(datetime.date.fromordinal(last_day))}, but {leaving.where} "
        f"leaves on {day_name(leaving.date)}. Give one of these groups another guide."
    )
