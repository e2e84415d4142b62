"""Small phrases that the reports and the terminal share."""

from collections.abc import Iterable

from tourweave.messages.message import Message, tr
from tourweave.messages.phrases import joined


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
