"""What could be added to a day: a guide, a vehicle, a longer shift, a departure."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, pairwise

from tourweave.advice.load import loads
from tourweave.messages.phrases import capitalised, language_name
from tourweave.model.roster import Day, Guide, Route
from tourweave.model.times import DAY, clock_text, hours_between
from tourweave.reasons.changes_to_try import with_more_of
from tourweave.reasons.occupancy import Occupancy

_Additions = Iterator[tuple[str, Day]]

MOST_ROUTES_TRIED = 12  # Each takes a whole trial, and so does each resource.
_ADDITIONS_OF_A_KIND = 3  # The guides, shifts and departures to try, for the same reason.
_LONGER_SHIFT = 120  # minutes. More is another shift, and not a favour to ask.
_ROUND_START = 30  # minutes


def additions(occupancy: Occupancy) -> dict[str, Day]:
    """In words, each with the day that it makes. Those likeliest to help are tried.

    The words must name every difference in that day, since the operator acts on them alone.
    """
    day = occupancy.day
    kinds = [_guides, _guided_groups, *((_shifts, _more_tours, _departures) * day.is_timed)]
    some = (islice(kind(occupancy), _ADDITIONS_OF_A_KIND) for kind in kinds)
    return dict(chain(islice(_resources(occupancy), MOST_ROUTES_TRIED), *some))


def with_groups(day: Day, route: Route, more: int) -> Day:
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
        if sizes and resource.per == "group":
            yield f"One more {resource.name}", with_more_of(day, {resource.name: 1})
        elif sizes:
            words = f"Room for {max(sizes)} more people in {resource.name}"
            yield words, with_more_of(day, {resource.name: max(sizes)})


def _guides(occupancy: Occupancy) -> _Additions:
    if occupancy.day.guides is not None:
        for language in _languages_wanted(occupancy):
            words, day = _with_new_guide(occupancy.day, language)
            yield capitalised(words), day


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
            words, changed = _with_new_guide(with_groups(day, route, 1), language)
            yield f"One more group on {route.label} with {words}", changed


def _languages_wanted(occupancy: Occupancy) -> list[str | None]:
    """By those who wait, or else by everyone; the commonest first. None is any language."""
    day = occupancy.day
    waiting = [day.tourist_by_id[entry.tourist] for entry in occupancy.plan.unplaced]
    spoken = Counter(each for t in waiting or day.tourists for each in t.languages)
    is_ruled = any(g.languages for g in day.guides or ()) or any(r.languages for r in day.routes)
    return [each for each, _ in spoken.most_common() if is_ruled] or [None]


def _with_new_guide(day: Day, language: str | None) -> tuple[str, Day]:
    skill = f" who speaks {language_name(language)}" if language else ""
    guide = Guide(name="\0new", languages=(language,) if language else ())
    words = f"one more {'all-day ' * day.is_timed}guide{skill}"
    return words, replace(day, guides=(*(day.guides or ()), guide))


def _shifts(occupancy: Occupancy) -> _Additions:
    """The least that lets a guide lead one more departure, for those with the most to gain."""
    day, found = occupancy.day, []
    for guide in (guide for guide in day.guides or () if guide.max_tours != 0):  # not off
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
            found.append((len(early), f"{guide.name} starting at {longer.earliest}", longer))
        if late:
            longer = replace(guide, latest=clock_text(max(late)))
            found.append((len(late), f"{guide.name} working until {longer.latest}", longer))
    for _, words, guide in sorted(found, key=lambda each: -each[0]):
        yield words, _with_guide(day, guide)


def _more_tours(occupancy: Occupancy) -> _Additions:
    for guide in occupancy.day.guides or ():
        if (tours := len(occupancy.led_by[guide.name])) and tours == guide.max_tours:
            changed = _with_guide(occupancy.day, replace(guide, max_tours=tours + 1))
            yield f"{guide.name} leading {tours + 1} tours", changed


def _with_guide(day: Day, guide: Guide) -> Day:
    return replace(
        day, guides=tuple(guide if g.name == guide.name else g for g in day.guides or ())
    )


def _departures(occupancy: Occupancy) -> _Additions:
    """On the routes that are most missed: in the widest gap between starts, or after the last."""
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
            yield f"A departure of {added.label}", replace(day, routes=(*day.routes, added))
