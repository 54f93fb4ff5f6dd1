"""The parts of a KenLM binary that KenLM trusts, and crashes or hangs on if they are damaged."""

import re
import struct
from pathlib import Path

import numpy as np

from lrhiero.model import kenlm_trie
from lrhiero.model.manifest import map_file

_MAGIC = re.compile(rb"mmap lm \S+ format version 5\n")
_PARAMETERS = struct.Struct("<88x B3x f i 8x")
"""After the magic and some test values: the order, the hash tables' room, and the kind of model."""
_HASHED_KINDS = (0, 1)
_TRIE_KINDS = {2: (False, False), 3: (True, False), 4: (False, True), 5: (True, True)}
"""Whether the scores are quantised, and whether the pointers are compressed."""
_VOCABULARY_HEADER = 8
_VOCABULARY_ENTRY = np.dtype([("key", "<u8"), ("index", "<u4")])


def is_damaged(path: Path) -> bool:
    """False for any other kind of file, which KenLM reads or refuses by itself."""
    content = map_file(path)
    if not _MAGIC.match(content):
        return False
    try:
        order, room, kind = _PARAMETERS.unpack_from(content)
        counts = struct.unpack_from(f"<{order}Q", content, _PARAMETERS.size)
        if order < 2 or counts[0] < 2 or sum(counts) > len(content):
            return True
        start = (_PARAMETERS.size + 8 * order + 7) // 8 * 8
        if kind in _TRIE_KINDS:
            return not kenlm_trie.is_sound(content, start, counts, *_TRIE_KINDS[kind])
        if kind not in _HASHED_KINDS:
            return False
        if not 1 <= room <= len(content):
            return True
        buckets = max(counts[0] + 1, int(np.float32(room) * np.float32(counts[0])))
        words = np.frombuffer(content, _VOCABULARY_ENTRY, buckets, start + _VOCABULARY_HEADER)
    except (struct.error, ValueError, TypeError):
        return True
    # A look-up goes on until it meets an empty bucket.
    return bool(words["index"].max() > counts[0] or words["key"].all())
