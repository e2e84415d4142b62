"""Sums of money, with the currency that they name."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from tourweave.messages.message import msg
from tourweave.model.validation import MOST_AMOUNT
from tourweave.reading.spelling import folded
from tourweave.reading.values.basics import (
    BadValueError,
    is_no_limit,
    short_text,
    unclear_decimal_mark,
)
from tourweave.reading.values.numbers import NUMBER, Numbers, refusal, within

# Signs that several currencies share stay as they are, and agree with any of these.
_SHARED = {
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "MXN", "ARS", "CLP", "COP", "TWD"},
    "¥": {"CNY", "JPY"},
    "kr": {"SEK", "NOK", "DKK", "ISK"},
    "Rs": {"INR", "NPR", "PKR", "LKR"},
}
_WORDS = {  # not a message
    "$": "dollar dollars",
    "EUR": "euro euros 欧元",
    "GBP": "pound pounds 英镑",
    "CNY": "rmb yuan 元 块 人民币",
    "JPY": "yen 円 日元",
    "USD": "us$ 美元",
    "AUD": "au$",
    "CAD": "c$",
    "SGD": "s$",
    "CHF": "fr sfr",
    "PLN": "zł",
    "CZK": "kč",
    "THB": "฿ baht",
    "RUB": "₽",
    "TRY": "₺",
    "Rs": "rupees",
}
_FREE = {"free", "gratis", "gratuit", "kostenlos", "免费"}
_FILLER = re.compile(
    r"^(?:up to|under|max\.?|about|approx\.?|around|from|ca\.|bis|ab|约|[~<≤]=?) ?"
    r"| ?(?:(?:per|pro|par|por|/) ?(?:person|personne|persona|head|pax|adult|人)|p\.? ?p\.?|each)$"
    r"|(?<=[0-9])[.,]-+"
)
_THOUSANDS = re.compile(
    r"thousand|tausend|\btsd\b|milliers|\bmiles de|\bmila\b|\btys\b|тыс|[千천]"
    r"|(?<![\d,.])'?000s?\b|\b[x×] ?1,?000"
    r"|[(\[]\W?k\W?[)\]]|\bk ?[€$£]|[€$£] ?k\b|\b[kt](?:eur|usd)\b"
)
_NOT_MONEY = msg("money.invalid", "is not a sum of money.")
_MONEY = re.compile(rf"([^0-9-]*?) ?({NUMBER})(k\b|万)?(?: ?(?:-|to) ?\D?({NUMBER}))? ?([^0-9]*)")


class Money(NamedTuple):
    amount: float
    currency: str | None = None
    is_range: bool = False


@cache
def _currencies() -> dict[str, str]:
    from babel import Locale

    english = Locale("en")
    signs = {folded(sign): code for code, sign in english.currency_symbols.items()}
    words = {word: code for code, names in _WORDS.items() for word in names.split()}
    return signs | words | {name.lower(): name for name in (*english.currencies, *_SHARED)}


def currency_named(text: str) -> str | None:
    return _currencies().get(folded(text).strip(". "))


def currency_in_header(header: str) -> str | None:
    """The currency that a header names. "All", "top" and "try" are taken as words, not codes."""
    signs = re.findall(r"[A-Z]{0,2}[$€£¥￥₹元]|(?<=[(\[])\w+(?=[)\]])|(?<=[ _])\w{3}$", header)
    found = (currency_named(sign) for sign in signs if sign.lower() not in ("all", "top", "try"))
    return next(filter(None, found), None)


def multiple_in_header(header: str) -> float:
    """What each 1 stands for under "Budget (万元)" or "Budget in thousands"."""
    text = folded(header)
    return 1e4 if re.search("[万萬만]", text) else 1e3 if _THOUSANDS.search(text) else 1.0


def one_currency(names: Iterable[str]) -> str | None:
    """The currency that all these name, or None if they differ."""
    distinct = set(names)
    codes = distinct - _SHARED.keys()
    if len(distinct) == 1 or (
        len(codes) == 1 and all(codes <= _SHARED[sign] for sign in distinct - codes)
    ):
        return (codes or distinct).pop()
    return None


def parse_money(cell: str, numbers: Numbers, separator: str | None = None) -> Money | None:
    """The sum, or None for no limit. A range counts as its upper end."""
    text = _FILLER.sub("", short_text(cell, _NOT_MONEY))
    if text in _FREE or is_no_limit(text):
        return Money(0.0) if text in _FREE else None
    text = re.sub(r"^(us|au|ca|nz|hk|nt|mx) \$", r"\1$", text)
    if not (found := _MONEY.fullmatch(text)):
        raise refusal(text.lstrip("$€£¥"), _NOT_MONEY)
    before, low, multiple, high, after = found.groups()
    named = [
        currency_named(word) for word in f"{before.lstrip('+')} {after}".split() if word != "."
    ]
    currency = one_currency(filter(None, named))
    if None in named or (named and currency is None):
        raise BadValueError(_NOT_MONEY)
    # Few currencies have three decimals. Files with semicolons come from lands of decimal commas.
    thousands = ".," if currency else "." if separator == ";" else ","
    amount = numbers.value(high or low, cell, thousands=thousands)
    has_three = amount < 1000 and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", high or low)
    if has_three and currency and not multiple and not numbers.is_given:
        raise unclear_decimal_mark(
            lambda: msg("money.three-decimals", "has three decimals, by the column's other values.")
        )
    amount *= {"k": 1e3, "万": 1e4}.get(multiple, 1)
    return Money(within(amount, 0, MOST_AMOUNT), currency, high is not None)
