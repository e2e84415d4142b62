"""Columns whose cells or headers name routes: wishes, what was bought, and what is barred."""

import re
from itertools import pairwise

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.cues import cues_in, denies, ordinal_in
from tourweave.reading.columns.evidence import Evidence
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.inquiry import Inquiry
from tourweave.reading.values.categories import category_in
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.spoken import language_named
from tourweave.reading.wishes.grids import is_mark, route_in_header

_ABOUT_ROUTES = ("wish", "tour", "fixed", "order", "not")
WHAT_ARE_THESE_ROUTES = msg("doubt.routes", "These cells name routes. What are they?")
_LISTS_TO_JUDGE = 3  # So many lists that all keep one order were hardly ranked.


def find_grid(inquiry: Inquiry, routes: RouteNames) -> None:
    """A column for each route, with ranks, ratings or ticks."""
    if "choices" in inquiry.columns.named:
        return
    _release_strange_grid(inquiry, routes)
    grid = {
        column: inquiry.evidence(column)
        for header, column in inquiry.columns.free.items()
        if route_in_header(header, routes) and not inquiry.is_settled(column)
    }
    marked = [each for each in grid.values() if each.values and _holds_marks(each, routes)]
    is_lone = len(grid) == 1 and not inquiry.has("choices") and len(routes.names) > 1
    for each in marked:
        if is_lone and (each.hints("ordinary", "notes", "price") or not each.holds(is_mark)):
            continue
        question = _question(each.header, routes)
        if "past" in cues_in(question):
            is_for_now = msg("doubt.past-wish", "Is this a wish for this time?")
            inquiry.decide(each, is_for_now, NONE, "choices", "exclude")
        else:
            inquiry.take(each, "exclude" if denies(question) else "choices")


def _release_strange_grid(inquiry: Inquiry, routes: RouteNames) -> None:
    """ "Last year [Caves]" has the looks of a ranking, and so is judged anew."""
    chosen = inquiry.columns.of.get("choices", [])
    for column in list(chosen):
        header = inquiry.table.headers[column]
        if not inquiry.is_settled(column) and route_in_header(header, routes):
            question = _question(header, routes)
            if "past" in cues_in(question) or denies(question):
                chosen.remove(column)


def _holds_marks(each: Evidence, routes: RouteNames) -> bool:
    """A scale has few steps; a remark on each route has many."""
    cues = cues_in(_question(each.header, routes))
    is_other = "notes" in cues and not cues & {"rating", "order", "wish"}
    return not is_other and (each.holds(is_mark) or len(each.times) <= 7)


def _question(header: str, routes: RouteNames) -> str:
    route = route_in_header(header, routes) or ""
    return re.sub(re.escape(route), "", header, flags=re.IGNORECASE)


def find_route_columns(inquiry: Inquiry, routes: RouteNames) -> None:
    found = [each for each in inquiry.unsettled() if _names_routes(each, routes)]
    wishes = [inquiry.evidence(column) for column in inquiry.columns.all("choices")]
    usual = list(wishes)
    for each in found:
        is_ranked = ordinal_in(each.header) is not None and each.hints("wish", "order")
        if is_ranked and not each.hints("past"):
            wishes.append(each)
        elif each.hints("past"):
            inquiry.decide(each, WHAT_ARE_THESE_ROUTES, NONE, "exclude", "choices", "pin")
        elif denies(each.header):
            inquiry.take(each, "exclude")
        elif each.hints("fixed") and not each.hints("order"):
            inquiry.take(each, "pin")
        elif each.hints("wish", "order", "ticks") or _has_lists(each, routes):
            wishes.append(each)
    rest = [each for each in found if each not in wishes and not inquiry.is_settled(each.column)]
    answered = inquiry.columns.judged if inquiry.table.features.more_columns else ()
    is_unsaid = all(each.column in answered for each in wishes)
    if (
        len(rest) + len(wishes) > 1
        and _differ_by_row(rest + wishes, routes)
        and (is_unsaid or all(ordinal_in(each.header) for each in rest))
    ):
        wishes, rest = wishes + rest, []
    for each in wishes[len(usual) :]:
        _judge_wishes(inquiry, each, routes, several=len(wishes) > 1)
    for each in rest:
        is_sure = _is_export(inquiry) or each.column in inquiry.table.added
        is_counted = any(cues_in(h) & {"number", "adults"} for h in inquiry.table.headers)
        is_bought = is_sure or is_counted or each.hints("tour") or inquiry.has("choices", "ticked")
        is_counted |= any(cues_in(h) == {"people"} for h in inquiry.columns.free)
        is_sure |= each.hints("tour") and (is_counted or inquiry.has("count", "adults", "date"))
        fields = ("pin", "choices") if is_bought else ("choices", "pin")
        inquiry.decide(each, WHAT_ARE_THESE_ROUTES, *fields, "exclude", is_sure=is_sure)
    _put_in_order(inquiry, routes)
    # What few rows have, such as "Changed to", overrules what all have.
    inquiry.columns.of.get("pin", []).sort(key=lambda column: inquiry.evidence(column).filled)
    _find_language_bought(inquiry)


def _find_language_bought(inquiry: Inquiry) -> None:
    """The "German" of "Castle (German)"."""

    def language(cell: str) -> str:
        asides = re.findall(r"[(\[]([^)\]]+)| - (.+)$", cell)
        words = (word for aside in asides for word in "".join(aside).split() if len(word) > 3)
        return next(filter(language_named, words), "")

    table, pins = inquiry.table, inquiry.columns.of.get("pin", [])
    products = inquiry.evidence(pins[-1]).values if pins and inquiry.lacks("languages") else ()
    if any(map(language, products)):
        spoken = [each or "" for each in table.parse(pins[-1], language)]
        column = table.add_column("Language bought", spoken)  # not a message
        inquiry.columns.of["languages"] = [column]


def _names_routes(each: Evidence, routes: RouteNames) -> bool:
    is_cued = each.hints(*_ABOUT_ROUTES)
    if each.cues == {"price"} and not each.wholes:  # A tariff may be named after its tour.
        return each.holds(routes.as_typed.find)
    if each.hints("ordinary", "notes", "price", "number", "people", "contact") and (
        not is_cued or each.wholes
    ):
        return False
    if each.holds(lambda cell: len(cell.strip()) < 3 and cell.isascii()) or each.wholes:
        is_cued = each.hints("wish", "tour", "fixed") and not each.is_numbering
        return (is_cued or each.hints("wish")) and each.holds(routes.find)
    if is_cued and not each.hints("ordinary", "notes"):
        return each.share(lambda cell: bool(routes.tiers(cell)[0] or routes.nearest(cell))) >= 0.2

    def is_routes(cell: str) -> bool:
        tiers, unknown = routes.tiers(cell)
        return bool(tiers) and not unknown

    return each.share(is_routes) >= 0.6


def _lists(each: Evidence, routes: RouteNames) -> list[list[str]]:
    lists = ([name for tier in routes.tiers(cell)[0] for name in tier] for cell in each.values)
    return [names for names in lists if len(names) > 1]


def _has_lists(each: Evidence, routes: RouteNames) -> bool:
    return len(_lists(each, routes)) > len(each.values) / 3


def _differ_by_row(found: list[Evidence], routes: RouteNames) -> bool:
    """Nobody chooses one route twice, whereas a product's name and its code agree."""
    rows = found[0].table.rows[:200]
    named = [list(filter(None, (routes.find(row[e.column]) for e in found))) for row in rows]
    several = [names for names in named if len(names) > 1]
    return sum(len(set(names)) > 1 for names in several) > len(several) / 2


def _judge_wishes(inquiry: Inquiry, each: Evidence, routes: RouteNames, *, several: bool) -> None:
    lists = _lists(each, routes)
    pairs = {pair for names in lists for pair in pairwise(names)}
    is_ranked = any((b, a) in pairs for a, b in pairs) or each.hints("order")
    is_ranked |= each.share(lambda cell: re.search(r">|\||^1[.):]", cell)) > 0
    is_cued = each.hints("wish", "order") or (several and ordinal_in(each.header) is not None)
    if lists and is_ranked:
        inquiry.take(each, "choices")
    elif each.hints("ticks"):
        inquiry.take(each, "ticked")
    elif not lists:
        is_cued |= each.header.startswith("column ") and inquiry.has("choices")  # Once will do.
        inquiry.decide(each, WHAT_ARE_THESE_ROUTES, "choices", "pin", "exclude", is_sure=is_cued)
    else:
        fields = ("ticked", "choices") if len(lists) >= _LISTS_TO_JUDGE else ("choices", "ticked")
        is_sure = is_cued and len(lists) < _LISTS_TO_JUDGE
        question = msg("doubt.ranked", "Are these lists ranked?")
        inquiry.decide(each, question, *fields, "exclude", is_sure=is_sure)


def _is_export(inquiry: Inquiry) -> bool:
    """In a list of bookings, the one tour on a row is the one that was bought."""
    cues = {cue for header in inquiry.table.headers for cue in cues_in(header)}
    return inquiry.has("party", "status", "cancelled") or bool(cues & {"booking", "payment"})


def _put_in_order(inquiry: Inquiry, routes: RouteNames) -> None:
    table, chosen = inquiry.table, inquiry.columns.of.get("choices", [])
    if "choices" in inquiry.columns.named or any(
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
        _ask_about_rounds(inquiry, chosen, ranks.index(1, 2))
    best = min(filter(None, ranks), default=1)
    if best in (2, 3) and inquiry.evidence(chosen[0]).hints("wish"):
        _ask_for_first_choice(inquiry, chosen)


def _ask_about_rounds(inquiry: Inquiry, chosen: list[int], first_round: int) -> None:
    table = inquiry.table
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


def _ask_for_first_choice(inquiry: Inquiry, chosen: list[int]) -> None:
    table = inquiry.table
    if re.match(r"\W*(?:q(?:uestion)? ?)?\d+\W", table.headers[chosen[0]], re.IGNORECASE):
        return
    options = {"none": tr("Yes, there is no first choice")}
    before = chosen[0] - 1
    if any(each.column == before for each in inquiry.unsettled()):
        label = tr('The first choice is under "{header}"', header=table.headers[before])
        options[f"column-{before + 1}"] = label
    question = msg(
        "doubt.first-choice",
        "No column of first choices was found. Is this the best that they chose?",
    )
    samples = inquiry.evidence(chosen[0]).values
    if table.ask("first-choice", question, samples, options, column=chosen[0]) != "none":
        chosen.insert(0, before)


def ask_about_strange_routes(inquiry: Inquiry) -> None:
    """A column of tours or choices that are not the routes would leave everyone content."""
    for each in inquiry.unsettled():
        if not inquiry.lacks("choices", "ticked", "pin"):
            return
        is_ranked = each.hints("wish") and ordinal_in(each.header) is not None
        is_cued = each.hints("tour") and each.cues <= {*_ABOUT_ROUTES, "name", "reference"}
        may_be_routes = (is_cued or is_ranked) and not each.hints("ordinary")
        if may_be_routes and len(each.values) > 1 and each.share(category_in) < 0.5:
            question = msg(
                "doubt.unknown-routes",
                "None of these is in the routes' table. Are they meant to be routes?",
            )
            inquiry.decide(each, question, NONE, "choices" if each.hints("wish") else "pin")
