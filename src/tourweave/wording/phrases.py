"""Ways of combining messages that faults, reasons and advice share."""

from collections.abc import Iterable

from tourweave.messages.message import Message
from tourweave.messages.phrases import language_name, listed


def followed_by(finding: str, *sentences: str | None) -> str:
    """The finding, which keeps its code, and then those of the sentences that are not empty."""
    for sentence in filter(None, sentences):
        finding = Message.around(finding, after=sentence)
    return finding


def languages_in_words(languages: Iterable[str | None], joint: str = "or") -> str:
    return listed(map(language_name, languages), joint)
