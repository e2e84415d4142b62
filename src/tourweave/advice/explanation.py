"""Why one tourist is where they are."""

import datetime
from dataclasses import dataclass, replace

from tourweave.advice.experience import Experience
from tourweave.checking.checker import checked_days, members_of, roster_behind
from tourweave.checking.score import anchor_age
from tourweave.messages.phrases import counted, listed
from tourweave.model.errors import InputError, suggestion
from tourweave.model.plan import Group, Plan, is_proved_best
from tourweave.model.roster import Day, Roster, Tourist, days_of, head_count
from tourweave.reasons.obstacles import closed_because, full_because
from tourweave.reasons.occupancy import Occupancy
from tourweave.runtime.clock import Clock
from tourweave.wording.sentences import clause

_EXPLANATION_SHARE = 0.25  # of the usual work, since someone is waiting for the answer
# The cost of each person moved. From a proved best plan it only breaks ties. From any other, it
# keeps the search from passing off unrelated gains as the effect of the change.
_TIE_BREAKING_COST, _DISTURBING_COST = 1e-4, 3.0


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """`fits` has time, cost, age and choice, each from 0 to 1, and `remarks` has them in words.

    `points` are what they add to the score, where a fit that is not stated counts in full.
    `stated_points`, which people are shown, count only the fits that are stated.

    `cost` is the fall in the plan's score, in the best plan found that gives them their
    first choice and unseats nobody; `moved` other people change group in it.
    """

    tourist: Tourist
    group: Group | None
    points: float | None = None
    stated_points: float | None = None
    fits: dict[str, float]
    remarks: dict[str, str]
    answer: str
    cost: float | None = None
    moved: int | None = None


def explain(
    roster: Roster, plan: Plan, tourist: str, *, date: datetime.date | None = None
) -> Explanation:
    """Explain the tourist with this id or name. Give `date` if they are booked on several."""
    roster = roster_behind(plan, roster)
    found = find_tourist(roster, tourist, date)
    day, part = checked_days(roster, plan)[found.date]
    group = next((group for group in part.groups if found.id in group.tourists), None)
    if group is None:
        entry = next(entry for entry in part.unplaced if entry.tourist == found.id)
        answer = " ".join(filter(None, ("They wait.", entry.reason, entry.remedy)))
        return Explanation(tourist=found, group=None, fits={}, remarks={}, answer=answer)
    anchor = anchor_age(members_of(day, group), plan.settings.age_span)
    seat = Experience(found, day.departures[group.departure], anchor, plan.settings)
    obstacle, is_final = first_choice_obstacle(Occupancy(day, part), seat)
    explanation = Explanation(
        tourist=found,
        group=group,
        points=seat.points,
        stated_points=seat.stated_points,
        fits=seat.fits,
        remarks={fit: words for fit, _, words in seat.remarks()},
        answer=obstacle,
    )
    return explanation if is_final else _with_cost(explanation, seat, day, part)


def find_tourist(roster: Roster, text: str, date: datetime.date | None = None) -> Tourist:
    rows = [t for t in roster.tourists if date in (None, t.date)]
    key = " ".join(text.casefold().split())
    found = [t for t in rows if t.id == text] or [
        t for t in rows if any(key == " ".join(each.casefold().split()) for each in t.aliases)
    ]
    if not found:
        names = [name for t in rows[:20_000] for name in t.aliases]
        raise InputError(f'There is no tourist "{text}".{suggestion(text, names)}')
    if len(found) > 1:
        dated = len(days_of(roster)) > 1 and date is None
        which = listed(f'"{t.id}"' + (f" on {t.date}" if dated else "") for t in found)
        raise InputError(f'"{text}" could be {which}. Give the id{" and --date" if dated else ""}.')
    return found[0]


def first_choice_obstacle(
    occupancy: Occupancy, seat: Experience, *, is_better_here: bool = True
) -> tuple[str, bool]:
    """What stands between a seated tourist and their first choice, and whether it always would."""
    day, tourist = occupancy.day, seat.tourist
    if seat.rank in (None, 1):
        return (
            "They have their first choice." if seat.rank else "They named no first choice."
        ), True
    wish, party = tourist.choices[0], day.party_of[tourist.id]
    if not (routes := day.routes_named(wish)):
        return f"Their first choice, {wish}, does not run on this date.", True
    closed = [closed_because(day, party, route, seat.settings) for route in routes]
    if all(closed):
        why = min(filter(None, closed), key=lambda breach: breach.rule.is_of_time)
        return f"Their first choice, {wish}, is closed to them: {clause(why)}.", True
    open_to = (route for route, why in zip(routes, closed, strict=True) if not why)
    full = [full_because(occupancy, party, route) for route in open_to]
    if all(full):
        return f"Their first choice is {wish}, but {full[0]}.", False
    running = (group for route in routes for group in occupancy.groups_for(party, route))
    room = max(route.max_size for route in routes) - head_count(party)
    if seat.settings.fewest_groups and all(occupancy.people[g.id] > room for g in running):
        return (
            f"Their first choice, {wish}, would need one more group, and you asked for the fewest.",
            False,
        )
    why_not = ", but the plan is better with them here" if is_better_here else ""
    return f"Their first choice, {wish}, has room{why_not}.", False


def _with_cost(explanation: Explanation, seat: Experience, day: Day, plan: Plan) -> Explanation:
    # Imported here, so that reports can use this module without loading the kernels.
    from tourweave.planning.day import Request, plan_day
    from tourweave.solver.effort import Effort, usual_work

    tourist, wish = explanation.tourist, explanation.tourist.choices[0]
    rows = tuple(replace(t, pin=wish) if t is tourist else t for t in day.tourists)
    # In a plan that is not proved best, free moves would hide the cost among unrelated gains.
    is_best = is_proved_best(plan)
    move_cost = _TIE_BREAKING_COST if is_best else _DISTURBING_COST
    changes = {
        "move_cost": move_cost,
        "fair": False,
        "latest_wait_first": False,
        "fewest_groups": False,
    }
    request = Request(
        replace(day, tourists=rows), plan.settings.model_copy(update=changes), previous=plan
    )
    other = plan_day(
        request, Effort(_EXPLANATION_SHARE * usual_work(min(len(rows), 2000)), Clock())
    )
    party = {member.id for member in day.party_of[tourist.id]}
    if any(change.kind == "lost seat" for change in other.changes or ()):
        outcome = "No plan was found that gives it to them and keeps everyone's seat."
        return replace(explanation, answer=f"{explanation.answer} {outcome}")
    moves = (c.tourist for c in other.changes or () if c.kind == "moved" and c.tourist not in party)
    moved = sum(day.tourist_by_id[id].count for id in moves)
    cost = (plan.score or 0.0) - (other.score or 0.0)
    effect = f"{'lower' if cost > 0 else 'raise'} the total score by {abs(cost):,.1f} points"
    effect = effect if abs(cost) >= 0.05 else "leave the total score as it is"
    others = f"move {counted(moved, 'other person')}" if moved else "move nobody else"
    answer, _ = first_choice_obstacle(Occupancy(day, plan), seat, is_better_here=cost > 0)
    outcome = f"In the best plan found, giving it to them would {effect} and {others}."
    return replace(explanation, answer=f"{answer} {outcome}", cost=cost, moved=moved)
