"""Numbers with any usual decimal and thousands marks."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from tourweave.messages.message import msg
from tourweave.model.validation import MOST_AMOUNT
from tourweave.reading.files.sheet import StoredNumber
from tourweave.reading.values.basics import BadValueError, short_text, unclear_decimal_mark

NUMBER = r"(?:[0-9]+(?:[.,'][0-9]+| [0-9]{3}(?![0-9]))*|[.,][0-9]+)(?:e[+-]?[0-9]+)?"
NOT_A_NUMBER = msg("number.invalid", "is not a number.")
NEEDS_A_NUMBER = msg("number.missing", "needs a number.")
_NEGATIVE = msg("number.negative", "is negative.")
_NOT_A_RANGE = msg("range.too-long", "is not a range.")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?:([.,' ])(?:[0-9]{2,3}\1)*[0-9]{3})")
_RANGE = re.compile(r"(?:(\d{1,6}) ?(?:-|~|to|bis|a|à|至) ?|up to |max\.? ?)?(\d{1,6})")
_OTHER = {".": ",", ",": "."}
_PEOPLE = re.compile(
    r" ?(?:pax|people|persons?|guests?|groups?|seats?|personen|personnes|personas|人|位)$"
)
_NUMERALS = {  # not a message
    word: str(number)
    for words in ("one two three four five six seven eight nine ten", "一 二 三 四 五 六 七 八 九")
    for number, word in enumerate(words.split(), 1)
} | {"两": "2", "兩": "2"}
_NUMERAL = re.compile("|".join(rf"\b{w}\b" if w.isascii() else w for w in _NUMERALS))


def in_figures(text: str) -> str:
    """From "two adults" to "2 adults". Compound numerals stay, and are then refused."""
    if re.search("[十百]|[一二三四五六七八九两兩]{2}", text):
        return text
    return _NUMERAL.sub(lambda found: _NUMERALS[found[0]], text)


def mark_shown_by(cells: Iterable[str]) -> str | None:
    """The decimal mark, if these cells show one and only one."""
    marks = set()
    for cell in cells:
        if type(cell) is not StoredNumber and ("." in cell or "," in cell):
            for token in re.findall(r"[0-9][0-9.,]*[0-9]", cell):
                last = max(".,", key=token.rfind)
                if last in token and not _TWO_WAYS.fullmatch(token):
                    marks.add(last if token.count(last) == 1 else _OTHER[last])
    return marks.pop() if len(marks) == 1 else None


@dataclass(frozen=True)
class Numbers:
    """Reads a column's numbers. "1.200" and "1,200" need `mark`, the decimal mark, or a hint."""

    mark: str | None = None
    # Whether the user set the mark, and it was not inferred from other cells.
    is_given: bool = False

    def value(self, token: str, cell: str, *, thousands: str = "", decimal: str = "") -> float:
        """The token's value. With no `mark`, `thousands` and `decimal` say how to read "1,200"."""
        if type(cell) is StoredNumber or token.isdigit():
            return float(token)
        if found := _TWO_WAYS.fullmatch(token):
            if self.mark is None and found[1] not in thousands + decimal:
                small, large = float(token.replace(",", ".")), token.replace(found[1], "")
                raise unclear_decimal_mark(
                    lambda: msg("number.ambiguous", "could be {a:g} or {b}.", a=small, b=large)
                )
            is_decimal = found[1] == self.mark if self.mark else found[1] in decimal
            return float(token.replace(found[1], "." if is_decimal else ""))
        digits, _, exponent = token.partition("e")
        last = max(".,", key=digits.rfind)
        whole, fraction = digits.split(last) if digits.count(last) == 1 else (digits, "0")
        if not fraction.isdigit() or not (
            whole.isdigit() or not whole or _GROUPED.fullmatch(whole)
        ):
            raise BadValueError(NOT_A_NUMBER)
        return float(f"{re.sub('[^0-9]', '', whole)}.{fraction}e{exponent or 0}")

    def plain(self, cell: str, most: float = MOST_AMOUNT) -> float:
        return within(self.signed(short_text(cell, NOT_A_NUMBER), cell, decimal="."), 0, most)

    def whole(self, cell: str, least: int, most: int) -> int:
        number = self.signed(_PEOPLE.sub("", short_text(cell, NOT_A_NUMBER)), cell, thousands=",")
        if not within(number, least, most).is_integer():
            raise BadValueError(lambda: msg("number.not-whole", "is not a whole number."))
        return int(number)

    def signed(self, text: str, cell: str, *, thousands: str = "", decimal: str = "") -> float:
        if not (found := re.fullmatch(rf"([+-]?) ?({NUMBER})\.?", text)):
            raise refusal(text, NOT_A_NUMBER)
        number = self.value(found[2], cell, thousands=thousands, decimal=decimal)
        return -number if found[1] == "-" else number


def parse_range(cell: str) -> tuple[int, int]:
    """The least and the most of "2-8", "up to 8" or "8"."""
    text = _PEOPLE.sub("", short_text(cell, _NOT_A_RANGE))
    found = _RANGE.fullmatch(text)
    if not found or int(found[1] or 1) > int(found[2]):
        raise BadValueError(
            lambda: msg("range.invalid", "is not a size or a range of sizes, such as 8 or 2-8.")
        )
    return int(found[1] or 1), int(found[2])


def refusal(text: str, usual_fault: str) -> BadValueError:
    """The error for text that did not parse, with a better fault if it is infinite or negative."""
    if re.fullmatch(r"[+-]?(?:nan|inf|infinity|∞)", text):
        return BadValueError(
            msg("number.nan", "is not a finite number. Leave the cell blank if there is no value.")
        )
    return BadValueError(_NEGATIVE if re.match(r"- ?\D?[0-9]", text) else usual_fault)


def within(number: float, least: float, most: float) -> float:
    if not math.isfinite(number):
        raise BadValueError(lambda: msg("number.infinite", "is not a finite number."))
    if number < min(0, least):
        raise BadValueError(_NEGATIVE)
    if number < least:
        raise BadValueError(lambda: msg("number.too-small", "must be at least {n}.", n=least))
    if number > most:
        raise BadValueError(
            lambda: msg("number.too-big", "is above the limit of {n:,.0f}.", n=most)
        )
    return number + 0.0
