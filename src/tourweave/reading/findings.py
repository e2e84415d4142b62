"""The problems, warnings, notes and doubts of a reading, and the user's answers to doubts."""

import contextlib
import datetime
import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from typing import TypeVar

from tourweave.messages.message import Message, msg, tr
from tourweave.messages.phrases import listed
from tourweave.model.doubts import Doubt, PossibleAnswer
from tourweave.model.errors import InputError, InputProblem
from tourweave.model.roster import ReaderVersion
from tourweave.reading.features import Features
from tourweave.reading.spelling import unaccented

_Item = TypeVar("_Item")

_SAMPLES = 4
_LONGEST_SAMPLE = 120
_LONGEST_SLUG = 32


@dataclass
class Findings:
    """Problems stop the run. Doubts, warnings and notes are only shown.

    `answered` are the questions that `answers` settled. `day_used` is the date that stood for
    today, if the reading needed one.
    """

    answers: Mapping[str, str] = field(default_factory=dict)
    version: ReaderVersion = field(default_factory=ReaderVersion)
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    answered: dict[str, Doubt] = field(default_factory=dict)
    day_used: datetime.date | None = None
    skipped_booking_times: bool = False

    @cached_property
    def features(self) -> Features:
        return Features(self.version.version)

    @cached_property
    def assumed(self) -> Mapping[str, str]:
        return dict(self.version.assumed)

    def today(self) -> datetime.date:
        self.day_used = self.day_used or self.version.today or datetime.date.today()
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
        """The user's answer to question `id`, or else a guess, which is a doubt unless `is_sure`.

        `options` map each likely answer to its label, and `more` the unlikely ones. The guess is
        `likeliest`, by default the first option. If a wrong guess could lose, merge or multiply
        people, split a day or add seats, a doubt assumes the `harmless` answer instead.
        """
        every = {**options, **{k: v for k, v in (more or {}).items() if k not in options}}
        given = self.answers.get(id)
        if given is not None and given not in every:
            known = listed(map(in_quotes, every), "or")
            remark = msg(
                "answer.unknown",
                'the answer "{answer}" to {id} is not {known}.',
                answer=given,
                id=id,
                known=known,
            )
            self.warnings.append(located(where, remark))
            given = None
        earlier = self.assumed.get(id) if self.assumed.get(id) in every else None
        harmless = harmless if self.features.harmless_defaults and not is_sure else None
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
def collecting_problems(findings: Findings) -> Iterator[None]:
    """Record an InputError and go on, so that one table's failure hides no other's problems."""
    try:
        yield
    except InputError as error:
        findings.problems += error.problems


def located(where: str, remark: str) -> InputProblem:
    """The remark after the name of the file, sheet or column that it is about."""
    return InputProblem.after(tr("{where}: ", where=where), remark)


def in_quotes(text: str) -> str:
    return tr('"{text}"', text=text)


def listed_as(label: Callable[[_Item], str], items: Sequence[_Item], most: int = 6) -> str:
    """As `listed`, but labels are built only for the items that are shown."""
    return listed([*map(label, items[:most]), *[""] * (len(items) - most)], most=most)


def slug(text: str) -> str:
    """A name for this text that needs no quoting in a shell."""
    words = "-".join(re.findall(r"[^\W_]+", unaccented(text)))
    if 0 < len(words) <= _LONGEST_SLUG:
        return words
    tag = hashlib.blake2b(unaccented(text).encode(errors="replace"), digest_size=2).hexdigest()
    return f"{words[:_LONGEST_SLUG].rsplit('-', 1)[0]}-{tag}".lstrip("-")


def digest(row: Iterable[str]) -> str:
    """A short hash of a row's cells, which identifies the row wherever it stands."""
    text = "\0".join(row).rstrip("\0")
    return hashlib.blake2b(text.encode(errors="replace"), digest_size=4).hexdigest()


def _few(samples: Iterable[str]) -> tuple[str, ...]:
    """The first few distinct samples, each on one short line."""
    distinct: dict[str, str] = {}
    for sample in islice(samples, 50 * _SAMPLES):
        if line := " ".join(sample.split()):
            distinct.setdefault(line, sample)
        if len(distinct) == _SAMPLES:
            break
    return tuple(_shortened(sample, line) for line, sample in distinct.items())


def _shortened(sample: str, line: str) -> str:
    """Of a sample that is a label and some cells, only the cells are shortened."""
    line = line if len(line) <= _LONGEST_SAMPLE else f"{line[:_LONGEST_SAMPLE]}…"
    if line == sample:
        return sample
    if isinstance(sample, Message) and sample.code == "text":
        (label,) = sample.arguments["_before"]
        return Message.around(line[len(label) :], before=label) if line.startswith(label) else line
    return line
