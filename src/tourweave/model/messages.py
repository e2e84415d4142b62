"""A message about the input, with what programs and pages need to know of it."""

from typing import Self


class Message(str):
    """As text it is `fault` and then advice for the command line. A page gives its own advice,
    on its control for `setting`."""

    fault: str
    setting: str | None = None
    table: str | None = None
    row: int | None = None
    column: str | None = None
    row_id: str | None = None  # The answer "set-aside" to this id leaves the row out.
    cell_id: str | None = None  # An answer to this id is the cell's corrected text.

    @classmethod
    def of(cls, fault: str, advice: str = "", setting: str | None = None) -> Self:
        message = cls(f"{fault} {advice}".strip())
        message.fault, message.setting = fault, setting
        return message

    @classmethod
    def after(cls, opening: str, text: str) -> Self:
        """`text` behind some opening words, with whatever is known of it."""
        message = cls(opening + text)
        message.fault = opening + (text.fault if isinstance(text, Message) else text)
        message.setting = text.setting if isinstance(text, Message) else None
        return message
