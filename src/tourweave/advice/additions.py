"""What could be added to a day: a guide, a vehicle, a longer shift, a departure."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, pairwise

from tourweave.advice.load import loads
from tourweave.messages.message import Message, msg
from tourweave.messages.phrases import language_name
from tourweave.model.roster import Day, Guide, Route
from tourweave.model.times import DAY, clock_text, hours_between
from tourweave.reasons.changes_to_try import with_more_of
from tourweave.reasons.occupancy import Occupancy

_Additions = Iterator[tuple[Message, Day]]

MOST_ROUTES_TRIED = 12  # Each route takes a solve, and so does each resource.
_ADDITIONS_OF_A_KIND = 3  # So many guides, shifts and departures are tried, for the same reason.
_LONGER_SHIFT = 120  # minutes. Anything longer would be a second shift.
_ROUND_START = 30  # minutes. A new departure starts at a multiple of this.


def additions(occupancy: Occupancy) -> list[tuple[Message, Day]]:
    """The additions that are likeliest to help, each in words and as the changed day.

    The words must name every difference in that day, since the operator acts on them alone.
    """
    day = occupancy.day
    kinds = [_guides, _guided_groups, *((_shifts, _more_tours, _departures) * day.is_timed)]
    some = (islice(kind(occupancy), _ADDITIONS_OF_A_KIND) for kind in kinds)
    return list(chain(islice(_resources(occupancy), MOST_ROUTES_TRIED), *some))


def with_groups(day: Day, route: Route, more: int) -> Day:
    """The day with `more` groups allowed on this departure, or fewer if it is negative."""
    changed = replace(route, max_groups=route.max_groups + more)
    return replace(day, routes=tuple(changed if each is route else each for each in day.routes))


def _resources(occupancy: Occupancy) -> _Additions:
    day = occupancy.day
    for resource in day.resources:
        sizes = [
            route.max_size
            for route in day.routes
            if resource.name in (*route.needs, *(stop.site for stop in day.stops_on(route)))
        ]
        name = resource.name
        if sizes and resource.per == "group":
            yield msg("add.resource", "One more {name}", name=name), with_more_of(day, {name: 1})
        elif sizes:
            words = msg("add.room", "Room for {n} more people in {name}", n=max(sizes), name=name)
            yield words, with_more_of(day, {name: max(sizes)})


def _guides(occupancy: Occupancy) -> _Additions:
    if occupancy.day.guides is not None:
        for language in _languages_wanted(occupancy):
            words, day = _with_new_guide(occupancy.day, language)
            yield msg("add.guide", "{guide:capital}", guide=words), day


def _guided_groups(occupancy: Occupancy) -> _Additions:
    """Where a route runs all the groups that it may, a guide helps only with one more of them."""
    day = occupancy.day
    if day.guides is None:
        return
    wanted = _languages_wanted(occupancy)
    for load in sorted(loads(occupancy), key=lambda load: -load.unmet):
        route = day.departures[load.route, load.start]
        if load.groups == route.max_groups:
            offered = (each for each in wanted if each in (route.languages or wanted))
            language = next(offered, None) or next(iter(route.languages), None)
            guide, changed = _with_new_guide(with_groups(day, route, 1), language)
            words = msg(
                "add.group",
                "One more group on {route} with {guide}",
                route=route.label,
                guide=guide,
            )
            yield words, changed


def _languages_wanted(occupancy: Occupancy) -> list[str | None]:
    """The languages of those who wait, or else of everyone, commonest first. None is any."""
    day = occupancy.day
    waiting = [day.tourist_by_id[entry.tourist] for entry in occupancy.plan.unplaced]
    spoken = Counter(each for t in waiting or day.tourists for each in t.languages)
    is_ruled = any(g.languages for g in day.guides or ()) or any(r.languages for r in day.routes)
    return [each for each, _ in spoken.most_common() if is_ruled] or [None]


def _with_new_guide(day: Day, language: str | None) -> tuple[str, Day]:
    spoken = language_name(language)
    if day.is_timed and language:
        words = msg(
            "new-guide.all-day-speaker",
            "one more all-day guide who speaks {language}",
            language=spoken,
        )
    elif language:
        words = msg("new-guide.speaker", "one more guide who speaks {language}", language=spoken)
    elif day.is_timed:
        words = msg("new-guide.all-day", "one more all-day guide")
    else:
        words = msg("new-guide.any", "one more guide")
    guide = Guide(name="\0new", languages=(language,) if language else ())
    return words, replace(day, guides=(*(day.guides or ()), guide))


def _shifts(occupancy: Occupancy) -> _Additions:
    """Longer shifts, starting with those that would let a guide lead the most departures."""
    day, found = occupancy.day, []
    for guide in day.guides or ():
        if guide.max_tours == 0:  # They are off.
            continue
        shift = hours_between(guide.earliest, guide.latest)
        missed = [
            route.tour
            for route in day.routes
            if not guide.is_on_shift(route) and route.name in (guide.routes or (route.name,))
        ]
        early = [t.begin for t in missed if 0 < shift.begin - t.begin <= _LONGER_SHIFT]
        late = [t.end for t in missed if 0 < t.end - shift.end <= _LONGER_SHIFT]
        if early:
            longer = replace(guide, earliest=clock_text(min(early)))
            words = msg(
                "add.early", "{who} starting at {time}", who=guide.name, time=longer.earliest
            )
            found.append((len(early), words, longer))
        if late:
            longer = replace(guide, latest=clock_text(max(late)))
            words = msg(
                "add.late", "{who} working until {time}", who=guide.name, time=longer.latest
            )
            found.append((len(late), words, longer))
    for _, words, guide in sorted(found, key=lambda each: -each[0]):
        yield words, _with_guide(day, guide)


def _more_tours(occupancy: Occupancy) -> _Additions:
    for guide in occupancy.day.guides or ():
        if (tours := len(occupancy.led_by[guide.name])) and tours == guide.max_tours:
            changed = _with_guide(occupancy.day, replace(guide, max_tours=tours + 1))
            yield msg("add.tour", "{who} leading {n} tours", who=guide.name, n=tours + 1), changed


def _with_guide(day: Day, guide: Guide) -> Day:
    return replace(
        day, guides=tuple(guide if g.name == guide.name else g for g in day.guides or ())
    )


def _departures(occupancy: Occupancy) -> _Additions:
    """A new start for the routes most missed, in their widest gap or after their last start."""
    day = occupancy.day
    route_of = {id: group.route for group in occupancy.plan.groups for id in group.tourists}
    missed = Counter[str]()
    for tourist in (tourist for tourist in day.tourists if tourist.start is None):
        if (first := tourist.pin or next(iter(tourist.choices), "")) != route_of.get(tourist.id):
            missed[first] += tourist.count
    for name, _ in missed.most_common():
        if not (routes := [route for route in day.routes_named(name) if route.starts]):
            continue
        gaps = pairwise(route.tour.begin for route in routes)
        first_start, next_start = max(gaps, key=lambda gap: gap[1] - gap[0], default=(0, 0))
        is_wide = next_start - first_start >= 4 * _ROUND_START
        minute = (first_start + next_start) / 2 if is_wide else routes[-1].held.end
        if (minute := minute + -minute % _ROUND_START) < DAY:
            added = replace(routes[-1], starts=(clock_text(minute),))
            words = msg("add.departure", "A departure of {route}", route=added.label)
            yield words, replace(day, routes=(*day.routes, added))
