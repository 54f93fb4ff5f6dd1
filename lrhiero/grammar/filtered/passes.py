"""Passes over the corpus that take the place of counts on disk."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from threading import Lock
from typing import TypeVar

import numpy as np

from lrhiero.config.base import Resources
from lrhiero.config.grammar import GrammarSettings
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_sentences
from lrhiero.grammar.bitext import BATCH_SENTENCES, Bitext
from lrhiero.grammar.counting import make_extractor
from lrhiero.grammar.phrases import MAX_LOOSE_PAIRS
from lrhiero.grammar.source_labels import SourceLabels
from lrhiero.labels.spans import PLAIN
from lrhiero.native import _extraction
from lrhiero.native.columns import Ragged
from lrhiero.parallel import ordered_map
from lrhiero.progress import track

Result = TypeVar("Result")

_TARGET_WORDS_PER_SENTENCE = 8
_ANY_SPAN = 2**30


def sentences_of(texts: Sequence[Path]) -> list[list[str]]:
    """The source side of prepared dev and test sets."""
    return [words for text in texts for words in read_sentences(PreparedSet(text).source)]


class Passes:
    """For grammars that differ in their gaps alone, from the fewest to the most."""

    def __init__(
        self,
        bitext_dir: Path,
        members: Sequence[GrammarSettings],
        labels: Path | None,
        resources: Resources,
    ) -> None:
        self.bitext, self._threads = Bitext(bitext_dir), resources.threads
        self._settings, self._reading = members[0], Lock()
        has_labels = self._settings.labels != "none"
        self._parses = SourceLabels(labels, self.bitext) if labels and has_labels else None
        self.labels = self._parses.names if self._parses else [PLAIN]
        extractors = [make_extractor(self.bitext, each, self.labels) for each in members]
        self.family = _extraction.Family(extractors, MAX_LOOSE_PAIRS)

    def select(self, sentences: list[list[str]], max_span: int | None) -> _extraction.Selection:
        numbers = {word: number for number, word in enumerate(self.bitext.words()[0])}
        words = [numbers.get(word, -1) for sentence in sentences for word in sentence]
        return _extraction.Selection(
            (np.cumsum([0, *map(len, sentences)], dtype=np.int64), np.array(words, np.int32)),
            self._settings.max_source_length,
            max_span or _ANY_SPAN,
            self.bitext.batch_count * BATCH_SENTENCES * _TARGET_WORDS_PER_SENTENCE,
        )

    def source_words(self) -> int:
        return sum(map(self.bitext.source_words_in, range(self.bitext.batch_count)))

    def read(self, number: int) -> tuple[_extraction.Batch, Ragged | None]:
        """A batch with its labels."""
        with self._reading:  # Arrow does not promise that threads can share a reader.
            return self.bitext.batch(number), self._parses.batch(number) if self._parses else None

    def each_batch(
        self, purpose: str, work: Callable[[int], Result], share: float
    ) -> Iterator[Result]:
        """The pass takes about `share` of the job's time."""
        batches = track(range(self.bitext.batch_count), purpose, "batches", share=share)
        return ordered_map(work, batches, self._threads)

    def run(self, purpose: str, work: Callable[[int], None], share: float) -> None:
        deque(self.each_batch(purpose, work, share), maxlen=0)
