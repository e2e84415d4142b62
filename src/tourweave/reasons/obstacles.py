"""Why a party cannot take a departure: because it is closed to them, or because it is full.

No rule is restated here. Those of a group come from the checker, and the limits that groups share
from the day's rows of capacity.
"""

import math
from collections.abc import Collection
from itertools import islice

from tourweave.checking.breaches import Breach, Rule
from tourweave.checking.rules import bars, follows, limit_faults, not_offered
from tourweave.messages.message import Message, msg, msgn, tr
from tourweave.messages.phrases import counted, group_name, joined, languages_in_words, listed
from tourweave.model.roster import Day, Guide, Party, Route, head_count
from tourweave.model.settings import Settings
from tourweave.model.times import clock_text
from tourweave.reasons.occupancy import Occupancy
from tourweave.rules.capacities import Capacity

_MOST_GUIDES_NAMED = 3


def shared_languages(party: Party) -> tuple[str, ...] | None:
    """The languages that every member follows, or None if no member names any."""
    lists = [member.languages for member in party if member.languages]
    if not lists:
        return None
    return tuple(language for language in lists[0] if all(language in each for each in lists))


def languages_open(day: Day, party: Party, route: Route) -> list[str | None]:
    """The languages in which the party could take the route. None is a group with no language."""
    offered = day.languages_on(route)
    return [spoken for spoken in offered if all(follows(member, spoken) for member in party)]


def closed_because(day: Day, party: Party, route: Route, settings: Settings) -> Breach | None:
    """Why the party could not take this departure even if it were empty, or None if it could."""
    for member in party:
        for bar in bars(member, route, settings):
            return bar
    if not route.capacity:
        return Breach.msg("route.no-places", "{departure} has no places", route)
    size = head_count(party)
    for breach in limit_faults(party, route, settings):
        if breach.rule is Rule.TOO_MANY:
            return Breach.msg(
                "party.too-large",
                "a party of {size} stays together, and groups on {route} take {max_size}",
                route,
                size=size,
            )
        if not breach.rule.is_mendable:
            return breach
    if size > route.capacity:
        return Breach.msg("route.few-seats", "{departure} has only {seats}", route)
    return None if languages_open(day, party, route) else _no_language(party, route)


def _no_language(party: Party, route: Route) -> Breach:
    spoken = shared_languages(party)
    if spoken == ():
        return Breach.msg(
            "party.languages", "the party's members have no language in common", route
        )
    usable = [each for each in spoken or () if each in (route.languages or (each,))]
    if spoken and not usable:
        return not_offered(route, spoken)
    if usable and route.starts:
        return Breach.msg(
            "route.no-speaker-on-shift",
            "no guide on shift leads {departure} in {language}",
            route,
            languages=usable,
        )
    if usable:
        return Breach.msg(
            "route.no-speaker", "no guide leads {departure} in {language}", route, languages=usable
        )
    if route.starts:
        return Breach.msg("route.no-guide-on-shift", "no guide on shift leads {departure}", route)
    return Breach.msg("route.no-guide", "no guide leads {departure}", route)


def full_because(occupancy: Occupancy, party: Party, route: Route) -> Message | None:
    """Why the plan has no place for the party on a departure that is open to it.

    It is None if the party could join a group or start one, with nobody else moved.
    """
    size = head_count(party)
    if row := occupancy.short_of(route, people=size):
        lack = shortage(occupancy, row)
        if row.kind != "seats" and occupancy.left(row) > 0:
            return msg("full.party", "{shortage}, and they are {size}", shortage=lack, size=size)
        return lack
    refusals = []
    for group in occupancy.groups_for(party, route):
        breach = occupancy.breach_on_joining(party, group)
        if breach is None and group.id not in occupancy.locks:
            return None
        if breach and breach.rule is Rule.TOO_MANY:
            break  # The groups after this one are at least as full.
        refusals += [breach] if breach else []
    obstacle = _no_new_group(occupancy, party, route)
    if obstacle is None:
        return None
    state = _no_running_group(occupancy, party, route, refusals)
    if not obstacle:
        return state
    return msg("full.both", "{running}, and {new}", running=state, new=obstacle)


def _no_running_group(
    occupancy: Occupancy, party: Party, route: Route, refusals: list[Breach]
) -> Message:
    """`refusals` are what the party would break in each group that has places for it."""
    spoken, label = languages_open(occupancy.day, party, route), route.label
    if None not in spoken and shared_languages(party) is not None:
        language = languages_in_words(spoken)
        where = msg("where.language", "in {language} on {route}", language=language, route=label)
    else:
        where = msg("where.route", "on {route}", route=label)
    if locked := [group_name(group.id) for group in occupancy.locked_against(party, route)]:
        return msgn(
            "full.locked",
            "{groups} {where} has room but is locked",
            "{groups} {where} have room but are locked",
            len(locked),
            groups=listed(locked),
            where=where,
        )
    if other := next((each for each in refusals if each.rule is not Rule.APART), None):
        return msg(
            "full.rule",
            "the groups with room {where} cannot take them ({breach})",
            where=where,
            breach=other.supposed(),
        )
    if refusals:
        return msg(
            "full.apart",
            "the groups with room {where} hold someone they must be kept apart from",
            where=where,
        )
    if not (groups := occupancy.groups_for(party, route)):
        return msg("full.no-group", "no group runs {where}", where=where)
    if occupancy.people[groups[0].id] < route.max_size:
        size = head_count(party)
        return msg("full.size", "no group {where} has room for {n} together", where=where, n=size)
    return msgn(
        "full.taken",
        "the {n:,} place {where} is taken",
        "the {n:,} places {where} are taken",
        len(groups) * route.max_size,
        where=where,
    )


def _no_new_group(occupancy: Occupancy, party: Party, route: Route) -> str | None:
    """Why the party cannot start a group, or None if it can. Blank if that goes without saying."""
    if (row := occupancy.short_of(route, groups=1)) and row.kind != "groups":
        return shortage(occupancy, row)
    if row:
        if len(occupancy.groups_on[route.departure]) == len(occupancy.groups_for(party, route)):
            return ""
        groups = counted(route.max_groups, "group")
        return msg("new-group.most", "it may run only {groups}", groups=groups)
    spoken, guides = languages_open(occupancy.day, party, route), occupancy.day.guides

    def is_able(guide: Guide) -> bool:
        return any(guide.leads(route, each) for each in spoken)

    if guides is not None and not any(map(is_able, occupancy.free_guides(route))):
        able = list(islice(filter(is_able, guides), _MOST_GUIDES_NAMED + 1))
        return _no_guide_is_free(occupancy, able, route, spoken)
    for breach in limit_faults(party, route, occupancy.plan.settings):
        if breach.rule is Rule.TOO_FEW:
            return msg("new-group.least", "a new group needs at least {n} people", n=route.min_size)
        return msg(
            "new-group.rule", "they cannot start a group ({breach})", breach=breach.supposed()
        )
    return None


def _no_guide_is_free(
    occupancy: Occupancy, able: list[Guide], route: Route, spoken: list[str | None]
) -> Message:
    """If the guides who are `able` are few, it says what keeps each of them."""
    if None in spoken:
        lack = msg("new-group.no-guide", "no guide is free for a new group")
    else:
        lack = msg(
            "new-group.no-speaker",
            "no guide who speaks {language} is free for a new group",
            language=languages_in_words(spoken),
        )
    if not occupancy.day.is_timed or not 0 < len(able) <= _MOST_GUIDES_NAMED:
        return lack
    causes = []
    for guide in able:
        held = [occupancy.route_of(group).held for group in occupancy.clashes(guide, route)]
        if held and held[0].begin <= route.held.begin and held[0].end < math.inf:
            time = clock_text(held[0].end)
            causes.append(msg("guide.out", "{who} is out until {time}", who=guide.name, time=time))
        else:
            causes.append(busy_because(occupancy, guide, route))
    each = joined(causes, tr(", "))
    return msg("new-group.guides-busy", "{lack} ({causes})", lack=lack, causes=each)


def busy_because(
    occupancy: Occupancy, guide: Guide, route: Route, without: Collection[str] = ()
) -> Message:
    """Why the guide is not free for this departure. Groups with ids in `without` are ignored."""
    who = guide.name
    if guide.max_tours == 0:
        return msg("guide.is-off", "{who} is off", who=who)
    if clashes := occupancy.clashes(guide, route, without):
        return msg("guide.leads", "{who} leads {route}", who=who, route=clashes[0].where)
    tours = counted(len(occupancy.groups_of(guide, without)), "tour")
    return msg("guide.enough-tours", "{who} has their {tours} already", who=who, tours=tours)


def shortage(occupancy: Occupancy, row: Capacity) -> Message:
    """What is left of a row of capacity, and when more comes free.

    A new kind of row is worded by its name, in places or in groups.
    """
    name, left = row.name, occupancy.left(row)
    most = counted(row.most, "seat" if row.kind == "seats" else "place")
    groups = counted(row.most, "group")
    is_site = any(stop.site == name for stop in occupancy.day.stops)
    if row.kind == "groups":
        return msg("capacity.groups", "{name} may run only {most}", name=name, most=groups)
    if row.is_per_head and left:
        text = msg(
            "capacity.left", "{name} has {n} of its {most} left", name=name, n=left, most=most
        )
    elif row.is_per_head:
        text = msg("capacity.none-left", "{name} has none of its {most} left", name=name, most=most)
    elif row.kind == "resource" and not row.most:
        return msg("capacity.absent", "there is no {name}", name=name)
    elif row.kind == "resource" and not is_site:
        text = msgn(
            "capacity.out", "the one {name} is out", "every {name} is out", row.most, name=name
        )
    else:
        text = msg("capacity.full", "{name} is full with {most}", name=name, most=groups)
    if row.kind != "resource" or math.isinf(back := occupancy.frees_up(row)):
        return text
    return msg("capacity.until", "{shortage} until {time}", shortage=text, time=clock_text(back))
