"""Who each row is: names, ids, and the other rows that it names."""

import re
from collections import Counter
from collections.abc import Sequence

from tourweave.messages.message import msg, tr
from tourweave.model.derived_ids import derived_id, name_in
from tourweave.model.errors import InputProblem, suggestion
from tourweave.model.roster import Date
from tourweave.reading.columns.columns import Columns
from tourweave.reading.spelling import folded, word_key
from tourweave.reading.tables.table import row_number
from tourweave.reading.values.basics import BadValueError, is_blank, refuse_error
from tourweave.reading.values.references import Names

_HALF_A_NAME = ("name", "nom", "nombre", "名字")  # when the other half has a column of its own
_CHINESE = re.compile("[\u4e00-\u9fff]+")
_MOST_UNKNOWN_NAMED = 5
_FITS_SEVERAL = msg(
    "with.ambiguous", "fits several tourists, and is taken for each. Give an id instead."
)


def full_names(columns: Columns, field: str) -> list[str]:
    table = columns.table
    whole, *more = [table.texts(column) for column in columns.all(field)] or [table.texts(None)]
    if more:
        whole = [" ".join(filter(None, row)) for row in zip(whole, *more, strict=True)]
    first, last, column = columns["first_name"], columns["last_name"], columns[field]
    if first is None and last is None:
        return whole
    firsts, lasts = table.texts(first), table.texts(last)
    if column is not None and None in (first, last):
        if word_key(table.headers[column]) not in _HALF_A_NAME:
            return whole
        firsts, lasts = (whole, lasts) if first is None else (firsts, whole)
        return [
            b if a in b.split() else a if b in a.split() else _joined(a, b)
            for a, b in zip(firsts, lasts, strict=True)
        ]
    return [_joined(a, b) or name for a, b, name in zip(firsts, lasts, whole, strict=True)]


def _joined(first: str, last: str) -> str:
    return last + first if _CHINESE.fullmatch(first + last) else f"{first} {last}".strip()


def given_ids(columns: Columns, dates: Sequence[Date]) -> list[str]:
    table, column = columns.table, columns["id"]
    ids = table.texts(column)
    advice = tr("Fill it in, or have all ids derived with {flag}", flag=columns.flag("id", ""))
    no_id = InputProblem.of(msg("id.missing", "needs an id."), advice, "columns")
    first: dict[tuple[str, Date], int] = {}
    for index, key in enumerate(zip(ids, dates, strict=True)):
        original = first.setdefault(key, index)
        if not key[0]:
            table.problem(index, column, no_id)
        elif original != index and not table.has_fault(columns["date"]):
            row = row_number(table.numbers[original])
            table.problem(index, column, msg("id.repeated", "is also the id in row {n}.", n=row))
        elif key[0].startswith("#"):
            try:
                refuse_error(key[0])
            except BadValueError as error:
                table.problem(index, column, error.fault)
    return ids


def derived_ids(
    names: Sequence[str],
    bookings: Sequence[str | None],
    dates: Sequence[Date],
    traits: Sequence[object],
) -> list[str]:
    """Ids from the booking reference, which outlasts a corrected name, or else from the name."""
    seen, ids = Counter[tuple[str, Date]](), []
    for name, booking, date, values in zip(names, bookings, dates, traits, strict=True):
        id = derived_id(booking or name, values)
        seen[id, date] += 1
        ids.append(id if seen[id, date] == 1 else f"{id}-{seen[id, date]}")
    return ids


def others_named(
    columns: Columns, field: str, ids: Sequence[str], names: Sequence[str], dates: Sequence[Date]
) -> list[tuple[str, ...]]:
    """The ids that each row names. An unknown name, perhaps a cancellation, only warns."""
    named: list[tuple[str, ...]] = [()] * len(ids)
    for column in columns.of[field]:
        if columns.table.stated(column):
            more = _named_in(columns, column, ids, names, dates)
            named = [tuple(dict.fromkeys(a + b)) for a, b in zip(named, more, strict=True)]
    return named


def _named_in(
    columns: Columns, column: int, ids: Sequence[str], names: Sequence[str], dates: Sequence[Date]
) -> list[tuple[str, ...]]:
    table = columns.table
    named: list[tuple[str, ...]] = [()] * len(ids)
    called: dict[tuple[str, Date], list[str]] = {}
    for id, name, date in zip(ids, names, dates, strict=True):
        for alias in {folded(name), folded(name_in(id) or name)}:
            called.setdefault((alias, date), []).append(id)
    known, strangers = set(ids), 0
    finder = Names(filter(None, (*ids, *names, *map(name_in, ids))))
    for index, found in enumerate(table.parse(column, finder.sort_out)):
        if found is None:
            continue
        others = [
            other
            for each in found[0]
            for other in ([each] if each in known else called.get((folded(each), dates[index]), ()))
            if other != ids[index] or each in known
        ]
        if ids[index] in others and columns.fields[column] == "apart":
            table.problem(index, column, msg("apart.self", "names this same tourist."))
        for each in found[0] if columns.fields[column] == "with" else ():
            if each not in known and len(called.get((folded(each), dates[index]), ())) > 1:
                table.warn_at(index, column, _FITS_SEVERAL)
        for item in found[1]:
            more, unknown = _among(item, finder, known)
            others += more
            for stranger in unknown:
                strangers += 1
                if strangers <= _MOST_UNKNOWN_NAMED:
                    remark = msg(
                        "name.no-tourist",
                        'names "{name}", who is not among the tourists.{hint}',
                        name=stranger,
                        hint=suggestion(stranger, ids[:5000]),
                    )
                    table.warn_at(index, column, remark)
        named[index] = tuple(other for other in others if other != ids[index])
    if strangers > _MOST_UNKNOWN_NAMED:
        remark = msg(
            "names.no-tourists", "{n:,} names in all are not among the tourists.", n=strangers
        )
        table.warn(column, remark)
    return named


def _among(item: str, finder: Names, ids: set[str]) -> tuple[list[str], list[str]]:
    """The known ids and the unknown names in a comma-separated list."""
    parts = {part.strip(): finder.find(part.strip()) for part in re.split(r"[,|/]", item)}
    found = [id for id in parts.values() if id in ids and id]
    return found, [part for part, id in parts.items() if id not in ids and not is_blank(part)]
