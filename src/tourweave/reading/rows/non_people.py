"""Rows among the tourists that are not people: totals, empty rows, footnotes and headings."""

import re
from collections.abc import Sequence
from statistics import median_low

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import could_be_name
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.stems import Stems
from tourweave.reading.tables.table import NOT_A_PERSON
from tourweave.reading.tables.totals import A_TOTAL, AMOUNT, Sums, figure_in
from tourweave.reading.values.days import is_dated, is_day_label
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.statuses import WAITING, is_active
from tourweave.reading.values.times_of_day import PARTS_OF_DAY, start_in

_TOTAL = Stems(  # not a message
    """total*, subtotal*, sum, summe, *summe, *gesamt*, zusammen, somme, suma, soma, totaal,
    razem, łącznie, ogółem, celkem, spolu, summa, i alt, yhteensä, összesen, toplam, итого, всего,
    σύνολο, ukupno, jumlah, altogether, overall, 合计, 共计, 总计, 小计, 总数, 总共, 总人数, 合計,
    共計, 總計, 小計, 総計, 합계, 총계, 소계, 총원"""
)
_HEADING = Stems("late bookings, walk ins")  # not a message
_DEFAULTS = {"", "0", "0.00", "FALSE", "-"}  # what a template's formulas leave in an empty row
_DEFAULT = re.compile(r"[\W0]*|FALSE")  # the same in any format, such as 0,00 €
_SURELY_A_SUM = 8  # A smaller figure may equal the sum above it by chance.


def drop_non_people(mapper: ColumnMapper, routes: RouteNames | None) -> None:
    if len(mapper.table.rows) > 1:
        _drop_numbered(mapper)
        _drop_empty(mapper)
        _drop_totals(mapper)
        _drop_lone_cells(mapper, routes)


def _naming(mapper: ColumnMapper, *also: str) -> list[int]:
    return mapper.columns.all("name", "first_name", "last_name", *also)


def _skip(
    mapper: ColumnMapper, indexes: Sequence[int], kind: str, *, is_sure: bool = False
) -> None:
    mapper.table.leave_out(mapper.table.skip(indexes, kind, is_sure=is_sure), NOT_A_PERSON)


def drop_nameless_sums(mapper: ColumnMapper) -> None:
    """Drop the unlabelled subtotals from a table of routes."""
    table, name = mapper.table, mapper.columns["route"]
    sums, totals = Sums(table), list[int]()
    for index, row in enumerate(table.rows):
        if name is not None and not row[name] and all(map(AMOUNT.fullmatch, row)):
            starts = (0, *(total + 1 for total in totals[-1:]))
            is_sum = any(sums.adds_up(index, c, s) for c in range(len(row)) for s in starts)
            totals += [index] * is_sum
    _skip(mapper, totals, A_TOTAL)


def _drop_empty(mapper: ColumnMapper) -> None:
    """Drop a template's unused rows, which hold only zeros, a row number or a constant."""
    table, naming = mapper.table, _naming(mapper, "id")
    nameless = [i for i, row in enumerate(table.rows) if not any(row[c].strip() for c in naming)]
    if table.features.non_people and 0 < len(nameless) < len(table.rows):
        every = map(mapper.profile, range(len(table.headers)))
        typed = [e.column for e in every if not (e.is_numbering or len(e.times) == e.filled == 1)]
        empty = [i for i in nameless if all(_DEFAULT.fullmatch(table.rows[i][c]) for c in typed)]
        _skip(mapper, empty, tr("empty"))


def _drop_numbered(mapper: ColumnMapper) -> None:
    table, naming = mapper.table, _naming(mapper)
    own = [column for column in range(len(table.headers)) if column not in table.added]
    first = next((column for column in own if table.headers[column]), 0)
    if not naming or first in naming:
        return
    empty = [
        index
        for index, row in enumerate(table.rows)
        if not row[naming[0]] and row[first].strip(" .").isdecimal()
        if all(row[column].strip() in _DEFAULTS for column in own if column != first)
    ]
    is_number = mapper.columns.fields.get(first, "id") == "id" and mapper.profile(first).integers
    if empty and is_number and len(empty) < len(table.rows):
        has_id, is_last = first == mapper.columns["id"], empty[0] == len(table.rows) - len(empty)
        answer = table.ask(
            "numbered-rows",
            msg("doubt.numbered", "These rows have a number and nothing else. Are they people?"),
            table.quoted(empty),
            {"empty": tr("No: they are empty"), "people": tr("Yes")},
            likeliest="people" if has_id and not is_last else "empty",
            harmless="people" if table.headers[first] == "id" else None,
        )
        if answer == "empty":
            _skip(mapper, empty, tr("empty but for a number"), is_sure=True)


def _drop_totals(mapper: ColumnMapper) -> None:
    """Drop rows of figures that are labelled as a total, or that add up the rows above them."""
    table, columns, sums = mapper.table, mapper.columns, Sums(mapper.table)
    naming, last = _naming(mapper, "id"), len(table.rows) - 1
    summed = [
        c for c in range(len(table.headers)) if columns.fields.get(c) not in ("age", "id", "party")
    ]
    counts = columns.all("count", *HEAD_COUNTS)
    called = _total_labels(mapper)
    usual = median_low(row.count("") for row in table.rows[:1000])
    sure, doubtful, start = list[int](), list[int](), 0
    for index, row in enumerate(table.rows):
        is_thin = row.count("") > usual
        is_last = index == last or table.numbers[index + 1] != table.numbers[index] + 1
        is_nameless = bool(naming) and not row[naming[0]] and not any(row[c] for c in naming)
        is_suspect = is_last or (is_thin and (is_nameless or not called.isdisjoint(row)))
        if index == 0 or not is_suspect:
            continue
        own = (cell for column, cell in enumerate(row) if cell and column not in table.added)
        labels = [cell for cell in own if not cell[0].isdigit() and not AMOUNT.fullmatch(cell)]
        labels += [row[c] for c in naming if row[c] and not labels and not row[c][0].isdigit()]
        is_called_total = len(labels) == 1 and labels[0] in called
        if len(labels) > 1 or not (is_called_total or is_nameless or is_last):
            continue
        starts = {0, start} - {index - 1} if not is_called_total else {0, start}
        adding = [c for c in summed if any(sums.adds_up(index, c, first) for first in starts)]
        heads = max((figure_in(row, c) for c in adding if c in counts or not counts), default=0)
        if is_called_total and (adding or is_thin or not could_be_name(labels[0]) or index == last):
            has_figure = any(character.isdigit() for c in summed for character in row[c])
            # With nothing to add up, "Sum" may be somebody's name.
            is_bare = table.features.non_people and not has_figure
            (sure if adding or (is_thin and not is_bare) else doubtful).append(index)
        elif adding and (is_nameless or (len(adding) > 1 and is_thin)):
            sure.append(index)
        elif (
            adding
            and not mapper.has("id")
            and ((is_thin and heads) or (counts and heads >= _SURELY_A_SUM))
        ):
            doubtful.append(index)
        else:
            continue
        start = index + 1
    gone = table.skip(sure, A_TOTAL)
    if doubtful:
        question = msg("doubt.total", "Is this a total, or a tourist?")
        options = {"total": tr("A total: skip it"), "person": tr("A tourist")}
        answer = table.ask("total", question, table.quoted(doubtful), options, harmless="person")
        gone += table.skip(doubtful if answer == "total" else [], A_TOTAL, is_sure=True)
    table.leave_out(gone, NOT_A_PERSON)


def _total_labels(mapper: ColumnMapper) -> set[str]:
    """The cells that label a total. "Total Guests" is one, and "Sum Yi" is a name."""
    table = mapper.table
    fields = mapper.columns.fields
    first = [column for column in range(min(2, len(table.headers))) if column not in fields]
    cells = (cell for column in {0, *first, *_naming(mapper)} for cell in table.column(column))
    return {
        label
        for label in _TOTAL.among(cells)
        if " " not in label
        or not label.istitle()
        or re.match("(?i)total |grand ", label)
        or (table.features.non_people and _TOTAL.within(word := label.split()[0]) and len(word) > 5)
    }


def _drop_lone_cells(mapper: ColumnMapper, routes: RouteNames | None) -> None:
    table = mapper.table
    own = [c for c, header in enumerate(table.headers) if header and c not in table.added]
    blanks = len(table.headers) - len(table.added) - 1
    lone = {
        index: next((row[c].strip() for c in own if row[c]), "")
        for index, row in enumerate(table.rows)
        if row.count("") == blanks
    }
    if len(own) < 2 or not lone or len(lone) == len(table.rows):
        return
    end = max(index for index in range(len(table.rows)) if index not in lone)
    lone_rows = _LoneRows(mapper, routes, lone, is_wide=len(own) > 2)
    kinds = {index: lone_rows.kind(index, is_trailing=index > end) for index in lone}
    if doubtful := [index for index, kind in kinds.items() if kind in ("unsure", "likely-person")]:
        answer = table.ask(
            "lone-cells",
            msg("doubt.lone-cells", "Only one cell is filled in these rows. Are they tourists?"),
            table.quoted(doubtful),
            {"headings": tr("No: they are headings or notes"), "people": tr("Yes")},
            likeliest="headings" if any(kinds[i] == "unsure" for i in doubtful) else "people",
            harmless="people",
        )
        for index in doubtful:
            is_nobody = answer == "headings" and (
                kinds[index] == "unsure"
                or table.question_id("lone-cells") in table.findings.answers
            )
            kinds[index] = "person" if not is_nobody else "note" if index > end else "heading"
    is_answered = "lone-cells" in table.findings.answers and len(doubtful) == len(kinds)
    notes = [index for index in kinds if kinds[index] == "note" and index > end]
    _skip(mapper, notes, tr("notes"), is_sure=is_answered)
    headings = [index for index in kinds if kinds[index] in ("heading", "note") and index < end]
    if headings := table.skip(headings, tr("headings"), is_sure=is_answered):
        cells, heading = [], ""
        for index in range(len(table.rows)):
            heading = lone[index].rstrip(":") if kinds.get(index) == "heading" else heading
            cells.append(heading)
        table.add_column("Heading", cells)
        table.leave_out(headings, NOT_A_PERSON)


class _LoneRows:
    def __init__(
        self,
        mapper: ColumnMapper,
        routes: RouteNames | None,
        lone: dict[int, str],
        *,
        is_wide: bool,
    ) -> None:
        self._table, self._routes, self._lone = mapper.table, routes, lone
        self._naming, self._id = _naming(mapper), mapper.columns["id"]
        self._fields = mapper.columns.fields
        full = [row for index, row in enumerate(self._table.rows[:1000]) if index not in lone]
        self._shapes = {(c, _shape(row[c])) for row in full for c in _naming(mapper, "id")}
        # Where many have only a name, one more is nothing odd.
        self._stands_out = is_wide and len(lone) <= len(self._table.rows) / 2
        self._labels = sum(map(self._is_label, list(lone.values())[:50]))

    def _is_label(self, text: str) -> bool:
        if is_day_label(text) or is_dated(text) or start_in(text) or PARTS_OF_DAY.within(text):
            return True
        is_route = bool(self._routes and self._routes.labelled(text))
        return is_route or is_active(text) is False or WAITING.within(text)

    def kind(self, index: int, *, is_trailing: bool) -> str:
        table, text = self._table, self._lone[index]
        column = next(c for c, cell in enumerate(table.rows[index]) if cell)
        is_usual = (column, _shape(text)) in self._shapes
        is_sentence = text[:1] in "*※#(" or len(text.split()) > 4 or text[-1:] in ":：。!"
        if column == self._id and is_usual:
            return "person"
        if not self._naming and self._id is None and column in self._fields and not is_sentence:
            return "person"
        if column not in (*self._naming, self._id) and column in self._fields and column > 0:
            return "likely-person"
        if self._is_label(text) and not is_trailing:
            return "heading" if self._labels > 1 else "unsure"
        if not is_usual and is_sentence:
            return "note" if is_trailing or text[-1:] not in ":：" else "heading"
        follows_gap = index > 0 and table.numbers[index] > table.numbers[index - 1] + 1
        if _HEADING.within(text) or not (is_usual or (could_be_name(text) and text.istitle())):
            is_odd = self._stands_out or follows_gap or _HEADING.within(text)
            return "unsure" if is_odd else "person"
        if self._stands_out and (follows_gap or 0 in self._lone or tags_in(text) - {"ordinary"}):
            return "likely-person"
        return "person"


def _shape(text: str) -> str:
    """The text's pattern of character classes, which "Ana Reis" and "Bo Li" have in common."""
    marks = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in text
    )
    return re.sub(r"(.)\1+", r"\1", "".join(marks))[:20]
