"""What all cell parsers share: blanks, spreadsheet errors, lists and the errors that they raise."""

import re
from collections.abc import Callable

from tourweave.messages.message import msg, tr
from tourweave.model.errors import InputProblem
from tourweave.reading.spelling import folded, trimmed

_BLANKS = {  # not a message
    *("", "n/a", "n.a.", "n.a", "na", "none", "null", "nil", "unknown", "not stated", "not given"),
    *("not specified", "not provided", "not applicable", "no preference", "tbd", "tbc", "tba"),
    *("-", "--", "---", "?", "??", "/", ".", "(blank)", "<na>", "\\n", "prefer not to say"),
    *("无", "未知", "不详", "未填", "k.a.", "k. a.", "keine angabe", "unbekannt", "inconnu"),
    *("n/d", "s/o", "aucun", "aucune", "desconocido", "ninguno", "ninguna"),
}
_NO_LIMIT = {  # not a message
    *("any", "all", "no limit", "unlimited", "flexible", "∞"),
    *("不限", "egal", "alle", "tous", "todos"),
}
_ERROR = re.compile(
    r"#(?:n/a|nv|(?:div/0|ref|value|num|null|spill|calc|wert|bezug|zahl|valeur|¡valor|error)!|"
    r"name\?|#{2,})|err:\d{3}",
    re.IGNORECASE,
)
_IS_ERROR = msg("cell.error", "is a spreadsheet error. Correct it, or leave the cell blank.")
_IS_FORMULA = msg("cell.formula", "is a formula with no result. Open the file and save it again.")
_SAY_THE_MARK = tr('Say which mark is the decimal one with --decimal-mark "." or ",".')
LONGEST_VALUE = 200


class BadValueError(ValueError):
    """A cell that cannot be parsed. The fault follows the quoted value: "is not a number."

    Classifiers try parsers on many cells and discard the errors, so the fault may be given as a
    function, which is called only if it is reported.
    """

    @property
    def fault(self) -> str:
        given: str | Callable[[], str] = self.args[0]
        return given if isinstance(given, str) else given()

    def __str__(self) -> str:
        return self.fault


class AmbiguousValueError(BadValueError):
    """The value can be read in two ways. One setting settles the column, so it is reported once."""


UNCLEAR_DATE_ORDER = InputProblem.of(
    msg(
        "date.ambiguous",
        "could have the day or the month first, and the column does not settle it.",
    ),
    tr("Say which with --date-order dmy or --date-order mdy."),
    "date_order",
)


def unclear_decimal_mark(fault: Callable[[], str]) -> AmbiguousValueError:
    return AmbiguousValueError(lambda: InputProblem.of(fault(), _SAY_THE_MARK, "decimal_mark"))


def is_blank(cell: str) -> bool:
    return folded(cell) in _BLANKS


def is_no_limit(cell: str) -> bool:
    return folded(cell) in _NO_LIMIT


def refuse_error(cell: str) -> None:
    if _ERROR.fullmatch(cell.strip()):
        raise BadValueError(_IS_ERROR)


def short_text(cell: str, if_too_long: str) -> str:
    """The folded text of a cell that should hold one short value."""
    text = folded(cell)
    if len(text) > LONGEST_VALUE:
        raise BadValueError(if_too_long)
    if text.startswith("="):
        raise BadValueError(_IS_FORMULA)
    return text


def pieces(cell: str, separators: str) -> list[str]:
    return [piece for part in re.split(separators, cell) if (piece := trimmed(part))]
