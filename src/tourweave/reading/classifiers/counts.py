"""Classifiers for the columns that say how many people a row stands for."""

import re

from tourweave.messages.message import msg
from tourweave.reading.columns.columns import HEAD_COUNTS
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile, could_be_name
from tourweave.reading.columns.tags import tags_in, without_asides
from tourweave.reading.values.head_counts import UNKNOWN, parse_head_count
from tourweave.reading.values.numbers import Numbers
from tourweave.reading.values.statuses import as_yes_or_no

_LARGEST_BOOKING = 200
_MOST_TICKETS = 12  # the most tickets of one type in a column with an unknown header
_OTHER_NUMBERS = (
    *("price", "payment", "age", "ordinary", "contact", "duration", "rating", "order", "past"),
    *("birth", "budget", "status", "notes"),
)
_ABOUT_HEADS = ("people", "number", "places", "booking", "group", "tour", "wish", "fixed")
_WHOM = re.compile("(?i)guest|plus.?(one|1)|begleit|acompa|accompa|compan")


def find_counts(mapper: ColumnMapper) -> None:
    takes_more = mapper.table.features.more_columns
    _find_categories(mapper)
    _find_companions(mapper)
    for each in mapper.undecided():
        if not mapper.lacks("count", "adults", "companions"):
            break
        if could_count(each) and each.has_tag("people", "number", "places"):
            if each.has_tag("people") and (each.integers[0] == 0 or is_sparse(each)):
                question = msg(
                    "doubt.count-or-companions",
                    "Some are 0 or blank. Do these people come as well as the one named?",
                )
                mapper.decide(each, question, "companions", "count", is_plain=_is_plain(each))
            elif each.integers != [1]:
                mapper.assign(each, "count", is_plain=_is_plain(each))
        elif (
            not each.integers
            and not each.has_tag("name", *_OTHER_NUMBERS)
            and each.holds(_counts_people)
            and (each.share(_names_people) > 0 or (each.has_tag("people") and takes_more))
        ):
            mapper.assign(each, "count", is_plain=True)
    _find_lone_children(mapper)
    _find_other_tickets(mapper)
    for each in mapper.undecided():
        if each.has_tag("third-party", "guide") and could_count(each) and mapper.has("count"):
            question = msg("doubt.escorts", "Do these people come as well?")
            mapper.decide(each, question, "companions")


def _is_plain(each: ColumnProfile) -> bool:
    """Whether the header says that the column counts the row's people, and nothing else."""
    tags = {*_ABOUT_HEADS, *HEAD_COUNTS, "with-self", "beside", "friend", "attending", "reference"}
    is_said = each.tags >= {"people", "number"} or (
        each.has_tag("people") and each.header.isalpha()
    )
    # "Student no." and "num" may as well number the rows.
    is_small = each.integers[-1] <= _MOST_TICKETS and not (
        each.variety == 1 and len(each.times) > 3
    )
    return (is_said and each.tags <= tags | {"capacity"}) or (is_small and each.says_only(*tags))


def is_sparse(each: ColumnProfile) -> bool:
    """Whether this is a mostly blank "Guests" column, filled only by those who bring someone."""
    return each.filled < 0.6 and each.integers[:1] == [1] and "guest" in each.header.lower()


def _could_be_tickets(each: ColumnProfile) -> bool:
    is_sum = each.has_tag("price", "payment", "age") or re.search(r"[$€£¥]| \(2\)$", each.header)
    return bool(each.integers) and each.integers[-1] <= _MOST_TICKETS and not is_sum


def could_count(each: ColumnProfile) -> bool:
    is_other = each.has_tag(*_OTHER_NUMBERS) and not (
        each.has_tag("people", *HEAD_COUNTS) and not each.has_tag("price", "payment", "ordinary")
    )
    is_other &= tags_in(without_asides(each.header)) != {"number"}
    is_other |= each.has_tag("age") and not re.search(r"\d", each.header)
    is_other |= each.has_tag("reference") and not each.has_tag("number", "people", *HEAD_COUNTS)
    is_other |= bool(re.search(r"[$€£¥]| \(2\)$", each.header))
    return bool(each.integers) and each.integers[-1] <= _LARGEST_BOOKING and not is_other


def _counts_people(cell: str) -> bool:
    return not all(kind.startswith(UNKNOWN) for kind in parse_head_count(cell, Numbers()))


def _names_people(cell: str) -> bool:
    return bool(re.search(r"[^\W\d_]{2}|[大小人]|\d\w \d", cell)) and _counts_people(cell)


def _category(each: ColumnProfile) -> str | None:
    return next((name for name in HEAD_COUNTS if each.has_tag(name)), None)


def _find_categories(mapper: ColumnMapper) -> None:
    found = [each for each in mapper.undecided() if _category(each) and could_count(each)]
    adults = [each for each in found if each.has_tag("adults")]
    # A lone "Adult" or "Student" of 0 and 1 describes the one tourist.
    if mapper.has("adults", "count") or any(len(found) > 1 or e.integers[-1] > 1 for e in adults):
        for each in sorted(found, key=lambda each: not each.has_tag("adults")):
            if not each.has_tag("adults") or not mapper.has("count") or mapper.has("adults"):
                is_plain = each.has_tag("adults") and _is_plain(each)
                is_plain |= mapper.has("adults", "count")
                mapper.assign(each, _category(each) or NONE, is_plain=is_plain)


def _find_lone_children(mapper: ColumnMapper) -> None:
    for each in mapper.undecided():
        if each.has_tag("children", "infants") and could_count(each) and each.integers[-1] > 0:
            if mapper.has("count", "adults"):
                mapper.assign(each, _category(each) or NONE, is_plain=True)
            elif each.integers[-1] > 1 or each.has_tag("number"):
                question = msg("doubt.children", "Do these children come as well as the one named?")
                mapper.decide(each, question, NONE, "companions")


def _find_companions(mapper: ColumnMapper) -> None:
    found = [
        each
        for each in mapper.undecided()
        if each.has_tag("beside") and not each.has_tag("with-self", *_OTHER_NUMBERS)
    ]
    question = msg("doubt.companions", "Do these people come as well as the one named?")
    for each in sorted(found, key=lambda each: not each.integers):
        # "Extra" or "Others" alone may be anything.
        says_whom = each.has_tag("people", "friend", "name") or bool(_WHOM.search(each.header))
        if could_count(each) and each.integers[-1] > 0 and mapper.lacks("count", "adults"):
            is_plain = (says_whom or each.has_tag("number")) and _is_plain(each)
            mapper.decide(each, question, "companions", "count", is_sure=True, is_plain=is_plain)
        elif says_whom and not each.integers and mapper.lacks("count", "adults", "companions"):
            answers = each.share(lambda cell: as_yes_or_no(cell) is not None)
            if answers >= 0.8 and any(map(as_yes_or_no, each.values)):
                adds_one = msg("doubt.plus-one", "Does a yes here add one person?")
                mapper.decide(each, adds_one, "companions")
            elif answers < 0.2 and each.holds(could_be_name):
                mapper.decide(each, question, "companions")


def _find_other_tickets(mapper: ColumnMapper) -> None:
    """Find counts with unknown headers next to known ones, as exports list each ticket type."""
    known = sorted(mapper.columns.all(*HEAD_COUNTS))
    if not mapper.has("adults"):
        return
    candidates = {
        each.column: each
        for each in mapper.undecided()
        if could_count(each) or (known[0] < each.column < known[-1] and _could_be_tickets(each))
    }
    left, right = known[0], known[-1]
    while left - 1 in candidates and candidates[left - 1].integers[0] == 0:
        left -= 1
    while right + 1 in candidates and candidates[right + 1].integers[0] == 0:
        right += 1
    for column, each in candidates.items():
        if left <= column <= right and each.integers[-1] > 0 and not mapper.has("count"):
            is_between = known[0] < column < known[-1] and not each.has_tag("people", "number")
            fields = ("adults", "children") if not each.has_tag("people") else (NONE, "adults")
            question = msg("doubt.tickets", "Are these more people?")
            mapper.decide(each, question, *fields, is_sure=is_between, is_plain=is_between)
