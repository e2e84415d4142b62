"""What an upload, an edit to a booking or a proposed plan would do, before it is saved."""

from collections.abc import Callable, Collection, Iterator, Sequence

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import counted, day_name, joined, listed
from tourweave.model.booking_keys import free_label, key_of
from tourweave.model.linkage.replaced_file import recognised
from tourweave.model.roster import Date, Tourist, departure_name, head_count, plain_name
from tourweave.project.bookings.editor import BookingEditor
from tourweave.project.bookings.overlay import booking_of
from tourweave.project.bookings.recording import PLACE, rows_with_reference
from tourweave.project.bookings.wording import changes_in_words
from tourweave.project.locks import lost_locks
from tourweave.project.project import Project
from tourweave.project.solves import ProposedPlan
from tourweave.project.state import TABLES, Booking, Grid, Inputs, TableName, differences
from tourweave.project.uploads import Intake, Outcome, holds_bookings
from tourweave.reading.files.sources import Upload
from tourweave.reading.reader import Reading
from tourweave.web.api.responses import (
    BookingPreview,
    Calls,
    Difference,
    FileEffect,
    FilePreview,
    Proposal,
    ReplacedTable,
)
from tourweave.web.views.calls import calls, summary
from tourweave.web.views.overviews import headline

_MOST_LISTED = 50


def plan_preview(project: Project, proposed: ProposedPlan) -> Proposal:
    planned = proposed.planned
    notices, roster = project.notices_after(planned), project.bookings_of(planned).roster
    to_tell, unlocked = calls(notices), ""
    if project.snapshot.planned:
        unlocked = lost_locks((project.roster, project.planned), (roster, planned))
    return Proposal(
        id=proposed.id,
        headline=headline(roster, planned.plan),
        summary=joined((summary(notices), unlocked)),
        to_tell=Calls(total=len(to_tell), calls=to_tell),
    )


def booking_preview(editor: BookingEditor, row: Tourist | None, typed: Booking) -> BookingPreview:
    """Whom an edit would join or move, and any lock in its way. With no `row`, it is new."""
    project, latest = editor.project, editor.project.versions.latest
    _, booking, parts = editor.compare(row, typed)
    others = rows_with_reference(latest, booking.party, booking.date) if "party" in parts else []
    free = others and free_label(booking.party or "", {each.party for each in latest.rows})
    group, warning = row and editor.locked_group(row), ""
    if row and (group or not set(PLACE).isdisjoint(parts)):
        if planned := editor.edit(row, typed).planned:
            moves = (each for each in calls(project.notices_after(planned)) if each.kind == "moved")
            warning = joined(tr("{name}: {move}", name=c.name, move=c.change) for c in moves)
        elif group:
            warning = msg(
                "lock.others-may-move",
                "{name} is locked on {tour}, and that group cannot take this change as it is. "
                "The lock will hold, so others may have to move. "
                "You will be shown who, before they do.",
                name=plain_name(row),
                tour=group.where,
            )
    return BookingPreview(
        joins=listed(map(plain_name, others)) or None,
        own_reference=free or None,
        warning=warning or None,
    )


def file_preview(
    project: Project, uploads: Sequence[Upload], table: TableName | None
) -> FilePreview | None:
    """None unless both the project and the files have bookings."""
    if not project.read().tourists or not holds_bookings(project.inputs, uploads, table):
        return None
    intake = Intake(project, uploads, table)
    before, replaced = intake.before, intake.after("replace")
    add = _effect(before, intake.after("add"))
    dates, booked = ({row.date for row in each.reading.tourists} for each in (replaced, before))
    has_known_rows = add.added.rows < len(replaced.reading.tourists) or add.removed.rows
    is_some_dates = dates & booked and booked - dates
    return FilePreview(
        add=add,
        replace=_effect(before, replaced),
        new=_effect(before, intake.after("new")) if has_known_rows else None,
        dates=_effect(before, intake.after("dates"), dates) if is_some_dates else None,
        dates_named=listed(map(day_name, sorted(filter(None, dates))), most=3),
        is_foreign=_is_foreign(before.reading, replaced.reading),
    )


def replaced_tables(before: Outcome, after: Outcome) -> Iterator[ReplacedTable]:
    old, new = before.reading.columns, after.reading.columns
    for name in TABLES[1:]:
        table = before.inputs.tables.get(name)
        if name not in old or table == after.inputs.tables.get(name):
            continue
        rows = new[name].table.rows if name in new else []
        if rows != old[name].table.rows:
            yield ReplacedTable(
                table=name,
                is_typed=isinstance(table, Grid),
                rows=len(old[name].table.rows),
                rows_after=len(rows),
                problems=_new_problems(before, after),
            )


def _is_foreign(now: Reading, new: Reading) -> bool:
    """Whether the new file lacks most of the present headers, and most of their fields too."""
    ours, theirs = now.columns["tourists"], new.columns.get("tourists")
    if theirs is None:
        return True
    headers = set(ours.table.headers), set(theirs.table.headers)
    fields = set(ours.fields.values()), set(theirs.fields.values())
    return all(2 * len(one & other) < len(one) for one, other in (headers, fields))


def _effect(before: Outcome, after: Outcome, on: Collection[Date] = ()) -> FileEffect:
    """For a file that replaces only some dates, `removes_most` is judged `on` those."""
    old, new = before.bookings.roster.tourists, after.bookings.roster.tourists
    later = recognised(old, new)
    earlier = {key_of(later[key_of(row)]): row for row in old if key_of(row) in later}
    removed = [row for row in old if key_of(row) not in later]
    changed = [now for row in old if (now := later.get(key_of(row))) and _differs(row, now)]
    has_dates = len({row.date for row in (*old, *new)}) > 1

    def about(row: Tourist) -> str:
        tour = row.pin and departure_name(row.pin, row.start)
        date = day_name(row.date) if has_dates else None
        return joined((counted(row.count, "person"), tour, date), tr(", "))

    def changes(row: Tourist) -> str:
        words = changes_in_words(booking_of(earlier[key_of(row)]), booking_of(row))
        return words or tr("Their wishes or limits differ")

    asked, doubts = before.reading.findings.doubts, after.reading.findings.doubts
    return FileEffect(
        people_before=head_count(old),
        people_after=head_count(new),
        added=_difference([row for row in new if key_of(row) not in earlier], about),
        changed=_difference(changed, changes),
        removed=_difference(removed, about),
        removes_most=2 * head_count(removed) > head_count(t for t in old if not on or t.date in on),
        conflicts=sum(bool(each.conflict) for each in after.bookings.applied),
        edits_dropped=_count_edits(before.inputs) - _count_edits(after.inputs),
        questions=[doubt.question for id, doubt in doubts.items() if id not in asked],
        problems=_new_problems(before, after),
    )


def _differs(old: Tourist, new: Tourist) -> bool:
    return (old.id == new.id and old != new) or bool(differences(booking_of(old), booking_of(new)))


def _difference(rows: Sequence[Tourist], describe: Callable[[Tourist], str]) -> Difference:
    first = [(plain_name(row), describe(row)) for row in rows[:_MOST_LISTED]]
    return Difference(rows=len(rows), first=first)


def _count_edits(inputs: Inputs) -> int:
    return sum(edit.is_cancelled or bool(edit.changed) for edit in inputs.edits)


def _new_problems(before: Outcome, after: Outcome) -> list[str]:
    known = set(before.reading.findings.problems)
    return [each for each in after.reading.findings.problems if each not in known][:_MOST_LISTED]
