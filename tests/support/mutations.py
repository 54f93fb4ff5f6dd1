"""Seeded damage to files. LRHIERO_FUZZ_EXAMPLES sets the number of examples of each test."""

import os

from hypothesis import settings
from hypothesis import strategies as st

_FRAGMENTS = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"'<>&*!#:,[]{}09-\\\xff"),
    b"|||",
    b"\xff\xfe",
    b"9" * 30,
]

fuzzing = settings(
    derandomize=True, deadline=None, max_examples=int(os.getenv("LRHIERO_FUZZ_EXAMPLES", "15"))
)
edits = st.lists(
    st.tuples(
        st.integers(0, 10_000),
        st.integers(0, 12),
        st.sampled_from(_FRAGMENTS) | st.binary(max_size=4),
    ),
    min_size=1,
    max_size=4,
)


def damage(content, changes):
    damaged = bytearray(content)
    for place, length, replacement in changes:
        start = place % (len(damaged) + 1)
        damaged[start : start + length] = replacement
    return bytes(damaged)
