"""The keys, origins and free labels by which bookings are told apart."""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import replace

from tourweave.model.roster import Date, Tourist

Key = tuple[Date, str]  # An id is unique only within a date.


def key_of(tourist: Tourist) -> Key:
    return tourist.date, tourist.id


def with_origins(rows: Iterable[Tourist], file: str = "") -> list[Tourist]:
    """Number the people who share a row, and put `file` into each origin that has none yet."""
    seen, marked = Counter[str](), []
    for row in rows:
        seen[origin := row.origin] += 1
        if not origin.startswith("@"):
            origin = f"@{file} " * bool(file) + origin + f".{seen[origin]}" * (seen[origin] > 1)
        marked.append(row if origin == row.origin else replace(row, origin=origin))
    return marked


def free_id(date: Date, id: str, taken: Container[Key]) -> str:
    """The id for a second booking that has the same one on that date: "7+"."""
    while (date, id) in taken:
        id += "+"
    return id


def free_label(label: str, taken: Container[str | None]) -> str:
    """The label for a second party that was given the same one: "Family 1 (2)"."""
    number = 2
    while f"{label} ({number})" in taken:
        number += 1
    return f"{label} ({number})"
