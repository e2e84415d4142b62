"""The terminal's edge. It does not import rich, so that `--help` can use it too."""

from tourweave.messages.message import word
from tourweave.messages.phrases import printable


def shown(text: str) -> str:
    """The one place where a message becomes the text of a terminal, with no escape codes in it."""
    return printable(word(text))
