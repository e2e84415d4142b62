"""The study as one page."""

from collections.abc import Sequence
from typing import Any

from tourweave.reports.page import templates
from tourweave.study import design, plots
from tourweave.study.claims import PAPERS_LEADS, Claim, p_text
from tourweave.study.design import Experiment
from tourweave.study.runs import Cells, holm, paired_t_test


def as_page(
    cells: Cells, experiments: Sequence[Experiment], claims: Sequence[Claim], method: str
) -> bytes:
    sizes = design.SMALL, design.LARGE
    rivals = next(each for each in design.EXPERIMENTS if design.STAND_INS[0] in each.variants)
    page = (
        templates()
        .get_template("study.html")
        .render(
            method=method,
            claims=claims,
            tuned=design.TUNED,
            leads=[
                (
                    shape,
                    papers,
                    *(
                        [cells[shape, v].lead_over(cells[shape, plain]) for v in others]
                        for plain, *others in (design.SHARED, design.TUNED)
                    ),
                )
                for shape, papers in PAPERS_LEADS.items()
            ],
            curves={
                "At shared parameters": plots.convergence(
                    cells, sizes, design.SHARED, by_time=False
                ),
                "Each colony tuned": plots.convergence(cells, sizes, design.TUNED, by_time=False),
                "Against time, with the rivals": plots.convergence(
                    cells, sizes, rivals.variants, by_time=True
                ),
            },
            experiments=[
                (each, _rows(cells, each), plots.box_plots(cells, each.shapes, each.variants))
                for each in experiments
            ],
        )
    )
    return page.encode()


def _rows(cells: Cells, experiment: Experiment) -> list[tuple[Any, ...]]:
    rows: list[tuple[Any, ...]] = []
    first, *others = experiment.variants
    for shape in experiment.shapes:
        tests = [
            paired_t_test(cells[shape, v].instance_gaps, cells[shape, first].instance_gaps)
            for v in others
        ]
        rows.append((shape, first, cells[shape, first], ""))
        for variant, (t, _), p in zip(others, tests, holm([p for _, p in tests]), strict=True):
            test = "" if shape.file else f"t = {t:.1f}, {p_text(p)}"  # A file is one instance.
            rows.append(("", variant, cells[shape, variant], test))
    return rows
