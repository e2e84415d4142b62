"""Packing the parties that a model sent to one offer into its groups."""

from collections import Counter

from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Candidate


def pack_groups(problem: Problem, offer: int, count: int, parties: list[int]) -> list[Candidate]:
    """Pack the parties into `count` groups. Whoever does not fit is left out."""
    size, least = problem.size, problem.min_size[offer]
    parties = sorted(parties, key=lambda party: (-size[party], problem.may_wait[party]))
    best: list[list[int]] = []
    for method in (_worst_fit, _fullest_first):
        packed = method(problem, offer, count, parties)
        groups = [members for members in packed if size[members].sum() >= least]
        best = max(best, groups, key=lambda each: sum(size[members].sum() for members in each))
        if sum(map(len, best)) == len(parties):
            break
    return [Candidate(offer, tuple(sorted(members))) for members in best]


def _worst_fit(problem: Problem, offer: int, count: int, parties: list[int]) -> list[list[int]]:
    """Put each party into the emptiest group, which suits loose packings and keeps groups even."""
    most = problem.max_size[offer]
    members: list[set[int]] = [set() for _ in range(count)]
    people = [0] * count
    for party in parties:
        size = int(problem.size[party])
        open_to = (group for group in range(count) if problem.may_add(offer, members[group], party))
        group = min(open_to, key=people.__getitem__, default=None)
        if group is not None and people[group] + size <= most:
            members[group].add(party)
            people[group] += size
    return [list(each) for each in members]


def _fullest_first(problem: Problem, offer: int, count: int, parties: list[int]) -> list[list[int]]:
    """Fill one group at a time by subset sum, with the largest parties that will do."""
    groups = []
    size = dict(zip(parties, problem.size[parties].tolist(), strict=True))
    for to_come in range(count - 1, -1, -1):
        spare = sum(size.values()) - to_come * problem.min_size[offer]
        room = int(min(problem.max_size[offer], max(spare, problem.min_size[offer])))
        items, times = list[int](), Counter[int]()
        for party, people in size.items():
            if (times[people] + 1) * people <= room and problem.may_add(offer, items, party):
                items.append(party)
                times[people] += 1
        sizes = [size[party] for party in items]
        load = (reachable_loads(sizes)[0] & ((2 << room) - 1)).bit_length() - 1
        groups.append([items[index] for index in subset_of(sizes, load)])
        for party in groups[-1]:
            del size[party]
    return groups


def reachable_loads(sizes: list[int]) -> list[int]:
    """Bit n of entry i is set if some of the sizes from position i on add up to n."""
    loads = [1]
    for size in reversed(sizes):
        loads.append(loads[-1] | loads[-1] << size)
    return loads[::-1]


def subset_of(sizes: list[int], load: int) -> list[int]:
    """The positions of sizes that add up to a reachable load, the earliest that will do."""
    loads, taken = reachable_loads(sizes), []
    for index, size in enumerate(sizes):
        if size <= load and loads[index + 1] >> (load - size) & 1:
            taken.append(index)
            load -= size
    return taken
