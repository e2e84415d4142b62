"""One date of a checked plan, as the board shows it."""

import html
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar, get_args

from tourweave.advice.load import by_departure
from tourweave.checking.checker import members_of
from tourweave.checking.warnings import warnings_on
from tourweave.messages.fields import field_title
from tourweave.messages.message import Message, tr, word
from tourweave.messages.phrases import day_name, group_name, joined
from tourweave.model.plan import Group, Unplaced
from tourweave.model.roster import Date, Day, Roster, Route, Tourist, days_of, head_count
from tourweave.project import notices
from tourweave.project.project import Project
from tourweave.project.state import SavedPlan
from tourweave.reports import results as wording
from tourweave.reports.page import templates
from tourweave.reports.timetable import times_of
from tourweave.reports.view import DayView, age_range, label_in, mean_points, remarks_on
from tourweave.web.api.responses import (
    Board,
    Calls,
    Choice,
    GroupCard,
    Party,
    PlanChange,
    RouteLane,
    WaitingParty,
)
from tourweave.web.views.calls import call
from tourweave.web.views.data import project_header

# A brief board of more parties than this has its departures folded, to stay a few screens long.
_MOST_UNFOLDED = 400
_GROUPS_A_PAGE = 24
_MOST_WAITING = 100  # parties on a brief board; a search finds the others
_MOST_CALLS = 100  # The others come up as these are ticked off.
_LIMIT = re.compile(r"\b(?:max_groups|(?:min|max)_(?:size|age))\b")
_BY_RANK: dict[int | None, Choice] = {1: "first", 2: "second", 3: "third", None: "none"}

_AnyParty = TypeVar("_AnyParty", bound=Party)


class ViewOptions(NamedTuple):
    """How much of the board is wanted. `unfolded` has a group to show, by the key of its lane."""

    is_brief: bool
    unfolded: dict[str, int]


def board(project: Project, date: Date, options: ViewOptions) -> Board:
    roster, planned, view = project.roster, project.planned, project.view(date)
    day, plan, locks, days = view.day, view.plan, planned.locks_on(view.day.date), days_of(roster)
    entries = {entry.tourist: entry for entry in plan.unplaced}
    waiting = day.parties_among(entries)[: _MOST_WAITING if options.is_brief else None]
    placed = {result.date: result.placed or 0 for result in planned.plan.dates}
    is_folded = options.is_brief and len(day.parties) > _MOST_UNFOLDED
    return Board(
        **dict(project_header(project)),
        date=day.date,
        dates=[(d, _day_summary(each, placed.get(d, plan.placed))) for d, each in days.items()],
        date_names=[(each, day_name(each)) for each in days],
        headline=wording.headline(plan, view.people),
        verdict=wording.verdict(plan),
        figures=wording.figures(plan),
        proof=wording.proof(plan),
        remarks=remarks_on(plan, [view], "page"),
        warnings=wording.first_warnings(warnings_on(days, planned.plan.groups, [day.date]), "page"),
        score=plan.score or 0,
        guides=None if day.guides is None else len({group.guide for group in plan.groups}),
        off=project.absent_guides(day.date),
        choices=_choices_met(project, view),
        locks=len(planned.locks),
        is_folded=is_folded,
        routes=list(_lanes(project, view, locks, options.unfolded if is_folded else None)),
        waiting=[
            _party(WaitingParty, party, locks, reason=why_waiting(entries[party[0].id]))
            for party in waiting
        ],
        people_waiting=view.people - (plan.placed or 0),
        changes=None if options.is_brief else _changes(planned, roster, day),
        to_tell=_to_tell(project),
        pending=project.versions.pending,
        advice_html=_advice_html(project, view),
    )


def _day_summary(day: Day, placed: int | None) -> str:
    date, people = day_name(day.date), head_count(day.tourists)
    return tr("{date}: {n} of {people} placed", date=date, n=placed, people=people)


def _to_tell(project: Project) -> Calls:
    parties = notices.by_party(project.notices)
    shown = [notice for party in parties[:_MOST_CALLS] for notice in party]
    latest = map(tuple, notices.by_party(notices.with_latest_phones(shown, project.versions)))
    return Calls(total=len(parties), calls=project.reusing("calls", dict.fromkeys(latest), call))


def _advice_html(project: Project, view: DayView) -> str | None:
    if view.advice is None:
        return None
    if project.is_stale:
        return f"<p>{html.escape(word(wording.ADVICE_OUTDATED, 'page'))}</p>"
    return templates().get_template("advice.html").render(advice=view.advice)


def _lanes(
    project: Project, view: DayView, locks: set[str], unfolded: dict[str, int] | None
) -> Iterator[RouteLane]:
    def shown(route: Route) -> tuple[int, list[Group]]:
        groups = view.occupancy.groups_on[route.departure]
        if unfolded is None or route.label not in unfolded:
            return 0, groups if unfolded is None else []
        wanted = max(0, min(unfolded[route.label], len(groups) - 1))
        first = wanted - wanted % _GROUPS_A_PAGE
        return first, groups[first : first + _GROUPS_A_PAGE]

    pages = list(map(shown, view.day.routes))
    cards = iter(_cards(project, view, [group for _, groups in pages for group in groups], locks))
    for route, load, (first, groups) in zip(view.day.routes, view.loads, pages, strict=True):
        names = ("route", "start", "people", "capacity", "max_groups", "unmet")
        yield RouteLane(
            **{name: getattr(load, name) for name in names},
            key=route.label,
            times=times_of(route),
            max_size=route.max_size,
            running=load.groups,
            first=first,
            groups=[next(cards) for _ in groups],
        )


def _cards(
    project: Project, view: DayView, groups: Sequence[Group], locks: set[str]
) -> list[GroupCard]:
    """An edit changes few cards, so the others are reused."""
    inputs = {
        group: (
            [(row, row.extra) for row in members_of(view.day, group)],
            view.day.departures[group.departure],
            view.plan.settings,
            locks & {group.id, *group.tourists},
        )
        for group in groups
    }
    return project.reusing("cards", inputs, lambda group: _card(view, group, locks))


def _card(view: DayView, group: Group, locks: Collection[str]) -> GroupCard:
    manifest = view.manifest(group)
    seats = {seat.tourist.id: seat for seat in manifest.seats}
    shown = [
        _party(Party, party, locks, points=mean_points(own), rank=own[0].rank)
        for party in view.day.parties_among(seats)
        for own in [[seats[member.id] for member in party]]
    ]
    return GroupCard(
        id=group.id,
        name=group_name(group.id),
        language=manifest.language,
        guide=group.guide,
        people=manifest.people,
        points=sum((party.points or 0) * party.people for party in shown) / max(1, manifest.people),
        locked=group.id in locks,
        parties=shown,
    )


def why_waiting(entry: Unplaced) -> str:
    remedy = entry.remedy
    if remedy and not isinstance(remedy, Message):
        # Earlier releases stored remedies with no codes, and named limits as on a terminal.
        remedy = _LIMIT.sub(lambda found: field_title(found[0]), remedy)
    return joined((entry.reason, remedy))


def words_of(tourist: Tourist) -> Iterator[str]:
    """The texts that a search looks in."""
    return filter(None, (tourist.id, tourist.name, tourist.party, *tourist.extra.values()))


def _party(
    kind: type[_AnyParty], members: Sequence[Tourist], locks: Collection[str], **rest: Any
) -> _AnyParty:
    return kind(
        id=members[0].id,
        names=[member.name or member.label for member in members],
        people=head_count(members),
        ages=age_range(members),
        locked=any(member.id in locks for member in members),
        search=" ".join(dict.fromkeys(word for member in members for word in words_of(member))),
        **rest,
    )


def choice_got(tourist: Tourist, route: str | None) -> Choice | None:
    """Which choice they got; with no `route`, they wait. None if they made no choice."""
    if not tourist.choices:
        return None
    return _BY_RANK.get(tourist.rank_of(route), "later") if route else "waiting"


def _choices_met(project: Project, view: DayView) -> dict[Choice, int]:
    groups = dict(enumerate(by_departure(view.occupancy)))

    def tally(number: int) -> Counter[Choice | None]:
        ((route, _), tourists), people = groups[number], Counter[Choice | None]()
        for tourist in tourists:
            people[choice_got(tourist, route)] += tourist.count
        return people

    tallies = project.reusing("choices", groups, tally)
    met = {choice: sum(each.get(choice, 0) for each in tallies) for choice in get_args(Choice)}
    return met if any(met.values()) else {}


def _changes(planned: SavedPlan, roster: Roster, day: Day) -> list[PlanChange] | None:
    """With those of any date that has lost all its bookings, which has no board of its own."""
    if planned.plan.changes is None:
        return None
    return [
        PlanChange(who=label_in(day, change.tourist), kind=change.kind, note=change.note)
        for change in planned.plan.changes
        if change.date == day.date or change.date not in days_of(roster)
    ]
