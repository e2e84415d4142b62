"""Exit statuses."""

from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    BROKEN_RULE = 1
    BAD_INPUT = 2
    INCOMPLETE = 3  # Some people wait, or `solve` found no partition.
    OWN_FAULT = 70  # An unexpected error. This is EX_SOFTWARE in sysexits.h.
    INTERRUPTED = 130
