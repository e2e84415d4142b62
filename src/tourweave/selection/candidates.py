"""An instance of the set-partitioning problem, and a solver's result."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from pydantic import ConfigDict, Field

from tourweave.messages.stored import Text, WithCodes
from tourweave.runtime.arrays import Floats, Ints, ints

MOST_VALUE = 1e12


@dataclass(frozen=True, kw_only=True, eq=False)
class Candidates:
    """Candidate groups, some of which must serve every tourist exactly once.

    `read_candidates` makes and checks one. The constructor checks nothing.

    Attributes:
        tourists, routes: Their names. The arrays refer to them by position.
        max_groups: The most groups that each route may run.
        start, members: Group i holds the tourists `members[start[i]:start[i + 1]]`.
        route: Each group's route.
        value: Each group's satisfaction, in any unit, or its cost if `minimise` is set.
    """

    tourists: Sequence[str]
    routes: Sequence[str]
    max_groups: Ints  # [route]
    start: Ints  # [group + 1]
    members: Ints
    route: Ints  # [group]
    value: Floats  # [group]
    minimise: bool = False


def candidates_of(
    tourists: Sequence[str],
    caps: Mapping[str, int],
    groups: Sequence[tuple[Sequence[int], int, float]],
    *,
    minimise: bool = False,
) -> Candidates:
    """Each group is the positions of its tourists, the position of its route, and its value."""
    return Candidates(
        tourists=tuple(tourists),
        routes=tuple(caps),
        max_groups=ints(list(caps.values())),
        start=ints(np.cumsum([0, *(len(members) for members, _, _ in groups)])),
        members=ints([tourist for members, _, _ in groups for tourist in members]),
        route=ints([route for _, route, _ in groups]),
        value=np.array([value for _, _, value in groups], dtype=float),
        minimise=minimise,
    )


def members_in(candidates: Candidates, group: int) -> list[int]:
    stretch = candidates.members[candidates.start[group] : candidates.start[group + 1]]
    return [int(tourist) for tourist in stretch]


class Selection(WithCodes):
    """What a solver found.

    Attributes:
        status: "optimal" and "infeasible" are proved. "unknown" means that no partition was found.
        objective: The total value of the chosen groups, or None without a partition.
        bound: A proved bound on the objective, if the solver gives one.
        groups: The positions of the chosen groups in the input, from 0.
        seconds: The time of the search, without reading and compiling.
        reason: Why there is no partition, in words.
        history: The iteration, seconds and objective of each improvement. It is not stored.
    """

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    format: Literal[1] = 1
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float | None = None
    bound: float | None = None
    groups: tuple[int, ...] = ()
    seed: int
    seconds: float
    solver: str
    reason: Text | None = None
    history: tuple[tuple[int, float, float], ...] = Field((), exclude=True, repr=False)


def is_partition(candidates: Candidates, groups: Sequence[int]) -> bool:
    """Whether the groups meet the paper's constraints (3) to (6)."""
    served = sorted(tourist for group in groups for tourist in members_in(candidates, group))
    running = Counter(candidates.route[group] for group in groups)
    return served == list(range(len(candidates.tourists))) and all(
        count <= candidates.max_groups[route] for route, count in running.items()
    )
