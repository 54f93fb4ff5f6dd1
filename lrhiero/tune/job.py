"""From an untuned model and a dev set to a tuned model."""

import hashlib
import json
import logging
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from lrhiero.config.base import Resources
from lrhiero.config.tuning import TuningSettings
from lrhiero.corpus.preparing.prepared_files import PreparedSet
from lrhiero.corpus.reading.text import read_sentences
from lrhiero.decode.decoder import Decoder
from lrhiero.decode.results import NBestList
from lrhiero.errors import InputError
from lrhiero.files import write_json
from lrhiero.model.store import Model, revise_model
from lrhiero.progress import track
from lrhiero.tune.checkpoints import Checkpoints
from lrhiero.tune.history import best_of
from lrhiero.tune.loop import tune
from lrhiero.tune.optimize import Weights
from lrhiero.tune.references import read_references
from lrhiero.tune.resampling import resampled_weights
from lrhiero.tune.start import starting_weights

logger = logging.getLogger(__name__)


def tune_model(
    model_dir: Path,
    dev: Path,
    output_dir: Path,
    history: Path,
    settings: TuningSettings,
    resources: Resources,
    labels: Path | None = None,
) -> None:
    """Make one tuning run on a prepared set, and write the tuned model and its history as JSON.

    A folder beside `history` holds finished iterations until the run is complete.
    """
    model = Model.load(model_dir)
    source, references = PreparedSet(dev).source, PreparedSet(dev).references
    checkpoints = history.with_name("checkpoints")
    sentences = list(read_sentences(source))
    by_sentence = read_references(references)
    _require_a_line_each(len(by_sentence), references[0], len(sentences), source)
    spans = None
    if labels is not None:
        from lrhiero.labels.spans import read_labels

        spans = list(read_labels(labels))
        _require_a_line_each(len(spans), labels, len(sentences), source)
    search = settings.narrow(model.search)

    def decode(weights: Weights) -> Iterator[NBestList]:
        decoder = Decoder(model, weights, search, resources.threads)
        counted = track(sentences, "decoding", "sentences", share=0.7)
        return decoder.translate(counted, nbest=settings.nbest, labels=spans)

    dev_hash = _hash([sentences, by_sentence, spans])
    store = Checkpoints(checkpoints, _hash([model.fingerprint, dev_hash, settings.model_dump()]))
    start = starting_weights({name: model.weights[name] for name in model.feature_names}, search)
    iterations, lists = tune(decode, by_sentence, start, settings, store, resources.threads)

    best, stopped = best_of(iterations), iterations[-1].stopped
    logger.info("%s; keeping iteration %d, dev BLEU %.2f", stopped, best.iteration, best.dev_bleu)
    provenance = {"settings": settings.model_dump(), "dev": dev_hash, "dev_bleu": best.dev_bleu}
    provenance["resampled_weights"] = resampled_weights(lists, best.weights)
    revise_model(model_dir, output_dir, weights=best.weights, provenance={"tuning": provenance})
    summary = {
        "optimizer": settings.optimizer,
        "seed": settings.seed,
        "stopped": stopped,
        "best_iteration": best.iteration,
        "dev_bleu": best.dev_bleu,
        "weights": best.weights,
    }
    write_json(history, summary | {"iterations": [asdict(iteration) for iteration in iterations]})
    store.clear()


def _require_a_line_each(lines: int, path: Path, sentences: int, source: Path) -> None:
    if lines != sentences:
        raise InputError(f"the file has {lines} lines, but {source} has {sentences}", path)


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
