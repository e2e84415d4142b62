"""The rules of one group."""

from collections.abc import Iterable, Iterator, Sequence

from tourweave.messages.phrases import listed
from tourweave.model.breaches import Breach, Rule
from tourweave.model.roster import Guide, Route, Tourist, head_count
from tourweave.model.settings import Settings
from tourweave.model.times import hours_between, minute_of


def bars(tourist: Tourist, route: Route, settings: Settings) -> Iterator[Breach]:
    """What keeps this tourist off this route, whoever else goes."""
    return (Breach(rule, route, tourist) for rule in _barring(tourist, route, settings))


def _barring(tourist: Tourist, route: Route, settings: Settings) -> Iterator[Rule]:
    age, budget, hours = tourist.age, tourist.budget, tourist.hours
    if tourist.pin not in (None, route.name):
        yield Rule.PIN
    if route.name in tourist.exclude:
        yield Rule.EXCLUDED
    if (
        settings.only_chosen
        and tourist.choices
        and route.name not in (tourist.pin, *tourist.choices)
    ):
        yield Rule.NOT_CHOSEN
    if route.min_age is not None:
        if age is not None and age < route.min_age:
            yield Rule.TOO_YOUNG
        elif tourist.youngest is not None and tourist.youngest < route.min_age:
            yield Rule.BRINGS_A_CHILD
    if route.max_age is not None and age is not None and age > route.max_age:
        yield Rule.TOO_OLD
    if settings.hard_budget and budget is not None and route.price and route.price > budget:
        yield Rule.OVER_BUDGET
    if settings.hard_hours and hours and route.hours and route.hours > hours:
        yield Rule.TOO_LONG
    if route.starts:
        if tourist.start not in (None, route.start):
            yield Rule.OTHER_START
        yield from _out_of_hours(tourist, route, Rule.TOO_EARLY, Rule.TOO_LATE)


def _out_of_hours(person: Tourist | Guide, route: Route, early: Rule, late: Rule) -> Iterator[Rule]:
    start, hours = minute_of(route.starts[0]), hours_between(person.earliest, person.latest)
    if start < hours.begin:
        yield early
    if start + round(60 * (route.hours or 0)) > hours.end:
        yield late


def follows(tourist: Tourist, language: str | None) -> bool:
    return language is None or not tourist.languages or language in tourist.languages


def group_faults(
    members: Sequence[Tourist],
    route: Route,
    language: str | None,
    guide: Guide | None,
    settings: Settings,
) -> Iterator[Breach]:
    people = head_count(members)
    if people > route.max_size:
        yield Breach(Rule.TOO_MANY, route, people=people)
    if people < route.min_size:
        yield Breach(Rule.TOO_FEW, route, people=people)
    if guide is not None and guide.routes and route.name not in guide.routes:
        yield Breach(Rule.NOT_THE_GUIDES_ROUTE, route, guide=guide)
    if guide is not None and route.starts:
        off = _out_of_hours(guide, route, Rule.BEFORE_THE_SHIFT, Rule.AFTER_THE_SHIFT)
        yield from (Breach(rule, route, guide=guide) for rule in off)
    if route.languages or (guide is not None and guide.languages):
        yield from _language_faults(members, route, language, guide)
    present = {member.id: member for member in members}
    clashes = set()
    for member in members:
        yield from bars(member, route, settings)
        clashes |= {tuple(sorted((member.id, other))) for other in member.apart if other in present}
    for one, other in sorted(clashes):
        yield Breach(Rule.APART, route, present[one], present[other])


def _language_faults(
    members: Sequence[Tourist], route: Route, language: str | None, guide: Guide | None
) -> Iterator[Breach]:
    if language is None:
        yield Breach(Rule.NO_LANGUAGE, route)
        return
    if route.languages and language not in route.languages:
        yield Breach(Rule.NOT_OFFERED_IN, route, languages=(language,))
    if guide is not None and guide.languages and language not in guide.languages:
        yield Breach(Rule.NOT_THE_GUIDES_LANGUAGE, route, guide=guide, languages=(language,))
    for member in members:
        if not follows(member, language):
            yield Breach(Rule.DOES_NOT_FOLLOW, route, member, languages=(language,))


def unknown_ages(members: Iterable[Tourist], route: Route) -> str | None:
    """A warning, if the route has age limits that could not be checked."""
    has_limit = route.min_age or route.max_age is not None
    unknown = [member.label for member in members if member.age is None] if has_limit else []
    if not unknown:
        return None
    return f"{route.name} has an age limit, and no age is given for {listed(unknown, most=4)}"
