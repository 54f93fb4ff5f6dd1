"""Fitting a user's links to their sentences, and finding the likely cause when they do not fit."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from lrhiero.config.inputs import AlignmentFile
from lrhiero.corpus.reading.formats.alignments import WrittenLinks
from lrhiero.corpus.reading.formats.lines import LinesAtFault
from lrhiero.corpus.reading.links import Links
from lrhiero.errors import InputError

logger = logging.getLogger(__name__)

_ENOUGH_TO_MISS_A_ZERO = 10


class _Reading(NamedTuple):
    """One way to understand the numbers in a file."""

    first_index: int
    swapped: bool

    def apply(self, links: Links) -> Links:
        first = self.first_index
        return [
            (j - first, i - first) if self.swapped else (i - first, j - first) for i, j in links
        ]


class LinkChecker:
    """Call `fit` for each sentence and then `finish`: only the whole file shows a fault's cause."""

    def __init__(self, file: AlignmentFile) -> None:
        self._file = file
        self._faults = LinesAtFault(file.local)
        self._used = _Reading(0, file.order == "target-source")
        self._fitting = {_Reading(first, swapped) for first in (0, 1) for swapped in (False, True)}
        self._linked_sentences = 0
        self._first_linked: WrittenLinks | None = None

    def fit(self, written: WrittenLinks, source: list[str], target: list[str]) -> Links:
        """The links from 0 and with the source first; none if the sentence has a fault."""
        if not written or not source or not target:
            return []
        self._linked_sentences += 1
        self._first_linked = self._first_linked or written
        self._used = _Reading(written.first_index, self._is_swapped(written, source, target))
        if written.sentences:
            self._fitting.clear()
            lengths = [len(words) for words in written.sentences][
                :: -1 if self._used.swapped else 1
            ]
            if lengths != [len(source), len(target)]:
                self._faults.add(written.line, "these are not the words of the corpus's sentences")
                return []

        firsts, seconds = zip(*written.links, strict=True)
        corners = [(min(firsts), min(seconds)), (max(firsts), max(seconds))]
        self._fitting = {r for r in self._fitting if not _outside(r.apply(corners), source, target)}
        links = self._used.apply(written.links)
        if outside := _outside(links, source, target):
            i, j = written.links[links.index(outside[0])]
            sizes = f"{len(source)} source and {len(target)} target words"
            line = written.link_lines.get((i, j), written.line)
            self._faults.add(line, f"the link {i}-{j} is out of range for {sizes}")
            return []
        return links

    def finish(self) -> None:
        if self._faults:
            error = self._faults.error(self._likely_cause())
            if not self._file.drop_misfits:
                raise error
            logger.warning("%s", error)
        is_doubtful = self._file.first_index is None and self._used.first_index == 0
        has_no_zero = _Reading(1, self._used.swapped) in self._fitting
        if is_doubtful and has_no_zero and self._linked_sentences >= _ENOUGH_TO_MISS_A_ZERO:
            raise InputError(
                "no link has a 0, so the file seems to be 1-based: "
                "write `alignment: {path: ..., first_index: 1}`, or 0 if it is not",
                self._file.local,
                self._first_linked.line if self._first_linked else None,
            )

    def _is_swapped(self, written: WrittenLinks, source: list[str], target: list[str]) -> bool:
        if not written.sentences:
            return self._used.swapped
        first, second = written.sentences
        straight = _likeness(first, source) + _likeness(second, target)
        crossed = _likeness(first, target) + _likeness(second, source)
        return self._used.swapped if straight == crossed else crossed > straight

    def _likely_cause(self) -> str:
        used = self._used
        for reading in sorted(
            self._fitting, key=lambda r: (r.swapped != used.swapped, -r.first_index)
        ):
            changes = {}
            if reading.first_index != used.first_index:
                changes[f"{reading.first_index}-based"] = f"first_index: {reading.first_index}"
            if reading.swapped != used.swapped:
                order = "target-source" if reading.swapped else "source-target"
                changes[order] = f"order: {order}"
            setting = f"alignment: {{path: ..., {', '.join(changes.values())}}}"
            return f"the file seems to be {' and '.join(changes)}: write `{setting}`"
        if 2 * self._faults.count < self._linked_sentences:
            return "most pairs fit, and `alignment: {path: ..., drop_misfits: true}` drops the rest"
        return "it may have been made for other sentences, or for another tokenisation"


def _outside(links: Links, source: Sequence[str], target: Sequence[str]) -> Links:
    return [(i, j) for i, j in links if not (0 <= i < len(source) and 0 <= j < len(target))]


def _likeness(words: Sequence[str], others: Sequence[str]) -> int:
    """Tolerant of a file whose words were lowercased or escaped."""
    same = sum(word.lower() == other.lower() for word, other in zip(words, others, strict=False))
    return same + (len(words) == len(others))
