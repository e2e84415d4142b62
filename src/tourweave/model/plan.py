"""A plan, in the form in which it is also stored as JSON."""

import datetime
import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import joined
from tourweave.messages.stored import Text, WithCodes
from tourweave.model.doubts import Doubt
from tourweave.model.roster import Date, Departure, departure_name
from tourweave.model.settings import Settings
from tourweave.model.times import TIME

OPTIMAL_GAP = 1e-6


Aim = Literal["order of booking", "fewest groups"]
ORDER_OF_BOOKING, FEWEST_GROUPS = get_args(Aim)


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)


class Group(_Record):
    id: str
    route: str
    language: str | None = None
    guide: str | None = None
    date: datetime.date | None = None
    start: Annotated[str, Field(pattern=TIME)] | None = None
    tourists: tuple[str, ...]

    @property
    def departure(self) -> Departure:
        return self.route, self.start

    @property
    def where(self) -> str:
        return departure_name(self.route, self.start)


class Unplaced(_Record, WithCodes):
    """Someone who waits. `remedy` is the smallest change found that would seat them."""

    tourist: str
    reason: Text = ""
    remedy: Text | None = None
    date: datetime.date | None = None


class Change(_Record, WithCodes):
    """What became of a tourist since the previous plan. `before` and `after` are group ids."""

    tourist: str
    kind: Literal["moved", "lost seat", "new guide", "seated", "added", "waits", "removed"]
    before: str | None = None
    after: str | None = None
    note: Text = ""
    date: datetime.date | None = None


class Fairness(_Record):
    """The lowest points of anyone placed, with and without `fair`, and the score given up."""

    lowest: float
    lowest_otherwise: float
    cost: float


class DateResult(_Record, WithCodes):
    """The figures of one date in a plan of several."""

    date: datetime.date | None
    status: Literal["optimal", "feasible"] = "feasible"
    score: float | None = None
    bound: float | None = None
    gap: float | None = None
    placed: int | None = None
    placed_bound: int | None = None
    scope: Text | None = None
    fairness: Fairness | None = None


class Plan(_Record, WithCodes):
    """Groups on routes, and a waiting list.

    No plan places more people than `placed_bound`, and none that places as many as
    this one scores more than `bound`. If these hold only among some plans, `scope`
    says which. `unproved` are the aims, of those asked for, that it may not meet. A plan
    made by hand has no bounds.

    `doubts` are what was assumed in reading the files; None in a plan from a reader that
    kept none. `read_on` is the day of reading, where an age or a date rests on it. `reader` is
    the reader's version; None in a plan from version 1 or 2.
    """

    format: Literal[1] = 1
    status: Literal["optimal", "feasible"] = "feasible"
    score: float | None = None
    bound: float | None = None
    gap: float | None = None
    placed: int | None = None
    placed_bound: int | None = None
    scope: Text | None = None
    unproved: tuple[Aim, ...] = ()
    seed: int | None = None
    solver: str | None = None
    groups: tuple[Group, ...]
    unplaced: tuple[Unplaced, ...] = ()
    changes: tuple[Change, ...] | None = None
    fairness: Fairness | None = None
    dates: tuple[DateResult, ...] = ()
    failed_dates: tuple[datetime.date | None, ...] = ()
    settings: Settings = Settings()
    doubts: tuple[Doubt, ...] | None = None
    read_on: datetime.date | None = None
    reader: int | None = None
    _is_workbook: bool = False  # It has no score to show how its files were read.


_FIGURES = tuple(DateResult.model_fields)[1:]


def is_proved_best(plan: Plan) -> bool:
    """Of all plans, and not only of those within a `scope`."""
    return plan.status == "optimal" and not plan.scope


def how_read(plan: Plan) -> dict[str, object]:
    """The fields that say how its files were read, for a plan that is made from this one."""
    return {"doubts": plan.doubts, "read_on": plan.read_on, "reader": plan.reader}


def ids_in(plan: Plan) -> list[str]:
    """Of the tourists, seated or waiting."""
    seated = [id for group in plan.groups for id in group.tourists]
    return seated + [entry.tourist for entry in plan.unplaced]


def fresh_ids(date: Date, groups: Iterable[Group]) -> Iterator[str]:
    """Ids for new groups, which none of these has had: G1, or with a date 20270630-G1."""
    numbers = (re.search(r"G(\d{1,9})$", group.id) for group in groups)
    first = 1 + max((int(found[1]) for found in numbers if found), default=0)
    prefix = f"{date:%Y%m%d}-" if date else ""
    return (f"{prefix}G{number}" for number in itertools.count(first))


def gap_between(score: float, bound: float) -> float | None:
    """(bound - score) / |bound|; None where a bound of 0 leaves that undefined."""
    if bound - score <= 1e-9 * max(1.0, abs(bound)):
        return 0.0
    return (bound - score) / abs(bound) if bound else None


def with_proof(plan: Plan, bound: float, placed_bound: int) -> Plan:
    """The plan with these bounds, and with the gap and status that follow from them."""
    assert plan.score is not None
    bound = min(bound, 100.0 * (plan.placed or 0))  # Nobody has more than 100 points.
    gap = gap_between(plan.score, bound)
    proved = (
        plan.placed == placed_bound and not plan.unproved and gap is not None and gap <= OPTIMAL_GAP
    )
    update = {
        "status": "optimal" if proved else "feasible",
        "bound": plan.score if gap == 0 else bound,
        "gap": gap,
        "placed_bound": placed_bound,
    }
    return plan.model_copy(update=update)


def split_by_date(plan: Plan) -> dict[Date, Plan]:
    """The plan of each date that has a group, someone waiting or a change."""
    parts: dict[Date, dict[str, list[Group | Unplaced | Change]]] = {}
    lists = {"groups": plan.groups, "unplaced": plan.unplaced, "changes": plan.changes}
    for name, entries in lists.items():
        for entry in entries or ():
            empty = parts.get(entry.date) or {key: [] for key in lists if lists[key] is not None}
            parts.setdefault(entry.date, empty)[name].append(entry)
    if len(parts) == 1:
        return dict.fromkeys(parts, plan)
    figures = {result.date: result for result in plan.dates}
    return {
        date: plan.model_copy(
            update={name: tuple(entries) for name, entries in part.items()}
            | {name: getattr(figures.get(date) or DateResult(date=date), name) for name in _FIGURES}
            | {"dates": (), "failed_dates": (date,) * (date in plan.failed_dates)}
        )
        for date, part in parts.items()
    }


def merge(by_date: Mapping[Date, Plan]) -> Plan:
    """One plan from the scored plans of several dates. It has a bound if they all have."""
    plans = list(by_date.values())
    if len(plans) == 1:
        return plans[0]

    def total(figure: str) -> float:
        return float(sum(getattr(plan, figure) or 0 for plan in plans))

    fair = [plan.fairness for plan in plans if plan.fairness]
    changed = [plan.changes for plan in plans if plan.changes is not None]
    scopes = dict.fromkeys(plan.scope for plan in plans if plan.scope)
    if not scopes and total("placed") < total("placed_bound"):
        # Otherwise a plan could place more on one date and fewer on another.
        scopes[msg("scope.each-date", "plans that place as many on each date")] = None
    merged = Plan(
        score=total("score"),
        placed=int(total("placed")),
        scope=joined(scopes, tr("; and ")) or None,
        unproved=tuple(dict.fromkeys(aim for plan in plans for aim in plan.unproved)),
        seed=plans[0].seed,
        solver=plans[0].solver,
        groups=tuple(group for plan in plans for group in plan.groups),
        unplaced=tuple(entry for plan in plans for entry in plan.unplaced),
        changes=tuple(change for changes in changed for change in changes) if changed else None,
        fairness=_merge_fairness(fair) if fair else None,
        dates=tuple(
            DateResult(date=date, **{name: getattr(plan, name) for name in _FIGURES})
            for date, plan in by_date.items()
        ),
        failed_dates=tuple(date for plan in plans for date in plan.failed_dates),
        settings=plans[0].settings,
    ).model_copy(update=how_read(plans[0]))
    if any(plan.bound is None for plan in plans):
        return merged
    return with_proof(merged, total("bound"), int(total("placed_bound")))


def _merge_fairness(days: Sequence[Fairness]) -> Fairness:
    return Fairness(
        lowest=min(day.lowest for day in days),
        lowest_otherwise=min(day.lowest_otherwise for day in days),
        cost=sum(day.cost for day in days),
    )
