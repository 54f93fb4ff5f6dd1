"""How a model's text was prepared, so that new text is prepared and restored in the same way."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal as Choice
from typing import Self, get_args

from lrhiero.corpus.preparing.passage import Passage, Recut, Segment
from lrhiero.corpus.preparing.protecting.layout import Layout, Literal, lay_out
from lrhiero.corpus.preparing.protecting.literals import BREAK
from lrhiero.corpus.preparing.protecting.pairing import OtherSide
from lrhiero.corpus.preparing.protecting.scanning import Judge, may_have_marks
from lrhiero.corpus.preparing.restoring.draft import LazyLinks
from lrhiero.corpus.preparing.restoring.text import drafts_of, escapes_for, text_of
from lrhiero.corpus.preparing.side import Side
from lrhiero.corpus.preparing.source_words import GuessedWords, SourceWords
from lrhiero.corpus.preparing.terms import Glossary
from lrhiero.corpus.preparing.tokenizer import without_invisible
from lrhiero.errors import InputError
from lrhiero.files import write_json

FORMAT_VERSION = 2
"""Version 1 knew no class tokens."""

Protection = Choice["classes", "spelling", "none"]
"""What search sees of a literal: its class, or in a model trained without classes its spelling."""

_FILE_NAME = "preparation.json"
_SENTENCE_GAP = re.compile(r"""(?:(?<=[.!?])|(?<=[.!?]["”’)]))(\s+)(?=\S)""")


@dataclass(frozen=True)
class Preparation:
    source_side: Side
    target_side: Side
    _: KW_ONLY
    protection: Protection = "none"
    source_words: SourceWords | None = None

    @classmethod
    def tokenized(cls) -> Self:
        """For text whose tokens are used as they are."""
        return cls(Side(), Side())

    @property
    def languages(self) -> tuple[str, str]:
        return self.source_side.language, self.target_side.language

    def read(self, line: str, glossary: Glossary | None = None) -> Passage:
        """A line to translate. Give its `words` to search, and what search finds to `write`."""
        side, known = self.source_side, self.source_words
        judge = known or SourceWords(side.language)
        cuts = side.tokenizer and self.target_side.ends_sentences_with_a_space
        recut = partial(glossary.set_apart, knows=known.knows) if glossary and known else None
        passage = self.passage_of(
            line, side, judge, known, self._sentences if cuts else None, recut
        )
        if glossary:
            for segment in passage.segments:
                segment.set_terms(glossary.find(segment))
        return passage

    def write(self, passage: Passage, words: Sequence[str], links: LazyLinks = tuple) -> str:
        """Readable text from the words of a translation, and its links from `passage.words`."""
        source, target = self.source_side, self.target_side
        if not (target.case_model or target.detokenizer):
            return " ".join(words)
        escapes = None if self.protection == "none" else escapes_for(passage)
        parts = passage.frame[:1]
        for draft, after in zip(drafts_of(passage, words, links), passage.frame[1:], strict=True):
            draft.settle(escapes, source.has_space_tokens or target.has_space_tokens)
            parts += text_of(draft, target, self.source_words, escapes or {}), after
        return "".join(parts)

    def source(self, line: str) -> list[str]:
        return self.read(line).words

    def target(self, line: str, source: str | None = None) -> list[str]:
        """A reference's words. Its `source` tells literals from translations that look like one."""
        side = self.target_side
        judge = SourceWords(side.language) if source is None else OtherSide(source)
        return self.passage_of(line, side, judge).words

    def begun_target(self, prefix: str, source: Passage) -> tuple[list[str], bool]:
        """The words of the start of a translation, and whether the last may go on."""
        words, is_begun = self.target(prefix, source.line), not prefix[-1:].isspace()
        if is_begun and len(words) == 1 and self.target_side.casing == "truecase":
            # Half a word has no usual form. It is a name if the source has it.
            is_name = any(word.startswith(prefix.strip()) for word in source.words)
            words = [prefix.strip() if is_name else self.target_side.letters.lower(words[0])]
        return words, is_begun

    def monolingual(self, line: str) -> list[str]:
        """The words of a line for the language model. Most need no `Passage`, which is slower."""
        if self.protection != "none" and may_have_marks(line):
            return [word for word in self.target(line) if word != BREAK]
        return self.target_side.prepare(line)

    def restore(self, words: Sequence[str], original: str = "") -> str:
        """`write` for a translation of `original` whose links are not known."""
        return self.write(self.read(original), words)

    def passage_of(
        self,
        line: str,
        side: Side,
        judge: Judge,
        known: SourceWords | None = None,
        cutter: Callable[[str], list[str]] | None = None,
        recut: Recut | None = None,
    ) -> Passage:
        protects = self.protection != "none"
        if side.tokenizer:
            line = without_invisible(line)
            layout = lay_out(line, judge if protects else None, cutter)
        else:
            layout = Layout.plain(line)
        stand_in = self._stand_in if protects else None
        segments = [Segment(stretch, side, known, stand_in, recut) for stretch in layout.stretches]
        return Passage(line, layout.frame, segments)

    def layout_of(self, translation: str, source: str) -> Layout:
        """Of a whole or a begun translation."""
        protects = self.protection != "none" and self.target_side.tokenizer
        return lay_out(translation, OtherSide(source) if protects else None)

    def _stand_in(self, literal: Literal) -> str:
        """A model without classes may know a literal as a word. It copies a class token."""
        is_a_word = self.protection == "spelling" and (
            self.source_side.tokenize(literal.text) == [literal.text]
        )
        return literal.text if is_a_word else literal.token

    def _sentences(self, text: str) -> list[str]:
        """With the space between each two. An abbreviation ends none."""
        first, *rest = _SENTENCE_GAP.split(text)
        parts = [first]
        for gap, following in zip(rest[::2], rest[1::2], strict=True):
            last_word = parts[-1][-50:].split()[-1]
            if last_word in self.source_side.tokenize(f"{last_word} {following[0]}")[:1] and (
                len(last_word) > 1
            ):
                parts[-1] += gap + following
            else:
                parts += gap, following
        return parts

    def asking(self, count_rules: Callable[[str], int]) -> Self:
        """If nothing is stored about the source's words, with a way to ask the grammar."""
        if self.source_words or not self.source_side.tokenizer:
            return self
        return replace(self, source_words=GuessedWords(self.source_side.language, count_rules))

    def save(self, directory: Path) -> None:
        data = {
            "version": FORMAT_VERSION,
            "protection": self.protection,
            "source": self.source_side.to_data(),
            "target": self.target_side.to_data(),
            "source_words": self.source_words and self.source_words.to_data(),
        }
        write_json(directory / _FILE_NAME, data)

    @classmethod
    def load(cls, directory: Path) -> Self:
        path = directory / _FILE_NAME
        try:
            data = json.loads(path.read_bytes())
            if data["version"] not in range(1, FORMAT_VERSION + 1):
                cause = f"format version {data['version']}, but this lrhiero reads {FORMAT_VERSION}"
                raise InputError(cause, path)
            source, target = Side.from_data(data["source"]), Side.from_data(data["target"])
            protection = data.get("protection", "spelling" if source.tokenizer else "none")
            if protection not in get_args(Protection):
                raise ValueError(f"no such protection: {protection!r}")
            words = data.get("source_words")
            known = SourceWords(**words) if words else None
            return cls(source, target, protection=protection, source_words=known)
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise InputError(f"missing or damaged ({error})", path) from None
