"""Training text as one array of word numbers, kept on disk."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.corpus.reading.text import read_prepared, split_words
from lrhiero.errors import InputError
from lrhiero.lm.vocabulary import BEGIN, END, UNKNOWN, escape

RESERVED = (UNKNOWN, BEGIN, END)
BEGIN_ID, END_ID = RESERVED.index(BEGIN), RESERVED.index(END)

WINDOW = 1 << 18
"""Tokens handled at once by a pass over the text."""

Sentences = Iterable[Sequence[str]]


@dataclass(frozen=True)
class EncodedText:
    tokens: NDArray[np.int32]
    """All sentences in a row, each between `<s>` and `</s>`."""
    vocabulary: list[str]
    """The reserved words, then the others as they first occur."""
    counts: NDArray[np.int64]
    """How often each word of the vocabulary occurs."""

    def windows(self) -> Iterator[slice]:
        size = len(self.tokens)
        return (slice(start, min(start + WINDOW, size)) for start in range(0, size, WINDOW))


class _Numbering(dict[str, int]):
    """Numbers words by their spelling in the model, and spells each distinct word only once."""

    def __init__(self, spell: Callable[[str], str]) -> None:
        self.spell = spell
        self.by_spelling = {word: number for number, word in enumerate(RESERVED)}

    def __missing__(self, word: str) -> int:
        self[word] = self.by_spelling.setdefault(self.spell(word), len(self.by_spelling))
        return self[word]


def prepared_sentences(texts: Sequence[Path]) -> Sentences:
    return (split_words(line) for text in texts for line in read_prepared(text))


def encode(
    sentences: Sentences, storage: Path, spell: Callable[[str], str] = escape
) -> EncodedText:
    """Write the tokens to `storage`, and map them from there. Equal spellings are one word."""
    numbering = _Numbering(spell)
    pending = array("i")
    with storage.open("wb") as file:
        for sentence in sentences:
            pending.extend((BEGIN_ID, *map(numbering.__getitem__, sentence), END_ID))
            if len(pending) >= WINDOW:
                pending.tofile(file)
                del pending[:]
        pending.tofile(file)
    if not numbering:
        raise InputError("the text for the language model holds no words")
    tokens = np.asarray(np.memmap(storage, dtype=np.int32, mode="r"))
    vocabulary = list(numbering.by_spelling)
    text = EncodedText(tokens, vocabulary, np.zeros(len(vocabulary), dtype=np.int64))
    for window in text.windows():
        np.add.at(text.counts, tokens[window], 1)
    return text
