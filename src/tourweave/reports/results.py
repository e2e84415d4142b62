"""A plan's result in plain words."""

import math
from collections import Counter
from collections.abc import Sequence

from tourweave.messages.message import Medium, Message, msg, msgn, tr, trn
from tourweave.messages.phrases import counted, day_name, followed_by, joined, listed, percent
from tourweave.model.plan import Change, Fairness, Plan

WITHIN_GAP = tr(
    "* Within the gap: the bounds leave open that the true difference is another, or none."
)
ONE_AT_A_TIME = msg(
    "plan.one-remedy",
    "Each remedy makes room for one party and unseats nobody. Planning again may give that room "
    "to others who wait.",
)
OUTDATED = msg(
    "plan.outdated",
    "OUT OF DATE: bookings, routes or guides have changed since this plan was made.",
)
UNKNOWN_AGES = tr("Some ages are not known. Please check them against the age limit.")
ADVICE_OUTDATED = msg(
    "advice.outdated",
    "The plan is out of date, so advice on it would not hold. Update the plan, and ask again.",
)
# More would push the result out of sight. On a page they stand above the groups.
_MOST_WARNINGS = {"terminal": 10, "page": 3}
_UNPROVED = {  # not a message
    "order of booking": msg(
        "plan.order-unproved",
        "The order of booking is not proved. No waiting party can simply take the places of later "
        "bookings, but a longer search might find another way to seat one.",
    ),
    "fewest groups": msg("plan.groups-unproved", "It is not proved that no fewer groups would do."),
}


def headline(plan: Plan, people: int) -> Message:
    """How many of the `people` booked have a place, and in how many groups."""
    placed, groups = plan.placed or 0, counted(len(plan.groups), "group")
    if plan.dates:
        groups = tr("{groups} over {n:,} dates", groups=groups, n=len(plan.dates))
    if placed == people:
        return msgn(
            "plan.all-placed",
            "The one tourist has a place, in {groups}.",
            "All {n:,} people have a place, in {groups}.",
            people,
            groups=groups,
        )
    return msgn(
        "plan.some-wait",
        "{placed:,} of {people} have a place, in {groups}. {n:,} person waits.",
        "{placed:,} of {people} have a place, in {groups}. {n:,} people wait.",
        people - placed,
        placed=placed,
        people=counted(people, "person"),
        groups=groups,
    )


def figures(plan: Plan) -> Message:
    """The score, the bound and the gap, without a full stop."""
    if plan.bound is None:
        return tr("Score {score:,.1f}", score=plan.score or 0)
    gap = tr("not defined") if plan.gap is None else percent(plan.gap)
    named = {"score": plan.score or 0, "bound": plan.bound, "gap": gap}
    if plan.status == "optimal":
        return tr("Score {score:,.1f}, bound {bound:,.1f}, gap {gap}, optimal", **named)
    return tr("Score {score:,.1f}, bound {bound:,.1f}, gap {gap}", **named)


def proof(plan: Plan) -> str:
    """Exactly what is proved of the plan."""
    if plan.bound is None or plan.placed_bound is None:
        return msg(
            "proof.by-hand",
            "This plan was changed by hand. It keeps every rule, but has no proved bound.",
        )
    unseated = None
    if plan.status == "optimal":
        claim = tr("no plan places more people or scores higher")
    else:
        room = tr("{points:,.1f} points", points=max(0.0, plan.bound - (plan.score or 0)))
        if plan.gap is not None:
            room = tr("{points} ({gap})", points=room, gap=percent(plan.gap))
        claim = tr("no plan that places as many people scores more than {room} higher", room=room)
        if (more := plan.placed_bound - (plan.placed or 0)) > 0:
            unseated = tr("It is not ruled out that up to {n:,} more could be placed.", n=more)
    if plan.scope:
        text = msg(
            "proof.among",
            "Among {scope}, it is proved that {claim}.",
            scope=plan.scope,
            claim=claim,
        )
    else:
        text = msg("proof.overall", "It is proved that {claim}.", claim=claim)
    return followed_by(text, unseated)


def verdict(plan: Plan) -> Message:
    """`proof` in a few words. The gap is rounded up, so that they claim no more than is proved."""
    if plan.bound is None:
        return tr("Changed by hand, within the rules")
    if plan.gap is None:
        return tr("It keeps every rule")
    if plan.status == "optimal":
        return _within_scope(plan, tr("No better plan exists"))
    gap = max(0.1, math.ceil(1000 * plan.gap - 1e-9) / 10)
    claim = _within_scope(plan, tr("Within {gap:g}% of the best possible", gap=gap))
    if (more := (plan.placed_bound or 0) - (plan.placed or 0)) > 0:
        return tr("{claim}. A longer search might seat up to {n:,} more", claim=claim, n=more)
    return claim


def _within_scope(plan: Plan, claim: Message) -> Message:
    if not plan.scope:
        return claim
    if plan.changes is not None:
        return tr("{claim} with so few changes", claim=claim)
    if plan.settings.fewest_groups:
        return tr("{claim} with so few groups", claim=claim)
    return tr("{claim} for the people seated", claim=claim)


def for_each(remedy: str | None, parties: int) -> str | None:
    """The remedy as it is shown beside this many parties, of which it would seat only one."""
    if remedy and parties > 1:
        return tr("{remedy} That is for any one of these parties.", remedy=remedy)
    return remedy


def first_warnings(warnings: Sequence[str], medium: Medium) -> list[str]:
    """The first few, and a count of the rest. A day without ages can have one for each group."""
    most = _MOST_WARNINGS[medium]
    if (more := len(warnings) - most) <= 0:
        return list(warnings)
    return [*warnings[:most], trn("And {n:,} more warning.", "And {n:,} more warnings.", more)]


def remarks(plan: Plan) -> list[str]:
    """Notes on open doubts, unproved aims, failed dates, fairness and changes."""
    lines: list[str] = []
    if plan.doubts:
        lines.append(_open_doubts(len(plan.doubts)))
    lines += [_UNPROVED[aim] for aim in plan.unproved]
    if dates := listed(map(day_name, plan.failed_dates)):
        lines.append(
            msg("plan.failed", "Planning failed for {dates}. Plan again to retry.", dates=dates)
        )
    if plan.fairness:
        lines.append(_price_of(plan.fairness))
    if plan.changes is not None:
        lines.append(_tally(plan.changes))
    return lines


def _open_doubts(n: int) -> str:
    found = msgn(
        "plan.doubts",
        "{n:,} doubt about the files is open.",
        "{n:,} doubts about the files are open.",
        n,
    )
    return followed_by(found, tr("The plan and its proof hold only if what was assumed is right."))


def _price_of(fairness: Fairness) -> Message:
    if fairness.lowest > fairness.lowest_otherwise + 1e-6 or fairness.cost > 1e-6:
        return msg(
            "fairness.raised",
            "Fairness raised the least that anyone adds to the score by {gain:.1f} points, "
            "and cost {cost:,.1f} points in all.",
            gain=fairness.lowest - fairness.lowest_otherwise,
            cost=fairness.cost,
        )
    return msg(
        "fairness.no-way",
        "No way was found to lift the least happy tourist, so no points were given up.",
    )


def _tally(changes: Sequence[Change]) -> Message:
    if not (rows := Counter[str](change.kind for change in changes)):
        return msg("tally.nothing", "Nothing has changed since the earlier plan.")
    phrases = {  # not a message
        "moved": tr("{n:,} moved", n=rows["moved"]),
        "lost seat": tr("{n:,} lost a seat", n=rows["lost seat"]),
        "new guide": tr("{n:,} with a new guide", n=rows["new guide"]),
        "seated": tr("{n:,} seated from the waiting list", n=rows["seated"]),
        "added": tr("{n:,} added", n=rows["added"]),
        "waits": tr("{n:,} new and waiting", n=rows["waits"]),
        "removed": tr("{n:,} no longer booked", n=rows["removed"]),
    }
    tally = joined((phrases[kind] for kind in rows), tr(", "))
    if rows["moved"]:
        return msg("tally.moves", "Since the earlier plan, counted in rows: {tally}.", tally=tally)
    return msg(
        "tally.no-moves",
        "Nobody moves. Since the earlier plan, counted in rows: {tally}.",
        tally=tally,
    )


def tiny_groups(tiny: int, groups: int, medium: Medium) -> Message:
    """A note that `tiny` of the plan's `groups` are very small, and how to get larger ones."""
    if medium == "page":
        advice = tr(
            "For larger ones, ask for the fewest groups, a least size or a cost for each group."
        )
    else:
        advice = tr("For larger ones, add --fewest-groups, --min-size N or --group-penalty POINTS.")
    note = msg(
        "plan.tiny-groups",
        "{tiny:,} of the {groups:,} groups are very small, since people score more among their "
        "own age.",
        tiny=tiny,
        groups=groups,
    )
    return Message.around(note, after=advice)
