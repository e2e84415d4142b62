"""Doubts on a terminal, each with the flags that settle it."""

from collections.abc import Iterator, Sequence

from tourweave.cli.terminal import say
from tourweave.messages.phrases import counted
from tourweave.model.doubts import Doubt, likely_others
from tourweave.model.errors import InputError, ProblemHeading


def _lines(doubt: Doubt) -> Iterator[str]:
    yield f"{doubt.where}: {doubt.question}"
    yield from (f"    | {sample}" for sample in doubt.samples)
    yield f"    Assumed: {doubt.assumed.label}  ({doubt.assumed.flag})"
    yield from (f"    Or: {other.label}  ({other.flag})" for other in likely_others(doubt))
    if rest := [other.value for other in doubt.others if not other.likely]:
        yield f"    Or --answer {doubt.id}= one of: {', '.join(rest)}"


def show_doubts(doubts: Sequence[Doubt]) -> None:
    if not doubts:
        return
    say(f"\nThis rests on {counted(len(doubts), 'doubt')} about the files.", "bold yellow")
    for doubt in doubts:
        question, *rest = _lines(doubt)
        say(f"  ? {question}", "yellow")
        say("\n".join(f"  {line}" for line in rest))
    say("Settle each with its flag. --save-settings keeps the answers for the next file.")
    if len(doubts) > 1:
        say(f"To confirm them all: {' '.join(doubt.assumed.flag for doubt in doubts)}")


def refuse_doubts(doubts: Sequence[Doubt]) -> None:
    if doubts:
        raise InputError(
            ProblemHeading.around(
                "With --strict, nothing is planned until each doubt is settled by its flag:"
            ),
            *("\n".join(_lines(doubt)) for doubt in doubts),
        )
