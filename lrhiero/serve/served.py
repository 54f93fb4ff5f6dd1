"""A translator as requests use it. Its copies are cheap, and share the model."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import Self

from lrhiero.decode.completion import Completer
from lrhiero.decode.derivation import concatenate, describe
from lrhiero.decode.results import Derivation, Trace
from lrhiero.parallel import Result
from lrhiero.serve.workers import SHORT_TEXT, Spread
from lrhiero.translator import Translation, Translator


class ServedTranslator(Translator):
    named_languages: tuple[str, str] | None = None
    _spread: Spread | None = None
    _chosen: dict[str, str] | None = None

    @property
    def languages(self) -> tuple[str, str] | None:
        return self.named_languages or super().languages

    @property
    def search_name(self) -> str:
        return self._decoder.search.decoder

    @property
    def takes_raw_text(self) -> bool:
        return bool(self._preparation.source_side.tokenizer)

    def forget(self) -> None:
        """Search keeps an option for each unknown word, term and word of a prefix that it meets."""
        self._decoder.forget()
        self._completer = Completer(self._decoder)

    def spreading(self, spread: Spread | None) -> Self:
        """A copy whose sentences go to the server's threads."""
        own = copy(self)
        own._spread = spread
        return own

    def choosing(self, chosen: dict[str, str]) -> Self:
        """A copy whose `translate` answers from `chosen`, and adds to it what it lacks."""
        own = copy(self)
        own._chosen = chosen
        return own

    def each(self, work: Callable[[Self, str], Result], texts: Sequence[str]) -> list[Result]:
        """The threads share short texts among them, or else the sentences of each."""
        if self._spread is None or max(map(len, texts)) > SHORT_TEXT:
            return [work(self, text) for text in texts]
        alone = self.spreading(None)
        return list(self._spread(lambda text: work(alone, text), texts))

    def translate(self, sentences: Iterable[str]) -> list[str]:
        if (chosen := self._chosen) is None:
            return super().translate(sentences)
        sentences = list(sentences)
        new = [sentence for sentence in sentences if sentence not in chosen]
        chosen.update(zip(new, super().translate(new), strict=True))
        return [chosen[sentence] for sentence in sentences]

    def stream(
        self, sentences: Iterable[str], n: int = 1, *, derivations: bool = False
    ) -> Iterator[list[Translation]]:
        whole = super().stream
        if self._spread is None:
            return whole(sentences, n, derivations=derivations)

        def one(sentence: str) -> list[Translation]:
            (found,) = whole([sentence], n, derivations=derivations)
            return found

        return self._spread(one, sentences)

    def explain_all(self, sentence: str, n: int) -> list[Translation]:
        """An n-best list in which every entry has its derivation."""
        (entries,) = self.nbest([sentence], n)
        # A list keeps only its first derivation, so the others take a search of their own.
        ((_, _, passage, labels),) = self._prepare([sentence])
        (found,) = self._decoder.translate([passage.words], n, labels=[labels], traces=True)
        traces = dict(zip(found.texts, found.traces, strict=True))
        return [
            replace(entry, derivation=self._derivation(entry, traces.get(" ".join(entry.words))))
            for entry in entries
        ]

    def explain_completion(self, sentence: str, prefix: str) -> Translation:
        """With its words and links."""
        task, best = self._remembered(sentence)
        if best.startswith(prefix):
            return replace(self.explain(sentence), text=best)
        return self._completed(task, prefix)

    def _derivation(self, entry: Translation, trace: Trace | None) -> Derivation | None:
        if trace is None:
            return None
        model, whole = self._decoder.model, Derivation((), entry.score, entry.features, (), ())
        for start, steps in trace:
            piece = describe(
                model, entry.source[start:], steps, dict.fromkeys(entry.features, 0), 0
            )
            whole = concatenate(whole, piece, start)
        return whole
