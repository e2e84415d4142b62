"""Doubts on a terminal, each with the flags that settle it."""

from collections.abc import Iterator, Sequence

from tourweave.cli.terminal import DOUBTFUL, say
from tourweave.messages.message import msg, tr, trn
from tourweave.messages.phrases import joined, labelled, with_commas
from tourweave.model.doubts import Doubt, likely_others
from tourweave.model.errors import InputError, ProblemHeading


def _details(doubt: Doubt) -> Iterator[str]:
    yield from (f"| {sample}" for sample in doubt.samples)
    yield tr("Assumed: {answer}  ({flag})", answer=doubt.assumed.label, flag=doubt.assumed.flag)
    for other in likely_others(doubt):
        yield tr("Or: {answer}  ({flag})", answer=other.label, flag=other.flag)
    if rest := [other.value for other in doubt.others if not other.likely]:
        yield tr("Or --answer {id}= one of: {values}", id=doubt.id, values=with_commas(rest))


def show_doubts(doubts: Sequence[Doubt]) -> None:
    if not doubts:
        return
    heading = trn(
        "This rests on {n:,} doubt about the files.",
        "This rests on {n:,} doubts about the files.",
        len(doubts),
    )
    say(heading, DOUBTFUL, before="\n")
    for doubt in doubts:
        say(labelled(doubt.where, doubt.question), "yellow", before="  ? ")
        for line in _details(doubt):
            say(line, before="      ")
    say(tr("Settle each with its flag. --save-settings keeps the answers for the next file."))
    if len(doubts) > 1:
        say(tr("To confirm them all: {flags}", flags=" ".join(d.assumed.flag for d in doubts)))


def refuse_doubts(doubts: Sequence[Doubt]) -> None:
    if doubts:
        heading = msg(
            "doubt.strict",
            "With --strict, nothing is planned until each doubt is settled by its flag:",
        )
        each = (joined((labelled(d.where, d.question), *_details(d)), "\n    ") for d in doubts)
        raise InputError(ProblemHeading.around(heading), *each)
