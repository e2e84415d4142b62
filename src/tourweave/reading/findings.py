"""All that reading has to say, and the one place where a question is put or answered."""

import contextlib
import datetime
import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice

from tourweave.messages.phrases import listed
from tourweave.model.doubts import Doubt, PossibleAnswer
from tourweave.model.errors import InputError
from tourweave.model.roster import ReaderVersion
from tourweave.reading.spelling import unaccented

_SAMPLES = 4
_LONGEST_SAMPLE = 120
_LONGEST_SLUG = 32


@dataclass
class Findings:
    """Problems stop the run. Doubts, warnings and notes are shown and do not.

    `answered` are the questions that `answers` settled, each with that answer as the one assumed.
    """

    answers: Mapping[str, str] = field(default_factory=dict)
    basis: ReaderVersion = field(default_factory=ReaderVersion)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    answered: dict[str, Doubt] = field(default_factory=dict)
    day_used: datetime.date | None = None
    skipped_booking_times: bool = False

    @property
    def is_current(self) -> bool:
        """False where files are read as an earlier version did, for a plan that it made."""
        return self.basis.is_current

    @cached_property
    def assumed(self) -> Mapping[str, str]:
        return dict(self.basis.assumed)

    def today(self) -> datetime.date:
        self.day_used = self.day_used or self.basis.today or datetime.date.today()
        return self.day_used

    def ask(
        self,
        id: str,
        where: str,
        question: str,
        samples: Iterable[str],
        options: Mapping[str, str],
        *,
        likeliest: str | None = None,
        is_sure: bool = False,
        harmless: str | None = None,
        more: Mapping[str, str] | None = None,
    ) -> str:
        """The user's answer; or else the likeliest, which is a doubt unless it `is_sure`.

        `options` are each answer with its words, and `more` are the unlikely ones. The likeliest
        is by default the first. Where a wrong guess would leave out, merge or multiply people,
        split a day or add seats, `harmless` is the answer that does none of that. A doubt then
        assumes it, and not the likeliest.
        """
        every = {**options, **{k: v for k, v in (more or {}).items() if k not in options}}
        given = self.answers.get(id)
        if given is not None and given not in every:
            known = listed((f'"{value}"' for value in every), "or")
            self.warnings.append(f'{where}: the answer "{given}" to {id} is not {known}.')
            given = None
        earlier = self.assumed.get(id) if self.assumed.get(id) in every else None
        harmless = harmless if self.is_current and not is_sure else None
        chosen = given or earlier or harmless or likeliest or next(iter(options))
        if given or earlier or not is_sure:
            flag, asked = f"--answer {id}=", self.answered if given else self.doubts
            answers = {
                key: PossibleAnswer(value=key, label=label, flag=flag + key, likely=key in options)
                for key, label in every.items()
            }
            asked[id] = Doubt(
                id=id,
                where=where,
                question=question,
                samples=_few(chain(asked[id].samples if id in asked else (), samples)),
                assumed=answers.pop(chosen),
                others=tuple(answers.values()),
            )
        return chosen


@contextlib.contextmanager
def collected(findings: Findings) -> Iterator[None]:
    """One table's failure must not hide the problems of the others."""
    try:
        yield
    except InputError as error:
        findings.problems += error.problems


def slug(text: str) -> str:
    """A name for this text that needs no quoting in a shell."""
    words = "-".join(re.findall(r"[^\W_]+", unaccented(text)))
    if 0 < len(words) <= _LONGEST_SLUG:
        return words
    tag = hashlib.blake2b(unaccented(text).encode(errors="replace"), digest_size=2).hexdigest()
    return f"{words[:_LONGEST_SLUG].rsplit('-', 1)[0]}-{tag}".lstrip("-")


def digest(row: Iterable[str]) -> str:
    text = "\0".join(row).rstrip("\0")
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=4).hexdigest()


def _few(samples: Iterable[str]) -> tuple[str, ...]:
    texts = dict.fromkeys(" ".join(text.split()) for text in islice(samples, 50 * _SAMPLES))
    return tuple(
        text if len(text) <= _LONGEST_SAMPLE else f"{text[:_LONGEST_SAMPLE]}…"
        for text in islice(filter(None, texts), _SAMPLES)
    )
