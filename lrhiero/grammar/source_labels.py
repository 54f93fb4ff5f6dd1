"""What extraction needs for source syntax: a bitext's labelled spans, and how to use them."""

from array import array
from pathlib import Path

import numpy as np

from lrhiero.config.grammar import GrammarSettings
from lrhiero.errors import InputError
from lrhiero.grammar.bitext import BATCH_SENTENCES, Bitext
from lrhiero.labels.spans import PLAIN, read_labels
from lrhiero.native import _extraction
from lrhiero.native.columns import Ragged

MAX_LABELS = 32_767


def label_policy(settings: GrammarSettings) -> _extraction.LabelPolicy:
    longest, words = settings.max_source_length, settings.max_labelled_words
    has_plain_layer = settings.labels != "none" and settings.backoff == "all"
    return _extraction.LabelPolicy(
        settings.labels == "strict",
        # Left-to-right search glues gaps onto a rule, so it has no fixed span to hold a label.
        settings.kind == "hiero",
        settings.labels_per_span,
        longest if words is None else words,
        {"words": 1, "phrases": longest}.get(settings.backoff, 0),
        settings.without_labels().gaps if has_plain_layer else None,
    )


class SourceLabels:
    """Six bytes a span. All are read, so that labels have the same numbers in every shard."""

    def __init__(self, path: Path, bitext: Bitext) -> None:
        lengths = bitext.source_lengths()
        numbers = {PLAIN: 0}
        offsets, spans = array("q", [0]), array("h")
        for line, sentence in enumerate(read_labels(path), 1):
            if line > len(lengths):
                raise InputError(f"the text has only {len(lengths)} sentences", path, line)
            for start, end, label in sentence:
                if end > lengths[line - 1]:
                    raise InputError(f"the span {start}:{end} leaves the sentence", path, line)
                if (number := numbers.setdefault(label, len(numbers))) > MAX_LABELS:
                    raise InputError(f"there are over {MAX_LABELS:,} distinct labels", path, line)
                if label != PLAIN:
                    spans.extend((start, end, number))
            offsets.append(len(spans))
        if len(offsets) <= len(lengths):
            raise InputError(f"labels for {len(offsets) - 1} of {len(lengths)} sentences", path)
        self.names = list(numbers)
        self._offsets, self._spans = np.array(offsets, np.int64), np.array(spans, np.int16)

    def batch(self, index: int) -> Ragged:
        first = index * BATCH_SENTENCES
        return self._offsets[first : first + BATCH_SENTENCES + 1], self._spans
