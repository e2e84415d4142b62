"""Which solvers run on which instances."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tourweave.messages.message import tr
from tourweave.model.run_options import COLONIES, RIVALS

PAPERS_TOURISTS = 15


class Shape(NamedTuple):
    """The size of an instance. `cap` is the most groups on each route."""

    groups: int
    routes: int
    cap: int
    tourists: int = PAPERS_TOURISTS
    file: str = ""  # the name of the file, if the user gave the instance

    @property
    def label(self) -> str:
        sizes = self._asdict()
        if self.file:
            return f"{self.file} ({self.tourists:,} x {self.groups:,})"
        if self.tourists == PAPERS_TOURISTS:
            return tr("{groups:,} groups, {routes} routes, cap {cap}", **sizes)
        return tr("{tourists} tourists, {groups:,} groups, {routes} routes, cap {cap}", **sizes)


@dataclass(frozen=True)
class Variant:
    """A solver with its parameters. runs.csv identifies it by the English of its name."""

    name: str
    solver: str = field(compare=False)
    parameters: Mapping[str, float] = field(default_factory=dict, compare=False)
    at_equal_time: bool = field(default=False, compare=False)


class Experiment(NamedTuple):
    """Every variant runs on every shape, and is tested against the first."""

    title: str
    about: str
    shapes: tuple[Shape, ...]
    variants: tuple[Variant, ...]


SMALL, LARGE = Shape(300, 3, 5), Shape(1300, 3, 5)
TWO_ROUTES, FOUR_ROUTES, LOW_CAP = Shape(300, 2, 5), Shape(300, 4, 5), Shape(300, 4, 3)
PAPER_SHAPES = (TWO_ROUTES, SMALL, FOUR_ROUTES, LOW_CAP, LARGE)
# The caps grow with the tourists, or hardly any partition but the planted one would fit.
HARD_SHAPES = (Shape(1300, 3, 5, tourists=30), Shape(1300, 3, 10, tourists=60))

# Chosen by benchmarks/tuning.py, on instances that no study reports.
TUNED_PARAMETERS: dict[str, dict[str, float]] = {
    "aco": {"alpha": 0.1, "beta": 0.5, "q0": 0},
    "bf-aco": {"alpha": 0.05, "beta": 2, "q0": 0, "p_b": 0.3, "u": 2},
    "kaca": {"alpha": 0.1, "beta": 4, "q0": 0, "p_b": 0.5, "u": 100, "gamma": 1},
}
SHARED = tuple(Variant(solver, solver) for solver in COLONIES)
TUNED = tuple(Variant(tr("{solver}, tuned", solver=s), s, TUNED_PARAMETERS[s]) for s in COLONIES)
SELECTION_ONLY = Variant(tr("bf-aco with dynamic selection"), "bf-aco", {"dynamic_selection": True})
PRIORITY_ONLY = Variant(tr("bf-aco with dynamic priority"), "bf-aco", {"dynamic_priority": True})
STAND_INS = tuple(Variant(solver, solver, at_equal_time=True) for solver in RIVALS)
_ONE_AT_A_TIME: dict[str, tuple[float, float]] = {
    "ants": (17, 68),
    "iterations": (250, 1000),
    "alpha": (0.5, 2),
    "beta": (1, 4),
    "gamma": (1, 5),
    "delta_c": (0.5, 2),
    "rho": (0.1, 0.5),
    "q": (1750, 7000),
    "q0": (0.2, 0.8),
    "p_b": (0.2, 0.8),
}
VARIED = tuple(
    Variant(f"{name} = {value:g}", "kaca", {name: value})
    for name, values in _ONE_AT_A_TIME.items()
    for value in values
)
_, _FORAGING, _KACA = SHARED
KNOWLEDGE = (_FORAGING, SELECTION_ONLY, PRIORITY_ONLY, _KACA)

_SIZES = SMALL, LARGE
RIVALS_AT_EQUAL_TIME = _KACA, TUNED[-1], *STAND_INS, Variant("kaca-plus", "kaca-plus")

EXPERIMENTS = (
    Experiment(
        tr("Two, three and four routes"),
        tr(
            "The same 300 sets of tourists, spread over more routes. Each is scored on its "
            "route, so the optimum changes, where the paper's did not."
        ),
        (TWO_ROUTES, SMALL, FOUR_ROUTES),
        SHARED,
    ),
    Experiment(
        tr("300 against 1,300 groups"),
        tr("The three colonies at the same parameters."),
        _SIZES,
        SHARED,
    ),
    Experiment(
        tr("Caps of 5 against 3"),
        tr("The same groups on four routes."),
        (FOUR_ROUTES, LOW_CAP),
        SHARED,
    ),
    Experiment(
        tr("Each colony tuned"),
        tr("Each at the parameters that did best for it on other instances."),
        PAPER_SHAPES,
        TUNED,
    ),
    Experiment(
        tr("Each knowledge model on its own"),
        tr("Added to the foraging colony one at a time, and then both."),
        _SIZES,
        KNOWLEDGE,
    ),
    Experiment(
        tr("The rivals, at equal time"),
        tr(
            "Our stand-ins for MGGS, GATS, HGA and HVNS get the time that kaca took on the same "
            "instance. kaca-plus, our extension, stops at its proof."
        ),
        _SIZES,
        RIVALS_AT_EQUAL_TIME,
    ),
    Experiment(
        tr("Parameter sensitivity"),
        tr("kaca with one parameter changed at a time."),
        _SIZES,
        (_KACA, *VARIED),
    ),
)


def harder_experiments(shapes: Sequence[Shape]) -> list[Experiment]:
    """Experiments on larger instances, since at 15 tourists foraging alone is mostly optimal."""
    variants = (*KNOWLEDGE, SHARED[0])
    about = tr("The knowledge models and the plain colony, each against the foraging colony.")
    sampled, given = (tuple(s for s in shapes if bool(s.file) == f) for f in (False, True))
    both = (tr("More tourists"), sampled), (tr("The files given"), given)
    return [Experiment(title, about, each, variants) for title, each in both if each]
