"""The rules of one group, each beside the words for its breach.

A rule on who may take a route goes in `bars`, and a limit on a group's total in `limit_faults`.
The checker, the reasons for waiting and the board's objections all follow from those.
"""

from collections.abc import Iterable, Iterator, Sequence

from tourweave.checking.breaches import Breach, Rule
from tourweave.messages.message import msg
from tourweave.messages.phrases import listed
from tourweave.model.roster import Guide, Route, Tourist, head_count
from tourweave.model.settings import Settings
from tourweave.model.times import hours_between, minute_of


def group_faults(
    members: Sequence[Tourist],
    route: Route,
    language: str | None,
    guide: Guide | None,
    settings: Settings,
) -> Iterator[Breach]:
    """Every rule that such a group would break. A breach of its size comes first."""
    yield from limit_faults(members, route, settings)
    if guide is not None:
        yield from _guide_faults(guide, route)
    if route.languages or (guide is not None and guide.languages):
        yield from _language_faults(members, route, language, guide)
    for member in members:
        yield from bars(member, route, settings)
    present = {member.id: member for member in members}
    pairs = {tuple(sorted((m.id, other))) for m in members for other in m.apart if other in present}
    for one, other in sorted(pairs):
        yield Breach.msg(
            "group.apart",
            "{who} and {other} must be kept apart",
            route,
            present[one],
            Rule.APART,
            other=present[other].label,
        )


def bars(who: Tourist, route: Route, settings: Settings) -> Iterator[Breach]:
    """What keeps this tourist off this departure, whoever else goes."""
    if who.pin not in (None, route.name):
        yield Breach.msg(
            "tourist.pinned", "{who} is pinned to {pin}", route, who, Rule.PIN, pin=who.pin
        )
    if route.name in who.exclude:
        yield Breach.msg(
            "tourist.ruled-out", "{who} has ruled out {route}", route, who, Rule.EXCLUDED
        )
    if settings.only_chosen and who.choices and route.name not in (who.pin, *who.choices):
        yield Breach.msg(
            "tourist.not-chosen", "{who} did not choose {route}", route, who, Rule.NOT_CHOSEN
        )
    if route.min_age is not None and who.age is not None and who.age < route.min_age:
        yield Breach.msg(
            "tourist.too-young",
            "{who} is {age}, and {route} is for ages {min_age} and up",
            route,
            who,
            Rule.TOO_YOUNG,
        )
    elif route.min_age is not None and who.youngest is not None and who.youngest < route.min_age:
        yield Breach.msg(
            "tourist.brings-child",
            "{who} brings a child, and {route} is for ages {min_age} and up",
            route,
            who,
        )
    if route.max_age is not None and who.age is not None and who.age > route.max_age:
        yield Breach.msg(
            "tourist.too-old",
            "{who} is {age}, and {route} is for ages up to {max_age}",
            route,
            who,
            Rule.TOO_OLD,
        )
    if settings.hard_budget and who.budget is not None and route.price and route.price > who.budget:
        yield Breach.msg(
            "tourist.over-budget",
            "{route} costs {price}, and {who} has {budget}",
            route,
            who,
            Rule.OVER_BUDGET,
        )
    if settings.hard_hours and who.hours and route.hours and route.hours > who.hours:
        yield Breach.msg(
            "tourist.too-long",
            "{route} takes {length} h, and {who} has only {hours} h",
            route,
            who,
            Rule.TOO_LONG,
        )
    if route.starts and who.start not in (None, route.start):
        yield Breach.msg(
            "tourist.other-start",
            "{who} booked {booked}, and {route} starts at {start}",
            route,
            who,
            Rule.OTHER_START,
            booked=who.start,
        )
    if who.earliest and _starts_too_early(route, who):
        yield Breach.msg(
            "tourist.too-early",
            "{route} starts at {start}, and {who} is free from {earliest}",
            route,
            who,
            Rule.TOO_EARLY,
        )
    if who.latest and _ends_too_late(route, who):
        yield Breach.msg(
            "tourist.too-late",
            "{departure} ends at {end}, and {who} must be back by {latest}",
            route,
            who,
            Rule.TOO_LATE,
        )


def limit_faults(members: Sequence[Tourist], route: Route, settings: Settings) -> Iterator[Breach]:
    """The limits on a group's totals that these members break. Size must stay the first.

    Give a lower limit or a balance `Rule.MENDABLE`. Otherwise a party that breaks it on its own is
    taken to be barred from the route.
    """
    size = head_count(members)
    if size > route.max_size:
        yield Breach.msg(
            "group.too-large",
            "it has {people}, and {route} takes at most {max_size}",
            route,
            rule=Rule.TOO_MANY,
            size=size,
        )
    if size < route.min_size:
        yield Breach.msg(
            "group.too-small",
            "it has {people}, and {route} needs at least {min_size}",
            route,
            rule=Rule.TOO_FEW,
            size=size,
        )


def _guide_faults(who: Guide, route: Route) -> Iterator[Breach]:
    if who.routes and route.name not in who.routes:
        yield Breach.msg("guide.other-route", "{who} does not lead {route}", route, who)
    if _starts_too_early(route, who):
        yield Breach.msg(
            "guide.before-shift",
            "{route} starts at {start}, and {who} works from {earliest}",
            route,
            who,
        )
    if _ends_too_late(route, who):
        yield Breach.msg(
            "guide.after-shift",
            "{departure} ends at {end}, and {who} works until {latest}",
            route,
            who,
        )


def _starts_too_early(route: Route, who: Tourist | Guide) -> bool:
    begin = hours_between(who.earliest, who.latest).begin
    return bool(route.starts) and minute_of(route.starts[0]) < begin


def _ends_too_late(route: Route, who: Tourist | Guide) -> bool:
    end = hours_between(who.earliest, who.latest).end
    return bool(route.starts) and minute_of(route.starts[0]) + round(60 * (route.hours or 0)) > end


def follows(tourist: Tourist, language: str | None) -> bool:
    """Whether the tourist can join a group in this language. None is a group with no language."""
    return language is None or not tourist.languages or language in tourist.languages


def _language_faults(
    members: Sequence[Tourist], route: Route, language: str | None, guide: Guide | None
) -> Iterator[Breach]:
    if language is None:
        yield Breach.msg("group.no-language", "it needs a language", route)
        return
    spoken = [language]
    if route.languages and language not in route.languages:
        yield not_offered(route, spoken)
    if guide is not None and guide.languages and language not in guide.languages:
        yield Breach.msg(
            "guide.language", "{who} does not guide in {language}", route, guide, languages=spoken
        )
    for who in members:
        if not follows(who, language):
            yield Breach.msg(
                "tourist.language", "{who} does not follow {language}", route, who, languages=spoken
            )


def not_offered(route: Route, languages: Sequence[str]) -> Breach:
    return Breach.msg(
        "route.not-offered", "{route} is not offered in {language}", route, languages=languages
    )


def unknown_ages(members: Iterable[Tourist], route: Route) -> str | None:
    """A warning, without a full stop, if the route has age limits that cannot be checked."""
    has_limit = route.min_age or route.max_age is not None
    unknown = [member.label for member in members if member.age is None] if has_limit else []
    if not unknown:
        return None
    return msg(
        "route.ages-unknown",
        "{route} has an age limit, and no age is given for {who}",
        route=route.name,
        who=listed(unknown, most=4),
    )
