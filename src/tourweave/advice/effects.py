"""Advice on capacity, as data and in words."""

from dataclasses import dataclass, field

from tourweave.advice.load import Load
from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import counted, followed_by, listed
from tourweave.messages.stored import Coded, Text
from tourweave.model.roster import Date

NOTICEABLE = 0.05  # points. A smaller change would be shown as 0.0.
AIMS: dict[str, str] = {
    "fewest_groups": tr("the fewest groups"),
    "fair": tr("fairness"),
    "latest_wait_first": tr("the order of booking"),
}
"""The aims that advice sets aside, by their settings."""


@dataclass(frozen=True)
class Effect:
    """What a change does, as the difference between the best plans found with it and without.

    Attributes:
        people: The rise in the number of people seated.
        score: The rise in the score, in points.
        within_gap: Whether the bounds leave open that there is no effect at all.
        solved: False if the change was not tried, because the duals promised more elsewhere.
    """

    people: int = 0
    score: float = 0.0
    within_gap: bool = False
    solved: bool = True

    @property
    def is_felt(self) -> bool:
        return bool(self.people) or abs(self.score) >= NOTICEABLE

    @property
    def is_gain(self) -> bool:
        return self.people > 0 or self.score >= NOTICEABLE

    @property
    def in_words(self) -> Message:
        if not self.is_felt:
            return tr("no change")
        if self.people:
            return tr("{n:+,} seated, {score:+,.1f} points", n=self.people, score=self.score)
        return tr("{score:+,.1f} points", score=self.score)

    def __str__(self) -> Message:
        if not self.solved:
            return tr("not tried")
        return tr("{effect} *", effect=self.in_words) if self.within_gap else self.in_words


@dataclass(frozen=True)
class RouteAdvice:
    """How full one departure is, and the effects of raising and lowering its `max_groups` by 1."""

    load: Load
    one_more: Effect
    one_fewer: Effect | None  # None where the route has no group to lose


@dataclass(frozen=True)
class CurvePoint:
    """The best plan found with at most this many groups, and a proved bound on its score."""

    groups: int
    placed: int
    score: float
    bound: float


@dataclass(frozen=True)
class Addition:
    """Something that could be added to the day, in words, and what it would do."""

    what: Text
    effect: Effect
    codes: dict[str, Coded] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        """Stored advice holds English, so `codes` is kept beside it as `WithCodes` does."""
        if isinstance(self.what, Message):
            object.__setattr__(self, "codes", {"what": self.what.coded()})
        elif "what" in self.codes:
            object.__setattr__(self, "what", Message.restore(self.what, self.codes["what"]))


@dataclass(frozen=True)
class FewestGuides:
    """How few guides would do.

    The plan `uses` so many. These `guides` could seat as many people, and it is proved that fewer
    than `least` could not.
    """

    uses: int
    guides: tuple[str, ...]
    least: int

    @property
    def in_words(self) -> str:
        count, guides = len(self.guides), counted(len(self.guides), "guide")
        if count < self.uses:
            found = msg(
                "advice.fewer-guides",
                "{guides} could seat as many people as these {uses}: {names}. "
                "For that, take the other guides off the day and plan afresh.",
                guides=guides,
                uses=self.uses,
                names=listed(self.guides, most=count),
            )
        else:
            found = msg("advice.guides-used", "The plan uses {guides}.", guides=guides)
        if self.least >= count:
            return followed_by(found, tr("No fewer would do."))
        return followed_by(found, tr("At least {n} are needed.", n=self.least))

    def __str__(self) -> str:
        return self.in_words


@dataclass(frozen=True)
class Advice:
    """What changes of capacity would do on one date. `summary` says the main points.

    Effects are counted from the day planned afresh, without locks or `aims_set_aside`.

    Attributes:
        date: The date, or None for a roster without dates.
        routes: The load of each departure, and the effects of one group more and one fewer.
        curve: The best plans found with at most so many groups, from the fewest groups up.
        additions: Guides, vehicles, hours and departures that could be added, best first.
        fewest_guides: How few guides would do. None unless the day has start times and guides.
        afresh: What planning afresh alone does to the plan. None in advice from an earlier version.
        aims_set_aside: The plan's further aims, such as "fairness", which the trials ignored.
    """

    date: Date
    routes: tuple[RouteAdvice, ...]
    curve: tuple[CurvePoint, ...]
    additions: tuple[Addition, ...] = ()
    fewest_guides: FewestGuides | None = None
    afresh: Effect | None = None
    aims_set_aside: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        fewest = self.fewest_guides.in_words if self.fewest_guides else self._fewest_groups()
        sentences = self._best_addition(), self._next_group(), fewest, self._conditions()
        return followed_by(*filter(None, sentences))

    @property
    def is_within_gap(self) -> bool:
        """Whether any of its effects is."""
        effects = [each for route in self.routes for each in (route.one_more, route.one_fewer)]
        return any(
            e and e.within_gap and e.solved for e in (*effects, *(a.effect for a in self.additions))
        )

    def _best_addition(self) -> Message | None:
        if not (self.additions and self.additions[0].effect.is_gain):
            return None
        what, effect = self.additions[0].what, self.additions[0].effect
        if effect.within_gap:
            return msg(
                "advice.addition-unsure",
                "{what} would give {gain}, which is within the gap.",
                what=what,
                gain=effect.in_words,
            )
        return msg("advice.addition", "{what} would give {gain}.", what=what, gain=effect.in_words)

    def _next_group(self) -> str:
        best = max(self.routes, key=lambda r: (r.one_more.people, r.one_more.score), default=None)
        if best is None or not best.one_more.is_gain:
            return msg(
                "advice.no-group",
                "One more group, with nothing else added, was not found to help on any route.",
            )
        found = msg(
            "advice.next-group",
            "The next group would do most on {route}: {gain}.",
            route=best.load.label,
            gain=best.one_more.in_words,
        )
        doubt = tr("That is within the gap, so it is not certain.")
        return followed_by(found, doubt if best.one_more.within_gap else None)

    def _conditions(self) -> str:
        if self.afresh is None:
            return tr(
                "An earlier version worked this out, and may have counted on a new guide for each "
                "further group. Work it out again."
            )
        # Stored advice has each aim in English, which is also the key of its label.
        labels = {aim: aim for aim in AIMS.values()}
        aims = [tr("the aim of {aim}", aim=labels.get(aim, aim)) for aim in self.aims_set_aside]
        without = listed((tr("locks"), *aims), "or")
        text = tr("Each figure is for a plan made afresh, without {aims}.", aims=without)
        gain = self.afresh.in_words
        alone = tr("That alone would give {gain}, and the figures come on top.", gain=gain)
        return followed_by(text, alone if self.afresh.is_felt else None)

    def _fewest_groups(self) -> Message | None:
        if not any(point.placed for point in self.curve):
            return None
        best = max(self.curve, key=lambda point: (point.placed, point.score))
        fewest = next(point for point in self.curve if point.placed == best.placed)
        if fewest is not best:
            return msg(
                "advice.fewer-groups",
                "{groups} would seat as many people as {best}, for {loss:,.1f} points less.",
                groups=counted(fewest.groups, "group"),
                best=best.groups,
                loss=best.score - fewest.score,
            )
        if not (tried := [point.groups for point in self.curve if point.groups < best.groups]):
            return None
        groups = counted(tried[-1], "group")
        return msg(
            "advice.too-few-groups", "With {groups}, fewer people were seated.", groups=groups
        )
