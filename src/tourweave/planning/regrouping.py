"""Candidate groups made by exchanging parties between the groups of one partition."""

from collections.abc import Iterable, Iterator
from itertools import combinations

import numpy as np

from tourweave.runtime.arrays import Ints, ints
from tourweave.solver.problem.capacity_table import PER_HEAD
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Candidate, Solution, may_run, satisfactions

_TRIES, _KEPT, _MOST_SWAPS = (
    60,
    12,
    3,
)  # for each pair of groups. They give pools of the paper's size.


def all_pairs(solution: Solution) -> list[tuple[int, int]]:
    return list(combinations(range(len(solution.offer)), 2))


def disjoint_pairs(solution: Solution) -> list[tuple[int, int]]:
    """Neighbours by offer and age. Choosing among their regroupings can meet no dead end."""
    order = np.lexsort((solution.anchor, solution.offer)).tolist()
    return list(zip(order[::2], order[1::2], strict=False))


def regroupings(
    problem: Problem,
    solution: Solution,
    pairs: Iterable[tuple[int, int]],
    generator: np.random.Generator,
) -> list[tuple[int, Candidate]]:
    """The groups and their variants, each with the group whose place it would take.

    A place keeps its offer, so any choice of one candidate for each place has its guides.
    """
    groups = solution.candidates()
    pool = dict.fromkeys(enumerate(groups))
    for one, other in pairs:
        splits = list(dict.fromkeys(_swaps(problem, groups[one], groups[other], generator)))
        if splits:
            values = satisfactions(problem, [group for split in splits for group in split])
            for index in np.argsort(-values.reshape(-1, 2).sum(axis=1), kind="stable")[
                :_KEPT
            ].tolist():
                pool |= dict.fromkeys(zip((one, other), splits[index], strict=True))
    return list(pool)


def _swaps(
    problem: Problem, one: Candidate, other: Candidate, generator: np.random.Generator
) -> Iterator[tuple[Candidate, Candidate]]:
    for _ in range(_TRIES):
        left, right = generator.permutation(one.parties), generator.permutation(other.parties)
        count = int(generator.integers(1, 1 + min(_MOST_SWAPS, len(left), len(right))))
        left[:count], right[:count] = right[:count].copy(), left[:count].copy()
        if _may_replace(problem, one, left) and _may_replace(problem, other, right):
            yield (
                Candidate(one.offer, tuple(sorted(left.tolist()))),
                Candidate(other.offer, tuple(sorted(right.tolist()))),
            )


def _may_replace(problem: Problem, group: Candidate, parties: Ints) -> bool:
    """Where heads are counted, a group must not grow, so that any choice of variants fits."""
    grows = problem.size[parties].sum() > problem.size[list(group.parties)].sum()
    _, rows = problem.table.uses(ints([group.offer]))
    is_counted = (problem.table.kind[rows] == PER_HEAD).any()
    return may_run(problem, group.offer, parties) and not (grows and is_counted)
