"""Cliques of the conflict graph, which are the part of it that pricing and the LP keep."""

import numpy as np

from tourweave.runtime.arrays import Ints
from tourweave.solver.problem.definition import Problem


def cliques_of(problem: Problem) -> Ints:
    """[party] the first party of its clique, or -1. The cliques are found greedily.

    The parties of one are of one size, so a best group needs only the one that gains most.
    """
    size, clique = problem.size.tolist(), [-1] * len(problem.size)
    for party in np.flatnonzero(np.diff(problem.conflict_start)).tolist():
        if clique[party] >= 0:
            continue
        others = {
            p for p in problem.conflicts_of(party) if size[p] == size[party] and clique[p] < 0
        }
        while others:
            clique[party] = clique[member := min(others)] = party
            others.intersection_update(problem.conflicts_of(member))
    return np.array(clique, dtype=np.int64)
