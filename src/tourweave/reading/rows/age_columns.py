"""Each row's age or ages, from whichever columns give them."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import counted
from tourweave.model.roster import Date, Tourist
from tourweave.reading.columns.cell_parsers import CellParsers, PlainParsers
from tourweave.reading.files.sheet import StoredNumber, Yearless
from tourweave.reading.values.ages import (
    MONTHS,
    Age,
    EstimatedAge,
    age_on,
    ages_listed,
    parse_birth,
    parse_typed_age,
)
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.categories import OLDEST_OF, category_in
from tourweave.reading.values.days import day_named, is_day_label
from tourweave.reading.values.identity_numbers import birth_in

Listed = dict[int, tuple[int, ...]]  # the rows that give several ages


def read_ages(
    parsers: CellParsers, dates: Sequence[Date], counts: Sequence[int]
) -> tuple[list[int | None], Listed]:
    table, columns = parsers.table, parsers.columns
    typed, listed = _typed(parsers, counts)
    parsers.repair_swapped_dates("birth_date")
    spare = {index for index, age in enumerate(typed) if isinstance(age, int)}
    birth = partial(_birth, parsers.date_order("birth_date"))
    born = table.parse(columns["birth_date"], birth, spare)
    if columns["identity"] is not None:
        born = [
            a or b for a, b in zip(born, table.parse(columns["identity"], birth_in), strict=True)
        ]
    return ages_on(parsers, dates, typed, born), listed


def _birth(order: str | None, cell: str) -> Age:
    try:
        return parse_birth(cell, order)
    except BadValueError:
        if re.search(r"\d{4}", cell) and (day := day_named(cell, order, datetime.date.today())):
            return day
        raise


def ages_on(
    parsers: PlainParsers,
    dates: Sequence[Date],
    typed: Sequence[Age | None],
    born: Sequence[Age | None],
) -> list[int | None]:
    """Each row's age on its date: from a number, else a birth date, else a band or category."""
    table, columns = parsers.table, parsers.columns
    source = columns["birth_date"] if columns["birth_date"] is not None else columns["identity"]
    ages: list[int | None] = []
    estimated, today = 0, None
    for index, (age, birth, date) in enumerate(zip(typed, born, dates, strict=True)):
        best: Age | None = age if isinstance(age, int) else birth or age
        if isinstance(best, datetime.date):
            try:
                best = age_on(date or (today := table.findings.today()), best)
            except BadValueError as error:
                table.problem(index, source if birth else columns["age"], error.fault)
                best = None
        estimated += isinstance(best, EstimatedAge)
        ages.append(best.age if isinstance(best, EstimatedAge) else best)
    if estimated:
        remark = msg(
            "age.estimated",
            "a band counts as its middle, and a category as a typical age, also for age limits "
            "({rows}).",
            rows=counted(estimated, "row"),
        )
        table.warn(columns["age"], remark)
    if today:
        table.note(msg("age.as-of", "ages from birth dates are as of {day}.", day=today))
    return ages


def _typed(parsers: CellParsers, counts: Sequence[int]) -> tuple[list[Age | None], Listed]:
    table, chosen = parsers.table, parsers.columns.of.get("age", [])
    if not chosen:
        return [None] * len(table.rows), {}
    numbers, order, cells = (
        parsers.numbers("age"),
        parsers.date_order("age"),
        table.stated(chosen[0]),
    )
    lists = {
        cell: ages
        for cell in cells
        if type(cell) is not StoredNumber and (ages := ages_listed(cell))
    }
    bands = _bands_turned_dates(parsers, chosen[0], cells)
    header = table.headers[chosen[0]]
    is_in_months = MONTHS.within(header) and not re.search("(?i)year|jahr|ans|años|岁", header)

    def parse(cell: str) -> Age | None:
        if cell in lists and not re.fullmatch(r"\d+,\d", cell):
            return None
        if is_in_months and re.fullmatch(r"\d{1,4}", cell.strip()):
            cell = f"{cell.strip()} months"
        return bands.get(cell) or parse_typed_age(cell, numbers, order)

    typed, *more = (table.parse(column, parse) for column in chosen)
    listed: Listed = {}
    for index, row in enumerate(table.rows if lists or more else ()):
        ages = lists.get(row[chosen[0]], ())
        # With a decimal comma, "34,8" is one age, unless the row is for more than one.
        if ages and (typed[index] is None or counts[index] > 1):
            listed[index] = ages
        elif others := [each[index] for each in (typed, *more) if each[index] is not None]:
            whole = tuple(age for age in others if isinstance(age, int))
            typed[index] = (whole or others)[0]
            listed |= {index: whole} if len(whole) > 1 and counts[index] > 1 else {}
        if len(listed.get(index, ())) > counts[index] > 1:
            fault = msg("age.surplus", "has more ages than the row's {n} people.", n=counts[index])
            table.problem(index, chosen[0], fault)
    return typed, listed


def _bands_turned_dates(
    parsers: CellParsers, column: int, cells: Sequence[str]
) -> dict[str, EstimatedAge]:
    """Age bands that a spreadsheet turned into recent dates, as "5-12" becomes the 12th of May."""
    today, days = datetime.date.today(), {}
    for cell in cells:
        if found := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", cell):
            days[cell] = int(found[1]), int(found[2]), int(found[3])
        elif (
            re.search(r"\d.*[^\W\d]{3}|[^\W\d]{3}.*\d", cell)
            and not is_day_label(cell)
            and not re.search(r"\d{4}", cell)
            and (day := day_named(cell, "dmy", today))
        ):
            days[cell] = today.year, day.month, day.day
    recent = {c: d for c, d in days.items() if type(c) is Yearless or d[0] >= today.year - 2}
    is_among_births = len(recent) < len(days) or (len(days) == len(cells) > 3)
    if not recent or (is_among_births and Yearless not in set(map(type, recent))):
        return {}
    question = msg(
        "doubt.bands", "Did a spreadsheet turn age bands, such as 5-12, into these dates?"
    )
    options = {"bands": tr("Yes: they are bands"), "births": tr("No: they are dates of birth")}
    if parsers.table.ask("dates-among-ages", question, recent, options, column=column) == "births":
        return {}
    return {cell: EstimatedAge((month + day) // 2) for cell, (_, month, day) in recent.items()}


def youngest_stated(parsers: PlainParsers, youngest: list[int | None]) -> list[int | None]:
    """`youngest`, lowered by any column of children's ages or of ticket types."""
    table, columns = parsers.table, parsers.columns

    def least(cell: str) -> int | None:
        if ages := ages_listed(cell):
            return min(ages)
        age = parse_typed_age(cell, parsers.numbers("age"))
        return age.age if isinstance(age, EstimatedAge) else age if isinstance(age, int) else None

    known = [table.parse(column, least) for column in columns.all("child_ages")]
    if columns["ticket"] is not None:
        known.append(table.parse(columns["ticket"], lambda c: OLDEST_OF.get(category_in(c) or "")))
    if not known:
        return youngest
    rows = zip(youngest, *known, strict=True)
    return [min((age for age in row if age is not None), default=None) for row in rows]


def one_for_each_age(tourists: list[Tourist], listed: Listed) -> list[Tourist]:
    """A row with several ages becomes a party, with a member for each."""
    if not listed:
        return tourists
    taken, split = {tourist.id for tourist in tourists}, []
    for index, row in enumerate(tourists):
        if index not in listed:
            split.append(row)
            continue
        ages: list[int | None] = [*listed[index], *[None] * (row.count > len(listed[index]))]
        number, minors = 1, sum(age < 18 for age in listed[index])
        for place, age in enumerate(ages):
            id = row.id
            while place and id in taken:
                number += 1
                id = f"{row.id}-{number}"
            taken.add(id)
            count = 1 if age is not None else row.count - len(listed[index])
            youngest = None if age is not None or min(listed[index]) < 18 else row.youngest
            party = row.party or row.id
            children = min(count, max(0, row.children - minors)) if age is None else age < 18
            member = replace(row, id=id, age=age, count=count, youngest=youngest, party=party)
            split.append(replace(member, children=int(children) if row.children else 0))
    return split
