"""The pointers of a KenLM trie. KenLM follows them unchecked, so they must rise and stay inside.

After the vocabulary come the tables of quantisation, the unigrams, and then each order as entries
of packed bits: a word, its scores, and where its extensions start in the next order.
"""

import mmap
import struct
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

_UNIGRAM = np.dtype([("scores", "<f4", 2), ("next", "<u8")])
_PLAIN_SCORE_BITS = 63
_MAX_SCORE_BITS = 25
_MAX_WALKED_BYTES = 256 << 20
"""A larger model is only mapped, and reading all of it would make it slow to open."""

Content = mmap.mmap | bytes


def is_sound(
    content: Content, start: int, counts: Sequence[int], quantized: bool, compressed: bool
) -> bool:
    """`start` is the end of the header. Raises ValueError or struct.error if the file is short."""
    (words,) = struct.unpack_from("<Q", content, start)
    if words >= counts[0]:
        return False
    start += 8 + 8 * counts[0]
    score_bits = _PLAIN_SCORE_BITS
    if quantized:
        of_probability, of_backoff = struct.unpack_from("x2B", content, start)
        if max(of_probability, of_backoff) > _MAX_SCORE_BITS:
            return False
        score_bits, middles = of_probability + of_backoff, len(counts) - 2
        start += 8 + 4 * ((middles + 1 << of_probability) + (middles << of_backoff))
    if not _rise_to(np.frombuffer(content, _UNIGRAM, counts[0] + 1, start)["next"], counts[1]):
        return False
    start += _UNIGRAM.itemsize * (counts[0] + 2)
    if len(content) > _MAX_WALKED_BYTES:
        return True

    most_chopped = struct.unpack_from("xB", content, start)[0] if compressed else 0
    for entries, longer in pairwise(counts[1:]):
        inline = longer.bit_length() - _chopped_bits(entries + 1, longer, most_chopped)
        firsts = np.zeros(1, np.uint64)
        if compressed:
            # For each value of the pointers' high bits, the first entry that has it.
            firsts = np.frombuffer(content, "<u8", (longer >> inline) + 1, (start + 15) // 8 * 8)
            start += 8 * len(firsts) + 15
        if firsts[0] or not _rise_to(firsts, entries + 1):
            return False
        runs = np.diff(firsts.astype(np.int64), append=entries + 1).astype(np.intp)
        pointers = np.repeat(np.arange(len(firsts), dtype=np.uint64) << np.uint64(inline), runs)
        width = counts[0].bit_length() + score_bits + inline
        _add_last_bits(pointers, content, start, width, inline)
        if not _rise_to(pointers, longer):
            return False
        start += ((entries + 1) * width + 7) // 8 + 8
    return True


def _chopped_bits(pointers: int, highest: int, most: int) -> int:
    """Of each pointer: as many as pay for their table."""
    bits = highest.bit_length()
    return min(range(min(bits, most) + 1), key=lambda n: 64 * (highest >> bits - n) - pointers * n)


def _add_last_bits(
    values: NDArray[np.uint64], content: Content, start: int, width: int, bits: int
) -> None:
    """Of entries of `width` bits. Every eighth has them at the same place within a byte."""
    for first in range(min(8, len(values))):
        byte, shift = divmod((first + 1) * width - bits, 8)
        own = values[first::8]
        words = np.ndarray(len(own), "<u8", content, start + byte, width)
        own |= words >> np.uint64(shift) & np.uint64((1 << bits) - 1)


def _rise_to(values: NDArray[np.uint64], limit: int) -> bool:
    return bool(values[-1] <= limit and (values[:-1] <= values[1:]).all())
