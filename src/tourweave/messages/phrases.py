"""The lists, counts, dates and names that go into sentences."""

import datetime
import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from tourweave.messages.message import Audience, Message, tr, trn, value_format, worded

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_COUNTS: dict[str, Callable[[int], Message]] = {
    "person": lambda n: trn("{n:,} person", "{n:,} people", n),
    "group": lambda n: trn("{n:,} group", "{n:,} groups", n),
    "guide": lambda n: trn("{n:,} guide", "{n:,} guides", n),
    "tour": lambda n: trn("{n:,} tour", "{n:,} tours", n),
    "seat": lambda n: trn("{n:,} seat", "{n:,} seats", n),
    "place": lambda n: trn("{n:,} place", "{n:,} places", n),
    "row": lambda n: trn("{n:,} row", "{n:,} rows", n),
}


def counted(number: int, noun: str) -> Message:
    """Such as "3 people". If a verb has to agree, use a plural of the whole sentence instead."""
    return _COUNTS[noun](number)


def joined(parts: Iterable[str | None], separator: str = " ") -> Message:
    """The parts that are not empty, in a row. By default they are whole sentences."""
    kept = list(filter(None, parts))
    if len(kept) == 1 and isinstance(kept[0], Message):
        return kept[0]
    return Message.build("joined", (), {"parts": kept, "separator": separator})


@value_format("joined")
def _joined(audience: Audience, spec: str, parts: list[Any], separator: Any) -> str:
    texts = (worded(part, audience, spec * (not index)) for index, part in enumerate(parts))
    return worded(separator, audience).join(filter(None, texts))


def listed(words: Iterable[str], joint: str = "and", most: int = 6) -> str:
    """Such as "a, b and c". `joint` is "and" or "or". Beyond `most`, the rest are only counted."""
    words = list(words)
    if len(words) > most:
        words[most - 1 :] = [tr("{n:,} more", n=len(words) - most + 1)]
    if len(words) < 2:
        return words[0] if words else ""
    first, last = with_commas(words[:-1]), words[-1]
    if joint == "or":
        return tr("{first} or {last}", first=first, last=last)
    return tr("{first} and {last}", first=first, last=last)


def followed_by(finding: str, *sentences: str | None) -> str:
    """The finding, which keeps its code, and then those of the sentences that are not empty."""
    for sentence in filter(None, sentences):
        finding = Message.around(finding, after=sentence)
    return finding


def languages_in_words(languages: Iterable[str | None], joint: str = "or") -> str:
    return listed(map(language_name, languages), joint)


def labelled(label: str, text: str) -> str:
    return tr("{label}: {text}", label=label, text=text)


def on_lines(*texts: str) -> str:
    """The texts that are not empty, one to a line."""
    # Most are users' own, and a message for each of 100,000 tourists would take seconds.
    if any(isinstance(text, Message) for text in texts):
        return joined(texts, "\n")
    return "\n".join(filter(None, texts))


def out_of(part: int | None, whole: int) -> str:
    return tr("{part:,} of {whole:,}", part=part or 0, whole=whole)


def with_commas(items: Iterable[str]) -> str:
    return joined(items, tr(", "))


def by_medium(*, terminal: str, page: str) -> Message:
    """Words that differ by where they are read, such as a flag and the name of a control."""
    return Message.build("by-medium", (), {"terminal": terminal, "page": page})


@value_format("by-medium")
def _by_medium(audience: Audience, spec: str, **choices: Any) -> str:
    return worded(choices[audience.medium], audience, spec)


def day_name(date: datetime.date | None) -> Message:
    """Such as "Tue 1 Jun 2027"."""
    return tr("No date") if date is None else Message.build("day", (), {"date": date})


@value_format("day")
@cache
def _day(audience: Audience, spec: str, date: str) -> str:
    from babel.dates import format_date

    # Translators: this is a date pattern in the syntax of Unicode's CLDR.
    pattern = worded(tr("EEE d MMM y"), audience)
    return format_date(datetime.date.fromisoformat(date), pattern, audience.language.locale)


@cache
def language_name(code: str | None) -> str:
    return "" if code is None else Message.build("language", (), {"code": code})


@value_format("language")
@cache
def _language(audience: Audience, spec: str, code: str) -> str:
    from babel import Locale

    return str(Locale.parse(audience.language.locale).languages.get(code, code))


def group_name(id: str) -> Message:
    """Such as "Group 3" for G3 or 20270630-G3, for where the date is already clear."""
    found = re.fullmatch(r"(?:\d{8}-)?G(\d+)", id)
    return tr("Group {number}", number=found[1] if found else id)


def ordinal(rank: int) -> Message:
    match 0 if rank % 100 in (11, 12, 13) else rank % 10:
        case 1:
            return tr("{n}st", n=rank)
        case 2:
            return tr("{n}nd", n=rank)
        case 3:
            return tr("{n}rd", n=rank)
    return tr("{n}th", n=rank)


def amount(number: float) -> str:
    """A price or a duration, without trailing zeros."""
    return f"{number:,.2f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """A gap, which must look like 0 only if the plan is optimal."""
    return "0.01%" if 1e-6 < share < 1e-4 else f"{share:.2%}"


def printable(text: str) -> str:
    """Worded text with its control characters spelled out, so that no terminal obeys them."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)
