"""Classifiers for statuses, dates and start times."""

import datetime
import re
from collections.abc import Sequence
from functools import partial

from tourweave.messages.message import msg
from tourweave.model.roster import Route
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.headers import meanings_of
from tourweave.reading.columns.mapper import ARE_THESE_STARTS, ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.columns.tags import tags_in
from tourweave.reading.values.days import is_dated, is_day_label
from tourweave.reading.values.statuses import CANCELLING, WAITING, as_yes_or_no, is_active
from tourweave.reading.values.times_of_day import PARTS_OF_DAY, parse_starts

_MOST_STATUSES = _MOST_LABELS = 15
_EARLIEST_HOUR = 7  # A bare number below this is a length.
_OTHER_DATES = ("ordinary", "payment", "past", "notes", "status")


def find_statuses(mapper: ColumnMapper) -> None:
    for each in mapper.undecided():
        if len(each.times) > _MOST_STATUSES or each.has_tag("notes", "ordinary", "past"):
            continue
        is_answer = each.holds(lambda cell: as_yes_or_no(cell) is not None)
        if CANCELLING.within(each.header) and (is_answer or each.holds(is_dated)):
            is_terms = re.search("(?i)polic|free|protect|cover", each.header)
            if not is_terms and not each.has_tag("price"):
                is_plain = each.says_only("cancelled", "booking", "people", "day", "status")
                question = msg("doubt.cancelled", "Has each of these cancelled?")
                mapper.decide(each, question, "cancelled", is_sure=True, is_plain=is_plain)
        elif each.has_tag("attending") and each.share(lambda c: as_yes_or_no(c) is not None) >= 0.5:
            if any(as_yes_or_no(cell) is False for cell in each.values):
                is_plain = each.says_only("attending", "tour") and not each.integers
                question = msg("doubt.attending", "Does a no here mean that they are not coming?")
                mapper.decide(each, question, "attending", is_sure=True, is_plain=is_plain)
        elif each.has_tag("status") and not each.integers:
            is_plain = each.tags <= {"status", "booking", "people", "recorded", "tour"}
            is_known = each.share(lambda cell: is_active(cell) is not None) > 0
            is_short = len(each.header.split()) == 1 or each.has_tag("booking")
            if is_known or (is_plain and is_short and len(each.values) > 1):
                mapper.assign(each, "status")
        elif not each.has_tag("name") and _has_statuses(each):
            mapper.assign(each, "status")


def _has_statuses(each: ColumnProfile) -> bool:
    statuses = [is_active(cell) for cell in each.values]
    is_list = (
        True in statuses or each.says_only("status") or not each.table.features.harmless_defaults
    )
    if False in statuses or (is_list and any(map(WAITING.within, each.values))):
        return each.share(lambda cell: is_active(cell) is not None) >= 0.5 or len(statuses) <= 4
    return not each.tags and None in statuses and each.share(is_active) >= 0.5


def find_dates(mapper: ColumnMapper) -> None:
    dated = [each for each in mapper.undecided() if _tells_days(each)]
    for each in sorted(dated, key=lambda each: (not each.has_tag("tour"), not each.has_tag("day"))):
        question = msg("doubt.date", "Is this the day of their tour?")
        if each.has_tag("birth"):
            if mapper.table.role == "tourists" and mapper.lacks("age"):
                mapper.assign(each, "birth_date")
        elif each.has_tag(*_OTHER_DATES) or CANCELLING.within(each.header):
            continue
        elif each.is_timestamp or each.has_tag("recorded") or each.tags == {"booking", "day"}:
            _classify_timestamps(mapper, each)
        elif not mapper.lacks("date"):
            continue
        elif each.holds(is_day_label):
            if len(each.values) > 1:
                question = msg(
                    "doubt.day-labels",
                    "Is each of these a day of its own? If so, they are dated next week.",
                )
                mapper.decide(each, question, "date", is_plain=_is_the_day(each))
        elif _is_long_past(each) and not each.has_tag("tour"):
            if mapper.table.role == "tourists" and mapper.lacks("age") and mapper.is_foreign:
                question = msg("doubt.birth-dates", "Are these dates of birth?")
                mapper.decide(each, question, "birth_date")
        elif each.has_tag("day", "tour", "start") or each.column in mapper.table.added:
            mapper.decide(each, question, "date", is_sure=True, is_plain=_is_the_day(each))
        elif len(each.values) > 1:
            mapper.decide(each, question, NONE, "date")


def is_own_date(each: ColumnProfile) -> bool:
    """Whether a date beside choices may be personal, such as when each person signed up."""
    has_choices = any("wish" in tags_in(h) for h in each.table.headers if h != each.header)
    is_scattered = each.variety > 0.5 and len(each.values) > 2 and each.header != "date"
    is_known = meanings_of("tourists", each.header) or each.column in each.table.added
    is_own = (is_scattered or not is_known) and not each.has_tag("tour", "wish", "attending")
    is_own |= each.has_tag("start") and "depart" not in each.header.lower()
    return is_own and has_choices and each.table.features.lookalike_columns


def _is_the_day(each: ColumnProfile) -> bool:
    words = ("day", "tour", "start", "wish", "fixed", "attending")
    is_said = each.says_only(*words) or {"tour"} <= each.tags <= {"day", "tour", "start"}
    is_said &= each.tags != {"start"} and not is_own_date(each)
    return is_said or len(each.values) == 1 or each.table.role != "tourists"


def _tells_days(each: ColumnProfile) -> bool:
    if each.has_tag("contact", "notes") or (each.has_tag("ordinary") and not each.has_tag("birth")):
        return False
    return each.holds(is_dated) or (len(each.times) <= _MOST_LABELS and each.holds(is_day_label))


def _is_long_past(each: ColumnProfile) -> bool:
    years = [int(year) for cell in each.values for year in re.findall(r"\b(?:19|20)\d\d\b", cell)]
    return bool(years) and min(years) < datetime.date.today().year - 5 and len(set(years)) > 1


def _classify_timestamps(mapper: ColumnMapper, each: ColumnProfile) -> None:
    if mapper.table.role != "tourists":
        return
    is_usual = any(each.field == "date" for each in meanings_of("tourists", each.header))
    has_seconds = each.share(lambda cell: re.search(r":\d\d:(?!00)\d\d", cell)) >= 0.5
    if is_usual and mapper.lacks("date") and not has_seconds:
        question = msg("doubt.booked-or-date", "Is this when they booked, or the day of the tour?")
        mapper.decide(each, question, "booked", "date")
    elif mapper.lacks("booked"):
        mapper.assign(each, "booked")


def find_start(mapper: ColumnMapper, routes: Sequence[Route] = ()) -> None:
    """Find start times. Each adds a departure with seats, unless the `routes` list their own."""
    field = "starts" if mapper.table.role == "routes" else "start"
    for each in sorted(mapper.undecided(), key=lambda each: not each.has_tag("start")):
        if each.has_tag("duration", "price", "payment", "budget", "recorded", "ordinary"):
            continue
        is_plain = each.says_only("start", "tour", "wish", "booking", "fixed", "day")
        is_plain |= all(route.starts for route in routes) and mapper.lacks(field)
        decide = partial(mapper.decide, each, ARE_THESE_STARTS, is_plain=is_plain)
        if each.header == field and each.share(parse_starts):
            decide(field, is_sure=True)
        elif _are_timestamps(each) or (each.has_tag("booking") and not each.has_tag("tour")):
            continue
        elif _is_plainly_timed(each) and (each.is_clock or each.has_tag("start", "tour")):
            if each.has_tag("start", "tour") or mapper.lacks("starts"):
                decide(field, is_sure=each.has_tag("start", "tour") or field == "starts")
            else:
                question = msg("doubt.ends-or-starts", "Are these end times, or further starts?")
                mapper.decide(each, question, "ends", field)
        elif each.has_tag("start") and is_start_like(each):
            is_sure = each.is_clock or not meanings_of(each.table.role, each.header)
            decide(field, "hours", is_sure=is_sure)
        elif field == "start" and _holds_parts_of_day(each):
            decide(field, is_sure=True)


def _are_timestamps(each: ColumnProfile) -> bool:
    """Whether these are timestamps. A ferry may leave at 09:07, but many people then share it."""
    is_shared = each.variety <= 0.5 or each.table.role == "routes"
    return each.is_timestamp and not (
        each.has_tag("start") and is_shared and not each.holds(is_dated)
    )


def _is_plainly_timed(each: ColumnProfile) -> bool:
    is_plain = each.holds(lambda cell: re.search(r"(?i)\d:\d\d|[ap]\.?m\b|uhr|[点點時]", cell))
    return is_plain and each.holds(parse_starts)


def _holds_parts_of_day(each: ColumnProfile) -> bool:
    are_parts = each.holds(lambda cell: len(cell.split()) <= 2 and PARTS_OF_DAY.within(cell))
    return are_parts and len(each.values) > 1 and not each.has_tag("notes")


def is_start_like(each: ColumnProfile) -> bool:
    def is_by_day(cell: str) -> bool:
        times = parse_starts(cell)
        is_span = len(times) == 1 and "-" in cell
        return not is_span and all(t >= 60 * _EARLIEST_HOUR and t % 5 == 0 for t in times)

    return each.share(is_by_day) == 1
