"""Choosing a pruning cut-off on the dev set, with the weights of the unpruned system.

Tuning once for each candidate would cost many times as much. So would packing each candidate
whole: only the rules that match the dev set are packed.
"""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lrhiero.config.base import Resources
from lrhiero.config.compact import PruningSettings
from lrhiero.corpus.preparing.prepared_files import PreparedSet, PreparedTraining
from lrhiero.corpus.reading.text import read_sentences
from lrhiero.decode.decoder import Decoder
from lrhiero.errors import InputError, LrhieroError
from lrhiero.files import scratch_beside, write_json
from lrhiero.grammar.compact.occurrence import applies_to
from lrhiero.grammar.compact.pruning import prune_grammar, rule_merits, select_rules
from lrhiero.model.packing import pack_grammar
from lrhiero.model.store import Model, assemble_model
from lrhiero.progress import track
from lrhiero.tune.pool import entries_of
from lrhiero.tune.references import read_references

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Candidate:
    cutoff: float
    rules: int
    """In the whole pruned grammar."""
    dev_bleu: float | None
    """None if there was nothing to choose."""


def prune_by_settings(
    grammar: Path,
    training_dir: Path,
    output: Path,
    cutoffs: Path,
    settings: PruningSettings,
    resources: Resources,
    model: Path | None = None,
    dev: Path | None = None,
) -> None:
    """Write the pruned grammar to `output`, and how its cut-off was chosen to `cutoffs`.

    Several cut-offs need `model`, the tuned system of `grammar`, and `dev`, its prepared dev set.
    """
    training = PreparedTraining(training_dir)
    merits = rule_merits(grammar, training.source, training.target, settings)
    if settings.is_chosen_on_dev:
        if model is None or dev is None:
            raise LrhieroError("choosing among several cut-offs needs a model and a dev set")
        with scratch_beside(output) as scratch:
            tried = _try_cutoffs(
                grammar, merits, Model.load(model), PreparedSet(dev), scratch, settings, resources
            )
            candidates = list(tried)
        chosen = choose_cutoff(candidates, settings.tolerance)
    else:
        chosen = settings.cutoffs[0]
        candidates = [Candidate(chosen, int(np.sum(merits >= chosen)), None)]
    prune_grammar(grammar, merits, chosen, output)
    write_json(cutoffs, {"chosen": chosen, "candidates": [asdict(each) for each in candidates]})


def _try_cutoffs(
    grammar: Path,
    merits: NDArray[np.float32],
    model: Model,
    dev: PreparedSet,
    scratch: Path,
    settings: PruningSettings,
    resources: Resources,
) -> Iterator[Candidate]:
    """Decode the dev set with `model`, its grammar pruned at each cut-off in turn."""
    matching, pruned = scratch / "matching.parquet", scratch / "pruned.parquet"
    applies = applies_to(grammar, dev.source)
    select_rules(grammar, applies, matching)
    sentences, expected = list(read_sentences(dev.source)), read_references(dev.references)
    pop_limit = min(model.search.pop_limit, settings.pop_limit)
    search = model.search.model_copy(update={"pop_limit": pop_limit, "mbr": 0})

    for cutoff in track(sorted(set(settings.cutoffs)), "trying", "cut-offs", share=0.5):
        keep = merits >= cutoff
        if not keep[applies].any():
            _log.warning("cut-off %g leaves no rule for the dev set, and is skipped", cutoff)
            continue
        select_rules(matching, keep[applies], pruned)
        smaller = _with_grammar(model, pruned, scratch, resources)
        decoder = Decoder(smaller, model.weights, search, resources.threads)
        bleu = entries_of(enumerate(decoder.translate(sentences)), expected).first_best_bleu()
        _log.info("cut-off %g keeps %d rules: dev BLEU %.2f", cutoff, keep.sum(), bleu)
        yield Candidate(cutoff, int(keep.sum()), bleu)


def choose_cutoff(candidates: Sequence[Candidate], tolerance: float) -> float:
    """The highest cut-off whose BLEU is within `tolerance` of the best."""
    if not candidates:
        raise InputError("no cut-off leaves a rule for the dev set: lower pruning.cutoffs")
    scores = {each.cutoff: each.dev_bleu or 0.0 for each in candidates}
    enough = max(scores.values()) - tolerance
    return max(cutoff for cutoff, bleu in scores.items() if bleu >= enough)


def _with_grammar(model: Model, grammar: Path, scratch: Path, resources: Resources) -> Model:
    def part(name: str) -> Path | None:
        return model.path / name if (model.path / name).exists() else None

    pack_grammar(grammar, scratch / "packed", resources)
    assemble_model(
        scratch / "model",
        grammar=scratch / "packed",
        lm=model.path / "lm.kenlm",
        search=model.search,
        reordering=part("reordering"),
        class_lm=part("classes.kenlm"),
        word_classes=part("classes.tsv"),
        network=part("neural"),
    )
    return Model.load(scratch / "model")
