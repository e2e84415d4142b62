"""The rules on what groups use at the same moment: guides, vehicles, equipment and sites."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tourweave.messages.phrases import counted, listed
from tourweave.model.plan import Group
from tourweave.model.roster import Day, Route
from tourweave.model.times import clock_text, minute_of


class Use(NamedTuple):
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
                yield (
                    f"{resource.name} serves {counted(load, resource.per)}{_at(moment)}, and its "
                    f"capacity is {resource.capacity}: {listed(ids)}."
                )
                break


def _use(group: Group, route: Route, after: int, minutes: int) -> Use:
    if group.start is None or not route.hours:
        return Use(-math.inf, math.inf, group.id)
    begin = minute_of(group.start) + after
    return Use(begin, begin + minutes, group.id)


def _guide_faults(day: Day, name: str, uses: list[Use]) -> Iterator[str]:
    for moment, ids in _present(uses):
        if len(ids) > 1:
            yield f"{name} leads more than one group{_at(moment)}: {listed(ids)}."
            break
    guide = day.guide_by_name.get(name)
    if guide and guide.max_tours is not None and len(uses) > guide.max_tours:
        yield f"{name} leads {counted(len(uses), 'group')}, and at most {guide.max_tours} a day."


def _present(uses: list[Use]) -> Iterator[tuple[float, list[str]]]:
    """The groups at each moment when one arrives. A load can rise at no other."""
    for moment in sorted({use.begin for use in uses}):
        yield moment, list(dict.fromkeys(u.group for u in uses if u.begin <= moment < u.end))


def _at(moment: float) -> str:
    return f" at {clock_text(moment)}" if moment >= 0 else ""
