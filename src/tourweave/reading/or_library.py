"""OR-Library set partitioning: `rows columns`, then `cost count row...` for each column."""

import re
from itertools import islice

from tourweave.messages.message import Message, msg, tr
from tourweave.model.errors import InputError
from tourweave.model.validation import MOST_COUNT
from tourweave.reading.files.encodings import decode
from tourweave.reading.files.sheet import at_line
from tourweave.reading.files.sources import Upload
from tourweave.selection.candidates import MOST_VALUE, Candidates, candidates_of

_COST, _COUNT, _ROW = tr("a cost"), tr("a count of rows"), tr("a row")


def is_or_library(upload: Upload) -> bool:
    start = upload.content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe").replace(b"\0", b"")
    return bool(re.match(rb"\s*-?\d+\s+-?\d+(\s|$)", start))


def read_or_library(upload: Upload) -> Candidates:
    text = decode(*upload)
    words, position = text.split(), 0

    def fault(at: int, remark: str) -> InputError:
        found = next(islice(re.finditer(r"\S+", text), at, None))
        line = text.count("\n", 0, found.start()) + 1
        return at_line(
            upload.name, line, Message.around(remark, before=tr('"{text}" ', text=found[0][:40]))
        )

    def take(count: int, kind: type, least: float, most: float, what: str) -> list[float]:
        nonlocal position
        if position + count > len(words):
            place = {"file": upload.name, "column": len(values) + 1}
            raise InputError(
                msg("orlib.short", "{file} ends early, in column {column:,}.", **place)
            )
        numbers = []
        for at in range(position, position + count):
            try:
                numbers.append(kind(words[at]))
            except ValueError:
                raise fault(at, msg("orlib.invalid", "is not {what}.", what=what)) from None
            if not least <= numbers[-1] <= most:
                about = {"what": what, "low": least, "high": most}
                remark = msg(
                    "orlib.range", "is not {what} from {low:,.0f} to {high:,.0f}.", **about
                )
                raise fault(at, remark)
        position += count
        return numbers

    members: list[tuple[int, ...]] = []
    values: list[float] = []
    rows = int(take(1, int, 1, MOST_COUNT, tr("a number of rows"))[0])
    for _ in range(int(take(1, int, 0, 100 * MOST_COUNT, tr("a number of columns"))[0])):
        (cost,) = take(1, float, -MOST_VALUE, MOST_VALUE, _COST)
        count = int(take(1, int, 1, rows, _COUNT)[0])
        members.append(tuple(int(row) - 1 for row in take(count, int, 1, rows, _ROW)))
        if len(set(members[-1])) < count:
            twice = msg(
                "orlib.twice", "ends column {n:,}, which holds a row twice.", n=len(members)
            )
            raise fault(position - 1, twice)
        values.append(cost)
    if position < len(words):
        extra = msg("orlib.surplus", "comes after the last of the {n:,} columns.", n=len(values))
        raise fault(position, extra)
    groups = [(held, 0, cost) for held, cost in zip(members, values, strict=True)]
    return candidates_of(
        [str(row + 1) for row in range(rows)], {"all": rows}, groups, minimise=True
    )
