"""From text to an ARPA file, in bounded memory.

The first pass counts each partition and spills it, since the discounts depend on all of them. The
second turns counts into probabilities. N-grams are written in the order in which they first occur,
so the file does not depend on how the work was partitioned.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from lrhiero.config.base import Resources
from lrhiero.config.lm import LanguageModelSettings
from lrhiero.files import scratch_beside
from lrhiero.lm.arpa import Block, Section, write_arpa
from lrhiero.lm.columns import Column
from lrhiero.lm.counting import Integers, Ngrams, count_ngrams, least_by_group, partitions
from lrhiero.lm.encoding import BEGIN_ID, EncodedText, Sentences, encode, prepared_sentences
from lrhiero.lm.kneser_ney import (
    FALLBACK_DISCOUNTS,
    Discounts,
    Floats,
    counts_of_counts,
    estimate_discounts,
    interpolate,
)
from lrhiero.lm.vocabulary import escape
from lrhiero.progress import track

logger = logging.getLogger(__name__)

_BYTES_PER_TOKEN = 300
"""The peak of counting a partition in which all n-grams differ, with room for the interpreter."""

_NEVER = -99.0
"""The customary log probability of `<s>`."""


def estimate_lm(
    texts: Sequence[Path], output: Path, settings: LanguageModelSettings, resources: Resources
) -> list[int]:
    """Write the model of prepared texts, and return the number of n-grams of each order."""
    with scratch_beside(output) as scratch:
        return write_model(prepared_sentences(texts), output, settings, resources, scratch)


def write_model(
    sentences: Sentences,
    output: Path,
    settings: LanguageModelSettings,
    resources: Resources,
    scratch: Path,
    spell: Callable[[str], str] = escape,
    fallback_level: int = logging.WARNING,
) -> list[int]:
    """`estimate_lm` for any sentences. The caller removes the `scratch` folder."""
    scratch.mkdir(exist_ok=True)
    text = encode(sentences, scratch / "tokens", spell)
    estimator = _Estimator(text, settings, scratch)
    estimator.count(max_tokens=resources.memory_mb * 2**20 // _BYTES_PER_TOKEN)
    sections = estimator.smooth(_discounts(estimator.counts_of_counts, fallback_level))
    write_arpa(output, text.vocabulary, sections)
    sizes = [section.size for section in sections]
    logger.info("wrote %s n-grams of each order", " / ".join(f"{size:,}" for size in sizes))
    return sizes


def _discounts(counts_by_order: dict[int, Integers], fallback_level: int) -> dict[int, Discounts]:
    estimates = {n: estimate_discounts(counts) for n, counts in counts_by_order.items()}
    if failed := [f"{n}-grams" for n, estimate in estimates.items() if estimate is None]:
        logger.log(
            fallback_level,
            "the text is too small or repetitive to estimate Kneser-Ney discounts for %s; "
            "using the fallback discounts %g, %g and %g",
            ", ".join(failed),
            *FALLBACK_DISCOUNTS,
        )
    return {n: estimate or FALLBACK_DISCOUNTS for n, estimate in estimates.items()}


class _Estimator:
    """Unigrams stay in memory, with a row for each word. Longer n-grams live in `scratch`."""

    def __init__(self, text: EncodedText, settings: LanguageModelSettings, scratch: Path) -> None:
        self._text, self._settings, self._scratch = text, settings, scratch
        order = settings.order
        self._orders = range(2, order + 1)
        self._spilled: list[dict[int, Path]] = []
        self._unigram_counts = text.counts.copy() if order == 1 else np.zeros_like(text.counts)
        self._unigram_counts[BEGIN_ID] = 0
        self._unigram_backoffs = np.zeros(len(text.vocabulary))
        self._probabilities = {n: Column(scratch / f"probabilities-{n}") for n in self._orders}
        self._backoffs = {n: Column(scratch / f"backoffs-{n}") for n in self._orders}
        self.counts_of_counts = {n: np.zeros(4, dtype=np.int64) for n in range(1, order + 1)}

    def count(self, max_tokens: int) -> None:
        parts = list(partitions(self._text, max_tokens)) if self._orders else []
        for number, partition in enumerate(track(parts, "counting", "parts", share=0.3), 1):
            files = {n: self._scratch / f"counts-{number}-{n}" for n in self._orders}
            for n, ngrams in enumerate(count_ngrams(self._text, partition, self._orders[-1]), 2):
                files[n].write_bytes(np.array(ngrams).data)  # `np.save` hides why it fails.
                self.counts_of_counts[n] += counts_of_counts(ngrams.counts)
                if n == 2:
                    np.add.at(self._unigram_counts, ngrams.suffix, 1)
            self._spilled.append(files)
        self.counts_of_counts[1] = counts_of_counts(self._unigram_counts)

    def smooth(self, discounts: dict[int, Discounts]) -> list[Section]:
        counts = self._unigram_counts
        uniform = 1 / (len(counts) - 1)  # Over every word but <s>.
        unigrams, _ = interpolate(counts, np.zeros_like(counts), uniform, discounts[1])
        for files in track(self._spilled, "smoothing", "parts", share=0.1):
            self._smooth_partition(files, unigrams, discounts)
        log_unigrams = np.log10(unigrams)
        log_unigrams[BEGIN_ID] = _NEVER
        words = np.arange(len(counts), dtype=np.int32)[:, np.newaxis]
        return [
            Section(len(words), [Block(words, log_unigrams, self._unigram_backoffs)]),
            *(Section(self._probabilities[n].size, self._blocks(n)) for n in self._orders),
        ]

    def _smooth_partition(
        self, files: dict[int, Path], probability: Floats, discounts: dict[int, Discounts]
    ) -> None:
        for n, file in files.items():
            ngrams = Ngrams(*np.fromfile(file, np.int64).reshape(len(Ngrams._fields), -1))
            file.unlink()
            lower = probability[ngrams.suffix]
            is_kept = ngrams.occurrences > self._settings.pruned_up_to(n)
            probability, backoff = interpolate(
                ngrams.counts, ngrams.context, lower, discounts[n], ~is_kept
            )
            logarithms = np.minimum(np.log10(probability[is_kept]), 0)
            self._probabilities[n].add(ngrams.position[is_kept], logarithms)
            # A context first occurs just before the first of its n-grams does.
            contexts = least_by_group(ngrams.position, ngrams.context) - 1
            if n == 2:
                self._unigram_backoffs[self._text.tokens[contexts]] = np.log10(backoff)
            else:
                self._backoffs[n - 1].add(contexts, np.log10(backoff))

    def _blocks(self, n: int) -> Iterator[Block]:
        windows, share = list(self._text.windows()), 0.6 * n / sum(self._orders)
        for window in track(windows, f"writing {n}-grams", share=share):
            log_probability = self._probabilities[n].read(window, absent=np.nan)
            log_backoff = self._backoffs[n].read(window, absent=0)
            ends = np.flatnonzero(~np.isnan(log_probability))
            words = self._text.tokens[window.start + ends[:, np.newaxis] + np.arange(1 - n, 1)]
            yield Block(words, log_probability[ends], log_backoff[ends])
