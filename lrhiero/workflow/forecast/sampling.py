"""How many rules an aligned text gives, by extracting from a few of its batches."""

from functools import cache
from pathlib import Path

import numpy as np

from lrhiero.config.grammar import GrammarSettings
from lrhiero.grammar.bitext import Bitext
from lrhiero.grammar.counting import make_extractor
from lrhiero.grammar.phrases import MAX_LOOSE_PAIRS
from lrhiero.native import _extraction

_BATCHES = 6


@cache
def sampled_per_word(bitext_dir: Path, grammar: GrammarSettings) -> list[float]:
    """Occurrences and rows of counts for each source word, of a grammar without labels."""
    bitext = Bitext(bitext_dir)
    extractor = make_extractor(bitext, grammar)
    words = occurrences = rows = 0
    for number in {bitext.batch_count * (2 * n + 1) // (2 * _BATCHES) for n in range(_BATCHES)}:
        batch = bitext.batch(number)
        pairs = _extraction.extract_phrases(batch, grammar.max_terminal_length, MAX_LOOSE_PAIRS)
        seen = extractor.count_rules(batch, _extraction.BatchPhrases(*pairs), None)["occurrences"]
        words += bitext.source_words_in(number)
        occurrences += int(np.sum(seen))
        rows += len(seen)
    return [occurrences / words, rows / words]
