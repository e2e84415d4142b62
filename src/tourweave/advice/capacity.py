"""Sensitivity analysis: what more or fewer groups, guides or vehicles would do to a plan."""

import datetime
import itertools
import threading
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace

import numpy as np

from tourweave.advice.additions import MOST_ROUTES_TRIED, additions, with_groups
from tourweave.advice.effects import AIMS, Addition, Advice, CurvePoint, Effect, RouteAdvice
from tourweave.advice.fewest_guides import fewest_guides
from tourweave.advice.load import loads
from tourweave.advice.what_if import Result, Trial, run_trial
from tourweave.checking.checker import checked_days, nobody_booked, roster_behind
from tourweave.model.errors import InputError
from tourweave.model.plan import Plan
from tourweave.model.roster import Day, Roster, Route, head_count
from tourweave.reasons.occupancy import Occupancy
from tourweave.runtime.clock import Clock
from tourweave.runtime.executors import Executor, executor
from tourweave.solver.effort import usual_work

_ADVICE_WORK = 1.4  # times the usual work, so that advice takes little longer than a plan
_ADVICE_BASE_SHARE = 0.08  # of that work, for solving the unchanged day again
_CURVE_POINTS = 7  # enough to show where the curve of score against groups bends
_IDLE_PRICE = 1.0  # points. One more group is not tried where its dual price is lower.


def advise(
    roster: Roster,
    plan: Plan,
    *,
    date: datetime.date | None = None,
    threads: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    stop: threading.Event | None = None,
) -> tuple[Advice, ...]:
    """Find what one group more or fewer would do on each route, by planning the day again.

    It also tries one more guide, vehicle or departure and, on a day with start times, finds how few
    guides would do. Every trial is planned afresh, so locks, fairness, the fewest groups and the
    order of booking play no part.

    Args:
        roster: The roster that the plan was made from.
        plan: A valid plan. Its own settings are used.
        date: The one date to advise on. By default, every date that has tourists.
        threads: The most trials to run at once on this machine. By default, one for each core.
        scheduler: The address of a Dask scheduler on which to run the trials.
        progress: Called with the number of trials done, and the number in all.
        stop: Set this event to give up early.

    Returns:
        One `Advice` for each date, in order, or none at all if `stop` was set.

    Raises:
        InputError: The plan breaks a rule of this roster, or nobody is booked for `date`.
    """
    days = checked_days(roster_behind(plan, roster), plan)
    if date is not None and date not in days:
        raise InputError(nobody_booked(date))
    chosen = [days[date]] if date else [each for each in days.values() if each[0].tourists]
    everyone = sum(head_count(day.tourists) for day, _ in chosen)
    studies = [
        _DayStudy(
            day,
            part,
            _ADVICE_WORK * usual_work(everyone) * head_count(day.tourists) / everyone,
        )
        for day, part in chosen
    ]
    with executor(scheduler, threads) as workers:
        _run(workers, studies, _DayStudy.first_trial, None, stop)
        if not (stop and stop.is_set()):
            _run(workers, studies, _DayStudy.further_trials, progress, stop)
    return () if stop and stop.is_set() else tuple(study.advice(stop) for study in studies)


def _run(
    workers: Executor,
    studies: list["_DayStudy"],
    trials_of: Callable[["_DayStudy"], dict[Hashable, Trial]],
    progress: Callable[[int, int], None] | None,
    stop: threading.Event | None,
) -> None:
    owners, trials = {}, []
    for study in studies:
        for key, trial in trials_of(study).items():
            trials.append(replace(trial, stop=workers.signal_for(stop)))
            owners[id(trials[-1])] = study, key
    for done, (trial, result) in enumerate(workers.map(run_trial, trials, stop), 1):
        study, key = owners[id(trial)]
        study.results[key] = result
        if progress:
            progress(done, len(trials))


class _DayStudy:
    """One date's trials, and the advice that follows. `work` is in nominal seconds."""

    def __init__(self, day: Day, plan: Plan, work: float) -> None:
        self._day, self._plan, self._work = day, plan, work
        self._additions = additions(Occupancy(day, plan))
        self.results: dict[Hashable, Result] = {}

    def first_trial(self) -> dict[Hashable, Trial]:
        """The unchanged day, which gives the duals and the baseline for the other trials."""
        return {
            "base": Trial(
                self._day,
                self._plan.settings,
                self._plan.groups,
                _ADVICE_BASE_SHARE * self._work,
            )
        }

    @property
    def _base(self) -> Result:
        """The plan's own bound is not used, since the tables may have changed since its proof."""
        return self.results["base"]

    def further_trials(self) -> dict[Hashable, Trial]:
        base, day = self._base, self._day
        routes = sorted(
            day.routes, key=lambda route: -base.group_price.get(route.departure, np.inf)
        )
        more = [route for route in routes if self._could_use_more(route)]
        fewer = [route for route in routes if self._running(route) == route.max_groups > 0]
        days: dict[Hashable, Day] = {}
        days |= {("more", r.departure): with_groups(day, r, 1) for r in more[:MOST_ROUTES_TRIED]}
        days |= {("fewer", r.departure): with_groups(day, r, -1) for r in fewer}
        days |= {("added", what): each for what, each in self._additions}
        sizes = self._curve_sizes()
        work = (1 - _ADVICE_BASE_SHARE) * self._work / max(8, len(days) + len(sizes))
        trial = Trial(day, self._plan.settings, base.groups, work)
        curve: dict[Hashable, Trial] = {size: replace(trial, most_groups=size) for size in sizes}
        return curve | {key: replace(trial, day=changed) for key, changed in days.items()}

    def _running(self, route: Route) -> int:
        return sum(group.departure == route.departure for group in self._base.groups)

    def _could_use_more(self, route: Route) -> bool:
        """Screen out routes with a group to spare, and those whose next group has a low dual."""
        base = self._base
        if self._running(route) < route.max_groups:
            return False
        waits = base.placed < head_count(self._day.tourists)
        # Duals ignore integrality, which often decides on a small day.
        is_small = len(base.groups) <= MOST_ROUTES_TRIED * 2
        return waits or is_small or base.group_price.get(route.departure, np.inf) > _IDLE_PRICE

    def _curve_sizes(self) -> list[int]:
        """From just too few groups to seat the same people, up to one fewer than now."""
        base = self._base
        if self._day.is_timed and self._day.guides:
            return []  # Guides are then what is scarce, and are counted on their own.
        sizes = sorted(itertools.chain(*map(_group_sizes, self._day.routes)), reverse=True)
        fewest = int(np.searchsorted(np.cumsum(sizes), base.placed)) + 1
        first, last = max(1, min(fewest, len(base.groups)) - 1), len(base.groups) - 1
        steps = np.linspace(first + 1, last, _CURVE_POINTS - 1).round().astype(int).tolist()
        return sorted({size for size in (first, *steps) if first <= size <= last})

    def advice(self, stop: threading.Event | None) -> Advice:
        routes = tuple(
            RouteAdvice(
                load,
                self._effect("more", route),
                self._effect("fewer", route) if load.max_groups else None,
            )
            for route, load in zip(
                self._day.routes, loads(Occupancy(self._day, self._plan)), strict=True
            )
        )
        added = [
            Addition(what, self._difference(self.results["added", what], is_more=True))
            for what, changed in self._additions
            if not self._is_matched_by_a_group(self.results["added", what], changed)
        ]
        added.sort(key=lambda each: (-each.effect.people, -each.effect.score))
        fewest = fewest_guides(self._day, self._plan, Clock.start(None, stop))
        base, plan = self._base, self._plan
        return Advice(
            self._day.date,
            routes,
            tuple(self._curve()),
            tuple(added),
            fewest,
            afresh=Effect(base.placed - (plan.placed or 0), base.score - (plan.score or 0)),
            aims_set_aside=tuple(aim for name, aim in AIMS.items() if getattr(plan.settings, name)),
        )

    def _is_matched_by_a_group(self, added: Result, day: Day) -> bool:
        """One more group with a new guide is poor advice where the group alone does as well."""
        for now, changed in zip(self._day.routes, day.routes, strict=False):
            alone = self.results.get(("more", now.departure))
            if alone and changed == replace(now, max_groups=now.max_groups + 1):
                return (alone.placed, alone.score + 1e-6) >= (added.placed, added.score)
        return False

    def _effect(self, way: str, route: Route) -> Effect:
        base, result = self._base, self.results.get((way, route.departure))
        if result is not None:
            return self._difference(result, is_more=way == "more")
        if self._running(route) < route.max_groups:  # The limit does not bind.
            return Effect(within_gap=not _is_proved(base))
        return Effect(within_gap=True, solved=False)

    def _difference(self, result: Result, *, is_more: bool) -> Effect:
        base = self._base
        richer, poorer = (result, base) if is_more else (base, result)
        if (poorer.placed, poorer.score) > (richer.placed, richer.score):
            return Effect(within_gap=True)  # More capacity cannot hurt, so this is search noise.
        is_sure = richer.placed > poorer.placed_bound or (
            richer.placed == poorer.placed and richer.score > poorer.bound + 1e-6
        )
        is_sure |= _is_proved(richer) and _is_proved(poorer)
        return Effect(result.placed - base.placed, result.score - base.score, not is_sure)

    def _curve(self) -> Iterator[CurvePoint]:
        results = {size: self.results[size] for size in self._curve_sizes()}
        best = (0, -np.inf)
        for size, result in (results | {len(self._base.groups): self._base}).items():
            # A plan with fewer groups is also a plan with at most this many.
            best = max(best, (result.placed, result.score))
            # A trial's bound holds only for as many people as it placed. Nobody scores over 100.
            bound = result.bound if result.placed == best[0] else 100.0 * best[0]
            yield CurvePoint(size, *best, max(bound, best[1]))


def _is_proved(result: Result) -> bool:
    slack = 1e-6 * max(1.0, abs(result.score))
    return result.placed == result.placed_bound and result.bound <= result.score + slack


def _group_sizes(route: Route) -> list[int]:
    full, rest = divmod(route.capacity, route.max_size)
    return [route.max_size] * min(full, 100_000) + [rest]
