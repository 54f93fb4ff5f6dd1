"""A corpus of any size from a real one, with a vocabulary that goes on growing by Heaps' law.

After the real pairs, each pair is a real one in which some words with a one-to-one link are
replaced together with their translations, so the alignment stays right. The replacement is a new
word while the source vocabulary is below the real corpus's Heaps curve. Otherwise it is drawn from
all linked words so far, in proportion to their counts. No pair that is made occurs twice.
"""

import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from statistics import linear_regression
from typing import NamedTuple

from lrhiero.corpus.preparing.prepared_files import PreparedTraining
from lrhiero.corpus.reading.links import parse_links
from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.errors import InputError
from lrhiero.files import atomic_directory

REPLACED_SHARE = 0.25

Pair = tuple[str, str, str]
"""The lines of the source, the target and the alignment."""


class Size(NamedTuple):
    pairs: int
    source_words: int
    source_vocabulary: int


def write_synthetic(real: PreparedTraining, pairs: int, output: Path) -> Size:
    """A smaller corpus is the start of every larger one."""
    files = real.source, real.target, real.alignment
    given = list(zip(*map(read_prepared, files), strict=True))
    sides = list(zip(*islice(_generate(given, real.alignment), pairs), strict=True))
    with atomic_directory(output) as directory:
        for file, lines in zip(files, sides, strict=True):
            write_lines(directory / file.name, lines)
    counts = Counter(word for line in sides[0] for word in line.split())
    return Size(pairs, counts.total(), len(counts))


def power_law_exponent(points: Iterable[tuple[float, float]]) -> float:
    """The b of y = a * x**b, by least squares on the logarithms."""
    x, y = ([math.log(value) for value in values] for values in zip(*points, strict=True))
    return linear_regression(x, y).slope


def heaps_exponent(words: Sequence[str]) -> float:
    """Fitted to the first eighth, quarter and half of the text, and the whole."""
    sizes = (math.ceil(len(words) / part) for part in (8, 4, 2, 1))
    return power_law_exponent((size, len(set(words[:size]))) for size in sizes)


def _generate(real: list[Pair], path: Path) -> Iterator[Pair]:
    yield from real
    templates = [(s.split(), t.split(), _one_to_one(a), a) for s, t, a in real]
    words = [word for source, *_ in templates for word in source]
    templates = [template for template in templates if template[2]]
    if len(templates) < 2:
        raise InputError("too few pairs have a one-to-one link to make others from", path)
    try:
        linked = [(s[i], t[j]) for s, t, links, _ in templates for i, j in links]
    except IndexError:
        raise InputError("a link points past the end of its sentence", path) from None
    exponent, length, vocabulary = heaps_exponent(words), len(words), set(words)
    scale = len(vocabulary) / length**exponent
    seen = {pair[:2] for pair in real}
    rng = random.Random(1)

    def new_words() -> tuple[str, str]:
        source, target = (f"{word}~{len(vocabulary)}" for word in rng.choice(linked))
        vocabulary.add(source)
        return source, target

    while True:
        source, target, links, alignment = rng.choice(templates)
        source, target, length = source.copy(), target.copy(), length + len(source)
        wanted = scale * length**exponent
        chosen = [link for link in links if rng.random() < REPLACED_SHARE] or [rng.choice(links)]
        for i, j in chosen:
            source[i], target[j] = new_words() if len(vocabulary) < wanted else rng.choice(linked)
            linked.append((source[i], target[j]))
        while (text := (" ".join(source), " ".join(target))) in seen:
            source[i], target[j] = new_words()
        seen.add(text)
        yield *text, alignment


def _one_to_one(alignment: str) -> list[tuple[int, int]]:
    links = sorted(parse_links(alignment))
    of_source, of_target = Counter(i for i, _ in links), Counter(j for _, j in links)
    return [(i, j) for i, j in links if of_source[i] == of_target[j] == 1]
