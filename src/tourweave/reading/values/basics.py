"""What holds for every cell: blanks, spreadsheet errors, and lists."""

import re

from tourweave.model.errors import InputProblem
from tourweave.reading.spelling import folded, trimmed

_BLANKS = {
    *("", "n/a", "n.a.", "n.a", "na", "none", "null", "nil", "unknown", "not stated", "not given"),
    *("not specified", "not provided", "not applicable", "no preference", "tbd", "tbc", "tba"),
    *("-", "--", "---", "?", "??", "/", ".", "(blank)", "<na>", "\\n", "prefer not to say"),
    *("无", "未知", "不详", "未填", "k.a.", "k. a.", "keine angabe", "unbekannt", "inconnu"),
    *("n/d", "s/o", "aucun", "aucune", "desconocido", "ninguno", "ninguna"),
}
_NO_LIMIT = {
    *("any", "all", "no limit", "unlimited", "flexible", "∞"),
    *("不限", "egal", "alle", "tous", "todos"),
}
_ERROR = re.compile(
    r"#(?:n/a|nv|(?:div/0|ref|value|num|null|spill|calc|wert|bezug|zahl|valeur|¡valor|error)!|"
    r"name\?|#{2,})|err:\d{3}",
    re.IGNORECASE,
)
LONGEST_VALUE = 200


class BadValueError(ValueError):
    """Its text goes on from the quoted value: 'is not a number.'"""


class UnsettledError(BadValueError):
    """The value can be read in two ways. One flag settles the column, so it is said once."""


def unsettled_order() -> UnsettledError:
    fault = "could have the day or the month first, and the column does not settle it."
    advice = "Say which with --date-order dmy or --date-order mdy."
    return UnsettledError(InputProblem.of(fault, advice, "date_order"))


def unsettled_mark(fault: str) -> UnsettledError:
    advice = 'Say which mark is the decimal one with --decimal-mark "." or ",".'
    return UnsettledError(InputProblem.of(fault, advice, "decimal_mark"))


def is_blank(cell: str) -> bool:
    return folded(cell) in _BLANKS


def is_no_limit(cell: str) -> bool:
    return folded(cell) in _NO_LIMIT


def refuse_error(cell: str) -> None:
    if _ERROR.fullmatch(cell.strip()):
        raise BadValueError("is a spreadsheet error. Correct it, or leave the cell blank.")


def brief(cell: str, kind: str) -> str:
    """The folded text of a cell that should hold one short value."""
    text = folded(cell)
    if len(text) > LONGEST_VALUE:
        raise BadValueError(f"is not {kind}.")
    if text.startswith("="):
        raise BadValueError("is a formula with no result. Open the file and save it again.")
    return text


def pieces(cell: str, separators: str) -> list[str]:
    return [piece for part in re.split(separators, cell) if (piece := trimmed(part))]
