"""Broken rules in words."""

from collections.abc import Sequence

from tourweave.messages.phrases import amount, counted, language_name, listed
from tourweave.model.breaches import Breach, Rule
from tourweave.model.times import clock_text

_WORDS = {
    Rule.PIN: "{who} is pinned to {tourist.pin}",
    Rule.EXCLUDED: "{who} has ruled out {route.name}",
    Rule.NOT_CHOSEN: "{who} did not choose {route.name}",
    Rule.TOO_YOUNG: "{who} is {tourist.age}, and {route.name} is for ages {route.min_age} and up",
    Rule.BRINGS_A_CHILD: "{who} brings a child, and {route.name} is for ages {route.min_age} "
    "and up",
    Rule.TOO_OLD: "{who} is {tourist.age}, and {route.name} is for ages up to {route.max_age}",
    Rule.OVER_BUDGET: "{route.name} costs {price}, and {who} has {budget}",
    Rule.TOO_LONG: "{route.name} takes {length} h, and {who} has only {hours} h",
    Rule.OTHER_START: "{who} booked {tourist.start}, and {route.name} starts at {route.start}",
    Rule.TOO_EARLY: "{route.name} starts at {route.start}, and {who} is free from "
    "{tourist.earliest}",
    Rule.TOO_LATE: "{route.label} ends at {end}, and {who} must be back by {tourist.latest}",
    Rule.TOO_MANY: "it {has} {people}, and {route.name} takes at most {route.max_size}",
    Rule.TOO_FEW: "it {has} {people}, and {route.name} needs at least {route.min_size}",
    Rule.NOT_THE_GUIDES_ROUTE: "{guide.name} does not lead {route.name}",
    Rule.BEFORE_THE_SHIFT: "{route.name} starts at {route.start}, and {guide.name} works from "
    "{guide.earliest}",
    Rule.AFTER_THE_SHIFT: "{route.label} ends at {end}, and {guide.name} works until "
    "{guide.latest}",
    Rule.NO_LANGUAGE: "it needs a language",
    Rule.NOT_OFFERED_IN: "{route.name} is not offered{in_language}",
    Rule.NOT_THE_GUIDES_LANGUAGE: "{guide.name} does not guide{in_language}",
    Rule.DOES_NOT_FOLLOW: "{who} does not follow {language}",
    Rule.APART: "{who} and {other.label} must be kept apart",
    Rule.NO_PLACES: "{route.label} has no places",
    Rule.PARTY_TOO_LARGE: "a party of {size} stays together, and groups on {route.name} take "
    "{route.max_size}",
    Rule.TOO_FEW_SEATS: "{route.label} has only {seats}",
    Rule.NO_COMMON_LANGUAGE: "the party's members have no language in common",
    Rule.NO_GUIDE: "no guide {on_shift}leads {route.label}{in_language}",
}


def clause(breach: Breach) -> str:
    """To go after a colon."""
    return _filled(_WORDS[breach.rule], breach, "has")


def objection(breach: Breach) -> str:
    """A whole sentence, on a move that has not been made. A name keeps its own first letter."""
    words = _WORDS[breach.rule]
    return _filled(f"{words[0].upper()}{words[1:]}.", breach, "would have")


def languages_in_words(languages: Sequence[str | None], joint: str = "or") -> str:
    return listed(map(language_name, languages), joint)


def _filled(words: str, breach: Breach, has: str) -> str:
    route, tourist, language = breach.route, breach.tourist, languages_in_words(breach.languages)
    return words.format_map(
        vars(breach)
        | {"has": has, "who": tourist and tourist.label}
        | {"size": breach.people, "people": counted(breach.people, "person")}
        | {"language": language, "in_language": f" in {language}" * bool(language)}
        | {"price": amount(route.price or 0), "length": amount(route.hours or 0)}
        | {"budget": amount((tourist and tourist.budget) or 0)}
        | {"hours": amount((tourist and tourist.hours) or 0)}
        | {
            "seats": counted(route.capacity, "seat"),
            "on_shift": "on shift " * bool(route.starts),
            "end": clock_text(route.tour.end),
        }
    )
