"""Classifiers for a person's name, age, languages, budget and preferred duration."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

from tourweave.messages.message import msg
from tourweave.model.roster import Guide, Route
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile, could_be_name
from tourweave.reading.values.ages import ages_listed, parse_typed_age
from tourweave.reading.values.basics import pieces
from tourweave.reading.values.categories import OLDEST_OF, category_in
from tourweave.reading.values.durations import parse_worded_duration
from tourweave.reading.values.identity_numbers import birth_in
from tourweave.reading.values.languages import language_code
from tourweave.reading.values.money import parse_money
from tourweave.reading.values.numbers import Numbers
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.spoken import JOINED, language_named
from tourweave.reading.values.statuses import as_yes_or_no, is_active

ARE_THESE_LANGUAGES = msg("doubt.languages", "Are these languages they speak?")
_NUMBERS = Numbers()
_NOT_THEIR_NAME = ("third-party", "ordinary", "notes", "tour", "friend", "guide", "group", "beside")
# "Student" or "Camper ID" may hold names.
_ROLES = ("adults", "children", "youths", "reference", "attending")


def find_name(mapper: ColumnMapper, routes: RouteNames | None, field: str = "name") -> None:
    """Find the columns of names. A name never changes who goes where, so this raises no doubt."""

    def is_name(cell: str) -> bool:
        is_other = (
            (routes and routes.find(cell)) or is_active(cell) or as_yes_or_no(cell) is not None
        )
        return could_be_name(cell) and not is_other

    def cells_fit(each: ColumnProfile) -> bool:
        if each.tags.intersection(_NOT_THEIR_NAME) - {field} or each.filled < 0.5:
            return False
        is_headed = each.tags == {"name"} and each.variety > 0.7 and not each.integers
        return is_headed or each.share(is_name) >= 0.6

    found, takes_more = (
        list(filter(cells_fit, mapper.undecided())),
        mapper.table.features.more_columns,
    )
    is_first_name = any(mapper.profile(c).has_tag("given") for c in mapper.columns.all(field))
    has_last_name = any(each.has_tag("family") for each in found)
    if is_first_name and has_last_name and field not in mapper.columns.named:
        mapper.columns.of["first_name"] = mapper.columns.of.pop(field)
    if not mapper.lacks(field):
        return
    halves = {"first_name": ("given", "family"), "last_name": ("family", "given")}
    named = {
        half: [each for each in found if each.has_tag(tag) and not each.has_tag(other)]
        for half, (tag, other) in halves.items()
    }
    whole = [e for e in found if e.has_tag("name", field) and e not in chain(*named.values())]
    whole.sort(key=lambda each: each.has_tag("buyer", "booking"))
    missing = [half for half in named if not named[half]]
    if whole and len(missing) == 1 and not mapper.has(*halves):  # "Nom" beside "Prénom"
        named[missing[0]], whole = whole[:1], []
    if whole and not mapper.has(*halves):
        mapper.assign(whole[0], field)
    for half, columns in named.items():
        if columns and not (whole and all(named.values())):
            mapper.assign(columns[0], half)
    if mapper.lacks(field, "id", *halves):
        tags = {"people", "buyer", "booking", *(_ROLES if takes_more else ())}
        varied = [each for each in found if each.variety > 0.7 and each.tags <= tags]
        for each in varied[:1]:
            mapper.assign(each, field)
        if takes_more and field == "name" and len(varied) > 1 and _are_halves(*varied[:2]):
            mapper.assign(varied[1], field)
    for each in mapper.undecided() if takes_more else ():
        # Rather than leave everyone nameless, any column of different full names will do.
        are_names = each.share(lambda cell: " " in cell and is_name(cell)) == each.variety == 1
        is_open = mapper.lacks(field, "id", *halves) and not each.has_tag("tour", "notes", "guide")
        if are_names and is_open and each.filled == 1:
            mapper.assign(each, field)


def _are_halves(first: ColumnProfile, last: ColumnProfile) -> bool:
    are_words = all(" " not in cell.strip() for cell in first.values) and not last.tags
    return are_words and last.column == first.column + 1 and not last.share(language_named)


def find_participant(mapper: ColumnMapper) -> None:
    """If a parent sent a form for each child, take the names from the column that varies."""
    own = mapper.columns["name"]
    if own is None or "name" in mapper.columns.named or mapper.profile(own).variety == 1:
        return
    for each in mapper.undecided():
        if each.tags <= {"people", "name", *_ROLES} and each.variety == each.filled == 1:
            pairs = [(row[own].split(), row[each.column].split()) for row in each.table.rows[:200]]
            if sum(len(b) > 1 and a[-1:] == b[-1:] for a, b in pairs) > len(pairs) / 2:
                mapper.columns.of["name"] = []
                mapper.assign(each, "name")
                return


def find_ages(mapper: ColumnMapper, routes: Sequence[Route]) -> None:
    has_limits = any(route.min_age for route in routes)
    is_open = mapper.lacks("age", "birth_date")
    is_wanted = is_open or (mapper.lacks("age") and mapper.table.features.more_columns)
    for each in mapper.undecided():
        if each.has_tag("third-party"):
            continue
        if each.has_tag("age") and each.holds(_could_be_ages):
            if each.has_tag(*OLDEST_OF) and mapper.has("count", "adults", "children", "companions"):
                mapper.assign(each, "child_ages")
            elif is_wanted and not each.has_tag("number", "least", "most"):
                mapper.assign(each, "age")
        elif each.share(birth_in) >= 0.5 and is_open and not mapper.has("age"):
            mapper.assign(each, "identity")
        elif has_limits and is_open and _names_tickets(each):
            mapper.assign(each, "ticket")


def _could_be_ages(cell: str) -> bool:
    return bool(ages_listed(cell)) or parse_typed_age(cell, _NUMBERS) is not None


def _names_tickets(each: ColumnProfile) -> bool:
    kinds = {category_in(cell) for cell in each.values if not re.match(r"\d", cell)}
    return (
        not each.has_tag("notes") and each.share(category_in) >= 0.5 and bool(kinds & {*OLDEST_OF})
    )


def find_wishes(mapper: ColumnMapper, routes: Sequence[Route], guides: Sequence[Guide]) -> None:
    """Find languages, budgets and durations, if the routes state something to compare them with."""
    hosts: list[Route | Guide] = [*routes, *guides]
    is_named = any(each.has_tag("language") for each in mapper.undecided())
    if any(host.languages for host in hosts) or (is_named and mapper.table.features.more_columns):
        find_languages(mapper)
    has_prices = any(route.price is not None for route in routes)
    has_lengths = any(route.hours is not None for route in routes)
    for each in mapper.undecided():
        if has_prices and each.has_tag("budget") and each.holds(is_money):
            is_sure = not each.has_tag("past", "ordinary", "duration", "group", "household")
            is_sure &= not re.search("(?i)total|gesamt|总", each.header)
            fields = ("budget",) if is_sure else (NONE, "budget")
            question = msg("doubt.budget", "Is this what one person can spend?")
            mapper.decide(each, question, *fields, is_sure=is_sure)
        elif (
            has_lengths
            and each.has_tag("duration")
            and not each.has_tag("ordinary")
            and each.holds(lambda cell: parse_worded_duration(cell, _NUMBERS))
        ):
            mapper.assign(each, "hours")


def is_money(cell: str) -> bool:
    return parse_money(cell, _NUMBERS) is not None


def gather_ticks(mapper: ColumnMapper, field: str, is_item: Callable[[str], bool]) -> None:
    """Columns of ticks, one for each language or route, become one column of lists."""
    ticked = [e for e in mapper.undecided() if e.holds(lambda c: as_yes_or_no(c) is not None)]
    if len(ticked) > 1 and len(ticked := [each for each in ticked if is_item(each.header)]) > 1:
        table = mapper.table
        cells = [
            ";".join(e.header for e in ticked if as_yes_or_no(row[e.column])) for row in table.rows
        ]
        mapper.columns.of[field] = [table.add_column(field.capitalize(), cells)]


def find_languages(mapper: ColumnMapper) -> None:
    """Find languages. Codes count only under a tag, as most pairs of letters are a valid code."""

    def names_language(cell: str, shortest: int) -> bool:
        items = [re.sub(r"\(.*", "", item).strip() for item in pieces(cell[:200], JOINED)]
        return any(language_named(i) and (len(i) >= shortest or not i.isascii()) for i in items)

    if mapper.lacks("languages"):
        gather_ticks(mapper, "languages", lambda h: len(h) > 3 and bool(language_code(h)))
    is_open = mapper.lacks("languages")
    for each in mapper.undecided():
        shortest = 2 if each.has_tag("language") else 4
        is_other = each.tags - {"language", "guide", "tour", "wish", "people"}
        if not is_open or each.has_tag("ordinary", "name", "notes") or (is_other and shortest > 2):
            continue
        if each.holds(partial(names_language, shortest=shortest)):
            is_sure = each.has_tag("language") or mapper.table.role != "tourists"
            mapper.decide(each, ARE_THESE_LANGUAGES, "languages", is_sure=is_sure)
