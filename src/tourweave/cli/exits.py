"""Exit statuses."""

from enum import IntEnum


class Exit(IntEnum):
    DONE = 0
    BROKEN_RULE = 1
    BAD_INPUT = 2
    INCOMPLETE = 3  # some wait; or for `solve`, no partition was found
    OWN_FAULT = 70  # an unexpected error, numbered as in sysexits.h
    INTERRUPTED = 130
