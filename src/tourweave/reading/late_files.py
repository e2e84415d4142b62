"""Further files of bookings, whose rows add to the first file's, change them or cancel them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from tourweave.model.derived_ids import derived_id
from tourweave.model.recognition import key_of, recognised
from tourweave.model.roster import Tourist
from tourweave.reading.columns.columns import Columns
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.habits import Habits
from tourweave.reading.columns.inquiry import column_question
from tourweave.reading.files.sheet import Sheet
from tourweave.reading.rows.continuations import carry_down
from tourweave.reading.rows.identities import full_names
from tourweave.reading.rows.statuses import cancelled_rows

_EARLIER = " (of the first file)"
_HEADER_ROWS = 60  # A header is sought no further down.


def answers_from(first: Columns) -> dict[str, str]:
    """Two rows are too few to judge a column by, so it is read as it was in the first file."""
    fields = first.fields
    return {
        column_question(header): fields.get(column, NONE)
        for column, header in enumerate(first.table.headers)
        if header and (column in first.judged or column not in fields)
    }


def held_by(named: Mapping[str, str], sheets: Sequence[Sheet]) -> dict[str, str]:
    """Those of the columns chosen for another file that these sheets have too."""
    cells = {" ".join(c.split()) for s in sheets for row in s.rows[:_HEADER_ROWS] for c in row}
    return {key: each for key, each in named.items() if not each or {*each.split(";")} <= cells}


def told_apart(earlier: Sequence[Tourist], ids: Sequence[str]) -> list[str]:
    """The earlier rows' ids, marked until `merged` where a late file has the same."""
    own = set(ids)
    return [each.id + _EARLIER * (each.id in own) for each in earlier]


def cancellations(form: Habits) -> list[Tourist]:
    """Enough of each cancelled row to know whom it means."""
    table, columns = form.table, form.columns
    carry_down(columns)
    if not (indexes := cancelled_rows(columns, form.settings.cancelled)):
        return []
    ids, parties = (table.texts(columns[field]) for field in ("id", "party"))
    names, dates = full_names(columns, "name"), form.dates()
    return [
        Tourist(
            id=ids[i] or derived_id(parties[i] or names[i], i),
            name=names[i] or None,
            party=parties[i] or None,
            date=dates[i],
        )
        for i in sorted(indexes)
    ]


def merged(
    day: Sequence[Tourist], late: Sequence[Tourist], cancelled: Sequence[Tourist]
) -> list[Tourist]:
    """A changed row keeps its id, since others may name it."""
    if len(dates := {tourist.date for tourist in day}) == 1:
        (date,) = dates
        late, cancelled = (
            [replace(row, date=row.date or date) for row in rows] for rows in (late, cancelled)
        )
    rows = {key_of(tourist): tourist for tourist in day}
    earlier = recognised(late, day)
    kept = set(map(key_of, earlier.values()))
    for gone in recognised(cancelled, (t for t in day if key_of(t) not in kept)).values():
        del rows[key_of(gone)]
    taken, new_id = set(rows) - kept, {}
    for row in sorted(late, key=lambda row: key_of(row) not in earlier):
        id = earlier.get(key_of(row), row).id
        while (row.date, id) in taken:
            id += "+"
        taken.add((row.date, id))
        new_id[key_of(row)] = id
    added = []
    for row in late:
        id = new_id[key_of(row)]
        apart, friends = (
            {new_id.get((row.date, each), each.removesuffix(_EARLIER)) for each in others} - {id}
            for others in (row.apart, row.friends)
        )
        new = replace(row, id=id, apart=tuple(sorted(apart)), friends=tuple(sorted(friends)))
        if old := earlier.get(key_of(row)):
            rows[key_of(old)] = new
        else:
            added.append(new)
    return [*rows.values(), *added]
