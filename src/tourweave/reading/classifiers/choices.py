"""Classifiers for the columns that name routes: choices, booked tours and exclusions."""

import re
from itertools import pairwise

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import denies, ordinal_in, tags_in
from tourweave.reading.values.categories import category_in
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.spoken import language_named
from tourweave.reading.wishes.grids import is_mark, route_in_header

_ABOUT_ROUTES = ("wish", "tour", "fixed", "order", "not")
WHAT_ARE_THESE_ROUTES = msg("doubt.routes", "These cells name routes. What are they?")
_ENOUGH_LISTS = 3  # If this many lists all have one order, they are probably not ranked.


def find_grid(mapper: ColumnMapper, routes: RouteNames) -> None:
    """Find a grid, which has a column for each route with ranks, ratings or ticks."""
    if "choices" in mapper.columns.named:
        return
    _unmap_false_grid(mapper, routes)
    grid = {
        column: mapper.profile(column)
        for header, column in mapper.columns.free.items()
        if route_in_header(header, routes) and not mapper.is_decided(column)
    }
    marked = [each for each in grid.values() if each.values and _holds_marks(each, routes)]
    is_lone = len(grid) == 1 and not mapper.has("choices") and len(routes.names) > 1
    for each in marked:
        if is_lone and (each.has_tag("ordinary", "notes", "price") or not each.holds(is_mark)):
            continue
        question = _question(each.header, routes)
        if "past" in tags_in(question):
            is_for_now = msg("doubt.past-wish", "Is this a wish for this time?")
            mapper.decide(each, is_for_now, NONE, "choices", "exclude")
        else:
            mapper.assign(each, "exclude" if denies(question) else "choices")


def _unmap_false_grid(mapper: ColumnMapper, routes: RouteNames) -> None:
    """Unmap columns such as "Last year [Caves]", which only look like a ranking."""
    chosen = mapper.columns.of.get("choices", [])
    for column in list(chosen):
        header = mapper.table.headers[column]
        if not mapper.is_decided(column) and route_in_header(header, routes):
            question = _question(header, routes)
            if "past" in tags_in(question) or denies(question):
                chosen.remove(column)


def _holds_marks(each: ColumnProfile, routes: RouteNames) -> bool:
    """Whether the cells are on a scale, which has few distinct values, and are not remarks."""
    tags = tags_in(_question(each.header, routes))
    is_other = "notes" in tags and not tags & {"rating", "order", "wish"}
    return not is_other and (each.holds(is_mark) or len(each.times) <= 7)


def _question(header: str, routes: RouteNames) -> str:
    route = route_in_header(header, routes) or ""
    return re.sub(re.escape(route), "", header, flags=re.IGNORECASE)


def find_route_columns(mapper: ColumnMapper, routes: RouteNames) -> None:
    found = [each for each in mapper.undecided() if _names_routes(each, routes)]
    wishes = [mapper.profile(column) for column in mapper.columns.all("choices")]
    usual = list(wishes)
    for each in found:
        is_ranked = ordinal_in(each.header) is not None and each.has_tag("wish", "order")
        if is_ranked and not each.has_tag("past"):
            wishes.append(each)
        elif each.has_tag("past"):
            mapper.decide(each, WHAT_ARE_THESE_ROUTES, NONE, "exclude", "choices", "pin")
        elif denies(each.header):
            mapper.assign(each, "exclude")
        elif each.has_tag("fixed") and not each.has_tag("order"):
            mapper.assign(each, "pin")
        elif each.has_tag("wish", "order", "ticks") or _has_lists(each, routes):
            wishes.append(each)
    rest = [each for each in found if each not in wishes and not mapper.is_decided(each.column)]
    answered = mapper.columns.inferred if mapper.table.features.more_columns else ()
    is_unsaid = all(each.column in answered for each in wishes)
    if (
        len(rest) + len(wishes) > 1
        and _differ_by_row(rest + wishes, routes)
        and (is_unsaid or all(ordinal_in(each.header) for each in rest))
    ):
        wishes, rest = wishes + rest, []
    for each in wishes[len(usual) :]:
        _classify_choices(mapper, each, routes, several=len(wishes) > 1)
    for each in rest:
        is_sure = _is_export(mapper) or each.column in mapper.table.added
        is_counted = any(tags_in(h) & {"number", "adults"} for h in mapper.table.headers)
        is_bought = is_sure or is_counted or each.has_tag("tour") or mapper.has("choices", "ticked")
        is_counted |= any(tags_in(h) == {"people"} for h in mapper.columns.free)
        is_sure |= each.has_tag("tour") and (is_counted or mapper.has("count", "adults", "date"))
        fields = ("pin", "choices") if is_bought else ("choices", "pin")
        mapper.decide(each, WHAT_ARE_THESE_ROUTES, *fields, "exclude", is_sure=is_sure)
    _put_in_order(mapper, routes)
    # A sparse column, such as "Changed to", overrides a full one.
    mapper.columns.of.get("pin", []).sort(key=lambda column: mapper.profile(column).filled)
    _find_language_bought(mapper)


def _find_language_bought(mapper: ColumnMapper) -> None:
    """Add a column for the language in a product's name, such as "Castle (German)"."""

    def language(cell: str) -> str:
        asides = re.findall(r"[(\[]([^)\]]+)| - (.+)$", cell)
        words = (word for aside in asides for word in "".join(aside).split() if len(word) > 3)
        return next(filter(language_named, words), "")

    table, pins = mapper.table, mapper.columns.of.get("pin", [])
    products = mapper.profile(pins[-1]).values if pins and mapper.lacks("languages") else ()
    if any(map(language, products)):
        spoken = [each or "" for each in table.parse(pins[-1], language)]
        column = table.add_column("Language bought", spoken)  # not a message
        mapper.columns.of["languages"] = [column]


def _names_routes(each: ColumnProfile, routes: RouteNames) -> bool:
    is_tagged = each.has_tag(*_ABOUT_ROUTES)
    if each.tags == {"price"} and not each.integers:  # A tariff may be named after its tour.
        return each.holds(routes.as_typed.find)
    if each.has_tag("ordinary", "notes", "price", "number", "people", "contact") and (
        not is_tagged or each.integers
    ):
        return False
    if each.holds(lambda cell: len(cell.strip()) < 3 and cell.isascii()) or each.integers:
        is_tagged = each.has_tag("wish", "tour", "fixed") and not each.is_numbering
        return (is_tagged or each.has_tag("wish")) and each.holds(routes.find)
    if is_tagged and not each.has_tag("ordinary", "notes"):
        return each.share(lambda cell: bool(routes.tiers(cell)[0] or routes.nearest(cell))) >= 0.2

    def is_routes(cell: str) -> bool:
        tiers, unknown = routes.tiers(cell)
        return bool(tiers) and not unknown

    return each.share(is_routes) >= 0.6


def _lists(each: ColumnProfile, routes: RouteNames) -> list[list[str]]:
    lists = ([name for tier in routes.tiers(cell)[0] for name in tier] for cell in each.values)
    return [names for names in lists if len(names) > 1]


def _has_lists(each: ColumnProfile, routes: RouteNames) -> bool:
    return len(_lists(each, routes)) > len(each.values) / 3


def _differ_by_row(found: list[ColumnProfile], routes: RouteNames) -> bool:
    """Whether the columns name different routes in a row, as choices do and aliases do not."""
    rows = found[0].table.rows[:200]
    named = [list(filter(None, (routes.find(row[e.column]) for e in found))) for row in rows]
    several = [names for names in named if len(names) > 1]
    return sum(len(set(names)) > 1 for names in several) > len(several) / 2


def _classify_choices(
    mapper: ColumnMapper, each: ColumnProfile, routes: RouteNames, *, several: bool
) -> None:
    lists = _lists(each, routes)
    pairs = {pair for names in lists for pair in pairwise(names)}
    is_ranked = any((b, a) in pairs for a, b in pairs) or each.has_tag("order")
    is_ranked |= each.share(lambda cell: re.search(r">|\||^1[.):]", cell)) > 0
    is_tagged = each.has_tag("wish", "order") or (several and ordinal_in(each.header) is not None)
    if lists and is_ranked:
        mapper.assign(each, "choices")
    elif each.has_tag("ticks"):
        mapper.assign(each, "ticked")
    elif not lists:
        # A column with no header continues the choices before it.
        is_tagged |= each.header.startswith("column ") and mapper.has("choices")
        mapper.decide(each, WHAT_ARE_THESE_ROUTES, "choices", "pin", "exclude", is_sure=is_tagged)
    else:
        fields = ("ticked", "choices") if len(lists) >= _ENOUGH_LISTS else ("choices", "ticked")
        is_sure = is_tagged and len(lists) < _ENOUGH_LISTS
        question = msg("doubt.ranked", "Are these lists ranked?")
        mapper.decide(each, question, *fields, "exclude", is_sure=is_sure)


def _is_export(mapper: ColumnMapper) -> bool:
    """Whether the table lists bookings, so that the one tour on a row is the one bought."""
    tags = {tag for header in mapper.table.headers for tag in tags_in(header)}
    return mapper.has("party", "status", "cancelled") or bool(tags & {"booking", "payment"})


def _put_in_order(mapper: ColumnMapper, routes: RouteNames) -> None:
    table, chosen = mapper.table, mapper.columns.of.get("choices", [])
    if "choices" in mapper.columns.named or any(
        route_in_header(table.headers[column], routes) for column in chosen
    ):
        return
    chosen.sort()
    ranks = [ordinal_in(table.headers[column]) for column in chosen]
    if None in ranks and 1 not in ranks:
        ranks[ranks.index(None)] = 1
    if None not in ranks and len(set(ranks)) == len(ranks):
        chosen[:] = [column for _, column in sorted(zip(ranks, chosen, strict=True))]
    elif None not in ranks and ranks[:2] == [1, 2] and 1 in ranks[2:]:
        _ask_about_rounds(mapper, chosen, ranks.index(1, 2))
    best = min(filter(None, ranks), default=1)
    if best in (2, 3) and mapper.profile(chosen[0]).has_tag("wish"):
        _ask_for_first_choice(mapper, chosen)


def _ask_about_rounds(mapper: ColumnMapper, chosen: list[int], first_round: int) -> None:
    table = mapper.table
    answer = table.ask(
        "rounds",
        msg(
            "doubt.rounds",
            "The choices begin again from 1, as if for another day or period. Which count?",
        ),
        (table.headers[column] for column in (*chosen[:2], *chosen[first_round:])),
        {"first": tr("The first set: each person takes one tour"), "all": tr("All, as one list")},
    )
    if answer == "first":
        del chosen[first_round:]


def _ask_for_first_choice(mapper: ColumnMapper, chosen: list[int]) -> None:
    table = mapper.table
    if re.match(r"\W*(?:q(?:uestion)? ?)?\d+\W", table.headers[chosen[0]], re.IGNORECASE):
        return
    options = {"none": tr("Yes, there is no first choice")}
    before = chosen[0] - 1
    if any(each.column == before for each in mapper.undecided()):
        label = tr('The first choice is under "{header}"', header=table.headers[before])
        options[f"column-{before + 1}"] = label
    question = msg(
        "doubt.first-choice",
        "No column of first choices was found. Is this the best that they chose?",
    )
    samples = mapper.profile(chosen[0]).values
    if table.ask("first-choice", question, samples, options, column=chosen[0]) != "none":
        chosen.insert(0, before)


def ask_about_unknown_routes(mapper: ColumnMapper) -> None:
    """Ask about a column of unknown tours, since ignoring it would hide everyone's wishes."""
    for each in mapper.undecided():
        if not mapper.lacks("choices", "ticked", "pin"):
            return
        is_ranked = each.has_tag("wish") and ordinal_in(each.header) is not None
        is_tagged = each.has_tag("tour") and each.tags <= {*_ABOUT_ROUTES, "name", "reference"}
        may_be_routes = (is_tagged or is_ranked) and not each.has_tag("ordinary")
        if may_be_routes and len(each.values) > 1 and each.share(category_in) < 0.5:
            question = msg(
                "doubt.unknown-routes",
                "None of these is in the routes' table. Are they meant to be routes?",
            )
            mapper.decide(each, question, NONE, "choices" if each.has_tag("wish") else "pin")
