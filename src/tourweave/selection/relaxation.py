"""The LP relaxation at a node, which is warm-started as more groups are fixed at zero.

The bound is recomputed here from the duals, so it holds whatever HiGHS's tolerances are.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints, ints
from tourweave.runtime.mip import new_highs, run
from tourweave.selection.core import Core
from tourweave.selection.pool import members_of, pool_of
from tourweave.selection.probing import after_probing, distinct_tourists

INTEGRALITY = 1e-6  # A value this close to 0 or 1 counts as integral.
_BIG_M = 30  # An artificial column costs this many gaps, so even a fraction of one is cut off.
_STATUS = np.array([highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic], dtype=object)
_NO_LIMIT = 2**31 - 1


class LpSolution(NamedTuple):
    bound: float
    primal: Floats  # [group] its value in the LP
    reduced_cost: Floats  # [group]

    @property
    def fractional(self) -> Ints:
        return np.flatnonzero((self.primal > INTEGRALITY) & (self.primal < 1 - INTEGRALITY))


class Basis(NamedTuple):
    columns: Ints
    rows: Ints


class Columns:
    """The LP's matrix: a core's groups, and then an artificial column for each tourist's row."""

    def __init__(self, core: Core, groups: Ints, target: float) -> None:
        self.core, self.groups, self._least = core, groups, target
        self.pool = pool = pool_of(core.candidates, groups)
        self.allowed = after_probing(pool, pool.cap[pool.route] > 0)
        self.tourists = distinct_tourists(pool, self.allowed)
        capped = np.flatnonzero(pool.cap < len(pool.covering))
        self.most = np.append(np.ones(len(self.tourists)), pool.cap[capped])
        row_of = np.full(len(pool.covering) + len(pool.cap), -1)
        row_of[np.append(self.tourists, len(pool.covering) + capped)] = np.arange(len(self.most))
        rows = row_of[np.insert(pool.members, pool.start[1:], len(pool.covering) + pool.route)]
        group = np.repeat(np.arange(len(groups)), np.diff(pool.start) + 1)
        entries = np.bincount(group[rows >= 0], minlength=len(groups))
        counts = np.append(entries, np.ones_like(self.tourists))
        self.start = np.append(0, np.cumsum(counts))
        self.members = np.append(rows[rows >= 0], np.arange(len(self.tourists)))
        duals = core.duals
        penalty = _BIG_M * (duals.bound - target + duals.scale)
        # A row may stand for several tourists, whose duals then add up.
        others = np.minimum(np.delete(duals.of_tourist, self.tourists), 0).sum()
        self.value = np.append(pool.value, duals.of_tourist[self.tourists] + others - penalty)

    @property
    def cutoff(self) -> float:
        """A node whose bound is below this is pruned."""
        core = self.core
        return max(self._least, core.target) + max(core.margin, core.incumbent.tolerance)

    def after_fixing(self, allowed: Flags, relaxed: LpSolution) -> Flags:
        """The groups that are still allowed after reduced-cost fixing and probing."""
        is_promising = relaxed.bound - relaxed.reduced_cost >= self.cutoff
        return after_probing(self.pool, allowed & is_promising)


class Relaxation:
    """The LP over the allowed groups. `basis` comes from an ancestor, which allowed more."""

    def __init__(self, columns: Columns, allowed: Flags, basis: Basis | None = None) -> None:
        self._all, self._scale = columns, columns.core.duals.scale
        self._tourists = tourists = len(columns.tourists)
        held = np.append(allowed, np.ones(tourists, dtype=bool))
        held[basis.columns if basis else []] = True
        self._held = ints(np.flatnonzero(held))
        self._start, self._rows = members_of(columns, self._held)
        self._is_open = np.ones(len(self._held), dtype=bool)
        self._highs = self._model()
        if basis:
            self.start_from(self._in_highs(basis))

    def solve(self, allowed: Flags, steps: int = _NO_LIMIT) -> LpSolution:
        """If it stops after `steps` iterations or below the cutoff, the primal values are void."""
        highs, clock = self._highs, self._all.core.incumbent.clock
        is_open = np.append(allowed, np.ones(self._tourists, dtype=bool))[self._held]
        changed = np.flatnonzero(is_open != self._is_open).astype(np.int32)
        highs.changeColsBounds(len(changed), changed, 0.0 * changed, 1.0 * is_open[changed])
        self._is_open = is_open
        highs.setOptionValue("simplex_iteration_limit", steps)
        highs.setOptionValue("objective_bound", INTEGRALITY - self._all.cutoff / self._scale)
        highs.setOptionValue("time_limit", highs.getRunTime() + clock.remaining)
        run(highs)
        return self._relaxed(highs.getSolution())

    def saved(self) -> Any:
        return self._highs.getBasis()

    def start_from(self, saved: Any) -> None:
        self._highs.setBasis(saved)

    def basis(self) -> Basis:
        basic = np.array(self._highs.getBasicVariables()[1])
        return Basis(self._held[basic[basic >= 0]], -1 - basic[basic < 0])

    def _relaxed(self, solution: Any) -> LpSolution:
        columns, held, groups = self._all, self._held, len(self._all.groups)
        dual = np.nan_to_num(-self._scale * np.array(solution.row_dual))
        dual = np.resize(dual, len(columns.most))  # Any duals give a bound, even zeros.
        dual[self._tourists :] = np.maximum(dual[self._tourists :], 0)
        reduced_cost, primal = np.zeros(len(columns.value)), np.zeros(len(columns.value))
        paid = np.add.reduceat(dual[self._rows], self._start[:-1])
        reduced_cost[held] = paid - columns.value[held]
        primal[held] = np.resize(solution.col_value, len(held))
        negative = np.minimum(reduced_cost[held[self._is_open & (held < groups)]], 0).sum()
        rounding = 1e-14 * (np.abs(dual) @ columns.most - negative)
        bound = float(dual @ columns.most - negative + rounding)
        return LpSolution(bound, primal[:groups], np.maximum(reduced_cost[:groups], 0))

    def _model(self) -> Any:
        highs, count, most = new_highs(), len(self._held), self._all.most
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)  # Every entry is 1.
        least = np.where(np.arange(len(most)) < self._tourists, 1.0, -np.inf)
        cost = -self._all.value[self._held] / self._scale
        highs.passModel(
            count, len(most), len(self._rows),
            highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, 0.0,
            cost, np.zeros(count), np.ones(count), least, most,
            self._start[:-1].astype(np.int32), self._rows.astype(np.int32),
            np.ones(len(self._rows)), np.zeros(count, dtype=np.int32),
        )  # fmt: skip
        return highs

    def _in_highs(self, basis: Basis) -> Any:
        saved = highspy.HighsBasis()
        saved.col_status = _STATUS[1 * np.isin(self._held, basis.columns)].tolist()
        saved.row_status = _STATUS[1 * np.isin(range(len(self._all.most)), basis.rows)].tolist()
        saved.valid, saved.alien = True, False
        return saved
