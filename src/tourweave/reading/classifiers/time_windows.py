"""Classifiers for time windows, shifts, tours a day, turnarounds and needed resources."""

import re

from tourweave.messages.message import msg
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.mapper import ColumnMapper
from tourweave.reading.columns.profile import ColumnProfile
from tourweave.reading.spelling import word_key
from tourweave.reading.stems import Stems
from tourweave.reading.values.basics import is_no_limit
from tourweave.reading.values.days import is_dated
from tourweave.reading.values.references import Names
from tourweave.reading.values.statuses import is_available
from tourweave.reading.values.times_of_day import PARTS_OF_DAY, parse_time, parse_window, typed_time

_EARLIEST = Stems("earliest, not before, frühest*, au plus tôt, 最早, 上班")  # not a message
_LATEST = Stems(  # not a message
    """latest, back by, all aboard, no later, on board, not after, spätest*, au plus tard, 最晚,
    下班, 回船"""
)
_FROM = Stems(  # not a message
    """from, arriv*, *beginn, clock in, von, ab, ankunft, dès, desde, llegada, dalle, vanaf, 开始,
    到达, 抵达"""
)
_UNTIL = Stems(  # not a message
    """to, until, till, end, ends, finish*, leav*, sail*, return*, bis, *ende, jusqu*, fin, hasta,
    rückkehr*, zurück, retour, regreso, clock out, 返回, alle, tot, 结束, 离开"""
)
_WINDOW = Stems(  # not a message
    """shift*, ashore, in port, window, availab*, free, work*, duty, schicht*, *arbeitszeit*,
    dienst*, verfügbar*, disponib*, turno, jornada, 班次, 工作时间, 可用, 在岸"""
)
_SHIFT = Stems("shift*, schicht*, dienst*, turno, 班次")
_ARRIVAL = Stems("arriv*, ankunft, llegada, 到达, 抵达")  # not a message
_DEPARTURE = Stems("depart*, abfahrt, abreise, salida, 离开")  # not a message
_KIT = Stems(  # not a message
    "vehicle*, equipment, resource*, needs, requires, fahrzeug*, véhicule*, 车辆, 设备"
)
_A_TIME = re.compile(
    r"(?i)\b\d\d?[:h][0-5]\d|\b[012]?\d\.[03]0\b(?![-/.])|\d ?[ap]\.?m\b|[点點]"
    r"|\b\d\d? ?[-–] ?\d\d?\b(?![-/.])"
)
_SHIP = Stems("ship, schiff*, navire, barco")  # not a message
_ELSE = Stems(  # not a message
    "flight*, train, hotel, check in, check out, pickup, pick up, lunch, break, dinner"
)
_TOURS = Stems(  # not a message
    "tours, trips, groups, departures, walks, touren, führungen, visites, 团, 次"
)
_A_DAY = Stems("max*, most, limit*, day, daily, tag, jour, día, 最多, 每天, 每日")  # not a message
_TURNAROUND = Stems(  # not a message
    """turnaround, turn around, turnround, changeover, cleaning, buffer, break, rest, reset, gap,
    puffer*, pause, battement, descanso, 间隔, 周转, 休息"""
)
_BREAK = Stems("break, rest, pause, descanso, 休息")  # not a message


_IS_EARLIEST = msg("doubt.earliest", "Can their tour start no sooner?")
_IS_LATEST = msg("doubt.latest", "Must their tour end by then?")
_IS_TURNAROUND = msg(
    "doubt.turnaround", "Is this the time after a tour until its guide is free again?"
)


def find_hours(mapper: ColumnMapper) -> None:
    """Find the columns that say when a guest is free, or a guide is at work."""
    is_guide = mapper.table.role == "guides"
    for each in mapper.undecided():
        if word_key(each.header) in ("earliest", "latest") and each.share(parse_time) > 0:
            mapper.assign(each, word_key(each.header))
        elif (
            _ELSE.within(each.header)
            or each.has_tag("recorded", "price", "budget", "age")
            or (each.has_tag("contact") and mapper.table.features.lookalike_columns)
        ):
            continue
        elif (is_guide or _WINDOW.within(each.header)) and _holds_spans(each):
            is_sure = _WINDOW.within(each.header) or each.has_tag("start", "duration")
            question = msg("doubt.window", "Are these their hours?")
            mapper.decide(each, question, "window", is_sure=is_sure)
        elif _holds_times(each) or _is_a_dated_end(mapper, each):
            _classify_an_end(mapper, each, is_guide)


def _classify_an_end(mapper: ColumnMapper, each: ColumnProfile, is_guide: bool) -> None:
    header = each.header
    is_own = is_guide or _WINDOW.within(header) or _SHIP.within(header)
    if _LATEST.within(header) or _EARLIEST.within(header):
        mapper.assign(each, "latest" if _LATEST.within(header) else "earliest")
    elif each.integers and not is_own and word_key(header) not in ("from", "until"):
        return
    elif not is_guide and each.has_tag("start") and _is_beside_an_arrival(mapper, each):
        question = msg(
            "doubt.latest-or-start",
            "Must their tour end by then, or is it the start that they booked?",
        )
        mapper.decide(each, question, "latest", "start")
    elif _ARRIVAL.within(header) and not is_own:
        mapper.decide(each, _IS_EARLIEST, *_arrival_fields(mapper))
    elif _UNTIL.within(header) or (_SHIP.within(header) and each.has_tag("start")):
        _decide_an_end(mapper, each, "latest", _IS_LATEST, is_own)
    elif _FROM.within(header) or (is_own and (each.has_tag("start") or _WINDOW.within(header))):
        _decide_an_end(mapper, each, "earliest", _IS_EARLIEST, is_own)


def _is_beside_an_arrival(mapper: ColumnMapper, each: ColumnProfile) -> bool:
    """Whether this is a "Departure" beside an "Arrival", and so the ship's and not the tour's."""
    others = (header for header in mapper.table.headers if not _ELSE.within(header))
    return (
        _DEPARTURE.within(each.header)
        and not each.has_tag("tour")
        and any(map(_ARRIVAL.within, others))
    )


def _arrival_fields(mapper: ColumnMapper) -> tuple[str, ...]:
    """The fields for "Arrival". Beside a booked start, it may only be the time to turn up."""
    starts = (
        e for e in mapper.undecided() if e.has_tag("start") and not _DEPARTURE.within(e.header)
    )
    return (
        (NONE, "earliest") if sum(not _ARRIVAL.within(e.header) for e in starts) else ("earliest",)
    )


def _decide_an_end(
    mapper: ColumnMapper, each: ColumnProfile, end: str, question: str, is_own: bool
) -> None:
    """Map one end of a time window. Beside a booked start, "End" is the end of the tour instead."""
    if is_own or not any(
        other.has_tag("start") for other in mapper.undecided() if other is not each
    ):
        # A guest's "Shift" or "Turno" may be the departure that they booked.
        is_start = each.table.role == "tourists" and _SHIFT.within(each.header)
        mapper.decide(each, question, end, *["start"] * is_start, is_sure=is_own and not is_start)
    elif not each.has_tag("start") and mapper.is_foreign:
        mapper.decide(each, question, NONE, end)


def _holds_times(each: ColumnProfile) -> bool:
    return each.holds(lambda cell: is_no_limit(cell) or typed_time(cell)) and not each.is_timestamp


def _is_a_dated_end(mapper: ColumnMapper, each: ColumnProfile) -> bool:
    """Whether dates with times end a window. If they vary, they may be the tour's only date."""
    header = each.header
    is_an_end = mapper.table.role == "guides" or any(
        words.within(header) for words in (_LATEST, _EARLIEST, _WINDOW, _SHIP)
    )
    if (
        not is_an_end
        or each.is_timestamp
        or not each.holds(lambda c: is_dated(c) and parse_time(c))
    ):
        return False
    days = {re.sub(r"\d\d?:\d\d.*", "", cell) for cell in each.values}
    return mapper.has("date") or len(days) == 1


def _holds_spans(each: ColumnProfile) -> bool:
    """Whether every cell is a time window. One stray word would otherwise stop the run."""
    is_guide = each.table.role == "guides"
    return (
        each.share(parse_window) > 0
        and each.share(lambda cell: (is_guide and is_off(cell)) or parse_window(cell) or True) == 1
    )


def is_off(cell: str) -> bool:
    return not re.search(r"\d", cell) and is_available(cell, "available") is False


def parse_hours(cell: str) -> tuple[int, int] | None:
    return None if is_off(cell) else parse_window(cell)


def seems_to_limit_times(each: ColumnProfile, *, is_timed: bool) -> bool:
    role, header = each.table.role, each.header
    if each.has_tag("recorded", "notes", "contact", "payment", "price", "age") or each.is_timestamp:
        return False
    has_times = each.share(_A_TIME.search) >= 0.5 and not each.holds(is_dated)
    if is_timed:  # Then "900" and "morning" are times too.
        has_times |= each.holds(lambda cell: len(cell) > 2 and (typed_time(cell) or 1) % 5 == 0)
        has_times |= each.share(PARTS_OF_DAY.within) >= 0.5
    if role == "guides":
        return is_timed and (has_times or (_SHIFT.within(header) and bool(each.values)))
    if each.has_tag("booking") and not each.has_tag("tour"):
        return False
    if each.has_tag("ordinary") and not (_UNTIL.within(header) and role == "routes"):
        return False
    return has_times and (is_timed or each.has_tag("start") or role == "routes")


def find_max_tours(mapper: ColumnMapper) -> None:
    for each in mapper.undecided():
        is_count = each.holds(lambda cell: is_no_limit(cell) or cell.strip().isdecimal())
        is_named = word_key(each.header) == "maxtours"
        if is_named or (is_count and _TOURS.within(each.header) and _A_DAY.within(each.header)):
            mapper.assign(each, "max_tours")


def find_routes_times(mapper: ColumnMapper, resources: Names | None) -> None:
    for each in mapper.undecided():
        header = word_key(each.header)
        if header in ("starts", "turnaround", "needs"):
            mapper.assign(each, header, is_plain=True)
        elif _TURNAROUND.within(each.header) and each.holds(lambda cell: cell[:1].isdigit()):
            is_sure = not _BREAK.within(each.header)
            if not _ELSE.within(each.header.lower().replace("break", "")):
                mapper.decide(each, _IS_TURNAROUND, "turnaround", is_sure=is_sure)
        elif _UNTIL.within(each.header) and not each.integers and _holds_times(each):
            mapper.assign(each, "ends")
        elif resources and (
            _KIT.within(each.header) or each.share(lambda c: bool(resources.sort_out(c)[0])) >= 0.5
        ):
            mapper.assign(each, "needs")
