"""The comparison's plot: each solver's distance from the proved bound, against time."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

_COLOURS = {"Tourweave": "#17565e", "HiGHS": "#d9822b", "CP-SAT": "#7b52ab", "First come": "#888"}
_FLOOR, _END = 0.01, 60


def plot_gaps(sizes: Mapping[int, Sequence[dict[str, Any]]], path: Path) -> None:
    figure = Figure(figsize=(11, 3.6), layout="constrained")
    (panels,) = figure.subplots(1, len(sizes), sharex=True, sharey=True, squeeze=False)
    for panel, (people, cases) in zip(panels, sizes.items(), strict=True):
        for case in cases:
            for solver, colour in _COLOURS.items():
                if steps := case["steps"][solver]:
                    gaps = [max(_FLOOR, 100 * (1 - step.score / case["bound"])) for step in steps]
                    times = [step.seconds for step in steps]
                    style = {"color": colour, "linewidth": 1.1, "alpha": 0.75}
                    panel.step([*times, _END], [*gaps, gaps[-1]], where="post", **style)
        panel.set(title=f"{people:,} tourists", xlabel="seconds", xscale="log", yscale="log")
        panel.set(xlim=(0.002, _END), ylim=(0.8 * _FLOOR, 100))
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter("{x:g}")
        panel.grid(alpha=0.25)
    panels[0].set_ylabel(f"% below the proved bound ({_FLOOR} or less)")
    lines = [Line2D([], [], color=colour, label=name) for name, colour in _COLOURS.items()]
    figure.legend(handles=lines, loc="outside upper center", ncols=len(lines), frameon=False)
    figure.savefig(path, dpi=110)
