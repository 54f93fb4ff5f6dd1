"""Users' word alignments: Pharaoh, GIZA++ A3 and NAACL."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain

from lrhiero.config.inputs import AlignmentFile
from lrhiero.corpus.reading.links import Links
from lrhiero.corpus.reading.text import read_lines, split_words
from lrhiero.errors import InputError

_PHARAOH_LINK = re.compile(r"([0-9]{1,9})([-?pP])([0-9]{1,9})")
_NAACL_LINK = re.compile(r"([0-9]{1,9}) ([0-9]{1,9}) ([0-9]{1,9})(?: ([SP]))?(?: [0-9.]+)?", re.I)
_A3_WORD = re.compile(r"(\S+) \(\{((?: [0-9]{1,9})*) \}\) ")
_MAX_NAACL_GAP = 100_000

_Lines = Iterator[tuple[int, str]]
"""Numbered lines, with single spaces between their fields."""


@dataclass(frozen=True)
class WrittenLinks:
    """One sentence's links, with the numbers and the order that the file has."""

    line: int
    links: Links
    first_index: int
    sentences: tuple[list[str], list[str]] | None = None
    """The words that the first and the second number of a link count, if the file has them."""

    link_lines: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """The line of each link, if it has one of its own."""

    def __bool__(self) -> bool:
        return bool(self.links)


def read_alignments(file: AlignmentFile) -> Iterator[WrittenLinks]:
    lines = enumerate((" ".join(split_words(x)) for x in read_lines(file.local, file.encoding)), 1)
    start = []
    for numbered in lines:
        start.append(numbered)
        if numbered[1]:
            break
    first = start[-1][1] if start else ""
    if first.startswith("# Sentence pair"):
        yield from _read_a3(chain(start, lines), file)
    elif _NAACL_LINK.fullmatch(first):
        yield from _read_naacl(chain(start, lines), file)
    else:
        yield from _read_pharaoh(chain(start, lines), file)


def _read_pharaoh(lines: _Lines, file: AlignmentFile) -> Iterator[WrittenLinks]:
    for number, line in lines:
        links = []
        for written in line.split():
            link = _PHARAOH_LINK.fullmatch(written)
            if not link:
                raise InputError(f"{written[:40]!r} is no link such as 0-1", file.local, number)
            if link[2] == "-" or file.possible_links:
                links.append((int(link[1]), int(link[3])))
        yield WrittenLinks(number, links, file.first_index or 0)


def _read_a3(lines: _Lines, file: AlignmentFile) -> Iterator[WrittenLinks]:
    for number, header in lines:
        if not header:
            continue
        (_, plain), (_, annotated) = next(lines, (0, "")), next(lines, (0, ""))
        entries, position = [], 0
        annotated += " "
        while entry := _A3_WORD.match(annotated, position):
            entries.append((entry[1], entry[2].split()))
            position = entry.end()
        if not header.startswith("#") or position < len(annotated):
            cause = "expected `# Sentence pair`, a sentence, and a line like `NULL ({ }) a ({ 1 })`"
            raise InputError(cause, file.local, number)
        links = [(i, int(j)) for i, (_, linked) in enumerate(entries[1:], 1) for j in linked]
        yield WrittenLinks(number + 2, links, 1, ([word for word, _ in entries[1:]], plain.split()))


def _read_naacl(lines: _Lines, file: AlignmentFile) -> Iterator[WrittenLinks]:
    sentences: defaultdict[int, dict[tuple[int, int], int]] = defaultdict(dict)
    first_lines: dict[int, int] = {}
    for number, line in lines:
        if link := _NAACL_LINK.fullmatch(line):
            first_lines.setdefault(int(link[1]), number)
            if link[4] not in ("P", "p") or file.possible_links:
                sentences[int(link[1])][int(link[2]), int(link[3])] = number
        elif line:
            raise InputError("expected `sentence word word [S|P]`", file.local, number)
    last = max(first_lines)
    if last > len(first_lines) + _MAX_NAACL_GAP:
        raise InputError(f"sentence {last} is far beyond the others", file.local, first_lines[last])

    first_index = file.first_index
    if first_index is None:
        # The standard counts from 1. Its 0 is the empty word, which is never linked to itself.
        first_index = 0 if any((0, 0) in links for links in sentences.values()) else 1
    for sentence in range(min(*first_lines, 1), last + 1):
        link_lines = sentences.get(sentence, {})
        links = [link for link in link_lines if min(link) >= first_index]
        yield WrittenLinks(first_lines.get(sentence, 1), links, first_index, link_lines=link_lines)
