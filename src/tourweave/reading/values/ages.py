"""Ages as numbers, bands, categories or birth dates."""

import datetime
import re
from typing import NamedTuple

from tourweave.model.validation import OLDEST
from tourweave.reading.spelling import unaccented, word_key, word_keys
from tourweave.reading.values.basics import BadValueError, brief
from tourweave.reading.values.dates import parse_moment
from tourweave.reading.values.numbers import NUMBER, Numbers, not_a

TYPICAL_AGE = {"infants": 1, "children": 8, "youths": 15, "adults": 40, "seniors": 70}
_CATEGORIES = {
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
_PAST_OPEN_END = 5


class Rough(NamedTuple):
    """The age that stands in for a band or a category."""

    age: int


Age = int | Rough | datetime.date


def category_named(text: str) -> str | None:
    return _CATEGORY_OF.get(word_key(text))


def parse_age(cell: str, numbers: Numbers, order: str | None = None) -> Age:
    text = _YEARS.sub("", unaccented(brief(cell, "an age")))
    if re.fullmatch(NUMBER, text) and text.count(".") < 2:
        return _human(numbers.value(text, cell, decimal=".,"))
    if months := _MONTHS.fullmatch(text):
        return int(months[1]) // 12
    label, _, aside = text.rstrip(")").partition("(")
    for part in (aside.strip(), label.strip()):
        if (age := _band(part)) is not None:
            return Rough(age)
    if category := category_named(label):
        return Rough(TYPICAL_AGE[category])
    if len(re.findall(r"\d+", text)) >= 3 or re.search(r"\d{4}", text):
        return parse_birth(cell, order)
    raise not_a("an age, such as 34, 25-44, Adult or a birth date", text)


def parse_birth(cell: str, order: str | None) -> Age:
    year = datetime.date.today().year
    if re.fullmatch(r"(?:19|20)[0-9]{2}", cell.strip()):
        return datetime.date(int(cell), 7, 1)
    return parse_moment(cell, order, latest_year=year).date()


def age_on(day: datetime.date, birth: datetime.date) -> int:
    years = day.year - birth.year - ((day.month, day.day) < (birth.month, birth.day))
    if not 0 <= years <= OLDEST:
        raise BadValueError(f"is a birth date that gives an age of {years} on {day}.")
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
        raise BadValueError(f"is not an age from 0 to {OLDEST}.")
    return int(years)
