"""Advice on capacity, as data and in words."""

from dataclasses import dataclass

from tourweave.advice.load import Load
from tourweave.messages.phrases import counted, listed
from tourweave.model.roster import Date


@dataclass(frozen=True)
class Effect:
    """What a change does to the people seated and to the score, in the best plans found.

    It is `within_gap` if the bounds leave open that there is no effect at all. It is not
    `solved` if it was not tried, because the prices showed more promise elsewhere.
    """

    people: int = 0
    score: float = 0.0
    within_gap: bool = False
    solved: bool = True

    @property
    def is_felt(self) -> bool:
        return bool(self.people) or abs(self.score) >= 0.05

    @property
    def in_words(self) -> str:
        if not self.is_felt:
            return "no change"
        seated = f"{self.people:+,} seated, " if self.people else ""
        return f"{seated}{self.score:+,.1f} points"

    def __str__(self) -> str:
        return self.in_words + " *" * self.within_gap if self.solved else "not tried"


@dataclass(frozen=True)
class RouteAdvice:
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

    what: str
    effect: Effect


@dataclass(frozen=True)
class FewestGuides:
    """The plan `uses` so many. These `guides` could seat as many people, and it is proved that
    fewer than `least` could not."""

    uses: int
    guides: tuple[str, ...]
    least: int

    def __str__(self) -> str:
        count = len(self.guides)
        if count < self.uses:
            found = (
                f"{counted(count, 'guide')} could seat as many people as these {self.uses}: "
                f"{listed(self.guides, most=len(self.guides))}. "
                "For that, take the other guides off the day and plan afresh."
            )
        else:
            found = f"The plan uses {counted(count, 'guide')}."
        proof = "No fewer would do" if self.least >= count else f"At least {self.least} are needed"
        return f"{found} {proof}."


@dataclass(frozen=True)
class Advice:
    """For one date. The curve runs from the fewest groups up, and `additions` from the best.

    Effects are counted from the day planned afresh, without locks or `aims_set_aside`. `afresh` is
    what that alone does to the plan; it is None in advice that an earlier version stored.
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
        fewest = str(self.fewest_guides or self._fewest_groups())
        sentences = self._best_addition(), self._next_group(), fewest, self._conditions()
        return " ".join(filter(None, sentences))

    @property
    def is_within_gap(self) -> bool:
        """Whether any of its effects is."""
        effects = [each for route in self.routes for each in (route.one_more, route.one_fewer)]
        return any(
            e and e.within_gap and e.solved for e in (*effects, *(a.effect for a in self.additions))
        )

    def _best_addition(self) -> str:
        for best in self.additions[:1]:
            if best.effect.people > 0 or best.effect.score >= 0.05:
                doubt = ", which is within the gap" * best.effect.within_gap
                return f"{best.what} would give {best.effect.in_words}{doubt}."
        return ""

    def _next_group(self) -> str:
        best = max(self.routes, key=lambda r: (r.one_more.people, r.one_more.score), default=None)
        if best is None or (best.one_more.people <= 0 and best.one_more.score < 0.05):
            return "One more group, with nothing else added, was not found to help on any route."
        doubt = " That is within the gap, so it is not certain." if best.one_more.within_gap else ""
        gain = best.one_more.in_words
        return f"The next group would do most on {best.load.label}: {gain}.{doubt}"

    def _conditions(self) -> str:
        if self.afresh is None:
            return (
                "An earlier version worked this out, and may have counted on a new guide for each "
                "further group. Work it out again."
            )
        without = listed(("locks", *(f"the aim of {aim}" for aim in self.aims_set_aside)), "or")
        text = f"Each figure is for a plan made afresh, without {without}."
        if self.afresh.is_felt:
            text += f" That alone would give {self.afresh.in_words}, and the figures come on top."
        return text

    def _fewest_groups(self) -> str:
        if not any(point.placed for point in self.curve):
            return ""
        best = max(self.curve, key=lambda point: (point.placed, point.score))
        fewest = next(point for point in self.curve if point.placed == best.placed)
        if fewest is best:
            tried = [point.groups for point in self.curve if point.groups < best.groups]
            return f"With {counted(tried[-1], 'group')}, fewer people were seated." if tried else ""
        return (
            f"{counted(fewest.groups, 'group')} would seat as many people as {best.groups}, "
            f"for {best.score - fewest.score:,.1f} points less."
        )
