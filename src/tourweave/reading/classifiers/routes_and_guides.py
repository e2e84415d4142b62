"""Classifiers for the columns of the routes' and the guides' tables."""

import math
import re
from statistics import median

from tourweave.messages.message import msg
from tourweave.model.settings import Settings
from tourweave.reading.classifiers.personal import gather_ticks, is_money
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.values.ages import parse_age_range
from tourweave.reading.values.days import parse_weekdays
from tourweave.reading.values.durations import parse_worded_duration
from tourweave.reading.values.numbers import Numbers, parse_range
from tourweave.reading.values.route_names import RouteNames
from tourweave.reading.values.statuses import is_available, says_stopped

_NUMBERS = Numbers()
_USUAL_SIZE = 15
_CAPACITY = ("capacity", "places", "people")
_IS_MAX_SIZE = msg("doubt.max-size", "Is this the most people in a group?")
_COST, _PRICE = re.compile("(?i)[ck]ost|coût|成本"), re.compile("(?i)pr[ei]+[cçsxz]|[价價]")
_NOT_A_LIMIT = ("price", "payment", "duration", "ordinary", "rating", "contact", "start", "past")


def find_limits(mapper: ColumnMapper, settings: Settings) -> None:
    capacities = []
    for each in mapper.undecided():
        if each.has_tag("age"):
            _classify_ages(mapper, each)
        elif each.has_tag(*_NOT_A_LIMIT) and not (each.has_tag("start") and each.has_tag("each")):
            continue
        elif each.has_tag("people", "capacity", "places") and _holds_ranges(each):
            if mapper.lacks("max_size"):
                mapper.assign(each, "sizes")
        elif each.share(lambda cell: _NUMBERS.whole(cell, 0, 10**9)) < 0.5:
            continue
        elif each.has_tag("groups") and not each.has_tag("people", "capacity", "places", "least"):
            is_plain = each.says_only(
                "groups", "number", "most", "available", "each", "day", "tour"
            )
            mapper.assign(each, "max_groups", is_plain=is_plain)
        elif each.has_tag("least"):
            tags = {"least", "people", "places", "capacity", "group", "number", "each"}
            is_sure, is_wary = each.tags <= tags, mapper.table.features.lookalike_columns
            # "Min dives" is some other limit.
            is_sure &= len(each.tags) > 1 or each.says_only("least") or not is_wary
            fields = [NONE] * (is_wary and not is_sure) + ["min_size", "min_age"]
            question = msg("doubt.min-size", "Is this a least size?")
            mapper.decide(each, question, *fields, is_sure=is_sure)
        elif each.has_tag("most", "capacity", "places", "people"):
            capacities.append(each)
    # "Places left" and "Booked" must not be taken for the size.
    capacities.sort(key=lambda e: (not e.has_tag("most"), not e.has_tag(*_CAPACITY), len(e.header)))
    for each in capacities:
        _classify_capacity(mapper, each, settings)
    if mapper.lacks("max_size", "sizes", "seats") and settings.max_size is None:
        _guess_size(mapper)


def _holds_ranges(each: ColumnProfile) -> bool:
    return each.holds(parse_range) and not each.integers


def _classify_ages(mapper: ColumnMapper, each: ColumnProfile) -> None:
    if not each.holds(lambda cell: parse_age_range(cell, _NUMBERS)):
        return
    if not each.integers:
        mapper.assign(each, "ages")
    elif each.has_tag("least") or (each.has_tag("most") and each.integers[0] >= 21):
        mapper.assign(each, "min_age" if each.has_tag("least") else "max_age")
    else:
        is_most = re.search(r"(?i)max|höchst|\bto\b|\bbis\b|最[大高]", each.header) is not None
        fields = ("max_age", "min_age") if is_most else ("min_age", "max_age")
        question = msg("doubt.age-limit", "Is this the lowest age or the highest?")
        mapper.decide(each, question, *fields, is_sure=is_most)


def _classify_capacity(mapper: ColumnMapper, each: ColumnProfile, settings: Settings) -> None:
    is_per_group = each.has_tag("group", "each")
    groups = mapper.columns["max_groups"]
    runs_several = (settings.max_groups or 1) > 1 or (
        groups is not None and mapper.profile(groups).integers[-1:] > [1]
    )
    if not mapper.lacks("max_size", "sizes"):
        is_capacity = each.has_tag("capacity", "places") or each.tags >= {"most", "people"}
        if mapper.lacks("seats") and is_capacity and not is_per_group:
            # "Seats sold" is no limit.
            is_said = each.says_only(*_CAPACITY, "most", "available", "with-self")
            fields = ("seats",) if is_said else (NONE, "seats")
            question = msg("doubt.seats", "Is this the most people on the route?")
            mapper.decide(each, question, *fields)
    elif mapper.has("seats") or is_per_group or not runs_several or each.has_tag("most"):
        is_sure = each.has_tag("most", "capacity", "places") or is_per_group
        mapper.decide(each, _IS_MAX_SIZE, "max_size", is_sure=is_sure)
    else:
        question = msg("doubt.capacity", "Is this for one group, or for all of the route's groups?")
        mapper.decide(each, question, "seats", "max_size")


def _guess_size(mapper: ColumnMapper) -> None:
    found = [e for e in mapper.undecided() if e.integers[-1:] > [1]]
    # A header such as "Divers per guide" will do where no other is left.
    found = [e for e in found if not e.tags] or [e for e in found if e.has_tag("not", "each")]
    found = [each for each in found if not (each.is_numbering and each.integers[0] < 2)]
    if found:
        best = min(found, key=lambda e: abs(math.log(max(1, median(e.integers)) / _USUAL_SIZE)))
        mapper.decide(best, _IS_MAX_SIZE, "max_size", "seats")


def is_own_cost(each: ColumnProfile) -> bool:
    """Whether this is a "Cost" beside a price, and so what the operator pays."""
    others = (h for h in each.table.headers if _PRICE.search(h) and not _COST.search(h))
    is_sold = any(tags_in(h) <= {"price", "people", "each", "adults"} for h in others)
    return is_sold and bool(_COST.search(each.header)) and each.table.features.lookalike_columns


def find_price_and_length(mapper: ColumnMapper) -> None:
    for each in sorted(mapper.undecided(), key=is_own_cost):
        if each.has_tag("ordinary", "notes", "children", "infants", "youths", "seniors", "payment"):
            continue
        is_sum = each.holds(is_money)
        has_sign = each.holds(lambda cell: re.search("[$€£¥元]", cell))
        if is_sum and (each.has_tag("price") or (has_sign and not each.tags)):
            if not each.has_tag("group", "guide"):
                mapper.assign(each, "price")
        elif (
            each.has_tag("duration") or (not each.tags and not each.holds(_NUMBERS.plain))
        ) and each.holds(lambda cell: parse_worded_duration(cell, _NUMBERS)):
            # Beside a start, "01:30" may be when it ends.
            could_end = mapper.has("starts") and not each.tags and each.holds(lambda c: ":" in c)
            if (
                not each.tags
                and each.holds(parse_range)
                and mapper.table.features.lookalike_columns
            ):
                continue  # "6-7" may as well be grades.
            question = msg("doubt.hours-or-end", "Is this how long it takes, or when it ends?")
            mapper.decide(each, question, "hours", "ends", is_sure=not could_end)


def find_availability(mapper: ColumnMapper) -> None:
    for each in mapper.undecided():
        if each.has_tag("notes") and any(map(says_stopped, each.values)):
            question = msg("doubt.remarks", "Do these remarks say who or what is not available?")
            mapper.decide(each, question, "available")
        is_number = each.integers[-1:] > [1]
        if is_number or each.has_tag("notes", "ordinary", "places", "people", "language"):
            continue
        answers = {is_available(cell, each.header) for cell in each.values}
        if each.has_tag("available", "absent", "status") and answers != {True}:
            is_sure = None not in answers and len(each.header.split()) <= 2
            fields = ("available",) if False in answers else (NONE, "available")
            question = msg("doubt.available", "Does this say who or what is not available?")
            mapper.decide(each, question, *fields, is_sure=is_sure)


def find_weekdays(mapper: ColumnMapper) -> None:
    for each in mapper.undecided():
        is_apt = (
            not each.has_tag("notes", "ordinary", "name", "not", "absent") and not each.integers
        )
        if is_apt and each.has_tag("day", "available") and each.holds(parse_weekdays):
            mapper.assign(each, "weekdays")


def find_routes_led(mapper: ColumnMapper, routes: RouteNames) -> None:
    if mapper.lacks("routes"):
        gather_ticks(mapper, "routes", lambda header: bool(routes.find(header)))
    for each in mapper.undecided():
        if (
            not each.integers
            and not each.has_tag("ordinary", "notes", "not")
            and each.holds(lambda cell: bool(routes.tiers(cell)[0]) and not routes.tiers(cell)[1])
        ):
            question = msg("doubt.routes-led", "Are these the only routes that they can lead?")
            mapper.decide(each, question, "routes", is_sure=each.has_tag("tour", "guide"))
