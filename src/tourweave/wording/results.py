"""A plan's result in plain words."""

import math
from collections import Counter
from collections.abc import Sequence

from tourweave.messages.message import Medium
from tourweave.messages.phrases import counted, day_name, listed, percent
from tourweave.model.plan import Plan

WITHIN_GAP = "* Within the gap: the bounds leave open that the true difference is another, or none."
ONE_AT_A_TIME = (
    "Each remedy makes room for one party and unseats nobody. Planning again may give that room "
    "to others who wait."
)
OUTDATED = "OUT OF DATE: bookings, routes or guides have changed since this plan was made."
UNKNOWN_AGES = "Some ages are not known. Please check them against the age limit."
ADVICE_OUTDATED = (
    "The plan is out of date, so advice on it would not hold. Update the plan, and ask again."
)
# More would push the result out of sight. On a page they stand above the groups.
_MOST_WARNINGS = {"terminal": 10, "page": 3}
_UNPROVED = {
    "order of booking": "The order of booking is not proved. No waiting party can simply take the "
    "places of later bookings, but a longer search might find another way to seat one.",
    "fewest groups": "It is not proved that no fewer groups would do.",
}
_CHANGED = {
    "moved": "moved",
    "lost seat": "lost a seat",
    "new guide": "with a new guide",
    "seated": "seated from the waiting list",
    "added": "added",
    "waits": "new and waiting",
    "removed": "no longer booked",
}


def headline(plan: Plan, people: int) -> str:
    placed, groups = plan.placed or 0, counted(len(plan.groups), "group")
    dates = f" over {len(plan.dates):,} dates" if plan.dates else ""
    if placed == people:
        who = "The one tourist has" if people == 1 else f"All {people:,} people have"
        return f"{who} a place, in {groups}{dates}."
    waits = f"{counted(people - placed, 'person')} wait{'s' * (people - placed == 1)}"
    return f"{placed:,} of {counted(people, 'person')} have a place, in {groups}{dates}. {waits}."


def figures(plan: Plan) -> str:
    line = f"Score {plan.score or 0:,.1f}"
    if plan.bound is None:
        return line
    gap = "not defined" if plan.gap is None else percent(plan.gap)
    return f"{line}, bound {plan.bound:,.1f}, gap {gap}" + ", optimal" * (plan.status == "optimal")


def proof(plan: Plan) -> str:
    """What is proved, and no more."""
    if plan.bound is None or plan.placed_bound is None:
        return "This plan was changed by hand. It keeps every rule, but has no proved bound."
    among = f"Among {plan.scope}, it" if plan.scope else "It"
    if plan.status == "optimal":
        return f"{among} is proved that no plan places more people or scores higher."
    room = max(0.0, plan.bound - (plan.score or 0))
    share = "" if plan.gap is None else f" ({percent(plan.gap)})"
    text = (
        f"{among} is proved that no plan that places as many people scores "
        f"more than {room:,.1f} points{share} higher."
    )
    if (more := plan.placed_bound - (plan.placed or 0)) > 0:
        text += f" It is not ruled out that up to {more:,} more could be placed."
    return text


def verdict(plan: Plan) -> str:
    """`proof` in a few words. The gap is rounded up, so that they claim no more."""
    if plan.bound is None or plan.gap is None:
        return "Changed by hand, within the rules" if plan.bound is None else "It keeps every rule"
    among = ""
    if plan.scope and plan.changes is not None:
        among = " with so few changes"
    elif plan.scope and plan.settings.fewest_groups:
        among = " with so few groups"
    elif plan.scope:
        among = " for the people seated"
    if plan.status == "optimal":
        return f"No better plan exists{among}"
    gap = max(0.1, math.ceil(1000 * plan.gap - 1e-9) / 10)
    more = (plan.placed_bound or 0) - (plan.placed or 0)
    unseated = f". A longer search might seat up to {more:,} more" * (more > 0)
    return f"Within {gap:g}% of the best possible{among}{unseated}"


def for_each(remedy: str | None, parties: int) -> str | None:
    """A remedy that stands beside several parties."""
    return f"{remedy} That is for any one of these parties." if remedy and parties > 1 else remedy


def first_warnings(warnings: Sequence[str], medium: Medium) -> list[str]:
    """A day without ages can have a warning for each of its groups."""
    most = _MOST_WARNINGS[medium]
    more = len(warnings) - most
    return [*warnings[:most], *[f"And {counted(more, 'more warning')}."] * (more > 0)]


def remarks(plan: Plan) -> list[str]:
    """What else the reader should know of this plan."""
    lines = []
    if plan.doubts:
        lines.append(
            f"{counted(len(plan.doubts), 'doubt')} about the files "
            f"{'is' if len(plan.doubts) == 1 else 'are'} open. "
            "The plan and its proof hold only if what was assumed is right."
        )
    lines += [_UNPROVED[aim] for aim in plan.unproved]
    if plan.failed_dates:
        lines.append(
            f"Planning failed for {listed(map(day_name, plan.failed_dates))}. Plan again to retry."
        )
    if fair := plan.fairness:
        lifted = fair.lowest > fair.lowest_otherwise + 1e-6
        lines.append(
            "Fairness raised the least that anyone adds to the score by "
            f"{fair.lowest - fair.lowest_otherwise:.1f} points, "
            f"and cost {fair.cost:,.1f} points in all."
            if lifted or fair.cost > 1e-6
            else "No way was found to lift the least happy tourist, so no points were given up."
        )
    if plan.changes is not None:
        kinds = Counter(change.kind for change in plan.changes)
        tally = ", ".join(f"{rows:,} {_CHANGED[kind]}" for kind, rows in kinds.items())
        moved = "" if kinds["moved"] else "Nobody moves. "
        lines.append(
            f"{moved}Since the earlier plan, counted in rows: {tally}."
            if kinds
            else "Nothing has changed since the earlier plan."
        )
    return lines
