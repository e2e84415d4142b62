"""The size limits on input. `docs/input.md` states the same figures."""

from tourweave.messages.message import msg, tr
from tourweave.messages.phrases import counted
from tourweave.model.errors import InputError

MOST_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_ROWS = 1_100_000
MOST_COLUMNS = 1_000
MOST_CELLS = 25_000_000
MOST_ROUTES_A_DAY = 2_000
MOST_GUIDES_A_DAY = 20_000


def check_bytes(where: str, size: int) -> None:
    if size > MOST_BYTES:
        about = {"where": where, "most": MOST_BYTES // 10**6}
        raise InputError(
            msg("file.too-large", "{where} is larger than the limit of {most} MB.", **about)
        )


def check_unpacked(where: str, size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        about = {"where": where, "most": MOST_UNPACKED_BYTES // 10**6}
        raise InputError(
            msg("file.unpacks", "{where} unpacks to more than the limit of {most:,} MB.", **about)
        )


def check_extent(where: str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        limit = counted(MOST_ROWS, "row")
    elif columns > MOST_COLUMNS:
        limit = tr("{n:,} columns", n=MOST_COLUMNS)
    elif rows * columns > MOST_CELLS:
        limit = tr("{n:,} cells", n=MOST_CELLS)
    else:
        return
    fault = msg(
        "table.too-large",
        "{where} reaches row {row:,} and column {column:,}, past the limit of {limit}. If the "
        "table is smaller, delete the stray cells beyond it.",
        where=where,
        row=rows,
        column=columns,
        limit=limit,
    )
    raise InputError(fault)
