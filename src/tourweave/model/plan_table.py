"""What the writers and the reader of a plan's table agree on."""

import re

SETTINGS_SHEET = "Tourweave settings"  # not a message
# The second and third rows of that sheet begin with these, since reader versions 2 and 3.
READ_ON, READER = "Read on: ", "Reader: "  # not a message
DOUBTS_SHEET = "Doubts"

_FORMULA = re.compile(r"'*(?:\s*(?:[=+@-]|\{=)|[\t\r])")
_PLAIN_NUMBER = re.compile(r"-\d+(?:\.\d+)?|-+")


def guarded(text: str) -> str:
    """A CSV cell that a spreadsheet shows as text, and does not run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
