"""Head counts as version 1 parsed them: any word after a number counts people."""

import re
from collections import Counter

from tourweave.model.validation import MOST_COUNT
from tourweave.reading.values.ages import category_named
from tourweave.reading.values.basics import BadValueError, short_text
from tourweave.reading.values.head_counts import TOO_LONG, TOTAL_AND_PARTS
from tourweave.reading.values.numbers import Numbers, within

_NUMBER_FIRST = re.compile(r"(\d+) ?[x×]? ?([^\W\d]+)")
_NUMBER_LAST = re.compile(r"([^\W\d]+?) ?[:=x×]? ?(\d+)")
_BETWEEN = re.compile(r"\([^)]*\)|\b(?:and|und|et|y)\b|[,;+&/|、]")


def parse_head_count(cell: str, numbers: Numbers) -> Counter[str]:
    """People by category, from "3" or "Adults: 2, Child: 1". The category may be ""."""
    text = " ".join(_BETWEEN.sub(" ", short_text(cell, TOO_LONG)).split())
    number_first = text[:1].isdigit()
    pattern = _NUMBER_FIRST if number_first else _NUMBER_LAST
    terms = pattern.findall(text)
    if not terms or pattern.sub("", text).strip() or re.fullmatch(r"\d+e\d+", text):
        return Counter({"": numbers.whole(cell, 1, MOST_COUNT)})
    people = Counter[str]()
    for term in terms:
        number, word = term if number_first else term[::-1]
        people[category_named(word) or ""] += int(number)
    if len(terms) > 1 and re.search("total|pax", text):
        raise BadValueError(TOTAL_AND_PARTS)
    if set(people) == {""} and len(terms) == 1 and not re.search("student", text):
        return Counter({"": numbers.whole(cell, 1, MOST_COUNT)})
    within(people.total(), 1, MOST_COUNT)
    return people
