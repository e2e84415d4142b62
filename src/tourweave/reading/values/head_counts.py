"""How many people a booking is for."""

import re
from collections import Counter

from tourweave.messages.message import msg
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.spelling import unaccented
from tourweave.reading.stems import Stems
from tourweave.reading.values.basics import BadValueError, short_text
from tourweave.reading.values.categories import category_counted
from tourweave.reading.values.numbers import NUMBER, Numbers, in_figures, within

UNKNOWN = "?"  # This marks a category that is an unknown word, which may not count people.

_PEOPLE = Stems(  # not a message
    """pax, px, p, pp, ppl, people, pers*, guest*, total, participant*, travel*, ticket*, seat*,
    place*, gäste, pesso*, osob*, чел*, 人, 位, 名, 명"""
)
_THINGS = Stems(  # not a message
    """room*, night*, day*, bed*, cabin*, car, cars, bike*, bag*, dog*, pet*, table*, buggy, pram*,
    stroller*, wheelchair*, lunch*, meal*, zimmer, *zimmer, nächte, nacht, hund*, chambre*, nuit*,
    chien*, habitaci*, noche*, perro*, camer*, nott*, quarto*, kamer*, poko*, 房, 间, 晚, 室"""
)
_YEARS = r"(?:years?(?: old)?|yrs?|y/?o|months?|jahre?n?|j|ans?|anos?|anni|jaar|lat|岁|歲|歳|세)"
_AGES = r"\d+(?: ?(?:-|to|,|&|and|und|et|y) ?\d+)*"
_AGE_OR_PRICE = re.compile(
    rf"\b(?:ages?d?|under|over|alter):? ?{_AGES}(?! ?(?:adult|child))\+?(?: ?{_YEARS}(?![a-z]))?"
    rf"|{_AGES}\+? ?{_YEARS}(?![a-z])|\([\d\s,&+<>-]+\)|\b\d+ ?- ?\d+\b(?= ?[:)x])"
    rf"|@? ?[$€£¥] ?[\d.,]*\d|\d[\d.,]* ?[$€£¥]"
)
_AMONG = re.compile(r"[(\[]|\b(?:incl\w*|inkl\w*|of which|davon|dont)\b|含|其中")
_JOINS = re.compile(r"\b(?:and|und|et|plus|with|mit|avec|con)\b|(?<=[a-z]{2}) [yei] (?=\d)")
_WORDS = r"[^\W\d]+(?:[ .'-]+[^\W\d]+)*"
_NUMBER_FIRST = re.compile(rf"(\d+) ?(?:[x×*](?![a-z]) ?)?({_WORDS})?")
_NUMBER_LAST = re.compile(rf"({_WORDS}?)\.? ?[:=x×*]? ?(\d+)")
_NOT_PEOPLE = msg("count.invalid", "is not a number of people, such as 3 or 2 adults + 1 child.")
_PARTS_DISAGREE = msg("count.inconsistent", "has a total that does not agree with its parts.")
TOO_LONG = msg("count.too-long", "is not a number of people.")
TOTAL_AND_PARTS = msg("count.mixed", "mixes a total with its parts. Give one or the other.")


def parse_head_count(cell: str, numbers: Numbers, least: int = 1) -> Counter[str]:
    """People by category, from "3", "2A 1C" or "Adults: 2, Child: 1". The category may be ""."""
    text = unaccented(short_text(cell, TOO_LONG))
    if re.fullmatch(rf"[+-]? ?{NUMBER}\.?|nan|inf", text):
        return Counter({"": numbers.whole(text if text[0] == "+" else cell, least, MOST_COUNT)})
    text = in_figures(text)
    text = _AGE_OR_PRICE.sub(" ", re.sub(r"\([^\d()]*\)", " ", text))
    text = re.sub(r"\(\W*\)", " ", text)
    if re.search(r"\d ?[-.:/] ?\d|\d,\d|^ ?-", text):
        raise BadValueError(_NOT_PEOPLE)
    whole, *asides = _AMONG.split(text, maxsplit=1)
    people, parts = _terms(whole), _terms("".join(asides))
    if "" in people and len(people) > 1 and re.search("total|pax", whole):
        people, parts = Counter({"": people.pop("")}), people + parts
        if people.total() != parts.total():
            raise BadValueError(TOTAL_AND_PARTS)
    if set(people) == {""} and parts.total() <= people.total():
        people = parts + Counter({"": people.total() - parts.total()})
    elif set(people) == {""} or people.keys() & parts.keys():
        raise BadValueError(_PARTS_DISAGREE)
    else:
        people += parts
    if not people and not re.search(r"\b0", text):
        raise BadValueError(_NOT_PEOPLE)
    within(people.total(), least, MOST_COUNT)
    return people


def _terms(text: str) -> Counter[str]:
    text = _JOINS.sub("+", text).strip(" +.:")
    if text[:1].isdigit():
        terms, rest = _NUMBER_FIRST.findall(text), _NUMBER_FIRST.sub("", text)
    else:
        terms, rest = [t[::-1] for t in _NUMBER_LAST.findall(text)], _NUMBER_LAST.sub("", text)
    bare = sum(not word for _, word in terms)
    if re.search(r"\w|[?<>~]", rest) or (bare and len(terms) > 1 and "+" not in text):
        raise BadValueError(_NOT_PEOPLE)
    people = Counter[str]()
    for number, word in terms:
        if category := category_counted(word):
            people[category] += int(number)
        elif not word or _PEOPLE.within(word):
            people[""] += int(number)
        elif len(terms) == 1 and not text[0].isdigit() and ":" not in text:  # "about 4"
            raise BadValueError(_NOT_PEOPLE)
        elif not _THINGS.within(word):
            people[UNKNOWN + word] += int(number)
    return +people
