"""Whom to tell: the differences between two plans of one day."""

from collections.abc import Iterator

from tourweave.messages.phrases import language_name
from tourweave.model.plan import Change, Group, Plan
from tourweave.model.roster import Day

_MOST_PRESSING_FIRST = ("lost seat", "moved", "seated", "added", "waits", "new guide", "removed")


def changes_between(day: Day, previous: Plan, plan: Plan) -> tuple[Change, ...]:
    changes = _changes(day, previous, plan)
    return tuple(sorted(changes, key=lambda change: _MOST_PRESSING_FIRST.index(change.kind)))


def _changes(day: Day, previous: Plan, plan: Plan) -> Iterator[Change]:
    before, after = _places(previous), _places(plan)
    for id in after | before:
        old, new = before.get(id), after.get(id)
        if id not in after:
            kind, note = (
                "removed",
                "Is no longer booked" + (f"; was in {_at(old)}." if old else "."),
            )
        elif old and new and (old.id, old.where, old.language) != (new.id, new.where, new.language):
            kind, note = "moved", f"Moves from {_at(old)} to {_at(new)}."
        elif old and new and old.guide != new.guide and new.guide:
            kind, note = "new guide", f"Stays in {new.id}, which {new.guide} now leads."
        elif old and not new:
            kind, note = "lost seat", f"Had a seat in {_at(old)}, and now waits."
        elif new and not old and id in before:
            kind, note = "seated", f"Was waiting, and now has a seat in {_at(new)}."
        elif new and not old:
            kind, note = "added", f"Is new, and joins {_at(new)}."
        elif id not in before:
            kind, note = "waits", "Is new, and waits."
        else:
            continue
        ids = {"before": old and old.id, "after": new and new.id}
        yield Change.model_validate(dict(tourist=id, kind=kind, note=note, date=day.date, **ids))


def _places(plan: Plan) -> dict[str, Group | None]:
    waiting = dict.fromkeys(entry.tourist for entry in plan.unplaced)
    return {id: group for group in plan.groups for id in group.tourists} | waiting


def _at(group: Group) -> str:
    language = f", in {language_name(group.language)}" if group.language else ""
    return f"{group.id} ({group.where}{language})"
