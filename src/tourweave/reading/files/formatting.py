"""The formatting of a sheet that affects its meaning, in one form for every kind of file."""

from dataclasses import dataclass, field, replace

from tourweave.reading.files.sheet import Merged, Place, Sheet

Span = tuple[Place, Place]  # the first and the last cell


@dataclass
class Formatting:
    """`texts` replace the values of some cells. `hidden` are rows, counted from 0."""

    texts: dict[Place, str] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    struck: set[Place] = field(default_factory=set)
    hidden: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def applied_to(self, sheet: Sheet) -> Sheet:
        rows = sheet.rows
        for (row, column), text in self.texts.items():
            put(rows, row, column, text)
        struck = set(self.struck)
        # A booking number merged over a family's rows holds for each of them.
        for (top, left), (bottom, _) in self.merged:
            if top < len(rows) and left < len(rows[top]):
                for row in range(top + 1, min(bottom + 1, len(rows))):
                    if any(cell and type(cell) is not Merged for cell in rows[row]):
                        put(rows, row, left, Merged(rows[top][left]))
                        struck |= {(row, left)} if (top, left) in struck else set()
        hidden, columns = frozenset(self.hidden), frozenset(self.hidden_columns)
        return replace(sheet, struck=frozenset(struck), hidden=hidden, hidden_columns=columns)


def put(rows: list[list[str]], row: int, column: int, text: str) -> None:
    rows += [[] for _ in range(row + 1 - len(rows))]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = text
