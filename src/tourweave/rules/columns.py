"""The tourists' rows as arrays, so that a rule is worked out for all parties at once."""

from collections.abc import Sequence
from functools import cached_property
from itertools import count

import numpy as np

from tourweave.model.roster import Party, head_count
from tourweave.model.times import hours_between, minute_of
from tourweave.runtime.arrays import Flags, Floats, Ints, ints


class Columns:
    """The rows of these parties, party after party. A number that is not stated is NaN."""

    def __init__(self, parties: Sequence[Party]) -> None:
        self.rows = [member for party in parties for member in party]
        self.party = np.repeat(np.arange(len(parties)), [len(party) for party in parties])  # [row]
        self.size = ints([head_count(party) for party in parties])  # [party]
        self._numbers: dict[str, Floats] = {}
        self._speakers: dict[str | None, Flags] = {None: np.ones(len(parties), dtype=bool)}

    def __getitem__(self, field: str) -> Floats:
        """[row] a field of `Tourist` that is a number or a yes or no."""
        if field not in self._numbers:
            self._numbers[field] = np.array([getattr(row, field) for row in self.rows], dtype=float)
        return self._numbers[field]

    def total(self, per_person: Floats | Flags) -> Floats:
        """[party] the sum over its people of a figure that is given by row."""
        return np.bincount(self.party, per_person * self["count"], len(self.size)).astype(float)

    def follow(self, language: str | None) -> Flags:
        """[party] whether all its members do."""
        if language not in self._speakers:
            lost = [bool(row.languages) and language not in row.languages for row in self.rows]
            self._speakers[language] = self.total(np.array(lost, dtype=bool)) == 0
        return self._speakers[language]

    def rank_of(self, route: str) -> Floats:
        """[row] 1 for a first choice, and infinity where the route is not listed."""
        ranks, listed = np.full(len(self.rows), np.inf), self._ranks.get(route, {})
        ranks[list(listed)] = list(listed.values())
        return ranks

    @cached_property
    def _ranks(self) -> dict[str, dict[int, int]]:
        ranks: dict[str, dict[int, int]] = {}
        for index, row in enumerate(self.rows):
            for rank, route in zip(row.ranks or count(1), row.choices, strict=False):
                ranks.setdefault(route, {}).setdefault(index, rank)
        return ranks

    @cached_property
    def has_choices(self) -> Flags:
        return np.array([bool(row.choices) for row in self.rows], dtype=bool)

    @cached_property
    def pin(self) -> np.ndarray:
        """[row] the name of the route, or empty text."""
        return np.array([row.pin or "" for row in self.rows], dtype=object)

    @cached_property
    def excluding(self) -> dict[str, list[int]]:
        """The rows that exclude each route."""
        rows: dict[str, list[int]] = {}
        for index, row in enumerate(self.rows):
            for route in row.exclude:
                rows.setdefault(route, []).append(index)
        return rows

    @cached_property
    def free_hours(self) -> Floats:
        """[2, row] from and until, in minutes after midnight."""
        hours = [hours_between(row.earliest, row.latest) for row in self.rows]
        return np.array(hours, dtype=float).reshape(-1, 2).T

    @cached_property
    def booked_start(self) -> Ints:
        """[row] minutes after midnight, or -1."""
        return ints([minute_of(row.start) if row.start else -1 for row in self.rows])
