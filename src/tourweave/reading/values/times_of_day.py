"""Times of day, in minutes after midnight."""

import re
from typing import NamedTuple

from tourweave.messages.message import msg
from tourweave.model.times import DAWN, DAY
from tourweave.reading.spelling import unaccented
from tourweave.reading.stems import Stems
from tourweave.reading.values.basics import BadValueError, is_no_limit

NOON = 12 * 60
OPEN_END = 2 * DAY  # the end of a window that states none, such as "from 13:00"
_NOT_A_TIME = msg("time.invalid", "is not a time of day, such as 09:30 or 2pm.")
_NOT_A_WINDOW = msg("window.invalid", "is not one stretch of time, such as 9-17 or 09:30-14:00.")


class PartOfDay(NamedTuple):
    begin: int
    end: int
    usual: int  # the start time that is assumed


_MORNING = (  # not a message
    "morning, vormittag*, matin, mañana, manhã, mattina, ochtend, rano, 上午, 午前, 오전"
)
_AFTER_NOON = (  # not a message
    "afternoon, nachmittag*, après midi, tarde, pomeriggio, middag, 下午, 午後, 오후"
)
_PARTS = {  # not a message
    _MORNING: PartOfDay(0, NOON, 9 * 60),
    _AFTER_NOON: PartOfDay(NOON, 17 * 60, 14 * 60),
    "evening, abend*, soir": PartOfDay(17 * 60, DAY, 19 * 60),
}
PARTS_OF_DAY = Stems(", ".join(_PARTS))
_ALL_DAY = re.compile(r"(?i)(?:all|full|whole)[ -]?(?:day|time)|any ?time|ganztags|全天")
_BY_NAME = dict.fromkeys(("noon", "midday", "12 noon", "midi", "中午"), NOON) | {"midnight": 0}
_BETWEEN_TIMES = re.compile(r"\s*(?:[;,，；、/&|\n]| and | und | et | y )\s*|(?<=[\dmh]) +(?=\d)")
_TIME = re.compile(
    r"(?P<before>上午|早上|午前|오전|下午|晚上|中午|午後|오후)? ?(?:kl\.? ?|at )?(?P<hour>\d\d?)"
    r"(?:(?P<mark>[:.h点點時时시]| ?uhr| ?u) ?(?:(?P<minute>[0-5]\d)(?::00|分|분)?|(?P<half>半))?)?"
    r" ?(?:(?P<after>[ap])\.? ?m\.?|(?P<word>uhr|h|hrs|hs|u))?"
)
_AFTERNOON = ("p", "中午", "下午", "晚上", "午後", "오후")
_WITHIN = re.compile(r"(?<![\d:])\d\d?:[0-5]\d(?::[0-5]\d)?(?: ?[ap]\.?m\b)?")
_FROM_TO = re.compile(
    r"(?:from |von |de )?(.{1,12}?) ?(?:-|~|to|until|till|bis|a(?![.m])|至|到) ?(.{1,12})"
)


def time_of_day(cell: str, *, may_be_bare: bool = False) -> int | None:
    """From "9:30", "9.30", "2pm", "14h" or "下午2点"; with `may_be_bare`, also from "9"."""
    found = _TIME.fullmatch(unaccented(cell[:40]))
    if not found:
        return None
    half_of_day = found["before"] or found["after"]
    if not (half_of_day or found["mark"] or found["word"] or may_be_bare):
        return None
    hour, minute = int(found["hour"]), int(found["minute"] or 30 * bool(found["half"]))
    if half_of_day and hour <= 12:
        hour = hour % 12 + 12 * (half_of_day in _AFTERNOON)
    return 60 * hour + minute if hour < 24 else None


def from_to(cell: str, *, may_be_overnight: bool = False) -> tuple[int, int] | None:
    """The two ends of "9-17" or "09:30 to 12:00"."""
    if not (found := _FROM_TO.fullmatch(unaccented(cell[:40]))):
        return None
    start, end = map(typed_time, found.groups())
    if start is None or end is None:
        return None
    if start < DAWN and found[2].rstrip(".").endswith("pm") and not re.search("^0|m", found[1]):
        start += NOON  # 2-6pm
    end += NOON * (0 < end < start <= NOON)  # 9-5
    end += DAY * (may_be_overnight and end < min(start, DAWN))
    return (start, end) if start < end else None


def start_in(cell: str) -> int | None:
    """A time alone, the first of two, or one that stands beside a date or a name."""
    if (time := time_of_day(cell)) is not None:
        return time
    if (found := _WITHIN.search(unaccented(cell[:200]))) is not None:
        return time_of_day(re.sub(r"(?<=:\d\d):\d\d", "", found[0]))
    return ends[0] if re.search("(?i)[hm点時]", cell) and (ends := from_to(cell)) else None


def typed_time(cell: str) -> int | None:
    """As `time_of_day` for a column of times, where "9", "0930", "noon" and 0.375 count too."""
    text = unaccented(cell[:40])
    if text in _BY_NAME or re.fullmatch("24(?:[:.h]?00)?h?", text):
        return _BY_NAME.get(text, 0)
    if re.fullmatch(r"0[.,](?:5|75|\d{3,})", text):
        return round(DAY * float(text.replace(",", "."))) % DAY
    if found := re.fullmatch(r"(\d\d?)(?:,?([0-5]\d)|[.,]([03]))", text):  # 9.30 is stored as 9.3
        text = f"{found[1]}:{found[2] or found[3] + '0'}" if len(text) > 2 else text
    return time_of_day(text, may_be_bare=True)


def parse_time(cell: str) -> int:
    """A time alone, or beside a date."""
    time = typed_time(cell)
    if time is None and len(_WITHIN.findall(unaccented(cell[:200]))) == 1:
        time = start_in(cell)
    if time is None:
        raise BadValueError(_NOT_A_TIME)
    return time


def parse_end(cell: str) -> int | None:
    return None if is_no_limit(cell) else parse_time(cell)


def parse_starts(cell: str) -> list[int]:
    """One time, a list of them, or the first of "09:00-12:00"."""
    if (time := typed_time(cell)) is not None:
        return [time]
    if span := from_to(cell, may_be_overnight=True):
        return [span[0]]
    parts = filter(None, _BETWEEN_TIMES.split(cell.strip()[:2000]))
    times = list(map(typed_time, parts))
    return [parse_time(cell)] if None in times or not times else [t for t in times if t is not None]


def parse_window(cell: str) -> tuple[int, int] | None:
    """The start and end of "9-17", "after 1pm" or "until noon". None means all day."""
    if is_no_limit(cell) or _ALL_DAY.fullmatch(cell.strip()):
        return None
    if span := from_to(cell, may_be_overnight=True):
        return span
    if found := re.fullmatch(r"(?i)(?:(from|after|ab)|until|till|before|bis) (.+)", cell.strip()):
        time = parse_time(found[2])
        time += NOON * (60 <= time < DAWN and not re.match(r"0|.*am", found[2]))
        return (time, OPEN_END) if found[1] else (0, time)
    raise BadValueError(_NOT_A_WINDOW)


def part_of_day(cell: str) -> PartOfDay:
    return next(part for words, part in _PARTS.items() if Stems(words).within(cell))
