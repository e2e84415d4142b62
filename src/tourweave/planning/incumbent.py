"""The best grouping so far, which every job feeds."""

from dataclasses import dataclass

from tourweave.forming.grouping import Grouping


@dataclass
class Incumbent:
    grouping: Grouping

    def offer(self, grouping: Grouping | None) -> None:
        if grouping is not None and grouping.beats(self.grouping):
            self.grouping = grouping
