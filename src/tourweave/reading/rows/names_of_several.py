"""Names that stand for more than one person, such as "Ben Cole +1" or "Mr & Mrs Silva"."""

import re
from collections import Counter

from tourweave.messages.message import msg, tr
from tourweave.reading.columns.columns import Columns
from tourweave.reading.rows.bookings import People
from tourweave.reading.rows.identities import full_names

_MORE = re.compile(r"(?:\+|\bplus) ?(\d\d?)\b")
_TIMES = re.compile(
    r"(?i)(?<![^\W\d])[x×] ?(\d\d?)\b|\b(\d\d?) ?(?:[x×]|pax|people|pers\w*)(?!\w)|(\d\d?)[人位名]"
)
_AND = re.compile(r" (?:&|and|und|et|\+) (?=[^\W\d])")
_ANY = re.compile(r"[\d&+]| and | und | et ")


def count_names_of_several(columns: Columns, rows: list[People]) -> None:
    """Offer to count the people in such names, for the rows that state no head count."""
    table, names = columns.table, full_names(columns, "name")
    if None not in rows or not _ANY.search("\n".join(names)):
        return
    sizes = {i: _size(name) for i, name in enumerate(names) if not rows[i] and _ANY.search(name)}
    if not (sizes := {index: size for index, size in sizes.items() if size > 1}):
        return
    answer = table.ask(
        "names-of-several",
        msg("doubt.names-of-several", "Do these names stand for more than one person?"),
        (f"{names[index]}: {size}" for index, size in sizes.items()),
        {"several": tr("Yes: count them all"), "one": tr("No: each is one person")},
        harmless="one",
    )
    for index, size in sizes.items() if answer == "several" else ():
        rows[index] = Counter({"": size})


def _size(name: str) -> int:
    if times := _TIMES.search(name):
        return int("".join(times.groups("")))
    return len(_AND.split(name)) + sum(map(int, _MORE.findall(name)))
