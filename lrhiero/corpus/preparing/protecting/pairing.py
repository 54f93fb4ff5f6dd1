"""The literals of a training pair. Each is linked to its partner alone, so no rule loses one."""

from collections import Counter
from collections.abc import Iterable

from lrhiero.corpus.preparing.protecting.accelerators import MarkedWord
from lrhiero.corpus.preparing.protecting.layout import Literal
from lrhiero.corpus.reading.links import Links, parse_links

_MIN_EVIDENCE = 2


class OtherSide:
    """The judge of a sentence whose translation is at hand."""

    def __init__(self, translation: str) -> None:
        self.translation = translation
        self.verdicts: list[tuple[str, bool]] = []

    def is_copied(self, text: str) -> bool:
        is_shared = text in self.translation
        if text.strip() == text != "":  # Not the number of a list's item, which may be a date's.
            self.verdicts.append((text, is_shared))
        return is_shared

    def is_accelerated(self, word: MarkedWord, line: str) -> bool:
        if "".join(word) in self.translation and (word.before or word.after.islower()):
            return False
        is_likely = word.mark in self.translation or not word.before.islower()
        return word.is_accelerated(
            line, lambda text: is_likely and text == word.before + word.after
        )


def pair_literals(source: dict[int, Literal], target: dict[int, Literal]) -> Links:
    """Equal ones are paired first, and then those of one class, each in their order."""
    links: Links = []
    free_source, free_target = dict(source), dict(target)
    for field in range(len(Literal._fields)):
        for i, literal in list(free_source.items()):
            j = next(
                (j for j, other in free_target.items() if other[field] == literal[field]), None
            )
            if j is not None:
                links.append((i, j))
                del free_source[i], free_target[j]
    return links


def with_anchors(links: Links, line: str) -> Links:
    """An aligner's links, with those of literals in place of what it guessed for them."""
    if not (anchors := parse_links(line)):
        return links
    sources, targets = {i for i, _ in anchors}, {j for _, j in anchors}
    return [(i, j) for i, j in links if i not in sources and j not in targets] + anchors


def learn_translated(verdicts: Iterable[tuple[str, bool]]) -> list[str]:
    """The doubtful literals that the training text translates more often than it copies them."""
    counts = Counter(verdicts)
    return [
        text
        for (text, is_copied), count in counts.items()
        if not is_copied and count >= max(_MIN_EVIDENCE, counts[text, True] + 1)
    ]
