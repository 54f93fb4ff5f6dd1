"""Where the sides of rules occur in prepared text."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.corpus.reading.text import read_sentences
from lrhiero.grammar.compact.columns import read_columns
from lrhiero.grammar.symbols import escape
from lrhiero.native import _compact
from lrhiero.native.columns import from_texts


def index_sentences(text: Path) -> tuple[_compact.SentenceIndex, int]:
    """An index of the text, and its number of sentences."""
    lines = [" ".join(map(escape, words)) for words in read_sentences(text)]
    return _compact.SentenceIndex(from_texts(lines)), len(lines)


def applies_to(grammar: Path, text: Path) -> NDArray[np.bool_]:
    """For each rule, whether its source side matches in some sentence of the text."""
    index, _ = index_sentences(text)
    return np.concatenate(
        [index.count_sentences(sources) > 0 for (sources,) in read_columns(grammar, "source")]
    )
