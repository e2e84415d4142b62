"""Columns for the clock: hours ashore and shifts, tours a day, turnarounds and needs."""

import re

from tourweave.messages.message import msg
from tourweave.reading.columns.evidence import Evidence
from tourweave.reading.columns.fields import NONE
from tourweave.reading.columns.inquiry import Inquiry
from tourweave.reading.spelling import word_key
from tourweave.reading.stems import Stems
from tourweave.reading.values.basics import is_no_limit
from tourweave.reading.values.days import is_dated
from tourweave.reading.values.references import Names
from tourweave.reading.values.standings import is_available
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


def find_hours(inquiry: Inquiry) -> None:
    """When a guest is free, or a guide at work."""
    is_guide = inquiry.table.role == "guides"
    for each in inquiry.unsettled():
        if word_key(each.header) in ("earliest", "latest") and each.share(parse_time) > 0:
            inquiry.take(each, word_key(each.header))
        elif (
            _ELSE.within(each.header)
            or each.hints("recorded", "price", "budget", "age")
            or (each.hints("contact") and inquiry.table.features.lookalike_columns)
        ):
            continue
        elif (is_guide or _WINDOW.within(each.header)) and _holds_spans(each):
            is_sure = _WINDOW.within(each.header) or each.hints("start", "duration")
            question = msg("doubt.window", "Are these their hours?")
            inquiry.decide(each, question, "window", is_sure=is_sure)
        elif _holds_times(each) or _is_a_dated_end(inquiry, each):
            _judge_an_end(inquiry, each, is_guide)


def _judge_an_end(inquiry: Inquiry, each: Evidence, is_guide: bool) -> None:
    header = each.header
    is_own = is_guide or _WINDOW.within(header) or _SHIP.within(header)
    if _LATEST.within(header) or _EARLIEST.within(header):
        inquiry.take(each, "latest" if _LATEST.within(header) else "earliest")
    elif each.wholes and not is_own and word_key(header) not in ("from", "until"):
        return
    elif not is_guide and each.hints("start") and _is_beside_an_arrival(inquiry, each):
        question = msg(
            "doubt.latest-or-start",
            "Must their tour end by then, or is it the start that they booked?",
        )
        inquiry.decide(each, question, "latest", "start")
    elif _ARRIVAL.within(header) and not is_own:
        inquiry.decide(each, _IS_EARLIEST, *_arrival_fields(inquiry))
    elif _UNTIL.within(header) or (_SHIP.within(header) and each.hints("start")):
        _decide_an_end(inquiry, each, "latest", _IS_LATEST, is_own)
    elif _FROM.within(header) or (is_own and (each.hints("start") or _WINDOW.within(header))):
        _decide_an_end(inquiry, each, "earliest", _IS_EARLIEST, is_own)


def _is_beside_an_arrival(inquiry: Inquiry, each: Evidence) -> bool:
    """ "Departure" is then the ship's."""
    others = (header for header in inquiry.table.headers if not _ELSE.within(header))
    return (
        _DEPARTURE.within(each.header)
        and not each.hints("tour")
        and any(map(_ARRIVAL.within, others))
    )


def _arrival_fields(inquiry: Inquiry) -> tuple[str, ...]:
    """Beside a booked start, it may be when they are asked to come."""
    starts = (
        e for e in inquiry.unsettled() if e.hints("start") and not _DEPARTURE.within(e.header)
    )
    return (
        (NONE, "earliest") if sum(not _ARRIVAL.within(e.header) for e in starts) else ("earliest",)
    )


def _decide_an_end(inquiry: Inquiry, each: Evidence, end: str, question: str, is_own: bool) -> None:
    """Beside a booked start, "End" is the tour's own."""
    if is_own or not any(
        other.hints("start") for other in inquiry.unsettled() if other is not each
    ):
        # A guest's "Shift" or "Turno" is sooner the departure that they booked.
        is_start = each.table.role == "tourists" and _SHIFT.within(each.header)
        inquiry.decide(each, question, end, *["start"] * is_start, is_sure=is_own and not is_start)
    elif not each.hints("start") and inquiry.is_foreign:
        inquiry.decide(each, question, NONE, end)


def _holds_times(each: Evidence) -> bool:
    return each.holds(lambda cell: is_no_limit(cell) or typed_time(cell)) and not each.is_stamped


def _is_a_dated_end(inquiry: Inquiry, each: Evidence) -> bool:
    """Of several dates, and with no other to go by, it is sooner the date of their tour."""
    header = each.header
    is_an_end = inquiry.table.role == "guides" or any(
        words.within(header) for words in (_LATEST, _EARLIEST, _WINDOW, _SHIP)
    )
    if not is_an_end or each.is_stamped or not each.holds(lambda c: is_dated(c) and parse_time(c)):
        return False
    days = {re.sub(r"\d\d?:\d\d.*", "", cell) for cell in each.values}
    return inquiry.has("date") or len(days) == 1


def _holds_spans(each: Evidence) -> bool:
    """Every cell, since on a day with no times a stray word must not stop the run."""
    is_guide = each.table.role == "guides"
    return (
        each.share(parse_window) > 0
        and each.share(lambda cell: (is_guide and is_off(cell)) or parse_window(cell) or True) == 1
    )


def is_off(cell: str) -> bool:
    return not re.search(r"\d", cell) and is_available(cell, "available") is False


def parse_hours(cell: str) -> tuple[int, int] | None:
    return None if is_off(cell) else parse_window(cell)


def seems_to_limit_times(each: Evidence, *, is_timed: bool) -> bool:
    role, header = each.table.role, each.header
    if each.hints("recorded", "notes", "contact", "payment", "price", "age") or each.is_stamped:
        return False
    has_times = each.share(_A_TIME.search) >= 0.5 and not each.holds(is_dated)
    if is_timed:  # Then "900" and "morning" are times too.
        has_times |= each.holds(lambda cell: len(cell) > 2 and (typed_time(cell) or 1) % 5 == 0)
        has_times |= each.share(PARTS_OF_DAY.within) >= 0.5
    if role == "guides":
        return is_timed and (has_times or (_SHIFT.within(header) and bool(each.values)))
    if each.hints("booking") and not each.hints("tour"):
        return False
    if each.hints("ordinary") and not (_UNTIL.within(header) and role == "routes"):
        return False
    return has_times and (is_timed or each.hints("start") or role == "routes")


def find_max_tours(inquiry: Inquiry) -> None:
    for each in inquiry.unsettled():
        is_count = each.holds(lambda cell: is_no_limit(cell) or cell.strip().isdecimal())
        is_named = word_key(each.header) == "maxtours"
        if is_named or (is_count and _TOURS.within(each.header) and _A_DAY.within(each.header)):
            inquiry.take(each, "max_tours")


def find_routes_times(inquiry: Inquiry, resources: Names | None) -> None:
    for each in inquiry.unsettled():
        header = word_key(each.header)
        if header in ("starts", "turnaround", "needs"):
            inquiry.take(each, header, is_plain=True)
        elif _TURNAROUND.within(each.header) and each.holds(lambda cell: cell[:1].isdigit()):
            is_sure = not _BREAK.within(each.header)
            if not _ELSE.within(each.header.lower().replace("break", "")):
                inquiry.decide(each, _IS_TURNAROUND, "turnaround", is_sure=is_sure)
        elif _UNTIL.within(each.header) and not each.wholes and _holds_times(each):
            inquiry.take(each, "ends")
        elif resources and (
            _KIT.within(each.header) or each.share(lambda c: bool(resources.sort_out(c)[0])) >= 0.5
        ):
            inquiry.take(each, "needs")
