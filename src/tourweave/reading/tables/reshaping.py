"""Tables that do not have a row for each tourist or booking, put into that shape."""

import re

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.profile import ColumnProfile, could_be_name
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.findings import slug
from tourweave.reading.tables.table import Table
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.scales import liking

_SAMPLE = 20  # distinct cells
_LIST_ORDERS = {
    "ranked": tr("The best is first"),
    "reversed": tr("The best is last"),
    "equal": tr("Nothing"),
}


def reshaped(table: Table, routes: RouteNames) -> Table:
    if table.features.more_choice_formats:
        _settle_lists(table, routes)
    return _unpivoted(_pivoted(table, routes), routes)


def _settle_lists(table: Table, routes: RouteNames) -> None:
    """Routes that are joined in an unusual way, as in "Boat → Walk" or "Boat then Walk"."""
    for column in range(len(table.headers)):
        if not any(routes.joined(cell) for cell in table.stated(column, _SAMPLE)):
            continue
        lists = {cell: found for cell in table.stated(column) if (found := routes.joined(cell))}
        if tags_in(table.headers[column]) & {"notes", "ordinary"}:
            continue
        joiners = {joiner for _, joiner in lists.values()}
        answer = table.ask(
            f"lists-{slug(table.headers[column])}",
            msg("doubt.lists", "Several routes stand in one cell. What does their order say?"),
            lists,
            _LIST_ORDERS,
            column=column,
            likeliest="equal" if joiners <= set("=+") else "ranked",
            is_sure=not any(re.search(r"[\w<←+]", joiner) for joiner in joiners),
        )
        for cell, (names, _) in lists.items():
            ranked = tuple((name,) for name in names[:: -1 if answer == "reversed" else 1])
            routes.lists[cell] = (tuple(names),) if answer == "equal" else ranked


def _pivoted(table: Table, routes: RouteNames) -> Table:
    """A row for each choice, with its rank, becomes a column for each route."""
    columns = [ColumnProfile(table, column) for column in range(len(table.headers))]
    rank = next((e for e in columns if e.has_tag("order", "rating", "wish") and e.integers), None)
    route = rank and next((e for e in columns if not e.integers and e.holds(routes.find)), None)
    if not rank or not route:
        return table
    kept = [each.column for each in columns if each not in (rank, route)]
    people: dict[tuple[str, ...], dict[str, str]] = {}
    numbers: dict[tuple[str, ...], int] = {}
    for row, number in zip(table.rows, table.numbers, strict=True):
        numbers.setdefault(who := tuple(row[column] for column in kept), number)
        people.setdefault(who, {})[row[route.column]] = row[rank.column]
    is_ranked = sum(len(set(each.values())) > 1 for each in people.values()) > len(people) / 2
    if not kept or not is_ranked:
        return table
    answer = table.ask(
        "row-for-each-choice",
        msg("doubt.long-form", "Are rows that differ only in route and rank one person's choices?"),
        table.quoted(range(len(table.rows))),
        {"choices": tr("Yes"), "people": tr("No: each row is a person")},
        is_sure=sum(map(len, people.values())) == len(table.rows),
        harmless="people",
    )
    if answer == "people":
        return table
    n = {"rows": len(table.rows), "people": len(people)}
    table.note(
        msg("table.pivoted", "took its {rows:,} rows for the choices of {people:,} people.", **n)
    )
    named = [cell for cell in route.times if cell.strip()]
    headers = [*(table.headers[c] for c in kept), *(f"{rank.header} [{name}]" for name in named)]
    rows = [[*who, *(ranks.get(name, "") for name in named)] for who, ranks in people.items()]
    return Table(
        table.role, table.sheet, headers, rows, [*numbers.values()], table.findings, table.left_out
    )


def _unpivoted(table: Table, routes: RouteNames) -> Table:
    """Names listed under each route, or numbers of people for each, become a row a booking."""
    grid = {c: route for c, h in enumerate(table.headers) if h and (route := routes.find(h))}
    if len(grid) < 2 or not table.rows:
        return table
    sample = [[row[c].strip() for c in grid if row[c].strip(" 0-")] for row in table.rows[:200]]
    cells = [cell for row in sample for cell in row]
    are_names = len(set(cells)) == len(cells) > len(grid)
    if are_names and all(could_be_name(cell) and not liking(cell) for cell in cells):
        table.note(msg("table.unpivoted", "took each column for the list of those on its route."))
        return _long(table, grid, "Name", kept=[])
    are_counts = all(cell.isdecimal() for cell in cells) and set(cells) - {"1"}
    if not are_counts or sum(len(row) == 1 for row in sample) < 0.6 * len(sample):
        return table
    answer = table.ask(
        "numbers-under-routes",
        msg("doubt.numbers-under-routes", "What are the numbers under the routes' names?"),
        table.quoted(range(len(table.rows))),
        {"people": tr("How many people booked that route"), "wishes": tr("Ranks or ratings")},
        harmless="wishes",
    )
    kept = [column for column in range(len(table.headers)) if column not in grid]
    header = "Number of people"  # not a message
    return _long(table, grid, header, kept) if answer == "people" else table


def _long(table: Table, grid: dict[int, str], header: str, kept: list[int]) -> Table:
    headers = [*(table.headers[column] for column in kept), header, "Route booked"]  # not a message
    long = Table(table.role, table.sheet, headers, [], [], table.findings, table.left_out)
    for row, number in zip(table.rows, table.numbers, strict=True):
        booked = [(row[c], route) for c, route in grid.items() if row[c].strip(" 0-")]
        for cells in booked or [("", "")] * bool(kept):
            long.rows.append([*(row[column] for column in kept), *cells])
            long.numbers.append(number)
    return long
