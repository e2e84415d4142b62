"""Convergence curves and box plots, as images that a page can hold."""

import base64
import io
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from tourweave.messages.message import tr, word
from tourweave.runtime.arrays import Floats
from tourweave.study.design import Shape, Variant
from tourweave.study.runs import Cell, Cells

_COLOURS = ("#8a4b00", "#2f8a8f", "#1f2a30", "#b5446e", "#5b6fc7", "#7a9a2e", "#d98c1f")
_LINEAR_BELOW = 0.1  # per cent
_MOST_ACROSS = 5


def _shown(text: str) -> str:
    """The one place where a message becomes the text of a plot."""
    return word(text)


def convergence(
    cells: Cells, shapes: Sequence[Shape], variants: Sequence[Variant], *, by_time: bool
) -> str:
    """The mean gap against seconds or iterations, with a panel for each shape, as a data URL."""
    across = _shown(tr("seconds") if by_time else tr("iteration"))
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    for axes, shape in zip(figure.subplots(1, len(shapes), sharey=True), shapes, strict=True):
        longest = max(cells[shape, variant].seconds for variant in variants)
        moments = np.geomspace(2e-4, longest, 120) if by_time else np.arange(1.0, 501)
        for variant, colour in zip(variants, _COLOURS, strict=False):
            curve = _mean_gap(cells[shape, variant], moments, by_time)
            axes.plot(moments, curve, color=colour, label=_shown(variant.name), linewidth=1.6)
        axes.set(title=_shown(shape.label), xlabel=across, xscale="log")
        axes.set_yscale("symlog", linthresh=_LINEAR_BELOW)
        axes.yaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set(ylabel=_shown(tr("mean % from the optimum")), ylim=(-0.005, 20))
    curves = figure.axes[0].get_legend_handles_labels()
    figure.legend(*curves, loc="outside right upper", frameon=False)  # not a message
    return _embedded(figure)


def _mean_gap(cell: Cell, moments: Floats, by_time: bool) -> Floats:
    """The mean gap at each moment, in per cent. It is NaN until every run has a solution."""
    curves = []
    for run in cell.runs:
        history = np.array(run.result.history).reshape(-1, 3)
        values = np.concatenate(([np.nan], history[:, 2]))
        latest = np.searchsorted(history[:, int(by_time)], moments, side="right")
        curves.append(100 * (1 - values[latest] / run.optimum))
    mean: Floats = np.mean(curves, axis=0)
    return mean


def box_plots(cells: Cells, shapes: Sequence[Shape], variants: Sequence[Variant]) -> str:
    """The gaps of each variant's runs, with a panel for each shape, as a data URL."""
    across = len(shapes) if len(shapes) <= _MOST_ACROSS else _MOST_ACROSS - 1
    down = -(-len(shapes) // across)
    figure = Figure(figsize=(10, down * (1.2 + 0.3 * len(variants))), layout="constrained")
    are_alike = not shapes[0].file
    panels = figure.subplots(down, across, sharex=are_alike, sharey=True, squeeze=False).ravel()
    for spare in panels[len(shapes) :]:
        spare.set_visible(False)
    for axes, shape in zip(panels, shapes, strict=False):
        axes.boxplot(
            [cells[shape, variant].gaps for variant in variants],
            orientation="horizontal",
            widths=0.6,
            patch_artist=True,
            boxprops={"facecolor": "#cfe6e6"},
            medianprops={"color": "#17565e", "linewidth": 2},
            flierprops={"markersize": 3},
        )
        axes.set_title(_shown(shape.label), fontsize=9, parse_math=False)
        axes.set_xlabel(_shown(tr("% from the optimum")), fontsize=9)
        axes.grid(axis="x", alpha=0.3)
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_yticks(range(1, len(variants) + 1), [_shown(each.name) for each in variants])
    panels[0].invert_yaxis()
    return _embedded(figure)


def _embedded(figure: Figure) -> str:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=130)
    return "data:image/png;base64," + base64.b64encode(image.getvalue()).decode()
