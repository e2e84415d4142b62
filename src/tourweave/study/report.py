"""The study as one page."""

from collections.abc import Sequence
from typing import Any

from tourweave.messages.message import tr
from tourweave.messages.phrases import joined, with_commas
from tourweave.reports.page import templates
from tourweave.study import design, plots
from tourweave.study.claims import PAPERS_LEADS, Claim, p_text
from tourweave.study.design import Experiment, Shape, Variant
from tourweave.study.runs import Cells, holm, paired_t_test


def as_page(
    cells: Cells, experiments: Sequence[Experiment], claims: Sequence[Claim], method: str
) -> bytes:
    sizes = design.SMALL, design.LARGE
    curves = (
        (tr("At shared parameters"), design.SHARED, False),
        (tr("Each colony tuned"), design.TUNED, False),
        (tr("Against time, with the rivals"), design.RIVALS_AT_EQUAL_TIME, True),
    )
    template = templates().get_template("study.html")
    page = template.render(
        method=method,
        claims=claims,
        tuned=joined(map(_settings, design.TUNED)),
        leads={shape: [*leads, *_leads(cells, shape)] for shape, leads in PAPERS_LEADS.items()},
        curves=[
            (title, plots.convergence(cells, sizes, variants, by_time=by_time))
            for title, variants, by_time in curves
        ],
        experiments=[
            (each, _rows(cells, each), plots.box_plots(cells, each.shapes, each.variants))
            for each in experiments
        ],
    )
    return page.encode()


def _settings(variant: Variant) -> str:
    values = with_commas(f"{name} = {value}" for name, value in variant.parameters.items())
    return tr("{solver} with {values}.", solver=variant.solver, values=values)


def _leads(cells: Cells, shape: Shape) -> list[float]:
    """The leads of foraging and of KACA over the plain colony: first shared, and then tuned."""
    return [
        cells[shape, variant].lead_over(cells[shape, plain])
        for plain, *others in (design.SHARED, design.TUNED)
        for variant in others
    ]


def _rows(cells: Cells, experiment: Experiment) -> list[tuple[Any, ...]]:
    rows: list[tuple[Any, ...]] = []
    first, *others = experiment.variants
    for shape in experiment.shapes:
        tests = [
            paired_t_test(cells[shape, v].instance_gaps, cells[shape, first].instance_gaps)
            for v in others
        ]
        rows.append((shape.label, first, cells[shape, first], ""))
        for variant, (t, _), p in zip(others, tests, holm([p for _, p in tests]), strict=True):
            test = "" if shape.file else f"t = {t:.1f}, {p_text(p)}"  # A file is one instance.
            rows.append(("", variant, cells[shape, variant], test))
    return rows
