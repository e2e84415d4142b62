"""Times of day. A roster holds them as "HH:MM", and sums are done in minutes after midnight."""

import math
from collections.abc import Hashable, Iterable
from functools import cache
from typing import NamedTuple, TypeVar

TIME = r"^([01][0-9]|2[0-3]):[0-5][0-9]$"
DAY = 24 * 60
DAWN = 6 * 60  # Hours that end before this end on the next morning.

_User = TypeVar("_User", bound=Hashable)


class Span(NamedTuple):
    """Up to its end, at which another use may begin."""

    begin: float
    end: float

    def overlaps(self, other: "Span") -> bool:
        return self.begin < other.end and other.begin < self.end


WHOLE_DAY = Span(0, math.inf)


@cache
def minute_of(time: str) -> int:
    hours, minutes = time.split(":")
    return 60 * int(hours) + int(minutes)


def clock_text(minute: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minute) % DAY, 60))


@cache
def hours_between(earliest: str | None, latest: str | None) -> Span:
    """A guest's hours ashore, or a guide's shift."""
    begin = minute_of(earliest or "00:00")
    if latest is None:
        return Span(begin, math.inf)
    end = minute_of(latest)
    return Span(begin, end + DAY * (end < DAWN and (earliest is None or end < begin)))


def at_once(uses: Iterable[tuple[_User, Span]]) -> list[tuple[float, frozenset[_User]]]:
    """The largest sets of users whose spans share a moment, each with that moment."""
    uses = list(uses)
    sets: list[tuple[float, frozenset[_User]]] = []
    for moment in sorted({span.begin for _, span in uses}):
        present = frozenset(user for user, span in uses if span.begin <= moment < span.end)
        if sets and sets[-1][1] < present:
            sets.pop()
        if present and not (sets and present <= sets[-1][1]):
            sets.append((moment, present))
    return sets
