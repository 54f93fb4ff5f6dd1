"""A model with weights and search settings, run over sentences by threads."""

import math
import threading
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.search import SearchSettings
from lrhiero.decode import pieces
from lrhiero.decode.derivation import describe
from lrhiero.decode.results import (
    CoreStep,
    Derivation,
    Marks,
    MatchedRule,
    NBestList,
    Obstacle,
    Reach,
    Trace,
)
from lrhiero.errors import LrhieroError
from lrhiero.model import features
from lrhiero.model.store import Model, check_search
from lrhiero.native.kenlm_library import search as core
from lrhiero.parallel import ordered_map

Words = Sequence[str]
Labels = Sequence[tuple[int, int, str]]

_Slack = tuple[float, float, float, float, int]

MAX_FORCED_LENGTH = 200
"""Source words. Forced decoding takes a sentence whole, at a cost of up to their fifth power."""

_OBSTACLES: tuple[Obstacle, ...] = ("unknown word", "missing rule", "reordering")
_LOOKAHEAD = 16
"""Sentences differ much in cost, and a thread should not wait for another's long one."""


class Decoder:
    """Takes prepared sentences, and answers in their order. Threads change no result."""

    def __init__(
        self,
        model: Model,
        weights: Mapping[str, float] | None = None,
        search: SearchSettings | None = None,
        threads: int = 1,
        count_distinct_queries: bool = False,
    ) -> None:
        self._count_distinct = count_distinct_queries
        self.model, self.search, self._threads = model, search or model.search, threads
        tables = model.tables
        check_search(self.search, tables.has_reordering, tables.has_class_lm, tables.has_network)
        self.feature_names = features.feature_names(
            tables.rule_features, self.search, tables.has_class_lm, tables.has_network
        )
        known = features.default_weights(self.feature_names, self.search) | model.weights
        known = features.override_weights(known, weights or {})
        self.weights = {name: known[name] for name in self.feature_names}
        core_names = [*tables.rule_features, *features.DECODER_FEATURES]
        self._core_weights = [self.weights.get(name, 0.0) for name in core_names]
        self._columns = np.array([core_names.index(name) for name in self.feature_names])
        self._of_thread = threading.local()

    @property
    def _lm_weight(self) -> float:
        """What a unit of log probability is worth to all models of the next word together."""
        names = "lm", "class_lm", "neural_joint", "neural_reverse_joint"
        return sum(abs(self.weights.get(name, 0)) for name in names)

    def translate(
        self,
        sentences: Iterable[Words],
        nbest: int = 1,
        derivations: bool = False,
        labels: Iterable[Marks] | None = None,
        traces: bool = False,
    ) -> Iterator[NBestList]:
        if nbest < 1:
            raise LrhieroError(f"an n-best list needs at least one entry, not {nbest}")
        return ordered_map(
            lambda task: self._translate(*task, nbest, derivations, traces),
            zip(sentences, repeat(()) if labels is None else labels, strict=labels is not None),
            self._threads,
            _LOOKAHEAD,
        )

    def force(
        self,
        sentences: Iterable[Words],
        references: Iterable[Sequence[Words]],
        labels: Iterable[Labels] | None = None,
    ) -> Iterator[Reach]:
        """Whether the grammar derives any of each sentence's references. Nothing is pruned."""
        pairs = zip(sentences, references, strict=True)
        return ordered_map(
            lambda task: self._force(*task[0], task[1]),
            zip(pairs, repeat(()) if labels is None else labels, strict=labels is not None),
            self._threads,
            _LOOKAHEAD,
        )

    def complete(
        self, words: Words, marks: Marks, prefix: Words, is_begun: bool, slack: _Slack
    ) -> Derivation:
        """Of one piece, for `Completer`. It has no features, and links only by rules and terms."""
        sentence = self._sentence(words, marks)
        with self.model.tables.reporting_damage():
            if prefix:
                sentence.set_prefix(prefix, self.model.tables.lm_words(prefix), is_begun)
                steps = self._searcher.complete(sentence, *slack)
            else:
                steps = self._searcher.translate(sentence, 1, True, False)[-1][0]
        found = self._describe(words, steps, np.zeros(len(self.feature_names)))
        guessed = {
            at
            for given, _, own, *_ in steps
            if isinstance(given, list) and (*own, tuple(given)) not in marks
            for at in range(*own)
        }
        return replace(found, alignment=tuple(it for it in found.alignment if it[0] not in guessed))

    def alignment(self, words: Words, trace: Trace) -> list[tuple[int, int]]:
        """The links of one entry of an n-best list, from positions in `words` to its own."""
        links: list[tuple[int, int]] = []
        length, no_values = 0, np.zeros(len(self.feature_names))
        for start, steps in trace:
            derivation = self._describe(words[start:], steps, no_values)
            links += ((start + i, length + j) for i, j in derivation.alignment)
            length += len(derivation.words)
        return links

    def rules(self, words: Words, labels: Marks = ()) -> list[MatchedRule]:
        """The rules that search would try within a phrase, longest and then best first."""
        if not words:
            return []
        if len(words) > self.search.max_sentence_length:
            raise LrhieroError(f"a phrase has at most {self.search.max_sentence_length} words")
        with self.model.tables.reporting_damage():
            found = self._searcher.match(self._sentence(words, labels))
        found.sort(key=lambda match: (match[1][0] - match[1][1], match[1], -match[2]))
        return [MatchedRule(self.model.rule(rule), span, score) for rule, span, score in found]

    def forget(self) -> None:
        """Free what each thread keeps between sentences. Searches under way are not disturbed."""
        self._of_thread = threading.local()

    def lm_floor(self, sentences: Iterable[Words]) -> tuple[int, float]:
        """The queries that reach KenLM in translating, and the CPU seconds that they take alone."""
        self.forget()
        searcher = self._searcher
        searcher.record_lm_queries()
        for words in sentences:
            self._translate(words, (), 1, False)
        started = time.thread_time()
        count = searcher.replay_lm_queries()
        seconds = time.thread_time() - started
        self.forget()
        return count, seconds

    @property
    def _searcher(self) -> core.Searcher:
        own = self._of_thread
        if not hasattr(own, "searcher"):
            threshold = self.search.threshold
            # Tuning leaves the scale of scores open, so the language model's weight sets it.
            width = math.inf if threshold is None else threshold * self._lm_weight
            tables = self.model.tables.core
            own.searcher = core.Searcher(tables, self.search, self._core_weights, width)
        return own.searcher

    def _sentence(self, words: Words, marks: Marks) -> core.Sentence:
        _check_labels(words, marks)
        lm_words = self.model.tables.lm_words
        labels = [(start, end, label) for start, end, label in marks if isinstance(label, str)]
        sentence = core.Sentence(words, lm_words(words), labels)
        for start, end, target in marks:
            if not isinstance(target, str):
                sentence.add_term(start, end, target, lm_words(target))
        return sentence

    def _translate(
        self, words: Words, labels: Marks, count: int, explain: bool, trace: bool = False
    ) -> NBestList:
        _check_labels(words, labels)
        if not words:
            zeros = np.zeros((1, len(self.feature_names)))
            empty = self._describe(words, [], zeros[0]) if explain else None
            return NBestList([""], zeros, np.zeros(1), derivation=empty, traces=[()])
        if len(words) <= self.search.max_sentence_length and pieces.BREAK not in words:
            return self._translate_piece(words, labels, count, explain, trace)
        whole: NBestList | None = None
        for start, end in pieces.cut(words, self.search.max_sentence_length, labels):
            inside = pieces.marks_within(labels, start, end)
            piece = self._translate_piece(words[start:end], inside, count, explain, trace)
            whole = pieces.join(whole, piece, start, count) if whole else piece
        assert whole is not None
        return whole

    def _translate_piece(
        self, words: Words, labels: Marks, count: int, explain: bool, trace: bool
    ) -> NBestList:
        started = time.thread_time()
        with self.model.tables.reporting_damage():
            texts, values, scores, queries, distinct, steps = self._searcher.translate(
                self._sentence(words, labels),
                count,
                explain or trace,
                self._count_distinct,
            )
            if not texts:
                raise core.DamagedModelError("the packed grammar's index is damaged")
        values = values.reshape(len(texts), -1).take(self._columns, axis=1)
        seconds = time.thread_time() - started
        derivation = self._describe(words, steps[0], values[0]) if explain else None
        traces = [((0, each),) for each in steps] if trace else []
        return NBestList(texts, values, scores, queries, seconds, derivation, distinct, traces)

    def _force(self, words: Words, references: Sequence[Words], labels: Labels) -> Reach:
        if len(words) > MAX_FORCED_LENGTH:
            return Reach(None, "too long")
        if not words:
            empty = self._translate(words, (), 1, True).derivation
            return Reach(None, "missing rule") if all(references) else Reach(empty, None)
        sentence = self._sentence(words, labels)
        with self.model.tables.reporting_damage():
            results = [self._searcher.force(sentence, reference) for reference in references]
        reached = [
            self._describe(words, result[1], result[0][self._columns])
            for result in results
            if not isinstance(result, int)
        ]
        if reached:
            return Reach(max(reached, key=lambda derivation: derivation.score), None)
        # Obstacles are numbered from far to near, and the nearest reference counts.
        return Reach(None, _OBSTACLES[max((r for r in results if isinstance(r, int)), default=1)])

    def _describe(
        self, words: Words, steps: Sequence[CoreStep], values: NDArray[np.float64]
    ) -> Derivation:
        named = dict(zip(self.feature_names, values.tolist(), strict=True))
        score = sum(self.weights[name] * value for name, value in named.items())
        with self.model.tables.reporting_damage():
            try:
                return describe(self.model, words, steps, named, score)
            except (IndexError, StopIteration):
                raise core.DamagedModelError("a packed rule does not fit its words") from None


def _check_labels(words: Words, labels: Marks) -> None:
    for start, end, label in labels:
        if not 0 <= start < end <= len(words):
            raise LrhieroError(f"{label} spans {start}:{end} of only {len(words)} words")
