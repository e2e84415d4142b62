"""Warnings on a valid plan: ages that cannot be checked, and guides who are still away."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tourweave.checking.rules import unknown_ages
from tourweave.messages.message import Message, msg, tr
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
    """The warnings on these groups, gravest first. `dates` keeps only those of some dates."""
    wanted = days.keys() if dates is None else dates
    found = [
        _booked_twice(first, second)
        for first, second in _clashes(days, groups)
        if first.group.date in wanted or second.group.date in wanted
    ]
    for group, day, route in _running(days, [group for group in groups if group.date in wanted]):
        members = filter(None, map(day.tourist_by_id.get, group.tourists))
        if warning := unknown_ages(members, route):
            name = group_name(group.id)
            if group.date and len(wanted) > 1:
                name = tr("{group} on {date}", group=name, date=day_name(group.date))
            found.append(msg("group.ages-unknown", "{group}: {why}.", group=name, why=warning))
    return tuple(found)


def _running(
    days: Mapping[Date, Day], groups: Sequence[Group]
) -> Iterator[tuple[Group, Day, Route]]:
    """Skips groups whose date or departure does not exist, which the checker reports."""
    for group in groups:
        if (day := days.get(group.date)) and (route := day.departures.get(group.departure)):
            yield group, day, route


def _clashes(
    days: Mapping[Date, Day], groups: Sequence[Group]
) -> Iterator[tuple[_Outing, _Outing]]:
    """Dates are planned separately, so a guide may still be out when a later date's tour leaves."""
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
    """A tour with no start or no length holds its guide for at least the whole date."""
    begin, end = route.tour
    midnight = DAY * date.toordinal()
    if route.starts and end > begin:
        return Span(midnight + begin, midnight + end + route.turnaround)
    return Span(midnight, midnight + max(DAY, end))


def _booked_twice(first: _Outing, second: _Outing) -> Message:
    out, leaving = first.group, second.group
    last_day = min(int(first.span.end - 1) // DAY, datetime.date.max.toordinal())
    back = day_name(datetime.date.fromordinal(last_day))
    if first.span.end % DAY:
        until = tr("{time} on {date}", time=clock_text(first.span.end), date=back)
    else:
        until = tr("the end of {date}", date=back)
    return msg(
        "guide.booked-twice",
        "{who} is booked twice: {first} leaves on {first_date} and keeps them until {until}, but "
        "{second} leaves on {second_date}. Give one of these groups another guide.",
        who=out.guide,
        first=out.where,
        first_date=day_name(out.date),
        until=until,
        second=leaving.where,
        second_date=day_name(leaving.date),
    )
