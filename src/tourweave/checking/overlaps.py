"""The rules on what groups use at the same moment: guides, vehicles, equipment and sites."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tourweave.messages.message import Message, msg
from tourweave.messages.phrases import counted, listed
from tourweave.model.plan import Group
from tourweave.model.resources import Resource
from tourweave.model.roster import Day, Route
from tourweave.model.times import clock_text, minute_of


class _Use(NamedTuple):
    """A group holds something from `begin` up to `end`, in minutes after midnight."""

    begin: float
    end: float
    group: str


def overlap_faults(day: Day, groups: Iterable[tuple[Group, Route, int]]) -> Iterator[str]:
    """Each group comes with its route and its number of people."""
    led, used, people = defaultdict(list), defaultdict(list), {}
    for group, route, size in groups:
        people[group.id] = size
        out = _use(group, route, 0, round(60 * (route.hours or 0)) + route.turnaround)
        led[group.guide].append(out)
        for need in route.needs:
            used[need].append(out)
        for stop in day.stops_on(route):
            used[stop.site].append(_use(group, route, stop.after, stop.minutes))
    for name, uses in led.items():
        yield from _guide_faults(day, name, uses) if name else ()
    for resource in day.resources:
        for moment, ids in _present(used[resource.name]):
            load = len(ids) if resource.per == "group" else sum(people[id] for id in ids)
            if load > resource.capacity:
                yield _overloaded(resource, load, moment, ids)
                break


def _use(group: Group, route: Route, after: int, minutes: int) -> _Use:
    if group.start is None or not route.hours:
        return _Use(-math.inf, math.inf, group.id)
    begin = minute_of(group.start) + after
    return _Use(begin, begin + minutes, group.id)


def _overloaded(resource: Resource, load: int, moment: float, ids: list[str]) -> Message:
    named = {
        "resource": resource.name,
        "load": counted(load, resource.per),
        "most": resource.capacity,
        "groups": listed(ids),
    }
    if moment < 0:
        return msg(
            "resource.overloaded",
            "{resource} serves {load}, and its capacity is {most}: {groups}.",
            **named,
        )
    return msg(
        "resource.overloaded-at",
        "{resource} serves {load} at {time}, and its capacity is {most}: {groups}.",
        **named,
        time=clock_text(moment),
    )


def _guide_faults(day: Day, name: str, uses: list[_Use]) -> Iterator[str]:
    for moment, ids in _present(uses):
        if len(ids) > 1:
            yield _in_two_places(name, moment, listed(ids))
            break
    guide = day.guide_by_name.get(name)
    if guide and guide.max_tours is not None and len(uses) > guide.max_tours:
        yield msg(
            "guide.too-many-tours",
            "{who} leads {groups}, and at most {most} a day.",
            who=name,
            groups=counted(len(uses), "group"),
            most=guide.max_tours,
        )


def _in_two_places(who: str, moment: float, groups: str) -> Message:
    if moment < 0:
        return msg(
            "guide.overlap", "{who} leads more than one group: {groups}.", who=who, groups=groups
        )
    return msg(
        "guide.overlap-at",
        "{who} leads more than one group at {time}: {groups}.",
        who=who,
        time=clock_text(moment),
        groups=groups,
    )


def _present(uses: list[_Use]) -> Iterator[tuple[float, list[str]]]:
    """The groups that are present whenever one arrives, since only then can a load rise."""
    for moment in sorted({use.begin for use in uses}):
        yield moment, list(dict.fromkeys(u.group for u in uses if u.begin <= moment < u.end))
