"""Labels for text that comes without a file of parses, in training and in translation alike."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from lrhiero.config.labels import LabelOrigin
from lrhiero.labels.chunks import CHUNKERS
from lrhiero.labels.command import run_parser
from lrhiero.labels.spans import LabelledSpan

if TYPE_CHECKING:
    from lrhiero.labels.tagger import Tagger

_log = logging.getLogger(__name__)


class Labeller:
    def __init__(self, origin: LabelOrigin) -> None:
        self.origin = origin

    def label(self, sentences: Iterable[Sequence[str]]) -> Iterator[list[LabelledSpan]]:
        """Built-in labels are made a sentence at a time; a parser gets all sentences at once."""
        if self.origin.parser:
            return run_parser(self.origin.parser, sentences, self.origin)
        if self.origin.kind == "builtin":
            return map(self._tags_and_chunks, sentences)
        _log.warning("The model was trained on parses, but this text has none: only X rules apply")
        return ([] for _ in sentences)

    def _tags_and_chunks(self, words: Sequence[str]) -> list[LabelledSpan]:
        tags = self._tagger.tag(words)
        chunks = CHUNKERS[self.origin.language].chunk(tags)
        return [(at, at + 1, tag) for at, tag in enumerate(tags)] + chunks

    @cached_property
    def _tagger(self) -> "Tagger":
        from lrhiero.labels.tagger import Tagger

        return Tagger(self.origin.language)
