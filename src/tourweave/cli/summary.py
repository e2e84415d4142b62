"""A plan and its advice, in brief. Long lists are cut short, since the files have them whole."""

from collections.abc import Sequence

from tourweave.advice.effects import Advice
from tourweave.cli.terminal import say, table, warn
from tourweave.messages.phrases import counted, day_name, listed
from tourweave.reports.view import DayView, View
from tourweave.wording import results as wording

_MOST_ROWS = 25
_MOST_REASONS = 10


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
    say()
    say(wording.headline(view.plan, view.people), "bold")
    say(f"{wording.figures(view.plan)}.", "bold")
    for line in (wording.proof(view.plan), *view.remarks("terminal")):
        say(line)
    if met := {label: people for label, people in view.choices_met.items() if people}:
        say(f"Choices met: {', '.join(f'{label.lower()} {n:,}' for label, n in met.items())}.")

    if view.friends[1]:
        say(f"Wishes for a friend met: {view.friends[0]:,} of {view.friends[1]:,}.")


def _cut_short(rows: int, most: int, noun: str) -> None:
    if rows > most:
        say(f"and {counted(rows - most, f'more {noun}')}; --out plan.xlsx lists them all", "dim")


def _dates(view: View) -> None:
    rows = (
        (
            day_name(day.day.date),
            f"{day.plan.placed:,} of {day.people:,}",
            len(day.plan.groups),
            wording.figures(day.plan),
        )
        for day in view.days[:_MOST_ROWS]
    )
    table(("Date", ">Placed", ">Groups", "Result"), rows)
    _cut_short(len(view.days), _MOST_ROWS, "date")


def _routes(day: DayView) -> None:
    loads = day.loads if len(day.loads) <= _MOST_ROWS else [x for x in day.loads if x.people]
    rows = (
        (
            x.label,
            f"{x.groups:,} of {x.max_groups:,}",
            f"{x.people:,} of {x.capacity:,}",
            f"{x.wanted - x.unmet:,} of {x.wanted:,}" if x.wanted else "",
        )
        for x in loads[:_MOST_ROWS]
    )
    table(("Route", ">Groups", ">People", ">First choices met"), rows)
    _cut_short(len(loads), _MOST_ROWS, "route")


def _groups(day: DayView) -> None:
    if 0 < len(day.manifests) <= _MOST_ROWS:
        rows = (
            (
                m.group.id,
                m.group.route,
                m.times,
                m.language,
                m.group.guide,
                m.people,
                m.ages,
                f"{m.mean_points:.0f}",
            )
            for m in day.manifests
        )
        table(("Group", "Route", "Time", "Language", "Guide", ">People", "Ages", ">Points"), rows)


def _waiting(view: View) -> None:
    alike: dict[tuple[str, str | None], list[str]] = {}
    for day in view.days:
        date = f" on {day.day.date}" if view.plan.dates and day.day.date else ""
        for answer, tourists in day.waiting_alike.items():
            alike.setdefault(answer, []).extend(tourist.label + date for tourist in tourists)
    if alike:
        say("\nWaiting list", "bold")
    for (reason, remedy), labels in list(alike.items())[:_MOST_REASONS]:
        say(f"  {listed(labels, most=8)}")
        say(f"    {reason} {remedy or ''}".rstrip())
    _cut_short(len(alike), _MOST_REASONS, "reason")


def _changes(view: View) -> None:
    if changes := view.plan.changes:
        table(
            ("Whom to tell", "What changed"),
            ((view.name_of(c), c.note) for c in changes[:_MOST_ROWS]),
        )
        _cut_short(len(changes), _MOST_ROWS, "change")


def show_advice(advice: Sequence[Advice]) -> None:
    for day in advice:
        if day.date:
            say(f"\n{day_name(day.date)}", "bold")
        rows = [
            (
                r.load.label,
                f"{r.load.people:,} of {r.load.capacity:,}",
                r.load.unmet,
                r.one_more,
                r.one_fewer,
            )
            for r in day.routes
        ]
        table(("Route", ">People", ">Unmet wishes", "One group more", "One group fewer"), rows)
        if day.additions:
            table(("With", "Effect"), ((each.what, each.effect) for each in day.additions))
        if day.is_within_gap:
            say(wording.WITHIN_GAP, "dim")
        curve = (
            (p.groups, f"{p.placed:,}", f"{p.score:,.1f}", f"{p.bound:,.1f}") for p in day.curve
        )
        if len(day.curve) > 1 or not day.fewest_guides:
            table((">At most this many groups", ">People placed", ">Score", ">Bound"), curve)
        say(f"\n{day.summary}", "bold")
