"""Whom to tell: the differences between two plans of one day."""

from collections.abc import Iterator

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import language_name
from tourweave.model.plan import Change, Group, Plan
from tourweave.model.roster import Day

MOST_PRESSING_FIRST = (  # not a message
    "lost seat", "moved", "seated", "added", "waits", "new guide", "removed"
)  # fmt: skip


def changes_between(day: Day, previous: Plan, plan: Plan) -> tuple[Change, ...]:
    changes = _changes(day, previous, plan)
    return tuple(sorted(changes, key=lambda change: MOST_PRESSING_FIRST.index(change.kind)))


def _changes(day: Day, previous: Plan, plan: Plan) -> Iterator[Change]:
    before, after = _places(previous), _places(plan)
    for id in after | before:
        old, new = before.get(id), after.get(id)
        if found := _removal(old) if id not in after else _change(old, new, id not in before):
            ids = {"before": old and old.id, "after": new and new.id}
            fields = {"tourist": id, "kind": found[0], "note": found[1], "date": day.date}
            yield Change.model_validate(fields | ids)


def _removal(old: Group | None) -> tuple[str, str]:
    if old is None:
        return "removed", msg("change.removed-waiting", "Is no longer booked.")
    return "removed", msg("change.removed", "Is no longer booked; was in {old}.", old=_at(old))


def _change(old: Group | None, new: Group | None, is_new: bool) -> tuple[str, str] | None:
    """The kind of change, and its note."""
    if old and new and (old.id, old.where, old.language) != (new.id, new.where, new.language):
        return "moved", msg(
            "change.moved", "Moves from {old} to {new}.", old=_at(old), new=_at(new)
        )
    if old and new and old.guide != new.guide and new.guide:
        note = msg(
            "change.new-guide",
            "Stays in {group}, which {guide} now leads.",
            group=new.id,
            guide=new.guide,
        )
        return "new guide", note  # not a message
    if old and not new:
        note = msg("change.lost-seat", "Had a seat in {old}, and now waits.", old=_at(old))
        return "lost seat", note  # not a message
    if new and not old and not is_new:
        return "seated", msg(
            "change.seated", "Was waiting, and now has a seat in {new}.", new=_at(new)
        )
    if new and not old:
        return "added", msg("change.added", "Is new, and joins {new}.", new=_at(new))
    return ("waits", msg("change.waits", "Is new, and waits.")) if is_new else None


def _places(plan: Plan) -> dict[str, Group | None]:
    waiting = dict.fromkeys(entry.tourist for entry in plan.unplaced)
    return {id: group for group in plan.groups for id in group.tourists} | waiting


def _at(group: Group) -> str:
    if group.language:
        language = language_name(group.language)
        return tr(
            "{id} ({departure}, in {language})",
            id=group.id,
            departure=group.where,
            language=language,
        )
    return tr("{id} ({departure})", id=group.id, departure=group.where)
