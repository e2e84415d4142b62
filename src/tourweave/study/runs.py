"""Single runs, and the statistics over them."""

import csv
import io
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from tourweave.model.plan_table import guarded
from tourweave.selection.candidates import Selection
from tourweave.study.design import Shape, Variant

_OPTIMAL = 1e-9
_HEADER = (
    "groups,routes,cap,instance,variant,solver,parameters,seed,"
    "status,objective,optimum,gap_percent,seconds,tourists,file\n"
)


class Run(NamedTuple):
    shape: Shape
    variant: Variant
    instance: int  # its seed
    optimum: float
    result: Selection

    @property
    def gap(self) -> float:
        """The gap to the proved optimum, in per cent. It is capped at 100, as for no partition."""
        if (objective := self.result.objective) is None:
            return 100.0
        share = abs(objective - self.optimum) / max(abs(self.optimum), _OPTIMAL)
        return 0.0 if share < _OPTIMAL else 100 * min(share, 1)


class Cell(NamedTuple):
    """The runs of one variant on one shape, in order of instance and seed."""

    runs: Sequence[Run]

    @property
    def gaps(self) -> list[float]:
        return [run.gap for run in self.runs]

    @property
    def instance_gaps(self) -> list[float]:
        """Runs on one instance are not independent, so tests are made on their means."""
        instances = groupby(self.runs, key=lambda run: run.instance)
        return [float(np.mean([run.gap for run in runs])) for _, runs in instances]

    @property
    def mean(self) -> float:
        return float(np.mean([run.result.objective or 0.0 for run in self.runs]))

    @property
    def gap(self) -> float:
        return float(np.mean(self.gaps))

    @property
    def deviation(self) -> float:
        return float(np.std(self.gaps, ddof=1))

    @property
    def optimal(self) -> int:
        return self.gaps.count(0.0)

    @property
    def feasible(self) -> int:
        return sum(run.result.objective is not None for run in self.runs)

    @property
    def seconds(self) -> float:
        return float(np.mean([run.result.seconds for run in self.runs]))

    def lead_over(self, other: "Cell") -> float:
        """The lead in mean satisfaction, in per cent, as the paper reports it."""
        return 100 * (self.mean / other.mean - 1) if other.mean else 0.0


Cells = dict[tuple[Shape, Variant], Cell]


def cells_of(runs: Iterable[Run]) -> Cells:
    grouped: dict[tuple[Shape, Variant], list[Run]] = {}
    for run in sorted(runs, key=lambda run: (run.instance, run.result.seed)):
        grouped.setdefault((run.shape, run.variant), []).append(run)
    return {key: Cell(each) for key, each in grouped.items()}


def paired_t_test(one: Sequence[float], other: Sequence[float]) -> tuple[float, float]:
    """The t statistic and its two-sided p-value, for values that are paired by instance."""
    from scipy import stats

    differences = np.subtract(one, other)
    if np.ptp(differences) < 1e-12:
        same = abs(differences[0]) < 1e-12 or len(differences) < 2
        return (0.0, 1.0) if same else (float(np.copysign(np.inf, differences[0])), 0.0)
    test = stats.ttest_1samp(differences, 0.0)
    return float(test.statistic), float(test.pvalue)


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values with the Holm-Bonferroni correction for multiple comparisons."""
    order = np.argsort(p_values)
    corrected = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return [float(p) for p in np.minimum(corrected, 1)[np.argsort(order)]]


def as_csv(runs: Iterable[Run]) -> bytes:
    text = io.StringIO()
    text.write(_HEADER)
    writer = csv.writer(text, lineterminator="\n")
    for run in sorted(runs, key=lambda r: (r.shape, r.variant.name, r.instance, r.result.seed)):
        variant, result = run.variant, run.result
        changes = " ".join(f"{name}={value:g}" for name, value in variant.parameters.items())
        what = (*run.shape[:3], run.instance, variant.name, variant.solver, changes, result.seed)
        found = result.status, result.objective, run.optimum, f"{run.gap:.6f}"
        writer.writerow(
            (*what, *found, f"{result.seconds:.5f}", run.shape.tourists, guarded(run.shape.file))
        )
    return text.getvalue().encode()
