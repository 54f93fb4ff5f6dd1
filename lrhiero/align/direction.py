"""Aligning a corpus in one direction, in parts that bound the memory."""

import logging
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from lrhiero.align import gibbs
from lrhiero.config.alignment import AlignmentSettings
from lrhiero.config.base import Resources
from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.reading.links import Links, format_links
from lrhiero.corpus.reading.text import read_prepared, read_sentences, write_lines
from lrhiero.errors import InputError
from lrhiero.progress import part

logger = logging.getLogger(__name__)

_BYTES_PER_WORD = {"gibbs": 40, "eflomal": 150, "hmm": 320, "fast_align": 320}
"""Peak memory for each word of a part, measured on news text."""


class _Size(NamedTuple):
    pairs: int
    words: int


def align_direction(
    training_dir: Path,
    output: Path,
    settings: AlignmentSettings,
    resources: Resources,
    reverse: bool = False,
    shard: int = 0,
    shards: int = 1,
) -> None:
    """Write links, source first, that give each target word (or source word) at most one link.

    Each part has a model of its own. The parts depend on the settings alone and a shard takes
    whole ones, so the shards' outputs together are the same however many there are.
    """
    training = PreparedTraining(training_dir)
    size = _measure(training)
    count = min(size.pairs, math.ceil(size.words / settings.part_words))
    _require_memory(size.words // count, settings, resources)
    parts = list(pairwise(size.pairs * index // count for index in range(count + 1)))
    own_parts = parts[count * shard // shards : count * (shard + 1) // shards]
    write_lines(output, _align_parts(training, own_parts, settings, reverse))


def _measure(training: PreparedTraining) -> _Size:
    pairs = words = 0
    for lines in zip(read_prepared(training.source), read_prepared(training.target), strict=True):
        pairs += 1
        words += sum(line.count(" ") + 1 for line in lines)
    return _Size(pairs, words)


def _require_memory(words: int, settings: AlignmentSettings, resources: Resources) -> None:
    """Smaller parts would give other links, so it is left to the user to ask for them."""
    bytes_per_word = _BYTES_PER_WORD[settings.method]
    fitting = resources.memory_mb * 2**20 // bytes_per_word
    if words > fitting:
        raise InputError(
            f"aligning {words:,} words at once takes about {words * bytes_per_word >> 20:,} MB: "
            f"raise `memory_mb`, or set `aligner: {{part_words: {fitting}}}`"
        )


def _aligner(settings: AlignmentSettings) -> Callable[..., Iterable[Links]]:
    """Thot is imported only when it is used, since some machines lack it."""
    if settings.uses_thot:
        from lrhiero.align import thot_models

        return thot_models.align_sentences
    return gibbs.align_sentences


def _align_parts(
    training: PreparedTraining,
    parts: list[tuple[int, int]],
    settings: AlignmentSettings,
    reverse: bool,
) -> Iterator[str]:
    first = parts[0][0] if parts else 0
    sides = [
        islice(read_sentences(path), first, None) for path in (training.source, training.target)
    ]
    for start, end in parts:
        logger.info("Aligning pairs %d to %d with %s", start + 1, end, settings.method)
        given, generated = sides[::-1] if reverse else sides
        with part(1 / len(parts), f"pairs {start + 1:,} to {end:,}"):
            aligned = _aligner(settings)(
                islice(given, end - start), islice(generated, end - start), settings
            )
        for links in aligned:
            yield format_links((j, i) if reverse else (i, j) for i, j in links)
