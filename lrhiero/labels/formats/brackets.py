"""Bracketed trees, a line each or indented: `(S (NP (ART Die) (NN EZB)) (VVFIN warnt))`."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from lrhiero.labels.parse import NumberedLines, Parse

_NO_PARSE = re.compile(r"|null|\(null\)|\(\s*(\(\s*\)\s*)?\)|No parse for.*|SENTENCE_SKIPPED\w*")
_TEXT = r"(?:\\\(|\\\)(?=[^\s(])|[^\s()])"  # BitPar puts a backslash before brackets in words.
_TOKEN = re.compile(
    rf"""
      \( (?P<tag>\$\({_TEXT}*|{_TEXT}+) \s+ (?P<bracket>[()]) \)    # ($( ))
    | \( \s* (?P<label>\$\({_TEXT}*|{_TEXT}*)
    | (?P<close>\))
    | (?P<word>{_TEXT}+)
    """,
    re.VERBOSE,
)
_CATEGORY = re.compile(r"-[A-Z]+-|.[^-=/]*|")
_TRACE = "-NONE-"


def is_missing_tree(line: str) -> bool:
    """Whether the line is blank, or is what some parser writes when it gives up."""
    return _NO_PARSE.fullmatch(line.strip()) is not None


def is_indented(sample: Sequence[str]) -> bool:
    """Whether trees run over several lines, so that a blank line is not a missing tree."""
    return any(
        line.count("(") > line.count(")") + line.count("$(") and following[:1].isspace()
        for line, following in pairwise(filter(str.strip, sample))
    )


def read_brackets(
    lines: NumberedLines, origin: Path | str, function_tags: bool, indented: bool
) -> Iterator[Parse]:
    tree = None
    for number, line in lines:
        line = line.strip()
        if tree is None and is_missing_tree(line):
            if line or not indented:
                yield Parse(origin, number)
            continue
        tree = tree or _Tree(Parse(origin, number), function_tags)
        tree.read(line)
        if not tree.open_nodes or not indented:
            yield tree.finished()
            tree = None
    if tree:
        yield tree.finished()


class _Tree:
    def __init__(self, parse: Parse, function_tags: bool) -> None:
        self.parse, self.function_tags = parse, function_tags
        self.open_nodes: list[tuple[int, str]] = []

    def read(self, line: str) -> None:
        for token in _TOKEN.finditer(line):
            if token["bracket"]:
                self.open(token["tag"])
                self.add_word(token["bracket"])
                self.close()
            elif token["word"]:
                self.add_word(token["word"])
            elif token["close"]:
                self.close()
            else:
                self.open(token["label"])

    def open(self, label: str) -> None:
        label = label.replace("\\", "")
        if not self.function_tags and (category := _CATEGORY.match(label)):
            label = category[0]
        self.open_nodes.append((len(self.parse.words), label))

    def add_word(self, word: str) -> None:
        if not self.open_nodes:
            raise self.parse.error(f"{word!r} stands outside the brackets of a tree")
        if self.open_nodes[-1][1] != _TRACE:
            self.parse.words.append(word)

    def close(self) -> None:
        if not self.open_nodes:
            raise self.parse.error("the tree closes a bracket that it has not opened")
        start, label = self.open_nodes.pop()
        if label and start < len(self.parse.words):
            self.parse.spans.append((start, len(self.parse.words), label))

    def finished(self) -> Parse:
        if self.open_nodes:
            raise self.parse.error(f"the tree lacks {len(self.open_nodes)} of its closing brackets")
        return self.parse
