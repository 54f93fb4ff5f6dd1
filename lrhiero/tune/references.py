"""The references of a dev set."""

import logging
from collections.abc import Sequence
from pathlib import Path

from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError
from lrhiero.tune.pool import References

logger = logging.getLogger(__name__)


def read_references(paths: Sequence[Path], encoding: str | None = None) -> References:
    """Tokenised files, each with one reference for every sentence."""
    if not paths:
        raise InputError("tuning needs at least one file of references")
    files = [[" ".join(split_words(line)) for line in read_lines(path, encoding)] for path in paths]
    if len({len(lines) for lines in files}) > 1:
        counts = (f"{path} has {len(lines)}" for path, lines in zip(paths, files, strict=True))
        raise InputError(f"the references differ in their numbers of lines: {', '.join(counts)}")
    for path, lines in zip(paths, files, strict=True):
        if not any(lines):
            raise InputError("the file holds no references", path)
        if "" in lines:
            logger.warning("%s, line %d: the reference is blank", path, lines.index("") + 1)
    return list(zip(*files, strict=True))
