"""Taking files into a project, and saying beforehand what they would do to its bookings."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import count
from pathlib import PurePosixPath
from typing import get_args

from tourweave.messages.phrases import counted, day_name
from tourweave.model.errors import InputError
from tourweave.model.late_bookings import HandEdit
from tourweave.model.recognition import key_of, recognised
from tourweave.model.roster import Date, Tourist, departure_name, head_count, plain_name
from tourweave.reading.columns.columns import ROSTER_ROLES
from tourweave.reading.columns.headers import header_score
from tourweave.reading.files.sources import Upload, sheets_of
from tourweave.reading.late_files import held_by
from tourweave.reading.reader import Reading
from tourweave.reading.tables.sheet_choice import clock_role, likely_role
from tourweave.web.anchors import stub_of
from tourweave.web.api.responses import Difference, FileEffect, ReplacedTable
from tourweave.web.booking_edits import anchored
from tourweave.web.bookings import Amended, booking_of, changes_in_words
from tourweave.web.store import digest_of
from tourweave.web.tables import with_hand_edits
from tourweave.web.work import Grid, Inputs, LateFile, StoredFile, TableName, UploadMode
from tourweave.wording.pointers import for_the_page

_NAMES: tuple[TableName, ...] = get_args(TableName)
_MOST_LISTED = 50


def with_uploads(
    inputs: Inputs, uploads: Sequence[Upload], table: TableName | None, mode: UploadMode = "replace"
) -> Inputs:
    """Without `table`, each file is taken for the table that it looks like."""
    tables: dict[TableName, StoredFile | Grid] = {}
    other_sheets: dict[TableName, StoredFile | Grid] = {}
    columns, late = inputs.settings.columns, inputs.late
    for upload in uploads:
        sheets = sheets_of(upload, "", _best_score, encoding=inputs.settings.encoding)
        if not any(any(row) for sheet in sheets for row in sheet.rows):
            raise InputError(f"{upload.name} is empty.")
        roles = [
            clock_role(s) or likely_role(s, dict.fromkeys(ROSTER_ROLES, frozenset()))
            for s in sheets
        ]
        guesses = (name for name in _NAMES if name in roles or name[:-1] in upload.name.lower())
        name = table or next((n for n in _NAMES if n in roles), None) or next(guesses, "tourists")
        stored = StoredFile(name=upload.name, digest=digest_of(upload.content))
        if name == "tourists" and mode != "replace" and name in inputs.tables | tables:
            late = tuple(file for file in late if file.digest != stored.digest)
            own = _free_name(stored.name, (*late, (inputs.tables | tables)[name]))
            late = (*late, LateFile(name=own, digest=stored.digest, mode=mode))
            continue
        if name in tables:
            raise InputError(
                f"{upload.name} and another file both look like the {name}. Add them one at a time."
            )
        tables[name], late = stored, () if name == "tourists" else late
        # Its other tables are named too, so that they stay when only the first is replaced.
        held = {
            role for role, sheet in zip(roles, sheets, strict=True) if sum(map(any, sheet.rows)) > 1
        }
        for other in _NAMES[_NAMES.index(name) + 1 :]:
            if len(sheets) > 1 and other in held and not isinstance(inputs.tables.get(other), Grid):
                other_sheets[other] = stored
        kept = held_by(columns, sheets)
        columns = {k: h for k, h in columns.items() if _table_of(k) != name or k in kept}
    settings = inputs.settings.model_copy(update={"columns": columns})
    every = inputs.tables | other_sheets | tables
    return inputs.model_copy(update={"tables": every, "settings": settings, "late": late})


def _free_name(name: str, files: Sequence[StoredFile | Grid]) -> str:
    """Notes and questions say which file they mean by its name alone."""
    taken, path = {file.name for file in files if isinstance(file, StoredFile)}, PurePosixPath(name)
    numbered = (f"{path.stem} ({number}){path.suffix}" for number in count(2))
    return next(each for each in numbered if each not in taken) if name in taken else name


def with_edits_noted(old: Inputs, edited: Amended, new: Inputs) -> Inputs:
    """A file that is added is compared with the bookings as they have been `edited`, too."""
    if not old.edits or new.tables.get("tourists") != old.tables.get("tourists"):
        return new
    edits = tuple(
        HandEdit(
            row.origin, now.date, now.name, tuple(sorted(now.cells.items() - row.cells.items()))
        )
        for edit, anchor, now, *_ in edited.applied
        if edit.changed and (row := anchor.filed)
    )
    late = (f if f in old.late else f.model_copy(update={"edits": edits}) for f in new.late)
    return new.model_copy(update={"late": tuple(late)})


def holds_bookings(inputs: Inputs, uploads: Sequence[Upload], table: TableName | None) -> bool:
    bare = inputs.model_copy(update={"tables": {}})
    return "tourists" in with_uploads(bare, uploads, table).tables


def is_foreign(now: Reading, new: Reading) -> bool:
    """Whether it has neither most of our headers nor most of what we read from them."""
    ours, theirs = now.columns["tourists"], new.columns.get("tourists")
    if theirs is None:
        return True
    headers = set(ours.table.headers), set(theirs.table.headers)
    fields = set(ours.fields.values()), set(theirs.fields.values())
    return all(2 * len(one & other) < len(one) for one, other in (headers, fields))


def with_earlier_edits(edited: Amended, before: Reading, inputs: Inputs, after: Reading) -> Inputs:
    """Edits go over to the new files. What was done by hand to a date goes when that date does."""
    if before.roster:
        inputs = inputs.model_copy(update={"edits": tuple(anchored(edited).values())})
    gone = _dates(before) - _dates(after) if after.tourists else set()
    day = with_hand_edits(after, inputs)
    past = [
        each.result.origin
        for each in day.applied
        if not each.anchor.filed and {stub_of(each.edit).date, each.edit.after.date} <= gone
    ]
    absences = tuple(absence for absence in inputs.absences if absence.date not in gone)
    # They are not tied to the new rows yet, since the user may still correct how those are read.
    edits = tuple(each.edit for each in day.applied if each.result.origin not in past)
    return inputs.model_copy(update={"edits": edits, "absences": absences})


def _dates(reading: Reading) -> set[Date]:
    return {tourist.date for tourist in reading.tourists}


def replaced_tables(
    before: tuple[Reading, Inputs], after: tuple[Reading, Inputs]
) -> Iterator[ReplacedTable]:
    (old, was), (new, now) = before, after
    for name in _NAMES[1:]:
        if name not in old.columns or was.tables.get(name) == now.tables.get(name):
            continue
        rows = new.columns[name].table.rows if name in new.columns else []
        if rows != old.columns[name].table.rows:
            yield ReplacedTable(
                table=name,
                is_typed=isinstance(was.tables.get(name), Grid),
                rows=len(old.columns[name].table.rows),
                rows_after=len(rows),
                problems=_new_problems(old, new),
            )


def _new_problems(before: Reading, after: Reading) -> list[str]:
    known = set(before.findings.problems)
    return [for_the_page(each) for each in after.findings.problems if each not in known][
        :_MOST_LISTED
    ]


def _made(inputs: Inputs) -> int:
    return sum(edit.is_cancelled or bool(edit.changed) for edit in inputs.edits)


def effect(
    before: tuple[Reading, Inputs], after: tuple[Reading, Inputs], on: Collection[Date] = ()
) -> FileEffect:
    """For a file that replaces only some dates, `removes_most` is judged `on` those."""
    (old, _), (new, conflicts) = _tourists(*before), _tourists(*after)
    later = recognised(old, new)
    known, dates = set(map(key_of, later.values())), {t.date for t in (*old, *new)}
    removed = [tourist for tourist in old if key_of(tourist) not in later]
    changed = [
        (now, words)
        for tourist in old
        if (now := later.get(key_of(tourist))) and (words := _changes(tourist, now))
    ]
    added = [tourist for tourist in new if key_of(tourist) not in known]
    doubts = [
        d for id, d in after[0].findings.doubts.items() if id not in before[0].findings.doubts
    ]
    return FileEffect(
        people_before=head_count(old),
        people_after=head_count(new),
        added=_listed([(tourist, _about(tourist, dates)) for tourist in added]),
        changed=_listed(changed),
        removed=_listed([(tourist, _about(tourist, dates)) for tourist in removed]),
        removes_most=2 * head_count(removed) > head_count(t for t in old if not on or t.date in on),
        conflicts=conflicts,
        edits_dropped=_made(before[1]) - _made(after[1]),
        questions=[for_the_page(each.question) for each in doubts],
        problems=_new_problems(before[0], after[0]),
    )


def _tourists(reading: Reading, inputs: Inputs) -> tuple[Sequence[Tourist], int]:
    amended = with_hand_edits(reading, inputs)
    return amended.roster.tourists, sum(bool(each.conflict) for each in amended.applied)


def _changes(old: Tourist, new: Tourist) -> str:
    is_other = old.id == new.id and old != new
    changes = changes_in_words(booking_of(old), booking_of(new))
    return changes or "Their wishes or limits differ" * is_other


def _about(tourist: Tourist, dates: Collection[Date]) -> str:
    tour = departure_name(tourist.pin, tourist.start) if tourist.pin else ""
    date = day_name(tourist.date) if len(dates) > 1 else ""
    return ", ".join(filter(None, (counted(tourist.count, "person"), tour, date)))


def _listed(rows: Sequence[tuple[Tourist, str]]) -> Difference:
    first = [(plain_name(t), words) for t, words in rows[:_MOST_LISTED]]
    return Difference(rows=len(rows), first=first)


def _table_of(key: str) -> str:
    return key.partition(".")[0] if "." in key else "tourists"


def _best_score(row: Sequence[str]) -> float:
    return max(map(partial(header_score, row=row), ROSTER_ROLES))
