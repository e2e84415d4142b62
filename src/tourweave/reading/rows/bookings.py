"""How many people each row stands for, and whether children are among them."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

from tourweave.messages.message import msg, tr
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.columns.cell_parsers import PlainParsers
from tourweave.reading.columns.columns import HEAD_COUNTS, Columns
from tourweave.reading.columns.profile import could_be_name
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.files.sheet import Merged
from tourweave.reading.findings import slug
from tourweave.reading.values.basics import BadValueError, pieces
from tourweave.reading.values.categories import OLDEST_OF
from tourweave.reading.values.head_counts import UNKNOWN, parse_head_count
from tourweave.reading.values.numbers import Numbers
from tourweave.reading.values.statuses import as_yes_or_no

People = Counter[str] | None  # A row's people by category, such as "children", if it states any.

_PEOPLE_OR_THINGS = {
    "people": tr("Yes: count them"),
    "children": tr("Yes, and they are children"),
    "things": tr("No"),
}
_NOBODY = msg("count.zero", "leaves this row with no people.")
_TOO_MANY = msg(
    "count.too-many", "brings this row to more than the limit of {n:,} people.", n=MOST_COUNT
)


def people_in(parsers: PlainParsers) -> list[People]:
    rows = with_parts(
        parsers, parsers.table.parse(parsers.columns["count"], partial(_total, parsers))
    )
    for column in parsers.columns.all("companions"):
        kind = next((k for k in OLDEST_OF if k in tags_in(parsers.table.headers[column])), "")
        for index, more in enumerate(
            parsers.table.parse(column, partial(_companions, parsers, kind))
        ):
            rows[index] = (rows[index] or Counter({"": 1})) + more if more else rows[index]
    return rows


def _total(parsers: PlainParsers, cell: str, least: int = 1) -> Counter[str]:
    people = parse_head_count(cell, parsers.numbers("count"), least)
    for word in [kind for kind in people if kind.startswith(UNKNOWN)]:
        answer = parsers.table.ask(
            f"counts-{slug(word)}",
            msg("doubt.counted-word", 'Are "{word}" people?', word=word[1:]),
            [cell],
            _PEOPLE_OR_THINGS,
            column=parsers.columns["count"],
            is_sure=len(people) == 1,
        )
        number = people.pop(word)
        if answer != "things":
            people["" if answer == "people" else answer] += number
    return people


def _companions(parsers: PlainParsers, kind: str, cell: str) -> Counter[str]:
    try:
        people = _total(parsers, cell, least=0)
    except BadValueError:
        names = pieces(cell, r"[;,&+\n、]| (?:and|und|et|y) ")
        if (answer := as_yes_or_no(cell)) is None and not all(map(could_be_name, names)):
            raise
        people = Counter({"": len(names) if answer is None else int(answer)})
    unsorted = people.pop("", 0)
    return people + Counter({kind: unsorted})


def with_parts(parsers: PlainParsers, rows: list[People]) -> list[People]:
    """The totals in `rows`, completed or replaced by the columns of adults, children and so on."""
    table, columns = parsers.table, parsers.columns
    if not (fields := [name for name in HEAD_COUNTS if columns[name] is not None]):
        return rows
    whole = partial(parsers.numbers("count").whole, least=0, most=MOST_COUNT)
    kinds = [name for name in fields for _ in columns.of[name]]
    parts = zip(*(table.parse(c, whole) for c in columns.all(*fields)), strict=True)
    is_complete = "adults" in fields  # Otherwise they only say who is among the total.
    sums: dict[tuple[int | None, ...], Counter[str]] = {}
    disagree = []
    for index, (total, part) in enumerate(zip(rows, parts, strict=True)):
        if part not in sums:
            terms = (Counter({name: n or 0}) for name, n in zip(kinds, part, strict=True))
            sums[part] = sum(terms, Counter[str]())
        people = sums[part]
        if total and people and total.total() != people.total():
            if is_complete or people.total() > total.total():
                disagree.append(index)
            people = people + Counter({"": max(0, total.total() - people.total())})
        if is_complete and not people and not total and 0 in part:
            table.problem(index, columns[fields[0]], _NOBODY)
        if people.total() > MOST_COUNT:
            table.problem(index, columns[fields[0]], _TOO_MANY)
        rows[index] = people or total
    if disagree:
        remark = msg(
            "count.disagrees",
            "differs from the sum of its parts in {rows}; took the larger.",
            rows=table.rows_named(disagree),
        )
        table.warn(columns["count"], remark)
    return rows


def counts_and_youngest(rows: Sequence[People]) -> tuple[list[int], list[int | None]]:
    """Each row's head count and, if it includes children, an upper bound on the youngest's age."""

    def youngest(people: People) -> int | None:
        return next((age for kind, age in OLDEST_OF.items() if people and people[kind]), None)

    by_identity = {id(people): people for people in rows}  # Equal cells share one value.
    counts = {key: people.total() if people else 1 for key, people in by_identity.items()}
    ages = {key: youngest(people) for key, people in by_identity.items()}
    return [counts[id(people)] for people in rows], [ages[id(people)] for people in rows]


def children_among(rows: Sequence[People], counts: Sequence[int]) -> list[int]:
    """Each row's number of children, or 0 where a booking's total was shared among its rows."""
    return [
        sum(people[kind] for kind in OLDEST_OF) if people and people.total() == count else 0
        for people, count in zip(rows, counts, strict=True)
    ]


def stated_size(columns: Columns, index: int) -> int:
    """The head count that a row states, or 0 if it cannot be parsed."""
    fields = ("count",) if columns["count"] is not None else HEAD_COUNTS
    cells = [columns.table.rows[index][c] for c in columns.all(*fields)]
    try:
        return sum(parse_head_count(cell, Numbers(), 0).total() for cell in cells if cell.strip())
    except BadValueError:
        return 0


def share_out(
    columns: Columns, parties: Sequence[str | None], rows: Sequence[People], counts: list[int]
) -> None:
    """Correct `counts` in place where each row of a booking repeats the booking's total."""
    table = columns.table
    fields = [name for name in ("count", *HEAD_COUNTS) if columns[name] is not None]
    if not fields or {"count", *fields} & columns.named.keys():
        return
    column = columns.of[fields[0]][0]
    is_merged = Merged in set(map(type, table.column(column)))
    if table.headers[column].lower() == "count" and not is_merged:
        return
    times, bookings = Counter(parties), dict[str, list[int]]()
    for index, party in enumerate(parties):
        if party and times[party] > 1:
            bookings.setdefault(party, []).append(index)
    whole, agreeing, by_row = [], 0, 0
    for members in bookings.values():
        stated = [i for i in members if rows[i] and type(table.rows[i][column]) is not Merged]
        size = counts[members[0]]
        if size > 1 and stated[:1] == members[:1] and {counts[i] for i in stated} == {size}:
            whole.append(members)
            agreeing += size == len(members) or len(stated) == 1
            by_row += size != len(members) and len(stated) > 1
        else:
            by_row += len(stated) > 1
    if not agreeing and not (whole and "booking" in tags_in(table.headers[column])):
        return
    is_exact = all(counts[members[0]] == len(members) for members in whole)
    is_plain = len(whole) > 1 or "capacity" in tags_in(table.headers[column])
    answer = table.ask(
        "booking-sizes",
        msg(
            "doubt.booking-sizes",
            "Is this the number in the whole booking, or the number for this row alone?",
        ),
        table.quoted(whole[0]),
        {
            "booking": tr("The whole booking: count it once"),
            "row": tr("This row alone: add them up"),
        },
        column=column,
        likeliest="booking" if agreeing >= by_row else "row",
        harmless=None if is_exact and not by_row else "row",
        is_sure=not by_row and (is_merged or (is_exact and (is_plain or not rows[whole[0][1]]))),
    )
    if answer == "booking":
        name = table.headers[column]
        table.note(msg("count.once", '"{header}" is counted once for each booking.', header=name))
        for first, *others in whole:
            counts[first] = max(1, counts[first] - len(others))
            for index in others:
                counts[index] = 1
        if max(counts) == 1:
            columns.of |= {name: [] for name in fields}
