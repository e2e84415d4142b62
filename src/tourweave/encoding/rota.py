"""Who leads which group on a day with a clock.

Of the rotas that would do, the best keeps the most people with their earlier guides, then uses
the fewest guides, and then gives them even loads.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tourweave.model.roster import Guide, Route
from tourweave.rules.capacities import guide_capacities
from tourweave.runtime.arrays import ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import FEW_NODES, LinearModel

_MOST_MIP_ENTRIES = 250  # duties x guides, for which HiGHS takes a few tenths of a second


class Duty(NamedTuple):
    """What matters about a group when its guide is chosen."""

    route: Route
    language: str | None
    own: str | None = None  # who led it in the earlier plan
    is_locked: bool = False
    stayers: int = 1  # its people who were in it then, and would be told of another guide


class Rota:
    def __init__(self, guides: Sequence[Guide], duties: Sequence[Duty]) -> None:
        self._guides, self._duties = sorted(guides, key=lambda guide: guide.name), duties
        self._led: dict[Guide, list[int]] = {guide: [] for guide in self._guides}
        self._held = [duty.route.held for duty in duties]
        self.guide: dict[int, Guide] = {}

    def deal(self, team: Sequence[Guide], groups: Sequence[int]) -> None:
        """Give out the groups in order of start, which cannot fail if the team's rows have room."""
        for group in sorted(groups, key=self._held.__getitem__):
            self._give(group, next(guide for guide in team if self._is_free(guide, group)))

    def improve(self, clock: Clock) -> None:
        able = {duty: self._able(duty) for duty in dict.fromkeys(self._duties)}
        options = [able[duty] for duty in self._duties]
        for group, duty in enumerate(self._duties):
            own = (guide for guide in options[group] if guide.name == duty.own)
            self._give_to_first(group, list(own))
        for guide in sorted(self._guides, key=lambda guide: len(self._led[guide])):
            if not clock.expired:
                self._relieve(guide, options)
        for group in self._movable(range(len(self._duties))):
            load = len(self._led[self.guide[group]])
            lighter = [g for g in options[group] if 0 < len(self._led[g]) < load - 1]
            self._give_to_first(group, sorted(lighter, key=lambda g: len(self._led[g])))
        if sum(map(len, able.values())) <= _MOST_MIP_ENTRIES:
            self._solve(able, clock)

    def _able(self, duty: Duty) -> list[Guide]:
        able = [guide for guide in self._guides if guide.leads(duty.route, duty.language)]
        return [guide for guide in able if duty.is_locked and guide.name == duty.own] or able

    def _movable(self, groups: Sequence[int]) -> list[int]:
        return [group for group in groups if self.guide[group].name != self._duties[group].own]

    def _is_free(self, guide: Guide, group: int) -> bool:
        led, span = self._led[guide], self._held[group]
        return len(led) != guide.max_tours and not any(span.overlaps(self._held[n]) for n in led)

    def _give(self, group: int, guide: Guide) -> None:
        if group in self.guide:
            self._led[self.guide[group]].remove(group)
        self.guide[group] = guide
        self._led[guide].append(group)

    def _give_to_first(self, group: int, guides: Sequence[Guide]) -> bool:
        if free := next((guide for guide in guides if self._is_free(guide, group)), None):
            self._give(group, free)
        return free is not None

    def _relieve(self, guide: Guide, options: Sequence[Sequence[Guide]]) -> None:
        """Give all this guide's groups to others who are at work anyway, or else change nothing."""
        groups = list(self._led[guide])
        if groups != self._movable(groups) or not all(
            self._give_to_first(g, [o for o in options[g] if o is not guide and self._led[o]])
            for g in groups
        ):
            for group in groups:
                self._give(group, guide)

    def _solve(self, able: dict[Duty, list[Guide]], clock: Clock) -> None:
        """Solve the whole rota as a MIP, in which a guide's first group costs most."""
        count = len(self._duties)
        a_guide, model = count**2, LinearModel()
        a_change = a_guide * (len(self._guides) + 1)
        alike, entries = defaultdict(list), defaultdict(dict)  # type: ignore[var-annotated]
        for group, duty in enumerate(self._duties):
            alike[duty].append(group)
        for duty, guides in able.items():
            is_own = np.array([guide.name == duty.own for guide in guides])
            leads = model.columns(a_change * duty.stayers * is_own, most=1)
            model.put(model.rows(len(alike[duty]), len(alike[duty])), leads)
            for guide, variable in zip(guides, leads.tolist(), strict=True):
                entries[guide][variable] = duty
        for guide, duties in entries.items():
            rows = guide_capacities(guide, (duty.route for duty in duties.values()))
            nth = np.arange(sum(row.kind == "guide" for row in rows))
            loads = model.columns(-nth - a_guide * (nth == 0), most=1, whole=nth == 0)
            total = model.rows(most=0)
            model.put(total, list(duties))
            model.put(total, loads, -1)
            for capacity in rows:
                row = model.rows(most=0)
                users = [v for v, d in duties.items() if d.route.departure in capacity.departures]
                model.put(row, ints(users))
                model.put(row, loads[0], -capacity.most)
        values = model.maximise(clock, nodes=FEW_NODES).values
        if values is None:
            return
        before, cost = dict(self.guide), self._cost()
        for guide, duties in entries.items():
            for duty in (duty for variable, duty in duties.items() if values[variable] > 0.5):
                self._give(alike[duty].pop(), guide)
        for group in before if self._cost() > cost else ():
            self._give(group, before[group])

    def _cost(self) -> tuple[int, int, int]:
        loads = [len(groups) for groups in self._led.values() if groups]
        told = sum(self._duties[group].stayers for group in self._movable(list(self.guide)))
        return told, len(loads), sum(load**2 for load in loads)
