"""Days as people write them when a calendar is at hand: "Monday", "Day 2" or "30 June"."""

import datetime
import re
from functools import cache

from tourweave.messages.message import msg
from tourweave.reading.spelling import unaccented
from tourweave.reading.stems import Stems, spaced
from tourweave.reading.values.basics import (
    UNCLEAR_DATE_ORDER,
    AmbiguousValueError,
    BadValueError,
    pieces,
)
from tourweave.reading.values.dates import parse_moment

_LOCALES = (  # not a message
    "he ar th vi id is et lv lt bg uk hr sl ca "
    "ko ja zh_Hant zh el ru tr hu ro fi nb da sv sk cs pl nl pt it es fr de en"
)
_ABBREVIATING = ("zh", "zh_Hant", "es", "fr", "de", "en")  # The others' short forms clash.
_NUMBERED = re.compile(r" (?:day|tag|jour|dia|giorno|dag|d|第) (\d\d?) (?:天 |日 )?")
_MONTH_FIRST = re.compile(r" (?:(\d{4}) [年년] )?(\d\d?) [月월] (\d\d?) (?:[日号일]\w* )?(?:\D+ )?")
_TIME = re.compile(r"[ ,]+(?:at |um |- )?\d\d?[:h]\d\d.*$")
_DAILY = Stems(  # not a message
    "daily, every day, täglich, tous les jours, diario, todos los días, 每天, 每日, 매일"
)
_NOT_WEEKDAYS = msg("weekdays.invalid", "is not a list of weekdays, such as Mon-Fri or Sat, Sun.")
_MOST_DAYS_AGO = 90  # A date with no year is in the future, or at most this many days ago.


@cache
def _names() -> tuple[dict[str, int], dict[str, int]]:
    from babel import Locale

    months, weekdays = {"sept": 9}, {"tues": 1, "thur": 3, "thurs": 3}
    for code in _LOCALES.split():
        locale = Locale.parse(code)
        for width in ("abbreviated", "wide")[code not in _ABBREVIATING :]:
            for context in ("format", "stand-alone"):
                months |= {spaced(m).strip(): n for n, m in locale.months[context][width].items()}
                weekdays |= {spaced(d).strip(): n for n, d in locale.days[context][width].items()}
    return months, weekdays | {day.split()[0]: n for day, n in weekdays.items() if "feira" in day}


def weekday_named(cell: str) -> int | None:
    is_word = len(cell) < 20 and re.fullmatch(r"[^\W\d]+(?:[ -]feira)?\.?", cell.strip())
    return _names()[1].get(spaced(cell).strip()) if is_word else None


def is_day_label(cell: str) -> bool:
    """Whether the cell names a day without a date, such as "Monday" or "Day 2"."""
    return weekday_named(cell) is not None or bool(_NUMBERED.fullmatch(spaced(cell)))


def parse_weekdays(cell: str) -> frozenset[int]:
    """From "Sat & Sun", "Mon-Fri" or "daily". Monday is 0."""
    if _DAILY.within(cell):
        return frozenset(range(7))
    days: set[int] = set()
    for item in pieces(cell[:200], r"[,;&/+、]| (?:and|und|et|y) "):
        ends = [weekday_named(end) for end in pieces(item, r"[-–~至]| (?:to|bis|à|a) ")]
        if None in ends or not ends:
            raise BadValueError(_NOT_WEEKDAYS)
        first, last = ends[0] or 0, ends[-1] or 0
        days |= {day % 7 for day in range(first, last + 1 + 7 * (last < first))}
    return frozenset(days)


def day_named(cell: str, order: str | None, today: datetime.date) -> datetime.date | None:
    """The date of a worded day, or None. Weekdays and "Day 2" fall in the week after today."""
    monday = today + datetime.timedelta(days=7 - today.weekday())
    text = _TIME.sub("", unaccented(cell[:80]))
    if (weekday := weekday_named(text)) is not None:
        return monday + datetime.timedelta(days=weekday)
    if numbered := _NUMBERED.fullmatch(spaced(text)):
        return monday + datetime.timedelta(days=int(numbered[1]) - 1)
    if not (parts := _parts(text, order)):
        return None
    year, month, day = parts
    earliest = today - datetime.timedelta(days=_MOST_DAYS_AGO)
    year = year or earliest.year + ((month, day) < (earliest.month, earliest.day))
    try:
        return datetime.date(year, month, day) if 1900 <= year <= 2200 else None
    except ValueError:
        return None


def _parts(text: str, order: str | None) -> tuple[int, int, int] | None:
    """The year, which is 0 if it is left out, the month and the day."""
    if found := _MONTH_FIRST.fullmatch(spaced(text)):
        return int(found[1] or 0), int(found[2]), int(found[3])
    if not re.search(r"\d", text) or re.fullmatch(r"[a-z]{0,2}-?\d+|\w*\d{5}\w*", text):
        return None
    text = re.sub(r"^(\d\d?\.1)$", r"\g<1>0", text)  # As a number, 5.10 loses its zero.
    months, weekdays = _names()
    words = [w for w in spaced(text).split() if w not in ("st", "nd", "rd", "th", "de", "of", "r")]
    figures = [int(word) for word in words if word.isdecimal() and len(word) < 5]
    named = [months[word] for word in words if word in months]
    if not all(word.isdecimal() or word in months or word in weekdays for word in words):
        return None
    years, small = [n for n in figures if n > 31], [n for n in figures if n <= 31]
    if named and len(small) == 1 and len(years) < 2:
        return sum(years), named[-1], small[0]
    if len(small) == 2 and len(years) == 1 and figures[0] == years[0]:
        return years[0], small[0], small[1]
    if len(figures) == len(small) == 2 and re.search(
        r"\d/\d|\d\.\d+\.|^\d\d-\d\d$|^\d+\.\d\d$", text
    ):
        first, second = small
        if order is None and "." not in text and first != second and max(small) <= 12:
            raise AmbiguousValueError(UNCLEAR_DATE_ORDER)
        is_month_first = second > 12 or (order == "mdy" and first <= 12)
        return (0, first, second) if is_month_first else (0, second, first)
    return None


def order_without_years(cells: list[str]) -> str | None:
    pairs = [found for cell in cells if (found := re.search(r"(?<![\d/])(\d\d?)/(\d\d?)\b", cell))]
    orders = {"dmy" for p in pairs if int(p[1]) > 12} | {"mdy" for p in pairs if int(p[2]) > 12}
    return orders.pop() if len(orders) == 1 else None


def is_dated(cell: str) -> bool:
    """Whether it is a date in any form. A bare number is not taken for one."""
    if len(re.findall(r"\d", cell)) == 0 or re.fullmatch(r"[\d ]+|\d+[.,]\d+", cell.strip()):
        return False
    try:
        return bool(parse_moment(cell, "dmy" if _has_day_first(cell) else "mdy"))
    except BadValueError:
        return not is_day_label(cell) and bool(day_named(cell, "dmy", datetime.date(2000, 1, 1)))


def _has_day_first(cell: str) -> bool:
    return bool((first := re.search(r"\d+", cell)) and int(first[0][:4]) > 12)
