"""The linear programme of some of a core's groups, which is solved again as fewer are allowed.

Its bound is worked out here from its prices, so it holds whatever HiGHS's tolerances are.
"""

from typing import Any, NamedTuple

import highspy
import numpy as np

from tourweave.runtime.arrays import Flags, Floats, Ints, ints
from tourweave.runtime.mip import new_highs, run
from tourweave.selection.core import Core
from tourweave.selection.pool import members_of, pool_of
from tourweave.selection.thinning import distinct_tourists, thinned

WHOLE = 1e-6  # how near to 0 or 1 a share must be
_UNSERVED = 30  # gaps below a tourist's price, so that serving even most of one will not do
_STATUS = np.array([highspy.HighsBasisStatus.kLower, highspy.HighsBasisStatus.kBasic], dtype=object)
_NO_LIMIT = 2**31 - 1


class Relaxed(NamedTuple):
    bound: float
    share: Floats  # [group]
    loss: Floats  # [group] that a solution with it must stay below the bound

    @property
    def split(self) -> Ints:
        """The groups that are taken in part."""
        return np.flatnonzero((self.share > WHOLE) & (self.share < 1 - WHOLE))


class Basis(NamedTuple):
    columns: Ints
    rows: Ints


class Columns:
    """A core's groups, and then one column for leaving each row's tourist unserved."""

    def __init__(self, core: Core, groups: Ints, target: float) -> None:
        self.core, self.groups, self._least = core, groups, target
        self.pool = pool = pool_of(core.candidates, groups)
        self.allowed = thinned(pool, pool.cap[pool.route] > 0)
        self.tourists = distinct_tourists(pool, self.allowed)
        capped = np.flatnonzero(pool.cap < len(pool.holds))
        self.most = np.append(np.ones(len(self.tourists)), pool.cap[capped])
        row_of = np.full(len(pool.holds) + len(pool.cap), -1)
        row_of[np.append(self.tourists, len(pool.holds) + capped)] = np.arange(len(self.most))
        rows = row_of[np.insert(pool.members, pool.start[1:], len(pool.holds) + pool.route)]
        group = np.repeat(np.arange(len(groups)), np.diff(pool.start) + 1)
        counts = np.append(
            np.bincount(group[rows >= 0], minlength=len(groups)), self.tourists * 0 + 1
        )
        self.start = np.append(0, np.cumsum(counts))
        self.members = np.append(rows[rows >= 0], np.arange(len(self.tourists)))
        prices = core.prices
        dearer = _UNSERVED * (prices.ceiling - target + prices.unit)
        # A row may stand for several tourists, whose prices then add up.
        others = np.minimum(np.delete(prices.price, self.tourists), 0).sum()
        self.value = np.append(pool.value, prices.price[self.tourists] + others - dearer)

    @property
    def cutoff(self) -> float:
        """A bound below this leaves nothing to look for."""
        core = self.core
        return max(self._least, core.target) + max(core.margin, core.record.tolerance)

    def worth_keeping(self, allowed: Flags, relaxed: Relaxed) -> Flags:
        return thinned(self.pool, allowed & (relaxed.bound - relaxed.loss >= self.cutoff))


class Subproblem:
    """`basis` is that of a subproblem which allowed these groups and more."""

    def __init__(self, columns: Columns, allowed: Flags, basis: Basis | None = None) -> None:
        self._all, self._unit = columns, columns.core.prices.unit
        self._tourists = tourists = len(columns.tourists)
        held = np.append(allowed, np.ones(tourists, dtype=bool))
        held[basis.columns if basis else []] = True
        self._held = ints(np.flatnonzero(held))
        self._start, self._rows = members_of(columns, self._held)
        self._is_open = np.ones(len(self._held), dtype=bool)
        self._highs = self._programme()
        if basis:
            self.start_from(self._in_highs(basis))

    def solve(self, allowed: Flags, steps: int = _NO_LIMIT) -> Relaxed:
        """It ends early after `steps`, or below the cutoff, and the shares then mean nothing."""
        highs, clock = self._highs, self._all.core.record.clock
        is_open = np.append(allowed, np.ones(self._tourists, dtype=bool))[self._held]
        changed = np.flatnonzero(is_open != self._is_open).astype(np.int32)
        highs.changeColsBounds(len(changed), changed, 0.0 * changed, 1.0 * is_open[changed])
        self._is_open = is_open
        highs.setOptionValue("simplex_iteration_limit", steps)
        highs.setOptionValue("objective_bound", WHOLE - self._all.cutoff / self._unit)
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

    def _relaxed(self, solution: Any) -> Relaxed:
        columns, held, groups = self._all, self._held, len(self._all.groups)
        price = np.nan_to_num(-self._unit * np.array(solution.row_dual))
        price = np.resize(price, len(columns.most))  # Any prices prove a bound, even none.
        price[self._tourists :] = np.maximum(price[self._tourists :], 0)
        loss, share = np.zeros(len(columns.value)), np.zeros(len(columns.value))
        loss[held] = np.add.reduceat(price[self._rows], self._start[:-1]) - columns.value[held]
        share[held] = np.resize(solution.col_value, len(held))
        gainful = np.minimum(loss[held[self._is_open & (held < groups)]], 0).sum()
        rounding = 1e-14 * (np.abs(price) @ columns.most - gainful)
        bound = float(price @ columns.most - gainful + rounding)
        return Relaxed(bound, share[:groups], np.maximum(loss[:groups], 0))

    def _programme(self) -> Any:
        highs, count, most = new_highs(), len(self._held), self._all.most
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)  # Every entry is 1.
        least = np.where(np.arange(len(most)) < self._tourists, 1.0, -np.inf)
        highs.passModel(
            count, len(most), len(self._rows),
            highspy.MatrixFormat.kColwise, highspy.ObjSense.kMinimize, 0.0,
            -self._all.value[self._held] / self._unit, np.zeros(count), np.ones(count), least, most,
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
