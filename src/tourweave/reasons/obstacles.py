"""What stands between a party and a route, before and after the other tourists are counted."""

import math
from itertools import islice

from tourweave.checking.rules import bars, follows
from tourweave.messages.phrases import counted, group_name, listed
from tourweave.model.breaches import Breach, Rule
from tourweave.model.roster import Day, Guide, Party, Route, head_count
from tourweave.model.settings import Settings
from tourweave.model.times import clock_text
from tourweave.reasons.occupancy import Occupancy
from tourweave.rules.capacities import Capacity
from tourweave.wording.sentences import languages_in_words

_MOST_GUIDES_NAMED = 3


def shared_languages(party: Party) -> tuple[str, ...] | None:
    """The languages that every member follows; None if no member names any."""
    lists = [member.languages for member in party if member.languages]
    if not lists:
        return None
    return tuple(language for language in lists[0] if all(language in each for each in lists))


def languages_open(day: Day, party: Party, route: Route) -> list[str | None]:
    offered = day.languages_on(route)
    return [spoken for spoken in offered if all(follows(member, spoken) for member in party)]


def closed_because(day: Day, party: Party, route: Route, settings: Settings) -> Breach | None:
    """Why the party could not take this route even if nobody else did."""
    size = head_count(party)
    if bar := next((bar for member in party for bar in bars(member, route, settings)), None):
        return bar
    if not route.capacity:
        return Breach(Rule.NO_PLACES, route)
    if size > route.max_size:
        return Breach(Rule.PARTY_TOO_LARGE, route, people=size)
    if size > route.capacity:
        return Breach(Rule.TOO_FEW_SEATS, route)
    if languages_open(day, party, route):
        return None
    spoken = shared_languages(party)
    if spoken == ():
        return Breach(Rule.NO_COMMON_LANGUAGE, route)
    usable = tuple(each for each in spoken or () if each in (route.languages or (each,)))
    if spoken and not usable:
        return Breach(Rule.NOT_OFFERED_IN, route, languages=spoken)
    return Breach(Rule.NO_GUIDE, route, languages=usable)


def full_because(occupancy: Occupancy, party: Party, route: Route) -> str | None:
    """Why the party cannot be added to this open route as things stand; None if it can."""
    size, groups = head_count(party), occupancy.groups_for(party, route)
    if row := occupancy.short_of(route, people=size):
        is_partly = row.kind == "resource" and occupancy.left(row) > 0
        return shortage(occupancy, row) + f", and they are {size}" * is_partly
    roomy = [group for group in groups if occupancy.people[group.id] + size <= route.max_size]
    if any(g.id not in occupancy.locks and not occupancy.is_kept_from(party, g) for g in roomy):
        return None
    no_new_group = _no_new_group(occupancy, party, route)
    if no_new_group is None:
        return None
    spoken = languages_open(occupancy.day, party, route)
    ruled = None not in spoken and shared_languages(party) is not None
    where = f"in {languages_in_words(spoken)} on {route.label}" if ruled else f"on {route.label}"
    if locked := [group_name(group.id) for group in occupancy.locked_against(party, route)]:
        has, is_ = ("has", "is") if len(locked) == 1 else ("have", "are")
        state = f"{listed(locked)} {where} {has} room but {is_} locked"
    elif roomy:
        state = f"the groups with room {where} hold someone they must be kept apart from"
    elif not groups:
        state = f"no group runs {where}"
    elif occupancy.people[groups[0].id] < route.max_size:
        state = f"no group {where} has room for {size} together"
    else:
        places = len(groups) * route.max_size
        state = f"the {counted(places, 'place')} {where} {'are' if places > 1 else 'is'} taken"
    return state + no_new_group


def shortage(occupancy: Occupancy, row: Capacity) -> str:
    left = occupancy.left(row) or "none"
    if row.kind == "groups":
        return f"{row.name} may run only {counted(row.most, 'group')}"
    if row.kind == "seats":
        return f"{row.name} has {left} of its {counted(row.most, 'seat')} left"
    back = occupancy.frees_up(row)
    until = "" if math.isinf(back) else f" until {clock_text(back)}"
    if row.is_per_head:
        return f"{row.name} has {left} of its {counted(row.most, 'place')} left{until}"
    if not row.most:
        return f"there is no {row.name}"
    if all(stop.site != row.name for stop in occupancy.day.stops):
        return f"{'the one' if row.most == 1 else 'every'} {row.name} is out{until}"
    return f"{row.name} is full with {counted(row.most, 'group')}{until}"


def _no_new_group(occupancy: Occupancy, party: Party, route: Route) -> str | None:
    if (row := occupancy.short_of(route, groups=1)) and row.kind == "resource":
        return f", and {shortage(occupancy, row)}"
    if row:
        others = len(occupancy.groups_on[route.departure]) > len(occupancy.groups_for(party, route))
        return f", and it may run only {counted(route.max_groups, 'group')}" if others else ""
    spoken, guides = languages_open(occupancy.day, party, route), occupancy.day.guides

    def is_able(guide: Guide) -> bool:
        return any(guide.leads(route, each) for each in spoken)

    if guides is not None and not any(map(is_able, occupancy.free_guides(route))):
        able = list(islice(filter(is_able, guides), _MOST_GUIDES_NAMED + 1))
        skill = "" if None in spoken else f" who speaks {languages_in_words(spoken)}"
        return f", and no guide{skill} is free for a new group{_busy(occupancy, able, route)}"
    if head_count(party) < route.min_size:
        return f", and a new group needs at least {route.min_size} people"
    return None


def _busy(occupancy: Occupancy, guides: list[Guide], route: Route) -> str:
    """What keeps each of them, if they are few."""
    if not occupancy.day.is_timed or not 0 < len(guides) <= _MOST_GUIDES_NAMED:
        return ""
    causes = []
    for guide in guides:
        led = [occupancy.day.departures[group.departure] for group in occupancy.led_by[guide.name]]
        clashes = [each for each in led if each.held.overlaps(route.held)]
        if not clashes:
            causes.append(f"{guide.name} has their {counted(len(led), 'tour')} already")
        elif clashes[0].held.begin > route.held.begin or math.isinf(clashes[0].held.end):
            causes.append(f"{guide.name} leads {clashes[0].label}")
        else:
            causes.append(f"{guide.name} is out until {clock_text(clashes[0].held.end)}")
    return f" ({', '.join(causes)})"
