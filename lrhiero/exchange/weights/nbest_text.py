"""What decoders write round the words of an n-best entry: trees, spans, factors and markers."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from lrhiero.corpus.reading.moses_words import count_factors, first_factor

_SPAN = re.compile(r"(?<!\S)\|\d+-\d+(?:,wa=[^|]*)?\|(?!\S)")
_NODE = re.compile(r"\((?:\[[^\s()]+\]|[A-Z$][^\s()]*)(?:\{\d+-\d+\})?")
_INNER_NODE = re.compile(r"\([^\s()]+")
"""Below the root any label counts, such as the Penn Treebank's `.` and `-LRB-`."""
_UNLABELLED_ROOT = re.compile(r"\A\( ?(?=\()")
_XML_NODE = re.compile(r"<tree\s[^<>]*>|</tree>")
_SOURCE_POSITIONS = re.compile(r"(?<=\S)\{\d+(?:,\d+)*\}\Z")
_UNKNOWN_MARK = re.compile(r"(?<=[^\s|])(?:\|UNK){3}(?!\S)")
"""Moses's, on a word that it copied."""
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
    root = _UNLABELLED_ROOT.sub("", text[:-1]).partition(" ")[0]
    return text.endswith(")") and bool(_NODE.fullmatch(root))


def _leaves(tree: str) -> str:
    """Joshua does not escape the words `(` and `)`, and other tools put a space before a `)`."""
    for node, is_bracket_a_word in product((_NODE, _INNER_NODE), (True, False)):
        words, depth = [], 0
        for token in _UNLABELLED_ROOT.sub("(ROOT ", tree).split(" "):
            word = token.rstrip(")") or ")" * is_bracket_a_word
            depth -= len(token) - len(word)
            if node.fullmatch(word):
                depth += 1
            elif word:
                words.append(_BRACKETS.get(word) or _SOURCE_POSITIONS.sub("", word))
        if depth == 0 and _is_tree(tree):
            return " ".join(words)
    raise ValueError("the entries are trees, but this one's brackets do not match")


def without_unknown_marks(text: str) -> str:
    return _UNKNOWN_MARK.sub("", text) if "|UNK" in text else text


def _without(marks: re.Pattern[str], text: str) -> str:
    return " ".join(marks.sub(" ", text).split())


_DECORATIONS = (
    Decoration("trees", _is_tree, _leaves),
    Decoration("trees", _XML_NODE.match, partial(_without, _XML_NODE)),
    Decoration("spans", _SPAN.search, partial(_without, _SPAN)),
    Decoration(
        "factors",
        lambda text: count_factors(text.split(" ")) > 1,
        lambda text: " ".join(map(first_factor, text.split(" "))),
    ),
    Decoration(
        "sentence markers",
        lambda text: text.endswith(" </s>"),
        lambda text: text.removeprefix("<s>").removesuffix("</s>").strip(),
    ),
)
