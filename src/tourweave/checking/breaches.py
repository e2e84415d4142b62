"""A broken rule of one group. `rules.py` has the rules, each with its words."""

from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import cache
from string import Formatter
from typing import Any, NamedTuple

from tourweave.messages.message import Message, msg
from tourweave.messages.phrases import amount, counted, languages_in_words
from tourweave.model.roster import Guide, Route, Tourist
from tourweave.model.times import clock_text


class Rule(Enum):
    """The rules that reasons or remedies treat specially. A new rule needs no member here."""

    OTHER = auto()  # It stays broken whoever else joins the group, as an upper limit does.
    MENDABLE = auto()  # Other members could mend it, as they could a lower limit or a balance.
    TOO_MANY = auto()
    TOO_FEW = auto()
    APART = auto()
    PIN = auto()
    EXCLUDED = auto()
    NOT_CHOSEN = auto()
    TOO_YOUNG = auto()
    TOO_OLD = auto()
    OVER_BUDGET = auto()
    TOO_LONG = auto()
    OTHER_START = auto()
    TOO_EARLY = auto()
    TOO_LATE = auto()

    @property
    def is_mendable(self) -> bool:
        return self in (Rule.MENDABLE, Rule.TOO_FEW)

    @property
    def is_of_age(self) -> bool:
        return self in (Rule.TOO_YOUNG, Rule.TOO_OLD)

    @property
    def is_of_time(self) -> bool:
        return self in (Rule.OTHER_START, Rule.TOO_EARLY, Rule.TOO_LATE)


class Breach(NamedTuple):
    """A broken rule. It is worded only on demand, since few are ever shown.

    Its template is a clause that can follow a colon. It may use the names in `given` and `_FACTS`.
    """

    code: str
    template: str
    route: Route
    who: Tourist | Guide | None
    rule: Rule
    given: Mapping[str, Any]

    @staticmethod
    def msg(
        code: str,
        template: str,
        route: Route,
        who: Tourist | Guide | None = None,
        rule: Rule = Rule.OTHER,
        **given: object,
    ) -> "Breach":
        """Make a breach. This has the name `msg` so that the catalogue picks up the template."""
        return Breach(code, template, route, who, rule, given)

    def words(self) -> Message:
        arguments = {
            name: self.given[name] if name in self.given else _FACTS[name](self)
            for name in _names_in(self.template)
        }
        return Message.build(self.code, (self.template,), arguments)

    def supposed(self) -> Message:
        """The words for a group that is only proposed."""
        words = self.words()
        if self.rule is Rule.TOO_MANY:
            return msg(
                "move.too-large",
                "it would have {people}, and {route} takes at most {max_size}",
                **words.arguments,
            )
        if self.rule is Rule.TOO_FEW:
            return msg(
                "move.too-small",
                "it would have {people}, and {route} needs at least {min_size}",
                **words.arguments,
            )
        return words

    def objection(self) -> Message:
        """A whole sentence against a change that has not been made."""
        return msg("move.breach", "{breach:capital}.", breach=self.supposed())


_FACTS: dict[str, Callable[[Any], object]] = {
    "who": lambda breach: getattr(breach.who, "label", breach.who.name),
    "age": lambda breach: breach.who.age,
    "budget": lambda breach: amount(breach.who.budget),
    "hours": lambda breach: amount(breach.who.hours),
    "earliest": lambda breach: breach.who.earliest,
    "latest": lambda breach: breach.who.latest,
    "route": lambda breach: breach.route.name,
    "departure": lambda breach: breach.route.label,
    "start": lambda breach: breach.route.start,
    "end": lambda breach: clock_text(breach.route.tour.end),
    "price": lambda breach: amount(breach.route.price),
    "length": lambda breach: amount(breach.route.hours),
    "min_age": lambda breach: breach.route.min_age,
    "max_age": lambda breach: breach.route.max_age,
    "min_size": lambda breach: breach.route.min_size,
    "max_size": lambda breach: breach.route.max_size,
    "seats": lambda breach: counted(breach.route.capacity, "seat"),
    "people": lambda breach: counted(breach.given["size"], "person"),
    "language": lambda breach: languages_in_words(breach.given["languages"]),
}


@cache
def _names_in(template: str) -> list[str]:
    return [name for _, name, _, _ in Formatter().parse(template) if name]
