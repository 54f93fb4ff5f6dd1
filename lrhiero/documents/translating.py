"""Translating a document's parts, so that its markup survives whatever search gives.

A sentence is translated whole. If its marks don't come back as they must, it is translated again
in pieces, with each mark in its place. What the format refuses even then stays as it was.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from lrhiero.corpus.preparing.protecting.literals import SYMBOL
from lrhiero.documents.line import Line
from lrhiero.documents.parts import Content, Kind, Part, between_walls
from lrhiero.documents.sentences import Span, split_sentences, stripped, unprotected_spans
from lrhiero.documents.word_gaps import gaps_filled, with_gaps
from lrhiero.translator import Translator


@dataclass
class _Unit:
    """A sentence, or a piece of one."""

    content: Content
    line: Line
    span: Span
    translation: list[Part] | None = None
    pieces: list["_Unit"] = field(default_factory=list)
    """They take the place of a translation that was refused."""

    @property
    def text(self) -> str:
        return self.line.text[slice(*self.span)]

    @property
    def was_refused(self) -> bool:
        return self.translation is None and all(piece.was_refused for piece in self.pieces)


_Layout = list[str | tuple[Line, list[_Unit]]]
"""Walls, and the lines between them with their sentences."""


def translate_contents(translator: Translator, contents: Sequence[Content]) -> list[str | None]:
    """Each as it is to be typed. None for one that has no translation that its format accepts."""
    work = _Work(translator)
    layouts = list(map(work.lay_out, contents))
    work.translate_whole([unit for layout in layouts for unit in _sentences(layout)])
    results = list(map(_written, contents, layouts))
    refused = [at for at, result in enumerate(results) if result is None]
    work.translate_in_pieces([unit for at in refused for unit in _sentences(layouts[at])])
    for at in refused:
        results[at] = _written(contents[at], layouts[at])
    return results


def translate_content(translator: Translator, content: Content) -> str:
    (result,) = translate_contents(translator, [content])
    return content.typed if result is None else result


class _Work:
    def __init__(self, translator: Translator) -> None:
        self._translator = translator
        self._language = translator.languages[0] if translator.languages else None
        self._answers: dict[str, str] = {}

    def lay_out(self, content: Content) -> _Layout:
        layout: _Layout = []
        for run in between_walls(content.parts):
            if isinstance(run, str):
                layout.append(run)
            else:
                spans = self._sentences(line := Line(run), 0, len(line.text))
                layout.append((line, [_Unit(content, line, span) for span in spans]))
        return layout

    def translate_whole(self, units: list[_Unit]) -> None:
        self._translate([u for u in units if not u.line.has_marks(*u.span) or self._protects])
        self.translate_in_pieces([unit for unit in units if unit.translation is None])

    def translate_in_pieces(self, units: list[_Unit]) -> None:
        for unit in units:
            unit.translation = None
            unit.pieces = [_Unit(unit.content, unit.line, span) for span in self._pieces(unit)]
        self._translate([piece for unit in units for piece in unit.pieces])

    @cached_property
    def _protects(self) -> bool:
        """A model of tokenised text would take the stand-ins for words."""
        return self._translator.explain("<b></b>").source == (SYMBOL,)

    def _sentences(self, line: Line, start: int, end: int) -> Iterator[Span]:
        if not line.has_words(start, end):
            return
        for first, last in split_sentences(line.text[start:end], self._language):
            span = start + first, start + last
            if insides := line.enclosed(*span):
                for inside in insides:
                    yield from self._sentences(line, *inside)
            elif line.has_words(*span):
                yield span

    def _pieces(self, unit: _Unit) -> Iterator[Span]:
        line, offset = unit.line, unit.span[0]
        for start, end in unprotected_spans(unit.text, self._language):
            for span in line.between_marks(offset + start, offset + end):
                if line.has_words(*span):
                    yield stripped(line.text, *span)

    def _translate(self, units: list[_Unit]) -> None:
        texts = [unit.text for unit in units]
        if new := [text for text in dict.fromkeys(texts) if text not in self._answers]:
            self._answers.update(zip(new, self._translator.translate(new), strict=True))
        for unit, text in zip(units, texts, strict=True):
            source, answer = unit.line.parts(*unit.span), self._answers[text]
            if answer == text:
                unit.translation = source
            elif parts := unit.line.restore(*unit.span, answer):
                parts = _escaped(parts, unit.content)
                accepts = unit.content.accepts
                if not accepts or accepts(_typed(source), _typed(parts)):
                    unit.translation = parts


def _sentences(layout: _Layout) -> Iterator[_Unit]:
    return (unit for run in layout if not isinstance(run, str) for unit in run[1])


def _written(content: Content, layout: _Layout) -> str | None:
    units = list(_sentences(layout))
    if units and all(unit.was_refused for unit in units):
        return None
    text = "".join(run if isinstance(run, str) else _written_line(*run) for run in layout)
    typed, accepts = content.typed, content.accepts
    return text if not accepts or text == typed or accepts(typed, text) else None


def _written_line(line: Line, sentences: list[_Unit]) -> str:
    parts, done = [], 0
    for unit in (piece for each in sentences for piece in each.pieces or [each]):
        if unit.translation is not None:
            parts += line.parts(done, unit.span[0])
            parts += with_gaps(unit.text, unit.translation)
            done = unit.span[1]
    return gaps_filled(parts + line.parts(done, len(line.text)))


def _escaped(parts: Iterable[Part], content: Content) -> list[Part]:
    return [Part(p.kind, content.escape(p.typed)) if p.kind is Kind.TEXT else p for p in parts]


def _typed(parts: Iterable[Part]) -> str:
    return "".join(part.typed for part in parts)
