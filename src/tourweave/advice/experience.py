"""What a seat means to one tourist: their four fits, and what they gained or gave up."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from tourweave.checking import score as satisfaction
from tourweave.messages.message import tr, trn
from tourweave.messages.phrases import amount, ordinal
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
    """A tourist on a route, in a group whose age fits are measured from the age `anchor`."""

    tourist: Tourist
    route: Route
    anchor: int | None
    settings: Settings

    @property
    def points(self) -> float:
        return satisfaction.points(self.tourist, self.route, self.anchor, self.settings)

    @property
    def stated_points(self) -> float:
        """The points that people are shown, which count only the fits whose inputs are stated."""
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
        if (rank := self.rank) is not None:
            yield "choice", rank == 1, _of_choice(rank, tourist.choices[0])
        if "cost" in stated:
            over = (route.price or 0) - (tourist.budget or 0)
            yield "cost", over <= 0, _of_cost(max(over, 0))
        if "time" in stated:
            longer = round((route.hours or 0) - (tourist.hours or 0), 2)
            yield "time", not longer, _of_length(longer)
        if "age" in stated:
            older = (tourist.age or 0) - (self.anchor or 0)
            is_near = 1 - abs(older) / self.settings.age_span >= _GOOD_AGE_FIT
            yield "age", is_near, _of_age(0 if is_near else older)


# A report has remarks on every seat, and few of them differ.
@lru_cache(maxsize=1024)
def _of_choice(rank: int, wanted: str) -> str:
    if rank == 1:
        return tr("first choice")
    if rank:
        return tr("{rank} choice (wanted {route})", rank=ordinal(rank), route=wanted)
    return tr("not a choice (wanted {route})", route=wanted)


@lru_cache(maxsize=1024)
def _of_cost(over: float) -> str:
    return tr("{amount} over budget", amount=amount(over)) if over else tr("within budget")


@lru_cache(maxsize=1024)
def _of_length(longer: float) -> str:
    if longer > 0:
        return tr("{hours} h longer than wanted", hours=amount(longer))
    if longer < 0:
        return tr("{hours} h shorter than wanted", hours=amount(-longer))
    return tr("the length wanted")


@lru_cache(maxsize=1024)
def _of_age(older: int) -> str:
    if older > 0:
        return trn("{n} year older than the group", "{n} years older than the group", older)
    if older < 0:
        return trn("{n} year younger than the group", "{n} years younger than the group", -older)
    return tr("similar ages")
