"""The words of a table: their factors, which are dropped, and how often each occurs."""

import logging
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from lrhiero.corpus.reading.moses_words import count_factors, first_factor
from lrhiero.exchange.grammars.lines import Lines
from lrhiero.exchange.grammars.rules import Symbol
from lrhiero.exchange.grammars.sides import MOSES_GAP, NUMBERED_GAP
from lrhiero.exchange.grammars.tokens import Tokens
from lrhiero.exchange.spelling import Spelling, Words, usual_entities

_log = logging.getLogger(__name__)


class Factors:
    """Of one side of one file. Its first lines show how many there are."""

    def __init__(self, side: str) -> None:
        self._side = side
        self.count = 0

    def drop(self, tokens: Tokens[str], lines: Lines) -> Tokens[str]:
        if not self.count:
            words = [token for token in tokens.compact().items if not _is_gap(token)]
            self.count = count_factors(words)
            if self.count > 1:
                cause = f"the {self._side} words have {self.count} factors, as in {words[0][:40]!r}"
                _log.warning("%s", lines.error(0, f"{cause}; only the first is kept"))
        if self.count == 1:
            return tokens
        return tokens.map(lambda token: token if _is_gap(token) else first_factor(token))


@dataclass
class TableWords:
    """Of all the files of a grammar."""

    wanted: Words | None = None
    """By default `plain` for Moses's tables. To other tools, bars and entities are just text."""
    is_plain: bool = False
    source_factors: int = 1
    source: Counter[str] = field(default_factory=Counter)
    target: Counter[str] = field(default_factory=Counter)

    def add(self, source: Tokens[Symbol], target: Tokens[Symbol]) -> None:
        for words, side in ((self.source, source), (self.target, target)):
            for symbol, count in zip(side.items, np.bincount(side.codes).tolist(), strict=False):
                if count and isinstance(symbol, str):
                    words[symbol] += count

    def spelling(self) -> Spelling:
        if not self.is_plain:
            return Spelling()
        return Spelling(
            source_entities=usual_entities(self.source),
            target_entities=usual_entities(self.target),
            source_factors=self.source_factors,
        )


def _is_gap(token: str) -> bool:
    return token[-1] == "]" and bool(MOSES_GAP.fullmatch(token) or NUMBERED_GAP.fullmatch(token))
