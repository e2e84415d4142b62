"""An earlier plan's groups as a solution to start from."""

from collections import Counter
from collections.abc import Iterable, Sequence

from tourweave.encoding.capacity_rows import offers_by_departure
from tourweave.encoding.encode import IndexMap
from tourweave.model.plan import Group
from tourweave.runtime.arrays import Ints, ints
from tourweave.solver.problem.definition import Problem
from tourweave.solver.problem.solution import Candidate, Solution, as_many_as_fit, may_run


def posts_of(problem: Problem, index_map: IndexMap, led: Iterable[tuple[int, str | None]]) -> Ints:
    """[post] the groups on each, from the offer and the guide of each group."""
    team_of = {guide.name: index for index, team in enumerate(index_map.teams) for guide in team}
    groups, table = Counter((o, team_of.get(guide or "")) for o, guide in led), problem.table
    posts = zip(table.post_offer.tolist(), table.post_team.tolist(), strict=True)
    return ints([groups[post] for post in posts])


def what_still_fits(problem: Problem, index_map: IndexMap, groups: Sequence[Group]) -> Solution:
    """The groups that still keep the rules, largest first, while the capacities last."""
    party_of = index_map.party_by_id()
    offers_on, led = offers_by_departure(index_map.offers), []
    kept = []
    for group in sorted(groups, key=lambda group: -len(group.tourists)):
        parties = ints(sorted({party_of[id] for id in group.tourists if id in party_of}))
        offers = [
            each for each in offers_on.get(group.departure, ()) if may_run(problem, each, parties)
        ]
        if offers:
            best = max(offers, key=lambda each: index_map.offers[each].language == group.language)
            kept.append(Candidate(best, tuple(parties.tolist())))
            led.append((best, group.guide))
    return as_many_as_fit(problem, kept, posts_of(problem, index_map, led))
