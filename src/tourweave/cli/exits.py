"""Exit statuses."""

from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    BROKEN_RULE = 1
    BAD_INPUT = 2
    INCOMPLETE = 3  # some wait; or for `solve`, no partition was found
    INTERRUPTED = 130
