"""Ages as numbers, bands, categories or birth dates."""

import datetime
import operator
import re
from typing import NamedTuple

from tourweave.messages.message import msg
from tourweave.model.validation import OLDEST
from tourweave.reading.spelling import unaccented, word_key, word_keys
from tourweave.reading.stems import Stems
from tourweave.reading.values.basics import BadValueError, is_no_limit, pieces, short_text
from tourweave.reading.values.categories import category_in
from tourweave.reading.values.dates import parse_moment
from tourweave.reading.values.numbers import NUMBER, Numbers, refusal

TYPICAL_AGE = {"infants": 1, "children": 8, "youths": 15, "adults": 40, "seniors": 70}
_CATEGORIES = {  # not a message
    "infants": "infant, infants, baby, babies, toddler, inf, 婴儿, "
    "Kleinkind, Kleinkinder, bébé, bébés",
    "children": "child, children, kid, kids, chd, 儿童, 小孩, Kind, Kinder, "
    "enfant, enfants, niño, niños, niña",
    "youths": "youth, youths, teen, teens, teenager, junior, 青少年, "
    "Jugendlicher, Jugendliche, jeune, joven",
    "adults": "adult, adults, adt, 成人, 大人, Erwachsener, Erwachsene, "
    "adulte, adultes, adulto, adultos",
    "seniors": "senior, seniors, pensioner, 老人, 老年, 长者, Senioren, Rentner, jubilado",
}
_CATEGORY_OF = {key: name for name, words in _CATEGORIES.items() for key in word_keys(words)}
_YEARS = re.compile(r" ?(?:years? old|years?|yrs?\.?|y/?o|y|jahre|ans?|anos?|周岁|岁)(?![a-z])")
_MONTHS = re.compile(r"(\d{1,3}) ?(?:months?(?: old)?|mos?|monate|mois|meses|个月)")
_BAND = re.compile(r"(\d{1,3}) ?(?:-|to|bis|a|~|至|到) ?(\d{1,3})")
_OVER = re.compile(
    r"(?:over|above|uber|>=?|≥) ?(\d{1,3})|(\d{1,3}) ?(?:\+|plus|(?:and|or) (?:over|older|up)|以上)"
)
_UNDER = re.compile(
    r"(?:under|below|unter|<) ?(\d{1,3})|(\d{1,3}) ?(?:(?:and|or) (?:under|younger)|以下)"
)
_PAST_OPEN_END = 5  # "65+" counts as this many years more.
_TOO_LONG = msg("age.too-long", "is not an age.")
_NOT_AN_AGE = msg("age.invalid", "is not an age, such as 34, 25-44, Adult or a birth date.")
_NOT_HUMAN = msg("age.out-of-range", "is not an age from 0 to {most}.", most=OLDEST)
_AGE_TERM = re.compile(r"(\d{1,3}(?:[.,]\d)?) ?([^\W\d]+)\.?(?: old)?(?:,| and| und| et| y)? ?")
MONTHS = Stems(  # not a message
    """m, mo, mos, mth*, month*, mon, monat*, mois, mes, meses, mesi, mnd, maand*, mies*, měs*,
    мес*, 个月, 個月, ヶ月, か月, 개월, 月龄"""
)
_UNITS = (  # not a message
    (
        1.0,
        Stems(
            "y, yr, yrs, year*, j, jahr*, an, ans, año*, anni, anos, jaar, lat*, rok*, let, år, "
            "év*, yaş*, лет, год*, 岁, 歲, 歳, 才, 세, 살"
        ),
    ),
    (1 / 12, MONTHS),
    (1 / 52, Stems("w, wk, wks, week*, woche*, semaine*, semana*, settiman*, weken, 周, 週, 주")),
    (1 / 365, Stems("day, days, tage, jours, días, 天")),
)


class EstimatedAge(NamedTuple):
    """The age that stands in for a band or a category."""

    age: int


Age = int | EstimatedAge | datetime.date


def category_named(text: str) -> str | None:
    return _CATEGORY_OF.get(word_key(text))


def parse_age(cell: str, numbers: Numbers, order: str | None = None) -> Age:
    text = _YEARS.sub("", unaccented(short_text(cell, _TOO_LONG)))
    if re.fullmatch(NUMBER, text) and text.count(".") < 2:
        return _human(numbers.value(text, cell, decimal=".,"))
    if months := _MONTHS.fullmatch(text):
        return int(months[1]) // 12
    label, _, aside = text.rstrip(")").partition("(")
    for part in (aside.strip(), label.strip()):
        if (age := _band(part)) is not None:
            return EstimatedAge(age)
    if category := category_named(label):
        return EstimatedAge(TYPICAL_AGE[category])
    if len(re.findall(r"\d+", text)) >= 3 or re.search(r"\d{4}", text):
        return parse_birth(cell, order)
    raise refusal(text, _NOT_AN_AGE)


def parse_typed_age(cell: str, numbers: Numbers, order: str | None = None) -> Age:
    """As `parse_age`, but also months and weeks, and the name of a ticket type in any language."""
    text = unaccented(short_text(cell, _TOO_LONG)).replace("½", ".5")
    if (terms := _AGE_TERM.findall(text)) and not _AGE_TERM.sub("", text).strip():
        units = [next((y for y, words in _UNITS if words.within(unit)), 0) for _, unit in terms]
        if all(units) and units == sorted(set(units), reverse=True):
            amounts = [float(number.replace(",", ".")) for number, _ in terms]
            return _human(sum(map(operator.mul, amounts, units)) + 1e-9)
    try:
        return parse_age(cell.replace("½", ".5") if "½" in cell else cell, numbers, order)
    except BadValueError:
        if (category := category_in(text)) and not re.search(r"\d", text):
            return EstimatedAge(TYPICAL_AGE[category])
        raise


def ages_listed(cell: str) -> tuple[int, ...]:
    """The ages in a list such as "34, 36 and 8", or none. "34,8" may also be a single age."""
    parts = pieces(_YEARS.sub("", unaccented(cell[:200])), r"[,;&+、/]|\b(?:and|und|et|y)\b| ")
    is_date = cell.count("/") == 2 and len(parts) == 3 and re.search(r"/\d{4}|\b0\d", cell)
    if len(parts) < 2 or is_date or not all(re.fullmatch(r"\d{1,3}", part) for part in parts):
        return ()
    return tuple(map(int, parts)) if max(map(int, parts)) <= OLDEST else ()


def parse_age_range(cell: str, numbers: Numbers) -> tuple[int | None, int | None]:
    """The limits in "8-12", "18+" or "under 12". A lone age is the lowest."""
    text = re.sub(r"^(?:ages?|from|ab|min\.?) ?", "", _YEARS.sub("", unaccented(cell[:80])))
    is_for_all = "all ages" in (text, cell.strip().lower())  # not a message
    if is_for_all or is_no_limit(text):
        return None, None
    if (band := _BAND.fullmatch(text)) and int(band[1]) <= int(band[2]):
        return _human(int(band[1])), int(band[2])
    if over := _OVER.fullmatch(text):
        return _human(int(over[1] or over[2])), None
    if under := _UNDER.fullmatch(text):
        return None, max(0, int(under[1]) - 1) if under[1] else int(under[2])
    return numbers.whole(text, 0, OLDEST), None


def parse_birth(cell: str, order: str | None) -> Age:
    year = datetime.date.today().year
    if re.fullmatch(r"(?:19|20)[0-9]{2}", cell.strip()):
        return datetime.date(int(cell), 7, 1)
    return parse_moment(cell, order, latest_year=year).date()


def age_on(day: datetime.date, birth: datetime.date) -> int:
    years = day.year - birth.year - ((day.month, day.day) < (birth.month, birth.day))
    if not 0 <= years <= OLDEST:
        raise BadValueError(
            msg("age.birth", "is a birth date that gives an age of {n} on {day}.", n=years, day=day)
        )
    return years


def parse_age_limit(cell: str, numbers: Numbers, most: int) -> int:
    return numbers.whole(_YEARS.sub("", unaccented(cell)).rstrip("+ "), 0, most)


def _band(text: str) -> int | None:
    if (band := _BAND.fullmatch(text)) and int(band[1]) <= int(band[2]):
        low, high = _human(int(band[1])), int(band[2])
        return low + _PAST_OPEN_END if high >= 99 and low < 99 else _human((low + high) // 2)
    if over := _OVER.fullmatch(text):
        return min(OLDEST, _human(int(over[1] or over[2])) + _PAST_OPEN_END)
    if under := _UNDER.fullmatch(text):
        return _human(int(under[1] or under[2])) // 2
    return None


def _human(years: float) -> int:
    if not years < OLDEST + 1:
        raise BadValueError(_NOT_HUMAN)
    return int(years)
