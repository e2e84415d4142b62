"""The fields that a usual header could stand for."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from tourweave.reading.spelling import unaccented, word_key, word_keys
from tourweave.reading.vocabulary import CHOICE_WORDS, HEADERS, ORDINALS, Role

_LONGEST = 200
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_UNIT = re.compile(
    r"[\s_/,]+(?:in |en )?(?:usd|eur|gbp|cny|rmb|chf|jpy|aud|cad|inr|npr|euros?|dollars?|元|小时|"
    r"h|hrs?|hours?|mins?|minutes?|minuten|days?|stunden|years?|yrs)\W*$"
)
_OTHER_SENSE = re.compile(r"total|emergency|per (?:group|booking|party)|child|agent|gesamt|总|紧急")


class Meaning(NamedTuple):
    field: str
    doubtful: bool  # The header has other uses too, so the cells must fit the field.
    order: int  # Of two headers for one field, the one with the lower order is taken.
    is_loose: bool = False  # It matched only after its unit or translation was removed.


@cache
def _meanings(role: Role) -> dict[str, list[Meaning]]:
    meanings: dict[str, list[Meaning]] = {}
    for field, spellings in HEADERS[role].items():
        sure, _, doubtful = spellings.partition("?")
        for order, key in enumerate(word_keys(f"{sure},{doubtful}")):
            if key:
                meaning = Meaning(field, order > sure.count(","), order)
                meanings.setdefault(key, []).append(meaning)
    return meanings


@lru_cache(maxsize=20_000)
def meanings_of(role: Role, header: str) -> list[Meaning]:
    """The fields that the header could be. A loose match ranks after every exact one."""
    if len(header) <= _LONGEST:
        for step, form in enumerate(_forms(header)):
            if found := _meanings(role).get(word_key(form)):
                return [
                    each._replace(order=each.order + 100 * bool(step), is_loose=step > 0)
                    for each in found
                ]
    return []


def _forms(header: str) -> Iterator[str]:
    yield header
    text = unaccented(header)
    if any(_OTHER_SENSE.search(aside) for aside in _BRACKETS.findall(text)):
        return
    yield (bare := _BRACKETS.sub("", text).strip())
    yield _UNIT.sub("", bare)
    if not bare.isascii() and re.search("[\u4e00-\u9fff]", bare):
        yield re.sub("[\u4e00-\u9fff]", "", bare)
        yield re.sub("[^\u4e00-\u9fff]", "", bare)


def bracketed(header: str) -> str | None:
    """The "Old Town" of a form's "Rank the tours [Old Town]"."""
    return found[1] if (found := re.search(r"\[(.+)\]\s*$", header[-_LONGEST:])) else None


@cache
def _ranks() -> tuple[dict[str, int], dict[str, int]]:
    bare = {key: rank for rank, keys in enumerate(ORDINALS, 1) for key in word_keys(keys)}
    worded = {
        key: rank
        for ordinal, rank in bare.items()
        for word in word_keys(CHOICE_WORDS)
        for key in (ordinal + word, word + ordinal, f"{word}no{ordinal}")
    }
    return bare, worded | {"首选": 1, "次选": 2}


def rank_in_cell(text: str) -> int | None:
    """The 2 of "2", "2nd" or "Second choice"."""
    bare, worded = _ranks()
    key = word_key(re.sub(r"\.0+$", "", text))
    return int(key) if re.fullmatch("[1-9][0-9]{0,3}", key) else bare.get(key) or worded.get(key)


def rank_in_header(header: str) -> int | None:
    """The 2 of "2nd choice" or "Which tour? [Second choice]"."""
    inner = bracketed(header)
    if inner and not inner.strip().isdigit():
        return rank_in_cell(inner)
    return _ranks()[1].get(word_key(header[:_LONGEST]))


def header_score(role: Role, row: Sequence[str], named: frozenset[str] = frozenset()) -> float:
    """How much the row looks like this table's header. `named` are keys of the user's headers."""
    weights: dict[str | int, float] = {}
    for cell in row[:_LONGEST]:
        if not cell or len(cell) > _LONGEST:
            continue
        if word_key(cell) in named:
            weights[word_key(cell)] = 1
        elif meanings := meanings_of(role, cell):
            field, doubtful, *_ = meanings[0]
            weights[field] = max(weights.get(field, 0), 0.4 if doubtful else 1)
        elif role == "tourists" and (rank := rank_in_header(cell)):
            weights[rank] = 1
    return sum(weights.values())
