"""A model with all that stands between users' text and search: preparation, labels, restoring."""

import logging
import math
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from itertools import tee
from os import PathLike
from typing import TYPE_CHECKING, Self

import numpy as np
from pydantic import ValidationError

from lrhiero.config.labels import LabelOrigin
from lrhiero.config.languages import UNDETERMINED
from lrhiero.corpus.preparing.passage import Passage
from lrhiero.corpus.preparing.preparation import Preparation
from lrhiero.corpus.preparing.restoring.continuing import (
    continued,
    with_mark_finished,
    without_key,
    without_pairs,
)
from lrhiero.corpus.preparing.terms import Glossary
from lrhiero.corpus.reading.text import encodable
from lrhiero.decode.completion import Completer
from lrhiero.decode.decoder import Decoder, Labels
from lrhiero.decode.results import Derivation, Marks, MatchedRule, NBestList, Term
from lrhiero.decode.streaming import streaming_map
from lrhiero.errors import InputError, LrhieroError
from lrhiero.exchange.settings import changed
from lrhiero.exchange.spelling import Spelling
from lrhiero.model.manifest import MANIFEST
from lrhiero.model.store import Model

if TYPE_CHECKING:
    from lrhiero.labels.labeller import Labeller

MAX_NBEST = 100_000
MAX_THREADS = 1024

_log = logging.getLogger(__name__)

_REMEMBERED_SENTENCES = 256

_Task = tuple[int, str, Passage, Marks]
"""A sentence's number from 1, its text, the text as search takes it, and its labels and terms."""

_GivenTerms = str | PathLike[str] | Mapping[str, str] | Iterable[tuple[str, str]]


@dataclass(frozen=True)
class Translation:
    """One translation of one sentence."""

    text: str
    """With its case, spaces, markup and literals, if the model was trained on raw text."""
    source: tuple[str, ...]
    """The sentence as search saw it, with class tokens. Alignments and spans count these words."""
    words: tuple[str, ...]
    """The translation as search gave it."""
    score: float
    features: dict[str, float]
    derivation: Derivation | None = None
    """The rules and the word alignment of the best translation, when they were asked for."""


class Translator:
    """A loaded model. Any number of threads can share one."""

    def __init__(self, decoder: Decoder, threads: int = 1) -> None:
        """Use `load`."""
        if not 1 <= threads <= MAX_THREADS:
            raise LrhieroError(f"threads must be from 1 to {MAX_THREADS}, not {threads}")
        self._decoder, self._threads = decoder, threads
        folder = decoder.model.path / "preparation"
        preparation = Preparation.load(folder) if folder.exists() else Preparation.tokenized()
        self._preparation = preparation.asking(lambda word: len(decoder.rules([word])))
        self._spelling = Spelling.of(decoder.model)
        self._labeller = _labeller_of(decoder.model)
        self._warned = threading.Lock()
        self._glossary: Glossary | None = None
        self._completer = Completer(decoder)
        self._begun: dict[str, tuple[_Task, str]] = {}
        """The sentences that are being typed, with their best translations."""

    @classmethod
    def load(
        cls,
        path: str | PathLike[str],
        *,
        threads: int = 1,
        pop_limit: int | None = None,
        weights: Mapping[str, float] | None = None,
        verify: bool = False,
        glossary: _GivenTerms | None = None,
    ) -> Self:
        """Open a model folder. `pop_limit` and `weights` override the model's own.

        With `verify`, the checksums of files over 64 MB are compared too, not only their sizes.
        `glossary` is as for `with_glossary`.
        """
        model = Model.load(path, verify)
        search = changed(model.search, {} if pop_limit is None else {"pop_limit": pop_limit})
        translator = cls(Decoder(model, weights, search), threads)
        return translator if glossary is None else translator.with_glossary(glossary)

    def with_glossary(self, terms: _GivenTerms) -> Self:
        """A cheap copy that must use these terms too: a table or TBX file, or pairs of texts."""
        if isinstance(terms, str | PathLike):
            from lrhiero.corpus.reading.glossary import read_glossary

            source, target = self.languages or (None, None)
            terms = [(term.source, term.target) for term in read_glossary(terms, source, target)]
        pairs = terms.items() if isinstance(terms, Mapping) else terms
        own = copy(self)
        own._glossary = Glossary(pairs, self._preparation.source_side.letters, self._glossary)
        own._begun = {}
        return own

    @property
    def weights(self) -> dict[str, float]:
        """The weight of each feature."""
        return dict(self._decoder.weights)

    @property
    def languages(self) -> tuple[str, str] | None:
        """The codes of the source and the target, if the model knows them."""
        languages = self._preparation.languages
        return None if UNDETERMINED in languages else languages

    def translate(self, sentences: Iterable[str]) -> list[str]:
        """The best translation of each sentence."""
        return [best.text for best, *_ in self.nbest(sentences, 1)]

    def nbest(self, sentences: Iterable[str], n: int) -> list[list[Translation]]:
        """Up to `n` distinct translations of each sentence, best first."""
        return list(self.stream(list(_many(sentences)), n))

    def explain(self, sentence: str) -> Translation:
        """The best translation, with its derivation and word alignment."""
        ((best,),) = self.stream([sentence], derivations=True)
        return best

    def stream(
        self, sentences: Iterable[str], n: int = 1, *, derivations: bool = False
    ) -> Iterator[list[Translation]]:
        """`nbest` for input of any length. Each list is given as soon as it is ready."""
        if not 1 <= n <= MAX_NBEST:
            raise LrhieroError(f"an n-best list has from 1 to {MAX_NBEST:,} entries, not {n}")
        tasks = self._prepare(_many(sentences))
        return streaming_map(lambda task: self._answer(task, n, derivations), tasks, self._threads)

    def complete(self, source: str, prefix: str) -> str:
        """The best whole translation that starts with `prefix`, which may end within a word."""
        task, best = self._remembered(source)
        return best if best.startswith(prefix) else self._completed(task, prefix).text

    def _completed(self, task: _Task, prefix: str) -> Translation:
        """It has no score, since the prefix may follow no rules."""
        passage = task[2]
        found = self._searched(task, plain := without_key(prefix, passage))
        if plain == prefix:
            return found
        # The user has chosen the menu accelerator, so the rest gets none.
        return replace(found, text=prefix + without_key(found.text[len(plain) :], passage))

    def _searched(self, task: _Task, prefix: str) -> Translation:
        _, original, passage, marks = task
        preparation = self._preparation
        read = partial(preparation.layout_of, source=original)
        layout = read(original)
        prefix = with_mark_finished(prefix, layout)
        typed = self._spelling.for_target(encodable(without_pairs(prefix, layout)))
        words, is_begun = preparation.begun_target(typed, passage)
        found = self._completer.complete(passage.words, marks, words, is_begun)
        whole = preparation.write(passage, found.words, lambda: found.alignment)
        text = continued(prefix, self._spelling.for_user(whole, original), original, read)
        return Translation(text, tuple(passage.words), found.words, 0, {}, found)

    def _remembered(self, source: str) -> tuple[_Task, str]:
        if (known := self._begun.get(source)) is None:
            if len(self._begun) >= _REMEMBERED_SENTENCES:
                self._begun.clear()
            (task,) = self._prepare([source])
            known = self._begun[source] = task, self._answer(task, 1, False)[0].text
        return known

    def rules(self, phrase: str) -> list[MatchedRule]:
        """The rules that search would try within a phrase, longest and then best first."""
        ((_, _, passage, labels),) = self._prepare([phrase])
        return self._decoder.rules(passage.words, labels)

    def _prepare(self, sentences: Iterable[str]) -> Iterator[_Task]:
        texts = map(encodable, sentences)
        prepared = ((n, text, self._read(n, text)) for n, text in enumerate(texts, 1))
        if self._labeller is None:
            return (self._task(*sentence, ()) for sentence in prepared)
        prepared_again, to_label = tee(prepared)
        labels = self._labeller.label(passage.words for _, _, passage in to_label)
        return (
            self._task(*each, spans) for each, spans in zip(prepared_again, labels, strict=True)
        )

    def _task(self, number: int, text: str, passage: Passage, labels: Labels) -> _Task:
        if self._glossary is None:
            return number, text, passage, labels
        prepare, spell = self._preparation.target_side.prepare, self._spelling.for_target
        terms = (
            Term(*span, tuple(prepare(spell(target)) or [target]))
            for span, target in passage.terms.items()
        )
        return number, text, passage, [*labels, *terms]

    def _read(self, number: int, text: str) -> Passage:
        text = self._spelling.for_model(text)
        passage, own = self._preparation.read(text, self._glossary), self._decoder.model.filtered_to
        is_foreign = own and not self._warned.locked() and not own.holds(passage.words)
        if is_foreign and self._warned.acquire(blocking=False):
            _log.warning(
                "%s, and sentence %d is not in them. It lacks rules for other text, and translates"
                " that worse: train it without `grammar.filtered`",
                own,
                number,
            )
        return passage

    def _answer(self, task: _Task, count: int, explain: bool) -> list[Translation]:
        number, original, passage, labels = task
        source, names = passage.words, self._decoder.feature_names
        try:
            (found,) = self._decoder.translate([source], count, explain, [labels], True)
        except (MemoryError, RuntimeError) as error:
            _log.error("sentence %d is left as it is, since search failed: %r", number, error)
            found = NBestList([" ".join(source)], np.zeros((1, len(names))), np.zeros(1))

        distinct: dict[str, Translation] = {}
        rows = zip(found.texts, found.scores.tolist(), found.features.tolist(), strict=True)
        for place, (tokens, score, values) in enumerate(rows):
            if not math.isfinite(score + sum(values)):
                raise InputError("a score is not a number: it is damaged", self._decoder.model.path)
            words = tuple(tokens.split(" ")) if tokens else ()
            links = partial(self._links, source, found, place)
            text = self._spelling.for_user(self._preparation.write(passage, words, links), original)
            features = dict(zip(names, values, strict=True))
            derivation = None if distinct else found.derivation
            entry = Translation(text, tuple(source), words, score, features, derivation)
            distinct.setdefault(text, entry)
        return list(distinct.values())

    def _links(self, source: list[str], found: NBestList, place: int) -> Sequence[tuple[int, int]]:
        if found.derivation and not place:
            return found.derivation.alignment
        return self._decoder.alignment(source, found.traces[place]) if found.traces else ()


def _many(sentences: Iterable[str]) -> Iterable[str]:
    if isinstance(sentences, str):
        raise TypeError("give a list of sentences, not one string")
    return sentences


def _labeller_of(model: Model) -> "Labeller | None":
    if not model.provenance.get("labels"):
        return None
    from lrhiero.labels.labeller import Labeller

    try:
        return Labeller(LabelOrigin.model_validate(model.provenance["labels"]))
    except ValidationError:
        raise InputError("damaged: `labels` is not valid", model.path / MANIFEST) from None
