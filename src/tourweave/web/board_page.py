"""One date of a checked plan, as the board shows it."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, get_args

from tourweave.advice.load import by_departure
from tourweave.checking.checker import members_of
from tourweave.checking.warnings import warnings_on
from tourweave.messages.phrases import day_name, group_name
from tourweave.model.plan import Group, Unplaced
from tourweave.model.roster import Day, Roster, Route, Tourist, days_of, head_count
from tourweave.reports.page import templates
from tourweave.reports.timetable import times_of
from tourweave.reports.view import DayView, age_range, label_in, mean_points, remarks_on
from tourweave.web.api.responses import Choice, GroupCard, Party, PlanChange, RouteLane
from tourweave.web.work import Planned
from tourweave.wording import results as wording
from tourweave.wording.pointers import for_the_page

# A brief board of more parties than this has its departures folded, to stay a few screens long.
_MOST_UNFOLDED = 400
_GROUPS_A_PAGE = 24
_MOST_WAITING = 100  # parties on a brief board; a search finds the others
_BY_RANK: dict[int | None, Choice] = {1: "first", 2: "second", 3: "third", None: "none"}


class Sight(NamedTuple):
    """How much of the board is wanted. `opened` has the first group of each unfolded departure."""

    is_brief: bool
    opened: dict[str, int]


class Cards:
    """The cards of the latest board, of which an edit changes few."""

    def __init__(self) -> None:
        self._latest: dict[Group, tuple[object, GroupCard]] = {}

    def of(self, view: DayView, groups: Sequence[Group], locks: set[str]) -> dict[Group, GroupCard]:
        known, day = {}, view.day
        for group in groups:
            rows = [(row, row.extra) for row in members_of(day, group)]
            held = locks & {group.id, *group.tourists}
            terms = rows, day.departures[group.departure], view.plan.settings, held
            earlier = self._latest.get(group)
            is_same = earlier and earlier[0] == terms
            known[group] = earlier if earlier and is_same else (terms, _card(view, group, locks))
        self._latest = known
        return {group: card for group, (_, card) in known.items()}


def board_fields(
    planned: Planned, roster: Roster, view: DayView, cards: Cards, sight: Sight
) -> dict[str, object]:
    day, plan, locks = view.day, view.plan, planned.locks_on(view.day.date)
    reasons = {entry.tourist: entry for entry in plan.unplaced}
    waiting = day.parties_among(reasons)[: _MOST_WAITING if sight.is_brief else None]
    days = days_of(roster)
    placed = {result.date: result.placed or 0 for result in planned.plan.dates}
    is_folded = sight.is_brief and len(day.parties) > _MOST_UNFOLDED
    warnings = warnings_on(days, planned.plan.groups, [day.date])
    return {
        "date": day.date,
        "dates": [
            (d, f"{day_name(d)}: {placed.get(d, plan.placed)} of {head_count(e.tourists)} placed")
            for d, e in days.items()
        ],
        "date_names": [(d, day_name(d)) for d in days],
        "headline": wording.headline(plan, view.people),
        "verdict": wording.verdict(plan),
        "figures": wording.figures(plan),
        "proof": wording.proof(plan),
        "remarks": remarks_on(plan, [view], "page"),
        "warnings": wording.first_warnings(warnings, "page"),
        "score": plan.score,
        "guides": None if day.guides is None else len({group.guide for group in plan.groups}),
        "choices": _choices_met(view),
        "locks": len(planned.locks),
        "is_folded": is_folded,
        "routes": list(_lanes(view, cards, locks, sight.opened if is_folded else None)),
        "waiting": [
            dict(_party(party, locks, reason=why_waiting(reasons[party[0].id])))
            for party in waiting
        ],
        "people_waiting": view.people - (plan.placed or 0),
        "changes": None if sight.is_brief else _notices(planned, roster, day),
        "advice_html": view.advice
        and templates().get_template("advice.html").render(advice=view.advice),
    }


def _lanes(
    view: DayView, made: Cards, locks: set[str], opened: dict[str, int] | None
) -> Iterator[RouteLane]:
    def shown(route: Route) -> tuple[int, list[Group]]:
        groups = view.occupancy.groups_on[route.departure]
        if opened is None or route.label not in opened:
            return 0, groups if opened is None else []
        first = max(0, min(opened[route.label], len(groups) - 1)) // _GROUPS_A_PAGE * _GROUPS_A_PAGE
        return first, groups[first : first + _GROUPS_A_PAGE]

    pages = list(map(shown, view.day.routes))
    cards = made.of(view, [group for _, groups in pages for group in groups], locks)
    for route, load, (first, groups) in zip(view.day.routes, view.loads, pages, strict=True):
        names = ("route", "start", "people", "capacity", "max_groups", "unmet")
        yield RouteLane(
            **{name: getattr(load, name) for name in names},
            key=route.label,
            times=times_of(route),
            max_size=route.max_size,
            running=load.groups,
            first=first,
            groups=[cards[group] for group in groups],
        )


def _card(view: DayView, group: Group, locks: Collection[str]) -> GroupCard:
    manifest = view.manifest(group)
    seats = {seat.tourist.id: seat for seat in manifest.seats}
    shown = [
        _party(party, locks, mean_points([seats[m.id] for m in party]), seats[party[0].id].rank)
        for party in view.day.parties_among(seats)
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
    return for_the_page(f"{entry.reason} {entry.remedy or ''}".strip())


def words_of(tourist: Tourist) -> Iterator[str]:
    """What a search goes by."""
    return filter(None, (tourist.id, tourist.name, tourist.party, *tourist.extra.values()))


def _party(
    members: Sequence[Tourist],
    locks: Collection[str],
    points: float | None = None,
    rank: int | None = None,
    reason: str | None = None,
) -> Party:
    return Party(
        id=members[0].id,
        names=[member.name or member.label for member in members],
        people=head_count(members),
        ages=age_range(members),
        points=points,
        rank=rank,
        locked=any(member.id in locks for member in members),
        search=" ".join(dict.fromkeys(word for member in members for word in words_of(member))),
        reason=reason,
    )


def choice_got(tourist: Tourist, route: str | None) -> Choice | None:
    """None for someone who chose nothing. With no route, they wait."""
    if not tourist.choices:
        return None
    return _BY_RANK.get(tourist.rank_of(route), "later") if route else "waiting"


def _choices_met(view: DayView) -> dict[Choice, int]:
    people = dict.fromkeys((*get_args(Choice), None), 0)
    for (route, _), tourists in by_departure(view.occupancy):
        for tourist in tourists:
            people[choice_got(tourist, route)] += tourist.count
    met = {choice: count for choice, count in people.items() if choice}
    return met if any(met.values()) else {}


def _notices(planned: Planned, roster: Roster, day: Day) -> list[PlanChange] | None:
    """Also those of a date that lost all its bookings, which would otherwise be on no board."""
    if planned.plan.changes is None:
        return None
    return [
        PlanChange(who=label_in(day, change.tourist), kind=change.kind, note=change.note)
        for change in planned.plan.changes
        if change.date == day.date or change.date not in days_of(roster)
    ]
