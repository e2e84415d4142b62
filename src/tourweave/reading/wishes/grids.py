"""A column for each route. Its cells are ticks, ranks, ratings or the words of a scale."""

import re
from collections.abc import Mapping

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.headers import bracketed, meanings_of, rank_in_cell
from tourweave.reading.columns.tags import ordinal_in, tags_in
from tourweave.reading.findings import slug
from tourweave.reading.spelling import folded
from tourweave.reading.tables.table import Table
from tourweave.reading.values.basics import BadValueError
from tourweave.reading.values.route_names import RouteNames, Tiers
from tourweave.reading.values.scales import LEVELS, liking
from tourweave.reading.values.statuses import as_yes_or_no

_NUMBER = re.compile(r"(\d{1,3}(?:[.,]\d\d?)?)(?:\.|\)|/\d+| ?[-=:(] ?\D.*| ?(?:stars?|分|星))?")
_STARS = re.compile("[★⭐*]{1,10}☆*")
_LEGEND = re.compile(
    r"(\d{1,3}) ?(?:[=:]|is|being|for|means|ist|为|為|表示)? ?([^\d,;()\[\]]{2,40})"
)
_LEVEL_LABELS = {
    "most": tr("They want it very much"),
    "much": tr("They would like it"),
    "some": tr("They would not mind it"),
    "little": tr("Only if need be"),
    "none": tr("They did not choose it"),
}
_MOST_WORDS_ASKED = 7


def route_in_header(header: str, routes: RouteNames) -> str | None:
    """From "Caves", "Rank the tours [Caves]" or "How keen are you on Caves?"."""
    if inner := bracketed(header):
        return routes.as_typed.find(inner) or (None if inner.isdigit() else routes.find(inner))
    if meanings_of("tourists", header) or header.isdigit():
        return None
    if name := routes.labelled(header):
        return name
    mentioned = [name for name in routes.mentioned(header) if len(name) > 2 or not name.isascii()]
    is_asked = tags_in(header) & {"wish", "order", "rating", "ticks"} or ordinal_in(header)
    return mentioned[0] if len(mentioned) == 1 and is_asked else None


def is_mark(cell: str) -> bool:
    return _figure(cell) is not None or _worded_rank(cell) is not None or liking(cell) is not None


def _figure(cell: str) -> float | None:
    text = folded(cell).replace("\ufe0f", "")
    if found := _NUMBER.fullmatch(text):
        return float(found[1].replace(",", "."))
    return len(text.rstrip("☆")) if _STARS.fullmatch(text) else None


def _worded_rank(cell: str) -> int | None:
    if _figure(cell) is not None:
        return None
    is_rank = "wish" in tags_in(cell) or len(cell.split()) == 1
    return rank_in_cell(cell) or (ordinal_in(cell) if is_rank else None)


def read_grid(table: Table, grid: Mapping[int, str], routes: RouteNames) -> list[Tiers]:
    """Each row's routes in tiers, best first. `grid` maps each column to its route."""
    merits = _Scale(table, grid, routes).merits()

    def merit(cell: str) -> float:
        if cell not in merits:
            raise BadValueError(msg("choice.bad-mark", "is not a rank, a rating or a tick."))
        return merits[cell]

    known: dict[tuple[float | None, ...], Tiers] = {}
    rows = list(zip(*(table.parse(column, merit) for column in grid), strict=True))
    for row in set(rows):
        marked = [(m, route) for m, route in zip(row, grid.values(), strict=True) if m]
        steps = sorted({merit for merit, _ in marked}, reverse=True)
        known[row] = tuple(tuple(route for m, route in marked if m == step) for step in steps)
    return [known[row] for row in rows]


class _Scale:
    def __init__(self, table: Table, grid: Mapping[int, str], routes: RouteNames) -> None:
        self._table, self._grid, self._routes = table, grid, routes
        self._cells = list(dict.fromkeys(cell for c in grid for cell in table.stated(c)))
        headers = (table.headers[column].replace(route, "") for column, route in grid.items())
        self._question = " ".join(dict.fromkeys(headers))

    def merits(self) -> dict[str, float]:
        """A number for each distinct cell. Higher is better, and 0 means not chosen."""
        letters = {cell.strip().upper() for cell in self._cells}
        if len(letters) > 1 and letters <= set("ABCDEF"):
            return {cell: 1 / (1 + "ABCDEF".index(cell.strip().upper())) for cell in self._cells}
        figures = {c: f for c in self._cells if (f := _figure(c)) is not None}
        ranks = {c: rank for c in self._cells if (rank := _worded_rank(c))}
        words = [cell for cell in self._cells if cell not in figures and cell not in ranks]
        is_ranked = bool(ranks) or (len({*figures.values()} - {0}) > 1 and self._are_ranks(figures))
        merits = {c: 1 / n if is_ranked and n else n for c, n in (figures | ranks).items()}
        if any(merits.values()) and set(merits.values()) - {0, 1}:
            # Among numbers, an "x" may be a tick or a cross.
            return merits | {word: 0 for word in words if liking(word) == "none"}
        # Alone, an "x" is a tick. Beside another mark, it is a cross.
        if crosses := [word for word in words if word.strip() in "xX×"]:
            others = [word for word in words if word not in crosses]
            is_cross = any(liking(word) != "none" for word in others)
            merits, words = merits | dict.fromkeys(crosses, float(not is_cross)), others
        is_tick = all(as_yes_or_no(word) is not None or self._routes.find(word) for word in words)
        if is_tick or (len(words) == 1 and liking(words[0]) is None):
            return merits | {word: float(as_yes_or_no(word) is not False) for word in words}
        unknown = [word for word in words if liking(word) is None][_MOST_WORDS_ASKED:]
        levels = {word: self._level(word) for word in words if word not in unknown}
        return {cell: merit * LEVELS["most"] for cell, merit in merits.items()} | levels

    def _level(self, word: str) -> float:
        known = liking(word)
        answer = self._table.ask(
            f"liking-{slug(word)}",
            msg(
                "doubt.liking", 'What does the answer "{text}" say about a tour?', text=word.strip()
            ),
            self._cells,
            _LEVEL_LABELS,
            column=next(iter(self._grid)),
            likeliest=known or "some",
            is_sure=known is not None,
        )
        return LEVELS[answer]

    def _are_ranks(self, figures: Mapping[str, float]) -> bool:
        rows = [
            [figures[row[c]] for c in self._grid if figures.get(row[c])]
            for row in self._table.rows[:2000]
        ]
        rows = [sorted(row) for row in rows if row]
        # A ranking starts at 1, and gives no place a number above its own.
        ranked = sum(all(n <= place for place, n in enumerate(row, 1)) for row in rows) / len(rows)
        is_strict = all(len(set(row)) == len(row) for row in rows)
        tags, top = tags_in(self._question), max(figures.values())
        legend = self._legend(top, figures)
        if legend is not None:
            is_ranked, is_sure = legend, True
        elif self._table.features.more_choice_formats and any(0 < n < 1 for n in figures.values()):
            is_ranked, is_sure = False, True  # A rank is never below 1.
        elif anchor := re.search(r"(\d+) ?=", self._question):
            # A legend names the best end first.
            is_ranked, is_sure = int(anchor[1]) <= 1, False
        elif ("order" in tags or "wish" in tags) and "rating" not in tags and ranked >= 0.5:
            is_ranked, is_sure = True, True
        elif "order" in tags and "rating" not in tags:
            is_ranked, is_sure = True, top <= len(self._routes.names)
        elif ranked >= 0.9:
            is_ranked = "rating" not in tags
            is_sure = is_ranked and is_strict and 0 not in figures.values()
        else:
            is_ranked = False
            is_sure = "rating" in tags or (top > len(self._grid) and max(map(len, rows)) > 1)
        samples = (
            ", ".join(f"{r} {row[c] or '-'}" for c, r in self._grid.items())
            for row in self._table.rows
        )
        answer = self._table.ask(
            "scale",
            msg("doubt.scale", "Which numbers mark the tours they want most?"),
            samples,
            {"ranks": tr("The lowest: 1 is best"), "ratings": tr("The highest")},
            column=next(iter(self._grid)),
            likeliest="ranks" if is_ranked else "ratings",
            is_sure=is_sure,
        )
        return answer == "ranks"

    def _legend(self, top: float, figures: Mapping[str, float]) -> bool | None:
        """Whether 1 is best, by "5 = very keen" in the question or in the cells."""
        terms = _LEGEND.findall(folded(f"{self._question};{';'.join(figures)}"))
        levels = {int(n): LEVELS[level] for n, words in terms if (level := liking(words))}
        if len(set(levels.values())) > 1:
            return levels[min(levels)] > levels[max(levels)]
        for number, merit in levels.items():
            if number <= 1 or number >= top:
                return (number <= 1) == (merit >= LEVELS["much"])
        return None
