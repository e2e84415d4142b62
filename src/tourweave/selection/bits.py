"""Bitsets of groups, 64 to a word, so that one instruction rules out many at once."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from tourweave.runtime.arrays import Flags
from tourweave.runtime.jit import inlined

Bits = NDArray[np.uint64]

ONE = np.uint64(1)


def words_for(groups: int) -> int:
    return (groups + 63) // 64


def packed(flags: Flags) -> Bits:
    return np.packbits(np.pad(flags, (0, -len(flags) % 64)), bitorder="little").view(np.uint64)


def unpacked(bits: Bits, groups: int) -> Flags:
    return np.unpackbits(bits.view(np.uint8), count=groups, bitorder="little").view(bool)


@intrinsic  # type: ignore[untyped-decorator]
def count_bits(_: Any, word: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, words: builder.ctpop(words[0])


@intrinsic  # type: ignore[untyped-decorator]
def lowest_bit(_: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, words: Any) -> Any:
        return builder.cttz(words[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate


@inlined
def add(bits: Bits, group: int) -> None:
    bits[group >> 6] |= ONE << np.uint64(group & 63)


@inlined
def remove(bits: Bits, group: int) -> None:
    bits[group >> 6] &= ~(ONE << np.uint64(group & 63))


@inlined
def has(bits: Bits, group: int) -> bool:
    return bool((bits[group >> 6] >> np.uint64(group & 63)) & ONE)


@inlined
def copy(target: Any, source: Any) -> None:
    """Copy any array. Slice assignment would allocate, in case the two overlap."""
    for position in range(len(target)):
        target[position] = source[position]


@inlined
def remove_all(bits: Bits, others: Bits) -> None:
    for word in range(len(bits)):
        bits[word] &= ~others[word]
