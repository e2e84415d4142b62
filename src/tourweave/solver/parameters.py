"""The numbers that steer the solver, each with its reason. None bears on what is proved.

Each operator has its own, in `operators/`. Points are those of the score, in which a person is
worth up to 100. Work is in nominal seconds of one core.
"""

from dataclasses import dataclass, field
from typing import NamedTuple


class AnnealingParameters(NamedTuple):
    """A named tuple, so that kernels can take it."""

    # The chances that an exchange also changes a group's kind. Most exchanges change none, since
    # those are accepted most often.
    shift_anchor: float = 0.2
    jump_anchor: float = 0.05
    swap_offers: float = 0.1
    change_offer: float = 0.07
    longest_shift: int = 6  # anchors, which is about a third of the usual age span
    partner_draws: int = 40  # More would cost as much as the exchange itself.
    noise: float = 1.5  # in temperatures, so that two groups are not always split alike
    free_people: int = 80  # in one knapsack, so that a coach costs about what a minibus does
    coldest: float = 0.8  # points. Below this temperature almost nothing is accepted.


class SubgradientParameters(NamedTuple):
    """A named tuple, so that kernels can take it. Steps are in points for each person."""

    cold_step: float = 4.0  # about how far prices may be out, if they are mere guesses
    warm_step: float = 1.0  # if they come from a related relaxation
    refining_step: float = 0.2  # if they come from this one
    smoothing: float = 10.0  # the softmax's temperature, in steps. With less, directions jump.
    momentum: float = 2.5  # Directions are averaged over this many steps, which stops zigzags.
    drift: float = 5.0  # the weight of a much slower average, which follows shallow valleys
    largest_excess: float = 3.0  # At first one party is in every best group, and must not leap.
    fewest_steps: int = 10  # Fewer say nothing about which groups run.


@dataclass(frozen=True)
class TreeParameters:
    longest_job: float = 0.125  # of the work, so that the other core is not left idle
    node_steps: int = 300  # A child starts near its optimum.
    useful_steps: int = 60  # With fewer, the bound seldom gets below the one that it started from.
    growth: int = 3  # of a retry, so that all earlier tries cost half as much as the last
    columns: tuple[int, int] = (1500, 50_000)  # first and most. HiGHS takes 0.1 s and 5 s for them.
    enumerate_below: float = 0.7  # of the gap at which it last failed, since columns thin out fast


@dataclass(frozen=True)
class Parameters:
    annealing: AnnealingParameters = field(default_factory=AnnealingParameters)
    subgradient: SubgradientParameters = field(default_factory=SubgradientParameters)
    tree: TreeParameters = field(default_factory=TreeParameters)

    # The opening
    lp_from: int = 60  # parties. With fewer, the subgradient method finds its own way as quickly.
    sinkhorn_from: int = 200  # parties. With fewer, groups are too lumpy to be taken for a flow.
    # A problem is large if a subgradient step takes more work than this. The second figure is
    # for one with guides, whom Sinkhorn's prices ignore.
    slow_step: tuple[float, float] = (0.008, 0.08)
    rough_descent: tuple[float, int] = (0.01, 150)  # share of the work and steps, for first groups
    root_descent: tuple[float, int] = (0.07, 1000)  # By then branching gains more than steps do.
    roundings: int = 24  # tried for one with places for everyone, which is rare on a tight day
    quick_moves: int = 100  # for each party, which seats everyone on an easy day
    quick_temperature: tuple[float, float] = (20.0, 3.0)  # A large problem has no time to cool.
    quick_time: float = 0.1  # of the time left, for one construction, so that a bound can follow
    mip_time: float = 0.3  # of the time left, for one LP or MIP

    # The share of the work that operators earn by their gains, and the same on a large problem.
    # On a small one, gains mislead: a proof shows none until its last node is closed.
    adaptive_share: tuple[float, float] = (0.13, 0.61)
    # With no time limit, a run ends if the second half of its work has closed less than these
    # shares of the gap and of the score.
    stall: tuple[float, float] = (0.02, 5e-5)


DEFAULTS = Parameters()
