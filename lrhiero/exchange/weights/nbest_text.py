"""What decoders write round the words of an n-best entry: trees, spans, factors and markers."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lrhiero.corpus.reading.moses_words import count_factors, first_factor

_SPAN = re.compile(r"(?<!\S)\|\d+-\d+(?:,wa=[^|]*)?\|(?!\S)")
_NODE = re.compile(r"\((?:\[[^\s()]+\]|[A-Z$][^\s()]*)(?:\{\d+-\d+\})?")
_BRACKETS = {"-LRB-": "(", "-RRB-": ")"}


class Decoration(NamedTuple):
    name: str
    is_on: Callable[[str], object]
    remove: Callable[[str], str]
    """Raises ValueError."""


def decorations_of(texts: Sequence[str]) -> list[Decoration]:
    """Those that all of a list's first entries have, from the outside in. All else is words."""
    found = []
    texts = list(filter(None, texts))
    for decoration in _DECORATIONS:
        if texts and all(map(decoration.is_on, texts)):
            found.append(decoration)
            texts = [_removed_if_sound(decoration, text) for text in texts]
            texts = list(filter(None, texts))
    return found


def _removed_if_sound(decoration: Decoration, text: str) -> str:
    try:
        return decoration.remove(text)
    except ValueError:
        return ""  # It is refused when its turn comes, with its line.


def _is_tree(text: str) -> bool:
    return text.endswith(")") and bool(_NODE.fullmatch(text[:-1].partition(" ")[0]))


def _leaves(tree: str) -> str:
    """Joshua does not escape the words `(` and `)`, and other tools put a space before a `)`."""
    for is_bracket_a_word in (True, False):
        words, depth = [], 0
        for token in tree.split(" "):
            word = token.rstrip(")") or ")" * is_bracket_a_word
            depth -= len(token) - len(word)
            if _NODE.fullmatch(word):
                depth += 1
            elif word:
                words.append(_BRACKETS.get(word, word))
        if depth == 0 and _is_tree(tree):
            return " ".join(words)
    raise ValueError("the entries are trees, but this one's brackets do not match")


_DECORATIONS = (
    Decoration("trees", _is_tree, _leaves),
    Decoration("spans", _SPAN.search, lambda text: " ".join(_SPAN.sub("", text).split())),
    Decoration(
        "factors",
        lambda text: count_factors(text.split(" ")) > 1,
        lambda text: " ".join(map(first_factor, text.split(" "))),
    ),
    Decoration(
        "sentence markers",
        lambda text: text.startswith("<s> ") and text.endswith(" </s>"),
        lambda text: text.removeprefix("<s>").removesuffix("</s>").strip(),
    ),
)
