"""Columns that say who someone is: their name, age, languages, budget and time."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain

from tourweave.messages.message import msg
from tourweave.model.roster import Guide, Route
from tourweave.reading.columns.evidence import Evidence, could_be_name
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.inquiry import Inquiry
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
from tourweave.reading.values.standings import affirms, stands

ARE_THESE_LANGUAGES = msg("doubt.languages", "Are these languages they speak?")
_NUMBERS = Numbers()
_NOT_THEIR_NAME = ("third-party", "ordinary", "notes", "tour", "friend", "guide", "group", "beside")
# "Student" or "Camper ID" may hold names.
_ROLES = ("adults", "children", "youths", "reference", "attending")


def find_name(inquiry: Inquiry, routes: RouteNames | None, field: str = "name") -> None:
    """A name never changes who goes where, so it is no doubt."""

    def is_name(cell: str) -> bool:
        is_other = (routes and routes.find(cell)) or stands(cell) or affirms(cell) is not None
        return could_be_name(cell) and not is_other

    def suits(each: Evidence) -> bool:
        if each.cues.intersection(_NOT_THEIR_NAME) - {field} or each.filled < 0.5:
            return False
        is_headed = each.cues == {"name"} and each.variety > 0.7 and not each.wholes
        return is_headed or each.share(is_name) >= 0.6

    found, takes_more = (
        list(filter(suits, inquiry.unsettled())),
        inquiry.table.features.more_columns,
    )
    is_first_name = any(inquiry.evidence(c).hints("given") for c in inquiry.columns.all(field))
    has_last_name = any(each.hints("family") for each in found)
    if is_first_name and has_last_name and field not in inquiry.columns.named:
        inquiry.columns.of["first_name"] = inquiry.columns.of.pop(field)
    if not inquiry.lacks(field):
        return
    halves = {"first_name": ("given", "family"), "last_name": ("family", "given")}
    named = {
        half: [each for each in found if each.hints(cue) and not each.hints(other)]
        for half, (cue, other) in halves.items()
    }
    whole = [e for e in found if e.hints("name", field) and e not in chain(*named.values())]
    whole.sort(key=lambda each: each.hints("buyer", "booking"))
    missing = [half for half in named if not named[half]]
    if whole and len(missing) == 1 and not inquiry.has(*halves):  # "Nom" beside "Prénom"
        named[missing[0]], whole = whole[:1], []
    if whole and not inquiry.has(*halves):
        inquiry.take(whole[0], field)
    for half, columns in named.items():
        if columns and not (whole and all(named.values())):
            inquiry.take(columns[0], half)
    if inquiry.lacks(field, "id", *halves):
        cues = {"people", "buyer", "booking", *(_ROLES if takes_more else ())}
        varied = [each for each in found if each.variety > 0.7 and each.cues <= cues]
        for each in varied[:1]:
            inquiry.take(each, field)
        if takes_more and field == "name" and len(varied) > 1 and _are_halves(*varied[:2]):
            inquiry.take(varied[1], field)
    for each in inquiry.unsettled() if takes_more else ():
        # Rather than leave everyone nameless, any column of different full names will do.
        are_names = each.share(lambda cell: " " in cell and is_name(cell)) == each.variety == 1
        is_open = inquiry.lacks(field, "id", *halves) and not each.hints("tour", "notes", "guide")
        if are_names and is_open and each.filled == 1:
            inquiry.take(each, field)


def _are_halves(first: Evidence, last: Evidence) -> bool:
    are_words = all(" " not in cell.strip() for cell in first.values) and not last.cues
    return are_words and last.column == first.column + 1 and not last.share(language_named)


def find_participant(inquiry: Inquiry) -> None:
    """Where one parent sent a form for each child, the column that differs names who comes."""
    own = inquiry.columns["name"]
    if own is None or "name" in inquiry.columns.named or inquiry.evidence(own).variety == 1:
        return
    for each in inquiry.unsettled():
        if each.cues <= {"people", "name", *_ROLES} and each.variety == each.filled == 1:
            pairs = [(row[own].split(), row[each.column].split()) for row in each.table.rows[:200]]
            if sum(len(b) > 1 and a[-1:] == b[-1:] for a, b in pairs) > len(pairs) / 2:
                inquiry.columns.of["name"] = []
                inquiry.take(each, "name")
                return


def find_ages(inquiry: Inquiry, routes: Sequence[Route]) -> None:
    has_limits = any(route.min_age for route in routes)
    is_open = inquiry.lacks("age", "birth_date")
    is_wanted = is_open or (inquiry.lacks("age") and inquiry.table.features.more_columns)
    for each in inquiry.unsettled():
        if each.hints("third-party"):
            continue
        if each.hints("age") and each.holds(_could_be_ages):
            if each.hints(*OLDEST_OF) and inquiry.has("count", "adults", "children", "companions"):
                inquiry.take(each, "child_ages")
            elif is_wanted and not each.hints("number", "least", "most"):
                inquiry.take(each, "age")
        elif each.share(birth_in) >= 0.5 and is_open and not inquiry.has("age"):
            inquiry.take(each, "identity")
        elif has_limits and is_open and _names_tickets(each):
            inquiry.take(each, "ticket")


def _could_be_ages(cell: str) -> bool:
    return bool(ages_listed(cell)) or parse_typed_age(cell, _NUMBERS) is not None


def _names_tickets(each: Evidence) -> bool:
    kinds = {category_in(cell) for cell in each.values if not re.match(r"\d", cell)}
    return not each.hints("notes") and each.share(category_in) >= 0.5 and bool(kinds & {*OLDEST_OF})


def find_wishes(inquiry: Inquiry, routes: Sequence[Route], guides: Sequence[Guide]) -> None:
    """Each is sought only if the routes state what it would be held against."""
    hosts: list[Route | Guide] = [*routes, *guides]
    is_named = any(each.hints("language") for each in inquiry.unsettled())
    if any(host.languages for host in hosts) or (is_named and inquiry.table.features.more_columns):
        find_languages(inquiry)
    has_prices = any(route.price is not None for route in routes)
    has_lengths = any(route.hours is not None for route in routes)
    for each in inquiry.unsettled():
        if has_prices and each.hints("budget") and each.holds(is_money):
            is_sure = not each.hints("past", "ordinary", "duration", "group", "household")
            is_sure &= not re.search("(?i)total|gesamt|总", each.header)
            fields = ("budget",) if is_sure else (NONE, "budget")
            question = msg("doubt.budget", "Is this what one person can spend?")
            inquiry.decide(each, question, *fields, is_sure=is_sure)
        elif (
            has_lengths
            and each.hints("duration")
            and not each.hints("ordinary")
            and each.holds(lambda cell: parse_worded_duration(cell, _NUMBERS))
        ):
            inquiry.take(each, "hours")


def is_money(cell: str) -> bool:
    return parse_money(cell, _NUMBERS) is not None


def gather_ticks(inquiry: Inquiry, field: str, is_item: Callable[[str], bool]) -> None:
    """Columns of ticks, one for each language or route, become one column of lists."""
    ticked = [e for e in inquiry.unsettled() if e.holds(lambda c: affirms(c) is not None)]
    if len(ticked) > 1 and len(ticked := [each for each in ticked if is_item(each.header)]) > 1:
        table = inquiry.table
        cells = [";".join(e.header for e in ticked if affirms(row[e.column])) for row in table.rows]
        inquiry.columns.of[field] = [table.add_column(field.capitalize(), cells)]


def find_languages(inquiry: Inquiry) -> None:
    """Codes need a cue, since most pairs of letters are some language's."""

    def names_language(cell: str, shortest: int) -> bool:
        items = [re.sub(r"\(.*", "", item).strip() for item in pieces(cell[:200], JOINED)]
        return any(language_named(i) and (len(i) >= shortest or not i.isascii()) for i in items)

    if inquiry.lacks("languages"):
        gather_ticks(inquiry, "languages", lambda h: len(h) > 3 and bool(language_code(h)))
    is_open = inquiry.lacks("languages")
    for each in inquiry.unsettled():
        shortest = 2 if each.hints("language") else 4
        is_other = each.cues - {"language", "guide", "tour", "wish", "people"}
        if not is_open or each.hints("ordinary", "name", "notes") or (is_other and shortest > 2):
            continue
        if each.holds(partial(names_language, shortest=shortest)):
            is_sure = each.hints("language") or inquiry.table.role != "tourists"
            inquiry.decide(each, ARE_THESE_LANGUAGES, "languages", is_sure=is_sure)
