"""What a seat means to one tourist: their four fits, and what they gained or gave up."""

from collections.abc import Iterator
from dataclasses import dataclass

from tourweave.checking import score as satisfaction
from tourweave.messages.phrases import amount, counted, ordinal
from tourweave.model.roster import Route, Tourist
from tourweave.model.settings import Settings

_GOOD_AGE_FIT = 0.7
_OF_A_ROUTE = {
    "time": satisfaction.time_fit,
    "cost": satisfaction.cost_fit,
    "choice": satisfaction.choice_fit,
}


@dataclass(frozen=True, slots=True)
class Experience:
    tourist: Tourist
    route: Route
    anchor: int | None
    settings: Settings

    @property
    def points(self) -> float:
        return satisfaction.points(self.tourist, self.route, self.anchor, self.settings)

    @property
    def stated_points(self) -> float:
        """What people are shown: `points` by only the fits that are stated."""
        weights, weighted, total = self.settings.weights, 0.0, 0.0
        for fit in self._stated():
            weight = getattr(weights, fit)
            weighted, total = weighted + weight * self._fit(fit), total + weight
        return 100 * weighted / total if total else 100.0

    @property
    def fits(self) -> dict[str, float]:
        return {fit: self._fit(fit) for fit in ("time", "cost", "age", "choice")}

    def _fit(self, fit: str) -> float:
        if fit == "age":
            return satisfaction.age_fit(self.tourist.age, self.anchor, self.settings.age_span)
        return _OF_A_ROUTE[fit](self.tourist, self.route)

    def _stated(self) -> list[str]:
        """The fits whose inputs are stated."""
        tourist, route = self.tourist, self.route
        stated = ["choice"] if tourist.choices else []
        if tourist.budget is not None and route.price is not None:
            stated.append("cost")
        if tourist.hours and route.hours is not None:
            stated.append("time")
        if tourist.age is not None and self.anchor is not None:
            stated.append("age")
        return stated

    @property
    def rank(self) -> int | None:
        """1 for their first choice; 0 if they chose other routes; None if they chose none."""
        return (self.tourist.rank_of(self.route.name) or 0) if self.tourist.choices else None

    @property
    def gained(self) -> list[str]:
        return [words for _, is_good, words in self.remarks() if is_good]

    @property
    def gave_up(self) -> list[str]:
        return [words for _, is_good, words in self.remarks() if not is_good]

    def remarks(self) -> Iterator[tuple[str, bool, str]]:
        """For each fit whose inputs are stated: its name, whether it is met, and how."""
        tourist, route, stated = self.tourist, self.route, self._stated()
        if self.rank == 1:
            yield "choice", True, "first choice"
        elif self.rank is not None:
            got = f"{ordinal(self.rank)} choice" if self.rank else "not a choice"
            yield "choice", False, f"{got} (wanted {tourist.choices[0]})"
        if "cost" in stated:
            over = (route.price or 0) - (tourist.budget or 0)
            yield "cost", over <= 0, f"{amount(over)} over budget" if over > 0 else "within budget"
        if "time" in stated:
            longer = round((route.hours or 0) - (tourist.hours or 0), 2)
            off = f"{amount(abs(longer))} h {'longer' if longer > 0 else 'shorter'} than wanted"
            yield "time", not longer, off if longer else "the length wanted"
        if "age" in stated:
            older = (tourist.age or 0) - (self.anchor or 0)
            near = 1 - abs(older) / self.settings.age_span >= _GOOD_AGE_FIT
            apart = (
                f"{counted(abs(older), 'year')} {'older' if older > 0 else 'younger'} "
                "than the group"
            )
            yield "age", near, "similar ages" if near else apart
