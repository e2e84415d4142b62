"""How few guides could seat as many people, on a day with a clock."""

from dataclasses import replace

from tourweave.advice.effects import FewestGuides
from tourweave.advice.what_if import checked
from tourweave.encoding.decode import decode
from tourweave.encoding.encode import encode
from tourweave.model.plan import Plan
from tourweave.model.roster import Day
from tourweave.runtime.arrays import ints
from tourweave.runtime.clock import Clock
from tourweave.solver.seating.questions import seat_with_fewest_guides


def fewest_guides(day: Day, plan: Plan, clock: Clock) -> FewestGuides | None:
    if not (day.is_timed and day.guides and plan.groups and plan.placed):
        return None
    used = {group.guide or "" for group in plan.groups}
    problem, index_map = encode(day, plan.settings, 0)
    waiting, teams = int(problem.size.sum()) - plan.placed, ints(list(map(len, index_map.teams)))
    best = FewestGuides(len(used), tuple(sorted(used)), least=1)
    for group_by_group in (False, True):
        if best.least < len(best.guides):
            least, found = seat_with_fewest_guides(problem, waiting, teams, clock, group_by_group)
            best = replace(best, least=max(best.least, least))
            if found is not None and found.waiting <= waiting:
                groups = decode(day, problem, index_map, found, rota_clock=clock)
                checked(day, groups, plan.settings)
                guides = tuple(sorted({group.guide or "" for group in groups}))
                best = replace(best, guides=min(best.guides, guides, key=len))
    return best
