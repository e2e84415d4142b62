"""Dates. Whether the day or the month comes first is settled by the column, or by the user."""

import datetime
import re
from collections.abc import Iterable
from functools import cache

from tourweave.messages.message import msg
from tourweave.reading.spelling import folded, unaccented
from tourweave.reading.values.basics import (
    UNCLEAR_DATE_ORDER,
    AmbiguousValueError,
    BadValueError,
    short_text,
)

_TIME = re.compile(
    r"(?:[ ,]+(?:at |@ |- )?|(?<=\d)t|(?<=日))(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)?"
    r" ?(?:([ap])\.?m\.?)? ?(?:z|uhr|[a-z]{1,3}t|utc)? ?(?:[+-]\d\d?(?::?\d\d)?)?$"
)
_YEAR_FIRST = re.compile(
    r"(\d{4}) ?[-/.年] ?(\d\d?) ?[-/.月] ?(\d\d?) ?[日号]?|(\d{4})(\d\d)(\d\d)"
)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_WEEKDAY_AFTER = re.compile(r" ?\(?(?:星期|周)[一二三四五六日天]\)?| \(\w+\)$")
_SERIAL = re.compile(r"\d{5}(?:\.\d+)?")
_DAY_ZERO = datetime.datetime(1899, 12, 30)
_NOT_A_DATE = msg("date.invalid", "is not a date, such as 2027-06-30.")
_TOO_LONG = msg("date.too-long", "is not a date.")
_MIXED = msg(
    "date.mixed-order",
    "is in a column where some dates have the day first and some the month. Write them all one "
    "way, such as 2027-06-30.",
)


def order_shown_by(cells: Iterable[str]) -> str | None:
    """The date order that these cells prove: "dmy", "mdy", "mixed" or None."""
    orders = set()
    for cell in cells:
        text = folded(cell[:60])
        if not _YEAR_FIRST.search(text) and (found := _YEAR_LAST.search(text)):
            orders |= {"dmy"} if int(found[1]) > 12 else {"mdy"} if int(found[3]) > 12 else set()
    return "mixed" if len(orders) > 1 else next(iter(orders), None)


def parse_moment(cell: str, order: str | None, latest_year: int = 2068) -> datetime.datetime:
    """A date with its time. A two-digit year is the latest that is not after `latest_year`."""
    text = _WEEKDAY_AFTER.sub("", unaccented(short_text(cell, _TOO_LONG)))
    if _SERIAL.fullmatch(text):
        return _DAY_ZERO + datetime.timedelta(days=float(text))
    hour = minute = second = 0
    if time := _TIME.search(text):
        hour, minute, second = (int(part or 0) for part in time.group(1, 2, 3))
        hour = hour % 12 + 12 * (time[4] == "p") if time[4] else hour
        text = text[: time.start()]
    year, month, day = _parts(text, order)
    if year < 100:
        year = latest_year - (latest_year - year) % 100
    try:
        moment = datetime.datetime(year, month, day, hour, minute, second)
    except ValueError:
        raise BadValueError(
            lambda: msg("date.no-such-day", "is not a day of the calendar.")
        ) from None
    if not 1900 <= year <= 2200:
        raise BadValueError(_NOT_A_DATE)
    return moment


def _parts(text: str, order: str | None) -> tuple[int, int, int]:
    months, weekdays = _names()
    words = re.findall(r"[^\W\d]+", re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b", "", text))
    if len(words) == 1 and words[0] in weekdays and len(re.findall(r"\d+", text)) == 3:
        text = text.replace(words[0], "").strip(" ,.")
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in found.groups() if part)
        return year, month, day
    if found := _YEAR_LAST.fullmatch(text):
        return int(found[4]), *_month_and_day(int(found[1]), int(found[3]), found[2], order)
    # "mar" is a Tuesday in French and Spanish, so the month is the last word that could be one.
    named = [months[word] for word in words if word in months]
    figures = re.findall(r"\d+", text)
    known = all(word in months or word in weekdays or word in ("de", "of") for word in words)
    if not (named and known and len(figures) == 2):
        raise BadValueError(_NOT_A_DATE)
    day, year = map(int, figures[::-1] if len(figures[0]) == 4 else figures)
    if max(day, year) > 9999:
        raise BadValueError(_NOT_A_DATE)
    return year, named[-1], day


def _month_and_day(first: int, second: int, mark: str, order: str | None) -> tuple[int, int]:
    if order == "mixed":
        raise AmbiguousValueError(_MIXED)
    if order is None and first != second and mark != ".":  # Dotted dates have the day first.
        raise AmbiguousValueError(UNCLEAR_DATE_ORDER)
    return (first, second) if order == "mdy" else (second, first)


@cache
def _names() -> tuple[dict[str, int], set[str]]:
    from babel import Locale

    months, weekdays = {"sept": 9, "mrz": 3}, {"tues", "thur", "thurs"}
    for locale in map(Locale, ("es", "fr", "de", "en")):
        for width in ("wide", "abbreviated"):
            names = locale.months["format"][width].items()
            months |= {unaccented(name).strip("."): number for number, name in names}
            weekdays |= {
                unaccented(day).strip(".") for day in locale.days["format"][width].values()
            }
    return months, weekdays
