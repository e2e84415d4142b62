"""Small phrases that the reports and the terminal share."""

from collections.abc import Iterable

from tourweave.messages.message import tr
from tourweave.messages.phrases import joined


def labelled(label: str, text: str) -> str:
    return tr("{label}: {text}", label=label, text=text)


def out_of(part: int | None, whole: int) -> str:
    return tr("{part:,} of {whole:,}", part=part or 0, whole=whole)


def with_commas(items: Iterable[str]) -> str:
    return joined(items, tr(", "))
