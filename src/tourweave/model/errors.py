"""The one error that bad input raises, and what is known of each problem in it."""

import difflib
from collections.abc import Iterable
from typing import Self

from tourweave.messages.message import Message, tr
from tourweave.messages.phrases import by_medium

# The page's advice for a problem that a setting would solve.
_ON_THE_PAGE = {
    "max_groups": tr("Type it in, or set “Most groups, where blank” under Reading options."),
    "max_size": tr("Type it in, or set “Most people, where blank” under Reading options."),
    "date_order": tr("Set “Date order” under Reading options."),
    "decimal_mark": tr("Set “Decimal mark” under Reading options."),
    "repeated_routes": tr("Set “Repeated routes” under Reading options."),
    "encoding": tr("Set “Encoding” under Reading options."),
    "cancelled": tr("Set “Words for cancelled” under Reading options."),
    "exchange_rates": tr("Set “Exchange rates” under Reading options."),
    "sheets": tr("Set “Sheets” under Reading options."),
    "columns": tr("If a column was misread, choose it below."),
    "resources": tr("Add a file of resources, or type them below."),
    "routes": tr("Add a file of routes, or type them below."),
}


class InputError(ValueError):
    """Input that cannot be used. `problems` says what is wrong and where, one fault each."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class InputProblem(Message):
    """A message about the input, with what a page needs in order to offer a correction."""

    setting: str | None = None  # the one that would solve it
    table: str | None = None
    row: int | None = None
    column: str | None = None
    row_id: str | None = None  # The answer "set-aside" to this id leaves the row out.
    cell_id: str | None = None  # An answer to this id is the cell's corrected text.

    @classmethod
    def of(cls, fault: str, advice: str = "", setting: str | None = None) -> Self:
        """The fault, and then `advice` on a terminal or the control for `setting` on a page."""
        pointer = by_medium(terminal=advice, page=_ON_THE_PAGE[setting]) if setting else advice
        problem = cls.around(fault, after=pointer)
        problem.setting = setting
        return problem

    @classmethod
    def after(cls, place: str, fault: str) -> Self:
        """The fault behind the words that say where it is, which end in their own space."""
        problem = cls.around(fault, before=place)
        problem.setting = fault.setting if isinstance(fault, InputProblem) else None
        return problem


class ProblemHeading(Message):
    """A first problem that only introduces the others. Make one with `ProblemHeading.around`."""


def suggestion(wrong: str, valid: Iterable[str]) -> str:
    """The nearest valid name, as a sentence with a space before it. Empty if there is none."""
    by_key = {name.casefold(): name for name in valid}
    nearest = difflib.get_close_matches(wrong.casefold()[:80], by_key, n=1, cutoff=0)
    return tr(' The nearest is "{name}".', name=by_key[nearest[0]]) if nearest else ""
