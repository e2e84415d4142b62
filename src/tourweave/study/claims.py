"""The paper's claims, each judged by a stated test."""

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import mean
from typing import NamedTuple

from tourweave.messages.message import tr, trn
from tourweave.messages.phrases import joined
from tourweave.study.design import (
    FOUR_ROUTES,
    LARGE,
    LOW_CAP,
    PAPER_SHAPES,
    SHARED,
    SMALL,
    STAND_INS,
    TUNED,
    VARIED,
    Shape,
    Variant,
)
from tourweave.study.runs import Cells, holm, paired_t_test

SIGNIFICANT = 0.05
PAPERS_LEADS = {
    SMALL: (1.84, 3.2),
    LARGE: (2.78, 4.54),
    FOUR_ROUTES: (2.0, 2.76),
    LOW_CAP: (2.4, 3.3),
}
"""The paper's leads of the foraging colony and of KACA over the plain colony, in per cent."""


class Claim(NamedTuple):
    """One of the paper's claims, with the verdicts on it in words."""

    text: str
    shared: str  # with all colonies at the same parameters
    tuned: str  # with each colony tuned, or empty if that was not tested


def judge(cells: Cells) -> list[Claim]:
    texts = (
        tr("Foraging beats the plain colony"),
        tr("KACA beats the plain colony"),
        tr("The knowledge models add to foraging"),
        tr("KACA's lead grows from 300 to 1,300 groups"),
        tr("KACA's lead grows as the cap falls from 5 to 3"),
        tr("KACA beats the four rivals (our stand-ins)"),
    )
    verdicts = zip(texts, _verdicts(cells, SHARED), _verdicts(cells, TUNED), strict=True)
    best = Claim(tr("No change of one parameter improves KACA"), _sensitivity(cells), "")
    return [*(Claim(*each) for each in verdicts), best, *_on_harder_instances(cells)]


def _on_harder_instances(cells: Cells) -> Iterator[Claim]:
    """The colonies were tuned on 15 tourists, so here they only run at shared parameters."""
    shapes = sorted({shape for shape, _ in cells} - {*PAPER_SHAPES})
    sets = [
        (trn("at {n} tourist", "at {n} tourists", shape.tourists), [shape])
        for shape in shapes
        if not shape.file
    ]
    if files := [shape for shape in shapes if shape.file]:
        sets.append((tr("on the files given"), files))
    for where, each in sets:
        plain, foraging, kaca = (
            [gap for shape in each for gap in cells[shape, variant].instance_gaps]
            for variant in SHARED
        )
        claim = tr("Foraging beats the plain colony {where}", where=where)
        yield Claim(claim, _exceeds(plain, foraging), "")
        claim = tr("The knowledge models add to foraging {where}", where=where)
        yield Claim(claim, _exceeds(foraging, kaca), "")


def _gaps(cells: Cells, variant: Variant, shapes: Sequence[Shape] = PAPER_SHAPES) -> list[float]:
    """The mean gap for each seed. The shapes share a seed's people, so they are not independent."""
    by_shape = (cells[shape, variant].instance_gaps for shape in shapes)
    return [mean(gaps) for gaps in zip(*by_shape, strict=True)]


def _verdicts(cells: Cells, colonies: Sequence[Variant]) -> list[str]:
    plain, foraging, kaca = colonies
    gaps = partial(_gaps, cells)

    def leads(shape: Shape) -> list[float]:
        return [a - b for a, b in zip(gaps(plain, [shape]), gaps(kaca, [shape]), strict=True)]

    strongest = min((gaps(rival, (SMALL, LARGE)) for rival in STAND_INS), key=sum)
    return [
        _exceeds(gaps(plain), gaps(foraging)),
        _exceeds(gaps(plain), gaps(kaca)),
        _exceeds(gaps(foraging), gaps(kaca)),
        _exceeds(leads(LARGE), leads(SMALL)),
        _exceeds(leads(LOW_CAP), leads(FOUR_ROUTES)),
        _exceeds(strongest, gaps(kaca, (SMALL, LARGE))),
    ]


def _exceeds(larger: Sequence[float], smaller: Sequence[float]) -> str:
    """The verdict of a paired t-test on the claim that the first values are the larger."""
    difference = (sum(larger) - sum(smaller)) / len(larger)
    if len(larger) < 2:
        return tr("not tested on one instance ({difference:+.2f}%)", difference=difference)
    _, p = paired_t_test(larger, smaller)
    if p >= SIGNIFICANT:
        return tr("not shown ({difference:+.2f}%, {p})", difference=difference, p=p_text(p))
    if difference > 0:
        return tr("holds ({difference:+.2f}%, {p})", difference=difference, p=p_text(p))
    return tr("reversed ({difference:+.2f}%, {p})", difference=difference, p=p_text(p))


def _sensitivity(cells: Cells) -> str:
    usual, *varied = (_gaps(cells, v, (SMALL, LARGE)) for v in (SHARED[-1], *VARIED))
    p_values = holm([paired_t_test(gaps, usual)[1] for gaps in varied])
    better = [
        variant.name
        for variant, gaps, p in zip(VARIED, varied, p_values, strict=True)
        if p < SIGNIFICANT and sum(gaps) < sum(usual)
    ]
    return (
        tr("fails: {changes}", changes=joined(better, "; ")) if better else tr("not contradicted")
    )


def p_text(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"
