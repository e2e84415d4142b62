"""Durations, in hours."""

import datetime
import re
from functools import cache

from tourweave.messages.message import msg
from tourweave.model.validation import MOST_AMOUNT
from tourweave.reading.spelling import unaccented
from tourweave.reading.values.basics import (
    LONGEST_VALUE,
    AmbiguousValueError,
    BadValueError,
    is_no_limit,
    short_text,
)
from tourweave.reading.values.numbers import NUMBER, Numbers, in_figures, refusal, within

DAY = 24.0
_UNITS = {  # not a message
    1 / 3600: "s sec secs second seconds",
    1 / 60: "m min mins minute minutes minuten minuto minutos mn 分 分钟",
    1.0: "h hr hrs hour hours std stunde stunden heure heures hora horas 时 小时 个小时 小時",
    DAY: "d day days tag tage tagen j jour jours dia dias 天 日 天数",
    7 * DAY: "w wk week weeks woche wochen semaine semaines semana semanas 周",
}
_HOURS_IN = {word: hours for hours, words in _UNITS.items() for word in words.split()}
_SPOKEN = {  # not a message
    4.0: "half day|half a day|halfday|1/2 day|halbtags|halber tag|demi journee|medio dia|半天|半日",
    8.0: "full day|all day|whole day|fullday|ganztags|ganzer tag|journee|dia completo|全天",
}
_HOURS_OF = {phrase: hours for hours, phrases in _SPOKEN.items() for phrase in phrases.split("|")}
_FILLER = re.compile(
    r"^(?:about|approx\.?|around|up to|ca\.|约|~|pt?(?=[0-9])) ?|(?<=d)t(?=[0-9])"
    r"|[ ,/&]*[0-9]+ ?(?:nights?|n|nachte|nuits?|noches?|晚|夜)$"
)
_TERM = re.compile(
    rf"({NUMBER})(?: ?(?:-|to) ?({NUMBER}))?[ -]?([^\W\d]*)\.?(?:,| and| et| y| und)? ?"
)
_CLOCK = re.compile(r"(?:(\d{1,4}) days?,? )?(\d{1,6}):([0-5]\d)(?::([0-5]\d))?(?: ?h\w*)?")
_WORDING = re.compile(
    r"^[^\d:]{3,30}: ?|\(.*\)|\+$|以上|左右|[游遊]$| (?:or more|approx\.?|aprox\.?|env\.?)$"
    r"|^(?:more than|over|less than|under|at least|mas de|menos de|hasta|aprox\.?|unas?(?= \d)|"
    r"plus de|moins de|environ|env\.|mehr als|uber|bis zu|etwa|circa|ca|cerca de|大约|約|약) ?"
)
_LOCALES = "it pt nl pl cs sv da nb fi hu ro tr ru el ja ko zh_Hant"  # not a message
_UNREADABLE = msg("duration.unreadable", "is not a duration.")
_INVALID = msg("duration.invalid", "is not a duration, such as 4, 3.5 h, 90 min or 2 days.")
_OVERFLOWED = re.compile(r"(1899-12-3\d|1900-0[12]-\d\d)(?: (\d\d:\d\d:\d\d))?")


def unit_in_header(header: str) -> float:
    """Hours for each 1 in a cell that names no unit."""
    words = re.findall(
        r"[a-z]+|天数|分钟|小时|天", unaccented(re.sub("(?<=[a-z])(?=[A-Z])", " ", header))
    )
    units = [_HOURS_IN[word] for word in words if word in _HOURS_IN and word not in ("s", "w", "j")]
    is_per_day = len(units) > 1 and "per" in words
    return units[0 if is_per_day else -1] if units else 1.0


def parse_duration(cell: str, numbers: Numbers, unit: float = 1.0) -> float | None:
    """The hours, or None for no limit. A bare 1 is `unit` hours, and a range is its middle."""
    text = unaccented(short_text(cell.replace("½", ".5"), _UNREADABLE))
    if is_no_limit(text):
        return None
    if spoken := _HOURS_OF.get(text.replace("-", " ")):
        return spoken
    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return DAY * days + hours + minutes / 60 + seconds / 3600
    if _OVERFLOWED.fullmatch(text):
        return _since_day_zero(text)
    text, total, position, last = _FILLER.sub("", text), 0.0, 0, None
    while position < len(text) or last is None:
        term = _TERM.match(text, position)
        if not term or (term[3] and term[3] not in _HOURS_IN):
            raise refusal(text, _INVALID)
        # The 30 of "1h30" is minutes.
        size = _HOURS_IN[term[3]] if term[3] else unit if last is None else 1 / 60
        if last is not None and (size >= last or (not term[3] and last != 1)):
            raise BadValueError(lambda: msg("duration.several", "is not one duration."))
        hint = {"decimal": "."} if size >= 1 else {"thousands": ","}
        ends = [numbers.value(end, cell, **hint) for end in term.group(1, 2) if end]
        middle = sum(ends) / len(ends)
        total += middle * size if size >= 1 else middle / round(1 / size)
        position, last = term.end(), size if term[3] else 0.0
    return within(total, 0, MOST_AMOUNT)


def parse_worded_duration(cell: str, numbers: Numbers, unit: float = 1.0) -> float | None:
    """As `parse_duration`, but also "Duration: 3 hours", "More than 6 hours" or "两小时"."""
    try:
        return parse_duration(cell, numbers, unit)
    except AmbiguousValueError:
        raise
    except BadValueError as error:
        text = _WORDING.sub("", unaccented(cell[:LONGEST_VALUE]))
        text = in_figures(text)
        text = re.sub(r"(\d)个?半(小时|小時)", r"\1.5\2", text)
        text = re.sub(r"[^\W\d]+", lambda word: _foreign_units().get(word[0], word[0]), text)
        try:
            return parse_duration(text, numbers, unit)
        except BadValueError:
            raise error from None


@cache
def _foreign_units() -> dict[str, str]:
    from babel.units import format_unit

    return {
        unaccented(re.sub(r"[\d\W]", "", format_unit(number, name, length, locale=locale))): short
        for locale in _LOCALES.split()
        for name, short in (("duration-day", "d"), ("minute", "min"), ("duration-hour", "h"))
        for length in ("short", "long")
        for number in (1, 2, 5)
    }


def _since_day_zero(text: str) -> float:
    """The hours in a time of 24:00 or more, which a spreadsheet shows as a date early in 1900."""
    try:
        moment = datetime.datetime.fromisoformat(text)
    except ValueError:
        raise BadValueError(_UNREADABLE) from None
    return max(0.0, (moment - datetime.datetime(1899, 12, 31)).total_seconds() / 3600)
