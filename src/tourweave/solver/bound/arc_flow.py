"""A small problem without ages as one exact MIP: the arc-flow model of bin packing.

Without ages it matters only which offer a party takes, and that each offer's parties can be
packed. Dual prices cannot see the packing, which is what decides a day of tight sizes. Here each
group is a path from 0 people to its size, with an arc for each party.
"""

import numpy as np

from tourweave.runtime.arrays import Ints, ints
from tourweave.runtime.clock import Clock
from tourweave.runtime.mip import MANY_NODES, LinearModel
from tourweave.solver.bound.set_partitioning import Partition
from tourweave.solver.problem.constraints import add_cover_rows
from tourweave.solver.problem.definition import BARRED, Problem
from tourweave.solver.problem.solution import Candidate, solution_of

_MOST_VARIABLES = 5000  # HiGHS then takes a few seconds at most.


def suits_arc_flow(problem: Problem) -> bool:
    """Only routes' caps and sizes may limit the day. With more, the MIP is slow."""
    is_plain = problem.age_points.shape[1] == 1 and not (
        len(problem.conflicts) or len(problem.window) or problem.load.size
    )
    arcs = problem.max_size.sum() * len(np.unique(problem.size))
    is_small = (problem.points > BARRED).sum() + arcs <= _MOST_VARIABLES
    return bool(is_plain and is_small and len(problem.table.capacity) == len(problem.max_groups))


def solve_arc_flow(problem: Problem, waiting: int, score: float, clock: Clock) -> Partition:
    """The bound is for plans that leave at most `waiting` people. One of them has `score`."""
    model, (sizes, size_of) = LinearModel(), np.unique(problem.size, return_inverse=True)
    offer, party = np.nonzero(problem.points > BARRED)
    goes = model.columns(problem.points[offer, party] + problem.age_points[party, 0], most=1)
    once, _ = add_cover_rows(model, problem, waiting)
    model.put(once[party], goes)
    tallies = model.rows(np.zeros((len(problem.route), len(sizes))), 0).reshape(-1, len(sizes))
    model.put(tallies[offer, size_of[party]], goes)
    caps, paths = model.rows(most=problem.max_groups), []
    for each, route in enumerate(problem.route):
        most, cap = problem.max_size[each], problem.max_groups[route]
        people, size = np.nonzero(np.arange(most)[:, None] + sizes <= most)
        arcs = model.columns(-problem.penalty[each] * (people == 0), most=cap)
        model.put(tallies[each, size], arcs, -1)
        model.put(caps[route], arcs[people == 0])
        # Flow is conserved at each number of people, but a path may end from the least size on.
        may_end = np.arange(1, most + 1) >= problem.min_size[each]
        ending = model.rows(0, np.where(may_end, np.inf, 0))
        model.put(ending[people + sizes[size] - 1], arcs)
        model.put(ending[people[people > 0] - 1], arcs[people > 0], -1)
        paths.append((people, sizes[size], arcs))

    found = model.maximise(clock, nodes=MANY_NODES, objective_bound=-score)
    if found.values is None:
        return Partition(max(score, found.bound), None, len(goes))
    taken, groups = ints(found.values.round()), []
    for each, (people, size, arcs) in enumerate(paths):
        parties = party[(offer == each) & (taken[goes] > 0)].tolist()
        groups += [Candidate(each, g) for g in _along(problem, parties, people, size, taken[arcs])]
    solution = solution_of(problem, groups)
    bound = solution.score if found.finished else found.bound
    return Partition(max(score, bound), solution, len(goes))


def _along(
    problem: Problem, parties: list[int], people: Ints, size: Ints, taken: Ints
) -> list[tuple[int, ...]]:
    """The groups that the paths make of these parties. An arc of `size` starts at `people`."""
    groups = []
    for _ in range(taken[people == 0].sum()):
        members, reached = [], 0
        while len(onward := np.flatnonzero((people == reached) & (taken > 0))):
            taken[onward[0]] -= 1
            reached += size[onward[0]]
            members.append(next(p for p in parties if problem.size[p] == size[onward[0]]))
            parties.remove(members[-1])
        groups.append(tuple(sorted(members)))
    return groups
