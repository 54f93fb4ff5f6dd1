"""The stages that lead from a corpus to a tuned lrhiero model, as the workflow calls them."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.corpus import Corpus
from lrhiero.config.base import Resources, Settings
from lrhiero.config.catalog import named_system, nearest_name
from lrhiero.config.system import SystemSettings
from lrhiero.errors import InputError, LrhieroError
from lrhiero.grammar.bitext import encode_bitext
from lrhiero.grammar.counting import count_rules
from lrhiero.grammar.phrases import extract_phrases
from lrhiero.grammar.reordering import count_orientations, estimate_reordering
from lrhiero.grammar.scoring import score_rules
from lrhiero.lm.classes import cluster_words, estimate_class_lm
from lrhiero.lm.estimation import estimate_lm
from lrhiero.model.language_model import pack_lm
from lrhiero.model.packing import pack_grammar, pack_reordering
from lrhiero.model.store import assemble_model
from lrhiero.tune.job import tune_model

GRAMMAR_STAGES = ("bitext", "phrases", "counting", "scoring")
"""From aligned text to a scored grammar."""


class Stage(NamedTuple):
    name: str
    work: Callable[[], object]
    output: Path
    """Named after all the settings that it depends on, so that systems share what they can."""


def system_settings(name: str) -> SystemSettings:
    if (overrides := named_system(name)) is None:
        raise InputError(f"there is no system {name!r}; the nearest is {nearest_name(name)}")
    return SystemSettings.model_validate(overrides)


class Plan:
    def __init__(self, corpus: Corpus, name: str, directory: Path, resources: Resources) -> None:
        self._system = system = system_settings(name)
        if system.has_labels or system.induction or system.pruning:
            raise LrhieroError(
                f"the stages of {name} are not covered; give its tuned model with --models, "
                "and measure only decoding"
            )
        self._corpus, self._directory, self._resources = corpus, directory, resources
        self._name = name
        self.training: list[Stage] = []
        self._parts = self._plan_lms() | self._plan_tables()

    def assemble(self) -> Stage:
        """Make the untuned model, once the training stages have run."""
        output = self._directory / f"untuned-{self._name}"
        work = partial(assemble_model, output, search=self._system.search, **self._parts)
        return Stage("assemble", work, output)

    def tune(self) -> Stage:
        output = self._directory / f"tuned-{self._name}"
        history = self._directory / f"tuning-{self._name}" / "history.json"
        files = self._corpus.directory / "dev", output, history
        arguments = self.assemble().output, *files, self._system.tuning, self._resources
        return Stage("tune", partial(tune_model, *arguments), output)

    def _plan_lms(self) -> dict[str, Any]:
        system, resources, texts = self._system, self._resources, [self._corpus.training.target]
        arpa = self._add("lm", estimate_lm, [texts], system.lm, resources)
        parts = {"lm": self._add("pack lm", pack_lm, [arpa])}
        if settings := system.class_lm:
            classes = self._add("word classes", cluster_words, [texts], settings)
            arpa = self._add("class lm", estimate_class_lm, [texts, classes], settings, resources)
            parts["class_lm"] = self._add("pack class lm", pack_lm, [arpa])
            parts["word_classes"] = classes
        return parts

    def _plan_tables(self) -> dict[str, Any]:
        system, resources, text = self._system, self._resources, self._corpus.training
        grammar, add = system.grammar, self._add
        bitext = add("bitext", encode_bitext, [text.source, text.target, text.alignment], resources)
        phrases = add("phrases", extract_phrases, [bitext], grammar.max_terminal_length, resources)
        counts = add("counting", count_rules, [bitext, phrases], grammar, resources)
        rules = add("scoring", score_rules, [[counts]], system.scoring, resources)
        parts = {"grammar": add("pack grammar", pack_grammar, [rules], resources)}
        if system.has_reordering:
            rest = system.reordering, resources
            counts = add("orientations", count_orientations, [bitext, phrases], grammar, *rest)
            table = add("reordering", estimate_reordering, [[counts]], *rest)
            parts["reordering"] = add("pack reordering", pack_reordering, [table], resources)
        return parts

    def _add(
        self, name: str, function: Callable[..., object], inputs: list[Any], *rest: Settings | int
    ) -> Path:
        """Stage functions take their inputs, then their output, then the `rest`."""
        paths = [path for one in inputs for path in (one if isinstance(one, list) else [one])]
        identity = [path.name for path in paths], [x for x in rest if x is not self._resources]
        digest = hashlib.sha256(repr(identity).encode()).hexdigest()[:8]
        output = self._directory / f"{name.replace(' ', '-')}-{digest}"
        self.training.append(Stage(name, partial(function, *inputs, output, *rest), output))
        return output
