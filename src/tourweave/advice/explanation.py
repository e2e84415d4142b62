"""Why one tourist is where they are."""

import datetime
from dataclasses import dataclass, replace

from tourweave.advice.effects import NOTICEABLE
from tourweave.advice.experience import Experience
from tourweave.checking.checker import checked_days, members_of, roster_behind
from tourweave.checking.score import anchor_age
from tourweave.messages.message import Message, msg, tr, trn
from tourweave.messages.phrases import followed_by, listed
from tourweave.model.errors import InputError, suggestion
from tourweave.model.plan import Group, Plan, is_proved_best
from tourweave.model.roster import Day, Roster, Tourist, days_of, head_count
from tourweave.reasons.obstacles import closed_because, full_because
from tourweave.reasons.occupancy import Occupancy
from tourweave.runtime.clock import Clock

_EXPLANATION_SHARE = 0.25  # of the usual work, since someone is waiting for the answer
# The cost of each person moved. From a proved best plan it only breaks ties. From any other, it
# keeps the search from passing off unrelated gains as the effect of the change.
_TIE_BREAKING_COST, _DISTURBING_COST = 1e-4, 3.0


@dataclass(frozen=True, kw_only=True)
class Explanation:
    """Where one tourist is, how well it suits them, and why.

    Attributes:
        tourist: The tourist who was asked about.
        group: Their group, or None if they wait.
        points: What one person adds to the score, from 0 to 100. A fit that is not stated counts
            in full. None if they wait.
        stated_points: The same from only the fits that are stated, which is what people are shown.
        fits: The fits of "time", "cost", "age" and "choice", each from 0 to 1. Empty if they wait.
        remarks: The stated fits, in words.
        answer: Why they wait, or what stands between them and their first choice.
        cost: The fall in the plan's score, in points, in the best plan found that gives them their
            first choice and unseats nobody. None if no such plan was sought or found.
        moved: The number of other people who change group in that plan.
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
    """Say why one tourist is where they are, and what giving them their first choice would cost.

    If that choice is open to them, the day is planned again with them pinned to it.

    Args:
        roster: The roster that the plan was made from.
        plan: A valid plan.
        tourist: An id, or a name in any case.
        date: Their date, which is needed only if they are booked on several.

    Returns:
        Their group, their fits and the answer in words.

    Raises:
        InputError: Nobody has this id or name, several do, or the plan breaks a rule of the roster.
    """
    roster = roster_behind(plan, roster)
    found = find_tourist(roster, tourist, date)
    day, part = checked_days(roster, plan)[found.date]
    group = next((group for group in part.groups if found.id in group.tourists), None)
    if group is None:
        entry = next(entry for entry in part.unplaced if entry.tourist == found.id)
        answer = followed_by(msg("seat.none", "They wait."), entry.reason, entry.remedy)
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
    """The one tourist with this id or name. Raises `InputError` if there are none or several."""
    rows = [t for t in roster.tourists if date in (None, t.date)]
    key = " ".join(text.casefold().split())
    found = [t for t in rows if t.id == text] or [
        t for t in rows if any(key == " ".join(each.casefold().split()) for each in t.aliases)
    ]
    if not found:
        names = [name for t in rows[:20_000] for name in t.aliases]
        raise InputError(
            msg(
                "lookup.no-tourist",
                'There is no tourist "{name}".{nearest}',
                name=text,
                nearest=suggestion(text, names),
            )
        )
    if len(found) == 1:
        return found[0]
    if len(days_of(roster)) > 1 and date is None:
        which = listed(tr('"{id}" on {date}', id=t.id, date=t.date) for t in found)
        raise InputError(
            msg(
                "lookup.several-dates",
                '"{name}" could be {ids}. Give the id and --date.',
                name=text,
                ids=which,
            )
        )
    which = listed(tr('"{id}"', id=t.id) for t in found)
    raise InputError(
        msg("lookup.several", '"{name}" could be {ids}. Give the id.', name=text, ids=which)
    )


def first_choice_obstacle(
    occupancy: Occupancy, seat: Experience, *, is_better_here: bool = True
) -> tuple[str, bool]:
    """What keeps a seated tourist from their first choice, and whether it would in any plan."""
    day, tourist = occupancy.day, seat.tourist
    if seat.rank == 1:
        return msg("choice.granted", "They have their first choice."), True
    if seat.rank is None:
        return msg("choice.none", "They named no first choice."), True
    wish, party = tourist.choices[0], day.party_of[tourist.id]
    if not (routes := day.routes_named(wish)):
        return msg(
            "choice.not-running",
            "Their first choice, {route}, does not run on this date.",
            route=wish,
        ), True
    closed = [closed_because(day, party, route, seat.settings) for route in routes]
    if all(closed):
        why = min(filter(None, closed), key=lambda breach: breach.rule.is_of_time).words()
        return msg(
            "choice.closed",
            "Their first choice, {route}, is closed to them: {why}.",
            route=wish,
            why=why,
        ), True
    open_to = (route for route, why in zip(routes, closed, strict=True) if not why)
    full = (full_because(occupancy, party, route) for route in open_to)
    running = (group for route in routes for group in occupancy.groups_for(party, route))
    room = max(route.max_size for route in routes) - head_count(party)
    if (first := next(full)) and all(full):
        text = msg(
            "choice.full", "Their first choice is {route}, but {why}.", route=wish, why=first
        )
    elif seat.settings.fewest_groups and all(occupancy.people[g.id] > room for g in running):
        text = msg(
            "choice.needs-group",
            "Their first choice, {route}, would need one more group, and you asked for the fewest.",
            route=wish,
        )
    elif is_better_here:
        text = msg(
            "choice.better-here",
            "Their first choice, {route}, has room, but the plan is better with them here.",
            route=wish,
        )
    else:
        text = msg("choice.has-room", "Their first choice, {route}, has room.", route=wish)
    return text, False


def _with_cost(explanation: Explanation, seat: Experience, day: Day, plan: Plan) -> Explanation:
    # Imported here, so that reports can use this module without loading the kernels.
    from tourweave.planning.day import Request, plan_day
    from tourweave.solver.effort import Effort, usual_work

    tourist, wish = explanation.tourist, explanation.tourist.choices[0]
    rows = tuple(replace(t, pin=wish) if t is tourist else t for t in day.tourists)
    changes = {
        "move_cost": _TIE_BREAKING_COST if is_proved_best(plan) else _DISTURBING_COST,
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
    if any(change.kind == "lost seat" for change in other.changes or ()):  # not a message
        outcome = tr("No plan was found that gives it to them and keeps everyone's seat.")
        return replace(explanation, answer=followed_by(explanation.answer, outcome))
    moves = (c.tourist for c in other.changes or () if c.kind == "moved" and c.tourist not in party)
    moved = sum(day.tourist_by_id[id].count for id in moves)
    cost = (plan.score or 0.0) - (other.score or 0.0)
    answer, _ = first_choice_obstacle(Occupancy(day, plan), seat, is_better_here=cost > 0)
    answer = followed_by(answer, _cost_in_words(cost, moved))
    return replace(explanation, answer=answer, cost=cost, moved=moved)


def _cost_in_words(cost: float, moved: int) -> Message:
    if abs(cost) < NOTICEABLE:
        effect = tr("leave the total score as it is")
    elif cost > 0:
        effect = tr("lower the total score by {points:,.1f} points", points=cost)
    else:
        effect = tr("raise the total score by {points:,.1f} points", points=-cost)
    others = trn("move {n:,} other person", "move {n:,} other people", moved)
    others = others if moved else tr("move nobody else")
    return tr(
        "In the best plan found, giving it to them would {effect} and {others}.",
        effect=effect,
        others=others,
    )
