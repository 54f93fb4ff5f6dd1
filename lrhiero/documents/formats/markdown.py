"""Markdown files. Each paragraph, heading, cell and block of HTML is replaced where it stands."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, pairwise, repeat
from typing import NamedTuple

from markdown_it.token import Token

from lrhiero.corpus.reading.verbatim import Edit
from lrhiero.documents.formats.document import Document, Languages, Passage
from lrhiero.documents.formats.markdown_inline import InlineText
from lrhiero.documents.formats.markdown_syntax import parse_blocks
from lrhiero.documents.html import Elements, escape_for
from lrhiero.documents.html_tokens import Tag, tokens_of
from lrhiero.documents.parts import Content
from lrhiero.documents.sentences import Span

_BLOCK_START, _BLOCK_END = (Tag("", "#block", is_end, {}) for is_end in (False, True))
"""They end what a paragraph leaves open, such as a `<code>` that is only spoken of."""


class _Block(NamedTuple):
    lines: list[Span]
    """Its text in the file. Between them lie line ends, and the marks of lists and quotations."""
    finish: Callable[[str], str]


class Markdown(Document):
    def passages(self, languages: Languages) -> list[Passage]:
        references: dict[str, object] = {}
        tokens, elements = parse_blocks(self.file.text, references), Elements(languages)
        self._blocks, passages, done = [], [], 0
        for before, token in pairwise([Token("", "", 0), *tokens]):
            if token.type not in ("inline", "html_block") or not token.content.strip():
                continue
            is_cell = before.tag in ("td", "th")
            lines = [self._cell(token, done)] if is_cell else list(self._lines(token))
            text, done = "\n".join(self.file.text[slice(*line)] for line in lines), lines[-1][1]
            if token.type == "html_block":
                parts = elements.parts(tokens_of(text))
                content = Content(parts, self._encoded(escape_for(parts)), _keeps_its_lines)
                self._blocks.append(_Block(lines, str))
            else:
                inline = InlineText(text, before, references)
                parts = elements.parts(chain([_BLOCK_START], inline.tokens(), [_BLOCK_END]))
                parts = [part for part in parts if part.typed]
                content = Content(parts, self._encoded(inline.escape_for(parts)), inline.accepts)
                self._blocks.append(_Block(lines, inline.shortened))
            passages.append(Passage(lines[0][0], content))
        return passages

    def edits(self, translations: Sequence[str | None]) -> Iterator[Edit]:
        for (lines, finish), text in zip(self._blocks, translations, strict=True):
            if text is not None:
                joints = [self.file.text[end:start] for (_, end), (start, _) in pairwise(lines)]
                # A label of two lines is now there twice.
                before = chain([""], joints, repeat("".join(joints[-1:])))
                rows = zip(before, finish(text).split("\n"), strict=False)
                yield lines[0][0], lines[-1][1], "".join(chain.from_iterable(rows))

    def _encoded(self, escape: Callable[[str], str]) -> Callable[[str], str]:
        return lambda text: self.file.with_references(escape(text))

    def _lines(self, token: Token) -> Iterator[Span]:
        """The parser gives the end of each line, perhaps with a tab before it made into spaces."""
        text = self.file.text
        for number, line in enumerate(token.content.removesuffix("\n").split("\n")):
            first, last = self._line(token, number)
            start = text.rindex(words := line.lstrip(" \t"), first, last)
            end, indent = start + len(words), line[: len(line) - len(words)]
            while indent and not text.endswith(indent, first, start):
                indent = indent[1:]
            yield start - len(indent), end

    def _cell(self, token: Token, done: int) -> Span:
        first, last = self._line(token, 0)
        typed = token.content.replace("|", "\\|")
        start = self.file.text.index(typed, max(first, done), last)
        return start, start + len(typed)

    def _line(self, token: Token, number: int) -> Span:
        starts, line = self.file.line_starts, (token.map or [0])[0] + number
        end = starts[line + 1] if line + 1 < len(starts) else len(self.file.text)
        return starts[line], starts[line] + len(self.file.text[starts[line] : end].rstrip("\r\n"))


def _keeps_its_lines(typed: str, translation: str) -> bool:
    """A block of HTML depends on how its first line starts, and ends at a blank line."""
    blocks = ([token.type for token in parse_blocks(text, {})] for text in (typed, translation))
    return not re.match(r"\s*<", typed) or next(blocks) == next(blocks)
