"""Word classes by the exchange algorithm, and a language model over them."""

import logging
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from lrhiero.config.base import Resources
from lrhiero.config.lm import ClassLanguageModelSettings
from lrhiero.corpus.reading.text import read_prepared, write_lines
from lrhiero.files import scratch_beside
from lrhiero.lm.counting import Integers
from lrhiero.lm.encoding import END_ID, RESERVED, EncodedText, encode, prepared_sentences
from lrhiero.lm.estimation import write_model
from lrhiero.lm.vocabulary import UNKNOWN, escape, unescape
from lrhiero.native._clustering import Exchange
from lrhiero.progress import track

logger = logging.getLogger(__name__)


def cluster_words(
    texts: Sequence[Path], output: Path, settings: ClassLanguageModelSettings
) -> None:
    """Write a `word<TAB>class` line for each word of the prepared texts, commonest first."""
    with scratch_beside(output) as scratch:
        text = encode(prepared_sentences(texts), scratch)
        by_frequency = len(RESERVED) + np.argsort(-text.counts[len(RESERVED) :], kind="stable")
        bigrams = _count_bigrams(text, by_frequency)
    # Dealing words out by rank needs no seed, and starts the commonest in classes of their own.
    dealt = [rank % settings.classes for rank in range(len(by_frequency))]
    exchange = Exchange(*bigrams, dealt, settings.classes)
    for number in track(range(1, settings.passes + 1), "clustering", "passes"):
        moved = exchange.sweep()
        logger.info("pass %d moved %d of %d words", number, moved, len(dealt))
        if not moved:
            break
    words = (unescape(text.vocabulary[word]) for word in by_frequency)
    write_lines(
        output, (f"{w}\tC{c}" for w, c in zip(words, exchange.class_of_word(), strict=True))
    )


def _count_bigrams(text: EncodedText, words: Integers) -> tuple[Integers, Integers, Integers]:
    """Distinct bigrams over places in `words`, where the place after the last is the boundary."""
    boundary = len(words)
    place = np.full(len(text.vocabulary), boundary)
    place[words] = np.arange(boundary)
    tallies = []
    for window in text.windows():
        tokens = text.tokens[window.start : window.stop + 1]
        keys = place[tokens[:-1]] * (boundary + 1) + place[tokens[1:]]
        tallies.append(np.stack(np.unique(keys[tokens[:-1] != END_ID], return_counts=True)))
        # Merging whenever the size has doubled keeps both time and memory near their least.
        if sum(tally.size for tally in tallies) > 2 * tallies[0].size:
            tallies = [_merged(tallies)]
    keys, counts = _merged(tallies)
    return keys // (boundary + 1), keys % (boundary + 1), counts


def _merged(tallies: list[Integers]) -> Integers:
    keys, counts = np.concatenate(tallies, axis=1)
    distinct, rows = np.unique(keys, return_inverse=True)
    return np.stack([distinct, np.bincount(rows, weights=counts).astype(np.int64)])


def estimate_class_lm(
    texts: Sequence[Path],
    word_classes: Path,
    output: Path,
    settings: ClassLanguageModelSettings,
    resources: Resources,
) -> list[int]:
    """`estimate_lm` with each word replaced by its class. A word without one is `<unk>`."""
    pairs = (line.split("\t") for line in read_prepared(word_classes))
    class_of = {word: escape(name) for word, name in pairs}
    with scratch_beside(output) as scratch:
        return write_model(
            prepared_sentences(texts),
            output,
            settings,
            resources,
            scratch,
            spell=lambda word: class_of.get(word, UNKNOWN),
            fallback_level=logging.INFO,  # No class is rare, so unigrams always fall back.
        )
