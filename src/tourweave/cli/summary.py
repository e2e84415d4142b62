"""Results on the terminal, in brief. Long lists are cut short, since the files have them whole."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tourweave.cli.terminal import BAD, GOOD, Right, say, table, warn
from tourweave.messages.message import tr, trn
from tourweave.messages.phrases import counted, day_name, joined, listed, out_of, with_commas
from tourweave.reports import results as wording
from tourweave.reports.view import DayView, View

if TYPE_CHECKING:
    from tourweave import Advice, Explanation, Selection, Verdict

_MOST_ROWS, _MOST_REASONS, _MOST_GROUPS = 25, 10, 40
_CHOICES = {
    1: tr("first choice"),
    2: tr("second choice"),
    3: tr("a later choice"),
    0: tr("none of their choices"),
}
_FITS = {"time": tr("time"), "cost": tr("cost"), "age": tr("age"), "choice": tr("choice")}
_STATUSES = {
    "optimal": tr("Optimal"),
    "feasible": tr("Feasible"),
    "infeasible": tr("Infeasible"),
    "unknown": tr("Unknown"),
}


def show_plan(view: View) -> None:
    if view.plan.dates:
        _dates(view)
    else:
        _routes(view.days[0])
        _groups(view.days[0])
    _waiting(view)
    _changes(view)
    for warning in wording.first_warnings(view.warnings, "terminal"):
        warn(warning)
    say(wording.headline(view.plan, view.people), "bold", before="\n")
    say(tr("{figures}.", figures=wording.figures(view.plan)), "bold")
    for line in (wording.proof(view.plan), *view.remarks("terminal")):
        say(line)
    if counts := [joined((_CHOICES[rank], f"{n:,}")) for rank, n in view.choices_met.items() if n]:
        say(tr("Choices met: {counts}.", counts=with_commas(counts)))
    if view.friends[1]:
        say(tr("Wishes for a friend met: {share}.", share=out_of(*view.friends)))


def _cut_short(more: str) -> None:
    say(tr("and {more}; --out plan.xlsx lists them all", more=more), "dim")


def _dates(view: View) -> None:
    rows = []
    for day in view.days[:_MOST_ROWS]:
        placed, result = out_of(day.plan.placed, day.people), wording.figures(day.plan)
        rows.append((day_name(day.day.date), placed, len(day.plan.groups), result))
    table((tr("Date"), Right(tr("Placed")), Right(tr("Groups")), tr("Result")), rows)
    if (more := len(view.days) - _MOST_ROWS) > 0:
        _cut_short(trn("{n:,} more date", "{n:,} more dates", more))


def _routes(day: DayView) -> None:
    loads = day.loads if len(day.loads) <= _MOST_ROWS else [x for x in day.loads if x.people]
    rows = []
    for load in loads[:_MOST_ROWS]:
        groups, people = out_of(load.groups, load.max_groups), out_of(load.people, load.capacity)
        met = out_of(load.wanted - load.unmet, load.wanted) if load.wanted else ""
        rows.append((load.label, groups, people, met))
    table((tr("Route"), *map(Right, (tr("Groups"), tr("People"), tr("First choices met")))), rows)
    if (more := len(loads) - _MOST_ROWS) > 0:
        _cut_short(trn("{n:,} more route", "{n:,} more routes", more))


def _groups(day: DayView) -> None:
    if not 0 < len(day.manifests) <= _MOST_ROWS:
        return
    rows = []
    for each in day.manifests:
        tour = each.group.id, each.group.route, each.times, each.language, each.group.guide
        rows.append((*tour, each.people, each.ages, f"{each.mean_points:.0f}"))
    headers = tr("Group"), tr("Route"), tr("Time"), tr("Language"), tr("Guide")
    table((*headers, Right(tr("People")), tr("Ages"), Right(tr("Points"))), rows)


def _waiting(view: View) -> None:
    alike: dict[tuple[str, str | None], list[str]] = {}
    for day in view.days:
        date = day.day.date if view.plan.dates else None
        for answer, tourists in day.waiting_alike.items():
            alike.setdefault(answer, []).extend(
                tr("{who} on {date}", who=t.label, date=date) if date else t.label for t in tourists
            )
    if alike:
        say(tr("Waiting list"), "bold", before="\n")
    for answer, labels in list(alike.items())[:_MOST_REASONS]:
        say(listed(labels, most=8), before="  ")
        say(joined(answer), before="    ")
    if (more := len(alike) - _MOST_REASONS) > 0:
        _cut_short(trn("{n:,} more reason", "{n:,} more reasons", more))


def _changes(view: View) -> None:
    if changes := view.plan.changes:
        rows = ((view.name_of(change), change.note) for change in changes[:_MOST_ROWS])
        table((tr("Whom to tell"), tr("What changed")), rows)
        if (more := len(changes) - _MOST_ROWS) > 0:
            _cut_short(trn("{n:,} more change", "{n:,} more changes", more))


def show_advice(advice: Sequence["Advice"]) -> None:
    for day in advice:
        if day.date:
            say(day_name(day.date), "bold", before="\n")
        rows = []
        for route in day.routes:
            load, effects = route.load, (route.one_more, route.one_fewer)
            rows.append((load.label, out_of(load.people, load.capacity), load.unmet, *effects))
        figures = Right(tr("People")), Right(tr("Unmet wishes"))
        table((tr("Route"), *figures, tr("One group more"), tr("One group fewer")), rows)
        if day.additions:
            table((tr("With"), tr("Effect")), ((each.what, each.effect) for each in day.additions))
        if day.is_within_gap:
            say(wording.WITHIN_GAP, "dim")
        if len(day.curve) > 1 or not day.fewest_guides:
            headers = tr("At most this many groups"), tr("People placed"), tr("Score"), tr("Bound")
            curve = (
                (p.groups, f"{p.placed:,}", f"{p.score:,.1f}", f"{p.bound:,.1f}") for p in day.curve
            )
            table(list(map(Right, headers)), curve)
        say(day.summary, "bold", before="\n")


def show_verdict(verdict: "Verdict", people: int) -> None:
    for warning in wording.first_warnings(verdict.warnings, "terminal"):
        warn(warning)
    say()
    if broken := len(verdict.faults):
        say(trn("The plan breaks {n:,} rule:", "The plan breaks {n:,} rules:", broken), BAD)
        say(joined(verdict.faults, "\n  - "), before="  - ")
    else:
        say(tr("The plan keeps every rule."), GOOD)
    figures = {
        "score": verdict.score,
        "placed": verdict.placed,
        "people": counted(people, "person"),
    }
    say(tr("Score {score:,.1f}, with {placed:,} of {people} placed.", **figures))


def show_explanation(explanation: "Explanation") -> None:
    who, group, fits = explanation.tourist.label, explanation.group, explanation.fits
    say()
    if group is None:
        say(tr("{who} has no place.", who=who), "bold")
    else:
        place = tr(
            "{who} is in {group}, on {route}, with {points:.1f} points of 100.",
            who=who,
            group=group.id,
            route=group.route,
            points=explanation.stated_points,
        )
        say(place, "bold")
        if rows := [
            (_FITS[fit], f"{fits[fit]:.2f}", why) for fit, why in explanation.remarks.items()
        ]:
            table((tr("Fit"), Right(tr("Of 1")), tr("Why")), rows)
        say()
    say(explanation.answer)


def show_selection(result: "Selection", *, minimise: bool) -> None:
    outcome = tr(
        "{status}, by {solver} in {seconds:.3f} s. {reason}",
        status=_STATUSES[result.status],
        solver=result.solver,
        seconds=result.seconds,
        reason=result.reason or "",
    )
    say(outcome, "bold")
    if (total := result.objective) is None:
        return
    bound = tr("none proved") if result.bound is None else f"{result.bound:,.10g}"
    if minimise:
        say(tr("Total cost {total:,.10g}, bound {bound}.", total=total, bound=bound))
    else:
        say(tr("Total satisfaction {total:,.10g}, bound {bound}.", total=total, bound=bound))
    groups = listed(map(str, result.groups), most=_MOST_GROUPS)
    say(tr("Groups, counted from 0: {groups}.", groups=groups))
