"""The files of a model, mapped into memory and handed to the core."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.grammar import ORIENTATIONS
from lrhiero.errors import InputError
from lrhiero.grammar.symbols import Gap
from lrhiero.lm.vocabulary import escape
from lrhiero.model.language_model import load_lm
from lrhiero.model.manifest import map_array, map_record_offsets, read_manifest
from lrhiero.model.neural import load_network
from lrhiero.model.rule import Rule
from lrhiero.model.scores import Scores
from lrhiero.native.kenlm_library import search

Viewed = TypeVar("Viewed")


class Tables:
    """Owns all that `core` views, and so must outlive it and its searchers."""

    def __init__(self, directory: Path, files: set[str]) -> None:
        self._directory = directory
        self._viewed: list[object] = []
        grammar = read_manifest(directory / "grammar", "grammar")
        self.rule_count: int = grammar["rules"]
        self.rule_features = [str(name) for name in grammar["features"]]
        self.has_reordering = "reordering/keys.u64" in files
        self.has_class_lm = "classes.kenlm" in files
        self.has_network = "neural/matrices.i8" in files

        self._lm = load_lm(directory / "lm.kenlm")
        self._class_lm = load_lm(directory / "classes.kenlm") if self.has_class_lm else None
        self._network = load_network(directory / "neural") if self.has_network else None
        self._vocabulary = (directory / "grammar/vocabulary.txt").read_bytes()
        words = self._vocabulary.decode().split("\n")[:-1]
        self._lm_words = np.array(self.lm_words(words), np.uint32)
        self._word_classes = self._read_word_classes()
        features = Scores(
            directory / "grammar", "features", self.rule_count, len(self.rule_features)
        )
        with self.reporting_damage():
            rules = search.RuleStore(
                self._vocabulary,
                self._map("grammar/filter.u64"),
                self._map("grammar/keys.u64"),
                self._map("grammar/rules_by_key.u32"),
                self._keep(features.for_core),
                self._keep(map_record_offsets(directory / "grammar")),
                self._map("grammar/records.bytes"),
                len(self.rule_features),
                grammar["max_source_length"],
            )
            reordering = None
            if self.has_reordering:
                keys, width = self._map("reordering/keys.u64"), len(ORIENTATIONS)
                scores = Scores(directory / "reordering", "scores", len(keys) + 1, width)
                reordering = search.ReorderingStore(keys, self._keep(scores.for_core))
            self.core = search.Model(
                rules,
                reordering,
                self._lm,
                self._lm_words,
                self._class_lm,
                self._word_classes,
                self._network,
            )

    def lm_words(self, words: Sequence[str]) -> list[int]:
        return self._lm.indices([escape(word) if "<" in word else word for word in words])

    def rule(self, index: int) -> Rule:
        with self.reporting_damage():
            lhs, source, target, links, features, orientations = self.core.rule(index)
        return Rule(
            lhs,
            tuple(symbol if isinstance(symbol, str) else Gap(*symbol) for symbol in source),
            tuple(symbol if isinstance(symbol, str) else Gap(*symbol) for symbol in target),
            tuple(zip(links[::2], links[1::2], strict=False)),
            dict(zip(self.rule_features, features, strict=True)),
            tuple(orientations),
        )

    @contextmanager
    def reporting_damage(self) -> Iterator[None]:
        try:
            yield
        except search.DamagedModelError as error:
            raise InputError(f"{error}; copy or build the model again", self._directory) from None

    def _map(self, name: str) -> NDArray[Any]:
        return self._keep(map_array(self._directory / name))

    def _keep(self, viewed: Viewed) -> Viewed:
        self._viewed.append(viewed)
        return viewed

    def _read_word_classes(self) -> NDArray[np.uint32]:
        """For each index in the word LM, the index of its class in the class LM."""
        if self._class_lm is None:
            return np.zeros(0, np.uint32)
        lines = (self._directory / "classes.tsv").read_bytes().decode().split("\n")[:-1]
        words, classes = zip(*(line.split("\t") for line in lines), strict=True)
        indices = self.lm_words(words)
        table = np.zeros(max(indices) + 1, np.uint32)
        table[indices] = self._class_lm.indices(classes)
        table[0] = 0  # Unknown to the one model, unknown to the other.
        return table
