"""Finding the header by the shape of the cells, for tables whose headers are not usual words."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, zip_longest

from tourweave.messages.fields import TABLE_NAMES
from tourweave.messages.message import msg, tr
from tourweave.model.linkage.identifiers import is_email
from tourweave.reading.columns.headers import header_score, meanings_of, rank_in_header
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.files.sheet import Merged, Sheet
from tourweave.reading.findings import Findings
from tourweave.reading.tables.usual_header import HEADER_WITHIN, Header, best_header, header_rows
from tourweave.reading.values.basics import is_blank
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.vocabulary import Role

_FIGURES = re.compile(r"[+$€£¥]? ?\d[\d\s.,:/+-]*(?:[$€£¥]|[AaPp][Mm])?")
_SURE_SCORE = 2  # One usual word may be an entry, such as "Cancelled".
_LEAST_CONTRASTS = 3


def is_datum(cell: str) -> bool:
    return bool(_FIGURES.fullmatch(cell.strip())) or is_email(cell)


def _width(row: Sequence[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def find_header(
    sheet: Sheet, role: Role, named: frozenset[str], findings: Findings, routes: RouteNames | None
) -> Header:
    position = header_position(sheet, role, named)
    above = (
        _entries_above(sheet, position)
        if findings.features.misplaced_headers and role == "tourists"
        else []
    )
    if above and header_score(role, sheet.rows[position], named) < _SURE_SCORE:
        position, above = max(0, above[0] - 1), []  # One entry has a usual word, such as "ID".
    elif (
        findings.features.misplaced_headers
        and position == 1
        and not header_score(role, sheet.rows[1], named)
    ):
        # A program that numbers the rows leaves that column's header blank.
        position -= (
            sheet.rows[0][:1] == [""] and 1 < _width(sheet.rows[0]) == len(sheet.rows[1]) - 1
        )
    header = header_rows(sheet, position, role, named)
    if above and header.top == position:
        question = msg("doubt.rows-above", "These rows stand above the header. Are they tourists?")
        samples = (", ".join(sheet.rows[index]) for index in above)
        options = {"people": tr("Yes: plan them"), "skip": tr("No: skip them")}
        if findings.ask("rows-above", sheet.where, question, samples, options) == "people":
            return header._replace(entries_above=above)
    is_joined = header.bottom > position
    if (
        is_joined
        and _is_ranking(sheet.rows[header.bottom])
        and sheet.rows[header.bottom][0] not in ("", sheet.rows[position][0])
    ):
        return header_rows(replace(sheet, has_header_first=True), position, role, named)
    if sheet.has_header_first:
        return header
    if _is_entry(sheet, position, role, named, findings, routes):
        position = next(i for i, row in enumerate(sheet.rows) if _width(row) > 1 or i == position)
        return Header(position, position - 1, position, [""] * max(map(len, sheet.rows)))
    top, bottom = _extent(sheet, header)
    if top == bottom:
        return header
    texts = _joined(sheet.rows[top], sheet.rows[top + 1], header, role, routes)
    return Header(top, bottom, position, texts)


def header_position(sheet: Sheet, role: Role, named: frozenset[str]) -> int:
    position, score = best_header(sheet, role, named)
    if position > 0 and _is_ranking(sheet.rows[position]):
        above = (index for index in range(position) if not _is_ranking(sheet.rows[index]))
        if wide := [i for i in above if _width(sheet.rows[i]) >= _width(sheet.rows[position])]:
            return wide[0]
    if score >= _SURE_SCORE or sheet.has_header_first:
        return position
    filled = (index for index, row in enumerate(sheet.rows) if _width(row))
    widths = {index: _width(sheet.rows[index]) for index in islice(filled, HEADER_WITHIN)}
    worded = [index for index in widths if not any(map(is_datum, sheet.rows[index]))]
    earlier = [index for index in worded if index < position and widths[index] >= widths[position]]
    if earlier and (widths[position] > 1 or position not in worded):
        return earlier[0]
    # "Date: 30 June" above the table
    wider = [index for index in worded if index > position and widths[index] > widths[position]]
    is_caption = position not in worded or 2 * widths[position] <= max(widths.values())
    return wider[0] if wider and is_caption and not _spans(sheet, position) else position


def _entries_above(sheet: Sheet, position: int) -> list[int]:
    """Rows above the header that look like entries, as when sorting a sheet moved it down."""

    def shape(row: Sequence[str]) -> tuple[tuple[int, bool], ...]:
        return tuple((column, is_datum(cell)) for column, cell in enumerate(row) if cell.strip())

    usual = set(map(shape, sheet.rows[position + 1 : position + HEADER_WITHIN]))
    rows = enumerate(sheet.rows[:position])
    alike = [i for i, row in rows if shape(row) in usual and _width(row) > 1 and ":" not in row[0]]
    return alike if 2 * len(alike) >= position else []


def _is_ranking(row: Sequence[str]) -> bool:
    """Whether the row's "1st choice" is an answer in a grid, with no other headers beside it."""
    others = [cell for cell in row if not rank_in_header(cell)]
    return len(others) < len(row) and header_score("tourists", others) < 0.8


def _is_entry(
    sheet: Sheet,
    position: int,
    role: Role,
    named: frozenset[str],
    findings: Findings,
    routes: RouteNames | None,
) -> bool:
    row, below = sheet.rows[position], sheet.rows[position + 1 : position + 20]
    are_routes = routes and all(routes.find(cell) for cell in row if cell.strip())
    if header_score(role, row, named) >= 0.8 or (are_routes and _width(row) > 1):
        return False

    def is_value(cell: str) -> bool:
        return is_datum(cell) or bool(routes and routes.find(cell))

    alike = unlike = 0
    for column, cell in enumerate(row):
        cells = [each[column] for each in below if column < len(each) and each[column].strip()]
        if cell.strip() and cells and sum(map(is_value, cells)) > len(cells) / 2:
            is_route = not is_datum(cell) and is_value(cell) and is_datum(cells[0])
            alike += is_value(cell) and not is_route
            unlike += not is_value(cell) or is_route
    if unlike > alike or (not alike and any(map(tags_in, row))) or not any(map(_width, below)):
        return False
    has_full_name = len(row[0].split()) == 2 and row[0].istitle()
    kind = TABLE_NAMES[role]
    answer = findings.ask(
        "first-row" if role == "tourists" else f"{role}-first-row",
        sheet.where,
        msg("doubt.first-row", "Is the first row a header, or one of the {table}?", table=kind),
        [", ".join(filter(None, row))],
        {"header": tr("It is the header"), "entry": tr("It is one of the {table}", table=kind)},
        likeliest="entry" if alike or has_full_name else "header",
    )
    return answer == "entry"


def _extent(sheet: Sheet, header: Header) -> tuple[int, int]:
    position = header.main
    if header.bottom > header.top:
        return header.top, header.bottom
    if position and _spans(sheet, position - 1):
        return position - 1, position
    if _spans(sheet, position) or _is_second_header(sheet, position + 1):
        # Qualtrics adds a third row, for its own use.
        third = "".join(sheet.rows[position + 2][:1]) if position + 2 < len(sheet.rows) else ""
        return position, position + 1 + third.startswith('{"ImportId"')
    return position, position


def _spans(sheet: Sheet, top: int) -> bool:
    """Whether this row and the next are a two-row header, with a heading over sub-headings."""
    pairs = list(zip_longest(*[*sheet.rows[top : top + 2], []][:2], fillvalue=""))
    if any(is_datum(upper) or (len(lower) > 2 and is_datum(lower)) for upper, lower in pairs):
        return False
    shapes = "".join(
        {(True, True): "T", (False, True): "t", (True, False): "H", (False, False): " "}[
            bool(upper.strip()), bool(lower.strip()) and type(lower) is not Merged
        ]
        for upper, lower in pairs
    )
    return shapes.lstrip().startswith("H") and "Tt" in shapes


def _is_second_header(sheet: Sheet, index: int) -> bool:
    """Whether the row has words in every cell, even above columns of figures."""
    if index + 1 >= len(sheet.rows) or any(is_datum(c) or is_blank(c) for c in sheet.rows[index]):
        return False
    columns = zip(*sheet.rows[index + 2 : index + 8], strict=False)
    contrasts = sum(all(map(is_datum, cells)) for cells in columns)
    return contrasts >= _LEAST_CONTRASTS and not any(c[:1].isdigit() for c in sheet.rows[index])


def _joined(
    upper: Sequence[str], lower: Sequence[str], usual: Header, role: Role, routes: RouteNames | None
) -> list[str]:
    pairs = [
        (" ".join(top.split()), " ".join(low.split()))
        for top, low in zip_longest(upper, lower, fillvalue="")
    ]
    known = usual.texts if usual.bottom > usual.top else []
    texts, heading = [], ""
    for column, (top, low) in enumerate(pairs):
        text = known[column] if column < len(known) else ""
        heading = top or heading
        is_spanned = not top or [top for top, _ in pairs[column + 1 : column + 2]] == [""]
        if not low or low == top or not heading:
            texts.append(top or low)
        elif routes and routes.as_typed.find(low):
            texts.append(f"{heading} [{low}]")
        elif text and (not is_spanned or (text != top and meanings_of(role, text))):
            texts.append(text)
        else:
            texts.append(f"{heading} {low}" if is_spanned or meanings_of(role, top) else low)
    return texts
